"""From a command's source and options to what it works on."""

import os
import re
from collections.abc import Sequence
from contextlib import closing
from dataclasses import replace
from pathlib import Path
from typing import Any

from rich.console import Console

from aloha_tui.cli.given import COMPARE, DECODER, FOCUS, OUTPUT, SCHEDULER, Given, warn_of_a_pair
from aloha_tui.display.cells import Look
from aloha_tui.display.cells.glyphs import GLYPHS, detect_glyphs
from aloha_tui.display.cells.look import THEME, colours_of
from aloha_tui.display.cells.numbers import count_text
from aloha_tui.files.presets import DEFAULT_SCENARIO
from aloha_tui.files.saved_state import remembered_look
from aloha_tui.files.scenarios import varied
from aloha_tui.files.writing import check_not_an_input
from aloha_tui.formats.reading import user_path
from aloha_tui.model.along import ALONG
from aloha_tui.model.declaration import Parameter
from aloha_tui.model.decoders import Decoder
from aloha_tui.model.parameters import LAYOUT, RANGE_KM, REACHES, SITE_UNITS, STATIONS
from aloha_tui.model.places.layout import Sites
from aloha_tui.model.scenario import DEFAULT_DELTA, KEYS, PARAMETERS, Scenario
from aloha_tui.model.traffic import RULE
from aloha_tui.opening.sources import Source, open_source
from aloha_tui.scene.scenarios import MOST_COMPARED, overridden, own_keys, unvaried, with_scenarios
from aloha_tui.scene.scene import Scene
from aloha_tui.simulation.executors import WORKERS, Executor, open_executor
from aloha_tui.text import InputError, key_name, known_keys, located, log, quoted
from aloha_tui.text.shell import split_words
from aloha_tui.views.curves.changes import set_along
from aloha_tui.views.curves.state import CurvesState

NO_DEVICES = "here: only sweep, study, map and traffic count devices"


def source_of(name: str | None, given: Given, onto: Scene | None = None) -> Source:
    source = open_source(DEFAULT_SCENARIO if name is None else name, onto)
    if source.lesson and source.is_frame:
        raise InputError(f"{quoted(name)} is a lesson, but this needs a scenario. `aloha-tui lesson` gives it.")
    warn_of_a_lesson(name, source)
    if source.is_frame:
        raise InputError(f"{quoted(name)} is one frame, but this needs a scenario. Use `aloha-tui decode` on it.")
    return source


def warn_of_a_lesson(name: str | None, source: Source) -> None:
    if source.lesson:
        log.warning(f"{quoted(name)} is a lesson, of which this takes the first picture. `aloha-tui lesson` gives it.")


def scene_of(name: str | None, given: Given, onto: Scene | None = None) -> Scene:
    return with_given(source_of(name, given, onto).as_done().scene, given)


def scene_without_variations(name: str | None, given: Given) -> Scene:
    """Open the source of a command that takes one scenario, and warn if its variations are left out."""
    if (scene := scene_of(name, given)).compare and scene.view == "curves":
        log.warning(
            f"{quoted(name)} compares variations, but this command takes only the scenario that they vary"
            f"{unvaried(scene)}. For one of them, add its keys as options."
        )
    return scene


def with_given(scene: Scene, given: Given) -> Scene:
    """Apply the options that change the scenario, those to compare it with, and those that choose decoders."""
    new = overridden(scene, given.changes)
    if COMPARE in given:
        new = with_scenarios(new, new.scenario, [_variation(new.scenario, text) for text in variations_of(given)])
    else:
        _warn_of_own_values(scene, given)
    if STATIONS in given and not any(reach in given for reach in REACHES):
        _warn_of_an_unmeant_reach(scene.scenario, new.scenario)
    _tell_the_range(scene, new.scenario, given)
    return replace(new, opened=new.scenario).updated(
        CurvesState, decoders=given.typed.get(DECODER.name, new[CurvesState].decoders)
    )


def with_keys(scene: Scene, view: str, given: Given, *parameters: Parameter[Any]) -> Scene:
    """Set a view's keys from those of these options that were typed."""
    return scene.with_keys(view, {p.name: given.typed[p.name] for p in parameters if p in given})


def with_along(scene: Scene, given: Given) -> Scene:
    return set_along(scene, ALONG.name, given[ALONG]) if ALONG in given else scene


def focus_of(given: Given, decoders: Sequence[Decoder], usual: Decoder) -> Decoder:
    if (focus := given[FOCUS]) and focus not in decoders:
        raise InputError(f"--focus {focus} is not among the decoders. Add --decoder {focus}.", FOCUS.name)
    return focus or (usual if usual in decoders else decoders[-1])


