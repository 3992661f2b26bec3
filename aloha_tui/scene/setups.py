"""What Traffic compares: the scene's scenario under its rule, and those that are kept."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from aloha_tui.model.traffic import DEVICES, LOAD, Setup, of_traffic
from aloha_tui.scene.scenarios import MOST_COMPARED, with_scenarios, without_borrowed_words
from aloha_tui.scene.scene import Scene
from aloha_tui.text import InputError


def setup_of(scene: Scene) -> Setup:
    return Setup(scene.scenario, scene.traffic.rule)


def setups_of(scene: Scene) -> tuple[Setup, ...]:
    """The present one, those kept in Traffic, and the scenarios that were kept elsewhere, under the present rule."""
    present = setup_of(scene)
    every = (present, *scene.traffic.kept, *(present._replace(scenario=other) for other in scene.compare))
    distinct: dict[object, Setup] = {}
    for setup in every:
        distinct.setdefault((of_traffic(setup.scenario), setup.rule), setup)
    return tuple(distinct.values())[: 1 + MOST_COMPARED]


def with_rule(scene: Scene, changes: Mapping[str, Any]) -> Scene:
    """The scene with changes to its rule. A preset's words go with all but the number of runs."""
    new = replace(scene, traffic=scene.traffic.changed(changes, scene.scenario))
    differing = {key.name for key in setup_of(new).differences(setup_of(scene))}
    return without_borrowed_words(new) if differing - {"runs"} else new


def rule_overridden(scene: Scene, changes: Mapping[str, Any]) -> Scene:
    """The scene with changes to its rule, and to each kept one except where that differs on purpose."""
    present, kept = setup_of(scene), []
    for setup in scene.traffic.kept:
        own = {key.name for key in setup.differences(present)}
        if setup.scenario.has_units and own & {LOAD.name, DEVICES.name}:
            own |= {LOAD.name, DEVICES.name}
        shared = {name: value for name, value in changes.items() if name not in own}
        kept.append(setup._replace(rule=setup.rule.changed(shared, setup.scenario)))
    return with_rule(scene.updated("traffic", kept=tuple(kept)), changes)


def keep(scene: Scene) -> Scene:
    if len(kept := dict.fromkeys((*scene.traffic.kept, setup_of(scene)))) + len(scene.compare) > MOST_COMPARED:
        raise InputError(f"At most {MOST_COMPARED} can be kept. Clear them first.", "compare")
    return scene.updated("traffic", kept=tuple(kept))


def clear(scene: Scene) -> Scene:
    scene = with_scenarios(scene, scene.scenario, ())
    return without_borrowed_words(scene).updated("traffic", kept=()) if scene.traffic.kept else scene
