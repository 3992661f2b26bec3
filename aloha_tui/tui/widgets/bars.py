"""The line of tabs above the view, and the line of keys below it."""

from collections.abc import Callable, Sequence
from itertools import groupby

from aloha_tui.display.cells import Canvas, Span, clipped
from aloha_tui.files.presets import DEFAULT_FRAME
from aloha_tui.scene.handmade import FRAME
from aloha_tui.scene.key_bindings import key_for
from aloha_tui.simulation.native.loader import compiling
from aloha_tui.tui.actions import Action
from aloha_tui.tui.dialogs.lessons import give_lesson
from aloha_tui.tui.state import State
from aloha_tui.tui.widgets.picture import Picture
from aloha_tui.views.table import VIEWS

LESSON = object()
NUMBERED_FROM, NAMED_FROM = 78, 100
"""The widths from which the tabs have their keys, and the program's name before them."""
KEPT_HINTS = 3
"""The panel, help and quit, which come last, stay when the line is short."""


class Tabs(Picture):
    def __init__(self, state: State, turn_to: Callable[[str], None]) -> None:
        super().__init__(state)
        self._turn_to = turn_to

    def draw(self, canvas: Canvas) -> None:
        scene = self.state.scene
        x = canvas.write(1, 0, "aloha-tui ", "bright bold") if canvas.width >= NAMED_FROM else 0
        for number, view in enumerate(VIEWS, 1):
            key = key_for(view, str(number)) if canvas.width >= NUMBERED_FROM else ""
            label = [(f" {key}" if len(key) == 1 else "", "key bold"), (f" {view.title()} ", "dim")]
            chosen = [(text, "accent bold reverse") for text, _ in label]
            x = canvas.write(x, 0, chosen if view == scene.view else label, target=view)
        name, changed = scene.source_name, FRAME in self.state.unsaved if scene.of_frame else scene.changed
        rest = canvas.part(x + 1, 0, canvas.width - x - 1 - (canvas.width >= NAMED_FROM))
        if compiling() and not self.state.player.lesson:
            rest.write_right(0, rest.first_that_fits("compiling the kernel, once…", "compiling…", "…"), "accent")
        else:
            label = [*clipped(name, canvas.look, rest.width - 2 * changed, "dim"), (" *" if changed else "", "key")]
            rest.write_right(0, label)
            # The way back from a page matters more than the name. The way in is offered beside the tour.
            way: list[Span] = [(key_for("lesson", "L"), "key bold"), (" lesson", "dim")]
            if self.state.player.lesson or (name == DEFAULT_FRAME and not changed and rest.measure(way) <= rest.width):
                rest.write(
                    0,
                    0,
                    [*way, " " * (rest.width if rest.measure([*way, " ", *label]) > rest.width else 0)],
                    target=LESSON,
                )

    def click(self, target: object, x: int, y: int, button: int) -> bool:
        give_lesson(self.state) if target is LESSON else self._turn_to(str(target))
        return True


class Hints(Picture):
    def __init__(self, state: State, actions: Callable[[], Sequence[Action]]) -> None:
        super().__init__(state)
        self._actions = actions

    def draw(self, canvas: Canvas) -> None:
        hints: list[tuple[list[Span], Action | None]]
        if dialog := self.state.dialog:
            hints = [(_hint(*hint.split(" ", 1)), None) for hint in dialog.hints.split("  ")]
        else:
            bound = [action for action in self._actions() if action.keys]
            groups = [list(group) for word, group in groupby(bound, lambda action: action.hint) if word]
            hints = [(_hint(_joined(group), group[0].hint), group[-1]) for group in groups]
        while len(hints) > KEPT_HINTS and sum(canvas.measure(words) for words, _ in hints) > canvas.width + 1:
            del hints[-KEPT_HINTS - 1]
        x = 1
        for words, action in hints:
            x = canvas.write(x, 0, words, target=action)

    def click(self, target: object, x: int, y: int, button: int) -> bool:
        if isinstance(target, Action):
            target.run()
        return True


def _joined(actions: Sequence[Action]) -> str:
    keys = [action.shown_keys[0] for action in actions]
    if len(keys) > 4:
        return f"{keys[0]}-{keys[-1]}"
    return " ".join(keys) if keys[0].isascii() else "".join(keys)


def _hint(keys: str, word: str) -> list[Span]:
    return [(keys, "key bold"), (f" {word}  ", "dim")]
