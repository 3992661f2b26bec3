"""What is counted of runs of traffic. Runs are kept apart and in order, so no figure depends on how they were split."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from aloha_tui.simulation.intervals import Floats

Counts = NDArray[Any]

MOST_TRACED_RUNS, MOST_TRACED_FRAMES = 1000, 1_000_000


def traced_runs(frames: int) -> int:
    """How many of the first runs are kept frame by frame, for a picture of their spread."""
    return min(MOST_TRACED_RUNS, max(MOST_TRACED_FRAMES // frames, 1))


@dataclass(frozen=True, eq=False)
class RunCounts:
    """The first so many runs of one case. `kernel.traffic` names the columns."""

    quarters: Floats
    """Sums by run, by the last two quarters of its frames, and by column."""
    reached: Counts
    """By run, the devices that have a station within reach."""
    woken: Counts
    """By run and column, what became of the packets of the burst's frame."""
    delays: Counts
    """By delay, the packets collected in the second halves."""
    totals: Counts
    """By frame and column, the sums over all runs."""
    traces: Counts
    """By run, frame and column, for the first runs only."""

    @property
    def runs(self) -> int:
        return len(self.reached)

    def joined(self, later: "RunCounts", traced: int) -> "RunCounts":
        """These runs and those that follow, with the traces of the first `traced`."""
        more = later.traces[: max(traced - len(self.traces), 0)]
        return RunCounts(
            np.concatenate([self.quarters, later.quarters]),
            np.concatenate([self.reached, later.reached]),
            np.concatenate([self.woken, later.woken]),
            self.delays + later.delays,
            self.totals + later.totals,
            np.concatenate([self.traces, more]) if len(more) else self.traces,
        )

    def without_runs(self) -> "RunCounts":
        return RunCounts(
            self.quarters[:0],
            self.reached[:0],
            self.woken[:0],
            0 * self.delays,
            0 * self.totals,
            self.traces[:0].copy(),
        )
