"""Which part of the plane a chart of curves shows."""

import math
from collections.abc import Sequence

import numpy as np

from aloha_tui.display.charts.axes import Axis
from aloha_tui.display.charts.legend import Entry
from aloha_tui.model.along import scale_of
from aloha_tui.model.scenario import Scenario
from aloha_tui.simulation.intervals import Floats
from aloha_tui.studies.metrics import Metric

LOWEST_LOSS = 1e-12
X_LABELS = {"load": "load G", "users": "users in a frame", "devices": "devices"}


def spans_of(
    entries: Sequence[Entry], metric: Metric, scenarios: Sequence[Scenario], along: str = "load"
) -> tuple[Axis, Axis]:
    """Choose the x and y axes for a family of curves. They start at 0, except in a close-up far from it."""
    loads = [load * scale_of(scenario, along) for scenario in scenarios for load in scenario.true_loads]
    first, last = min(loads), max(loads)
    close_up = len(scenarios[0].users) >= 10 and first > last / 5
    x = Axis(X_LABELS[along], first if close_up or last > first > last / 3 else 0, last, whole=along != "load")
    if along == "load":
        x = x._replace(meaning=f"users per {'station and ' if any(one.stations > 1 for one in scenarios) else ''}slot")
    values = np.concatenate([np.zeros(0), *(_counting(entry, metric, x) for entry in entries)])
    values = values[np.isfinite(values) & (values > 0)]
    label, most = metric.label or metric.title.partition(":")[0], metric.most
    bounded = math.isfinite(most)
    if metric.log:
        top = most if bounded and not close_up else values.max(initial=LOWEST_LOSS)
        low, high = np.log10([values.min(initial=0.1), top])
        ends = max(10 ** np.floor(low), LOWEST_LOSS), 10 ** np.ceil(max(high, low + 1e-6))
        return x, Axis(label, *ends, log=True, most=most)
    if close_up and len(values) and (spread := float(np.ptp(values))):
        return x, Axis(label, max(values.min() - spread / 20, 0), min(values.max() + spread / 20, most), most=most)
    return x, Axis(label, 0, float(most if bounded else values.max() if len(values) else 1), most=most)


def _counting(entry: Entry, metric: Metric, x: Axis) -> Floats:
    """The values of a line that the y axis must hold.

    The ceiling and a formula's loss have no end, so those do not count.
    """
    values = entry.series.y[(entry.drawn.x >= x.low) & (entry.drawn.x <= x.high)]
    if metric.log and entry.curve:
        seen, _, high = metric.of_curve(entry.curve, entry.stations)
        return np.where(seen > 0, seen, high)
    if entry.switch == "floor":
        return np.sort(values)[len(values) // 4 :]
    return values[:0] if entry.switch == "ceiling" or (metric.log and entry.shares is not None) else values
