"""Decoding where links differ in power and tolerance: the one pass, and what the rounds need.

As a check's total falls, its members can be read in the order of their tolerances. A check joins the queue when its
total reaches that of its next member, and has no bound while it waits.

Powers are whole numbers, so a total below 2⁵³ is exact in a float. Where one starts higher, a comparison that its
rounding could sway is made again on sums in two halves.
"""

from aloha_tui.model.radio.decibels import residue_of
from aloha_tui.model.radio.floats import whole_part
from aloha_tui.simulation.kernel.graph import cancelled_with
from aloha_tui.simulation.kernel.weighing import GONE
from aloha_tui.simulation.kernel.work import Floats, Indices, Work

EXACT = 2.0**53
DOUBT = 2.0**-36
"""More than all rounding errors of a check with 2¹⁵ links, as a share of its first total."""
HALF = 2.0**38
"""Up to 2¹⁵ multiples of this add up exactly, and so do the rests."""


def peel_by_power(work: Work) -> None:
    check, power, remains, there = work.check, work.power, work.remains, work.there
    total, bound, queue, present, collected = work.total, work.bound, work.queue, work.present, 0
    back = _start(work)
    for load in range(work.load_count - 1, -1, -1):
        users = work.users[work.run * work.load_count + load]
        for user in range(users, present):
            collected -= work.done[user]
        for edge in range(work.start[users], work.start[present]):
            there[edge] = 0
            back = _subtract(total, bound, queue, check[edge], remains[edge], back)
        for link in range(work.far[users], work.far[present]):
            back = _subtract(total, bound, queue, check[link], power[link], back)
        collected += _read_all(work, back, users)
        work.collected[(work.run * work.decoders + work.decoder) * work.load_count + load] = collected
        present, back = users, 0


def _start(work: Work) -> int:
    """Return the end of the queue."""
    there, remains, power, done, spare, back = (
        work.there,
        work.remains,
        work.power,
        work.done,
        work.stations * work.slots,
        0,
    )
    for edge in range(work.start[work.present]):
        there[edge], remains[edge] = 1, power[edge]
    for user in range(work.present):
        done[user] = 0
    for index in range(spare):
        work.total[index], work.cursor[index] = work.fresh_total[index], work.head[index]
        work.bound[index] = work.ranked[work.head[index]] + _doubt(work, index) if work.fresh[index] else GONE
        back = _subtract(work.total, work.bound, work.queue, index, 0.0, back)
    work.total[spare], work.bound[spare] = 0.0, GONE
    return back


def _doubt(work: Work, index: int) -> float:
    return 0.0 if work.fresh_total[index] < EXACT else work.fresh_total[index] * DOUBT


def _subtract(total: Floats, bound: Floats, queue: Indices, index: int, power: float, back: int) -> int:
    total[index] -= power
    if total[index] > bound[index]:
        return back
    queue[back], bound[index] = index, GONE
    return back + 1


def _read_all(work: Work, back: int, users: int) -> int:
    """Empty the queue, and return how many more users are collected."""
    member, ranked, there, done, owner, collected = work.member, work.ranked, work.there, work.done, work.owner, 0
    while back:
        back -= 1
        index = work.queue[back]
        position, stop, doubt = work.cursor[index], work.head[index + 1], _doubt(work, index)
        while position < stop and work.total[index] <= ranked[position] + doubt:
            if there[member[position]]:
                if work.total[index] > ranked[position] - doubt and _exact_total(work, index, users) > ranked[position]:
                    break
                collected += 1 - done[owner[member[position]]]
                done[owner[member[position]]] = 1
                back = _cancel(work, member[position], back)
            position += 1
        work.cursor[index], work.bound[index] = position, ranked[position] + doubt if position < stop else GONE
    return collected


def _cancel(work: Work, reading: int, back: int) -> int:
    check, remains, there, residual = work.check, work.remains, work.there, work.residual
    total, bound, queue = work.total, work.bound, work.queue
    edge, stop, stride = cancelled_with(work, reading, work.in_time[work.decoder], work.in_space[work.decoder])
    while edge < stop:
        residue = residue_of(work.power[edge], residual) if residual else 0.0
        back = _subtract(total, bound, queue, check[edge], remains[edge] - residue, back)
        there[edge], remains[edge] = 0, residue
        edge += stride
    return back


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
    """For decoding round by round: the first load of each user, and each check's links beyond reach."""
    for user in range(work.present):
        work.born[user] = work.top[user]
    for index in range(work.stations * work.slots):
        work.far_head[index] = -1
    for link in range(work.far[0], work.far[work.present]):
        work.far_next[link], work.far_head[work.check[link]] = work.far_head[work.check[link]], link


def read_by_power(work: Work, queued: int) -> int:
    """A check's total rises with the load, and each edge can be read up to where that passes its tolerance."""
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
