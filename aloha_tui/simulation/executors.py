"""Where batches run. Every executor runs the same function, so the results are identical."""

import threading
from concurrent.futures import ThreadPoolExecutor
from typing import Any, Protocol

from aloha_tui.model.declaration import Parameter, optional, whole
from aloha_tui.simulation import blocks
from aloha_tui.simulation.batch import Batch
from aloha_tui.simulation.counting import UNCOMPILED_COST_A_SECOND, count, must_be_compiled
from aloha_tui.simulation.machine import usable_cores, usable_memory
from aloha_tui.simulation.native import loader
from aloha_tui.simulation.playing import count_runs
from aloha_tui.text import InputError

WORKERS = Parameter(
    "workers", "workers", None, optional(whole(1, 1024), first=1), "Threads. Default: the cores this process may use."
)
ALWAYS_FITS = 20e6
HEARTBEAT_SECONDS = 0.05
FIRST_BATCH_COST = 2.5e5
"""A first batch is this small, so that its picture comes soon."""


class Pending(Protocol):
    def result(self, timeout: float | None = None) -> Any:
        """A batch's `Tally`, or of traffic its `RunCounts`."""

    def cancel(self) -> object: ...


class Executor(Protocol):
    def obstacle(self) -> str:
        """Say why no work is getting done, if that is so."""

    def batch_cost(self, batch: Batch) -> float:
        """How much work a batch like this one should be, in the unit of `Batch.cost_of_a_run`."""

    def width(self, memory: int) -> int:
        """How many batches to keep under way, given the bytes of one. Raises InputError if not even one fits."""

    def submit(self, batch: Batch) -> Pending: ...

    def close(self) -> None: ...


class Threads:
    """This machine's cores. Until the kernel is compiled, one thread runs it as Python, in the batches' order."""

    def __init__(self, workers: int | None = None) -> None:
        self.workers = WORKERS.read(workers) or usable_cores()
        self._pool = ThreadPoolExecutor(self.workers, thread_name_prefix="kernel")
        self._uncompiled = ThreadPoolExecutor(1, thread_name_prefix="uncompiled")

    def obstacle(self) -> str:
        return ""

    def batch_cost(self, batch: Batch) -> float:
        """A batch's work is some hundredths of a second, so that stale work ends soon."""
        return 1e6 if loader.addresses(batch.parts) else 0.05 * UNCOMPILED_COST_A_SECOND

    def width(self, memory: int) -> int:
        have = usable_memory() + blocks.held() if memory * self.workers > ALWAYS_FITS else ALWAYS_FITS
        if memory > have:
            raise InputError(
                f"One frame needs about {memory / 1e6:,.0f} MB, but {have / 1e6:,.0f} MB are free. "
                "Lower the load, stations or slots."
            )
        return 2 * self.workers if memory * self.workers <= have else int(have // memory)

    def submit(self, batch: Batch) -> Pending:
        if loader.addresses(batch.parts):
            return _start(self._pool, batch)
        loader.warn_of_failure()
        if must_be_compiled(batch) and not loader.failure():
            return _AfterCompiling(batch, self)
        return _start(self._uncompiled, batch)

    def close(self) -> None:
        for pool in (self._pool, self._uncompiled):
            pool.shutdown(wait=False, cancel_futures=True)
        blocks.release()


def _start(pool: ThreadPoolExecutor, batch: Batch) -> Pending:
    return _Playing(pool, batch) if batch.demand else pool.submit(count, batch)


class _Playing:
    """A batch of traffic. One run may take minutes, so it can be given up halfway."""

    def __init__(self, pool: ThreadPoolExecutor, batch: Batch) -> None:
        self._given_up = threading.Event()
        self._future = pool.submit(count_runs, batch, self._given_up)

    def result(self, timeout: float | None = None) -> Any:
        return self._future.result(timeout)

    def cancel(self) -> object:
        self._given_up.set()
        return self._future.cancel()


class _AfterCompiling:
    """A batch that takes no thread while it waits, so that it can be given up."""

    def __init__(self, batch: Batch, threads: Threads) -> None:
        self._batch, self._threads = batch, threads
        self._started: Pending | None = None

    def result(self, timeout: float | None = None) -> Any:
        if not (loader.addresses(self._batch.parts, wait=timeout) or loader.failure()):
            raise TimeoutError
        self._started = self._started or self._threads.submit(self._batch)
        return self._started.result(timeout)

    def cancel(self) -> object:
        return self._started and self._started.cancel()


def open_executor(*, workers: int | None = None, scheduler: str | None = None) -> Executor:
    if scheduler is None:
        return Threads(workers)
    from aloha_tui.simulation.cluster import Cluster

    return Cluster(scheduler)
