"""The load line of one station, with the station's own curve from a formula or a sweep."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from aloha_tui.model import limits
from aloha_tui.model.scenario import Scenario
from aloha_tui.simulation.intervals import Floats
from aloha_tui.simulation.sweeps.curve import Curve
from aloha_tui.studies.traffic.request import Point
from aloha_tui.theory.load_line import CHANCES, Balance, LoadLine

HIGHEST_LOAD = 12
"""For each packet that a slot can yield. Beyond it a station is taken to collect nothing."""
SLOTS_SIMULATED = 100_000


def balance_gap(scenario: Scenario) -> str:
    """Say what the load line needs and a scenario lacks. Empty if it applies."""
    if not scenario.is_single_station:
        return "one station that hears everyone: set stations to 1 and radius to 2, or open the preset unstable-aloha"
    if scenario.path_loss or scenario.shadowing_db or (scenario.power_db.vary and scenario.power_per == "user"):
        return "a station that hears all devices alike, so no path loss, shadowing or power of a device's own"
    return ""


def is_plain_aloha(scenario: Scenario) -> bool:
    """Whether one station collects just H·e^−H."""
    return scenario.degrees.largest == 1 and not scenario.options_beyond("layout", "population", "arrivals")


def _highest(point: Point) -> float:
    """The highest H that the picture needs."""
    scenario = point.case.scenario
    sent = LoadLine(point.case.demand, scenario.slots).sent(CHANCES).max()
    return float(min(max(1.1 * sent, 1.5 * scenario.mpr), HIGHEST_LOAD * scenario.mpr, 1000))


def station_sweep(point: Point) -> Scenario | None:
    """What to simulate for the station's curve, if there is a load line and no formula."""
    scenario = point.case.scenario
    if balance_gap(scenario) or is_plain_aloha(scenario):
        return None
    loads = _highest(point) * np.linspace(0.03, 1, 120) ** 2
    sweep = scenario.replace(
        arrivals="poisson", loads=loads.round(5).tolist(), runs=min(max(SLOTS_SIMULATED // scenario.slots, 2), 20_000)
    )
    return sweep if limits.SWEEP.takes(limits.size_of(sweep, sweep.users[-1])) else None


@dataclass(frozen=True)
class Station:
    point: Point
    curve: Curve | None
    """None for plain slotted Aloha."""

    @property
    def line(self) -> LoadLine:
        return LoadLine(self.point.case.demand, self.point.case.scenario.slots)

    @property
    def highest(self) -> float:
        return _highest(self.point)

    def collected_at(self, sent: Floats) -> Floats:
        if self.curve is None:
            return np.exp(-sent)
        return np.interp(sent, self.curve.load, self.curve.collected, right=0)

    @cached_property
    def balances(self) -> list[Balance]:
        return self.line.balances(self.collected_at)
