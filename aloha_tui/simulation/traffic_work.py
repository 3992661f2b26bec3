"""Traffic's part of the kernel's `Work`: its numbers, and the arrays that last from frame to frame."""

import math
from typing import Any

import numpy as np

from aloha_tui.model.radio.decibels import decibels
from aloha_tui.model.traffic import Demand
from aloha_tui.simulation.batch import Batch
from aloha_tui.simulation.kernel.traffic import IN_HISTORY, IN_QUARTERS, IN_WOKEN

MOST_MAPS = 2000
"""A longer run has a map only every few frames."""
SURE_CELLS_A_RADIUS = 12
_BY_DEVICE = ("made", "losses", "newest", "holders", "senders")


def setting_of(batch: Batch) -> dict[str, Any]:
    assert batch.demand
    demand, runs, radius = batch.demand, len(batch.runs), batch.scenario.hearing_radius
    frames, side = demand.frames, max(int(min(SURE_CELLS_A_RADIUS / radius, math.sqrt(demand.devices / 4))), 1)
    every = math.ceil(frames / MOST_MAPS)
    # They include the burst's frame. The last one ends the list, and never comes.
    map_frames = [*range((demand.burst_frame - 1) % every + 1, frames + 1, every), 0] if batch.cells else []
    return {
        "frames": frames,
        "devices": demand.devices,
        "gap_a_db": _gap_a_db(demand.chance),
        "attempts": demand.attempts or frames + 1,
        "retry_chances": np.divide.accumulate(
            np.concatenate([[demand.retry, 1], np.full(min(frames, demand.attempts or frames), demand.backoff)])
        ),
        "burst": demand.burst,
        "burst_frame": demand.burst_frame,
        "first_age": demand.first_age,
        "sure_side": side,
        "sure_span": min(math.ceil(radius * side), side),
        "sure": np.empty(side * side, np.int8),
        **{name: np.empty(demand.devices + 1, np.int32) for name in _BY_DEVICE},
        "reached": np.zeros(runs, np.int64),
        "history": np.zeros((runs, frames, IN_HISTORY), np.int32),
        "quarters": np.zeros((runs, 2, IN_QUARTERS)),
        "woken": np.zeros((runs, IN_WOKEN), np.int64),
        "delays": np.zeros(frames + 1, np.int64),
        "map_frames": map_frames,
        "maps": np.zeros((1 + len(map_frames), batch.cells, batch.cells), np.int32),
    }


def _gap_a_db(chance: float) -> float:
    """The factor that turns a uniform number in dB into the gap to the next sender: 1 / (10 log₁₀(1 − p))."""
    if chance < 1e-6:
        return -0.23025850929940458 / (chance + chance * chance / 2)
    return 1 / decibels(1 - chance) if chance < 1 else 0.0


def memory_for(demand: Demand) -> int:
    return 4 * len(_BY_DEVICE) * demand.devices + 64 * demand.frames
