"""The dialogs that every view has: export, help, the palette and the look."""

import os
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from aloha_tui.display.cells.glyphs import detect_glyphs
from aloha_tui.display.cells.look import THEMES
from aloha_tui.files.home import remember_look
from aloha_tui.tui.actions import Action
from aloha_tui.tui.desk import Desk
from aloha_tui.tui.dialogs.chooser import Choice, Finder, Menu, matching
from aloha_tui.tui.dialogs.help import SYMBOLS, heading
from aloha_tui.tui.dialogs.reader import Passage, Reader
from aloha_tui.tui.dialogs.saving import Export, ask_where
from aloha_tui.tui.views.view import View

_GLYPHS = {
    "auto": "from the locale and TERM",
    "braille": "the finest",
    "blocks": "for fonts without braille",
    "ascii": "for any terminal",
}


def ask_to_export(desk: Desk, view: View) -> None:
    choices = [
        Choice(export.label, partial(ask_where, desk, export, view.stem), export.extension.upper(), str(number))
        for number, export in enumerate(view.exports(), 1)
    ]
    choices.append(Choice("Command line", partial(_show_command, desk, view), "show it and copy it", "c"))
    desk.ask(Menu("Export", lambda: choices))


def _show_command(desk: Desk, view: View) -> None:
    command = view.command()
    desk.copy(command)
    export = Export("Save the command line", "sh", lambda path: {path: command + "\n"})
    remark = "It is on your clipboard, if your terminal allows that. Press s to save it to a file."
    passages = [Passage([(command, "bright")]), Passage(""), Passage([(remark, "dim")])]
    desk.ask(
        Reader("Command line", passages, [Action("s", "save", partial(ask_where, desk, export, view.stem), "save")])
    )


def show_help(desk: Desk, view: View, everywhere: Sequence[Action]) -> None:
    def keys(actions: Sequence[Action]) -> list[Passage]:
        return [Passage(action.help, " ".join(action.shown_keys)) for action in actions]

    passages = [
        *view.about,
        *heading("Keys here"),
        *keys(view.actions()),
        *heading("Keys everywhere"),
        *keys(everywhere),
        *heading("Symbols"),
        *SYMBOLS,
    ]
    desk.ask(Reader(f"Help: {desk.view.title()}", passages))


def show_palette(desk: Desk, view: View, actions: Sequence[Action], type_value: Callable[[str], object]) -> None:
    choices = [Choice(action.help, action.run, " ".join(action.shown_keys[:1])) for action in actions]
    choices += [
        Choice(f"set {row.parameter.label}", partial(type_value, row.parameter.name), row.parameter.option)
        for row in view.rows()
    ]
    choices += [replace(choice, label=choice.label[2:], key="") for choice in _looks(desk)]
    desk.ask(Finder("Commands", partial(matching, choices), "type a few letters"))


def ask_for_look(desk: Desk) -> None:
    desk.ask(Menu("Look", partial(_looks, desk), stays=True))


def _looks(desk: Desk) -> list[Choice]:
    def set_look(key: str, value: str) -> None:
        look = desk.look
        glyphs = detect_glyphs(os.environ) if value == "auto" else value
        desk.look = replace(look, theme=value) if key == "theme" else replace(look, glyphs=glyphs)
        if not remember_look(**{key: value}):
            desk.say("The config folder cannot be written, so this look lasts until you quit.")

    options = [("theme", theme, "for projectors" * (theme == "high-contrast")) for theme in THEMES]
    options += [("glyphs", *pair) for pair in _GLYPHS.items()]
    return [
        Choice(
            f"{'●' if getattr(desk.look, key) == value else '○'} {key}: {value}",
            partial(set_look, key, value),
            detail,
            str(number),
        )
        for number, (key, value, detail) in enumerate(options, 1)
    ]
