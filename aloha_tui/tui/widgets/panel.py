"""The parameters: docked as a panel, or folded to one line."""

import math
from collections.abc import Callable
from functools import partial

from textual.geometry import Offset

from aloha_tui.display.cells import Canvas, clipped
from aloha_tui.display.cells.labels import brief
from aloha_tui.model.parameters import DEGREES, DELTA
from aloha_tui.scene.rows import FOLD, RADIO_FOLD, Row
from aloha_tui.text import InputError
from aloha_tui.tui.actions import Action
from aloha_tui.tui.dialogs.picking import with_picks
from aloha_tui.tui.dialogs.prompt import Prompt
from aloha_tui.tui.state import State
from aloha_tui.tui.widgets.picture import Picture
from aloha_tui.views import panel

DOCKED_FROM = 106
"""Beside the panel, the view still has 80 columns."""
FOLD_HELP = {
    FOLD: "Real sites and people, a real radio, caps on decoding, Poisson arrivals. Nudge up to show them.",
    RADIO_FOLD: "Capture, path loss, fading and power levels. Nudge up to show them.",
}
CHOSEN = "accent bold reverse"


class Panel(Picture):
    def __init__(self, state: State, derived: Callable[[], list[tuple[str, str]]]) -> None:
        super().__init__(state)
        self._derived = derived
        self.docked = False
        self._field = Offset(0, 1)

    def fit(self, columns: int) -> None:
        self.docked = (columns >= DOCKED_FROM) != self.state.scene.panel.flipped
        self.set_class(self.docked, "docked")

    def actions(self) -> list[Action]:
        return [
            Action("previous-parameter", "up", "previous parameter", partial(self.state.move, panel.move, -1)),
            Action("next-parameter", "down", "next parameter", partial(self.state.move, panel.move, 1)),
            Action("nudge-up", "+ =", "nudge the parameter up",
                   partial(self._nudge, 1), "change" if not self.docked else ""),
            Action("nudge-down", "- _", "nudge the parameter down",
                   partial(self._nudge, -1), "change" if not self.docked else ""),
            Action("type-value", "enter", "type the parameter's value", self._type),
        ]  # fmt: skip

    @property
    def field(self) -> Offset:
        """The screen's cell just under the chosen parameter."""
        self.draw(Canvas(*self.size, self.state.look))
        return self.region.offset + self._field

    def type_value(self, name: str) -> None:
        self.state.move(panel.choose, name)
        self._type()

    def _nudge(self, direction: int) -> None:
        name, row = panel.chosen(self.state.scene)
        if row is None:
            self.state.move(panel.fold, name, direction > 0)
            return
        try:
            self.state.change(panel.nudge, row, direction)
        except InputError as error:
            self.state.say(str(error), "error", beside_field=True)

    def _type(self) -> None:
        name, row = panel.chosen(self.state.scene)
        if row is None:
            self.state.move(panel.fold, name, not panel.is_open(self.state.scene, name))
            return
        parameter, text = row.parameter, row.parameter.kind.write(row.value)

        def accept(typed: str) -> None:
            if typed != text:
                with_picks(self.state, partial(self.state.change, row.change, parameter.name), typed)

        choices = parameter.kind.placeholder.replace("|", ", ") + "." if "|" in parameter.kind.placeholder else ""
        advice = parameter.help if choices.split(",")[0] in parameter.help else f"{parameter.help} One of {choices}"
        self.state.ask(Prompt(parameter.label, text, advice, accept, beside_field=True))

    def click(self, target: object, x: int, y: int, button: int) -> bool:
        again = target == panel.chosen(self.state.scene)[0]
        self.state.move(panel.choose, target)
        if again or target in FOLD_HELP:
            self._type()
        return True

    def draw(self, canvas: Canvas) -> None:
        scene = self.state.scene
        (self._draw_docked if self.docked else self._draw_line)(canvas, panel.entries(scene), panel.chosen(scene)[0])

    def _in_plain_words(self, row: Row) -> tuple[str, str] | None:
        """Decode is a newcomer's first screen, so there δ and Λ stand as what they mean."""
        if self.state.scene.of_frame and row.parameter is DELTA:
            frame = self.state.scene.frame
            if row.value >= len(frame.stations):  # discs larger than the square, where δ no longer counts stations
                return ("heard by", "all") if frame.radius >= math.sqrt(2) else None
            return "heard by", f"≈{row.value:.2g}" if row.value < 10 else f"≈{row.value:.0f}"
        if self.state.scene.of_frame and row.parameter is DEGREES:
            ends = row.value.terms[0][0], row.value.largest
            return "replicas", "–".join(map(str, dict.fromkeys(ends)))
        return None

    def _brief(self, row: Row) -> str:
        if not (plain := self._in_plain_words(row)):
            return brief(row.parameter, row.value)
        if row.parameter is DEGREES:
            return f"{plain[1]} replica{'' if plain[1] == '1' else 's'}"
        return "all are heard" if plain[1] == "all" else f"{plain[1]} stations hear each"

    def _draw_line(self, canvas: Canvas, entries: dict[str, Row | None], chosen: str) -> None:
        scene = self.state.scene
        more = {
            FOLD: "less" if scene.panel.unfolded else "more…",
            RADIO_FOLD: "radio" + (":" if scene.panel.radio else "…"),
        }
        items = {name: self._brief(row) if row else more[name] for name, row in entries.items()}
        names, room = list(items), canvas.width - 4

        def width(first: int, last: int) -> int:
            return sum(min(canvas.measure(items[name]), room) + 3 for name in names[first : last + 1]) - 3

        at = names.index(chosen)
        first = next((index for index in range(at) if width(index, at) <= room), at)
        last = max((index for index in range(at, len(names)) if width(first, index) <= room), default=at)
        x = canvas.write(0, 0, " ◂" if first else "", "dim")
        for name in names[first : last + 1]:
            role = CHOSEN if name == chosen else "dim" if name in FOLD_HELP else "text"
            self._field = Offset(x, 1) if name == chosen else self._field
            x = canvas.write(x, 0, [" ", *clipped(items[name], canvas.look, room, role), " "], role, target=name)
            x = canvas.write(x, 0, "·" if name != names[last] else ("▸" if name != names[-1] else ""), "faint")

    def _draw_docked(self, canvas: Canvas, entries: dict[str, Row | None], chosen: str) -> None:
        keys = "{}{}  {} {}  {}".format(*("".join(action.shown_keys[:1]) for action in self.actions()))
        inside = canvas.box("Parameters", foot_left=[(keys, "key bold")])
        first = max(list(entries).index(chosen) + 1 - inside.height, 0)
        for y, (name, row) in enumerate(entries.items(), -first):
            role = CHOSEN if name == chosen else "text" if row else "dim"
            label = row.parameter.label if row else f"{'▾' if panel.is_open(self.state.scene, name) else '▸'} {name}"
            pair = (self._in_plain_words(row) or (label, row.parameter.show(row.value))) if row else (label, "")
            _draw_pair(inside, y, pair[0], pair[1], role, name)
            self._field = Offset(1, y + 2) if name == chosen else self._field
        rest, row = inside.part(y=len(entries) - first + 1), entries[chosen]
        shown = row.parameter.show(row.value) if row else ""
        long = row and inside.measure(f" {row.parameter.label} {shown} ") > inside.width
        advice = [(f"{shown} " if long else "", "text"), (row.parameter.help if row else FOLD_HELP[chosen], "dim")]
        rows = rest.padded().rows_for(advice)
        derived = self._derived()[: max(rest.height - rows - 1, 0)]
        for y, (label, value) in enumerate(derived):
            _draw_pair(rest, y, label, value, "dim")
        rest.padded().paragraph(advice, y=max(rest.height - rows, 0))


def _draw_pair(canvas: Canvas, y: int, label: str, value: str, role: str, target: object = None) -> None:
    canvas.write(0, y, " " * canvas.width, role, target=target)
    end = canvas.write(1, y, label, role)
    canvas.write_right(y, [*clipped(value, canvas.look, canvas.width - end - 2, role), " "], role)
