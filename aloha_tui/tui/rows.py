"""The panel's rows, made from the parameters' declarations."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import Any, NamedTuple

from aloha_tui.model.declaration import Parameter
from aloha_tui.model.parameters import BEYOND_THE_PAPER, DELTA, PARAMETERS, RANGE_KM, REACHES
from aloha_tui.model.scenario import Scenario


class Row(NamedTuple):
    parameter: Parameter[Any]
    value: Any
    change: Callable[[object], object]
    """Takes a value or its text. If it raises InputError, nothing has changed."""
    folded: bool = False
    """Whether it belongs to the group that is folded away at first."""


def scenario_rows(
    scenario: Scenario, change: Callable[[str, object], object], without: Iterable[str] = ()
) -> list[Row]:
    reaches = {DELTA, RANGE_KM} if scenario.side_km else {PARAMETERS[scenario.reach_key]}
    hidden = {*without, *([] if scenario.side_km else [RANGE_KM.name])}
    return [
        Row(
            parameter,
            scenario.value(name),
            partial(change, name),
            parameter in BEYOND_THE_PAPER or (parameter in REACHES and parameter not in reaches),
        )
        for name, parameter in PARAMETERS.items()
        if name not in hidden
    ]
