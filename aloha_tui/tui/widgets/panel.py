"""The parameters: docked as a panel, or folded to one line."""

from collections.abc import Callable
from functools import partial

from textual.geometry import Offset

from aloha_tui.display.cells.canvas import Canvas
from aloha_tui.display.cells.labels import brief
from aloha_tui.display.cells.words import clipped
from aloha_tui.model.errors import InputError
from aloha_tui.model.parameters import REACHES
from aloha_tui.tui.actions import Action
from aloha_tui.tui.desk import Desk
from aloha_tui.tui.dialogs.prompt import Prompt
from aloha_tui.tui.rows import Row
from aloha_tui.tui.views.view import View
from aloha_tui.tui.widgets.picture import Picture

DOCKED_FROM = 100
FOLD = "beyond the paper"
FOLD_HELP = (
    "Real sites, fading, several packets at once, caps on decoding, Poisson arrivals. Enter shows or hides them."
)
CHOSEN = "accent bold reverse"


class Panel(Picture):
    def __init__(self, desk: Desk, view: Callable[[], View]) -> None:
        super().__init__(desk)
        self._view = view
        self.docked = False
        self._flipped = self._unfolded = False
        self._chosen: dict[str, str] = {}
        self._field = Offset(0, 1)

    def fit(self, columns: int) -> None:
        self.docked = (columns >= DOCKED_FROM) != self._flipped
        self.set_class(self.docked, "docked")

    def actions(self) -> list[Action]:
        return [
            Action("up", "previous parameter", partial(self._move, -1)),
            Action("down", "next parameter", partial(self._move, 1)),
            Action("+ =", "nudge the parameter up", partial(self._nudge, 1), "change" * (not self.docked)),
            Action("- _", "nudge the parameter down", partial(self._nudge, -1), "change" * (not self.docked)),
            Action("enter", "type the parameter's value", self._type),
        ]

    @property
    def field(self) -> Offset:
        """The screen's cell just under the chosen parameter."""
        self.draw(Canvas(*self.size, self.desk.look))
        return self.region.offset + self._field

    def _entries(self) -> dict[str, Row | None]:
        """The visible rows by name. A folded row shows while it is in use, and None is the fold itself."""
        rows = self._view().rows()
        below = [
            row
            for row in rows
            if row.folded and (self._unfolded or (row.value != row.parameter.default and row.parameter not in REACHES))
        ]
        above: dict[str, Row | None] = {row.parameter.name: row for row in rows if not row.folded}
        return above | {FOLD: None} | {row.parameter.name: row for row in below}

    def _choice(self, entries: dict[str, Row | None]) -> str:
        wishes = (self._chosen.get(self.desk.view), self._view().first_parameter, *entries)
        return next(name for name in wishes if name is not None and name in entries)

    def choose(self, name: str) -> None:
        self._unfolded |= name not in self._entries()
        self._chosen[self.desk.view] = name

    def type_value(self, name: str) -> None:
        self.choose(name)
        self._type()

    def _move(self, direction: int) -> None:
        names = list(entries := self._entries())
        self.choose(names[(names.index(self._choice(entries)) + direction) % len(names)])

    def flip(self) -> None:
        self._flipped = not self._flipped

    def _nudge(self, direction: int) -> None:
        entries = self._entries()
        self.choose(name := self._choice(entries))
        if (row := entries[name]) is None:
            self._unfolded = direction > 0
            return
        self._unfolded |= row.folded  # or the row would vanish at its default
        try:
            if (value := row.parameter.kind.nudge(row.value, direction)) != row.value:
                row.change(value)
        except InputError as error:
            self.desk.say(str(error), "error", beside_field=True)

    def _type(self) -> None:
        entries = self._entries()
        if (row := entries[self._choice(entries)]) is None:
            self._unfolded = not self._unfolded
            return
        parameter, text = row.parameter, row.parameter.kind.write(row.value)

        def accept(typed: str) -> None:
            if typed != text:
                row.change(typed)

        choices = parameter.kind.placeholder.replace("|", ", ") + "." if "|" in parameter.kind.placeholder else ""
        advice = parameter.help if choices.split(",")[0] in parameter.help else f"{parameter.help} One of {choices}"
        self.desk.ask(Prompt(parameter.label, text, advice, accept, beside_field=True))

    def click(self, target: object, x: int, y: int, button: int) -> bool:
        again = target == self._choice(self._entries())
        self.choose(str(target))
        if again or target == FOLD:
            self._type()
        return True

    def draw(self, canvas: Canvas) -> None:
        entries = self._entries()
        (self._draw_docked if self.docked else self._draw_line)(canvas, entries, self._choice(entries))

    def _draw_line(self, canvas: Canvas, entries: dict[str, Row | None], chosen: str) -> None:
        more = "less" if self._unfolded else "more…"
        items = {name: brief(row.parameter, row.value) if row else more for name, row in entries.items()}
        names, room = list(items), canvas.width - 4

        def width(first: int, last: int) -> int:
            return sum(min(canvas.measure(items[name]), room) + 3 for name in names[first : last + 1]) - 3

        at = names.index(chosen)
        first = next((index for index in range(at) if width(index, at) <= room), at)
        last = max((index for index in range(at, len(names)) if width(first, index) <= room), default=at)
        x = canvas.write(0, 0, " ◂" if first else "", "dim")
        for name in names[first : last + 1]:
            role = CHOSEN if name == chosen else "dim" if name == FOLD else "text"
            self._field = Offset(x, 1) if name == chosen else self._field
            x = canvas.write(x, 0, [" ", *clipped(items[name], canvas.look, room, role), " "], role, target=name)
            x = canvas.write(x, 0, "·" if name != names[last] else "▸" * (name != names[-1]), "faint")

    def _draw_docked(self, canvas: Canvas, entries: dict[str, Row | None], chosen: str) -> None:
        inside = canvas.box("Parameters", foot_left=[("↑↓  + -  enter", "key bold")])
        first = max(list(entries).index(chosen) + 1 - inside.height, 0)
        for y, (name, row) in enumerate(entries.items(), -first):
            role = CHOSEN if name == chosen else "text" if row else "dim"
            label = row.parameter.label if row else f"{'▾' if self._unfolded else '▸'} {FOLD}"
            _draw_pair(inside, y, label, row.parameter.show(row.value) if row else "", role, name)
            self._field = Offset(1, y + 2) if name == chosen else self._field
        rest, row = inside.part(y=len(entries) - first + 1), entries[chosen]
        shown = row.parameter.show(row.value) if row else ""
        long = row and inside.measure(f" {row.parameter.label} {shown} ") > inside.width
        advice = [(f"{shown} " if long else "", "text"), (row.parameter.help if row else FOLD_HELP, "dim")]
        rows = rest.padded().rows_for(advice)
        derived = self._view().derived()[: max(rest.height - rows - 1, 0)]
        for y, (label, value) in enumerate(derived):
            _draw_pair(rest, y, label, value, "dim")
        rest.padded().paragraph(advice, y=max(rest.height - rows, 0))


def _draw_pair(canvas: Canvas, y: int, label: str, value: str, role: str, target: object = None) -> None:
    canvas.write(0, y, " " * canvas.width, role, target=target)
    end = canvas.write(1, y, label, role)
    canvas.write_right(y, [*clipped(value, canvas.look, canvas.width - end - 2, role), " "], role)
