"""Which part of the plane a chart of curves shows."""

from collections.abc import Sequence

import numpy as np

from aloha_tui.display.charts.axes import Axis
from aloha_tui.display.charts.legend import Entry
from aloha_tui.model.scenario import Scenario
from aloha_tui.simulation.intervals import Floats
from aloha_tui.studies.metrics import Metric

LOWEST_LOSS = 1e-12


def spans_of(entries: Sequence[Entry], metric: Metric, scenarios: Sequence[Scenario]) -> tuple[Axis, Axis]:
    """Both axes start at 0, but in a close-up: many loads, far from it."""
    loads = [load for scenario in scenarios for load in scenario.true_loads]
    first, last = min(loads), max(loads)
    close_up = len(scenarios[0].users) >= 10 and first > last / 5
    x = Axis("load G", first if close_up or last > first > last / 3 else 0, last)
    values = np.concatenate([np.zeros(0), *(_counting(entry, metric, x) for entry in entries)])
    values = values[np.isfinite(values) & (values > 0)]
    if metric.name == "loss":
        low, high = np.log10([values.min(initial=0.1), values.max(initial=LOWEST_LOSS) if close_up else 1])
        return x, Axis(
            "loss 1 − P", max(10 ** np.floor(low), LOWEST_LOSS), 10 ** np.ceil(max(high, low + 1e-6)), log=True, most=1
        )
    label, most = metric.title.partition(":")[0], 1 if metric.name == "collected" else np.inf
    if close_up and len(values) and (spread := float(np.ptp(values))):
        return x, Axis(label, max(values.min() - spread / 20, 0), min(values.max() + spread / 20, most), most=most)
    return x, Axis(label, 0, 1.0 if metric.name == "collected" or not len(values) else float(values.max()), most=most)


def _counting(entry: Entry, metric: Metric, x: Axis) -> Floats:
    """The values that must be seen. The ceiling rises without end, and a formula's loss falls without end."""
    values = entry.series.y[(entry.series.x >= x.low) & (entry.series.x <= x.high)]
    if metric.name == "loss" and entry.curve:
        return np.where(entry.curve.loss > 0, entry.curve.loss, entry.curve.loss_high)
    if entry.switch == "floor":
        return np.sort(values)[len(values) // 4 :]
    return values[:0] if entry.switch == "ceiling" or (metric.name == "loss" and entry.shares is not None) else values
