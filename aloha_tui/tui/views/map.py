"""Map: where users are lost, and the stations that could be moved."""

from functools import partial
from typing import cast

from aloha_tui.display.charts.projection import Projection
from aloha_tui.model.editing import Node
from aloha_tui.model.places.square import Point
from aloha_tui.scene.key_bindings import key_for
from aloha_tui.tui.actions import Action
from aloha_tui.tui.dialogs.reader import Passage
from aloha_tui.tui.help import heading, mark
from aloha_tui.tui.state import State
from aloha_tui.tui.views.view import DIRECTIONS, RIGHT_BUTTON, View
from aloha_tui.views.map import changes
from aloha_tui.views.map.page import NOT_ADDITIVE, OF_THE_LOAD
from aloha_tui.views.map.state import MapState


class MapView(View):
    leaves_out_variations = True

    about = (
        Passage(
            "Where users are lost at one load, over many frames. The uncovered need another station; those stuck "
            "in collisions need less load or a better decoder. To plan: ask for advice and take it, or add and move "
            "stations yourself, and then save. The users and the reach stay while stations change. A file of sites "
            "opens like a preset, and `population`, under `beyond the paper` in the panel, says where people are."
        ),
        Passage(""),
        Passage(
            "For the devices that it carries, set `range km`, and beside the population `slot ms`, `period s` and "
            "`channels`. Curves then says the number, for the loss ε that you set there."
        ),
        Passage(""),
        Passage(f"{OF_THE_LOAD} {NOT_ADDITIVE}"),
        *heading("Marks"),
        mark("░ ▒ ▓", "stuck", "at least 5%, 20% or 50% are lost here, mostly stuck"),
        mark("/ ×", "exchange", "at least 5% or 50% are lost here, mostly uncovered"),
        mark("·", "collected", "less than 5% are lost. Where it is blank, no user stood"),
        mark("[ ]", "bright bold", "the cell that is read: where most are lost, until you move it"),
        mark("■  +1", "station", "a station; an advised place"),
        Passage(
            "click to read a cell. Drag a station to move it. The right button adds one, or deletes what it hits.",
            "mouse",
        ),
    )

    def __init__(self, state: State) -> None:
        super().__init__(state)
        self._held = self._dragged = False

    def actions(self) -> list[Action]:
        return self._actions(editing=bool(self.scene[MapState].station), pointing=bool(self.scene[MapState].cursor))

    def modes(self) -> list[list[Action]]:
        return [self._actions(editing=editing, pointing=True) for editing in (False, True)]

    def _actions(self, *, editing: bool, pointing: bool) -> list[Action]:
        change, move, advised = self.change, self.move, bool(self.scene[MapState].add)
        if editing:
            actions = [
                Action("stop-editing", "escape i", "stop editing", move(changes.hold, None), "done"),
                *(
                    Action(f"move-{key}", key, f"move {key}", change(changes.move_by, *way), "move")
                    for key, way in DIRECTIONS.items()
                ),
                Action("delete", "x delete", "delete the station", change(changes.delete), "delete"),
            ]
        else:
            # Up and down choose a parameter, as in every view, until the cursor is in use.
            actions = [
                *(
                    Action(key if way[0] else f"move-{key}", key, f"cursor {key}", partial(self._shift, *way), "cursor")
                    for key, way in DIRECTIONS.items()
                    if pointing or way[0]
                ),
                Action("home", "home escape", "cursor back to where most are lost", move(changes.put_cursor, None)),
                Action("edit", "i", "edit the stations, from the one nearest to the cursor", self._edit, "edit"),
            ]
        return [
            *actions,
            Action("take-advice", "t", "take the advice: add those stations", self._take, "take" if advised else ""),
            Action("advise", "a", "advice: the best place for one more station",
                   change(changes.advise), "advice" if not editing else ""),
            Action("add-station", "A", "add a station at the cursor", self._add, "add" if editing else ""),
            Action(
                "next-station", "b tab", "edit the next station", move(changes.hold_next, 1), "next" if editing else ""
            ),
            Action("previous-station", "B shift+tab", "edit the previous station", move(changes.hold_next, -1)),
            Action("worth", "v", "each station's worth, or none", change(changes.switch_worth), "worth"),
            Action("random", "r", "of a random layout: the stations of run 1, or the mean of all runs",
                   change(changes.switch_stay)),
            Action("next-metric", "m",
                   "next metric: the loss, the gain over the plan as it was opened, or over another decoder",
                   change(changes.next_metric, 1), "gain"),
            Action("previous-metric", "M", "previous metric", change(changes.next_metric, -1)),
            Action("next-decoder", "d", "next decoder", change(changes.next_decoder, 1), "decoder"),
            Action("previous-decoder", "D", "previous decoder", change(changes.next_decoder, -1)),
            Action("to-curves", "c", "to Curves: what these stations carry, beside those opened",
                   change(changes.take_to_curves), "to Curves" if self.scene[MapState].before else ""),
        ]  # fmt: skip

    @property
    def _place(self) -> Point:
        page = self.state.needed_page()
        return cast(Point, page.result.centre(page.cell))

    def _shift(self, right: int, up: int) -> None:
        column, row = self.state.needed_page().cell
        self.state.move(changes.put_cursor, (column + right, row + up))

    def _edit(self) -> None:
        self.state.move(changes.hold_nearest, self._place)

    def _add(self) -> None:
        self.state.change(changes.add_station, self._place)

    def _take(self) -> None:
        self.state.change(changes.take_advice, self.state.needed_page().result)
        gain, curves, save = key_for("next-metric", "m"), key_for("to-curves", "c"), key_for("save", "s")
        self.state.say(f"Added. {gain} shows the gain, {curves} what it carries now, and {save} saves the plan.")

    def derived(self) -> list[tuple[str, str]]:
        side = self.scene.scenario.side_km
        return super().derived()[:2] + ([("side km", f"{side:.3g}")] if side else [])

    def click(self, target: object, x: int, y: int, button: int) -> bool:
        self._held, self._dragged = isinstance(target, Node) and button != RIGHT_BUTTON, False
        if isinstance(target, Node):
            self.state.move(changes.hold, target.number)
            if button == RIGHT_BUTTON:
                self.state.change(changes.delete)
        elif isinstance(target, Projection) and button == RIGHT_BUTTON:
            self.state.change(changes.add_station, target.place(x, y))
        elif isinstance(target, Projection):
            self.state.move(changes.hold, None)
            self.drag(target, x, y)
        return True

    def drag(self, target: object, x: int, y: int) -> bool:
        if isinstance(target, Projection) and self._held:  # a whole drag is one undo
            (self.state.move if self._dragged else self.state.change)(changes.move_to, target.place(x, y))
            self._dragged = True
        elif isinstance(target, Projection) and not self.scene[MapState].station:
            cell = (int((coordinate + 0.5) * self.scene[MapState].cells) + 1 for coordinate in target.place(x, y))
            self.state.move(changes.put_cursor, tuple(cell))
        return isinstance(target, Projection)
