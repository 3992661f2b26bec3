"""Opening presets and files."""

import os
from contextlib import suppress
from functools import partial
from itertools import islice

from aloha_tui.files.overlays import TABLE_EXTENSIONS, may_be_points, overlays_of
from aloha_tui.files.presets import presets
from aloha_tui.formats.reading import user_path
from aloha_tui.model.places.layout import Sites
from aloha_tui.opening.commands import still_stored
from aloha_tui.opening.sources import EXTENSIONS, open_source
from aloha_tui.scene.frames import ShownFrame
from aloha_tui.scene.handmade import FRAME
from aloha_tui.scene.scene import Scene
from aloha_tui.studies.overlay import MOST_OVERLAYS
from aloha_tui.text import InputError, log, warnings_to
from aloha_tui.text.errors import ChoiceError
from aloha_tui.tui.dialogs.chooser import Choice, Finder, Menu, matching
from aloha_tui.tui.dialogs.picking import with_picks
from aloha_tui.tui.state import State
from aloha_tui.tui.turns import OPENING
from aloha_tui.views.curves.changes import add_overlays
from aloha_tui.views.curves.state import CurvesState

MOST_LISTED = 2000


def open_named(state: State, name: str) -> None:
    """Open a preset or a file in the app.

    In Curves, a table of two numbers a line is points to compare. If it could also be sites, the user is asked.
    """
    as_sites, as_points = (partial(with_picks, state, partial(use, state), name) for use in (_open, _overlay))
    if state.scene.view != "curves" or not state.aside(OPENING, may_be_points, name):
        as_sites()
    elif not state.aside(OPENING, still_stored, name):
        as_points()
    elif not state.aside(OPENING, _reads_as_points, name, state.scene[CurvesState].metric):
        as_sites()
    else:
        choices = [
            Choice("Points to compare with the curves", as_points, key="p"),
            Choice("Sites of stations", as_sites, key="s"),
        ]
        state.ask(Menu("Open", lambda: choices, f"What does {name} hold?"))


def _reads_as_points(name: str, metric: str) -> bool:
    try:
        with warnings_to(lambda _: None):
            return bool(overlays_of(name, metric))
    except InputError as error:
        return isinstance(error, ChoiceError)


def _overlay(state: State, name: str) -> None:
    room = max(MOST_OVERLAYS - len(state.scene[CurvesState].overlay), 1)
    state.change(lambda scene: add_overlays(scene, overlays_of(name, scene[CurvesState].metric, most=room)))


def _open(state: State, name: str) -> None:
    remarks: list[str] = []
    with warnings_to(remarks.append):
        source = state.aside(OPENING, open_source, name, state.scene).as_done()
    edited = FRAME in state.unsaved

    def opened(old: Scene) -> Scene:
        scene, scenario = source.scene, source.scene.scenario
        for remark in (
            *remarks,
            *([scenario.about] if scenario.about and not (source.is_frame or source.lesson) else []),
        ):
            log.warning(remark)
        if not (source.is_frame or source.lesson or edited) and isinstance(scenario.layout, Sites):
            with suppress(InputError):  # too large to show
                return scene.hand_over(ShownFrame.drawn(scenario, run=1)).showing(scene.view)
        return old if source.lesson else scene

    state.simulator.take_saved(source.results)
    state.change(opened)
    if source.lesson:
        state.player.open(name, source.lesson)


def ask_to_open(state: State) -> None:
    known = [
        Choice(
            preset.name, partial(open_named, state, preset.name), f"{preset.kind:9}{preset.title}", about=preset.about
        )
        for preset in presets()
    ]

    def find(typed: str) -> list[Choice]:
        files = [Choice(name, partial(open_named, state, name), "file") for name in _files_near(typed)]
        return matching([*known, *files], typed) or [Choice(typed, partial(open_named, state, typed), "open this path")]

    state.ask(Finder("Open", find, "a preset, or the path of a scenario, frame, lesson, results, sites or points"))


def _files_near(typed: str) -> list[str]:
    folder = typed[: typed.rfind(os.sep) + 1]
    try:
        names = [entry.name for entry in islice(user_path(folder or ".").iterdir(), MOST_LISTED)]
    except (OSError, InputError):
        return []
    return [
        folder + name
        for name in sorted(names)
        if name.lower().endswith(EXTENSIONS + TABLE_EXTENSIONS) and name[0] != "."
    ]
