"""The errors that a user can cause or mend."""

import copy
import signal
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from typing import Self

INTERRUPTED = 130
"""The exit status after Ctrl+C."""
ENDINGS = [getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGHUP") if hasattr(signal, name)]
"""The signals that ask for the end."""


class InputError(ValueError):
    """Bad input. The message names the place, the cause and the way out."""

    def __init__(self, message: str, key: str | None = None) -> None:
        super().__init__(message)
        self.key = key

    def reworded(self, message: str, key: str | None = None) -> Self:
        """The same error in other words, and about another key if one is given."""
        error = copy.copy(self)
        error.args, error.key = (message,), key or self.key
        return error


class ChoiceError(InputError):
    """A file holds several things that could be meant. `FILE#NAME` with one of the `choices` settles it."""

    file = ""
    question = ""
    choices: tuple[str, ...] = ()


class WorkError(RuntimeError):
    """The input was good but the work failed, as on a full disk."""


class UnreachableError(WorkError):
    """A cluster was lost. It may come back."""


@contextmanager
def prefixed(start: str) -> Iterator[None]:
    """Put some words before the message of any InputError raised inside."""
    try:
        yield
    except InputError as error:
        raise error.reworded(f"{start}{error}") from None


def located(place: str) -> AbstractContextManager[None]:
    """Name the place of any InputError raised inside, such as a file or a line."""
    return prefixed(f"{place}: ")


@contextmanager
def blaming(key: str) -> Iterator[None]:
    """Mark any InputError raised inside as a whole message about one key."""
    try:
        yield
    except InputError as error:
        raise error.reworded(str(error), key) from None
