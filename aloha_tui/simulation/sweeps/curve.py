"""One decoder's loss against the load, and the figures that are read from it."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from aloha_tui.model.result import Result, Table
from aloha_tui.simulation.intervals import Floats
from aloha_tui.simulation.sweeps.devices import ForDevices

ARRAYS = ("load", "users", "runs", "collected", "collected_low", "collected_high", "throughput", "covered")
LOSSES = ("loss", "loss_low", "loss_high")
AT_A_LOSS = ("max_load", "max_users", "max_devices")
"""G• in each of its units."""
CUT_OFF = "A figure lies at the end of the loads, so the true one may be higher. Widen the loads."


@dataclass(frozen=True, eq=False)
class Curve(Result):
    """One decoder's estimates, as arrays over the loads. `_low` and `_high` bound a 95% interval."""

    load: Floats
    users: Floats
    runs: NDArray[np.int64]
    loss: Floats
    loss_low: Floats
    loss_high: Floats
    covered: Floats
    messages: Floats | None
    """Backhaul messages per collected user, if they were counted."""
    epsilon: float
    devices: Floats | None = None
    """How many devices the users stand for, given real units."""
    for_devices: ForDevices | None = None

    @property
    def device_loss(self) -> Floats | None:
        """The loss if `devices` send independently, so that the number of users varies from frame to frame."""
        return self.for_devices and self.for_devices.loss.value

    @cached_property
    def of_devices(self) -> "Curve":
        """The curve with `device_loss` as its loss, where that is known."""
        if not self.for_devices:
            return self
        losses = zip(self.for_devices.loss, (self.loss, self.loss_low, self.loss_high), strict=True)
        loss, low, high = (np.where(np.isnan(mixed), fixed, mixed) for mixed, fixed in losses)
        return replace(self, loss=loss, loss_low=low, loss_high=high)

    @property
    def stuck(self) -> Floats:
        """The share of all users that is covered and not collected."""
        return np.maximum(self.covered - self.collected, 0)

    @property
    def collected(self) -> Floats:
        return 1 - self.loss

    @property
    def collected_low(self) -> Floats:
        return 1 - self.loss_high

    @property
    def collected_high(self) -> Floats:
        return 1 - self.loss_low

    @property
    def throughput(self) -> Floats:
        return self.load * self.collected

    @property
    def margin(self) -> Floats:
        """The interval's longer side, so that value ± margin holds all of it."""
        return np.maximum(self.loss_high - self.loss, self.loss - self.loss_low)

    @property
    def peak_index(self) -> int:
        return int(np.argmax(self.throughput))

    @property
    def peak_throughput(self) -> float:
        return float(self.throughput[self.peak_index])

    @property
    def peak_margin(self) -> float:
        return self.peak_load * float(self.margin[self.peak_index])

    @property
    def peak_load(self) -> float:
        return float(self.load[self.peak_index])

    @property
    def peak_is_at_an_end(self) -> bool:
        """Whether the true peak may lie beyond the loads that were tried."""
        return self.peak_throughput > 0 and self.peak_index in (0 if self.users[0] > 1 else None, len(self.load) - 1)

    @property
    def max_load(self) -> float:
        """G•: the largest of the loads with a loss of at most ε, or 0."""
        return float(self.load[self.loss <= self.epsilon].max(initial=0))

    @property
    def max_users(self) -> float:
        """G• as users in a frame."""
        return _count(self.users[self.loss <= self.epsilon].max(initial=0))

    @property
    def max_devices(self) -> int | None:
        """The most devices that keep to the loss ε while they send independently, given real units."""
        return self.for_devices and int(self.for_devices.capacity.value + 1e-6) * (not self.is_beyond_reach)

    @property
    def is_beyond_reach(self) -> bool:
        """Whether more users are uncovered than may be lost."""
        return not self.max_load and self.uncovered > self.epsilon

    @property
    def uncovered(self) -> float:
        """The share of users that no station hears, which is the same at any load."""
        return 1 - float(self.covered[-1])

    @property
    def max_load_is_at_the_end(self) -> bool:
        return self.max_load == float(self.load[-1])

    @property
    def max_load_is_below(self) -> bool:
        """Whether G• is 0 only for want of lower loads: enough users are covered, and there could be fewer."""
        return not self.max_load and self.users[0] > 1 and self.uncovered <= self.epsilon

    @property
    def cut_off(self) -> bool:
        """Whether the peak or G• may lie beyond the loads."""
        return bool(self.peak_is_at_an_end or self.max_load_is_at_the_end or self.max_load_is_below)

    def table(self) -> Table:
        names = [*ARRAYS, *([] if self.messages is None else ["messages"]), *LOSSES, "stuck"]
        columns = {name: getattr(self, name).tolist() for name in names}
        columns["users"] = list(map(_count, self.users))
        columns["devices"] = [None] * len(self.load) if self.devices is None else list(map(_count, self.devices))
        losses = [math.nan] * len(self.load) if self.device_loss is None else self.device_loss.tolist()
        columns["device_loss"] = [None if math.isnan(loss) else loss for loss in losses]
        return Table(list(columns), list(zip(*columns.values(), strict=True)))

    def is_twin_of(self, other: "Curve") -> bool:
        """Whether two curves have the same points, from as many runs."""
        arrays = ("load", "runs", "loss", "loss_high", "messages")
        return self.epsilon == other.epsilon and all(
            np.array_equal(getattr(self, name), getattr(other, name)) for name in arrays
        )

    def is_cut_off(self, figure: str) -> bool:
        """Whether G• in any unit, or else the peak, may lie beyond the loads."""
        if figure == "max_devices" and self.devices is not None:
            return (self.max_devices or 0) >= int(self.devices[-1]) - 1
        return self.max_load_is_at_the_end if figure in AT_A_LOSS else self.peak_is_at_an_end


def _count(number: float) -> float:
    return int(number) if number % 1 == 0 else float(number)
