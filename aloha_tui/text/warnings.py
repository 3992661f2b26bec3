"""Warnings for the user, and notes on how a file was read. Each front end shows them in its own way."""

import logging
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

Show = Callable[[str], object]
log = logging.getLogger("aloha_tui")
_shown_by: ContextVar[tuple[Show, Show] | None] = ContextVar("shown_by", default=None)


def _relay(record: logging.LogRecord) -> bool:
    if shown_by := _shown_by.get():
        shown_by[0](record.getMessage())
    return shown_by is None


log.addFilter(_relay)


def note(text: str, *, important: bool = False) -> None:
    """Say what was done with a file. A program that calls us finds it in the log, as a warning if it is important."""
    if shown_by := _shown_by.get():
        shown_by[1](text)
    else:
        log.log(logging.WARNING if important else logging.INFO, text)


@contextmanager
def warnings_to(show: Show, *, notes_to: Show | None = None) -> Iterator[None]:
    """Send the warnings of this block, on this thread, to `show` and nowhere else. Notes go with them by default."""
    token = _shown_by.set((show, notes_to or show))
    try:
        yield
    finally:
        _shown_by.reset(token)
