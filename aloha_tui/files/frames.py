"""Frame files."""

from collections.abc import Callable, Mapping
from typing import Any, TypeVar

import tomli_w

from aloha_tui.files.writing import FORMAT, check_format
from aloha_tui.model import numbers
from aloha_tui.model.declaration import known_keys
from aloha_tui.model.editing import with_parameters
from aloha_tui.model.errors import InputError
from aloha_tui.model.frame import Check, Frame, User
from aloha_tui.model.layout import Point, read_point
from aloha_tui.model.parameters import RANGE_KM
from aloha_tui.model.phrases import quoted

T = TypeVar("T")
_OPTIONAL = ("title", "about", "boundary", "mpr", "max_iterations", "max_rounds")
KEYS = ("format", "slots", "radius", "delta", "side_km", "stations", "users", *_OPTIONAL)


def frame_from_table(raw: Mapping[str, Any]) -> Frame:
    table = known_keys(raw.items(), KEYS)
    check_format(table.get("format", FORMAT))
    reach = {key: table[key] for key in ("radius", "delta") if key in table}
    for key in ("slots", "stations", "users", *([] if reach else ["radius"])):
        if key not in table:
            raise InputError(f"{key} is missing. A frame needs slots, radius, stations and users.")
    try:
        side_km = RANGE_KM.kind.read(table.get("side_km"))
    except InputError as error:
        raise InputError(f"side_km = {quoted(table['side_km'])} {error}", "side_km") from None
    frame = Frame(
        stations=_entries(table, "stations", _station),
        users=_entries(table, "users", _user),
        radius=1.0,
        side_km=side_km,
        **{key: table[key] for key in ("slots", *_OPTIONAL) if key in table},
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


def _station(entry: Mapping[str, Any]) -> Point:
    return read_point(**_fields(entry, ("x", "y")))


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


def frame_text(frame: Frame) -> str:
    """TOML with one line for each station and user, which reads back as an equal frame."""
    plain = Frame(stations=frame.stations, users=(), radius=frame.radius)
    changed = {
        key: getattr(frame, key) for key in (*_OPTIONAL, "side_km") if getattr(frame, key) != getattr(plain, key)
    }
    head = tomli_w.dumps({"format": FORMAT, **changed, "slots": frame.slots, "radius": frame.radius})
    stations = "".join(f"  {{ x = {x!r}, y = {y!r} }},\n" for x, y in frame.stations)
    users = "".join(
        f"  {{ x = {x!r}, y = {y!r}, slots = {list(slots)}"
        + (f", faded = {[list(check) for check in faded]}" if faded else "")
        + " },\n"
        for x, y, slots, faded in frame.users
    )
    return f"{head}\nstations = [\n{stations}]\n\nusers = [\n{users}]\n"
