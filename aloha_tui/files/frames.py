"""A frame as a table of keys."""

import re
from collections.abc import Callable, Mapping
from functools import lru_cache
from pathlib import Path
from typing import Any, TypeVar, cast

from aloha_tui.formats.reading import names_file, user_path
from aloha_tui.model.declaration import Parameter, declared_in, real
from aloha_tui.model.editing import with_parameters
from aloha_tui.model.frame import Frame
from aloha_tui.model.idle import warn_of_idle_keys
from aloha_tui.model.parameters import RANGE_KM
from aloha_tui.model.places.square import Point, read_point
from aloha_tui.model.radio.decibels import NEVER_DB
from aloha_tui.model.radio.links import Check, User
from aloha_tui.model.radio.parameters import RADIO
from aloha_tui.model.radio.receiver import Draws, Powers
from aloha_tui.model.radio.values import OFFSET
from aloha_tui.model.scenario import plain
from aloha_tui.text import InputError, key_name, known_keys, numbers, quoted

T = TypeVar("T")
_NEVER = "never"
"""The threshold of a link that is never read."""
_DECLARED = tuple(declared_in(Frame))
_DRAWN = {parameter.name for parameter in RADIO} - set(_DECLARED)
FRAME_KEYS = ("radius", "delta", "side_km", "stations", "users", *_DECLARED)


def frame_from_table(raw: Mapping[str, Any], folder: Path) -> Frame:
    table = known_keys(raw.items(), FRAME_KEYS)
    if names_file(curve := table.get("error_curve")):
        table["error_curve"] = folder / user_path(str(curve))
    reach = {key: table[key] for key in ("radius", "delta") if key in table}
    for key in ("slots", "stations", "users", *([] if reach else ["radius"])):
        if key not in table:
            raise InputError(f"{key} is missing. A frame needs slots, radius, stations and users.")
    try:
        side_km = RANGE_KM.kind.read(table.get("side_km"))
    except InputError as error:
        raise InputError(f"side_km = {quoted(table['side_km'])} {error}", "side_km") from None
    stations = _entries(table, "stations", _station)
    names, users = tuple(name for _, name in stations), _entries(table, "users", _user)
    frame = Frame(
        stations=tuple(place for place, _ in stations),
        names=names if any(names) else (),
        users=tuple(user for user, _ in users),
        powers=tuple(powers for _, powers in users),
        radius=1.0,
        side_km=side_km,
        **{key: table[key] for key in _DECLARED if key in table},
    )
    warn_of_idle_keys(frame)
    return with_parameters(frame, **reach)


def refuse_draws(raw: Mapping[str, Any]) -> None:
    if drawn := [key for key in raw if key_name(key) in _DRAWN]:
        raise InputError(
            f"{drawn[0]} is drawn, but nothing in a frame is random. Give each user its power_db or gain_db.", drawn[0]
        )


def _entries(table: Mapping[str, Any], key: str, read: Callable[[Mapping[str, Any]], T]) -> tuple[T, ...]:
    entries = table[key]
    if not isinstance(entries, list) or not all(isinstance(entry, dict) for entry in entries):
        raise InputError(f"{key} is not a list of places. In a frame, write {key} = [{{ x = 0.1, y = 0.2 }}].", key)
    values = []
    for number, entry in enumerate(entries, 1):
        try:
            values.append(read(entry))
        except InputError as error:
            raise InputError(f"{key[:-1]} {number}: {error}", f"{key} {number}") from None
    return tuple(values)


def _fields(entry: Mapping[str, Any], needed: tuple[str, ...], *optional: str) -> dict[str, Any]:
    fields = known_keys(entry.items(), (*needed, *optional))
    if missing := [key for key in needed if key not in fields]:
        raise InputError(f"{missing[0]} is missing. Add it.")
    return fields


