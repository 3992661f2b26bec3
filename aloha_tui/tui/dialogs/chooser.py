"""Lists to choose from: a menu with a key for each choice, and a list that typing narrows."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from aloha_tui.display.cells import Canvas, clipped
from aloha_tui.text import InputError, WorkError
from aloha_tui.tui.dialogs.dialog import Dialog
from aloha_tui.tui.dialogs.line import Line


@dataclass(frozen=True)
class Choice:
    label: str
    run: Callable[[], object]
    detail: str = ""
    key: str = ""
    about: str = ""
    """Stands under the list while this choice is marked."""


class Menu(Dialog):
    """A list of choices. With `stays`, choosing leaves it open, and `choices` is asked again."""

    widest = 64

    def __init__(
        self, title: str, choices: Callable[[], Sequence[Choice]], text: str = "", *, stays: bool = False
    ) -> None:
        self.title, self._choices, self._text, self._stays = title, choices, text, stays
        self.choices = choices()
        self._marked, self._error = 0, ""
        self.hints = f"↑↓ move  enter {'switch' if stays else 'choose'}  esc {'close' if stays else 'cancel'}"

    def rows(self, inside: Canvas) -> int:
        return 2 + self._head_rows(inside) + len(self.choices) + self._foot_rows(inside)

    def _head_rows(self, inside: Canvas) -> int:
        return inside.rows_for(self._text) + 1 if self._text else 0

    def _foot_rows(self, inside: Canvas) -> int:
        return inside.rows_for(self._error) if self._error else 0

    def _draw_head(self, canvas: Canvas) -> None:
        canvas.paragraph(self._text)

    def draw(self, canvas: Canvas) -> None:
        position = f"{self._marked + 1} of {len(self.choices)}" if len(self.choices) > 9 else ""
        inside = canvas.box([(self.title, "bright bold")], foot=position, border="accent").padded()
        head, rest = inside.split_rows(self._head_rows(inside))
        listing, foot = rest.split_rows(max(rest.height - self._foot_rows(inside), 1))
        self._draw_head(head)
        labels = min(max((inside.measure(choice.label) for choice in self.choices), default=0) + 2, inside.width - 12)
        first = max(min(self._marked - listing.height // 2, len(self.choices) - listing.height), 0)
        for y, choice in enumerate(self.choices[first : first + listing.height]):
            marked = first + y == self._marked
            row = listing.part(0, y, height=1)
            x = row.write(0, 0, f"{choice.key:2}" if choice.key else "", "key bold")
            label = clipped(f" {choice.label} ", row.look, labels, "accent bold reverse" if marked else "text")
            row.write(x, 0, label)
            row.part(x + labels + 1).write_line(0, choice.detail, "text" if marked else "dim")
            row.aim(choice)
        about = self.choices[self._marked].about if self.choices else "Nothing matches."
        foot.paragraph(self._error or about, "error" if self._error else "dim", y=int(not self._error))

    def press(self, key: str) -> None:
        steps = {"up": -1, "down": 1, "shift+tab": -1, "tab": 1, "pageup": -8, "pagedown": 8}
        self._error = ""
        if key in steps and self.choices:
            moved = self._marked + steps[key]
            self._marked = (
                moved % len(self.choices) if abs(steps[key]) == 1 else min(max(moved, 0), len(self.choices) - 1)
            )
        elif key == "enter" or (key == "space" and self._stays):
            self.click(self.choices[self._marked] if self.choices else None)
        else:
            self._other(key)

    def _other(self, key: str) -> None:
        self.click(next((choice for choice in self.choices if choice.key == key), None))

    def click(self, target: object) -> None:
        if not isinstance(target, Choice):
            return
        self._marked = self.choices.index(target) if target in self.choices else 0
        try:
            target.run()
        except (InputError, WorkError) as error:
            self._error = str(error)
        else:
            self.done = not self._stays
            self.choices = self._choices() if self._stays else self.choices


class Finder(Menu):
    widest = 78
    takes_text = True

    def __init__(self, title: str, find: Callable[[str], Sequence[Choice]], placeholder: str) -> None:
        self.line, self._placeholder = Line(), placeholder
        super().__init__(title, lambda: find(self.line.text.strip()))
        self._all = len(self.choices)
        self._described = any(choice.about for choice in self.choices)

    def rows(self, inside: Canvas) -> int:
        return 5 + self._all + 2 * self._described  # the box holds still while the list narrows

    def _head_rows(self, inside: Canvas) -> int:
        return 1

    def _foot_rows(self, inside: Canvas) -> int:
        return max(super()._foot_rows(inside), 3 if self._described else 0 if self.choices else 2)

    def _draw_head(self, canvas: Canvas) -> None:
        self.line.draw(canvas, self._placeholder)

    def _other(self, key: str) -> None:
        self.line.press(key)
        self.choices, self._marked = self._choices(), 0

    def paste(self, text: str) -> None:
        self.line.insert(text)
        self._other("")


def matching(choices: Sequence[Choice], typed: str) -> list[Choice]:
    """The choices that hold every typed word, led by those whose label starts that way."""
    start = typed.lower().replace("_", " ")  # as files spell a key
    words = start.split()
    matches = [choice for choice in choices if all(word in f"{choice.label} {choice.detail}".lower() for word in words)]
    return sorted(
        matches, key=lambda choice: (choice.label.lower() != start, not choice.label.lower().startswith(start))
    )
