"""Background work in which the newest request wins."""

import threading
import time
from collections.abc import Callable
from functools import partial
from typing import Generic, TypeVar

from aloha_tui.simulation.native.loader import compiling

T = TypeVar("T")
Post = Callable[[Callable[[], object]], None]
"""Runs a function on the interface's thread."""
Work = Callable[[Callable[[T | None], None]], None]
"""Takes a function to call with each result, or with None while it waits. That raises once the work is stale."""

SECONDS_BETWEEN_REPORTS = 0.3
SECONDS_TO_DRAW = 0.05


def wait_note() -> str:
    return "Compiling the kernel. This happens once, and takes a few seconds." if compiling() else "Simulating…"


class _StaleError(Exception):
    pass


class Job(Generic[T]):
    """Background work on one thread, with at most one waiting request, so that holding a key down queues nothing."""

    def __init__(self, post: Post, show: Callable[[T], object], fail: Callable[[Exception], object]) -> None:
        self._post, self._show, self._fail = post, show, fail
        self._lock = threading.Lock()
        self._wanted: Work[T] | None = None
        self._running = False

    @property
    def busy(self) -> bool:
        return self._wanted is not None

    def start(self, work: Work[T]) -> None:
        with self._lock:
            self._wanted = work
            if not self._running:
                self._running = True
                threading.Thread(target=self._serve, name="job", daemon=True).start()

    def stop(self) -> None:
        self._wanted = None

    def _serve(self) -> None:
        done = None
        while True:
            with self._lock:
                if (work := self._wanted) is None or work is done:
                    self._running = False
                    return
            self._carry_out(done := work)

    def _carry_out(self, work: Work[T]) -> None:
        latest: list[T] = []
        due = 0.0

        def deliver(result: Callable[[], object] | None, *, last: bool = False) -> None:
            if self._wanted is work:
                self._wanted = None if last else work
                if result:
                    result()

        def report(value: T | None) -> None:
            nonlocal due
            if self._wanted is not work:
                raise _StaleError
            if value is None:
                return
            latest[:] = [value]
            if time.monotonic() >= due:
                first, due = not due, time.monotonic() + SECONDS_BETWEEN_REPORTS
                self._post(partial(deliver, partial(self._show, value)))
                if first:  # with every core at work, the answer to a key would take twice as long to draw
                    time.sleep(SECONDS_TO_DRAW)

        try:
            work(report)
            self._post(partial(deliver, partial(self._show, *latest) if latest else None, last=True))
        except _StaleError:
            pass
        except Exception as error:
            self._post(partial(deliver, partial(self._fail, error), last=True))