def _station(entry: Mapping[str, Any]) -> tuple[Point, str]:
    fields = _fields(entry, ("x", "y"), "name")
    return read_point(fields["x"], fields["y"]), str(fields.get("name", ""))


def _user(entry: Mapping[str, Any]) -> tuple[User, Powers]:
    fields = _fields(entry, ("x", "y", "slots"), "faded", *Powers._fields)
    faded = fields.get("faded", [])
    if not isinstance(faded, list) or not all(isinstance(pair, list) and len(pair) == 2 for pair in faded):
        raise InputError("faded is not a list of pairs. Write faded = [[station, slot]].")
    slots, levels = read_slots(fields["slots"]), read_power(fields.get("power_db", 0))
    if len(levels) == len(slots):  # each level stays with its slot
        levels = tuple(level for _, level in sorted(zip(slots, levels, strict=True)))
    user = User(
        *read_point(fields["x"], fields["y"]),
        slots=tuple(sorted(slots)),
        faded=tuple(Check(*_whole_numbers("faded", pair)) for pair in faded),
    )
    return user, Powers(levels, *(_draws(key, fields.get(key, [])) for key in Powers._fields[1:]))


def read_power(value: object) -> tuple[float, ...]:
    listed = re.split(r"[,;\s]+", value.strip()) if isinstance(value, str) else value
    return tuple(
        map(
            Parameter("power_db", "", 0.0, OFFSET, "").read, listed if isinstance(listed, list) and listed else [listed]
        )
    )


def _draws(key: str, value: object) -> Draws:
    if not isinstance(value, list) or not all(isinstance(draw, list) and len(draw) == 3 for draw in value):
        raise InputError(f"{key} is not a list of triples. Write {key} = [[station, slot, dB]].")
    level = Parameter(key, key, 0.0, real(-1000, 1000) if key == "gain_db" else real(-60, NEVER_DB), "")
    draws = tuple(
        (
            *_whole_numbers(key, draw[:2]),
            NEVER_DB if key != "gain_db" and str(draw[2]) in ("inf", _NEVER) else level.read(draw[2]),
        )
        for draw in value
    )
    return cast(Draws, draws)


def read_slots(value: object) -> list[int]:
    listed = value.replace(",", " ").replace(";", " ").split() if isinstance(value, str) else value
    return _whole_numbers("slots", listed if isinstance(listed, list) else [listed])


def _whole_numbers(key: str, items: list[Any]) -> list[int]:
    values = []
    for item in items:
        try:
            values.append(numbers.whole(item))
        except InputError as error:
            raise InputError(f"{key} holds {quoted(item)}, which {error}") from None
    return values


@lru_cache(maxsize=2)
def frame_table(frame: Frame) -> Mapping[str, Any]:
    """A frame as a table of keys, which reads back as an equal frame."""
    bare = Frame(stations=frame.stations, users=(), radius=frame.radius)
    changed = {k: plain(getattr(frame, k)) for k in (*_DECLARED, "side_km") if getattr(frame, k) != getattr(bare, k)}
    users = [
        {"x": x, "y": y, "slots": list(slots)}
        | ({"faded": list(map(list, faded))} if faded else {})
        | _powers_table(frame.powers_of(number))
        for number, (x, y, slots, faded) in enumerate(frame.users, 1)
    ]
    stations = [
        place._asdict() | ({"name": name} if (name := frame.name_of(number)) else {})
        for number, place in enumerate(frame.stations, 1)
    ]
    return changed | {"slots": frame.slots, "radius": frame.radius, "stations": stations, "users": users}


def _powers_table(powers: Powers) -> dict[str, object]:
    table: dict[str, object] = {
        "power_db": list(powers.power_db) if powers.power_db[1:] else powers.power_db[0],
        "gain_db": list(map(list, powers.gain_db)),
        "threshold_db": [[*draw[:2], _NEVER if draw[2] >= NEVER_DB else draw[2]] for draw in powers.threshold_db],
    }
    return {key: value for key, value in table.items() if value}
