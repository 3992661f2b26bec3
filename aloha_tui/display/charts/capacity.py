"""A planner's answer: how many devices a network carries at a loss, and what reach costs it."""

from collections.abc import Iterable, Sequence
from pathlib import PurePath

from aloha_tui.display.cells import listed
from aloha_tui.display.cells.labels import telling_apart
from aloha_tui.display.cells.numbers import count_text, most_text, percent
from aloha_tui.model.along import are_plans
from aloha_tui.model.decoders import Decoder
from aloha_tui.model.places.layout import PLAN
from aloha_tui.model.scenario import Scenario
from aloha_tui.simulation.sweeps.curve import Curve
from aloha_tui.simulation.sweeps.curves import Curves
from aloha_tui.simulation.sweeps.stopping import share_done
from aloha_tui.text import counted

NOTABLE = 0.005
"""A smaller share of uncovered users is not mentioned."""


def capacity_sentence(sweeps: Sequence[Curves], decoder: Decoder, along: str) -> str:
    """Say how many devices or users the sweeps carry at the loss ε. In loads, speak only if coverage makes G• zero."""
    if not all(decoder in curves for curves in sweeps):
        return ""
    scenarios, first = [curves.scenario for curves in sweeps], sweeps[0][decoder]
    unit = "devices" if all(scenario.has_units for scenario in scenarios) else "users"
    if unit == "users" and along == "load" and not are_plans(scenarios):
        return f"G• is 0: {out_of_reach(first)}." if first.is_beyond_reach else ""
    carried = [_carried(curves[decoder], unit, named=not number) for number, curves in enumerate(sweeps)]
    stations = scenarios[0].stations
    clauses = [f"{f'these {stations:,} stations carry' if stations > 1 else 'this station carries'} {carried[0]}"]
    for curves, label, amount in zip(sweeps[1:], telling_apart(scenarios)[1:], carried[1:], strict=True):
        scenario = curves.scenario
        if {parameter.name for parameter in scenario.differences(scenarios[0])} - {"stations", "loads"} == {"layout"}:
            name = PurePath(str(scenario.layout)).stem
            clauses.append(f"the {scenario.stations:,} of {'the plan' if name == PLAN else name} carry {amount}")
        else:
            at_loss = f" at {_loss(curves)}" if scenario.epsilon != scenarios[0].epsilon else ""
            clauses.append(f"with {label} {amount}{at_loss}")
    start = "So far, with" if min(map(share_done, sweeps)) < 1 else "With"
    whole = ", and ".join(clauses) if len(clauses) == 2 else listed(clauses)
    assumed = _assumed(scenarios, decoder, unit)
    jams = " Retries can jam it with fewer: see Traffic." if unit == "devices" and first.max_devices else ""
    return f"{start} a loss of at most {_loss(sweeps[0])}, {whole} ({assumed}).{_reach(sweeps, decoder)}{jams}"


def capacity_range(curve: Curve) -> str:
    """The 95% interval of the capacity. Empty without real units, or if it goes beyond the loads."""
    if not (curve.for_devices and curve.max_devices) or curve.loss_low[-1] <= curve.epsilon:
        return ""
    _, low, high = curve.for_devices.capacity
    return f"With 95% confidence, the limit lies between {count_text(int(low))} and {count_text(int(high))} devices."


def _assumed(scenarios: Sequence[Scenario], decoder: Decoder, unit: str) -> str:
    """List what a capacity assumes: the decoder, and the slot's length and range if all scenarios share them."""
    slots = {f"{one.slot_ms:g} ms slots" if unit == "devices" else "" for one in scenarios}
    ranges = {f"{km:.3g} km range" if (km := one.reaches()["range_km"]) else "" for one in scenarios}
    shared = [values.pop() for values in (slots, ranges) if len(values) == 1]
    return ", ".join(filter(None, [decoder, *shared, "no retries" if unit == "devices" else ""]))


def _loss(curves: Curves) -> str:
    return f"{100 * curves.scenario.epsilon:.6g}%"


def _carried(curve: Curve, unit: str, *, named: bool) -> str:
    noun = "" if not named else " devices" if unit == "devices" else " users in a frame"
    if not (getattr(curve, f"max_{unit}") or curve.max_load_is_below):
        return f"no{noun}" if named else "none"
    if curve.is_cut_off(f"max_{unit}"):  # rounding up would claim too much
        return f"at least {int(getattr(curve, f'max_{unit}')):,}{noun}"
    return most_text(curve, unit).replace("<", "fewer than") + noun


def _reach(sweeps: Sequence[Curves], decoder: Decoder) -> str:
    """Say what share of users is uncovered, for the sweep in which that is largest. Empty if it is slight."""
    worst = max(sweeps, key=lambda curves: curves[decoder].uncovered)
    if (curve := worst[decoder]).uncovered < NOTABLE and not curve.is_beyond_reach:
        return ""
    if len(sweeps) == 1 and curve.max_load and curve.uncovered > curve.epsilon:
        return f" But that is chance: {out_of_reach(curve)}."
    stations = worst.scenario.stations
    if len({curves.scenario.stations for curves in sweeps}) == len(sweeps) > 1:
        return f" With {counted(stations, 'station')}, {out_of_reach(curve)}."
    alike = all(abs(curves[decoder].uncovered - curve.uncovered) < NOTABLE for curves in sweeps)
    return f" {'' if alike else 'Up to '}{out_of_reach(curve)}."


def out_of_reach(curve: Curve) -> str:
    share = percent(curve.uncovered, min(curve.uncovered / 10, 0.01))
    return f"{share} of users are uncovered at any load"


def shortfall(curves: Iterable[Curve], scenario: Scenario) -> str:
    """Advise what to change where no load keeps to the loss ε."""
    curves = list(curves)
    if any(curve.max_load_is_below for curve in curves):
        return "Try lower loads."
    best = min(curves, key=lambda curve: curve.uncovered, default=None)
    cause = f"At best, {out_of_reach(best)}. " if best and best.is_beyond_reach else ""
    return f"{cause}Allow more loss ε" + ("." if scenario.hears_everyone else ", or more reach.")
