"""One line of typed text, edited by Textual's Input.

That is not mounted: its queues would let keys that come in a bunch overtake each other, and it cannot draw in ASCII.
"""

import re

from textual.binding import Binding
from textual.widgets import Input

from aloha_tui.display.cells import Canvas
from aloha_tui.text import printable

MOST_CHARACTERS = 20_000
_EDITS = {
    binding.key: f"action_{binding.action}"
    for binding in Binding.make_bindings(Input.BINDINGS)
    if re.fullmatch(r"(cursor|delete)_\w+|home|end", binding.action)
} | {
    f"{modifier}+{key}": f"action_{action}_word"
    for modifier in ("alt", "meta")  # as terminals report a Mac's Option key
    for keys, action in {
        "b left": "cursor_left", "f right": "cursor_right", "backspace": "delete_left", "d delete": "delete_right"
    }.items()
    for key in keys.split()
}  # fmt: skip


class Line:
    def __init__(self, text: str = "") -> None:
        self._input = Input(text)
        self._input.select_all()

    @property
    def text(self) -> str:
        return self._input.value

    def insert(self, text: str) -> None:
        start, stop = sorted(self._input.selection)
        self._input.replace(printable(text)[: max(MOST_CHARACTERS - len(self.text) + stop - start, 0)], start, stop)

    def press(self, key: str) -> None:
        if key in _EDITS:
            getattr(self._input, _EDITS[key])()
        elif key == "space" or len(key) == 1:
            self.insert(" " if key == "space" else key)

    def draw(self, canvas: Canvas, placeholder: str = "") -> None:
        at = self._input.cursor_position
        before = self.text[:at][-canvas.width :]
        while before and canvas.measure(before) > canvas.width - 4:
            before = before[1:]
        canvas.write(
            0,
            0,
            [
                ("▸ ", "accent"),
                (before, "accent reverse" if self._input.selected_text else "bright"),
                (self.text[at : at + 1] or " ", "bright reverse"),
                (self.text[at + 1 : at + canvas.width], "bright"),
                ("" if self.text else placeholder, "dim"),
            ],
        )
