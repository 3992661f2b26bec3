"""The errors that a user can cause or mend."""

from collections.abc import Iterator
from contextlib import contextmanager

INTERRUPTED = 130
"""The exit status after Ctrl+C."""


class InputError(ValueError):
    """Bad input. The message names the place, the cause and the way out."""

    def __init__(self, message: str, key: str | None = None) -> None:
        super().__init__(message)
        self.key = key


class WorkError(RuntimeError):
    """The input was good but the work failed: a full disk, a lost cluster."""


@contextmanager
def located(place: str) -> Iterator[None]:
    """Put `place` before the message of any InputError raised inside."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}", error.key) from None
