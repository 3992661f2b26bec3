"""Where one run's stations and users stand, and who hears whom. Both parts fill `first`, `heard` and `sender`."""

from aloha_tui.model.randomness import Stream, child, place, uniform
from aloha_tui.simulation.kernel.instructions import lowest_bit
from aloha_tui.simulation.kernel.work import Work

FEW_STATIONS = 63
"""Up to so many stations, each has a bit in one word."""
MOST_BANDS = 1024
_STATIONS, _USERS = int(Stream.STATIONS), int(Stream.USERS)


def hear_few(work: Work) -> None:
    """Find the stations that hear each user, where there are few: one bit for each, set in a loop that vectorises."""
    _draw_stations(work)
    if not work.frames:  # traffic has chosen its senders
        _draw_users(work)
    users, keys, xs, ys, masks = work.present, work.lasting_keys, work.xs, work.ys, work.masks
    squared_reach, torus = work.squared_reach, work.torus
    for user in range(users):
        xs[user], ys[user] = place_of(work, keys[user])
        masks[user] = 0
    for station in range(work.stations - 1, -1, -1):
        x, y = work.station_xs[station], work.station_ys[station]
        for user in range(users):
            masks[user] += masks[user] + (squared_distance(xs[user] - x, ys[user] - y, torus) <= squared_reach)
    first, heard, sender, room, filled = work.first, work.heard, work.sender, work.pair_room - work.stations - 4, 0
    for user in range(users):
        if filled > room:
            work.short = 1
            return
        first[user], mask = filled, masks[user]
        while mask:
            for _ in range(4):  # writing past the end costs less than a branch on how many there are
                heard[filled], sender[filled] = lowest_bit(mask), user
                filled += mask != 0
                mask &= mask - 1
    first[users] = filled


def hear_many(work: Work) -> None:
    """Find the stations that hear each user, by sorting them into cells at least r wide and trying the nine
    around it.
    """
    _draw_stations(work)
    _sort_stations(work)
    if not work.frames:
        _draw_users(work)
        _sort_users(work)
    keys, first, side, wraps = work.lasting_keys, work.first, work.side, work.torus and work.side > 1
    filled = 0
    for user in range(work.present):
        if filled + work.stations >= work.pair_room:
            work.short = 1
            return
        x, y = place_of(work, keys[user])
        first[user], column, middle = filled, cell_along(x, side), cell_along(y, side)
        for row in range(middle - 1, middle + 2):
            if wraps or 0 <= row < side:
                left = (row + side * ((row < 0) - (row >= side))) * side
                filled = _try_cells(work, left + max(column - 1, 0), left + min(column + 2, side), user, x, y, filled)
                if wraps and not 0 < column < side - 1:
                    opposite = left + side - 1 - column
                    filled = _try_cells(work, opposite, opposite + 1, user, x, y, filled)
    first[work.present] = filled


def _try_cells(work: Work, cell: int, stop: int, user: int, x: float, y: float, filled: int) -> int:
    xs, ys, heard, squared_reach, torus = work.cell_xs, work.cell_ys, work.heard, work.squared_reach, work.torus
    sender = work.sender
    for station in range(work.cells[cell], work.cells[stop]):
        heard[filled], sender[filled] = station, user
        filled += squared_distance(x - xs[station], y - ys[station], torus) <= squared_reach
    return filled


def place_of(work: Work, key: int) -> tuple[float, float]:
    """The place of the user with this key."""
    if not work.guides:
        return place(key)
    index = work.guide[int(uniform(key) * work.guides)]
    while work.shares[index] <= uniform(key):
        index += 1
    return work.places[2 * index], work.places[2 * index + 1]


def squared_distance(dx: float, dy: float, torus: int) -> float:
    if torus:
        dx, dy = min(abs(dx), 1 - abs(dx)), min(abs(dy), 1 - abs(dy))
    return dx * dx + dy * dy


def cell_along(coordinate: float, side: int) -> int:
    return min(int((coordinate + 0.5) * side), side - 1)


def run_key(work: Work, stream: int) -> int:
    return child(child(child(work.seed, 0), work.first_run + work.run), stream)


def _draw_stations(work: Work) -> None:
    key = run_key(work, _STATIONS)
    for station in range(work.stations):
        x, y = (work.sites[2 * station], work.sites[2 * station + 1]) if work.fixed else place(child(key, station))
        work.station_xs[station], work.station_ys[station], work.numbers[station] = x, y, station


def _draw_users(work: Work) -> None:
    key, keys = run_key(work, _USERS), work.keys
    work.present = work.users[(work.run + 1) * work.load_count - 1]
    for user in range(work.present):
        keys[user] = child(key, user)


def _sort_stations(work: Work) -> None:
    """Sort the stations so that neighbours on the map are neighbours in memory.

    From here on, that order numbers them.
    """
    side, cells, xs, ys = work.side, work.cells, work.station_xs, work.station_ys
    for cell in range(side * side + 2):
        cells[cell] = 0
    for station in range(work.stations):
        cells[cell_along(ys[station], side) * side + cell_along(xs[station], side) + 2] += 1
    for cell in range(side * side):
        cells[cell + 2] += cells[cell + 1]
    for station in range(work.stations):
        cell = cell_along(ys[station], side) * side + cell_along(xs[station], side) + 1
        index = cells[cell]
        cells[cell], work.numbers[index] = index + 1, station
        work.cell_xs[index], work.cell_ys[index] = xs[station], ys[station]


def _sort_users(work: Work) -> None:
    """Sort the users roughly by height, so that neighbours are close in memory.

    Only those of one load change places.
    """
    keys, unsorted, ends, first = work.keys, work.masks, work.bands, 0
    for load in range(work.load_count):
        stop = work.users[work.run * work.load_count + load]
        bands = min((stop - first) // 8 + 1, MOST_BANDS)
        for band in range(bands + 1):
            ends[band] = 0
        for user in range(first, stop):
            unsorted[user] = keys[user]
            ends[cell_along(place(keys[user])[1], bands) + 1] += 1
        for band in range(bands):
            ends[band + 1] += ends[band]
        for user in range(first, stop):
            band = cell_along(place(unsorted[user])[1], bands)
            keys[first + ends[band]] = unsorted[user]
            ends[band] += 1
        first = stop
