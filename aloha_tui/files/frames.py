"""A frame as a table of keys."""

from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import Any, TypeVar

from aloha_tui.model import numbers
from aloha_tui.model.declaration import declared_in, known_keys
from aloha_tui.model.editing import with_parameters
from aloha_tui.model.errors import InputError
from aloha_tui.model.frame import Check, Frame, User
from aloha_tui.model.parameters import RANGE_KM
from aloha_tui.model.phrases import quoted
from aloha_tui.model.places.square import Point, read_point

T = TypeVar("T")
_DECLARED = tuple(declared_in(Frame))
FRAME_KEYS = ("radius", "delta", "side_km", "stations", "users", *_DECLARED)


def frame_from_table(raw: Mapping[str, Any]) -> Frame:
    table = known_keys(raw.items(), FRAME_KEYS)
    reach = {key: table[key] for key in ("radius", "delta") if key in table}
    for key in ("slots", "stations", "users", *([] if reach else ["radius"])):
        if key not in table:
            raise InputError(f"{key} is missing. A frame needs slots, radius, stations and users.")
    try:
        side_km = RANGE_KM.kind.read(table.get("side_km"))
    except InputError as error:
        raise InputError(f"side_km = {quoted(table['side_km'])} {error}", "side_km") from None
    stations = _entries(table, "stations", _station)
    names = tuple(name for _, name in stations)
    frame = Frame(
        stations=tuple(place for place, _ in stations),
        names=names if any(names) else (),
        users=_entries(table, "users", _user),
        radius=1.0,
        side_km=side_km,
        **{key: table[key] for key in _DECLARED if key in table},
    )
    return with_parameters(frame, **reach)


def _entries(table: Mapping[str, Any], key: str, read: Callable[[Mapping[str, Any]], T]) -> tuple[T, ...]:
    entries = table[key]
    if not isinstance(entries, list) or not all(isinstance(entry, dict) for entry in entries):
        raise InputError(f"{key} is not a list of places. In a frame, write {key} = [{{ x = 0.1, y = 0.2 }}].", key)
    found = []
    for number, entry in enumerate(entries, 1):
        try:
            found.append(read(entry))
        except InputError as error:
            raise InputError(f"{key[:-1]} {number}: {error}", f"{key} {number}") from None
    return tuple(found)


def _fields(entry: Mapping[str, Any], needed: tuple[str, ...], *optional: str) -> dict[str, Any]:
    fields = known_keys(entry.items(), (*needed, *optional))
    if missing := [key for key in needed if key not in fields]:
        raise InputError(f"{missing[0]} is missing. Add it.")
    return fields


def _station(entry: Mapping[str, Any]) -> tuple[Point, str]:
    fields = _fields(entry, ("x", "y"), "name")
    return read_point(fields["x"], fields["y"]), str(fields.get("name", ""))


def _user(entry: Mapping[str, Any]) -> User:
    fields = _fields(entry, ("x", "y", "slots"), "faded")
    faded = fields.get("faded", [])
    if not isinstance(faded, list) or not all(isinstance(pair, list) and len(pair) == 2 for pair in faded):
        raise InputError("faded is not a list of pairs. Write faded = [[station, slot]].")
    return User(
        *read_point(fields["x"], fields["y"]),
        slots=tuple(sorted(read_slots(fields["slots"]))),
        faded=tuple(Check(*_whole_numbers("faded", pair)) for pair in faded),
    )


def read_slots(value: object) -> list[int]:
    listed = value.replace(",", " ").replace(";", " ").split() if isinstance(value, str) else value
    return _whole_numbers("slots", listed if isinstance(listed, list) else [listed])


def _whole_numbers(key: str, items: list[Any]) -> list[int]:
    found = []
    for item in items:
        try:
            found.append(numbers.whole(item))
        except InputError as error:
            raise InputError(f"{key} holds {quoted(item)}, which {error}") from None
    return found


@lru_cache(maxsize=2)
def frame_table(frame: Frame) -> Mapping[str, Any]:
    """It reads back as an equal frame."""
    plain = Frame(stations=frame.stations, users=(), radius=frame.radius)
    changed = {k: getattr(frame, k) for k in (*_DECLARED, "side_km") if getattr(frame, k) != getattr(plain, k)}
    users = [
        {"x": x, "y": y, "slots": list(slots)} | ({"faded": list(map(list, faded))} if faded else {})
        for x, y, slots, faded in frame.users
    ]
    stations = [
        place._asdict() | ({"name": name} if (name := frame.name_of(number)) else {})
        for number, place in enumerate(frame.stations, 1)
    ]
    return changed | {"slots": frame.slots, "radius": frame.radius, "stations": stations, "users": users}
