"""Points from elsewhere, and how far they lie from a simulated curve."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from aloha_tui.model.declaration import TEXT, Kind, choice, real
from aloha_tui.model.parameters import MOST_LOAD
from aloha_tui.simulation.intervals import Floats
from aloha_tui.studies.metrics import METRICS, Metric
from aloha_tui.text import InputError

MOST_OVERLAYS = 5
MOST_POINTS = 5000
SLACK = 0.05
"""By how much a digitiser's aim may miss the range of a value."""


@dataclass(frozen=True)
class Overlay:
    name: str
    metric: str
    points: tuple[tuple[float, float], ...]
    path: str = field(default="", compare=False)

    @property
    def loads(self) -> Floats:
        return np.array([load for load, _ in self.points])

    def values(self, metric: Metric, stations: int) -> Floats:
        """The points in another metric, or NaN where that does not follow from their own."""
        values = np.array([value for _, value in self.points])
        if metric.name == self.metric:
            return values
        return metric.of_share(self.loads, METRICS[self.metric].share_of(self.loads, values, stations), stations)

    def simulated(self, loads: Floats, values: Floats) -> Floats:
        """Interpolate a curve at this overlay's loads. It is NaN outside its own."""
        return np.interp(self.loads, loads, values, left=np.nan, right=np.nan)

    def as_table(self) -> dict[str, Any]:
        return {"name": self.name, "metric": self.metric, "points": [list(point) for point in self.points]}


def _read_one(table: Any) -> Overlay:
    if isinstance(table, Overlay):
        return table
    try:
        pairs = [(point["load"], point["value"]) if isinstance(point, dict) else point for point in table["points"]]
        if not 0 < len(pairs) <= MOST_POINTS:
            raise InputError(f"has {len(pairs):,} points. Give 1 to {MOST_POINTS:,}.")
        points = sorted((real(-SLACK, MOST_LOAD).read(x), real(-SLACK, 1e12).read(y)) for x, y in pairs)
        return Overlay(TEXT.read(table["name"]), choice(*METRICS).read(table["metric"]), tuple(points))
    except InputError:
        raise
    except (KeyError, TypeError, ValueError):
        raise InputError("is not a file's name, or a table with name, metric and points. Name a file.") from None


def _read(value: object) -> tuple[Overlay, ...]:
    listed = value if isinstance(value, list | tuple) else [value]
    if len(overlays := tuple(dict.fromkeys(map(_read_one, listed)))) > MOST_OVERLAYS:
        raise InputError(f"At most {MOST_OVERLAYS} overlays can be shown. Leave one out, or clear them.", "overlay")
    return overlays


OVERLAYS = Kind(_read, lambda overlays: ", ".join(one.name for one in overlays), lambda value, _: value, "FILE")
