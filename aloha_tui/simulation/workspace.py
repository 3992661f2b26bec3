"""A batch as the kernel's `Work`: its numbers, its tables of results, and scratch arrays cut from one block."""

import ctypes
import math
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from aloha_tui.model.limits import size_of
from aloha_tui.model.places.geometry import squared_reach
from aloha_tui.model.radio.parameters import has_noise_links, reach_of_interference
from aloha_tui.model.scenario import Scenario
from aloha_tui.simulation import blocks, traffic_work
from aloha_tui.simulation.batch import Batch
from aloha_tui.simulation.kernel.cell_counts import WIDTH
from aloha_tui.simulation.kernel.hearing import MOST_BANDS
from aloha_tui.simulation.kernel.one_pass import SPARES
from aloha_tui.simulation.kernel.work import FIELDS, Work

CACHE_LINE = 64
NO_LIMIT = 2**62
MOST_ROOM = 2**31 - 2**11
"""Edges are numbered in 31 bits, and all of them leaving a spare check must not make it clean."""
FIRST_MARGIN = 1.05
SAME_NAME = [name for name, (_, array) in FIELDS.items() if hasattr(Scenario, name) and not array]
"""The numbers that the kernel takes as the scenario has them."""
_WIDTHS = {name: np.dtype(kind).itemsize for name, (kind, _) in FIELDS.items()}


class _Record(ctypes.Structure):
    _fields_ = tuple(
        (name, ctypes.c_void_p if array else ctypes.c_double if kind == "float64" else ctypes.c_int64)
        for name, (kind, array) in FIELDS.items()
    )


class Workspace:
    """The same numbers and arrays for compiled code, as a `record`, and for Python, by `as_work`."""

    def __init__(self, batch: Batch, users: NDArray[np.int64]) -> None:
        """Lay out the kernel's memory for a batch. `users` is n by run and load."""
        self.record = _Record()
        self.arrays: dict[str, NDArray[Any]] = {}
        self._block: blocks.Block | None = None
        self._batch, self._most, self._margin = batch, int(users.max()), FIRST_MARGIN
        (runs, loads), switches, parts = users.shape, batch.switches, len(batch.parts) - 1
        self._set(
            **_setting_of(batch.scenario),
            first_run=batch.runs.start,
            load_count=loads,
            users=users,
            decoders=len(switches),
            in_time=[in_time for in_time, _ in switches],
            in_space=[in_space for _, in_space in switches],
            with_messages=batch.with_messages,
            covered=np.zeros_like(users),
            collected=np.zeros((runs, len(switches), loads), np.int64),
            messages=np.zeros(
                (runs if any("rounds" in part for part in batch.parts) else 1, len(switches), loads), np.int64
            ),
            parts=parts - len(switches) * ("count_by_cell" in batch.parts),
            program=[0] * parts,
            across=batch.cells,
            with_worth=batch.with_worth,
            with_rival=bool(batch.rival),
            absent=batch.rival.absent if batch.rival else (),
            sums=np.zeros((batch.cells**2 + 1 + batch.scenario.stations * batch.with_worth, WIDTH), np.int64),
            **(traffic_work.setting_of(batch) if batch.demand else {}),
        )
        self._provide()

    def enlarge(self) -> None:
        if self.record.edge_room == MOST_ROOM:
            raise MemoryError("more edges than the kernel can number")
        self._margin, self._most = 1.5 * self._margin, max(self._most, self.record.present)
        self._provide()

    def close(self) -> None:
        """Give back the scratch arrays. The tables of results stay."""
        if self._block is not None:
            blocks.give_back(self._block)
            self._block = None

    def as_work(self) -> Work:
        work = Work()
        for name in FIELDS:
            setattr(
                work, name, self.arrays[name].reshape(-1).data if name in self.arrays else getattr(self.record, name)
            )
        return work

    def take_numbers(self, work: Work) -> None:
        """Bring the record up to what Python has done with `as_work`."""
        self._set(**{name: getattr(work, name) for name, (_, array) in FIELDS.items() if not array})

    def _set(self, **values: Any) -> None:
        for name, value in values.items():
            kind, array = FIELDS[name]
            if array:
                self.arrays[name] = np.ascontiguousarray(value, kind)
            setattr(self.record, name, self.arrays[name].ctypes.data if array else value)

    def _provide(self) -> None:
        users = int((self._most + 200) * self._margin) if self._batch.demand else self._most
        rooms = _rooms(self._batch.scenario, users, self._margin)
        sizes = _scratch(self._batch, users, **rooms)
        self.arrays.pop("lasting_keys", None)
        self.arrays = {name: array for name, array in self.arrays.items() if name not in sizes}
        self.close()
        self._block, first = blocks.take(sum(sizes.values())), 0
        self._set(**rooms, user_room=users)
        for name, size in sizes.items():
            self._set(**{name: self._block[first : first + size].view(FIELDS[name][0])})
            first += size
        self._set(lasting_keys=self.arrays.get("lasting_keys", self.arrays["keys"]))


