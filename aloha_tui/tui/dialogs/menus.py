"""The dialogs that every view has: help, the palette and the look."""

import os
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from aloha_tui.display.cells.glyphs import detect_glyphs
from aloha_tui.display.cells.look import THEMES
from aloha_tui.files.saved_state import remember_look
from aloha_tui.tui.actions import Action
from aloha_tui.tui.dialogs.chooser import Choice, Finder, Menu, matching
from aloha_tui.tui.dialogs.reader import Passage, Reader
from aloha_tui.tui.help import SYMBOLS, heading
from aloha_tui.tui.state import State
from aloha_tui.views.panel import all_rows

_GLYPHS = {
    "auto": "from the locale and TERM",
    "braille": "the finest",
    "blocks": "for fonts without braille",
    "ascii": "for any terminal",
}


def show_help(state: State, about: Sequence[Passage], here: Sequence[Action], everywhere: Sequence[Action]) -> None:
    def keys(actions: Sequence[Action]) -> list[Passage]:
        return [Passage(action.help, " ".join(action.shown_keys)) for action in actions]

    passages = [
        *about,
        *heading("Keys here"),
        *keys(here),
        *heading("Keys everywhere"),
        *keys(everywhere),
        *heading("Symbols"),
        *SYMBOLS,
    ]
    state.ask(Reader(f"Help: {'Lesson' if state.player.presenting else state.scene.view.title()}", passages))


def show_palette(state: State, actions: Sequence[Action], type_value: Callable[[str], object]) -> None:
    choices = [
        Choice(action.help, action.run, f"{''.join(action.shown_keys[:1]):10}{action.name}") for action in actions
    ]
    choices += [
        Choice(f"set {row.parameter.label}", partial(type_value, row.parameter.name), row.parameter.option)
        for row in all_rows(state.scene)
    ]
    choices += [replace(choice, label=choice.label[2:], key="") for choice in _looks(state)]
    state.ask(Finder("Commands", partial(matching, choices), "type a few letters"))


def ask_for_look(state: State) -> None:
    state.ask(Menu("Look", partial(_looks, state), stays=True))


def _looks(state: State) -> list[Choice]:
    def set_look(key: str, value: str) -> None:
        look = state.look
        glyphs = detect_glyphs(os.environ) if value == "auto" else value
        state.look = replace(look, theme=value) if key == "theme" else replace(look, glyphs=glyphs)
        if not remember_look(**{key: value}):
            state.say("The config folder cannot be written, so this look lasts until you quit.")

    options = [("theme", theme, "for projectors" if theme == "high-contrast" else "") for theme in THEMES]
    options += [("glyphs", *pair) for pair in _GLYPHS.items()]
    return [
        Choice(
            f"{'●' if getattr(state.look, key) == value else '○'} {key}: {value}",
            partial(set_look, key, value),
            detail,
            str(number),
        )
        for number, (key, value, detail) in enumerate(options, 1)
    ]
