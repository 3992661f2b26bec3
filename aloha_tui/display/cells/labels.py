"""Scenarios in a few words."""

from collections.abc import Collection, Sequence
from typing import Any

from aloha_tui.model.along import are_plans
from aloha_tui.model.declaration import Parameter
from aloha_tui.model.decoders import DECODERS, Decoder
from aloha_tui.model.parameters import LAYOUT, POPULATION, RANGE_KM, REACHES, STATIONS
from aloha_tui.model.radio.parameters import FAR_LINKS, RADIO, THRESHOLDS
from aloha_tui.model.scenario import PARAMETERS, Scenario
from aloha_tui.model.units import PERIOD_S, SLOT_MS, UNITS
from aloha_tui.simulation.sweeps.curves import Curves
from aloha_tui.simulation.sweeps.stopping import open_points
from aloha_tui.text import counted


def brief(parameter: Parameter[Any], value: Any, *, terse: bool = False) -> str:
    """A parameter with its value, in a few characters.

    >>> brief(PARAMETERS["stations"], 40), brief(PARAMETERS["delta"], 3.0)
    ('40 stations', 'δ 3')
    """
    if parameter.name in ("stations", "slots", "users", "runs", "channels", "devices", "frames") and not terse:
        return counted(value, parameter.name[:-1])
    if parameter.name in ("boundary", "layout", "arrivals", "objective") or (parameter.name == "population" and value):
        return parameter.show(value)
    if parameter in (SLOT_MS, PERIOD_S):
        word, unit = parameter.label.split()
        return f"{word} {parameter.show(value)}" + (f" {unit}" if value else "")
    if parameter.label.endswith(" dB"):
        return f"{parameter.label[:-3]} {parameter.show(value)}" + (" dB" if value is not None else "")
    return (
        f"{parameter.show(value)} km" if parameter.name == "range_km" else f"{parameter.symbol} {parameter.show(value)}"
    )


def summary(scenario: Scenario, *also: str, varied: Collection[Parameter[Any]] = (), with_units: bool = False) -> str:
    """One line with a scenario's parameters, for a page's heading, without those that vary on the page."""
    left_out = {*varied, *(REACHES if set(varied) & set(REACHES) else ())}
    names = ["stations", "slots", scenario.reach_key, "degrees", "boundary", *also]
    names += scenario.options_beyond()
    names += [parameter.name for parameter in UNITS] if with_units and scenario.has_units else []
    facts = {name: brief(PARAMETERS[name], scenario.value(name)) for name in names if PARAMETERS[name] not in left_out}
    if scenario.side_km and not scenario.range_km and not left_out & {*REACHES, LAYOUT, POPULATION}:
        facts[scenario.reach_key] += f" ({brief(RANGE_KM, scenario.value(RANGE_KM.name))})"
    return " · ".join(facts.values())


def telling_apart(scenarios: Sequence[Scenario]) -> list[str]:
    """For each scenario, its values of the parameters in which any of them differs from the first."""
    first = scenarios[0]
    differing = {parameter for other in scenarios[1:] for parameter in other.differences(first)}
    if differing & set(REACHES):
        differing |= set(REACHES)  # of these, each scenario shows the one that it was given
    shown = [parameter for parameter in PARAMETERS.values() if parameter in differing]
    shown = [parameter for parameter in shown if parameter.name not in ("runs", "loads", "epsilon")] or shown
    if LAYOUT in shown and len({str(one.layout) for one in scenarios}) == len(scenarios) and are_plans(scenarios):
        shown = [
            parameter for parameter in shown if parameter is not STATIONS
        ]  # files of sites set the number of stations
    owns = [[p for p in shown if _tells(p, scenario)] for scenario in scenarios]
    return [
        ", ".join(brief(parameter, scenario.value(parameter.name), terse=len(keys) > 2) for parameter in keys)
        or ("" if not shown else "plain capture" if scenario.captures else "no capture")
        for scenario, keys in zip(scenarios, owns, strict=True)
    ]


def _tells(parameter: Parameter[Any], scenario: Scenario) -> bool:
    if parameter is FAR_LINKS:
        return scenario.path_loss > 0
    if parameter in RADIO and (parameter in THRESHOLDS or parameter.default in (0, "none") or not scenario.captures):
        return bool(scenario.value(parameter.name) != parameter.default)
    return parameter not in REACHES or parameter.name == scenario.reach_key


def twins_name(decoders: Sequence[Decoder]) -> str:
    """The name of one curve that stands for several decoders."""
    return "all four decoders" if len(decoders) == len(DECODERS) else " = ".join(decoders)


def runs_text(sweeps: Sequence[Curves]) -> str:
    """Say how many runs stand behind the points."""
    counts = [int(runs) for curves in sweeps for runs in (curves.tally.runs.min(), curves.runs)]
    return (f"{min(counts):,} to " if min(counts) < max(counts) else "") + counted(max(counts), "run")


def unfinished(sweeps: Sequence[Curves]) -> str:
    """What a file says of unfinished sweeps, as it has no progress bar. Empty if they are finished."""
    return f"unfinished: {runs_text(sweeps)}" if any(open_points(curves).any() for curves in sweeps) else ""