def memory_for(batch: Batch) -> int:
    """Bytes that the kernel's arrays take for one frame."""
    batch = batch.of_both_plans if batch.rival else batch
    users = math.ceil(batch.users[-1])
    lasting = traffic_work.memory_for(batch.demand) if batch.demand else 0
    return lasting + sum(_scratch(batch, users, **_rooms(batch.scenario, users, FIRST_MARGIN)).values())


def _rooms(scenario: Scenario, users: int, margin: float) -> dict[str, int]:
    edges, replicas = size_of(scenario, users).edges, scenario.degrees.mean
    usual = {"pair_room": edges / replicas + scenario.stations, "replica_room": users * replicas, "edge_room": edges}
    return {name: min(int((number + 2000) * margin), MOST_ROOM) for name, number in usual.items()}


def _scratch(batch: Batch, users: int, *, pair_room: int, replica_room: int, edge_room: int) -> dict[str, int]:
    """The bytes of each array that the batch's parts need. Some write one past the end, which saves a branch."""
    scenario, parts = batch.scenario, {name for part in batch.parts for name in (part, part.partition("_")[0])}
    parts |= {"peel_by_power"} if "peel_in_iterations" in parts else set()
    stations, checks = scenario.stations, scenario.checks + SPARES
    needs = {
        "hear_few": {"xs ys": users},
        "hear_many": {"cell_xs cell_ys": stations, "cells": _side(scenario) ** 2 + 1, "bands": MOST_BANDS},
        "connect": {
            "station_xs station_ys numbers": stations,
            "keys masks first sent start": users,
            "heard sender": pair_room,
            "chosen": replica_room,
            "last_sender": scenario.slots,
            "check owner": edge_room,
            "fresh queue": checks,
        },
        "count_by_cell": {
            "fate done top cell_of touched": users,
            "fates": 4 * batch.cells**2,
            "muted": checks if batch.rival else scenario.slots,
        },
        "play": {"lasting_keys done top": users},
        "list_members": {"head": checks, "member": edge_room},
        "set_apart": {"far_first": users, "far_heard far_distance": pair_room},
        "weigh": {
            "far audible": users,
            "power tolerance gain ranked": edge_room,
            "fresh_total": checks,
            "fresh_ahead fresh_behind bound": edge_room + checks,
        },
        "peel_by_power": {"total waiting": checks, "remains": edge_room, "ahead behind queue": edge_room + checks},
        "peel_in_iterations": {"told": edge_room, "news": 2 * edge_room + 1, "changes": len(batch.users)},
        "peel": {"words": checks, "left": edge_room, "done": users},
        "rounds": {
            "level before news": edge_room,
            "read reach": edge_room if scenario.captures else min(edge_room, checks * scenario.mpr),
            "bar": checks,
            "top": users,
            "changes": len(batch.users),
        },
        "rounds_by_power": {
            "born": users,
            "far_head": checks,
            "far_next": edge_room,
            "by_load totals": 2 * len(batch.users) + 2,
        },
    }
    lengths = [
        (length, name)
        for part, arrays in needs.items()
        if part in parts
        for names, length in arrays.items()
        for name in names.split()
    ]
    # Where several parts size one array, the largest size wins.
    longest = dict.fromkeys((name for _, name in lengths), 0) | {name: length for length, name in sorted(lengths)}
    return {name: -(-(length + 1) * _WIDTHS[name] // CACHE_LINE) * CACHE_LINE for name, length in longest.items()}


def _side(scenario: Scenario) -> int:
    """The side of the grid in which stations are looked for. Below three, a user's nine cells would repeat."""
    side = int(min(0.999 / (scenario.reach_radius * reach_of_interference(scenario)), 2 * math.sqrt(scenario.stations)))
    return side if side >= 3 else 1


@lru_cache(maxsize=8)
def _setting_of(scenario: Scenario) -> dict[str, Any]:
    sites, people = scenario.terrain.stations, scenario.terrain.people
    drawn = people and {
        "guides": len(people.guide),
        "guide": people.guide,
        "places": people.points,
        "shares": people.cumulative,
    }
    return {
        **{name: NO_LIMIT if (value := getattr(scenario, name)) is None else value for name in SAME_NAME},
        **_radio_of(scenario),
        "squared_reach": squared_reach(scenario.reach_radius * reach_of_interference(scenario)),
        "side": _side(scenario),
        **(drawn or {}),
        "draw_numbers": np.array(scenario.draw_numbers, dtype=np.int32),
        "fixed": bool(sites),
        "sites": np.array(sites, dtype=np.float64),
        "terms": len(scenario.degrees.terms),
        "degrees": [degree for degree, _ in scenario.degrees.terms],
        "cumulative": scenario.degrees.cumulative(),
    }


def _radio_of(scenario: Scenario) -> dict[str, Any]:
    levels, curve, radius = scenario.power_db, scenario.error_curve, scenario.reach_radius
    return {
        "squared_radius": radius * radius,
        "squared_near": squared_reach(scenario.hearing_radius),
        "with_far": has_noise_links(scenario),
        "offsets": levels.values,
        "choices": 0 if levels.between else len(levels.values),
        "per_replica": scenario.power_per == "replica",
        **({"curve_rows": len(curve.sinrs), "sinrs": curve.sinrs, "rates": curve.rates} if curve else {}),
    }
