"""Decoding where links differ in power and tolerance: the one pass, and what the rounds need.

As a check's total falls, its members can be read in the order of their tolerances. They stand in a ring in that order,
and the check joins the queue when its total reaches the tolerance of the first.

Powers are whole numbers, so a total below 2⁵³ is exact in a float. Where one starts higher, a comparison that its
rounding could sway is made again on sums in two halves.
"""

from aloha_tui.model.radio.decibels import residue_of
from aloha_tui.model.radio.floats import whole_part
from aloha_tui.simulation.kernel.graph import cancelled_with
from aloha_tui.simulation.kernel.weighing import EXACT, doubt_of
from aloha_tui.simulation.kernel.work import Flags, Floats, Indices, Work

Lists = tuple[Floats, Indices, Indices, Floats, Flags, Indices, int]
"""What every removal touches, fetched once."""
HALF = 2.0**38
"""Up to 2¹⁵ multiples of this add up exactly, and so do the rests."""


def peel_by_power(work: Work) -> None:
    _pass_over_loads(work, None)


def peel_in_iterations(work: Work) -> None:
    """Peel under capture with a cap on iterations.

    Each iteration is one pass, in which stations cancel only by themselves.

    It notes what was read at each load, and the next pass starts each load by cancelling that everywhere.
    """
    for iteration in range(work.max_iterations):
        for edge in range(work.start[work.present]):
            work.told[edge] = 0
        work.news_end = (iteration & 1) * (work.edge_room + 1)
        _pass_over_loads(work, iteration)


def _pass_over_loads(work: Work, iteration: int | None) -> None:
    check, power, remains, present, collected = work.check, work.power, work.remains, work.present, 0
    lists = work.total, work.ahead, work.behind, work.bound, work.waiting, work.queue, work.edge_room
    back, heard = _start(work, lists), work.edge_room + 1 - work.news_end
    for load in range(work.load_count - 1, -1, -1):
        users = work.users[work.run * work.load_count + load]
        for user in range(users, present):
            collected -= work.done[user]
        for edge in range(work.start[users], work.start[present]):
            _unlink(lists, edge)
            back = _subtract(lists, check[edge], remains[edge], back)
        for link in range(work.far[users], work.far[present]):
            back = _subtract(lists, check[link], power[link], back)
        if iteration is not None:
            while iteration and heard < work.changes[load]:
                edge, heard = work.news[heard], heard + 1
                collected += _collect(work, edge, iteration)
                back = _cancel(work, lists, edge, 1, back)
        collected += _read_all(work, lists, back, users, iteration)
        if iteration is not None:
            work.changes[load] = work.news_end
        work.collected[(work.run * work.decoders + work.decoder) * work.load_count + load] = collected
        present, back = users, 0


def _start(work: Work, lists: Lists) -> int:
    """Set up a pass over a frame, and queue the checks that can be read at once. Return the end of the queue."""
    total, ahead, behind, _, waiting, _, rings = lists
    remains, power, fresh_ahead, fresh_behind = work.remains, work.power, work.fresh_ahead, work.fresh_behind
    done, fresh_total, back = work.done, work.fresh_total, 0
    for edge in range(work.start[work.present]):
        remains[edge], ahead[edge], behind[edge] = power[edge], fresh_ahead[edge], fresh_behind[edge]
    for user in range(work.present):
        done[user] = 0
    for index in range(work.stations * work.slots + 1):
        total[index], behind[rings + index] = fresh_total[index], fresh_behind[rings + index]
        waiting[index] = work.fresh[index] == 0  # for ever, if its station is muted
    for index in range(work.stations * work.slots):
        back = _subtract(lists, index, 0.0, back)
    return back


def _unlink(lists: Lists, edge: int) -> None:
    """Take an edge out of its check's ring. It becomes a ring of its own, so that taking it out again does no harm."""
    ahead, behind = lists[1], lists[2]
    before, after = ahead[edge], behind[edge]
    behind[before], ahead[after] = after, before
    ahead[edge] = behind[edge] = edge


def _subtract(lists: Lists, index: int, power: float, back: int) -> int:
    total, _, behind, bound, waiting, queue, rings = lists
    rest = total[index] - power
    joins = (rest <= bound[behind[rings + index]]) > waiting[index]
    total[index], waiting[index], queue[back] = rest, waiting[index] | joins, index
    return back + joins


