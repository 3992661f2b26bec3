"""Asks for one value. A bad one keeps the prompt open, with the reason under it."""

from collections.abc import Callable

from aloha_tui.display.cells import Canvas
from aloha_tui.text import InputError, WorkError
from aloha_tui.tui.dialogs.dialog import Dialog
from aloha_tui.tui.dialogs.line import Line


class Prompt(Dialog):
    widest = 60
    takes_text = True
    hints = "enter accept  ←→ edit  esc cancel"

    def __init__(
        self,
        title: str,
        text: str,
        advice: str,
        accept: Callable[[str], object],
        *,
        beside_field: bool = False,
        on_edit: Callable[[str], object] = lambda _: None,
    ) -> None:
        self.title, self.line, self.beside_field = title, Line(text), beside_field
        self._remark, self._accept, self._on_edit = (advice, "dim"), accept, on_edit

    def rows(self, inside: Canvas) -> int:
        return 3 + inside.rows_for(self._remark[0])

    def draw(self, canvas: Canvas) -> None:
        inside = canvas.box([(self.title, "bright bold")], border="accent").padded()
        self.line.draw(inside)
        inside.paragraph(*self._remark, y=1)

    def press(self, key: str) -> None:
        if key != "enter":
            self.line.press(key)
            self._on_edit(self.line.text)
            return
        try:
            self._accept(self.line.text.strip())
            self.done = True
        except (InputError, WorkError) as error:
            self._remark, self.line = (str(error), "error"), Line(self.line.text)

    def paste(self, text: str) -> None:
        self.line.insert(text)
        self._on_edit(self.line.text)
