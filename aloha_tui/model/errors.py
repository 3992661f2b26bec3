"""The errors that a user can cause or mend, and the words that their messages share."""

import difflib
import logging
import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager

log = logging.getLogger("aloha_tui")
"""Warnings for the user. Each front end shows them in its own way."""

INTERRUPTED = 130
"""The exit status after Ctrl+C."""

# Control codes, lone surrogates and marks that reorder text.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


class InputError(ValueError):
    """Bad input. The message names the place, the cause and the way out."""

    def __init__(self, message: str, key: str | None = None) -> None:
        super().__init__(message)
        self.key = key


class WorkError(RuntimeError):
    """The input was good but the work failed: a full disk, a lost cluster."""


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


@contextmanager
def at(place: str) -> Iterator[None]:
    """Put `place` before the message of any InputError raised inside."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}", error.key) from None


def printable(text: str) -> str:
    """Users' text on one line, with nothing left in it that a terminal would obey."""
    return _UNPRINTABLE.sub(lambda found: " " if found[0].isspace() else "?", text)


def quoted(value: object) -> str:
    """A value as a message shows it: short, on one line, and in quotes if it is text."""
    try:
        text = printable(str(value))
    except (ValueError, RecursionError):  # a number of thousands of digits, or endless nesting
        text = "..."
    if len(text) > 60:
        text = text[:57] + "..."
    return f'"{text}"' if isinstance(value, str) and not re.fullmatch(r"[-+]?[\d.]+", text) else text


def suggestion(word: str, known: Iterable[str]) -> str:
    """A sentence that offers the nearest known word, or else all of them."""
    known = list(known)
    nearest = difflib.get_close_matches(word[:100].lower(), known, n=1, cutoff=0.55)
    return f'Did you mean "{nearest[0]}"?' if nearest else f"Choose from {', '.join(known)}."


def counted(number: int, noun: str) -> str:
    """
    >>> counted(1, "slot"), counted(12000, "user")
    ('1 slot', '12,000 users')
    """
    return f"{number:,} {noun}" + ("" if number == 1 else "s")
