"""Choosing a user or a station in Decode, and changing the frame around it."""

from collections.abc import Iterable
from contextlib import suppress
from typing import Literal

from aloha_tui.model import editing
from aloha_tui.model.editing import STRIDE, Node, count_of, place_of
from aloha_tui.model.frame import Frame
from aloha_tui.model.places.square import Point
from aloha_tui.scene.key_bindings import key_for
from aloha_tui.scene.scene import Scene
from aloha_tui.scene.value_parsers import NODE
from aloha_tui.text import InputError, counted, quoted
from aloha_tui.views.decode.state import DecodeState

NodeKind = Literal["U", "B"]


def inspect(scene: Scene, node: Node | None) -> Scene:
    return scene.updated(DecodeState, inspect=node)


def inspect_typed(scene: Scene, typed: str) -> Scene:
    with suppress(InputError):
        if (node := NODE.read(typed)) and node.number <= count_of(scene.frame, node.kind):
            return inspect(scene, node)
    sizes = f"{counted(len(scene.frame.users), 'user')} and {counted(len(scene.frame.stations), 'station')}"
    raise InputError(f"{quoted(typed)} is not in this frame, which has {sizes}. Type one such as U1 or B1.")


def inspect_next(scene: Scene, kind: NodeKind, direction: int) -> Scene:
    """Inspect the next user or station. Outside the editor, nobody is inspected after the last."""
    count, node = count_of(scene.frame, kind), scene[DecodeState].inspect
    number = (node.number if node and node.kind == kind else 0) + direction
    number = number % (count + 1) or (scene[DecodeState].editing and (1 if direction > 0 else count))
    return inspect(scene, Node(kind, int(number)) if number and count else None)


def switch(scene: Scene) -> Scene:
    """Start or stop editing."""
    view = scene[DecodeState]
    return scene.updated(DecodeState, editing=not view.editing, inspect=None if view.editing else view.inspect)


def in_hand(scene: Scene) -> Node:
    node = scene[DecodeState].inspect
    assert node, "the editor always has something in hand"
    return node


def user_in_hand(scene: Scene) -> int:
    if in_hand(scene).kind == "B":
        raise InputError(f"Only users have slots. Press {key_for('next-user', 'u')} to choose one.")
    return in_hand(scene).number


def move_to(scene: Scene, place: Point) -> Scene:
    return _edited(scene, editing.moved(scene.frame, in_hand(scene), place))


def move_by(scene: Scene, right: int, up: int) -> Scene:
    x, y = place_of(scene.frame, in_hand(scene))
    return move_to(scene, Point(x + right * STRIDE, y + up * STRIDE))


def add(scene: Scene, kind: NodeKind, place: Point | None = None) -> Scene:
    x, y = place_of(scene.frame, in_hand(scene))
    frame = editing.added(scene.frame, kind, place or Point(x + (4 * STRIDE if x < 0.3 else -4 * STRIDE), y))
    return inspect(_edited(scene, frame), Node(kind, count_of(frame, kind)))


def delete(scene: Scene) -> Scene:
    return _edited(scene, editing.removed(scene.frame, in_hand(scene)))


def set_slots(scene: Scene, slots: Iterable[int]) -> Scene:
    return _edited(scene, editing.with_slots(scene.frame, user_in_hand(scene), slots))


def set_power(scene: Scene, levels: tuple[float, ...]) -> Scene:
    return _edited(scene, editing.with_power(scene.frame, user_in_hand(scene), levels))


def switch_slot(scene: Scene, slot: int) -> Scene:
    return set_slots(scene, set(scene.frame.users[user_in_hand(scene) - 1].slots) ^ {slot})


def _edited(scene: Scene, frame: Frame) -> Scene:
    return scene.updated(DecodeState, shown=scene.shown.with_frame(frame))
