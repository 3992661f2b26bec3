"""Batches on a Dask cluster."""

import logging
import re
import time
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from typing import Any

from aloha_tui.model.errors import InputError, WorkError
from aloha_tui.model.phrases import quoted
from aloha_tui.model.version import __version__
from aloha_tui.model.warnings import log
from aloha_tui.simulation.batch import Batch
from aloha_tui.simulation.tally import Tally

CONNECT_SECONDS = 5
RECOUNT_SECONDS = 2
POLL_SECONDS = 0.005


class Cluster:
    def __init__(self, address: str) -> None:
        self.address = address
        named = f"scheduler = {quoted(address)}"
        if not re.fullmatch(r"((tcp|tls)://)?[\w.\-\[\]:]+:\d{1,5}", address):
            raise InputError(f"{named} is not an address. Write tcp://HOST:PORT.", "scheduler")
        try:
            import distributed
        except ImportError:
            raise InputError(
                "A scheduler needs Dask, which is not installed. In the clone, run: pip install '.[cluster]'",
                "scheduler",
            ) from None
        # Dask logs tracebacks for failures that are reported here in one sentence.
        for name in ("distributed", "distributed.client", "tornado", "asyncio"):
            logging.getLogger(name).setLevel(logging.CRITICAL + 1)
        try:
            self._client = distributed.Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
        except Exception:  # whatever answers at a wrong port can fail in any way
            raise InputError(
                f"{named} did not answer in {CONNECT_SECONDS} s. Start `dask scheduler` there, or check the address.",
                "scheduler",
            ) from None
        self._counted_at, self._workers = -float("inf"), dict[str, Any]()
        try:
            with _failures(self):
                for worker, version in self._client.run(_remote(), None).items():
                    _check_version(worker, version)
                if not self._present():
                    log.warning(f"{address} has no workers yet. Waiting for `dask worker {address}`.")
        except Exception:
            self.close()
            raise

    def _present(self) -> dict[str, Any]:
        if time.monotonic() - self._counted_at > RECOUNT_SECONDS:
            with _failures(self):
                self._workers = self._client.scheduler_info(n_workers=-1).get("workers", {})
            self._counted_at = time.monotonic()
        return self._workers

    def batch_cost(self, batch: Batch) -> float:
        """A task costs milliseconds to send, so each is worth some tenths of a second."""
        return 2e7

    def width(self, memory: int) -> int:
        workers = self._present().values()
        limits = [worker["memory_limit"] or float("inf") for worker in workers]
        if limits and memory > max(limits):
            raise InputError(
                f"One frame needs about {memory / 1e6:,.0f} MB, but no worker has more than "
                f"{max(limits) / 1e6:,.0f} MB. Lower the load, stations or slots."
            )
        return max(2, 2 * sum(worker["nthreads"] for worker in workers))

    def submit(self, batch: Batch) -> "_Task":
        # Plain data only: neither the scheduler nor a worker of another version has to know our classes.
        order = (__version__, batch.scenario.as_table(), list(map(str, batch.decoders)), batch.users, batch.runs)
        with _failures(self):
            return _Task(self, self._client.submit(_remote(), (*order, batch.with_messages), pure=False))

    @property
    def connected(self) -> bool:
        return bool(self._client.status == "running")

    def close(self) -> None:
        with suppress(Exception):
            self._client.close(timeout=1)


class _Task:
    def __init__(self, cluster: Cluster, future: Any) -> None:
        self._cluster, self._future = cluster, future

    def result(self, timeout: float | None = None) -> Tally:
        # Dask's own timeout races with the result, and can then raise UnboundLocalError.
        deadline = time.monotonic() + (float("inf") if timeout is None else timeout)
        with _failures(self._cluster):
            while self._cluster.connected and not self._future.done():
                if time.monotonic() >= deadline:
                    raise TimeoutError
                time.sleep(POLL_SECONDS)
            if not self._cluster.connected:
                raise ConnectionError
            answer = self._future.result()
        if not isinstance(answer, tuple):  # a worker that joined late
            _check_version("A worker", answer)
        return Tally(answer[0])

    def cancel(self) -> None:
        self._future.release()


def _remote() -> Callable[[Any], Any]:
    def aloha_batch(order: Any) -> Any:
        """The tally's sums in a tuple, or else this worker's version. It is nested so that it travels by value."""
        try:
            from aloha_tui.model import version
        except ImportError:
            return None
        if order is None or order[0] != version.__version__:
            return version.__version__
        from aloha_tui.model.decoders import Decoder
        from aloha_tui.model.scenario import Scenario
        from aloha_tui.simulation.batch import Batch
        from aloha_tui.simulation.counting import count

        _, table, decoders, users, runs, with_messages = order
        batch = Batch(Scenario(**table), tuple(map(Decoder, decoders)), tuple(users), runs, with_messages)
        return (count(batch).sums,)

    return aloha_batch


def _check_version(worker: str, version: str | None) -> None:
    if version != __version__:
        has = f"runs aloha-tui {version}" if version else "does not have aloha-tui"
        raise InputError(f"{worker} {has}, but this is {__version__}. Install {__version__} on every worker.")


@contextmanager
def _failures(cluster: Cluster) -> Iterator[None]:
    from distributed import KilledWorker

    try:
        yield
    except (TimeoutError, WorkError):
        raise
    except KilledWorker:
        raise WorkError("A batch brought down several workers in turn. Give the workers more memory.") from None
    except Exception as error:
        if cluster.connected and not isinstance(error, OSError | CancelledError):
            raise
        raise WorkError(f"The scheduler at {cluster.address} was lost. Start it again, then resume.") from None
