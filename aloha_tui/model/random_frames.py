"""A scenario's random frames, drawn in plain Python. Run k here is the frame that a sweep counts as run k."""

import math
from bisect import bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Any, cast

import numpy as np
from numpy.typing import NDArray

from aloha_tui.formats.inputs import passing_on_inputs
from aloha_tui.formats.sites.listing import Numbers
from aloha_tui.model import limits
from aloha_tui.model.frame import SHARED, Frame
from aloha_tui.model.parameters import LOAD, RUN, USERS
from aloha_tui.model.places.layout import Sites
from aloha_tui.model.places.square import Point
from aloha_tui.model.radio import draws
from aloha_tui.model.radio.links import Check, Link, User
from aloha_tui.model.radio.receiver import Powers
from aloha_tui.model.randomness import Draw, Stream, below, child, place, stream_key, uniform
from aloha_tui.model.scenario import Scenario, check_is_scenario
from aloha_tui.text import InputError


@passing_on_inputs
def draw_frame(scenario: Scenario, *, users: int | None = None, load: float | None = None, run: int = 1) -> Frame:
    """The frame of one run, with a given number of users or at a given load (by default 0.5).

    >>> draw_frame(Scenario(), load=0.6)
    <Frame: 40 stations, 40 slots, 960 users>
    """
    check_is_scenario(scenario, "draw_frame")
    run = RUN.read(run)
    count = users_in_run(scenario, users=users, load=load, run=run)
    limits.DECODE.check(limits.size_of(scenario, count))
    user_key = stream_key(scenario.seed, run, Stream.USERS)
    keys = [child(user_key, user) for user in range(count)]
    return _frame_of(scenario, run, keys, keys)


def frame_of_devices(scenario: Scenario, devices: Iterable[int], *, run: int, frame: int) -> Frame:
    """One frame of a run of traffic, in which these devices send."""
    user_key = stream_key(scenario.seed, run, Stream.USERS)
    lasting = [child(user_key, device) for device in devices]
    return _frame_of(scenario, run, [child(child(key, Draw.FRAME), frame) for key in lasting], lasting)


def _frame_of(scenario: Scenario, run: int, keys: list[int], lasting: list[int]) -> Frame:
    """Draw a frame from its users' random keys.

    A user's `lasting` key draws its place, its own power and its shadowing, and its other key all the rest.
    """
    cumulative = scenario.degrees.cumulative()
    places = user_places(scenario, np.array(lasting, dtype=np.uint64)).tolist()
    frame = Frame(
        stations=stations_in_run(scenario, run),
        users=tuple(User(x, y, _slots(key, scenario, cumulative)) for key, (x, y) in zip(keys, places, strict=True)),
        radius=scenario.reach_radius,
        side_km=scenario.side_km,
        names=scenario.layout.names if isinstance(scenario.layout, Sites) else (),
        **{name: getattr(scenario, name) for name in SHARED},
    )
    frame = _with_erasures(frame, keys, scenario) if scenario.erasure else frame
    if not scenario.captures:
        return frame
    numbered = enumerate(zip(keys, lasting, strict=True), 1)
    return replace(frame, powers=tuple(_powers(frame, number, *user_keys, scenario) for number, user_keys in numbered))


def stations_in_run(scenario: Scenario, run: int) -> tuple[Point, ...]:
    key = stream_key(scenario.seed, run, Stream.STATIONS)
    return scenario.terrain.stations or tuple(Point(*place(child(key, index))) for index in range(scenario.stations))


def user_places(scenario: Scenario, keys: Any) -> Numbers:
    """Draw the places of users from their keys, as rows of x and y."""
    people = scenario.terrain.people
    return people.at(cast(Numbers, uniform(keys))) if people else np.array(place(keys)).T


def users_in_run(scenario: Scenario, *, users: int | None, load: float | None, run: int) -> int:
    if users is not None and load is not None:
        raise InputError("users and load both set the number of users. Keep one.", "load")
    if users is not None:
        return USERS.read(users)
    mean = scenario.users_at(LOAD.default if load is None else LOAD.read(load))
    limits.check_sweep(scenario, mean)
    return int(arrivals(scenario, [mean], range(run, run + 1))[0, 0])


def arrivals(scenario: Scenario, means: Sequence[float], runs: range) -> NDArray[np.int64]:
    """Draw the number of users n for each run (rows) and load (columns)."""
    if scenario.arrivals == "fixed":
        return np.tile(np.array(means, dtype=np.int64), (len(runs), 1))
    # One quantile serves all loads of a run, so n rises with the load and one pass still gives the curve.
    quantiles = np.array([uniform(stream_key(scenario.seed, run, Stream.ARRIVALS)) for run in runs])
    columns = [first + np.searchsorted(table, quantiles) for first, table in map(_poisson_table, means)]
    return np.maximum.accumulate(np.stack(columns, axis=1), axis=1).astype(np.int64)


@lru_cache(maxsize=256)
def _poisson_table(mean: float) -> tuple[int, NDArray[np.float64]]:
    spread = 9 * math.sqrt(mean) + 25
    first = max(0, int(mean - spread))
    logs = np.concatenate(([0.0], np.cumsum(np.log(mean / np.arange(first + 1, int(mean + spread))))))
    totals = np.cumsum(np.exp(logs - logs.max()))
    return first, totals / totals[-1]


def _slots(key: int, scenario: Scenario, cumulative: list[float]) -> tuple[int, ...]:
    degree, _ = scenario.degrees.terms[bisect_right(cumulative, uniform(child(key, Draw.DEGREE)))]
    slots: set[int] = set()
    draw = int(Draw.FIRST_SLOT)
    while len(slots) < degree:
        slots.add(below(child(key, draw), scenario.slots) + 1)
        draw += 1
    return tuple(sorted(slots))


def _with_erasures(frame: Frame, keys: list[int], scenario: Scenario) -> Frame:
    numbers = scenario.draw_numbers

    def lost(key: int, check: Check) -> bool:
        return (
            uniform(child(child(child(key, Draw.ERASURE), numbers[check.station - 1]), check.slot - 1))
            < scenario.erasure
        )

    users = (
        user._replace(
            faded=tuple(link.check for link in (*frame.links[n], *frame.noise_links[n]) if lost(key, link.check))
        )
        for n, (key, user) in enumerate(zip(keys, frame.users, strict=True), 1)
    )
    return replace(frame, users=tuple(users))


def _powers(frame: Frame, user: int, key: int, lasting: int, scenario: Scenario) -> Powers:
    levels, numbers, curve = scenario.power_db, scenario.draw_numbers, scenario.error_curve
    slots = frame.users[user - 1].slots if scenario.power_per == "replica" and levels.vary else (0,)

    def share(kind: int, link: Link) -> float:
        return draws.link_share(key, kind, numbers[link.station - 1], link.slot - 1)

    def gain(link: Link) -> float:
        fade = draws.rayleigh_db(share(draws.RAYLEIGH, link)) if scenario.rayleigh else 0.0
        spread = scenario.shadowing_db
        return fade + (spread and spread * draws.shadow(lasting, numbers[link.station - 1]))

    varying = (*frame.links[user], *frame.noise_links[user]) if scenario.rayleigh or scenario.shadowing_db else ()
    choices = 0 if levels.between else len(levels.values)
    return Powers(
        tuple(draws.offset_db(key if slot else lasting, slot, levels.values, choices) for slot in slots),
        tuple((*link.check, gain(link)) for link in varying),
        tuple((*link.check, curve.threshold(share(draws.THRESHOLD, link))) for link in frame.links[user])
        if curve
        else (),
    )
