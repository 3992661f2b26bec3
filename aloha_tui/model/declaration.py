"""How a parameter is declared. Its option, file key, panel row and error messages all come from here."""

import math
import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any, Generic, TypeVar

from aloha_tui.formats.inputs import add_inputs, noting_inputs
from aloha_tui.text import InputError, key_name, numbers, quoted, suggestion

T = TypeVar("T")
N = TypeVar("N", int, float)


@dataclass(frozen=True)
class Kind(Generic[T]):
    """How values of one kind are read, written and nudged. `read` raises the end of a sentence."""

    read: Callable[[object], T]
    write: Callable[[T], str]
    nudge: Callable[[T, int], object]
    placeholder: str
    pretty: Callable[[T], str] | None = None


@dataclass(frozen=True, eq=False)
class Parameter(Generic[T]):
    """A declared parameter. As a dataclass field, it checks and converts whatever is assigned."""

    name: str
    label: str
    default: T
    kind: Kind[T]
    help: str
    repeats: bool = False
    """Whether its option may be given several times."""

    def read(self, value: object) -> T:
        try:
            return self.kind.read(value)
        except InputError as error:
            if error.key:  # already a whole message, such as one from a file of sites
                raise
            several = self.takes_one_number and numbers.are_several(value)
            cause = "is several numbers. Give one. To compare several, use --compare or a study." if several else error
            raise InputError(f"{self.name} = {quoted(value)} {cause}", self.name) from None

    @property
    def takes_one_number(self) -> bool:
        return self.kind.placeholder in ("N", "X")

    def show(self, value: T) -> str:
        return (self.kind.pretty or self.kind.write)(value)

    @property
    def option(self) -> str:
        return "--" + self.name.rstrip("_").replace("_", "-")

    @property
    def symbol(self) -> str:
        """The label's one-letter symbol, or else the whole label."""
        last = self.label.split()[-1]
        return last if len(last) == 1 else self.label

    def __get__(self, instance: object, owner: type | None = None) -> T:
        return self.default if instance is None else vars(instance)[self.name]

    def __set__(self, instance: object, value: object) -> None:
        if not isinstance(value, str | os.PathLike):
            vars(instance)[self.name] = self.read(value)
            return
        with noting_inputs({}) as inputs:
            vars(instance)[self.name] = self.read(value)
        add_inputs(instance, inputs)


def declared_in(owner: type) -> dict[str, Parameter[Any]]:
    """The fields of a dataclass that are parameters, in their order."""
    attributes = (value for kind in owner.__mro__[::-1] for value in vars(kind).values())
    return {parameter.name: parameter for parameter in attributes if isinstance(parameter, Parameter)}


def _bounded(number: N, low: float, high: float) -> N:
    if not low <= number <= high:
        ends = (f"{end:,}" if isinstance(end, int) else numbers.shortest(end) for end in (low, high))
        percent = f" For a percentage, write {number:g}%." if 0.5 < high <= 1 < number <= 100 else ""
        raise InputError("is out of range. Use a value from {} to {}.".format(*ends) + percent)
    return number


def _round_neighbour(value: float, direction: int) -> float:
    """The next of 1, 2, 5, 10, 20, ... above or below `value`."""
    decade = math.floor(math.log10(value))
    ladder = [float(f"{digit}e{decade + shift}") for shift in (-1, 0, 1) for digit in (1, 2, 5)]
    return min(rung for rung in ladder if rung > value) if direction > 0 else max(r for r in ladder if r < value)


def _stepper(step: float | None, low: float, high: float) -> Callable[[float, int], float]:
    def nudge(value: float, direction: int) -> float:
        if step is None:
            moved = _round_neighbour(value, direction)
        else:
            place = round(value / step, 9)
            moved = round((math.floor(place) + 1 if direction > 0 else math.ceil(place) - 1) * step, 9)
        return moved if low <= moved <= high else value

    return nudge


def whole(low: int, high: int, *, ladder: bool = False) -> Kind[int]:
    """The kind of a parameter that takes whole numbers, nudged by one or along 1, 2, 5, 10."""
    return Kind(
        lambda value: _bounded(numbers.whole(value), low, high),
        str,
        _stepper(None, low, high) if ladder else lambda value, direction: min(max(value + direction, low), high),
        "N",
    )


def real(low: float, high: float, *, step: float | None = None) -> Kind[float]:
    """The kind of a parameter that takes real numbers, nudged by `step` or along 1, 2, 5, 10."""
    return Kind(
        lambda value: _bounded(numbers.real(value), low, high),
        numbers.shortest,
        _stepper(step, low, high),
        "X",
        lambda value: f"{value:.3g}" if value < 100 else f"{value:.0f}",
    )


def choice(*words: str) -> Kind[str]:
    def read(value: object) -> str:
        spelled = {key_name(word): word for word in words}
        if isinstance(value, str) and key_name(value) in spelled:
            return spelled[key_name(value)]
        raise InputError(f"is not a choice. {suggestion(quoted(value), words)}")

    return Kind(read, str, lambda value, direction: cycle(words, value, direction), "|".join(words))


def optional(kind: Kind[T], *, first: T) -> Kind[T | None]:
    """A kind of value that may also be absent.

    Nudging up from nothing gives `first`, and off the bottom gives nothing.
    """

    def read(value: object) -> T | None:
        absent = value is None or (isinstance(value, str) and value.strip().lower() in ("none", "off"))
        return None if absent else kind.read(value)

    def nudge(value: T | None, direction: int) -> object:
        if value is None:
            return first if direction > 0 else None
        moved = kind.nudge(value, direction)
        return None if moved == value and direction < 0 else moved

    def or_none(write: Callable[[T], str]) -> Callable[[T | None], str]:
        return lambda value: "none" if value is None else write(value)

    return Kind(read, or_none(kind.write), nudge, kind.placeholder, or_none(kind.pretty or kind.write))


def alternative(kind: Kind[float]) -> Kind[float | None]:
    """A number that is absent when another parameter stands for it. No nudge removes it."""
    return replace(optional(kind, first=1.0), nudge=lambda value, direction: kind.nudge(value or 1.0, direction))


def _read_text(value: object) -> str:
    if not isinstance(value, str | int | float):
        raise InputError("is not text. Put it in quotes.")
    return str(value).encode(errors="replace").decode()


TEXT: Kind[str] = Kind(_read_text, str, lambda value, _: value, "TEXT")


def _read_flag(value: object) -> bool:
    if (word := str(value).strip().lower()) not in ("true", "false"):
        raise InputError("is neither true nor false. Write one of them.")
    return word == "true"


FLAG: Kind[bool] = Kind(_read_flag, lambda value: str(value).lower(), lambda value, _: not value, "true|false")


def cycle(items: Sequence[T], present: object, direction: int = 1) -> T:
    """The item after or before `present`, round and round; the first if `present` is none of them."""
    return items[(items.index(present) + direction) % len(items)] if present in items else items[0]
