"""What runs along the x axis of the curves: the load, the users in a frame, or the devices."""

from collections.abc import Sequence

import numpy as np

from aloha_tui.model.declaration import Kind, Parameter, choice, optional
from aloha_tui.model.parameters import MOST_LOAD, MOST_USERS
from aloha_tui.model.places.layout import Sites
from aloha_tui.model.scenario import Scenario
from aloha_tui.model.units import devices_of, needed_scale, users_for
from aloha_tui.text import InputError
from aloha_tui.text.numbers import series, series_text

MOST_MATCHED_RUNS = 10_000
"""A saved sweep may have taken hours, and its table must not."""


def _read_counts(value: object) -> tuple[float, ...]:
    counts = series(value)
    counts = counts[1:] if counts[0] == 0 and isinstance(value, str) and ":" in value else counts
    if not counts or counts[0] < 1 or any(count % 1 for count in counts):
        raise InputError("is not a list of whole numbers from 1. Write one such as 100,200 or 50:400:50.")
    return counts


_COUNTS = optional(Kind(_read_counts, series_text, lambda counts, _: counts, "FIRST:LAST:STEP"), first=(1.0,))
# fmt: off
ALONG = Parameter(
    "along", "x axis", None, optional(choice("load", "users", "devices"), first="load"),
    "What the curves run along. Default: the users where plans differ in their number of stations, else the load.")
SWEPT_USERS = Parameter(
    "users", "users n", None, _COUNTS, "Stands for the loads: users in a frame, the same for all that is compared.")
SWEPT_DEVICES = Parameter(
    "devices", "devices", None, _COUNTS, "Stands for the loads, like --users. It needs slot_ms and period_s.")
# fmt: on


def are_plans(scenarios: Sequence[Scenario]) -> bool:
    """Whether these are sites that differ in number, so that equal loads would be unequal users."""
    return all(isinstance(one.layout, Sites) for one in scenarios) and len({one.stations for one in scenarios}) > 1


def along_for(asked: str | None, scenarios: Sequence[Scenario]) -> str:
    """What the x axis counts: load, users or devices.

    It is what was asked, as far as all these scenarios can show it.
    """
    if asked == "devices" and not all(scenario.has_units for scenario in scenarios):
        return "users"
    return asked or ("users" if are_plans(scenarios) else "load")


def scale_of(scenario: Scenario, along: str) -> float:
    """The factor from a load to the x axis's unit: users, devices, or 1 for the load."""
    if along == "load":
        return 1
    return float(scenario.checks * (needed_scale(scenario) if along == "devices" else 1))


def at_counts(scenario: Scenario, counts: Sequence[float], along: str) -> Scenario:
    """The scenario with the loads at which it has so many users, or devices."""
    whole = scenario.arrivals != "poisson"
    users = [users_for(scenario, count, whole=whole) if along == "devices" else count for count in counts]
    if max(users) > min(MOST_LOAD * scenario.checks, MOST_USERS):
        raise InputError(f"{along} = {max(counts):,.0f} is too many for this network. Use fewer.", along)
    return scenario.replace(loads=sorted({count / scenario.checks for count in users}))


def with_counts(scenarios: Sequence[Scenario], users: object, devices: object) -> list[Scenario]:
    """Each scenario at the users or devices that a caller lists, if any."""
    if users is not None and devices is not None:
        raise InputError("users and devices both stand for the loads. Keep one.", "devices")
    along, counts = ("users", SWEPT_USERS.read(users)) if devices is None else ("devices", SWEPT_DEVICES.read(devices))
    if not counts:
        return list(scenarios)
    if along == "devices" and any(_is_coarse(scenario, count) for scenario in scenarios for count in counts):
        scenarios = [scenario.replace(arrivals="poisson") for scenario in scenarios]
    return [at_counts(scenario, counts, along) for scenario in scenarios]


def _is_coarse(scenario: Scenario, devices: float) -> bool:
    """Whether no whole number of users in a frame comes near so many devices."""
    return abs((devices_of(scenario, users_for(scenario, devices)) or 0) - devices) > devices / 20


def like_for_like(first: Scenario, other: Scenario, along: str) -> Scenario | None:
    """`other` with loads that give it the users or devices of `first`. None if it has them all, or cannot have them."""
    if along == "load":
        return None
    counts = [devices_of(first, users) or 0 for users in first.users] if along == "devices" else first.users
    try:
        matched = at_counts(other, counts, along)
    except InputError:
        return None
    return None if set(matched.users) <= set(other.users) else matched.replace(runs=min(other.runs, MOST_MATCHED_RUNS))


def nearest_load(loads: Sequence[float], load: float) -> int:
    """The position of the load that is nearest to a given one."""
    return int(np.argmin(np.abs(np.array(loads) - load)))


def load_near(scenario: Scenario, load: float, steps: int = 0) -> float:
    """The sweep's load that lies so many steps from the nearest one."""
    loads = scenario.true_loads
    return loads[min(max(nearest_load(loads, load) + steps, 0), len(loads) - 1)]
