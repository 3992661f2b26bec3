"""The panel's rows, made from the parameters' declarations."""

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

from aloha_tui.model.declaration import Parameter
from aloha_tui.model.parameters import DELTA, RANGE_KM, REACHES
from aloha_tui.model.radio.parameters import RADIO
from aloha_tui.model.scenario import BEYOND_THE_PAPER, PARAMETERS, Scenario
from aloha_tui.model.units import UNITS
from aloha_tui.scene.scenarios import set_parameter
from aloha_tui.scene.scene import Scene

FOLD, RADIO_FOLD = "beyond the paper", "radio"


class Row(NamedTuple):
    parameter: Parameter[Any]
    value: Any
    change: Callable[[Scene, str, object], Scene]
    """What sets it: a function of the scene, the parameter's name, and a value or its text."""
    fold: str = ""
    """The group that it is folded away in at first, if any."""


def scenario_rows(
    scenario: Scenario,
    change: Callable[[Scene, str, object], Scene] = set_parameter,
    without: Iterable[str] = (),
    *,
    with_units: bool = False,
) -> list[Row]:
    """The panel's rows for a scenario's parameters. Only the views that count devices ask for the real units."""
    reaches = {DELTA, RANGE_KM} if scenario.side_km else {PARAMETERS[scenario.reach_key]}
    hidden = {*without, *([] if scenario.side_km else [RANGE_KM.name])}
    hidden |= set() if with_units else {parameter.name for parameter in UNITS}

    def fold(parameter: Parameter[Any]) -> str:
        if parameter in RADIO:
            return RADIO_FOLD
        return FOLD if parameter in BEYOND_THE_PAPER or (parameter in REACHES and parameter not in reaches) else ""

    return [Row(p, scenario.value(name), change, fold(p)) for name, p in PARAMETERS.items() if name not in hidden]
