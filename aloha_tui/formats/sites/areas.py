"""People live in areas: the points that stand for a polygon, or for a grid's cell."""

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

import numpy as np
from numpy.typing import NDArray

from aloha_tui.formats.sites.extra import check_gis
from aloha_tui.formats.sites.listing import Area, Numbers
from aloha_tui.text import InputError

POINTS = 20_000
"""About so many points stand for all of a file's areas, which gives a share of its people to about 0.001."""
FEWEST = 4
"""Each area gets at least so many, if the limit on places allows that."""
_GOLDEN = (5**0.5 - 1) / 2
Indices = NDArray[np.intp]


def outlines_of(areas: Sequence[Area], wheres: Sequence[str], *, in_degrees: bool) -> Any:
    """The areas as an array of shapely's shapes."""
    check_gis("an area")
    import shapely
    import shapely.geometry

    shapes = np.full(len(areas), None)
    readers: dict[type, Any] = {str: shapely.from_wkt, bytes: shapely.from_wkb}
    for index, source in enumerate(area.source for area in areas):
        with suppress(Exception), np.errstate(all="ignore"):  # damaged coordinates fail in many ways
            read = readers.get(type(source))
            shapes[index] = read(source, on_invalid="fix") if read else shapely.geometry.shape(source)
        if shapes[index] is None:
            raise InputError(f"{wheres[index]}: its outline cannot be read. Export the file again.")
    west, _, east, _ = shapely.bounds(shapes).T
    if in_degrees and (cut := (east - west > 180) & (east <= 360)).any():  # at the antimeridian
        shapes[cut] = shapely.transform(shapes[cut], lambda rows: np.stack([rows[:, 0] % 360, rows[:, 1]], axis=1))
    return shapes


def centres_of(outlines: Any) -> Numbers:
    """Each outline's centroid, which is NaN if it is empty."""
    import shapely

    centres: Numbers = shapely.bounds(shapely.centroid(outlines))[:, :2]
    return centres.round(10)


def spread_over_cells(centres: Numbers, sizes: Numbers, weights: Numbers, most: int) -> Numbers:
    """Rows of x, y and weight that fill each cell evenly."""
    owners, points = _lattices(centres, sizes, _counts(sizes.prod(axis=1), weights, most))
    return _sharing(points, owners, weights)


def spread_over_outlines(outlines: Any, weights: Numbers, most: int) -> Numbers:
    """Rows of x, y and weight that fill each outline evenly."""
    import shapely

    parts, wholes = shapely.get_parts(outlines, return_index=True)
    parts, wholes = parts[filled := ~shapely.is_empty(parts)], wholes[filled]
    areas = shapely.area(parts) + 1e-300
    weights = weights[wholes] * (areas / np.bincount(wholes, areas)[wholes])
    low, high = np.hsplit(shapely.bounds(parts), 2)
    # A lattice fills each bounding box, and is so fine that enough of its points fall inside.
    surplus = np.clip((high - low).prod(axis=1) / areas, 1, 20)
    counts = _counts(areas, weights, most // 2)
    owners, points = _lattices((low + high) / 2, high - low, np.where(counts > 1, counts * surplus, 0).astype(np.intp))
    shapely.prepare(parts)
    inside = shapely.contains_xy(parts[owners], *points.T)
    missed = np.setdiff1d(np.arange(len(parts)), owners[inside])
    lone = shapely.get_coordinates(shapely.point_on_surface(parts[missed]))
    return _sharing(np.concatenate([points[inside], lone]), np.concatenate([owners[inside], missed]), weights)


def _counts(areas: Numbers, weights: Numbers, most: int) -> Indices:
    """How many points each area gets: more for its size, and more for its people."""
    fewest = np.where(weights > 0, max(min(FEWEST, most // len(areas)), 1), 1)
    shares = (areas / areas.sum() + weights / (weights.sum() or 1)) / 2 * (weights > 0)
    counts: Indices = fewest + (shares * np.clip(min(POINTS, most) - fewest.sum(), 0, None)).astype(np.intp)
    return counts


def _lattices(centres: Numbers, sizes: Numbers, counts: Indices) -> tuple[Indices, Numbers]:
    """Points that fill rectangles evenly, however many they are, and the rectangle of each."""
    owners = np.repeat(np.arange(len(counts)), counts)
    steps = np.arange(len(owners)) - (counts.cumsum() - (counts + 1) / 2)[owners]
    offsets = np.stack([steps / counts[owners], (steps * _GOLDEN + 0.5) % 1 - 0.5], axis=1)
    return owners, centres[owners] + offsets * sizes[owners]


def _sharing(points: Numbers, owners: Indices, weights: Numbers) -> Numbers:
    return np.column_stack([points, weights[owners] / np.bincount(owners)[owners]])
