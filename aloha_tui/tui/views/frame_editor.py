"""Choosing a user or a station, and changing the frame around it."""

import re
from functools import partial
from typing import Literal

from aloha_tui.display.frame.map import Ground
from aloha_tui.files.frames import read_slots
from aloha_tui.model import editing
from aloha_tui.model.editing import Node, count_of, place_of
from aloha_tui.model.errors import InputError
from aloha_tui.model.frame import Check, Frame
from aloha_tui.model.layout import Point
from aloha_tui.model.phrases import counted, quoted
from aloha_tui.tui.actions import Action
from aloha_tui.tui.desk import Desk
from aloha_tui.tui.dialogs.prompt import Prompt

Kind = Literal["U", "B"]
STRIDE = 0.025
RIGHT_BUTTON = 3
_DIRECTIONS = {"left": (-1, 0), "right": (1, 0), "up": (0, 1), "down": (0, -1)}


class FrameEditor:
    def __init__(self, desk: Desk) -> None:
        self.desk = desk
        self.focus: Node | None = None
        self.active = False
        self._held = self._dragged = False

    @property
    def frame(self) -> Frame:
        return self.desk.sheets.now.frame

    def follow(self) -> None:
        """Keep the focus on something that exists. The editor always has one."""
        if self.focus and self.focus.number > (count := count_of(self.frame, self.focus.kind)):
            self.focus = Node(self.focus.kind, count) if count and self.active else None
        if self.active and self.focus is None:
            self.focus = Node("U" if self.frame.users else "B", 1)

    def actions(self) -> list[Action]:
        choosing = [
            Action("u tab", "inspect the next user", partial(self._next, "U", 1), "next" if self.active else "inspect"),
            Action("U shift+tab", "inspect the previous user", partial(self._next, "U", -1)),
            Action("b", "inspect the next station", partial(self._next, "B", 1)),
            Action("B", "inspect the previous station", partial(self._next, "B", -1)),
            Action("/", "inspect a user or station by its number", self._ask_for_node),
        ]
        history = [
            Action("z", "undo", partial(self._turn, -1)),
            Action("y", "redo", partial(self._turn, 1)),
        ]
        if not self.active:
            leave = Action(
                "escape", "stop inspecting", partial(setattr, self, "focus", None), "story" * bool(self.focus)
            )
            return [*choosing, Action("i", "edit the frame", self._switch, "edit"), leave, *history]
        return [
            Action("escape i", "stop editing", self._switch, "done"),
            *(Action(key, f"move {key}", partial(self._move, *way), "move") for key, way in _DIRECTIONS.items()),
            *(Action(str(n), f"switch slot {n} on or off", partial(self._toggle, n), "slots") for n in range(1, 10)),
            *choosing,
            Action("a", "add a user", partial(self._add, "U"), "add"),
            Action("A", "add a station", partial(self._add, "B"), "add"),
            Action("x delete", "delete the user or station", self._delete),
            Action("t", "type the user's slots", self._ask_for_slots),
            *history,
        ]

    def _switch(self) -> None:
        self.active = not self.active
        self.focus = self.focus if self.active else None

    def _next(self, kind: Kind, direction: int) -> None:
        """Round the users or the stations; outside the editor, past the last lies nobody."""
        count = count_of(self.frame, kind)
        number = (self.focus.number if self.focus and self.focus.kind == kind else 0) + direction
        number = number % (count + 1) or (self.active and (1 if direction > 0 else count))
        self.focus = Node(kind, int(number)) if number and count else None

    def _ask_for_node(self) -> None:
        def accept(typed: str) -> None:
            found = re.fullmatch(r"([ub]?) ?(\d{1,9})", typed.lower())
            kind: Kind = "B" if found and found[1] == "b" else "U"
            if not found or not 1 <= int(found[2]) <= count_of(self.frame, kind):
                sizes = f"{counted(len(self.frame.users), 'user')} and {counted(len(self.frame.stations), 'station')}"
                raise InputError(f"{quoted(typed)} is not in this frame, which has {sizes}. Type one such as U1 or B1.")
            self.focus = Node(kind, int(found[2]))

        self.desk.ask(Prompt("Inspect", "", "A user such as 8 or U8, or a station such as B2.", accept))

    def _turn(self, direction: int) -> None:
        if not self.desk.sheets.turn(direction):
            self.desk.say(f"There is nothing to {'redo' if direction > 0 else 'undo'}.")

    def _edit(self, frame: Frame, *, undoable: bool = True) -> None:
        if frame != self.frame:
            self.desk.sheets.put(self.desk.sheets.now.with_frame(frame), undoable=undoable)

    def _move(self, right: int, up: int) -> None:
        if self.focus:
            x, y = place_of(self.frame, self.focus)
            self._edit(editing.moved(self.frame, self.focus, Point(x + right * STRIDE, y + up * STRIDE)))

    def _add(self, kind: Kind, place: Point | None = None) -> None:
        near = place_of(self.frame, self.focus) if self.focus else Point(0, 0)
        beside = Point(near.x + (4 * STRIDE if near.x < 0.3 else -4 * STRIDE), near.y)
        self._edit(editing.added(self.frame, kind, place or beside))
        self.focus = Node(kind, count_of(self.frame, kind))

    def _delete(self) -> None:
        if self.focus:
            self._edit(editing.removed(self.frame, self.focus))

    def _user(self) -> int:
        if self.focus is None or self.focus.kind == "B":
            raise InputError("Only users have slots. Press u to choose one.")
        return self.focus.number

    def _toggle(self, slot: int) -> None:
        user = self._user()
        self._edit(editing.with_slots(self.frame, user, set(self.frame.users[user - 1].slots) ^ {slot}))

    def _ask_for_slots(self) -> None:
        user = self._user()

        def accept(typed: str) -> None:
            self._edit(editing.with_slots(self.frame, user, read_slots(typed)))

        slots = " ".join(map(str, self.frame.users[user - 1].slots))
        self.desk.ask(Prompt(f"Slots of U{user}", slots, f"Numbers from 1 to {self.frame.slots}.", accept))

    def click(self, target: object, x: int, y: int, button: int) -> bool:
        self._held, self._dragged = isinstance(target, Node), False
        if isinstance(target, Node):
            self.focus = target if self.active or target != self.focus else None
            if self.active and button == RIGHT_BUTTON:
                self._held = False
                self._delete()
        elif not self.active:
            self.focus = None
        elif isinstance(target, Check):
            self._toggle(target.slot)
        elif isinstance(target, Ground):
            self._add("B" if button == RIGHT_BUTTON else "U", target.place(x, y))
        return True

    def drag(self, target: object, x: int, y: int) -> bool:
        if self.active and self._held and self.focus and isinstance(target, Ground):
            before = self.frame
            self._edit(editing.moved(before, self.focus, target.place(x, y)), undoable=not self._dragged)
            self._dragged |= self.frame is not before
        return isinstance(target, Ground)
