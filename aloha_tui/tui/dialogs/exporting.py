"""Exporting what is on screen, or the command that draws it."""

from functools import partial
from pathlib import Path

from aloha_tui.display.export.figure import KINDS
from aloha_tui.display.export.rendering import content_of
from aloha_tui.opening.commands import command_of, remaking
from aloha_tui.scene.key_bindings import key_for
from aloha_tui.tui.actions import Action
from aloha_tui.tui.dialogs.chooser import Choice, Menu
from aloha_tui.tui.dialogs.reader import Passage, Reader
from aloha_tui.tui.dialogs.saving import Export, ask_where, stem_of
from aloha_tui.tui.state import State
from aloha_tui.tui.turns import WORKING
from aloha_tui.views.decode.page import DecodePage
from aloha_tui.views.decode.slides import step_slides


def ask_to_export(state: State) -> None:
    page, look, scene = state.needed_page(), state.look, state.scene

    def whole(label: str, kind: str) -> Export:
        def files(path: Path) -> dict[Path, str | bytes]:
            # While an earlier scene's results are still on screen, this scene's command would make another figure.
            return {path: content_of(page, kind, look, "" if getattr(page, "old", False) else remaking(scene, path))}

        return Export(label, kind, files)

    if isinstance(page, DecodePage):
        exports = [
            whole("This step as a slide", "svg"),
            Export("Every step, numbered", "svg", lambda path: step_slides(page, path, look)),
        ]
    else:
        exports = [whole("Slide", "svg"), *(whole("Figure for a paper", kind) for kind in KINDS)]
    others = [] if isinstance(page, DecodePage) else [whole("Figure for LaTeX", "tex")]
    others += [whole("Map for a GIS", "geojson")] if "geojson" in page.other_kinds else []
    choices = [
        Choice(
            export.label, partial(ask_where, state, export, stem_of(state.scene)), export.extension.upper(), str(number)
        )
        for number, export in enumerate([*exports, whole("Table", "csv"), whole("All results", "json"), *others], 1)
    ]
    choices.append(Choice("Command line", partial(_show_command, state), "show it and copy it", "c"))
    state.ask(Menu("Export", lambda: choices))


def _show_command(state: State) -> None:
    command = state.aside(WORKING, command_of, state.scene)
    state.copy(command)
    export = Export("Save the command line", "sh", lambda path: {path: command + "\n"})
    remark = (
        f"It is on your clipboard, if your terminal allows that. Press {key_for('save', 's')} to save it to a file."
    )
    passages = [Passage([(command, "bright")]), Passage(""), Passage([(remark, "dim")])]
    state.ask(
        Reader(
            "Command line",
            passages,
            [Action("save", "s", "save", partial(ask_where, state, export, stem_of(state.scene)), "save")],
        )
    )
