"""The files that a command or a result has read, so that none of them is written over."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from functools import wraps
from pathlib import Path
from typing import ParamSpec, TypeVar

P = ParamSpec("P")
T = TypeVar("T")
Inputs = dict[Path, str]
"""Each file, with the kind of document that it was opened as, such as "frame". Any other input has no kind."""

_notes: ContextVar[tuple[Inputs, ...]] = ContextVar("inputs", default=())


@contextmanager
def noting_inputs(inputs: Inputs, *, only: bool = False) -> Iterator[Inputs]:
    """Add the files that this block reads to `inputs`, and unless `only` also to those of the blocks around it."""
    token = _notes.set((inputs, *(() if only else _notes.get())))
    try:
        yield inputs
    finally:
        _notes.reset(token)


def note_input(path: Path, kind: str = "") -> None:
    for inputs in _notes.get():
        inputs[path.absolute()] = kind or inputs.get(path.absolute(), "")


def noted_inputs() -> Inputs:
    return {path: kind for inputs in _notes.get() for path, kind in inputs.copy().items()}


def kinds_read(path: Path) -> set[str]:
    """The kinds that a file has been read as, by whatever path or link. Empty if it has not been read."""
    kinds = set()
    for other, kind in noted_inputs().items():
        with suppress(OSError):
            kinds |= {kind} if other.samefile(path) else set()
    return kinds


def inputs_of(*values: object) -> Inputs:
    """The files that scenarios, frames or results were made from."""
    return {path: kind for value in values for path, kind in getattr(value, "_inputs", {}).items()}


def add_inputs(value: object, inputs: Inputs) -> None:
    """Mark a scenario, a frame or a result as made from these files. That does not change what it equals."""
    if inputs:
        vars(value)["_inputs"] = inputs_of(value) | inputs


def passing_on_inputs(function: Callable[P, T]) -> Callable[P, T]:
    """Have a function's result remember the files that it read, and those that its arguments were made from."""

    @wraps(function)
    def call(*arguments: P.args, **options: P.kwargs) -> T:
        with noting_inputs(inputs_of(*arguments, *options.values())) as inputs:
            add_inputs(result := function(*arguments, **options), inputs)
        return result

    return call
