"""The kinds of value that only a scene has. Each reads back what it writes."""

import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from typing import Any, TypeVar

from aloha_tui.formats.sites.reader import names_sites
from aloha_tui.model.declaration import Kind, choice, cycle, optional, real, whole
from aloha_tui.model.decoders import DECODERS, Decoder, read_decoder, read_decoders
from aloha_tui.model.editing import Node
from aloha_tui.model.parameters import DEGREES, LAYOUT, LOAD, LOADS, RUNS
from aloha_tui.model.places.layout import Sites
from aloha_tui.simulation.sweeps.curves import MoreRuns
from aloha_tui.studies.loss_map import CELLS
from aloha_tui.studies.values import USUAL_VALUES, studied_parameter
from aloha_tui.text import InputError
from aloha_tui.text.numbers import MOST_VALUES, series_text

T = TypeVar("T")
Range = tuple[float, float]
END = -1
"""The last step, wherever a change of frame or decoder puts that."""


def _unnudged(read: Callable[[object], T], write: Callable[[T], str], placeholder: str) -> Kind[T]:
    return Kind(read, write, lambda value, _: value, placeholder)


def _listed(value: object) -> list[object]:
    items = value if isinstance(value, list | tuple) else [value]
    return [word for item in items for word in (item.split(",") if isinstance(item, str) else [item]) if word != ""]


def some_of(*words: str) -> Kind[tuple[str, ...]]:
    """The kind of a value that is any of these words, kept in their order."""

    def read(value: object) -> tuple[str, ...]:
        chosen = set(map(choice(*words).read, _listed(value)))
        return tuple(word for word in words if word in chosen)

    return _unnudged(read, ",".join, "|".join(words))


def _read_step(value: object) -> int:
    return END if value == END or str(value).strip().lower() == "end" else whole(0, 10**9).read(value)


def _read_node(value: object) -> Node:
    if not (match := re.fullmatch(r"([ub]?) ?0*([1-9]\d{0,8})", str(value).strip().lower())):
        raise InputError("is not a user or a station. Write one such as U1 or B1.")
    return Node("B" if match[1] == "b" else "U", int(match[2]))


def _read_range(value: object) -> Range:
    if len(ends := _listed(value)) != 2:
        raise InputError("is not a range. Write [low, high].")
    return real(0, 1e100).read(ends[0]), real(0, 1e100).read(ends[1])


def _read_cell(value: object) -> tuple[int, int]:
    if len(numbers := _listed(value)) != 2:
        raise InputError("is not a cell. Write [column, row].")
    return CELLS.kind.read(numbers[0]), CELLS.kind.read(numbers[1])


def _read_more_runs(value: object) -> MoreRuns:
    items = value if isinstance(value, list | tuple) else [value]
    pairs: list[Any] = [item.split(":") if isinstance(item, str) else item for item in items]
    if len(pairs) > MOST_VALUES or not all(isinstance(pair, list | tuple) and len(pair) == 2 for pair in pairs):
        raise InputError("is not a load with its runs. Write it as 0.4:100000.")
    return tuple(sorted({LOAD.kind.read(load): RUNS.kind.read(runs) for load, runs in pairs}.items()))


def _read_wider(value: object) -> tuple[tuple[float, ...], ...]:
    return tuple(map(LOADS.kind.read, value if isinstance(value, list | tuple) else [value]))


def names_plan(value: object) -> bool:
    """Whether `against` is another plan. A decoder's name wins."""
    if not isinstance(value, str):
        return value is not None
    with suppress(InputError):
        return not read_decoder(value)
    return names_sites(value)


def _read_rival(value: object) -> Decoder | Sites:
    if not names_plan(value):
        return read_decoder(value)
    sites = LAYOUT.read(value)
    assert isinstance(sites, Sites)
    return sites


MORE_RUNS = _unnudged(_read_more_runs, lambda pairs: " ".join(f"{load!r}:{runs}" for load, runs in pairs), "LOAD:RUNS")
WIDER = _unnudged(_read_wider, lambda ranges: " ".join(map(series_text, ranges)), "RANGE")
CELL = optional(_unnudged(_read_cell, lambda cell: "{},{}".format(*cell), "COLUMN,ROW"), first=(1, 1))
STEP = _unnudged(_read_step, lambda step: "end" if step == END else str(step), "N")
NODE = optional(_unnudged(_read_node, str, "U1"), first=Node("U", 1))
RANGE = optional(_unnudged(_read_range, lambda ends: ",".join(map(repr, ends)), "LOW,HIGH"), first=(0.0, 1.0))
ONE_DECODER = _unnudged(read_decoder, str, "|".join(DECODERS))
RIVAL = replace(
    optional(_unnudged(_read_rival, str, "|".join((*DECODERS, "PLAN"))), first=DECODERS[0]),
    nudge=lambda rival, direction: cycle((None, *DECODERS), rival, direction),
)
SOME_DECODERS = _unnudged(read_decoders, ",".join, "NAME")
SOME_DEGREES = optional(DEGREES.kind, first=DEGREES.default)
STUDIED = Kind(
    lambda name: studied_parameter(str(name)).name,
    str,
    lambda name, direction: cycle(list(USUAL_VALUES), name, direction),
    "KEY",
)
SECOND_STUDIED = optional(STUDIED, first="slots")
