"""One run's graph, drawn at the highest load."""

from typing import Any, NamedTuple

import numpy as np

from aloha_tui.model.randomness import Draw, Stream
from aloha_tui.simulation.kernel.hashing import below, child, place, uniform
from aloha_tui.simulation.kernel.hearing import WORD_BITS, scan, search_grid
from aloha_tui.simulation.kernel.jit import Array, at, compiled
from aloha_tui.simulation.kernel.scratch import new_floats, new_indices, new_words
from aloha_tui.simulation.setting import Setting
from aloha_tui.simulation.workspace import Workspace

_STATIONS, _USERS = np.uint64(Stream.STATIONS), np.uint64(Stream.USERS)
_FADING, _DEGREE, _FIRST_SLOT = (np.uint64(draw) for draw in (Draw.FADING, Draw.DEGREE, Draw.FIRST_SLOT))

NEVER_CLEAN = 2**31
"""The degree at which the spare check starts."""


class Graph(NamedTuple):
    """User i's edges are start[i] to start[i + 1]: station by station, and within each, replica by replica.

    A faded edge keeps its position and leads to a spare check after the real ones.
    """

    start: Array
    replicas: Array
    check: Array
    owner: Array
    xs: Array
    ys: Array
    sites: Array


@compiled
def word_of(edge: Any) -> Any:
    """What an edge adds to its check's word: 1 to the degree (low half), its number to the sum (high half).

    When one edge is left, the sum names it, so the check needs no list.
    """
    return at(edge) << at(32) | at(1)


@compiled
def draw_graph(space: Workspace, setting: Setting, run: int, users: Array) -> Graph:
    """The frame of a run at the last of `users`. Its first n users are the frame at n, for each n in `users`."""
    run_key = child(child(at(setting.seed), at(0)), at(run))
    station_key, user_key = child(run_key, _STATIONS), child(run_key, _USERS)
    sites, heights, keys = np.empty((setting.stations, 2)), np.empty(setting.stations), new_words(space, users[-1])
    numbers = np.empty(setting.stations, np.uint64)
    for station in range(setting.stations):
        numbers[station] = station
        heights[station] = _site(setting.sites, station_key, at(station))[1]
    xs, ys = new_floats(space, len(keys)), new_floats(space, len(keys))
    for user in range(len(keys)):
        keys[user] = child(user_key, at(user))
        xs[user], ys[user] = place(keys[user])
    if setting.stations > WORD_BITS:
        # Neighbours on the map become neighbours in memory. Users that leave at the same load may change places.
        _sort_into_bands(numbers, heights)
        for load in range(len(users)):
            previous = users[load - 1] if load else 0
            _sort_into_bands(keys[previous : users[load]], ys[previous : users[load]])
        for user in range(len(keys)):
            xs[user], ys[user] = place(keys[user])
    for station in range(setting.stations):
        sites[station, 0], sites[station, 1] = _site(setting.sites, station_key, numbers[station])
    if setting.stations > WORD_BITS:
        first, heard = search_grid(space, sites, xs, ys, setting.squared_reach, setting.torus)
    else:
        first, heard = scan(sites, xs, ys, setting.squared_reach, setting.torus)
    start, replicas, check, owner = _connect(space, setting, keys, numbers, first, heard)
    return Graph(start, replicas, check, owner, xs, ys, sites)


@compiled
def _site(fixed: Array, key: Any, station: Any) -> Any:
    return (fixed[station, 0], fixed[station, 1]) if len(fixed) else place(child(key, station))


@compiled
def _sort_into_bands(items: Array, heights: Array) -> None:
    """Sort roughly by height, in place and in linear time."""
    bands = min(len(items) // 8 + 1, 1024)
    ends, unsorted = np.zeros(bands + 2, np.uint32), np.empty(len(items), np.uint64)
    for index in range(len(items)):
        ends[int((heights[index] + 0.5) * bands) + 1] += 1
        unsorted[index] = items[index]
    for band in range(bands):
        ends[band + 1] += ends[band]
    for index in range(len(items)):
        band = int((heights[index] + 0.5) * bands)
        items[ends[band]] = unsorted[index]
        ends[band] += 1


@compiled
def _connect(
    space: Workspace, setting: Setting, keys: Array, numbers: Array, first: Array, heard: Array
) -> tuple[Array, Array, Array, Array]:
    users, slots, erasure = len(keys), at(setting.slots), setting.erasure
    degrees, cumulative = setting.degrees, setting.cumulative
    replicas = new_indices(space, users)
    edges = 0
    for user in range(users):
        term = 0
        if len(degrees) > 1:
            chance = uniform(child(keys[user], _DEGREE))
            for index in range(len(degrees) - 1):
                term += chance >= cumulative[index]
        replicas[user] = degrees[at(term)]
        edges += degrees[at(term)] * (np.int64(first[user + 1]) - first[user])
    if edges >= NEVER_CLEAN:
        raise MemoryError("more edges than the kernel can number")

    start, check, owner = new_indices(space, users + 1), new_indices(space, edges), new_indices(space, edges)
    chosen, last_sender = np.empty(degrees[-1], np.uint32), np.zeros(setting.slots, np.uint32)
    edge = at(0)
    for user in range(users):
        start[user] = edge
        key, degree, found, draw = keys[user], at(replicas[user]), at(0), _FIRST_SLOT
        while found < degree:
            slot = below(child(key, draw), slots)
            chosen[found] = slot
            found += at(last_sender[slot] != user + 1)
            last_sender[slot] = user + 1
            draw += at(1)
        for index in range(first[user], first[user + 1]):
            station = at(heard[index])
            replica = at(0)
            while replica < degree:
                check[edge + replica], owner[edge + replica] = station * slots + chosen[replica], user
                replica += at(1)
            if erasure > 0:
                fading, faded = child(child(key, _FADING), numbers[station]), at(0)
                for replica in range(degree):
                    if uniform(child(fading, at(chosen[replica]))) < erasure:
                        check[edge + replica] = setting.stations * setting.slots
                        faded += at(1)
                if faded == degree:  # this station does not hear the user at all
                    continue
            edge += degree
    start[users] = edge
    return start, replicas, check[:edge], owner[:edge]


@compiled
def empty_words(space: Workspace, setting: Setting) -> Array:
    words = new_words(space, setting.stations * setting.slots + 1)
    words.fill(0)
    words[-1] = NEVER_CLEAN
    return words


@compiled
def member_lists(check: Array, checks: int) -> tuple[Array, Array]:
    """Each check's edges as a linked list in rising order, for receivers that read several users at once."""
    head, following = np.zeros(checks, np.uint32), np.empty(len(check), np.uint32)
    for edge in range(len(check) - 1, -1, -1):
        following[edge], head[check[edge]] = head[check[edge]], edge
    return head, following


@compiled
def cancelled_with(edge: Any, first: Any, stop: Any, replicas: Any, in_time: bool, in_space: bool) -> Any:
    """(first, stop, stride) of the edges that go when `edge` is read, given its user's first and stop."""
    if in_time and in_space:
        return first, stop, at(1)
    if not in_time and not in_space:
        return edge, edge + at(1), at(1)
    replica = at(np.uint32(edge - first) % np.uint32(replicas))
    if in_time:
        return edge - replica, edge - replica + replicas, at(1)
    return first + replica, stop, replicas


@compiled
def count_covered(start: Array, users: Array, covered: Array) -> None:
    total = previous = 0
    for load in range(len(users)):
        for user in range(previous, users[load]):
            total += start[at(user + 1)] > start[at(user)]
        covered[load], previous = total, users[load]
