"""The one pass, where links differ in power and tolerance."""

from aloha_tui.model.radio.decibels import residue_of
from aloha_tui.simulation.kernel.graph import cancelled_with
from aloha_tui.simulation.kernel.weighing import GONE, HALF, halves
from aloha_tui.simulation.kernel.work import Work


def peel_by_power(work: Work) -> None:
    present, back, collected = work.present, _start(work), 0
    for load in range(work.load_count - 1, -1, -1):
        users = work.users[work.run * work.load_count + load]
        for user in range(users, present):
            collected -= work.done[user]
        for edge in range(work.start[users], work.start[present]):
            left = residue_of(work.power[edge], work.residual) if work.live[edge] == GONE else work.power[edge]
            work.live[edge] = GONE
            back = _subtract(work, work.check[edge], left, back)
        for link in range(work.far[users], work.far[present]):
            back = _subtract(work, work.check[link], work.power[link], back)
        collected += _read_all(work, back)
        work.collected[(work.run * work.decoders + work.decoder) * work.load_count + load] = collected
        present, back = users, 0


def _start(work: Work) -> int:
    """Return the height of the stack of checks to look at."""
    spare, back = work.stations * work.slots, 0
    for edge in range(work.start[work.present]):
        work.live[edge] = work.tolerance[edge]
    for user in range(work.present):
        work.done[user] = 0
    for index in range(spare + 1):
        work.total[2 * index], work.total[2 * index + 1] = work.fresh_total[2 * index], work.fresh_total[2 * index + 1]
        work.bound[index] = work.fresh_bound[index] if index < spare and work.fresh[index] else GONE
        back = _subtract(work, index, 0.0, back)
    return back


def _subtract(work: Work, index: int, power: float, back: int) -> int:
    """A check joins the stack if its total falls to its bound, and has none while it waits."""
    total, bound, (high, low) = work.total, work.bound, halves(power)
    high, low = total[2 * index] - high, total[2 * index + 1] - low
    total[2 * index], total[2 * index + 1], work.queue[back] = high, low, index
    if high * HALF + low <= bound[index]:
        bound[index] = GONE
        return back + 1
    return back


def _read_all(work: Work, back: int) -> int:
    """Empty the stack, and return how many more users are collected."""
    live, member, total, collected = work.live, work.member, work.total, 0
    while back:
        back -= 1
        index, best, second, strongest = work.queue[back], GONE, GONE, 0
        for position in range(work.head[index], work.head[index + 1]):
            edge = member[position]
            strongest = edge if live[edge] > best else strongest
            best, second = max(best, live[edge]), max(second, min(best, live[edge]))
        if total[2 * index] * HALF + total[2 * index + 1] > best:
            work.bound[index] = best
            continue
        work.bound[index] = second
        collected += 1 - work.done[work.owner[strongest]]
        work.done[work.owner[strongest]] = 1
        back = _cancel(work, strongest, back)
    return collected


def _cancel(work: Work, reading: int, back: int) -> int:
    edge, stop, stride = cancelled_with(work, reading, work.in_time[work.decoder], work.in_space[work.decoder])
    while edge < stop:
        if work.live[edge] != GONE:
            work.live[edge], index = GONE, work.check[edge]
            if work.residual:
                high, low = halves(residue_of(work.power[edge], work.residual))
                work.total[2 * index] += high
                work.total[2 * index + 1] += low
            back = _subtract(work, index, work.power[edge], back)
        edge += stride
    return back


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
        work.by_load[at] = 0
    for position in range(work.head[check], work.head[check + 1]):
        edge = work.member[position]
        residue = residue_of(work.power[edge], work.residual)
        _step(work, work.born[work.owner[edge]], residue, 1)
        _step(work, work.level[edge], residue, -1)
        _step(work, work.level[edge], work.power[edge], 1)
    link = work.far_head[check]
    while link >= 0:
        _step(work, work.born[work.owner[link]], work.power[link], 1)
        link = work.far_next[link]
    high = low = 0
    for load in range(work.load_count):
        high, low = high + work.by_load[2 * load], low + work.by_load[2 * load + 1]
        work.totals[load] = high * HALF + low


def _step(work: Work, load: int, power: float, sign: int) -> None:
    high, low = halves(power)
    work.by_load[2 * load] += sign * high
    work.by_load[2 * load + 1] += sign * low
