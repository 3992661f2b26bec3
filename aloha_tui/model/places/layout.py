"""Where the stations stand: anew in every run, on a lattice, or at given sites."""

import math
import os
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import PurePath

from aloha_tui.formats.sites.arrays import is_table, places_in
from aloha_tui.formats.sites.places import Places
from aloha_tui.formats.sites.reader import names_sites, read_places
from aloha_tui.model.declaration import FLAG, Kind, cycle, whole
from aloha_tui.model.places.square import Point, Square, on_square, read_point
from aloha_tui.text import InputError, blaming, known_keys, suggestion
from aloha_tui.text.numbers import real

PATTERNS = ("random", "grid", "hex")
PLAN = "plan"
"""What changed sites are called until they are saved."""
MOST_STATIONS = 1_000_000


@dataclass(frozen=True)
class Sites:
    """Fixed places on the square. `side_km` is the square's side if their file's units are known."""

    points: tuple[Point, ...] = field(repr=False)
    side_km: float | None = None
    name: str = field(default="sites", compare=False)
    names: tuple[str, ...] = field(default=(), compare=False, repr=False)
    """A name for each site, or none at all."""
    path: str | None = field(default=None, compare=False)
    """The user's file that they were read from, if any. No saved file holds it."""
    said_units: str | None = field(default=None, compare=False)
    """What that file's x and y were said to be."""

    square: Square | None = field(default=None, compare=False, repr=False)
    """Where they lie in the world, if that is known."""
    pinned: bool = False
    """Whether the square stays as it is. Once stations are changed, they no longer decide it."""
    numbers: tuple[int, ...] = field(default=(), repr=False)
    """Whose random draws each site has, from 1, where one before it was removed."""
    by_hand: bool = field(default=False, compare=False)
    """Whether stations were added, moved or deleted since they came from a file. This mark is not saved."""

    def __eq__(self, other: object) -> bool:
        """Compare sites by their places.

        Release 1.0.0 saved no square, and its sites still equal those of their file.
        """
        return (
            isinstance(other, Sites)
            and all(getattr(self, key) == getattr(other, key) for key in ("points", "side_km", "pinned", "numbers"))
            and (None in (self.square, other.square) or self.square == other.square)
        )

    def as_table(self) -> dict[str, object]:
        table = {
            "name": PurePath(self.name).name,
            "side_km": self.side_km,
            "sites": [list(point) for point in self.points],
            "names": list(self.names),
            "square": self.square and self.square.as_table(),
            "pinned": self.pinned,
            "numbers": list(self.numbers),
        }
        return {key: value for key, value in table.items() if value}

    def __str__(self) -> str:
        return self.name


Layout = str | Sites


def fixed_stations(layout: Layout, stations: int) -> tuple[Point, ...]:
    """The stations of a layout that stays the same in every run; none for `random`.

    >>> fixed_stations("grid", 4)[:2]
    (Point(x=-0.25, y=0.25), Point(x=0.25, y=0.25))
    """
    if isinstance(layout, Sites):
        return layout.points
    if layout == "random":
        return ()
    # A hexagonal lattice has rows √3/2 of a spacing apart, and every other row shifted by half a spacing.
    rows = max(1, round(math.sqrt(stations * (2 / math.sqrt(3) if layout == "hex" else 1))))
    points = []
    for row in range(rows):
        columns = (stations * (row + 1) + rows // 2) // rows - (stations * row + rows // 2) // rows
        offset = 0.5 if layout == "grid" or rows == 1 else (0.25, 0.75)[row % 2]
        points += [Point((column + offset) / columns - 0.5, 0.5 - (row + 0.5) / rows) for column in range(columns)]
    return tuple(points)


def _read_layout(value: object) -> Layout:
    if isinstance(value, Sites):
        return value
    if isinstance(value, Mapping):
        return _carried_sites(value)
    if is_table(value):
        with blaming("layout"):
            return _from_places(places_in(value, "layout", most=MOST_STATIONS), "sites")
    if hasattr(value, "layout"):  # a scenario stands for its stations, as its file does
        return _read_layout(value.layout)
    text = os.fspath(value) if isinstance(value, str | os.PathLike) else ""
    if text.strip().lower() in PATTERNS:
        return text.strip().lower()
    if not names_sites(text):
        raise InputError(f"is not a layout or a file of sites. {suggestion(text, PATTERNS)}")
    with blaming("layout"):
        return read_sites(text)


def read_sites(name: str) -> Sites:
    """The sites in a user's file, or in a preset's."""
    contents, file = read_places(name, "layout", most=MOST_STATIONS, carried=_carried_sites)
    if isinstance(contents, Places):
        contents = _from_places(contents, file.label)
    elif contents.pinned or file.path.suffix.lower() == ".toml":
        contents = replace(contents, name=file.label)
    return replace(contents, path=file.users_own)


def _from_places(places: Places, name: str) -> Sites:
    square, rows = Square.fitting(places.rows, places.units)
    return Sites(on_square(rows), square.side_km, name, places.names, None, places.said_units, square)


def _carried_sites(saved: Mapping[str, object]) -> Sites:
    table = known_keys(saved.items(), ("name", "side_km", "sites", "names", "square", "pinned", "numbers"))
    pairs, side = table.get("sites"), table.get("side_km")
    if not (isinstance(pairs, list) and pairs and all(isinstance(pair, list) and len(pair) == 2 for pair in pairs)):
        raise InputError("needs sites = [[x, y], ...]. Add them, or name a file of sites.")
    if side is not None and real(side) <= 0:
        raise InputError("needs a side_km above 0.")
    if not isinstance(names := table.get("names", []), list) or len(names) not in (0, len(pairs)):
        raise InputError("needs a list of names with one for each site, or none.")
    points = tuple(read_point(*pair) for pair in pairs)
    if not isinstance(numbers := table.get("numbers", []), list) or len(numbers) not in (0, len(pairs)):
        raise InputError("needs a list of numbers with one for each site, or none.")
    return Sites(
        points,
        None if side is None else real(side),
        str(table.get("name", "sites")),
        tuple(map(str, names)),
        square=Square.read(table["square"]) if "square" in table else None,
        pinned=FLAG.read(table.get("pinned", False)),
        numbers=tuple(map(whole(1, 10**9).read, numbers)),
    )


LAYOUTS: Kind[Layout] = Kind(
    _read_layout,
    str,
    lambda value, direction: cycle(PATTERNS, value, direction),
    "random|grid|hex|FILE",
    lambda value: str(value).rpartition(os.sep)[2],
)
