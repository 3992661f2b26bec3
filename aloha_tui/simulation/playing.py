"""Runs of traffic, played a few frames at a time. However long, they can be shown as they grow, or given up."""

import threading
from collections.abc import Generator
from concurrent.futures import CancelledError
from contextlib import closing
from dataclasses import dataclass, replace

import numpy as np

from aloha_tui.model.traffic import check_senders
from aloha_tui.simulation.batch import Batch
from aloha_tui.simulation.counting import in_the_kernel, must_be_compiled, run_parts
from aloha_tui.simulation.kernel.traffic import COLLECTED
from aloha_tui.simulation.native import loader
from aloha_tui.simulation.run_counts import Counts, RunCounts, falls_in
from aloha_tui.simulation.workspace import Workspace

COMPILED_BUDGET, UNCOMPILED_BUDGET = 400_000, 3_000
"""About so many sendings take some hundredths of a second."""
SECONDS_TO_WAIT = 0.05


@dataclass(frozen=True, eq=False)
class Watched:
    """One run as far as it is played, with where its devices are. Maps are by row from the bottom, and by column."""

    history: Counts
    """By frame and column."""
    devices: Counts
    unreached: Counts
    waiting: Counts
    """A map for each of `map_frames`."""
    map_frames: Counts
    counts: RunCounts | None
    """Once the run has ended."""


def _play(batch: Batch) -> Generator[Workspace, None, None]:
    """Play a batch of traffic, and yield the workspace every few frames, and also while the compiler is waited for."""
    runs = len(batch.runs)
    with closing(Workspace(batch, np.full((runs, 1), batch.users[0], np.int64))) as space:
        record = space.record
        while record.run < runs:
            addresses = loader.addresses(batch.parts, wait=SECONDS_TO_WAIT * must_be_compiled(batch))
            if addresses or loader.failure() or not must_be_compiled(batch):
                record.stop, record.budget = runs, COMPILED_BUDGET if addresses else UNCOMPILED_BUDGET
                with in_the_kernel(batch):
                    run_parts(batch, space, addresses)
                if record.short:
                    check_senders(batch.scenario, record.present)
                    space.enlarge()
            yield space


def _counts_in(space: Workspace, batch: Batch) -> RunCounts:
    assert batch.demand
    quarters, reached, woken, delays, history = (
        space.arrays[name] for name in ("quarters", "reached", "woken", "delays", "history")
    )
    fell = falls_in(batch.demand, reached, history[..., COLLECTED])
    return RunCounts(quarters, reached, fell, woken, delays, history.sum(axis=0, dtype=np.int64), history)


def count_runs(batch: Batch, given_up: threading.Event | None = None) -> RunCounts:
    with closing(_play(batch)) as steps:
        for space in steps:  # noqa: B007
            if given_up and given_up.is_set():
                raise CancelledError
    return _counts_in(space, batch)


def watch(batch: Batch) -> Generator[Watched | None, None, None]:
    """Play one run with a map, and yield it as it grows. None comes until a frame is played."""
    with closing(_play(batch)) as steps:
        for space in steps:
            arrays, record = space.arrays, space.record
            frames, maps = record.frames if record.run else record.frame - 1, record.maps_made
            counts = _counts_in(space, batch) if record.run else None
            devices, unreached, waiting = *arrays["maps"][:2], arrays["maps"][2 : 2 + maps]
            history, map_frames = arrays["history"][0, :frames], arrays["map_frames"][:maps]
            yield Watched(history, devices, unreached, waiting, map_frames, counts) if maps else None


def senders_in(batch: Batch, frame: int) -> dict[int, bool]:
    """The devices that send in one frame of the batch's last run, from 0, and whether each is collected."""
    assert batch.demand
    with closing(_play(replace(batch, demand=batch.demand._replace(frames=frame)))) as steps:
        ended = (space for space in steps if space.record.run == len(batch.runs))
        space = next(ended)
        arrays, count = space.arrays, space.record.present
        fates = arrays["done"][:count] + arrays["top"][:count] > 0
        return dict(sorted(zip(arrays["senders"][:count].tolist(), fates.tolist(), strict=True)))
