"""Batches on a Dask cluster."""

import inspect
import json
import math
import threading
import time
import warnings
from collections.abc import Iterator, Mapping
from concurrent.futures import CancelledError, Future
from contextlib import contextmanager
from functools import lru_cache
from typing import Any

from aloha_tui.model.places.layout import Sites
from aloha_tui.model.places.population import Population
from aloha_tui.model.scenario import KEYS, Scenario, plain
from aloha_tui.model.version import __version__
from aloha_tui.simulation import remote_task
from aloha_tui.simulation.batch import Batch
from aloha_tui.simulation.on_worker import WORTH_KEEPING, room_in
from aloha_tui.simulation.run_counts import RunCounts
from aloha_tui.simulation.scheduler import Scheduler
from aloha_tui.simulation.tally import Tally
from aloha_tui.simulation.workspace import memory_for
from aloha_tui.text import InputError, WorkError

POLL_SECONDS = 0.005
MOST_SITES_IN_A_TASK = 2000
_TASK_SOURCE = inspect.getsource(remote_task)


class Cluster:
    def __init__(self, address: str) -> None:
        self._scheduler = Scheduler(address)
        self._sizes: dict[str, float] = {}
        """Each worker's memory when it was first seen, before any frame of ours."""
        self._sent = lru_cache(maxsize=4)(_send)

    def obstacle(self) -> str:
        scheduler = self._scheduler
        if scheduler.silent:
            return f"The scheduler at {scheduler.address} does not answer."
        if not scheduler.workers:
            return f"{scheduler.address} has no workers. Waiting for `dask worker {scheduler.address}`."
        if all(worker.get("status") == "paused" for worker in scheduler.workers.values()):
            return "Every worker has paused for want of memory. Restart them with a higher --memory-limit."
        return ""

    def batch_cost(self, batch: Batch) -> float:
        """How much work a batch should be.

        A task costs milliseconds to send, so each is worth some tenths of a second.
        """
        return 2e7

    def _rooms(self) -> dict[str, float]:
        return {
            name: max(room_in(worker["memory_limit"], self._size_of(name, worker)), WORTH_KEEPING)
            for name, worker in self._scheduler.workers.items()
        }

    def _size_of(self, name: str, worker: Mapping[str, Any]) -> float:
        self._sizes[name] = min(self._sizes.get(name, math.inf), worker["metrics"]["memory"])
        return self._sizes[name]

    def width(self, memory: int) -> int:
        workers, rooms = self._scheduler.workers, self._rooms()
        if rooms and memory > max(rooms.values()):
            raise _too_large(memory, max(rooms.values()))
        at_once = (min(worker["nthreads"], rooms.get(name, 0) / memory) for name, worker in workers.items())
        return max(2, 2 * sum(map(int, at_once)))

    def submit(self, batch: Batch) -> "_Task":
        # Plain data only: neither the scheduler nor a worker of another version has to know our classes.
        large = _large_values(batch.scenario)
        table = {key: plain(batch.scenario.value(key)) for key in KEYS if key not in large}
        order = (__version__, table, list(map(str, batch.decoders)), batch.users, batch.runs)
        rival = batch.rival and (batch.rival.both.as_table(), batch.rival.absent)
        options = (batch.with_messages, batch.cells, batch.with_worth, rival, batch.demand and tuple(batch.demand))
        rooms, need = self._rooms(), memory_for(batch)
        fitting = [name for name, room in rooms.items() if room >= need]
        where = {"workers": fitting, "allow_other_workers": True} if 0 < len(fitting) < len(rooms) else {}
        self._scheduler.reconnect()
        with _failures(self._scheduler):
            client = self._scheduler.client
            sent = {key: self._sent(client, value) for key, value in large.items()}
            names = {"source": _TASK_SOURCE, "order": (*order, options), "sent": sent}
            future = client.submit(eval, "exec(source) or run_batch(order, sent)", names, pure=False, **where)
        return _Task(self._scheduler, future, need)

    def close(self) -> None:
        self._scheduler.close()


def _large_values(scenario: Scenario) -> dict[str, Population | Sites]:
    """The keys whose values are sent once, and not with every task."""
    large: dict[str, Population | Sites] = {"population": scenario.population} if scenario.population else {}
    if isinstance(scenario.layout, Sites) and scenario.stations > MOST_SITES_IN_A_TASK:
        large["layout"] = scenario.layout
    return large


def _send(client: Any, value: Population | Sites) -> Any:
    """Send a large value to the cluster, as a future. Unlike scattered data, that is made again if workers die."""
    with warnings.catch_warnings(action="ignore"):  # Dask warns of any large task
        return client.submit(json.loads, json.dumps(value.as_table()), pure=False)


class _Task:
    def __init__(self, scheduler: Scheduler, future: Any, need: int) -> None:
        self._scheduler, self._future, self._need = scheduler, future, need
        self._fetched: Future[Any] | None = None

    def result(self, timeout: float | None = None) -> Tally | RunCounts:
        # Dask's own timeout races with the result, and fetching one waits for the scheduler without any.
        deadline = time.monotonic() + (math.inf if timeout is None else timeout)
        with _failures(self._scheduler):
            while not (self._fetched and self._fetched.done()):
                if not self._scheduler.connected:
                    raise ConnectionError
                if not self._fetched and self._future.done():
                    self._fetched = Future()
                    threading.Thread(target=self._fetch, args=[self._fetched], daemon=True).start()
                if time.monotonic() >= deadline:
                    raise TimeoutError
                time.sleep(POLL_SECONDS)
            worker, version, answer = self._fetched.result()
        if version != __version__:
            has = f"runs aloha-tui {version}" if version else "does not have aloha-tui"
            raise InputError(f"{worker} {has}, but this is {__version__}. Install {__version__} on every worker.")
        if isinstance(answer, float):
            raise _too_large(self._need, answer)
        return Tally(**answer) if "sums" in answer else RunCounts(**answer)

    def _fetch(self, fetched: Future[Any]) -> None:
        try:
            fetched.set_result(self._future.result())
        except BaseException as error:
            fetched.set_exception(error if isinstance(error, Exception) else ConnectionError())

    def cancel(self) -> None:
        self._future.release()


def _too_large(need: float, room: float) -> InputError:
    return InputError(
        f"One frame needs about {need / 1e6:,.0f} MB, but a worker has only {max(room, 0) / 1e6:,.0f} MB to spare "
        "before it pauses. Raise its --memory-limit, or lower the load, stations or slots."
    )


@contextmanager
def _failures(scheduler: Scheduler) -> Iterator[None]:
    from distributed import KilledWorker

    try:
        yield
    except (TimeoutError, WorkError):
        raise
    except Exception as error:
        if not scheduler.connected:
            raise scheduler.lost() from None
        scheduler.check_versions("Python", "Dask")
        if isinstance(error, KilledWorker):
            raise WorkError("A batch brought down several workers in turn. Give the workers more memory.") from None
        raise scheduler.lost() if isinstance(error, OSError | CancelledError) else error from None
