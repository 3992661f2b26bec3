"""A batch's tally: a pure function, and the same whether the kernel runs compiled or as the Python that it is."""

import ctypes
import threading
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from aloha_tui.model.random_frames import arrivals
from aloha_tui.simulation.batch import Batch
from aloha_tui.simulation.kernel import cell_counts
from aloha_tui.simulation.kernel.program import PARTS
from aloha_tui.simulation.native import loader
from aloha_tui.simulation.tally import Tally
from aloha_tui.simulation.workspace import Workspace

UNCOMPILED_COST_A_SECOND = 2e5
"""The kernel's speed as Python, in the unit of `Batch.cost_of_a_run`."""
SECONDS_TO_COMPILE = 3
_Part = ctypes.CFUNCTYPE(None, ctypes.c_void_p)
_changed = threading.Condition()
_running: list[Batch] = []


def count(batch: Batch) -> Tally:
    if batch.rival and len(batch.decoders) == 1:  # only who is won and who is forfeited comes from both plans
        sums = count(batch.of_both_plans).sums
        our_sums = count(replace(batch, rival=None)).sums
        our_sums[:, 1:, : sums.shape[2]] = sums[:, 1:]
        return Tally(our_sums)
    with counted_frames(batch) as arrays:
        if batch.cells:
            return _by_cell(arrays["sums"].T, len(batch.runs))
        tally = Tally.of_frames(arrays["users"], arrays["collected"], arrays["covered"], arrays["messages"])
    return Tally(tally.sums[:, [batch.switches.index(batch.switches_of(decoder)) for decoder in batch.decoders]])


def _by_cell(sums: NDArray[np.int64], runs: int) -> Tally:
    """The map's sums as a tally, in which each outcome stands in a decoder's place and counts as lost."""
    lost, squares, products = (
        sums[cell_counts.FIRST_OUTCOME :].reshape(len(cell_counts.OUTCOMES), cell_counts.MOMENTS, -1).swapaxes(0, 1)
    )
    return Tally.of(
        runs=runs,
        offered=sums[cell_counts.OFFERED],
        offered_squares=sums[cell_counts.OFFERED_SQUARES],
        lost=lost,
        lost_squares=squares,
        offered_lost=products,
        covered=sums[cell_counts.OFFERED] - sums[cell_counts.UNCOVERED],
        messages=0,
    )


def must_be_compiled(batch: Batch) -> bool:
    """Whether to wait for the compiler, as that is likely to end before one uncompiled frame would."""
    return batch.cost_of_a_step > UNCOMPILED_COST_A_SECOND


def _patience(batch: Batch, run: int) -> float | None:
    """How long to wait for compiled code before a run is done without it.

    A sweep that could end first never waits. A longer one shows a few runs, and then mostly leaves the cores to the
    compiler.
    """
    if must_be_compiled(batch):
        return None
    seconds = batch.cost_of_a_run / UNCOMPILED_COST_A_SECOND
    return 0 if seconds * run < 0.3 or seconds * batch.scenario.runs < SECONDS_TO_COMPILE else 4 * seconds


@contextmanager
def counted_frames(batch: Batch) -> Iterator[dict[str, NDArray[Any]]]:
    """Run a batch, and yield the kernel's arrays: the counts of every run, and the last one's frame."""
    with closing(Workspace(batch, arrivals(batch.scenario, batch.users, batch.runs))) as space:
        with in_the_kernel(batch):
            _run(batch, space)
        yield space.arrays


@contextmanager
def in_the_kernel(batch: Batch) -> Iterator[None]:
    with _changed:
        _running.append(batch)
    try:
        yield
    finally:
        with _changed:
            _running.remove(batch)
            _changed.notify_all()


def is_idle(*, within: float) -> bool:
    """Whether no thread is in the kernel, or none is left there after so many seconds."""
    with _changed:
        return _changed.wait_for(lambda: not _running, within)


def _run(batch: Batch, space: Workspace) -> None:
    runs, record = len(batch.runs), space.record
    while record.run < runs:
        addresses = loader.addresses(batch.parts, wait=_patience(batch, batch.runs[record.run]))
        record.stop = runs if addresses else record.run + 1
        run_parts(batch, space, addresses)
        if record.short:
            space.enlarge()


def run_parts(batch: Batch, space: Workspace, addresses: list[int] | None) -> None:
    """Call the batch's loop once: as machine code at these addresses, or else as Python."""
    if addresses:
        space.arrays["program"][:] = addresses[1:]
        _Part(addresses[0])(ctypes.addressof(space.record))  # ctypes releases the interpreter lock
    else:
        work = space.as_work()
        loop, *work.program = (PARTS[name] for name in batch.parts)
        loop(work)
        space.take_numbers(work)
