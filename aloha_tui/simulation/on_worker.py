"""A batch on one of Dask's workers. Its threads share one memory limit, and it pauses for good near that."""

import math
import threading
from functools import cache

import psutil

from aloha_tui.simulation import blocks
from aloha_tui.simulation.batch import Batch
from aloha_tui.simulation.counting import count
from aloha_tui.simulation.native import loader
from aloha_tui.simulation.playing import count_runs
from aloha_tui.simulation.run_counts import RunCounts
from aloha_tui.simulation.tally import Tally
from aloha_tui.simulation.workspace import memory_for

PAUSES_AT = 0.8
"""Dask's default, as a share of the limit."""
RESERVE = 60e6
"""Bytes kept free for LLVM, which a worker loads with its first batch, and for the results."""
WORTH_KEEPING = 20e6

_room = threading.Condition()
_taken: list[int] = []


def room_in(limit: float | None, used: float) -> float:
    """Bytes that a worker can give to frames."""
    return PAUSES_AT * limit - used - RESERVE if limit else math.inf


@cache
def _room_here(limit: float | None) -> float:
    return room_in(limit, psutil.Process().memory_info().rss)


def count_within(batch: Batch, limit: float | None) -> Tally | RunCounts | float:
    """Simulate a batch on a worker once its frame fits in memory. If it never would, return the bytes that are free."""
    need, room = memory_for(batch), _room_here(limit)
    if need > max(room, WORTH_KEEPING):
        return room
    with _room:
        _room.wait_for(lambda: not _taken or sum(_taken) + need <= room)
        _taken.append(need)
    try:
        return count_runs(batch) if batch.demand else count(batch)
    finally:
        loader.warn_of_failure()  # in the worker's log
        with _room:
            if need > WORTH_KEEPING:
                blocks.release()
            _taken.remove(need)
            _room.notify_all()
