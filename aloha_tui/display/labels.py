"""Scenarios in a few words, and as the command line that reproduces them."""

import shlex
from collections.abc import Sequence
from typing import Any

from aloha_tui.model.declaration import Parameter
from aloha_tui.model.decoders import DECODERS, Decoder
from aloha_tui.model.errors import counted
from aloha_tui.model.layout import Sites
from aloha_tui.model.parameters import BEYOND_THE_PAPER, PARAMETERS, REACHES
from aloha_tui.model.scenario import Scenario


def brief(parameter: Parameter[Any], value: Any, *, terse: bool = False) -> str:
    """
    >>> brief(PARAMETERS["stations"], 40), brief(PARAMETERS["delta"], 3.0)
    ('40 stations', 'δ 3')
    """
    if parameter.name in ("stations", "slots", "users", "runs") and not terse:
        return counted(value, parameter.name[:-1])
    if parameter.name in ("boundary", "layout", "arrivals", "objective"):
        return parameter.show(value)
    return (
        f"{parameter.show(value)} km" if parameter.name == "range_km" else f"{parameter.symbol} {parameter.show(value)}"
    )


def summary(scenario: Scenario, *also: str) -> str:
    names = ["stations", "slots", scenario.reach_key, "degrees", "boundary", *also]
    names += [parameter.name for parameter in BEYOND_THE_PAPER if scenario.value(parameter.name) != parameter.default]
    return " · ".join(brief(PARAMETERS[name], scenario.value(name)) for name in names)


def telling_apart(scenarios: Sequence[Scenario]) -> list[str]:
    """For each scenario, its values of the parameters in which any of them differs from the first."""
    first = scenarios[0]
    differing = {parameter for other in scenarios[1:] for parameter in other.differences(first)}
    if len(differing & set(REACHES)) > 1:
        differing -= set(REACHES[1:])
    shown = [parameter for parameter in PARAMETERS.values() if parameter in differing]
    shown = [parameter for parameter in shown if parameter.name not in ("runs", "loads", "epsilon")] or shown
    return [", ".join(brief(p, scenario.value(p.name), terse=len(shown) > 2) for p in shown) for scenario in scenarios]


def command_line(words: Sequence[str], scenario: Scenario, decoders: Sequence[Decoder] = DECODERS, *more: str) -> str:
    """
    >>> print(command_line(["sweep"], Scenario(delta=7, degrees="x^3")))
    aloha-tui sweep --delta 7 --degrees 'x^3'
    """
    changed = scenario.differences(Scenario())
    if isinstance(scenario.layout, Sites):
        changed = [parameter for parameter in changed if parameter.name != "stations"]
    options = [word for parameter in changed for word in (parameter.option, scenario.written(parameter.name))]
    chosen = [word for decoder in decoders for word in ("--decoder", decoder) if len(decoders) < len(DECODERS)]
    return shlex.join(["aloha-tui", *words, *options, *chosen, *more])
