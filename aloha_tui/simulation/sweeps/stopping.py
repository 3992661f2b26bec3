"""When a point has been sampled enough.

Precision is judged only at fixed numbers of runs, so that a point stops at the same run whatever the workers,
the batches, the other loads or a resume.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from aloha_tui.model.declaration import Parameter, optional, real
from aloha_tui.simulation.sweeps.curves import Curves
from aloha_tui.text import counted, log

PRECISION = Parameter(
    "precision", "precision", None, optional(real(1e-4, 0.99), first=0.1),
    "Sample each point until its loss is known to this relative half-width, such as 0.2 or 20%.")  # fmt: skip
MAX_SECONDS = Parameter(
    "max_seconds", "max seconds", None, optional(real(1e-3, 10**9), first=1.0),
    "Stop after this long, keeping what is done.")  # fmt: skip
FIRST_CHECKPOINT = 100


def next_checkpoint(runs: int) -> int:
    """The next number of runs at which the precision is judged. Each is an eighth further than the last."""
    checkpoint = FIRST_CHECKPOINT
    while checkpoint <= runs:
        checkpoint += checkpoint // 8
    return checkpoint


def precise_points(curves: Curves) -> NDArray[np.bool_]:
    """The (decoder, load) points that stand at a checkpoint with the loss known well enough."""
    runs, scenario = curves.tally.runs, curves.scenario
    if curves.precision is None:
        return np.zeros(runs.shape, dtype=bool)
    checkpoints = [count for count in set(runs.flat) if next_checkpoint(count - 1) == count]
    at_checkpoint = np.isin(runs.astype(np.int64), checkpoints)
    if not at_checkpoint.any():
        return at_checkpoint
    loss = curves.loss
    # So few users that the receiver always reads them all: waiting for a loss would never end.
    others = scenario.options_beyond("layout", "population", "mpr", "max_iterations", "max_rounds")
    lossless = (np.array(curves.users) <= scenario.mpr) & (scenario.hears_everyone and not others)
    known: NDArray[np.bool_] = (loss.high - loss.low) / 2 <= curves.precision * loss.value
    return at_checkpoint & (known | lossless)


def open_points(curves: Curves) -> NDArray[np.bool_]:
    """The points that need more runs."""
    return (curves.tally.runs.astype(np.int64) < curves.asked) & ~precise_points(curves)


def share_done(curves: Curves) -> float:
    """The share of a sweep's work that is done.

    An estimate for progress bars. Under a precision, the runs needed go with the square of the half-width.
    """
    share = curves.tally.runs.astype(float) / curves.asked
    if curves.precision is not None and curves.runs:
        loss = curves.loss
        share = np.maximum(share, (2 * curves.precision * loss.value / (loss.high - loss.low)) ** 2)
        share = np.where(open_points(curves), np.minimum(share, 0.99), 1)
    return float(np.minimum(share, 1).mean())


def warn_if_unfinished(sweeps: Sequence[Curves], advice: str) -> None:
    if any(open_points(curves).any() for curves in sweeps):
        log.warning(f"The sweep stopped early, after {counted(sweeps[0].runs, 'run')}. {advice}")
    elif short := sum(int((~precise_points(curves))[:, curves.shown].sum()) for curves in sweeps if curves.precision):
        cap = sweeps[0].scenario.runs
        log.warning(f"{counted(short, 'point')} reached runs = {cap} before the precision. Raise runs.")
