"""One line of typed text.

Textual's Input takes letters and editing keys through different queues, so keys that a slow line delivers in a bunch
land out of order. This takes them as they come.
"""

from aloha_tui.display.cells.canvas import Canvas
from aloha_tui.model.phrases import printable

MOST_CHARACTERS = 20_000


class Line:
    def __init__(self, text: str = "") -> None:
        self.text, self._cursor = text, len(text)
        self._selected = bool(text)

    def insert(self, text: str) -> None:
        self._splice(self._cursor, self._cursor, printable(text))

    def press(self, key: str) -> None:
        at, end = self._cursor, len(self.text)
        moves = {"left": at - 1, "right": at + 1, "home": 0, "ctrl+a": 0, "end": end, "ctrl+e": end}
        cuts = {
            "backspace": (max(at - 1, 0), at),
            "delete": (at, at + 1),
            "ctrl+u": (0, at),
            "ctrl+k": (at, end),
            "ctrl+w": (self.text[:at].rstrip().rfind(" ") + 1, at),
        }
        if key in moves:
            self._cursor, self._selected = min(max(moves[key], 0), end), False
        elif key in cuts:
            self._splice(*cuts[key], "")
        elif key == "space" or len(key) == 1:
            self.insert(" " if key == "space" else key)

    def _splice(self, start: int, stop: int, text: str) -> None:
        if self._selected:
            start, stop, self._selected = 0, len(self.text), False
        self.text = (self.text[:start] + text + self.text[stop:])[:MOST_CHARACTERS]
        self._cursor = min(start + len(text), len(self.text))

    def draw(self, canvas: Canvas, placeholder: str = "") -> None:
        before, at = self.text[: self._cursor][-canvas.width :], self._cursor
        while before and canvas.measure(before) > canvas.width - 4:
            before = before[1:]
        canvas.write(
            0,
            0,
            [
                ("▸ ", "accent"),
                (before, "accent reverse" if self._selected else "bright"),
                (self.text[at : at + 1] or " ", "bright reverse"),
                (self.text[at + 1 : at + canvas.width], "bright"),
                ("" if self.text else placeholder, "dim"),
            ],
        )
