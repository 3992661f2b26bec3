"""Where the stations stand: anew in every run, on a lattice, or at given sites."""

import math
import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import PurePath
from typing import NamedTuple

from aloha_tui.model.declaration import Kind, cycle, known_keys
from aloha_tui.model.errors import InputError
from aloha_tui.model.numbers import real
from aloha_tui.model.phrases import quoted, suggestion

EARTH_RADIUS_KM = 6371.0
PATTERNS = ("random", "grid", "hex")


class Point(NamedTuple):
    x: float
    y: float


def read_point(x: object, y: object) -> Point:
    """A place on the square, from a file or a caller."""
    place = []
    for axis, value in (("x", x), ("y", y)):
        try:
            place.append(real(value))
            if abs(place[-1]) > 0.5:
                raise InputError("is outside the square. Use a value from -0.5 to 0.5.")
        except InputError as error:
            raise InputError(f"{axis} = {quoted(value)} {error}") from None
    return Point(*place)


@dataclass(frozen=True)
class Sites:
    """Fixed places on the square. `side_km` is the square's side if their file's units are known."""

    points: tuple[Point, ...] = field(repr=False)
    side_km: float | None = None
    name: str = field(default="sites", compare=False)
    names: tuple[str, ...] = field(default=(), compare=False, repr=False)
    """One for each site, or none."""
    path: str | None = field(default=None, compare=False)
    """The user's file that they were read from, if any. No saved file holds it."""
    units: str | None = field(default=None, compare=False)
    """What that file's x and y were said to be."""

    @classmethod
    def fitted(cls, places: Sequence[Point], *, units: str | None, name: str) -> "Sites":
        """Scale places (longitude and latitude, if in degrees) into the smallest square that holds them."""
        xs, ys = [place.x for place in places], [place.y for place in places]
        if units == "degrees":
            eastward = [x % 360 for x in xs]
            if max(xs) - min(xs) > 180 and max(eastward) - min(eastward) < max(xs) - min(xs):
                xs = eastward  # the sites straddle the date line
            parallel = math.cos(math.radians((min(ys) + max(ys)) / 2))
            xs = [EARTH_RADIUS_KM * parallel * math.radians(x) for x in xs]
            ys = [EARTH_RADIUS_KM * math.radians(y) for y in ys]
        side = max(max(xs) - min(xs), max(ys) - min(ys))

        def centred(values: list[float]) -> list[float]:
            middle = (min(values) + max(values)) / 2
            return [min(max(round((value - middle) / (side or 1), 12), -0.5), 0.5) for value in values]

        side_km = side / (1000 if units == "m" else 1) if units and side else None
        return cls(tuple(map(Point, centred(xs), centred(ys))), side_km, name)

    def as_table(self) -> dict[str, object]:
        names = {"names": list(self.names)} if self.names else {}
        scale = {"side_km": self.side_km} if self.side_km else {}
        return {"name": PurePath(self.name).name, **scale, "sites": [list(point) for point in self.points], **names}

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
        return _carried_sites(known_keys(value.items(), ("name", "side_km", "sites", "names")))
    text = os.fspath(value) if isinstance(value, str | os.PathLike) else ""
    if text.strip().lower() in PATTERNS:
        return text.strip().lower()
    # This import points up: `Scenario(layout="masts.csv")` is public, and the model knows no format.
    from aloha_tui.files.sites.reader import names_sites, read_sites

    if not names_sites(text):
        raise InputError(f"is not a layout or a file of sites. {suggestion(text, PATTERNS)}")
    try:
        return read_sites(text)
    except InputError as error:
        raise InputError(str(error), "layout") from None


def _carried_sites(table: Mapping[str, object]) -> Sites:
    pairs, side = table.get("sites"), table.get("side_km")
    if not (isinstance(pairs, list) and pairs and all(isinstance(pair, list) and len(pair) == 2 for pair in pairs)):
        raise InputError("needs sites = [[x, y], ...]. Add them, or name a file of sites.")
    if side is not None and real(side) <= 0:
        raise InputError("needs a side_km above 0.")
    if not isinstance(names := table.get("names", []), list) or len(names) not in (0, len(pairs)):
        raise InputError("needs a list of names with one for each site, or none.")
    points = tuple(read_point(*pair) for pair in pairs)
    return Sites(points, None if side is None else real(side), str(table.get("name", "sites")), tuple(map(str, names)))


LAYOUTS: Kind[Layout] = Kind(
    _read_layout,
    str,
    lambda value, direction: cycle(PATTERNS, value, direction),
    "random|grid|hex|FILE",
    lambda value: str(value).rpartition(os.sep)[2],
)
