"""The unit square, and where it lies in the world."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, cast

import numpy as np

from aloha_tui.formats.sites.listing import Numbers
from aloha_tui.formats.sites.systems import CODE, PLAIN_UNITS
from aloha_tui.model.declaration import FLAG, choice
from aloha_tui.model.places import globe
from aloha_tui.text import InputError, known_keys, quoted
from aloha_tui.text.numbers import real

UNITS = choice(*PLAIN_UNITS)


def _read_system(value: object) -> str:
    text = re.sub(r"^(epsg)?[\s:_-]*(?=\d)", "epsg:", str(value).strip().lower())
    if re.fullmatch(CODE, text):
        return text.upper()
    try:
        return UNITS.read(value)
    except InputError:
        raise InputError("is not a choice. Use degrees, m, km, or a coordinate system such as EPSG:3035.") from None


SYSTEMS = replace(UNITS, read=_read_system, placeholder="degrees|m|km|EPSG:3035")
"""Plain units, or a coordinate system."""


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
class Square:
    """The square in a file's coordinates. For degrees, the centre is a longitude and latitude, and the side in km."""

    centre: Point
    side: float
    units: str | None
    azimuthal: bool = False
    """Whether degrees are projected by their distance and bearing from the centre, and not along parallels."""

    @classmethod
    def fitting(cls, places: Numbers, units: str | None, *, true_scale: bool = True) -> tuple["Square", Numbers]:
        """The smallest square that holds some rows of x and y, and the same rows on it.

        With `true_scale`, the model's own coordinates stay as they are, and so do distances in a large region.
        """
        if true_scale and not units and np.abs(places).max() <= 0.5:
            return cls(Point(0, 0), 1, None), places
        xs, ys = places.T
        if units == "degrees" and np.ptp(xs) > 180 and np.ptp(xs % 360) < np.ptp(xs):
            xs = xs % 360  # the places straddle the date line
        centre = Point(*(float(axis.min() + axis.max()) / 2 for axis in (xs, ys)))
        flat = np.stack([xs, ys], axis=1) * cls(centre, 1, units)._lengths
        side = float(np.ptp(flat, axis=0).max())
        if true_scale and units == "degrees" and not globe.is_flat_enough(centre.y, side):
            middle, side = globe.enclosing(places, np.array(centre))
            square = cls(Point(*middle.tolist()), side, units, azimuthal=True)
            return square, square.inward(places)
        return cls(centre, side, units), (flat - (flat.min(axis=0) + flat.max(axis=0)) / 2) / (side or 1)

    @property
    def _lengths(self) -> Numbers:
        """How long a unit of x and one of y are at the centre, in the units of the side."""
        return globe.degree_km(self.centre.y) if self.units == "degrees" else np.ones(2)

    def inward(self, places: Numbers) -> Numbers:
        """Convert places from the file's coordinates to the square's."""
        if self.azimuthal:
            return globe.projected(places, np.array(self.centre)) / self.side
        offsets = places - np.array(self.centre)
        if self.units == "degrees":
            offsets[:, 0] -= 360 * np.round(offsets[:, 0] / 360)
        return cast(Numbers, offsets * self._lengths / (self.side or 1))

    def outward(self, points: Sequence[Point] | Numbers) -> Numbers:
        flat, centre = np.array(points, dtype=float).reshape(-1, 2) * self.side, np.array(self.centre)
        places = globe.unprojected(flat, centre) if self.azimuthal else flat / self._lengths + centre
        if self.units == "degrees":
            places[:, 0] -= 360 * np.round(places[:, 0] / 360)
        return places

    @property
    def side_km(self) -> float | None:
        if self.azimuthal:
            return self.side * globe.mean_scale(self.side)
        return self.side / (1000 if self.units == "m" else 1) if self.units and self.side else None

    @property
    def geographic(self) -> bool:
        return self.units == "degrees" and self.side > 0

    def as_table(self) -> dict[str, object]:
        optional = {"units": self.units, "azimuthal": self.azimuthal}
        return {"centre": list(self.centre), "side": self.side} | {
            key: value for key, value in optional.items() if value
        }

    @classmethod
    def read(cls, value: object) -> "Square":
        table = known_keys(value.items(), ("centre", "side", "units", "azimuthal")) if isinstance(value, dict) else {}
        centre, side = table.get("centre"), table.get("side")
        if not (isinstance(centre, list) and len(centre) == 2 and side is not None and 0 <= real(side) < 1e16):
            raise InputError("needs a square with centre = [x, y] and a side. Mend it, or leave it out.")
        units = UNITS.read(table["units"]) if "units" in table else None
        azimuthal = FLAG.read(table.get("azimuthal", False)) and units == "degrees" and real(side) > 0
        return cls(Point(*map(real, centre)), real(side), units, azimuthal)


def on_square(rows: Numbers) -> tuple[Point, ...]:
    """Rows of x and y as points on the square, rounded so that they are the same on any machine."""
    return tuple(Point(*(min(max(round(value, 12), -0.5), 0.5) for value in row)) for row in rows.tolist())


def brought_inside(point: Point, *, torus: bool) -> Point:
    def inside(value: float) -> float:
        if torus and abs(value) > 0.5:
            value = (value + 0.5) % 1 - 0.5
        return round(min(max(value, -0.5), 0.5), 4) + 0.0

    return Point(inside(point.x), inside(point.y))
