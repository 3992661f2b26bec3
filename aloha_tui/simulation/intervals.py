"""The loss and its 95% interval, with the frame as the sample.

Users of one frame fail together. So the spread between frames gives an effective number of independent users, and
Wilson's interval is taken on that number with Student's t. Unlike mean ± error, it stays honest for rare losses.

At the foot of the waterfall most frames lose a pair of users or none, and a rare one loses half. A sample without
such a frame looks too good, so the upper bound also allows for one that was not seen.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from aloha_tui.simulation.tally import Tally

Floats = NDArray[np.float64]
NORMAL_QUANTILE = 1.959963984540054


class Loss(NamedTuple):
    value: Floats
    low: Floats
    high: Floats


class Estimate(NamedTuple):
    """A value with the ends of its 95% interval."""

    value: float
    low: float
    high: float

    @property
    def margin(self) -> float:
        return max(self.high - self.value, self.value - self.low)

    @property
    def rest(self) -> "Estimate":
        return Estimate(1 - self.value, 1 - self.high, 1 - self.low)


def load_quantiles() -> None:
    import scipy.special  # noqa: F401


def estimate_loss(tally: Tally, *, may_be_empty: bool = False) -> Loss:
    """Estimate the loss at each point, with its 95% interval.

    If frames `may_be_empty`, it takes a pair of users to show a loss, and so no more frames count than pairs.
    """
    trials = np.minimum(tally.runs, tally.offered / 2) if may_be_empty else tally.runs
    return _estimate(tally, 1, trials.astype(float).clip(1))[0]


def estimate_rare_loss(tally: Tally, worst: float) -> Loss:
    """Estimate a loss that may be seen in only a frame or two, where Wilson's lower bound is too high.

    `worst` is the largest share of its users that a frame which was not seen is taken to lose.
    """
    loss, variance = _estimate(tally, worst, tally.runs.astype(float).clip(1))
    return loss._replace(low=np.minimum(loss.low, _gamma_quantile(0.025, loss.value, variance)))


def _estimate(tally: Tally, worst: float, trials: Floats) -> tuple[Loss, Floats]:
    """The loss with its interval, and its variance."""
    from scipy.special import stdtrit  # slow to import, and not needed for the first paint

    tally = Tally(tally.sums.astype(object))
    offered, lost = tally.offered, tally.lost
    # Σ (lost − loss · offered)² over frames, times (Σ offered)², in whole numbers so that nothing cancels.
    scatter = (
        tally.lost_squares * offered**2 - 2 * tally.offered_lost * offered * lost + tally.offered_squares * lost**2
    ).astype(float)
    runs, users = tally.runs.astype(float), np.maximum(offered.astype(float), 1)
    loss = lost.astype(float) / users
    spread = scatter > 0
    variance = np.where(spread, scatter, 1) / users**4 * np.maximum(runs, 1) / np.maximum(runs - 1, 1)
    # With no spread to go by, as when nothing was lost, each frame counts as one trial for each such share.
    effective = np.where(spread, np.minimum(loss * (1 - loss) / variance, users), trials / worst)
    quantile = np.where(spread, stdtrit(np.maximum(runs - 1, 1), 0.975), NORMAL_QUANTILE)
    weight = quantile**2 / effective
    centre = (loss + weight / 2) / (1 + weight)
    half = np.sqrt(weight * loss * (1 - loss) + weight**2 / 4) / (1 + weight)
    low = np.where(loss > 0, np.clip(centre - half, 0, loss), 0)
    variance = np.where(spread, variance, 0)
    high = np.maximum(centre + half, _with_an_unseen_frame(tally, loss, variance, worst, trials))
    return Loss(loss, low, np.where(loss < 1, np.clip(high, loss, 1), 1)), variance


def _with_an_unseen_frame(tally: Tally, loss: Floats, variance: Floats, worst: float, trials: Floats) -> Floats:
    """An upper bound on the loss that allows for one bad frame that was not seen: a gamma bound after Fay and Feuer."""
    runs = np.maximum(tally.runs.astype(float), 1)
    alike = (tally.lost**2).astype(float) / (runs * np.maximum(tally.lost_squares.astype(float), 1))
    weight = (1 - alike) * np.minimum(1 - loss, worst) / trials
    return np.where(weight > 0, _gamma_quantile(0.975, loss + weight, variance + weight**2), loss)


def _gamma_quantile(share: float, mean: Floats, variance: Floats) -> Floats:
    from scipy.special import gammaincinv

    shape = np.clip(mean**2 / np.maximum(variance, 1e-300), 1e-9, 1e12)
    return np.asarray(gammaincinv(shape, share) * mean / shape)
