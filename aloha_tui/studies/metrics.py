"""What a curve can show against the load."""

from dataclasses import dataclass

import numpy as np

from aloha_tui.simulation.curves import Curve
from aloha_tui.simulation.intervals import Floats


@dataclass(frozen=True)
class Metric:
    name: str
    symbol: str
    title: str

    def of_share(self, load: Floats, collected: Floats, stations: int) -> Floats:
        """This metric, for a given share collected."""
        if self.name in ("collected", "loss"):
            return collected if self.name == "collected" else 1 - collected
        return load * collected * (stations if self.name == "total" else 1)

    def share_of(self, load: Floats, values: Floats, stations: int) -> Floats:
        """The other way round."""
        if self.name in ("collected", "loss"):
            return self.of_share(load, values, stations)
        return values / np.where(load > 0, load * (stations if self.name == "total" else 1), np.nan)

    def of_curve(self, curve: Curve, stations: int) -> tuple[Floats, Floats, Floats]:
        """The values, and the lower and upper ends of their intervals."""
        if self.name == "loss":
            return curve.loss, curve.loss_low, curve.loss_high
        if self.name == "messages":
            messages = np.full_like(curve.load, np.nan) if curve.messages is None else curve.messages
            messages = np.where(curve.loss < 1, messages, np.nan)
            return messages, messages, messages
        shares = (curve.collected, curve.collected_low, curve.collected_high)
        value, low, high = (self.of_share(curve.load, share, stations) for share in shares)
        return value, low, high


METRICS = {
    metric.name: metric
    for metric in (
        Metric("throughput", "T", "Throughput T: users collected per station and slot"),
        Metric("collected", "P", "Share P of users collected"),
        Metric("loss", "loss", "Loss: share of users not collected"),
        Metric("total", "m·T", "Total throughput m·T: users collected per slot"),
        Metric("messages", "messages", "Backhaul messages per collected user"),
    )
}
