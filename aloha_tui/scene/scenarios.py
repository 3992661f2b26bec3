"""Changes to a scene's scenario, and to those kept for comparison."""

import math
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

from aloha_tui.model.idle import idle_keys
from aloha_tui.model.loads import AutoLoads
from aloha_tui.model.parameters import REACHES
from aloha_tui.model.radio.parameters import FAR_LINKS, PATH_LOSS, RADIO, THRESHOLDS
from aloha_tui.model.scenario import PARAMETERS, Scenario
from aloha_tui.model.units import PERIOD_S, SLOT_MS, UNITS
from aloha_tui.scene.scene import Scene
from aloha_tui.text import InputError, log

MOST_COMPARED = 5
NOT_OF_THE_MODEL = ("runs", "seed", "loads", *(unit.name for unit in UNITS))


def variation_tables(value: object, example: str = "delta = 5") -> list[Mapping[str, Any]]:
    """The value of a key `compare`, which must be a list of tables."""
    if not isinstance(value, list) or len(value) > MOST_COMPARED or not all(isinstance(one, Mapping) for one in value):
        advice = f"Write compare = [{{ {example} }}]."
        raise InputError(f"compare is not a list of up to {MOST_COMPARED} tables. {advice}", "compare")
    return value


def with_scenarios(scene: Scene, scenario: Scenario, compare: Iterable[Scenario]) -> Scene:
    """Set the scene's scenario and those kept for comparison.

    A preset's title and about go once those are no longer its.
    """
    states = tuple(state.after_change(scene.scenario, scenario) for state in scene.states)
    new = replace(scene, scenario=scenario, compare=tuple(compare), states=states)
    if len(new.compare) > MOST_COMPARED:
        raise InputError(f"At most {MOST_COMPARED} curves can be kept. Clear them in Curves first.", "compare")
    if scene.borrowed and not (_is_like(scenario, scene.scenario) and _covers(new, scene) and _covers(scene, new)):
        return without_borrowed_words(new)
    return new


def _is_like(one: Scenario, other: Scenario) -> bool:
    return all(parameter.name in NOT_OF_THE_MODEL for parameter in one.differences(other))


def _covers(scene: Scene, other: Scene) -> bool:
    return all(any(_is_like(kept, shown) for shown in scene.scenarios) for kept in other.compare)


def without_borrowed_words(scene: Scene) -> Scene:
    if not scene.borrowed:
        return scene
    scenario, *compare = (one.replace(**dict.fromkeys(scene.borrowed, "")) for one in (scene.scenario, *scene.compare))
    return replace(scene, scenario=scenario, compare=tuple(compare), borrowed=())


def set_parameter(scene: Scene, name: str, value: object) -> Scene:
    """Set one parameter of the scenario, and those that must follow, as the reach does between one station
    and several.
    """
    old = scene.scenario
    partner = {SLOT_MS.name: PERIOD_S, PERIOD_S.name: SLOT_MS}.get(name)
    if partner and not old.has_units and (number := PARAMETERS[name].read(value)):
        usual = _usual_partner(name, number, old.slots)
        log.warning(f"Devices also need {partner.label}, which is now {usual:g}. Set it to yours.")
        return overridden(scene, {name: number, partner.name: usual})
    if name in ("epsilon", *(unit.name for unit in UNITS)):  # what is kept is asked the same question
        shared = (_changed_alike(other, old, name, value) for other in scene.compare)
        scene = replace(scene, compare=tuple(shared))
    new = old.replace(**{name: value})
    if name in ("stations", "layout") and old.is_single_station and new.stations > 1:
        new = new.replace(delta=scene.delta_of_many)
        log.warning(f"The reach is now δ = {scene.delta_of_many:g}.")
    elif name == "stations" and new.stations == 1 < old.stations and old.delta:
        new, scene = new.replace(radius=2), replace(scene, delta_of_many=old.delta)
        log.warning("The one station now hears everyone: r = 2.")
    for key, reason in idle_keys(new).items():
        if key == name or key not in idle_keys(old):
            log.warning(reason)
    if name in ("layout", "population"):
        before, now = (one.reaches()["range_km"] for one in (old, new))
        if before and now and not math.isclose(before, now, rel_tol=0.005):
            log.warning(f"The range is now {now:.3g} km, as it follows the square. Set range km to your own.")
    return with_scenarios(scene, new, scene.compare)


def _usual_partner(name: str, value: float, slots: int) -> float:
    """A period for a slot's length, or a slot's length for a period, with which a frame fits into the period."""
    return max(600, math.ceil(slots * value / 1000)) if name == SLOT_MS.name else min(50, 1000 * value / slots / 2)


def _changed_alike(other: Scenario, scenario: Scenario, name: str, value: object) -> Scenario:
    """Apply a change to a kept scenario too, unless that has its own value, or was kept in order to see this change."""
    if other == scenario or getattr(other, name) != getattr(scenario, name):
        return other
    with suppress(InputError):
        return other.replace(**{name: value})
    return other


def with_loads(scene: Scene, loads: object) -> Scene:
    """The scene with these loads in every scenario on show."""
    scenario, *kept = (one.replace(loads=loads) for one in (scene.scenario, *scene.compare))
    return with_scenarios(scene, scenario, kept)


def widen(scene: Scene, highest: float = 0) -> Scene:
    """Double the loads of every scenario on show. Loads that were not set may have come to the `highest`."""

    def wider(loads: tuple[float, ...]) -> object:
        factor = 2 * (max(highest, 1) if isinstance(loads, AutoLoads) else 1)
        return [float(f"{load * factor:.15g}") for load in loads]

    scenario, *kept = (one.replace(loads=wider(one.loads)) for one in (scene.scenario, *scene.compare))
    return with_scenarios(scene, scenario, kept)


def overridden(scene: Scene, changes: Mapping[str, object]) -> Scene:
    """The scene with changes to its scenario, and to each compared one except where that differs on purpose."""

    def following(other: Scenario) -> Scenario:
        return other.replace(**{key: changes[key] for key in sorted(changes.keys() - own_keys(other, scene.scenario))})

    states = tuple(state.with_kept_scenarios(list(map(following, state.kept_scenarios))) for state in scene.states)
    scene, compared = replace(scene, states=states), list(map(following, scene.compare))
    others = (*compared, *(kept for state in states for kept in state.kept_scenarios))
    has_radio = scene.scenario.captures or any(parameter.name in changes for parameter in THRESHOLDS)
    if not has_radio and any(other.captures for other in others):  # the radio's keys are meant for those
        changes = {key: changes[key] for key in changes if key not in (parameter.name for parameter in RADIO)}
    return with_scenarios(scene, scene.scenario.replace(**changes), compared)


def unvaried(scene: Scene) -> str:
    """A clause such as ", with delta = 3": the scenario's value of the first key that all its variations change, if
    any.
    """
    changed = [other.differences(scene.scenario) for other in scene.compare]
    for key in PARAMETERS.values():
        if all(key in keys for keys in changed):
            return f", with {key.name} = {key.show(getattr(scene.scenario, key.name))}"
    return ""


def own_keys(other: Scenario, scenario: Scenario) -> set[str]:
    """The keys in which a compared scenario differs on purpose, with those that go with them."""
    keys = {parameter.name for parameter in other.differences(scenario)}
    if other.reach_key in keys:
        keys |= {reach.name for reach in REACHES}
    if other.captures != scenario.captures:
        keys |= {parameter.name for parameter in (THRESHOLDS if other.captures else RADIO)}
    if not other.path_loss and PATH_LOSS.name in keys:
        keys.add(FAR_LINKS.name)
    return keys
