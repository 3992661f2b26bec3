"""Opening presets, files, and frames that were rescued."""

import os
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import islice
from pathlib import Path

from aloha_tui.files.home import waiting_for_recovery
from aloha_tui.files.sources import EXTENSIONS, open_source, presets
from aloha_tui.files.text import user_path
from aloha_tui.model.errors import InputError
from aloha_tui.model.frame import Frame
from aloha_tui.model.layout import Sites
from aloha_tui.tui.desk import Desk
from aloha_tui.tui.dialogs.chooser import Choice, Finder, Menu, matching
from aloha_tui.tui.dialogs.saving import unless_unsaved
from aloha_tui.tui.sheet import Sheet

MOST_LISTED = 2000


def show_sheet(desk: Desk, sheet: Sheet) -> None:
    def show() -> None:
        desk.sheets.bring(sheet)
        desk.view = "decode"

    unless_unsaved(desk, show)


def open_named(desk: Desk, name: str) -> None:
    source = open_source(name)
    if isinstance(source, Frame):
        show_sheet(desk, Sheet.opened(source, name))
        return
    desk.simulator.check(source.scenario)
    desk.open_setup(source.as_done(), name)
    if isinstance(source.scenario.layout, Sites) and not desk.sheets.unsaved:
        with suppress(InputError):  # too large to show
            desk.sheets.bring(Sheet.drawn(source.scenario, run=1))
    desk.view = "curves" if desk.view == "decode" else desk.view
    if source.scenario.about:
        desk.say(source.scenario.about)


def ask_to_open(desk: Desk) -> None:
    known = [
        Choice(
            preset.name, partial(open_named, desk, preset.name), f"{preset.kind:9}{preset.title}", about=preset.about
        )
        for preset in presets()
    ]

    def find(typed: str) -> list[Choice]:
        files = [Choice(name, partial(open_named, desk, name), "file") for name in _files_near(typed)]
        return matching([*known, *files], typed) or [Choice(typed, partial(open_named, desk, typed), "open this path")]

    desk.ask(Finder("Open", find, "a preset, or the path of a scenario, frame, results or sites"))


def _files_near(typed: str) -> list[str]:
    folder = typed[: typed.rfind(os.sep) + 1]
    try:
        names = [entry.name for entry in islice(user_path(folder or ".").iterdir(), MOST_LISTED)]
    except (OSError, InputError):
        return []
    return [folder + name for name in sorted(names) if name.lower().endswith(EXTENSIONS) and name[0] != "."]


def offer_recovery(desk: Desk) -> None:
    if (path := waiting_for_recovery()) is None:
        return
    choices = [
        Choice("Restore it", partial(_restore, desk, path), key="r"),
        Choice("Ask again next time", lambda: None, key="a"),
        Choice("Delete it", partial(_delete, path), key="x"),
    ]
    desk.ask(Menu("Recover a frame", lambda: choices, f"An edited frame was not saved last time. It is in {path}"))


def _restore(desk: Desk, path: Path) -> None:
    frame = open_source(path)
    if not isinstance(frame, Frame):
        raise InputError("That file holds no frame. Delete it.")
    show_sheet(desk, replace(Sheet.opened(frame, "recovered"), edited=True, rescued_in=path))


def _delete(path: Path) -> None:
    with suppress(OSError):
        path.unlink()
