"""Round by round and exchange by exchange, for all loads at once. Caps and messages depend on that order.

An edge's *level* is the number of loads at which it is gone: at first, those too low for its user to be there. A check
is clean at the loads where at most `mpr` edges are left, which are those below its *bar*, the level next after its
`mpr` lowest. Reading lifts an edge to the bar, and cancelling lifts the edges that go with it just as high.
"""

from aloha_tui.simulation.kernel.capture import list_far, read_by_power
from aloha_tui.simulation.kernel.graph import cancelled_with
from aloha_tui.simulation.kernel.instructions import quotient
from aloha_tui.simulation.kernel.work import DEGREE, Work

UNREAD = 2**15 - 1
"""The earlier level of an edge that was not read in this iteration. It is above every real one."""
QUEUED = -1
"""The bar of a check that waits to be looked at again."""


def rounds(work: Work) -> None:
    _rounds(work, None)


def rounds_by_power(work: Work) -> None:
    """Decode round by round under capture.

    Each edge has its own tolerance, so a check is looked at again after any change.
    """
    _rounds(work, True)


def _rounds(work: Work, by_power: bool | None) -> None:
    in_time, in_space, read, reach = work.in_time[work.decoder], work.in_space[work.decoder], work.read, work.reach
    level, before, news, top = work.level, work.before, work.news, work.top
    queued, iteration = _start(work), 0
    if by_power is not None:
        list_far(work)
    while queued and iteration < work.max_iterations:
        iteration += 1
        told = passed = 0
        while queued and passed < work.max_rounds:
            passed += 1
            if by_power is not None:
                reads = read_by_power(work, queued)
            else:
                reads = _read_alone(work, queued) if work.mpr == 1 else _read_together(work, queued)
            queued = 0
            for index in range(reads):
                edge, user = read[index], work.owner[read[index]]
                news[told] = edge
                told += before[edge] == UNREAD
                before[edge], top[user] = min(before[edge], level[edge]), max(top[user], reach[index])
                queued = _lift(work, edge, reach[index], queued, in_time, 0, by_power)
        for index in range(told if in_space and work.with_messages else 0):
            _count_messages(work, news[index])
        for index in range(told if iteration < work.max_iterations else 0):
            before[news[index]] = UNREAD
            queued = _lift(work, news[index], level[news[index]], queued, in_time, in_space, by_power)
    _add_up(work)


def _start(work: Work) -> int:
    """Set up decoding round by round, and queue the checks. Return how many are in the queue."""
    start, level, before, top, bar, queue = work.start, work.level, work.before, work.top, work.bar, work.queue
    previous = queued = 0
    for load in range(work.load_count):
        users = work.users[work.run * work.load_count + load]
        for user in range(previous, users):
            top[user] = load
        for edge in range(start[previous], start[users]):
            level[edge], before[edge] = load, UNREAD
        previous, work.changes[load] = users, 0
    work.changes[work.load_count] = 0  # never read, but added to
    for index in range(work.stations * work.slots):
        bar[index], queue[queued] = QUEUED, index
        queued += work.fresh[index] != 0
    bar[work.stations * work.slots] = QUEUED  # the spare check waits for ever
    return queued


def _read_alone(work: Work, queued: int) -> int:
    """Find up to which load each queued check can be read, its bar, and list the edges below that.

    Return their number.
    """
    head, member, level, read, reach, bar = work.head, work.member, work.level, work.read, work.reach, work.bar
    queue, none, reads = work.queue, work.load_count << 32, 0
    for index in range(queued):
        lowest = second = none
        for position in range(head[queue[index]], head[queue[index] + 1]):
            edge = level[member[position]] << 32 | member[position]
            lowest, second = min(lowest, edge), min(second, max(lowest, edge))
        read[reads], reach[reads], bar[queue[index]] = lowest & DEGREE, second >> 32, second >> 32
        reads += lowest >> 32 < second >> 32
    return reads


def _read_together(work: Work, queued: int) -> int:
    """Find the bars, by bisection, under a receiver that reads several users at once, and list the edges below."""
    member, level, reads = work.member, work.level, 0
    for index in range(queued):
        check, low, high = work.queue[index], 0, work.load_count
        while low < high:
            middle, left = (low + high) >> 1, 0
            for position in range(work.head[check], work.head[check + 1]):
                left += level[member[position]] <= middle
            low, high = (low, middle) if left > work.mpr else (middle + 1, high)
        work.bar[check] = low
        for position in range(work.head[check], work.head[check + 1]):
            work.read[reads], work.reach[reads] = member[position], low
            reads += level[member[position]] < low
    return reads


def _lift(
    work: Work, reading: int, height: int, queued: int, in_time: int, in_space: int, by_power: bool | None
) -> int:
    """Cancel the edges that go with a reading, by raising their loads, and queue each check whose bar one of them
    passes.
    """
    check, level, bar, queue = work.check, work.level, work.bar, work.queue
    edge, stop, stride = cancelled_with(work, reading, in_time, in_space)
    while edge < stop:
        index, old = check[edge], level[edge]
        passes = (old <= bar[index]) & (bar[index] < height)
        if by_power is not None:
            passes = (old < height) & (bar[index] != QUEUED)
        level[edge], bar[index], queue[queued] = max(old, height), bar[index] | QUEUED * passes, index
        queued += passes
        edge += stride
    return queued


def _count_messages(work: Work, edge: int) -> None:
    """Count a reading's backhaul messages.

    A user is sent once an iteration, so skip the loads at which a replica does.
    """
    level, before, user = work.level, work.before, work.owner[edge]
    first, stop, _ = cancelled_with(work, edge, 1, 0)
    low = before[edge]
    for other in range(first, stop):
        low = max(low, level[other] * (before[other] - (other < edge) < before[edge]))
    others = quotient(work.start[user + 1] - work.start[user], stop - first) - 1
    work.changes[min(low, level[edge])] += others
    work.changes[level[edge]] -= others


def _add_up(work: Work) -> None:
    first, top, lost = (work.run * work.decoders + work.decoder) * work.load_count, work.top, work.changes
    total = 0
    for load in range(work.load_count):
        total += work.changes[load]
        work.messages[first + load], lost[load] = total, 0
    for user in range(work.present):
        lost[top[user]] += 1
    total = 0
    for load in range(work.load_count):
        total += lost[load]
        work.collected[first + load] = work.users[work.run * work.load_count + load] - total
