"""Where batches run. Every executor runs the same function, so the results are identical."""

from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Protocol

from aloha_tui.model.declaration import Parameter, optional, whole
from aloha_tui.model.errors import InputError
from aloha_tui.model.limits import Size
from aloha_tui.simulation.batch import Batch, count, warm_up
from aloha_tui.simulation.loader import is_ready
from aloha_tui.simulation.machine import usable_cores, usable_memory
from aloha_tui.simulation.tally import Tally
from aloha_tui.simulation.workspace import memory_for

WORKERS = Parameter(
    "workers", "workers", None, optional(whole(1, 1024), first=1), "Threads. Default: the cores this process may use."
)
ALWAYS_FITS = 20e6


class Pending(Protocol):
    def result(self, timeout: float | None = None) -> Tally: ...

    def cancel(self) -> object: ...


class Executor(Protocol):
    batch_cost: float
    """How much work one batch should be, in the unit of `Batch.cost_of_a_run`."""

    def width(self, size: Size) -> int:
        """How many batches of such frames to keep under way. Raises InputError if not even one fits."""

    def submit(self, batch: Batch) -> Pending: ...

    def close(self) -> None: ...


class Threads:
    """This machine's cores. The kernel releases the interpreter lock."""

    batch_cost = 1e6  # tens of milliseconds, so that stale work ends soon

    def __init__(self, workers: int | None = None) -> None:
        self.workers = WORKERS.read(workers) or usable_cores()
        self._pool = ThreadPoolExecutor(self.workers, thread_name_prefix="kernel")
        self._loading = ThreadPoolExecutor(1, thread_name_prefix="loading")

    def width(self, size: Size) -> int:
        need = memory_for(size)
        have = usable_memory() if need > ALWAYS_FITS else ALWAYS_FITS * 1024
        if need > have:
            raise InputError(
                f"One frame needs about {need / 1e6:,.0f} MB, but {have / 1e6:,.0f} MB are free. "
                "Lower the load, stations or slots."
            )
        return 2 * self.workers if need * self.workers <= have else int(have // need)

    def submit(self, batch: Batch) -> Pending:
        if is_ready(batch.kernel):
            return self._pool.submit(count, batch)
        return _AfterLoading(self._loading.submit(warm_up, batch.kernel), lambda: self._pool.submit(count, batch))

    def close(self) -> None:
        for pool in (self._pool, self._loading):
            pool.shutdown(wait=False, cancel_futures=True)


class _AfterLoading:
    """A batch that takes no thread while its kernel compiles, so that the other kernel's batches go on."""

    def __init__(self, loading: Future[None], start: Callable[[], Pending]) -> None:
        self._loading, self._start = loading, start
        self._started: Pending | None = None

    def result(self, timeout: float | None = None) -> Tally:
        self._loading.result(timeout)
        self._started = self._started or self._start()
        return self._started.result(timeout)

    def cancel(self) -> object:
        return (self._started or self._loading).cancel()


def open_executor(*, workers: int | None = None, scheduler: str | None = None) -> Executor:
    if scheduler is None:
        return Threads(workers)
    from aloha_tui.simulation.cluster import Cluster

    return Cluster(scheduler)
