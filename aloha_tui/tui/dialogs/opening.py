"""Opening presets, files, and frames that were rescued."""

import os
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import islice
from pathlib import Path

from aloha_tui.files.command_line import still_stored
from aloha_tui.files.overlays import TABLE_EXTENSIONS, may_be_points, overlays_of
from aloha_tui.files.presets import presets
from aloha_tui.files.saved_state import waiting_for_recovery
from aloha_tui.files.sources import EXTENSIONS, open_source
from aloha_tui.formats.reading import user_path
from aloha_tui.model.places.layout import Sites
from aloha_tui.scene.frames import ShownFrame
from aloha_tui.scene.scene import Scene
from aloha_tui.scene.views.curves import add_overlays
from aloha_tui.scene.views.decode import bring
from aloha_tui.studies.overlay import MOST_OVERLAYS
from aloha_tui.text import InputError, warnings_to
from aloha_tui.text.errors import ChoiceError
from aloha_tui.tui.dialogs.chooser import Choice, Finder, Menu, matching
from aloha_tui.tui.dialogs.picking import with_picks
from aloha_tui.tui.state import State

MOST_LISTED = 2000
RECOVERED = "recovered"


def open_named(state: State, name: str) -> None:
    """In Curves, a table of two numbers a line is points to compare. If it could also be sites, the user is asked."""
    as_sites, as_points = (partial(with_picks, state, partial(use, state), name) for use in (_open, _overlay))
    if state.scene.view != "curves" or not may_be_points(name):
        as_sites()
    elif not still_stored(name):
        as_points()
    elif not _reads_as_points(name, state.scene.curves.metric):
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
    room = max(MOST_OVERLAYS - len(state.scene.curves.overlay), 1)
    state.change(lambda scene: add_overlays(scene, overlays_of(name, scene.curves.metric, most=room)))


def _open(state: State, name: str) -> None:
    def opened(scene: Scene) -> Scene:
        source = open_source(name, scene).as_done()
        if source.lesson:
            state.player.open(name, source.lesson)
            return scene
        state.simulator.take_saved(source.results)
        scene, scenario = source.scene, source.scene.scenario
        if not source.is_frame and scenario.about:
            state.say(scenario.about)
        if not source.is_frame and isinstance(scenario.layout, Sites) and not state.unsaved:
            with suppress(InputError):  # too large to show
                return bring(scene, ShownFrame.drawn(scenario, run=1))
        return scene

    state.change(opened)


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


def offer_recovery(state: State) -> None:
    if (path := waiting_for_recovery()) is None:
        return
    if state.unsaved and (rescued := still_stored(str(path))) and rescued.scene.frame == state.scene.frame:
        state.rescued = path, state.scene.decode.shown.name  # --last has brought it back
        return
    choices = [
        Choice("Restore it", partial(_restore, state, path), key="r"),
        Choice("Ask again next time", lambda: None, key="a"),
        Choice("Delete it", partial(_delete, path), key="x"),
    ]
    state.ask(Menu("Recover a frame", lambda: choices, f"An edited frame was not saved last time. It is in {path}"))


def _restore(state: State, path: Path) -> None:
    def restored(scene: Scene) -> Scene:
        if not (source := open_source(path, scene)).is_frame:
            raise InputError("That file holds no frame. Delete it.")
        return source.scene.updated("decode", shown=replace(source.scene.decode.shown, name=RECOVERED, edited=True))

    state.change(restored)
    state.rescued = path, RECOVERED


def _delete(path: Path) -> None:
    with suppress(OSError):
        path.unlink()
