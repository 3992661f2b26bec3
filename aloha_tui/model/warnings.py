"""Warnings for the user. Each front end shows them in its own way."""

import logging
from collections.abc import Callable, Iterator
from contextlib import contextmanager

log = logging.getLogger("aloha_tui")


class _Relay(logging.Handler):
    def __init__(self, show: Callable[[str], object]) -> None:
        super().__init__()
        self._show = show

    def emit(self, record: logging.LogRecord) -> None:
        self._show(record.getMessage())


@contextmanager
def warnings_to(show: Callable[[str], object]) -> Iterator[None]:
    """Send the warnings of this block to `show`, and nowhere else."""
    handlers, log.handlers = log.handlers, [_Relay(show)]
    try:
        yield
    finally:
        log.handlers = handlers
