"""What a map's `against` names: a decoder, or another plan."""

import math
import os
from collections.abc import Mapping

from aloha_tui.files.presets import preset_file
from aloha_tui.formats.sites.reader import SITE_EXTENSIONS
from aloha_tui.formats.user_file import split_name
from aloha_tui.model.planning import on_same_ground, rival_of
from aloha_tui.model.scenario import Scenario
from aloha_tui.opening.sources import open_source
from aloha_tui.scene.scenarios import NOT_OF_THE_MODEL
from aloha_tui.scene.value_parsers import names_plan
from aloha_tui.text import InputError, log, quoted

_NO_PART_OF_A_PLAN = {"layout", "stations", "population", "epsilon", *NOT_OF_THE_MODEL}


def rival_named(value: object, scenario: Scenario, changes: Mapping[str, object] | None = None) -> object:
    """Resolve `against` to the stations of a scenario, a preset or a file, or leave it as it is.

    `changes` apply to both.
    """
    if isinstance(value, Scenario):
        return _stations_of(value, scenario, str(value.layout))
    if not isinstance(value, str | os.PathLike) or not (names_plan(name := os.fspath(value)) or preset_file(name)):
        return value
    if split_name(name)[0].suffix.lower() in SITE_EXTENSIONS:
        return name
    if (source := open_source(name)).is_frame:
        raise InputError(f"against = {quoted(name)} is one frame. Name a plan, or a decoder.", "against")
    shared = {key: value for key, value in (changes or {}).items() if key not in ("layout", "stations")}
    return _stations_of(source.scene.scenario.replace(**shared), scenario, name)


def _stations_of(other: Scenario, scenario: Scenario, name: str) -> object:
    on_same_ground(scenario, sites := rival_of(scenario, other, name))
    left_out = [
        p.name
        for p in other.differences(scenario)
        if p.name not in _NO_PART_OF_A_PLAN and not _is_same_reach(p.name, other, scenario)
    ]
    if left_out:
        log.warning(f"Only the stations of {quoted(name)} are compared. Its own {', '.join(left_out)} is left out.")
    return sites


def _is_same_reach(key: str, other: Scenario, scenario: Scenario) -> bool:
    return key == other.reach_key and math.isclose(other.reach_radius, scenario.reach_radius)