def variations_of(given: Given) -> list[str]:
    if len(variations := given.repeated(COMPARE)) > MOST_COMPARED:
        raise InputError(f"--compare is given {len(variations)} times. Give it up to {MOST_COMPARED} times.")
    return variations


def variation_in(text: str) -> list[tuple[str, str]]:
    """The keys and values of one --compare."""
    try:
        pairs = [word.partition("=") for word in split_words(text)]
    except ValueError:
        raise InputError("a quote is not closed. Close it.") from None
    if not pairs or not all(key and sign and value for key, sign, value in pairs):
        raise InputError(
            'this is not KEY=VALUE. Write it as "delta=5 slots=20", with quotes around a value that has spaces.'
        )
    if any(re.search(r"[,;][a-z_-]+=", value) for *_, value in pairs):
        raise InputError('keys are parted by spaces. Write it as "delta=5 slots=20", in quotes.')
    for key, _, value in pairs:
        if parameter := (PARAMETERS | RULE).get(key_name(key)):
            warn_of_a_pair(parameter, value, comparable=True)
    return [(key, value) for key, _, value in pairs]


def _variation(scenario: Scenario, text: str) -> Scenario:
    with located(f"compare = {quoted(text)}"):
        return varied(scenario, known_keys(variation_in(text), (*KEYS, SITE_UNITS.name)), Path())


def warn_of_idle_units(given: Given, *scenarios: Scenario) -> None:
    if not any(isinstance(scenario.layout, Sites) or scenario.population for scenario in scenarios):
        given.warn_of(SITE_UNITS, reason="without a file of sites or a population")


def _warn_of_own_values(scene: Scene, given: Given) -> None:
    for key in given.changes:
        if count := sum(key in own_keys(other, scene.scenario) for other in scene.compare):
            log.warning(
                f"{PARAMETERS[key].option} does not reach {count} of the source's variations, which set that "
                "themselves. --compare replaces them."
            )


def _warn_of_an_unmeant_reach(before: Scenario, after: Scenario) -> None:
    if after.stations == 1 and not after.hears_everyone:
        log.warning(f"At delta = {after.reach_delta:.3g}, one station misses some users. Add --radius 2 to hear all.")
    elif before.is_single_station and after.stations > 1:
        log.warning("At this radius every station hears everyone. Add --delta 3 for the paper's reach.")


def _tell_the_range(source: Scene, scenario: Scenario, given: Given) -> None:
    """Warn of a range in km that is missing or too large for real sites, for which the paper's δ is a poor guess."""
    if not (scenario.side_km and scenario.stations > 1):
        return
    bare_sites = LAYOUT in given or source.scenario == Scenario(layout=scenario.layout)
    if RANGE_KM in given and scenario.hears_everyone:
        log.warning(f"At range_km = {scenario.range_km:g}, each station hears all of the map. Were metres meant?")
    elif bare_sites and scenario.delta == DEFAULT_DELTA and not any(reach in given for reach in REACHES):
        km = count_text(float(f"{scenario.side_km * scenario.reach_radius:.2g}"))
        log.warning(f"No range is given, so a station hears {km} km, as delta = {DEFAULT_DELTA:g}. Add --range-km.")


def output_of(given: Given) -> Path | None:
    return None if given[OUTPUT] in (None, "-") else user_path(str(given[OUTPUT]))


def executor_of(given: Given, document: str = "") -> closing[Executor]:
    """Open the threads or the cluster for a command's work. First refuse an output that is one of the inputs."""
    if path := output_of(given):
        check_not_an_input(path, document)
    return closing(open_executor(workers=given[WORKERS], scheduler=given[SCHEDULER]))


def look_of(given: Given) -> Look:
    """Choose the glyphs, theme and colours.

    An option wins over what is remembered, and so does a locale without UTF-8.
    """
    remembered, detected = remembered_look(), detect_glyphs(os.environ)

    def chosen(parameter: Parameter[str]) -> str:
        if parameter in given:
            return given[parameter]
        try:
            return parameter.read(remembered.get(parameter.name, parameter.default))
        except InputError:
            return parameter.default

    glyphs = chosen(GLYPHS)
    automatic = glyphs == "auto" or (detected == "ascii" and GLYPHS not in given)
    colours = colours_of(Console().color_system, no_color=bool(os.environ.get("NO_COLOR")))
    return Look(detected if automatic else glyphs, chosen(THEME), colours)
