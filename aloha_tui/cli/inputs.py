"""From a command's source and options to what it works on."""

import os
from contextlib import closing, suppress
from dataclasses import replace

from rich.console import Console

from aloha_tui.cli.options import OUTPUT, SCHEDULER, Given
from aloha_tui.display.cells.glyphs import GLYPHS, detect_glyphs
from aloha_tui.display.cells.look import THEME, Look, colours_of
from aloha_tui.files.home import remembered_look
from aloha_tui.files.scenarios import METRIC, Setup
from aloha_tui.files.sources import DEFAULT_SCENARIO, open_source
from aloha_tui.files.text import user_path
from aloha_tui.model.declaration import Parameter
from aloha_tui.model.decoders import read_decoders
from aloha_tui.model.errors import InputError
from aloha_tui.model.frame import Frame
from aloha_tui.model.layout import Sites
from aloha_tui.model.parameters import REACHES, STATIONS
from aloha_tui.model.phrases import quoted
from aloha_tui.model.scenario import Scenario
from aloha_tui.model.warnings import log
from aloha_tui.simulation.executors import WORKERS, Executor, open_executor


def setup_of(source: str | None, given: Given, *, as_done: bool = True) -> Setup:
    opened = open_source(DEFAULT_SCENARIO if source is None else source)
    if isinstance(opened, Frame):
        raise InputError(f"{quoted(source)} is one frame, but this needs a scenario. Use `aloha-tui decode` on it.")
    refuse_to_overwrite(source, given)
    return with_given(opened.as_done() if as_done else opened, given)


def refuse_to_overwrite(name: str | None, given: Given) -> None:
    output = given[OUTPUT]
    with suppress(OSError):
        if name and output and user_path(name).samefile(user_path(output)):
            raise InputError(
                f"output = {quoted(output)} is also an input. Choose another name, or --resume to go on with a sweep."
            )


def with_given(setup: Setup, given: Given) -> Setup:
    changed = setup.overridden(given.changes)
    if any(parameter.name not in ("runs", "seed") for parameter in changed.scenario.differences(setup.scenario)):
        changed = changed.overridden({"title": "", "about": ""})  # they describe another system
    if isinstance(layout := changed.scenario.layout, Sites):
        refuse_to_overwrite(layout.name, given)
    reach_given = any(reach in given for reach in REACHES)
    if STATIONS in given and not reach_given:
        _warn_of_an_unmeant_reach(setup.scenario, changed.scenario)
    return replace(
        changed,
        decoders=read_decoders(given.decoders or setup.decoders),
        metric=given.get(METRIC, setup.metric),
    )


def _warn_of_an_unmeant_reach(before: Scenario, after: Scenario) -> None:
    if after.stations == 1 and not after.hears_everyone:
        log.warning(f"At delta = {after.reach_delta:.3g}, one station misses some users. Add --radius 2 to hear all.")
    elif before.is_single_station and after.stations > 1:
        log.warning("At this radius every station hears everyone. Add --delta 3 for the paper's reach.")


def executor_of(given: Given) -> closing[Executor]:
    return closing(open_executor(workers=given[WORKERS], scheduler=given[SCHEDULER]))


def look_of(given: Given) -> Look:
    """An option wins over what is remembered. A locale without UTF-8 does too, as one home serves many terminals."""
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
