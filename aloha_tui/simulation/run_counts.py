"""What is counted of runs of traffic. Runs are kept apart and in order, so no figure depends on how they were split."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from aloha_tui.model.traffic import Demand
from aloha_tui.simulation.intervals import Floats

Counts = NDArray[Any]

MOST_TRACED_RUNS, MOST_TRACED_FRAMES = 1000, 1_000_000


def traced_runs(frames: int) -> int:
    """How many of the first runs are kept frame by frame, for a picture of their spread."""
    return min(MOST_TRACED_RUNS, max(MOST_TRACED_FRAMES // frames, 1))


def frames_to_notice(demand: Demand, reached: Counts) -> Floats:
    """For each run, the frames without a collected packet that mark a jam and no bad luck: at least 10, and
    30 packets.
    """
    return np.maximum(10, 30 / (demand.new_packets * np.maximum(reached, 1) / demand.devices))


def falls_in(demand: Demand, reached: Counts, collected: Counts) -> Counts:
    """For each run, the frame at which it falls into a jam, or 0: it has long collected under half of what is within
    reach.
    """
    half = demand.new_packets * np.maximum(reached, 1)[:, None] / demand.devices / 2
    lead = np.cumsum(collected / half - 1, axis=1)
    behind = np.maximum(np.maximum.accumulate(lead, axis=1), 0) - lead > frames_to_notice(demand, reached)[:, None]
    return np.where(behind.any(axis=1), behind.argmax(axis=1) + 1, 0)


@dataclass(frozen=True, eq=False)
class RunCounts:
    """The first so many runs of one case. `kernel.traffic` names the columns."""

    quarters: Floats
    """Sums by run, by the last two quarters of its frames, and by column."""
    reached: Counts
    """By run, the devices that have a station within reach."""
    fell: Counts
    """By run, the frame in which it fell into a jam, or 0."""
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
            np.concatenate([self.fell, later.fell]),
            np.concatenate([self.woken, later.woken]),
            self.delays + later.delays,
            self.totals + later.totals,
            np.concatenate([self.traces, more]) if len(more) else self.traces,
        )

    def without_runs(self) -> "RunCounts":
        return RunCounts(
            self.quarters[:0],
            self.reached[:0],
            self.fell[:0],
            self.woken[:0],
            0 * self.delays,
            0 * self.totals,
            self.traces[:0].copy(),
        )
