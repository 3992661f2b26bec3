"""Decode: one frame, step by step."""

from dataclasses import replace
from functools import partial

from aloha_tui.decoding.trace import NEVER
from aloha_tui.display.charts.projection import Projection
from aloha_tui.files.frames import read_power, read_slots
from aloha_tui.model.decoders import Decoder
from aloha_tui.model.editing import Node
from aloha_tui.model.radio.links import Check
from aloha_tui.scene.scene import Scene
from aloha_tui.scene.value_parsers import END
from aloha_tui.tui.actions import Action
from aloha_tui.tui.dialogs.prompt import Prompt
from aloha_tui.tui.state import State
from aloha_tui.tui.views.decode_help import ABOUT
from aloha_tui.tui.views.playing import Player
from aloha_tui.tui.views.view import DIRECTIONS, RIGHT_BUTTON, Painter, View
from aloha_tui.views.decode import changes as decode
from aloha_tui.views.decode import editor, your_turn
from aloha_tui.views.decode.page import page_of
from aloha_tui.views.decode.pictures.timeline import StepTarget
from aloha_tui.views.decode.state import DecodeState


class DecodeView(View):
    about = ABOUT

    def __init__(self, state: State) -> None:
        super().__init__(state)
        self._player = Player(state, self._position, self._play_on, seconds=2)
        self._held = self._dragged = False

    def _position(self) -> object:
        view = self.scene[DecodeState]
        return self.scene.view, view.step, view.decoder, view.editing, view.shown.name

    def painter(self) -> Painter:
        scene, status = self.scene, self._player.status
        return lambda canvas: replace(page_of(scene), interactive=True).draw(canvas, status)

    def actions(self) -> list[Action]:
        view = self.scene[DecodeState]
        return self._turn_actions() if view.exercise else self._actions(view.editing)

    def modes(self) -> list[list[Action]]:
        return [self._actions(False), self._actions(True), self._turn_actions()]

    def _turn_actions(self) -> list[Action]:
        change, move, solved = self.change, self.move, your_turn.turn_of(self.scene).outcome == "solved"
        ways = {"left": (0, -1), "right": (0, 1)} | (
            {"up": (-1, 0), "down": (1, 0)} if len(self.scene.frame.stations) > 1 else {}
        )

        def hint(word: str) -> str:
            return "" if solved else word

        return [
            *(
                Action(
                    key if way[1] else f"move-{key}",
                    key,
                    f"choose a slot: {key}",
                    move(your_turn.move, *way),
                    hint("choose"),
                )
                for key, way in ways.items()
            ),
            Action("read", "enter space", "read the chosen slot, as a click on it does", self._read, hint("read")),
            Action("hint", "h", "a hint, and then a plainer one", move(your_turn.hint), hint("hint")),
            Action(
                "nothing-left",
                "n",
                "say that nobody more can be collected",
                change(your_turn.claim_the_end),
                hint("none left"),
            ),
            Action("your-turn", "t escape", "stop, and be shown again", move(your_turn.switch), "stop"),
            Action("random", "r", "another frame", change(decode.next_random), "another"),
            Action("demo", "f", "a small frame that separates the decoders", change(decode.next_demo)),
            Action("next-decoder", "d", "begin anew under the next decoder", change(decode.next_decoder, 1), "decoder"),
            Action("previous-decoder", "D", "begin anew under the previous decoder", change(decode.next_decoder, -1)),
        ]

    def _read(self) -> None:
        """Have the student read the chosen slot. Only a reading that succeeds can be undone."""
        turn = your_turn.turn_of(self.scene)
        (self.state.change if turn.chosen in your_turn.readable_checks(turn) else self.state.move)(your_turn.read)

    def _actions(self, editing: bool) -> list[Action]:
        change, move, view = self.change, self.move, self.scene[DecodeState]
        comparing = [
            Action(
                "next-decoder", "d", "the same frame under the next decoder", change(decode.next_decoder, 1), "decoder"
            ),
            Action(
                "previous-decoder", "D", "the same frame under the previous decoder", change(decode.next_decoder, -1)
            ),
        ]
        choosing = [
            Action("next-user", "u tab", "inspect the next user",
                   move(editor.inspect_next, "U", 1), "next" if editing else "inspect"),
            Action("previous-user", "U shift+tab", "inspect the previous user", move(editor.inspect_next, "U", -1)),
            Action("next-station", "b", "inspect the next station", move(editor.inspect_next, "B", 1)),
            Action("previous-station", "B", "inspect the previous station", move(editor.inspect_next, "B", -1)),
            Action("inspect", "/", "inspect a user or station by its number", self._ask_for_node),
        ]  # fmt: skip
        swap = Action(
            "next-picture", "g", "show the signals, the graph or the progress", change(decode.next_side), "graph"
        )
        if editing:
            return [
                Action("stop-editing", "escape i", "stop editing", move(editor.switch), "done"),
                *(
                    Action(f"move-{key}", key, f"move {key}", change(editor.move_by, *way), "move")
                    for key, way in DIRECTIONS.items()
                ),
                *(
                    Action(f"slot-{n}", str(n), f"switch slot {n} on or off", change(editor.switch_slot, n), "slots")
                    for n in range(1, 10)
                ),
                *choosing,
                Action("add-user", "a", "add a user", change(editor.add, "U"), "add"),
                Action("add-station", "A", "add a station", change(editor.add, "B"), "add"),
                Action("delete", "x delete", "delete the user or station", change(editor.delete)),
                Action("type-slots", "t", "type the user's slots", self._ask_for_slots),
                Action("type-power", "T", "type the user's power, under capture",
                       self._ask_for_power, "power" if self.scene.frame.capture else ""),
                *comparing,
                swap,
            ]  # fmt: skip
        return [
            Action("left", "left pageup", "one step back", move(decode.step_by, -1), "step"),
            Action("right", "right pagedown", "one step on", move(decode.step_by, 1), "step"),
            *self._player.actions(),
            Action("your-turn", "t", "your turn: decode it yourself", move(your_turn.switch), "try it"),
            *comparing,
            *choosing,
            Action("edit", "i", "edit the frame", move(editor.switch), "edit"),
            Action("stop-inspecting", "escape", "stop inspecting",
                   move(editor.inspect, None), "story" if view.inspect else ""),
            swap,
            Action("random", "r", "draw the next random frame", change(decode.next_random), "random"),
            Action(
                "demo", "f", "find a good demo: a small frame that separates the decoders", change(decode.next_demo)
            ),
            Action("far-left", "[", "one iteration back", move(decode.jump, -1)),
            Action("far-right", "]", "one iteration on", move(decode.jump, 1)),
            Action("home", "home", "first step", move(decode.go_to, 0)),
            Action("end", "end", "last step", move(decode.step_by, NEVER)),
        ]  # fmt: skip

    def _play_on(self, starting: bool) -> bool:
        def go_on(scene: Scene) -> Scene:
            from_the_start = starting and decode.step_of(scene) == decode.last_step(scene)
            return decode.step_by(scene, -NEVER if from_the_start else 1)

        self.state.move(go_on)
        return self.scene[DecodeState].step != END

    def _ask_for_node(self) -> None:
        advice = "A user such as 8 or U8, or a station such as B2."
        self.state.ask(Prompt("Inspect", "", advice, partial(self.state.move, editor.inspect_typed)))

    def _ask_for_slots(self) -> None:
        def accept(typed: str) -> None:
            self.state.change(editor.set_slots, read_slots(typed))

        frame, user = self.scene.frame, editor.user_in_hand(self.scene)
        slots = " ".join(map(str, frame.users[user - 1].slots))
        self.state.ask(Prompt(f"Slots of U{user}", slots, f"Numbers from 1 to {frame.slots}.", accept))

    def _ask_for_power(self) -> None:
        def accept(typed: str) -> None:
            self.state.change(editor.set_power, read_power(typed))

        user = editor.user_in_hand(self.scene)
        levels = " ".join(f"{level:g}" for level in self.scene.frame.powers_of(user).power_db)
        self.state.ask(Prompt(f"Power of U{user}", levels, "An offset in dB, or one for each of its slots.", accept))

    def derived(self) -> list[tuple[str, str]]:
        return [("load G", f"{self.scene.frame.load:.3g}"), ("radius r", f"{self.scene.frame.radius:.3g}")]

    def click(self, target: object, x: int, y: int, button: int) -> bool:
        state, view = self.state, self.scene[DecodeState]
        if view.exercise:
            if isinstance(target, Check):
                state.move(your_turn.choose, target)
                self._read()
            return isinstance(target, Check)  # a name lies on top of its slot
        self._held, self._dragged = isinstance(target, Node) and button != RIGHT_BUTTON, False
        if isinstance(target, StepTarget):
            state.move(decode.go_to, target.index)
        elif isinstance(target, Decoder):
            state.change(decode.with_decoder, target)
        elif not view.editing:
            state.move(editor.inspect, target if isinstance(target, Node) and target != view.inspect else None)
        elif isinstance(target, Node):
            state.move(editor.inspect, target)
            if button == RIGHT_BUTTON:
                state.change(editor.delete)
        elif isinstance(target, Check):
            state.change(editor.switch_slot, target.slot)
        elif isinstance(target, Projection):
            state.change(editor.add, "B" if button == RIGHT_BUTTON else "U", target.place(x, y))
        return True

    def drag(self, target: object, x: int, y: int) -> bool:
        editing, before = self.scene[DecodeState].editing, self.scene.frame
        if isinstance(target, StepTarget) and not editing:
            return self.click(target, x, y, 1)
        if isinstance(target, Projection) and editing and self._held:  # a whole drag is one undo
            (self.state.move if self._dragged else self.state.change)(editor.move_to, target.place(x, y))
            self._dragged |= self.scene.frame is not before
        return isinstance(target, Projection)
