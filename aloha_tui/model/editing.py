"""Changes to a frame. Each returns a new one."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Literal, NamedTuple

from aloha_tui.model.frame import SHARED, Frame
from aloha_tui.model.parameters import REACHES
from aloha_tui.model.places.geometry import radius_of
from aloha_tui.model.places.square import Point, brought_inside
from aloha_tui.model.radio.links import Check, User
from aloha_tui.model.radio.parameters import THRESHOLDS, with_consequences
from aloha_tui.model.radio.receiver import Powers
from aloha_tui.model.scenario import PARAMETERS
from aloha_tui.text import InputError, known_keys

FRAME_PARAMETERS = (*SHARED, *(reach.name for reach in REACHES))
"""The parameters that can change while everyone stays in place."""


STRIDE = 0.025
"""How far a key moves a user or a station."""


class Node(NamedTuple):
    """A user (U) or a base station (B)."""

    kind: Literal["U", "B"]
    number: int

    def __str__(self) -> str:
        return f"{self.kind}{self.number}"


def count_of(frame: Frame, kind: str) -> int:
    return len(frame.users if kind == "U" else frame.stations)


def place_of(frame: Frame, node: Node) -> Point:
    return frame.users[node.number - 1].place if node.kind == "U" else frame.stations[node.number - 1]


def with_parameters(frame: Frame, /, **changes: object) -> Frame:
    new = {name: PARAMETERS[name].read(value) for name, value in known_keys(changes.items(), FRAME_PARAMETERS).items()}
    reaches = {reach.name: value for reach in REACHES if (value := new.pop(reach.name, None))}
    if len(reaches) > 1:
        raise InputError(f"{' and '.join(reaches)} both set the reach. Keep one.", "radius")
    if "range_km" in reaches and not frame.side_km:
        raise InputError("range_km needs a frame with a scale. Use delta or radius.", "range_km")
    for name, value in reaches.items():
        scale = (frame.side_km or 1) if name == "range_km" else 1
        new["radius"] = radius_of(value, len(frame.stations)) if name == "delta" else value / scale
    new = with_consequences(frame, new)
    capture_db, curve = (new.get(parameter.name, getattr(frame, parameter.name)) for parameter in THRESHOLDS)
    if curve != frame.error_curve:  # the old curve's draws say nothing of the new one
        new["powers"] = tuple(powers._replace(threshold_db=()) for powers in frame.powers)
    return replace(frame, **(new | {"powers": ()} if capture_db is None and curve is None else new))


def moved(frame: Frame, node: Node, to: Point) -> Frame:
    to = brought_inside(to, torus=frame.torus)
    if node.kind == "U":
        return _with_user(frame, node.number, frame.users[node.number - 1]._replace(x=to.x, y=to.y))
    return replace(frame, stations=(*frame.stations[: node.number - 1], to, *frame.stations[node.number :]))


def added(frame: Frame, kind: str, at: Point) -> Frame:
    at = brought_inside(at, torus=frame.torus)
    if kind == "U":
        return replace(frame, users=(*frame.users, User(*at, slots=(1,))))
    return replace(frame, stations=(*frame.stations, at), names=frame.names and (*frame.names, ""))


def removed(frame: Frame, node: Node) -> Frame:
    """The frame without a node. Later ones move up by one number."""
    gone = node.number
    if node.kind == "U":
        return replace(
            frame,
            users=frame.users[: gone - 1] + frame.users[gone:],
            powers=frame.powers[: gone - 1] + frame.powers[gone:],
        )
    users = (
        user._replace(faded=tuple(Check(at - (at > gone), slot) for at, slot in user.faded if at != gone))
        for user in frame.users
    )
    stations, names = frame.stations[: gone - 1] + frame.stations[gone:], frame.names[: gone - 1] + frame.names[gone:]
    powers = (
        Powers(
            powers.power_db,
            *(tuple((at - (at > gone), slot, db) for at, slot, db in draws if at != gone) for draws in powers[1:]),
        )
        for powers in frame.powers
    )
    return replace(
        frame, stations=stations, names=names if any(names) else (), users=tuple(users), powers=tuple(powers)
    )


def with_slots(frame: Frame, number: int, slots: Iterable[int]) -> Frame:
    user, chosen = frame.users[number - 1], tuple(sorted(set(slots)))
    faded = tuple(check for check in user.faded if check.slot in chosen)
    user_powers = frame.powers_of(number)
    levels = dict(zip(user.slots, user_powers.power_db, strict=False))
    power_db = (
        tuple(levels.get(slot, user_powers.power_db[0]) for slot in chosen)
        if len(levels) > 1 and chosen
        else user_powers.power_db
    )
    kept = (tuple(draw for draw in draws if draw[1] in chosen) for draws in user_powers[1:])
    return _with_user(frame, number, user._replace(slots=chosen, faded=faded), Powers(power_db, *kept))


def with_power(frame: Frame, number: int, power_db: tuple[float, ...]) -> Frame:
    return _with_user(frame, number, frame.users[number - 1], frame.powers_of(number)._replace(power_db=power_db))


def _with_user(frame: Frame, number: int, user: User, user_powers: Powers | None = None) -> Frame:
    powers = (*map(frame.powers_of, range(1, number)), user_powers or frame.powers_of(number), *frame.powers[number:])
    return replace(frame, users=(*frame.users[: number - 1], user, *frame.users[number:]), powers=powers)
