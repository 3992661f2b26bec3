"""Why one station jams: the load line, after Kleinrock and Lam, and where it meets the station's own curve.

If every sending succeeds with chance P, a packet is sent a = Σ (1 − P)^k times (k < A attempts) and waits
w = Σ (1 − P)^k · backoff^(k − 1) / retry frames (0 < k < A). The load that is sent is then H = N·a / ((1/p + w)·τ).
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from aloha_tui.model.traffic import Demand

Floats = NDArray[np.float64]

CHANCES = np.concatenate([np.linspace(1, 0.01, 496), np.geomspace(0.0099, 1e-15, 200)])
"""Values of P along the line, from a free station to a jammed one."""


class Balance(NamedTuple):
    """A point at which traffic is in balance."""

    sent: float
    """H."""
    throughput: float
    stable: bool
    """Whether traffic comes back to it. Otherwise it is a tipping point."""


@dataclass(frozen=True)
class LoadLine:
    demand: Demand
    slots: int

    def frames_waited(self, success: Floats) -> Floats:
        """The mean frames w that a packet waits, if each sending succeeds with chance P: Σ (1 − P)^k·backoff^(k − 1) /
        retry.
        """
        demand, failure = self.demand, 1 - success
        retries = demand.attempts and demand.attempts - 1
        return failure / demand.retry * _geometric_sum(failure * demand.backoff, retries)

    def waiting_share(self, success: Floats) -> Floats:
        """The share of devices that wait, w / (1/p + w), where p is a device's chance of a new packet in a frame."""
        return 1 - 1 / (1 + self.demand.chance * self.frames_waited(success))

    def sent(self, success: Floats) -> Floats:
        """The load H of all sendings per slot: N·a / ((1/p + w)·τ), where a is a packet's mean number of sendings."""
        demand = self.demand
        sendings = _geometric_sum(1 - success, demand.attempts)
        return demand.devices * sendings / ((1 / demand.chance + self.frames_waited(success)) * self.slots)

    def state(self, waiting: float) -> tuple[float, float]:
        """The point (H, H·P) of the line at which so many devices wait, or the end that comes nearest."""
        success = np.interp([waiting / self.demand.devices], self.waiting_share(CHANCES), CHANCES)
        return float(self.sent(success)[0]), float((self.sent(success) * success)[0])

    def balances(self, collected_at: Callable[[Floats], Floats]) -> list[Balance]:
        """The points of balance, where the load line meets the curve of a station, from the lightest traffic on."""

        def is_short(success: Floats) -> NDArray[np.bool_]:
            return collected_at(self.sent(success)) < success

        short = np.concatenate([[True], is_short(CHANCES), [False]])
        ends = np.concatenate([CHANCES[:1], CHANCES, CHANCES[-1:]])
        turns = np.flatnonzero(short[:-1] != short[1:])
        high, low = ends[turns], ends[turns + 1]
        for _ in range(40):
            middle = (high + low) / 2
            as_above = is_short(middle) == short[turns]
            high, low = np.where(as_above, middle, high), np.where(as_above, low, middle)
        sent = self.sent(high)
        return [
            Balance(*fields)
            for fields in zip(sent.tolist(), (sent * high).tolist(), short[turns].tolist(), strict=True)
        ]


def _geometric_sum(ratio: Floats, terms: int | None) -> Floats:
    """Σ ratio^k over so many terms from k = 0, or over all."""
    with np.errstate(all="ignore"):
        if terms is None:
            return np.where(ratio < 1, 1 / (1 - ratio), np.inf)
        return np.where(abs(ratio - 1) < 1e-12, terms, (1 - ratio**terms) / (1 - ratio))
