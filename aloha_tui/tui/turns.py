"""Input is carried out in order, and whatever is slow in it runs off the screen's thread.

A key's handler calls `aside` for anything that may be slow. If that takes more than a moment, the handler is left
there, and the screen goes on. When the result is in, the same handler runs again from its start, and `aside` then
returns at once. So handlers stay plain functions on one thread. They must only do nothing before their last `aside`
that cannot be done twice.
"""

import threading
import time
from collections import Counter, deque
from collections.abc import Callable
from concurrent.futures import Future, wait
from contextvars import copy_context
from typing import Any, NamedTuple, TypeVar

from aloha_tui.text import log, warnings_to

T = TypeVar("T")
WORKING, DRAWING, OPENING, SAVING = "Working", "Drawing", "Opening", "Saving"
PATIENCE = 0.03
"""Seconds for which the screen's thread waits for other threads, so that what is quick shows in one piece."""


def in_a_thread(function: Callable[[], T]) -> Future[T]:
    """Start a function with the caller's context. Its thread does not hold up the end of the program."""
    future: Future[T] = Future()

    def run() -> None:
        try:
            future.set_result(function())
        except Exception as error:
            future.set_exception(error)

    threading.Thread(target=copy_context().run, args=[run], name="aside", daemon=True).start()
    return future


class Input(NamedTuple):
    handler: Callable[[], object]
    key: str = ""


class _Unfinished(BaseException):
    """Leaves a handler whose work goes on aside."""


class Turns:
    def __init__(self, when_done: Callable[[], object]) -> None:
        """Start with no input waiting. `when_done` is called, on any thread, once the first input can go on."""
        self.waiting: deque[Input] = deque()
        self.label, self.since = "", 0.0
        """What the first input waits for, if anything, and from when on."""
        self._when_done = when_done
        self._results: dict[tuple[object, int], tuple[Future[Any], list[str]]] = {}
        self._calls: Counter[object] | None = None
        self._awaited: Future[Any] | None = None
        self._deadline = 0.0

    @property
    def blocked(self) -> bool:
        """Whether the first input's work is still going on."""
        return bool(self._awaited and not self._awaited.done())

    def aside(self, label: str, function: Callable[..., T], *arguments: object) -> T:
        """Run a function off the screen's thread, and return its result.

        `label` names the work on screen, as in "Saving".
        """
        if self._calls is None or threading.current_thread().name == "aside":
            return function(*arguments)
        # A handler may skip a call when it runs again, so calls are counted for each function on its own.
        kind = label, getattr(getattr(function, "func", function), "__code__", type(function))
        self._calls[kind] += 1
        if (call := (kind, self._calls[kind])) not in self._results:
            warnings: list[str] = []
            with warnings_to(warnings.append):
                self._results[call] = in_a_thread(lambda: function(*arguments)), warnings
        future, warnings = self._results[call]
        if not wait([future], max(self._deadline - time.monotonic(), 0)).done:
            self.label, self.since, self._awaited = label, self.since or time.monotonic(), future
            future.add_done_callback(lambda _: self._when_done())
            raise _Unfinished
        for warning in warnings:
            log.warning(warning)
        result: T = future.result()
        return result

    def try_first(self, carry_out: Callable[[Callable[[], object]], object]) -> bool:
        """Have the first input's handler carried out. Return whether that got to its end."""
        self._calls, self._deadline = Counter(), time.monotonic() + PATIENCE
        try:
            carry_out(self.waiting[0].handler)
        except _Unfinished:
            return False
        finally:
            self._calls = None
        self.waiting.popleft()
        self._forget()
        return True

    def cancel(self) -> None:
        """Drop all input that waits. Work that is under way runs out unseen."""
        self.waiting.clear()
        self._forget()

    def _forget(self) -> None:
        self.label, self.since, self._results, self._awaited = "", 0.0, {}, None
