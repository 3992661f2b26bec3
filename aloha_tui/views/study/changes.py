"""Study: which parameter is varied, over which values, and what is shown of it."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from aloha_tui.model import limits
from aloha_tui.model.declaration import Parameter, cycle
from aloha_tui.model.decoders import STRONGEST_FIRST, Decoder
from aloha_tui.model.parameters import EPSILON, LAYOUT, MPR, RANGE_KM, REACHES, STATIONS
from aloha_tui.model.places.layout import PATTERNS, Sites
from aloha_tui.model.radio.parameters import CAPTURE_DB, DEPENDENT, FAR_LINKS
from aloha_tui.model.scenario import PARAMETERS
from aloha_tui.model.units import UNITS
from aloha_tui.scene.rows import FOLD, Row, scenario_rows
from aloha_tui.scene.scenarios import with_scenarios
from aloha_tui.scene.scene import Scene, Sweep
from aloha_tui.simulation.sweeps.curve import AT_A_LOSS
from aloha_tui.studies.values import USUAL_VALUES, parted
from aloha_tui.views.study.question import question, second_values_of, values_of
from aloha_tui.views.study.state import (
    HEATS,
    SECOND,
    SECOND_VALUES,
    STUDY_FIGURES,
    VALUES,
    VARY,
    StudyState,
    with_files,
)

MOSTLY = ("delta", "stations", "slots")
"""The parameters that one key goes through."""


def metric_of(scene: Scene) -> str:
    """The metric that was chosen, or else the usual one."""
    metric = scene[StudyState].metric or usual_metric(scene, for_a_loss=scene.scenario.epsilon != EPSILON.default)
    return "max-users" if metric == "max-devices" and not counts_devices(scene) else metric


def counts_devices(scene: Scene) -> bool:
    return (
        scene.scenario.has_units
        and "none" not in f"{scene[StudyState].values} {scene[StudyState].second_values}".lower()
    )


def _varies_sites(scene: Scene) -> bool:
    values = {scene[StudyState].vary: values_of(scene), scene[StudyState].second: second_values_of(scene)}.get(
        LAYOUT.name
    )
    return values is not None and any(str(value).lower() not in PATTERNS for value in parted(LAYOUT, values))


def usual_metric(scene: Scene, *, for_a_loss: bool) -> str:
    """The metric that a study shows by default. Whoever states a loss ε asks for the load that keeps to it.

    A figure per station would mislead where files of sites differ in their number, so those are ranked as a whole.
    """
    view, has_sites = scene[StudyState], _varies_sites(scene)
    if view.vary == STATIONS.name or (has_sites and not for_a_loss):
        return "total"
    if has_sites or PARAMETERS[view.vary] in UNITS:
        return "max-devices" if counts_devices(scene) else "max-users"
    return "max-load" if for_a_loss or PARAMETERS[view.vary] in (EPSILON, *REACHES) else "peak"


def varied_parameters(scene: Scene) -> list[Parameter[Any]]:
    """The parameters that the study sets, with all ways to give the reach if it sets that."""
    varied = [PARAMETERS[name] for name in (scene[StudyState].vary, scene[StudyState].second) if name]
    return list(dict.fromkeys([*varied, *(REACHES if {*varied} & {*REACHES} else ())]))


def _set(scene: Scene, name: str, value: object) -> Scene:
    view = scene[StudyState]
    if name == VARY.name:
        typed = dict(view.typed) | {view.vary: view.values}
        values = typed.get(VARY.read(value), "")
        scene = scene.updated(StudyState, vary=value, values=values, metric=None, axis=None, typed=tuple(typed.items()))
    elif name == SECOND.name:
        scene = scene.updated(StudyState, second=value, second_values="", axis=None)
    else:
        scene = scene.updated(StudyState, **{name: value})
    scene = with_files(scene, anew=True)
    for scenario in question(scene).scenarios_to_simulate():
        limits.check_sweep(scenario)
    return scene.updated(StudyState, cursor=None)


def _offered(scene: Scene, besides: str | None) -> list[str]:
    """The keys whose usual values fit this scenario."""
    scenario = scene.scenario
    unfit: set[Parameter[Any]] = {*REACHES} if besides and PARAMETERS[besides] in REACHES else set()
    unfit |= {MPR} if scenario.captures else {*DEPENDENT}
    unfit |= set() if scenario.path_loss else {FAR_LINKS}
    unfit |= {STATIONS} if isinstance(scenario.layout, Sites) else set()
    unfit |= set() if scenario.side_km else {RANGE_KM}
    unfit |= {CAPTURE_DB} if scenario.mpr > 1 else set()
    unfit |= {LAYOUT} if scenario.range_km else set()
    unfit |= set() if scenario.has_units else {*UNITS}
    return [name for name in USUAL_VALUES if name != besides and PARAMETERS[name] not in unfit]


def vary_next(scene: Scene) -> Scene:
    first = [name for name in _offered(scene, scene[StudyState].second) if name in MOSTLY]
    return _set(scene, VARY.name, cycle(first or [scene[StudyState].vary], scene[StudyState].vary))


def next_second(scene: Scene) -> Scene:
    first = [name for name in _offered(scene, scene[StudyState].vary) if name in MOSTLY]
    return _set(scene, SECOND.name, cycle([None, *first[::-1]], scene[StudyState].second))


def next_metric(scene: Scene, direction: int) -> Scene:
    """Show the next metric. The capacity in users or devices is offered where it tells more than G• does."""
    unit = "max-devices" if counts_devices(scene) else "max-users" if _varies_sites(scene) else None
    offered = [name for name, figure in STUDY_FIGURES.items() if figure not in AT_A_LOSS[1:] or name == unit]
    return scene.updated(
        StudyState,
        metric=cycle(offered, metric_of(scene), direction),
        heat=scene[StudyState].heat if scene[StudyState].second else None,
        axis=None,
    )


def next_heat(scene: Scene) -> Scene:
    return scene.updated(
        StudyState, heat=cycle([None, *(HEATS[2:] if scene[StudyState].second else HEATS[:2])], scene[StudyState].heat)
    )


def with_decoder(scene: Scene, decoder: Decoder) -> Scene:
    return scene.updated(StudyState, decoder=decoder)


def next_decoder(scene: Scene, direction: int) -> Scene:
    return with_decoder(scene, cycle(STRONGEST_FIRST, scene[StudyState].decoder, direction))


def put_cursor(scene: Scene, index: int | None) -> Scene:
    """Put the cursor on a value, by its position. None puts it on the best one."""
    last = len(parted(PARAMETERS[scene[StudyState].vary], values_of(scene))) - 1
    return scene.updated(StudyState, cursor=None if index is None else min(max(index, 0), last) + 1)


def take_to_curves(scene: Scene, values: Mapping[str, object]) -> Scene:
    return with_scenarios(scene, scene.scenario.replace(**values), scene.compare).hand_over(Sweep())


def rows(scene: Scene) -> list[Row]:
    view = scene[StudyState]

    def chooser(parameter: Parameter[Any], names: Sequence[str | None]) -> Parameter[Any]:
        return replace(parameter, kind=replace(parameter.kind, nudge=partial(cycle, names)))

    hidden = [parameter.name for parameter in varied_parameters(scene)]
    return [
        Row(chooser(VARY, _offered(scene, view.second)), view.vary, _set),
        Row(VALUES, values_of(scene), _set),
        Row(chooser(SECOND, [None, *_offered(scene, view.vary)]), view.second, _set, FOLD if not view.second else ""),
        *([Row(SECOND_VALUES, second_values_of(scene), _set)] if view.second else []),
        *scenario_rows(scene.scenario, without=hidden, with_units=True),
    ]
