"""Where people are: places with weights, in their file's own coordinates."""

import os
import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from pathlib import PurePath

import numpy as np

from aloha_tui.formats.sites.arrays import is_table, places_in
from aloha_tui.formats.sites.listing import Numbers
from aloha_tui.formats.sites.places import Places
from aloha_tui.formats.sites.reader import names_sites, read_places
from aloha_tui.model.declaration import FLAG, Kind
from aloha_tui.model.places.square import UNITS, Square
from aloha_tui.text import InputError, blaming, known_keys, quoted

MOST_PLACES = 500_000


@dataclass(frozen=True)
class Population:
    places: str = field(repr=False)
    """"x y weight; ...". As one string, a large one is quick to compare, hash, save and send."""
    units: str | None = None
    name: str = field(default="population", compare=False)
    path: str | None = field(default=None, compare=False)
    """The user's file that it was read from, if any. No saved file holds it."""
    said_units: str | None = field(default=None, compare=False)
    true_scale: bool = field(default=True, compare=False)
    """As in `Square.fitting`. Files of releases up to 1.2.0 lack it, and so keep their numbers."""

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Population) or (self.places, self.units) != (other.places, other.units):
            return False
        return self.true_scale == other.true_scale or self.square == other.square

    @cached_property
    def square(self) -> Square:
        """The smallest square that holds these places."""
        return Square.fitting(self.rows[:, :2], self.units, true_scale=self.true_scale)[0]

    @cached_property
    def rows(self) -> Numbers:
        """A row of x, y and the weight for each place."""
        return _rows(self.places)

    def as_table(self) -> dict[str, object]:
        return {
            "name": PurePath(self.name).name,
            **({"units": self.units} if self.units else {}),
            **({"true_scale": True} if self.true_scale else {}),
            "places": self.places,
        }

    def __str__(self) -> str:
        return self.name


@lru_cache(maxsize=2)
def _rows(places: str) -> Numbers:
    if places.count(";") >= MOST_PLACES:
        raise InputError(f"has more than {MOST_PLACES:,} places. Merge them into larger cells.")
    try:
        # In pieces, as other threads stand still during each call.
        pieces = (piece[0].replace(";", " ").split() for piece in re.finditer(r"(?s).{1,200000}[^;]*", places))
        rows = np.concatenate([np.array(piece, dtype=float) for piece in pieces]).reshape(places.count(";") + 1, 3)
    except ValueError:
        rows = np.zeros((0, 3))
    if not ((np.abs(rows) < 1e16).all() and (rows[:, 2] >= 0).all() and rows[:, 2].any()):
        raise InputError(
            'needs places = "x y weight; x y weight", with no weight below 0 and one above. Or name a file.'
        )
    return rows


def _read_population(value: object) -> Population | None:
    if value is None or isinstance(value, Population):
        return value
    if isinstance(value, Mapping):
        return _carried_population(value)
    if is_table(value):
        with blaming("population"):
            return _from_places(places_in(value, "population", most=MOST_PLACES), "population")
    text = os.fspath(value) if isinstance(value, str | os.PathLike) else ""
    if text.strip().lower() in ("none", "off", "even"):
        return None
    if not names_sites(text):
        raise InputError(f"population = {quoted(text)} is not a file. Name one with places, or none.", "population")
    with blaming("population"):
        contents, file = read_places(text, "population", most=MOST_PLACES, carried=_carried_population)
    return replace(
        _from_places(contents, file.label) if isinstance(contents, Places) else contents, path=file.users_own
    )


def _from_places(contents: Places, name: str) -> Population:
    pieces = (piece.tolist() for piece in np.array_split(contents.rows, 50))
    places = "; ".join(f"{x:.12g} {y:.12g} {weight:.9g}" for piece in pieces for x, y, weight in piece)
    return Population(places, contents.units, name, said_units=contents.said_units)


def _carried_population(saved: Mapping[str, object]) -> Population:
    table = known_keys(saved.items(), ("name", "units", "true_scale", "places"))
    _rows(places := str(table.get("places", "")))
    units = UNITS.read(table["units"]) if "units" in table else None
    return Population(
        places, units, str(table.get("name", "population")), true_scale=FLAG.read(table.get("true_scale", False))
    )


POPULATIONS: Kind[Population | None] = Kind(
    _read_population,
    lambda value: str(value or "none"),
    lambda value, direction: value if direction > 0 else None,
    "FILE",
    lambda value: str(value or "none").rpartition(os.sep)[2],
)
