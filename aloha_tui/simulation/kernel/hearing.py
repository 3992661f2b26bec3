"""Which stations have each user in reach.

Both searches return `first` and `heard`: user i's stations are heard[first[i]:first[i + 1]].
"""

import math

import numpy as np

from aloha_tui.simulation.kernel.intrinsics import lowest_bit
from aloha_tui.simulation.kernel.jit import Array, at, compiled
from aloha_tui.simulation.kernel.scratch import new_indices
from aloha_tui.simulation.workspace import Workspace

WORD_BITS = 64


@compiled
def _in_reach(dx: float, dy: float, squared_reach: float, torus: bool) -> bool:
    if torus:
        dx, dy = min(abs(dx), 1 - abs(dx)), min(abs(dy), 1 - abs(dy))
    return dx * dx + dy * dy <= squared_reach


@compiled
def scan(sites: Array, xs: Array, ys: Array, squared_reach: float, torus: bool) -> tuple[Array, Array]:
    """Up to 64 stations: one bit each, set for all users at once in a loop that vectorises."""
    users = len(xs)
    masks = np.zeros(users, np.uint64)
    total = 0
    for station in range(len(sites)):
        x, y, bit = sites[station, 0], sites[station, 1], at(1) << at(station)
        for user in range(users):
            near = _in_reach(xs[user] - x, ys[user] - y, squared_reach, torus)
            masks[user] |= bit if near else at(0)
            total += near
    first, heard = np.empty(users + 1, np.uint32), np.empty(total + 4, np.uint32)
    filled = 0
    for user in range(users):
        first[user] = filled
        mask = masks[user]
        while mask:
            for _ in range(4):  # writing past the end costs less than a branch on how many there are
                heard[at(filled)] = lowest_bit(mask)
                filled += mask != 0
                mask &= mask - at(1)
    first[users] = filled
    return first, heard


@compiled
def _cell(coordinate: float, side: int) -> int:
    return min(int((coordinate + 0.5) * side), side - 1)


@compiled
def search_grid(
    space: Workspace, sites: Array, xs: Array, ys: Array, squared_reach: float, torus: bool
) -> tuple[Array, Array]:
    """Any number of stations: sort them into cells at least r wide, and try the nine cells around each user."""
    stations, users = len(sites), len(xs)
    side = int(min(0.999 / math.sqrt(squared_reach), 2 * math.sqrt(stations)))
    side = side if side >= 3 else 1
    # Each row has a spare cell at both ends. On a torus it repeats the far end, so three cells are always one run.
    width = side + 2
    starts = np.zeros(side * width + 2, np.uint32)
    places, numbers = np.empty((2 * stations, 2)), np.empty(2 * stations, np.uint32)
    for filling in range(2):
        for station in range(stations):
            row, column = _cell(sites[station, 1], side), _cell(sites[station, 0], side) + 1
            for copy in range(-side, side + 1, side):
                if copy == 0 or (torus and side > 1 and 0 <= column + copy < width):
                    cell = row * width + column + copy + 2 - filling
                    if filling:
                        index = starts[cell]
                        places[index, 0], places[index, 1] = sites[station, 0], sites[station, 1]
                        numbers[index] = station
                    starts[cell] += 1
        if not filling:
            for cell in range(1, len(starts)):
                starts[cell] += starts[cell - 1]

    expected = int(users * stations * min(math.pi * squared_reach, 1) * 1.05)
    first, heard = new_indices(space, users + 1), new_indices(space, expected + 2 * stations)
    while True:
        filled = 0
        for user in range(users):
            if filled + stations >= len(heard):
                break
            first[user] = filled
            x, y = xs[user], ys[user]
            column, middle = _cell(x, side), _cell(y, side)
            for row in range(middle - 1, middle + 2):
                if 0 <= row < side or (torus and side > 1):
                    cell = (row + side * ((row < 0) - (row >= side))) * width + column
                    for index in range(starts[at(cell)], starts[at(cell + 3)]):
                        heard[at(filled)] = numbers[index]
                        filled += _in_reach(x - places[index, 0], y - places[index, 1], squared_reach, torus)
        else:
            first[users] = filled
            return first, heard
        heard = np.empty(2 * len(heard), np.uint32)