def _read_all(work: Work, lists: Lists, back: int, users: int, iteration: int | None) -> int:
    """Read and cancel until the queue of checks is empty. Return how many more users are collected."""
    total, _, behind, bound, waiting, queue, rings = lists
    in_space, collected, front = work.in_space[work.decoder] if iteration is None else 0, 0, 0
    while front < back:
        index = queue[front]
        front += 1
        edge, waiting[index] = behind[rings + index], 0
        if total[index] > bound[edge]:
            continue
        if work.fresh_total[index] >= EXACT and _is_drowned(work, index, edge, users):
            continue
        collected += _collect(work, edge, iteration)
        back = _cancel(work, lists, edge, in_space, back)
    return collected


def _collect(work: Work, edge: int, iteration: int | None) -> int:
    """Collect the user of an edge that is read, and return 1 if it is new.

    Under a cap, note the edge for the exchange.
    """
    if iteration is not None:
        first = cancelled_with(work, edge, work.in_time[work.decoder], 1)[0]
        work.news[work.news_end] = edge
        work.news_end += 1 - work.told[first]
        work.told[first] = 1
    new = 1 - work.done[work.owner[edge]]
    work.done[work.owner[edge]] = 1
    return new


def _cancel(work: Work, lists: Lists, reading: int, in_space: int, back: int) -> int:
    check, remains, power, residual = work.check, work.remains, work.power, work.residual
    edge, stop, stride = cancelled_with(work, reading, work.in_time[work.decoder], in_space)
    while edge < stop:
        residue = residue_of(power[edge], residual) if residual else 0.0
        _unlink(lists, edge)
        back = _subtract(lists, check[edge], remains[edge] - residue, back)
        remains[edge] = residue
        edge += stride
    return back


def _is_drowned(work: Work, index: int, edge: int, users: int) -> bool:
    tolerance = work.tolerance[edge]
    return work.total[index] > tolerance - doubt_of(work, index) and _exact_total(work, index, users) > tolerance


def _high(power: float) -> float:
    return whole_part(power * (1 / HALF)) * HALF


def _exact_total(work: Work, index: int, users: int) -> float:
    high = low = 0.0
    for position in range(work.head[index], work.head[index + 1]):
        power = work.remains[work.member[position]] * (work.owner[work.member[position]] < users)
        high, low = high + _high(power), low + (power - _high(power))
    for link in range(work.far[0], work.far[users]):
        power = work.power[link] * (work.check[link] == index)
        high, low = high + _high(power), low + (power - _high(power))
    return high + low


def list_far(work: Work) -> None:
    """Prepare decoding round by round: note the first load of each user, and list each check's links beyond reach."""
    for user in range(work.present):
        work.born[user] = work.top[user]
    for index in range(work.stations * work.slots):
        work.far_head[index] = -1
    for link in range(work.far[0], work.far[work.present]):
        work.far_next[link], work.far_head[work.check[link]] = work.far_head[work.check[link]], link


def read_by_power(work: Work, queued: int) -> int:
    """Find the loads up to which each edge of the queued checks is read under capture. Return how many edges gain."""
    loads, reads = work.load_count, 0
    for index in range(queued):
        check = work.queue[index]
        _total_by_load(work, check)
        work.bar[check] = 0
        for position in range(work.head[check], work.head[check + 1]):
            edge = work.member[position]
            height = work.level[edge]
            while height < loads and work.totals[height] <= work.tolerance[edge]:
                height += 1
            work.read[reads], work.reach[reads] = edge, height
            reads += height > work.level[edge]
    return reads


def _total_by_load(work: Work, check: int) -> None:
    for at in range(2 * work.load_count + 2):
        work.by_load[at] = 0.0
    for position in range(work.head[check], work.head[check + 1]):
        edge = work.member[position]
        residue = residue_of(work.power[edge], work.residual)
        _step(work.by_load, work.born[work.owner[edge]], residue, 1)
        _step(work.by_load, work.level[edge], residue, -1)
        _step(work.by_load, work.level[edge], work.power[edge], 1)
    link = work.far_head[check]
    while link >= 0:
        _step(work.by_load, work.born[work.owner[link]], work.power[link], 1)
        link = work.far_next[link]
    high = low = 0.0
    for load in range(work.load_count):
        high, low = high + work.by_load[2 * load], low + work.by_load[2 * load + 1]
        work.totals[load] = high + low


def _step(by_load: Floats, load: int, power: float, sign: int) -> None:
    by_load[2 * load] += sign * _high(power)
    by_load[2 * load + 1] += sign * (power - _high(power))
