"""The centres of areas, by shapely."""

import json
from collections.abc import Sequence
from typing import Any

import numpy as np

from aloha_tui.formats.sites.listing import Area, Position
from aloha_tui.text import InputError


def centres(areas: Sequence[Area], wheres: Sequence[str], *, in_degrees: bool) -> list[list[Position]]:
    """Each area's centroid, or no point if it is empty."""
    import shapely

    sources: Any = [json.dumps(area.source) if isinstance(area.source, dict) else area.source for area in areas]
    readers: dict[type, Any] = {str: shapely.from_wkt, bytes: shapely.from_wkb, dict: shapely.from_geojson}
    with np.errstate(all="ignore"):
        shapes = readers[type(areas[0].source)](np.array(sources, dtype=object), on_invalid="fix")
    if (broken := shapely.is_missing(shapes)).any():
        raise InputError(f"{wheres[int(broken.argmax())]}: its outline cannot be read. Export the file again.")
    west, _, east, _ = shapely.bounds(shapes).T
    if in_degrees and (cut := (east - west > 180) & (east <= 360)).any():  # at the antimeridian
        shapes[cut] = shapely.transform(shapes[cut], lambda rows: np.stack([rows[:, 0] % 360, rows[:, 1]], axis=1))
    middles = shapely.bounds(shapely.centroid(shapes))[:, :2].round(10).tolist()
    return [[Position(x, y)] if x == x and y == y else [] for x, y in middles]
