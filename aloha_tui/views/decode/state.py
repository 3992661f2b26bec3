"""What Decode shows of its frame: the step, the side picture, and a student's turn."""

from dataclasses import dataclass, replace
from typing import Literal, Self

from aloha_tui.model.declaration import FLAG, Parameter, choice
from aloha_tui.model.decoders import Decoder
from aloha_tui.model.editing import Node, count_of
from aloha_tui.model.frame import Frame
from aloha_tui.model.radio.links import Check
from aloha_tui.scene import value_parsers as parsers
from aloha_tui.scene.frames import ShownFrame
from aloha_tui.scene.scene import DECODER, FrameState, HandOver

CROWD = 12
"""More users than this do not fit the graph at 80 columns."""
SIDES = ("signals", "graph", "progress")
EXERCISE = Parameter("exercise", "exercise", False, FLAG, "Whether it is the student's turn.")


@dataclass(frozen=True)
class Turn:
    """How far a student has got with one frame under one decoder."""

    frame: Frame
    decoder: Decoder
    chosen: Check
    picks: tuple[Check, ...] = ()
    outcome: Literal["", "read", "wrong", "hinted", "shown", "early", "solved"] = ""
    """What came of the last move."""


@dataclass(frozen=True, kw_only=True)
class DecodeState(FrameState):
    name = "decode"
    decoder: Parameter[Decoder] = DECODER
    step: Parameter[int] = Parameter("step", "step", 0, parsers.STEP, "0 is before decoding.")
    side: Parameter[str] = Parameter("side", "side", SIDES[0], choice(*SIDES), "What stands beside the map.")
    inspect: Parameter[Node | None] = Parameter("inspect", "inspect", None, parsers.NODE, "A user or a station.")
    editing: Parameter[bool] = Parameter("editing", "editing", False, FLAG, "Whether keys change the frame.")
    exercise: Parameter[bool] = EXERCISE
    turn: Turn | None = None

    def __post_init__(self) -> None:
        """Make sure that the inspected node exists, and that the editor always has one in hand."""
        frame, node = self.shown.frame, self.inspect
        if node and node.number > (count := count_of(frame, node.kind)):
            node = Node(node.kind, count) if count and self.editing else None
        if self.editing and node is None:
            node = Node("U" if frame.users else "B", 1)
        object.__setattr__(self, "inspect", node)

    def taking(self, value: HandOver) -> Self | None:
        """Show a frame from its first step. Beside one of many users stand the signals, as the graph would not fit."""
        if not isinstance(value, ShownFrame):
            return None
        side = self.side if len(value.frame.users) <= CROWD else SIDES[0]
        return replace(self, shown=value, step=0, side=side, inspect=None, editing=False, exercise=False)
