"""What a curve can show against the load. A metric is declared here, and nowhere else."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from aloha_tui.simulation.intervals import Floats
from aloha_tui.simulation.sweeps.curve import Curve

Band = tuple[Floats, Floats, Floats]
"""Values by load, and the lower and upper ends of their 95% intervals."""


@dataclass(frozen=True)
class Metric:
    """A quantity for the y axis. It needs `formula` or `measure`, and may have both."""

    name: str
    symbol: str
    title: str
    """Its words before a colon label the axis."""
    formula: Callable[[Floats, Floats, int], Floats] | None = None
    """The metric from the load G, the share collected P and the stations m, if those decide it. Must be linear in P."""
    measure: Callable[[Curve], Band] | None = None
    """The metric from a simulated curve, if no formula gives it. Without intervals, give its values three times."""
    headers: tuple[str, ...] = ()
    """What the header of somebody else's points may call it besides its name, in lower-case words."""
    label: str = ""
    """The axis's label, if it is not the title's start."""
    most: float = np.inf
    log: bool = False
    has_peak: bool = False
    """Whether it is a multiple of the throughput, and so peaks where that does."""
    has_intervals: bool = True
    needs_messages: bool = False
    beside_throughput: bool = False
    """Whether the legend reads out the throughput next to it, in place of the share collected."""

    def __post_init__(self) -> None:
        bend = np.diff(self.of_share(np.ones(3), np.array([0, 0.5, 1]), 2), 2)
        if not (self.formula or self.measure) or abs(bend[0]) > 1e-9:
            raise TypeError(f"The metric {self.name} needs a formula that is linear in P, or a measure")

    def of_share(self, load: Floats, collected: Floats, stations: int) -> Floats:
        """The metric at a share collected, or NaN if that does not decide it."""
        return self.formula(load, collected, stations) if self.formula else np.full_like(load, np.nan)

    def share_of(self, load: Floats, values: Floats, stations: int) -> Floats:
        """The share collected at which the metric has these values, or NaN if they do not decide it."""
        at_none, at_all = (self.of_share(load, np.full_like(load, share), stations) for share in (0, 1))
        return (values - at_none) / np.where(at_all != at_none, at_all - at_none, np.nan)

    def of_curve(self, curve: Curve, stations: int) -> Band:
        if self.measure:
            return self.measure(curve)
        shares = (curve.collected, curve.collected_low, curve.collected_high)
        values, one_end, other_end = (self.of_share(curve.load, share, stations) for share in shares)
        return values, np.minimum(one_end, other_end), np.maximum(one_end, other_end)


def _messages(curve: Curve) -> Band:
    values = np.where(curve.loss < 1, np.nan if curve.messages is None else curve.messages, np.nan)
    return values, values, values


# fmt: off
THROUGHPUT = Metric(
    "throughput", "T", "Throughput T: users collected per station and slot",
    formula=lambda load, collected, stations: load * collected, headers=("t", "s", "goodput"), has_peak=True)
COLLECTED = Metric(
    "collected", "P", "Share P of users collected",
    formula=lambda load, collected, stations: collected,
    headers=("p", "pdr", "psr", "prr", "delivery", "delivered", "success", "decoded"), most=1, beside_throughput=True)
LOSS = Metric(
    "loss", "loss", "Loss: share of users not collected",
    formula=lambda load, collected, stations: 1 - collected,
    measure=lambda curve: (curve.loss, curve.loss_low, curve.loss_high),  # 1 − P would round a rare loss
    headers=("losses", "lost", "plr", "plp", "per", "fer", "bler", "outage", "error rate", "error probability",
             "drop", "dropped", "failure", "unresolved", "undecoded", "not collected", "packetloss"),
    label="loss 1 − P", most=1, log=True)
TOTAL = Metric(
    "total", "m·T", "Total throughput m·T: users collected per slot",
    formula=lambda load, collected, stations: load * collected * stations,
    headers=("total throughput", "m t"), has_peak=True)
MESSAGES = Metric(
    "messages", "messages", "Backhaul messages per collected user",
    measure=_messages, headers=("messages collected",), has_intervals=False, needs_messages=True)
STUCK = Metric(
    "stuck", "stuck", "Stuck: share of users covered but not collected",
    measure=lambda curve: (curve.stuck, curve.stuck, curve.stuck), label="share stuck", most=1, has_intervals=False)
# fmt: on

METRICS = {metric.name: metric for metric in (THROUGHPUT, COLLECTED, LOSS, TOTAL, MESSAGES, STUCK)}
"""All metrics by name, in the order in which a key goes through them."""
