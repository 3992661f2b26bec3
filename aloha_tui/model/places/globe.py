"""Longitude and latitude as kilometres on a plane, with short distances true to 1%.

A town is projected along its parallels. A larger region needs the azimuthal equidistant projection.
"""

import math

import numpy as np

from aloha_tui.formats.sites.listing import Numbers

RADIUS_KM, EQUATOR_KM, FLATTENING = 6371.0, 6378.137, 1 / 298.257223563
WIDEST_KM = 3000
"""On a larger square, no projection keeps distances to 1%."""
_SQUASH = (1 - FLATTENING) ** 2
"""Geocentric latitudes have this much smaller tangents. With them, the ellipsoid keeps its shapes on a sphere."""


def degree_km(latitude: float) -> Numbers:
    """The lengths of a degree of longitude and of latitude."""
    return np.array([math.radians(RADIUS_KM) * factor for factor in (math.cos(math.radians(latitude)), 1)])


def is_flat_enough(latitude: float, side_km: float) -> bool:
    """Whether a square is small enough to be taken as flat: its parallels differ by under 0.3% from the middle one."""
    middle, half = math.radians(abs(latitude)), side_km / 2 / RADIUS_KM
    return math.cos(min(middle + half, math.pi)) > (1 - 0.003) * math.cos(middle) or not side_km


def mean_scale(side_km: float) -> float:
    """A scale factor that shares the projection's stretching of a square's corners with its centre."""
    return 1 - (min(side_km, WIDEST_KM) / RADIUS_KM) ** 2 / 24


def _directions(places: Numbers) -> Numbers:
    """The unit vectors from the Earth's centre to some places."""
    east, north = np.radians(places).T
    across = np.cos(north)
    vectors = np.stack([across * np.cos(east), across * np.sin(east), _SQUASH * np.sin(north)], axis=-1)
    return np.asarray(vectors / np.linalg.norm(vectors, axis=-1, keepdims=True))


def _frame(centre: Numbers) -> tuple[Numbers, float]:
    """The unit vectors east, north and up at a place, and the Earth's radius there."""
    up, east = _directions(centre), _directions(np.array([centre[0] + 90, 0]))
    return np.stack([east, np.cross(up, east), up]), EQUATOR_KM * (1 - FLATTENING * up[2] ** 2)


def projected(places: Numbers, centre: Numbers) -> Numbers:
    axes, radius = _frame(centre)
    local = _directions(places) @ axes.T
    arcs = np.arctan2(np.hypot(local[:, 0], local[:, 1]), local[:, 2])
    return np.asarray(radius * local[:, :2] / np.sinc(arcs / np.pi)[:, None])


def unprojected(flat: Numbers, centre: Numbers) -> Numbers:
    axes, radius = _frame(centre)
    arcs = np.hypot(*flat.T) / radius
    x, y, z = (np.column_stack([flat / radius * np.sinc(arcs / np.pi)[:, None], np.cos(arcs)]) @ axes).T
    return np.asarray(np.degrees([np.arctan2(y, x), np.arctan2(z, _SQUASH * np.hypot(x, y))]).T)


def enclosing(places: Numbers, centre: Numbers) -> tuple[Numbers, float]:
    """The centre and the side of the smallest square that holds the places, from a first guess of that centre."""
    for _ in range(4):
        flat = projected(places, centre)
        centre = unprojected((flat.min(axis=0) + flat.max(axis=0))[None] / 2, centre)[0].round(9)
    return centre, round(2 * float(np.abs(projected(places, centre)).max()), 9)
