"""One run's graph at the highest load. Its first n users are the frame at n."""

from aloha_tui.model.randomness import Draw, below, child, uniform
from aloha_tui.simulation.kernel.instructions import quotient
from aloha_tui.simulation.kernel.work import DEGREE, Work

_ERASURE, _DEGREE, _FIRST_SLOT = int(Draw.ERASURE), int(Draw.DEGREE), int(Draw.FIRST_SLOT)


def connect(work: Work) -> None:
    _draw_slots(work)
    if work.short:
        return
    heard, sender, chosen, sent, check, owner = work.heard, work.sender, work.chosen, work.sent, work.check, work.owner
    fresh, slots, edge = work.fresh, work.slots, 0
    for index in range(work.stations * slots):
        fresh[index] = 0
    for pair in range(work.first[work.present]):  # not user by user: loops of uneven length mispredict
        user, row = sender[pair], heard[pair] * slots
        for replica in range(sent[user], sent[user + 1]):
            index = row + chosen[replica]
            check[edge], owner[edge], fresh[index] = index, user, (fresh[index] ^ edge << 32) + 1
            edge += 1
    _count_covered(work)


def _draw_slots(work: Work) -> None:
    keys, first, start, sent, chosen = work.keys, work.first, work.start, work.sent, work.chosen
    degrees, cumulative, choices, slots = work.degrees, work.cumulative, work.terms - 1, work.slots
    last_sender, edge_room, replica_room = work.last_sender, work.edge_room, work.replica_room
    for slot in range(slots):
        last_sender[slot] = -1
    edges = drawn = start[0] = sent[0] = 0
    for user in range(work.present):
        key, term, draw = keys[user], 0, _FIRST_SLOT
        for index in range(choices):
            term += uniform(child(key, _DEGREE)) >= cumulative[index]
        stop = drawn + degrees[term]
        edges += degrees[term] * (first[user + 1] - first[user])
        if edges > edge_room or stop > replica_room:
            work.short = 1
            return
        while drawn < stop:
            chosen[drawn] = slot = below(child(key, draw), slots)
            drawn += last_sender[slot] != user
            last_sender[slot] = user
            draw += 1
        start[user + 1], sent[user + 1] = edges, drawn


def _count_covered(work: Work) -> None:
    start, total, previous = work.start, 0, 0
    for point in range(work.run * work.load_count, (work.run + 1) * work.load_count):
        for user in range(previous, work.users[point]):
            total += start[user + 1] > start[user]
        work.covered[point], previous = total, work.users[point]


def is_covered(work: Work, user: int) -> bool:
    return work.audible[user] > 0 if work.captures else work.start[user + 1] > work.start[user]


def erase(work: Work) -> None:
    """Connect users to checks anew, with erased edges led to a spare check.

    A station that gets none of a user's drops it.
    """
    heard, chosen, sent, check, owner, fresh = work.heard, work.chosen, work.sent, work.check, work.owner, work.fresh
    erasure, slots, spare, edge = work.erasure, work.slots, work.stations * work.slots, 0
    for index in range(spare + 1):
        fresh[index] = 0
    for user in range(work.present):
        erasures, degree = child(work.keys[user], _ERASURE), sent[user + 1] - sent[user]
        for pair in range(work.first[user], work.first[user + 1]):
            key, row, arrives = (
                child(erasures, work.draw_numbers[work.numbers[heard[pair]]]),
                heard[pair] * slots,
                False,
            )
            for replica in range(degree):
                slot = chosen[sent[user] + replica]
                kept = uniform(child(key, slot)) >= erasure
                check[edge + replica], owner[edge + replica] = spare + kept * (row + slot - spare), user
                arrives |= kept
            edge += degree * arrives
        work.start[user + 1] = edge
    for index in range(edge):
        fresh[check[index]] = (fresh[check[index]] ^ index << 32) + 1
    _count_covered(work)


def list_members(work: Work) -> None:
    """List each check's edges in rising order, for the parts that need more than the last one."""
    head, member, check, fresh, spare = work.head, work.member, work.check, work.fresh, work.stations * work.slots
    total = head[0] = 0
    for index in range(spare):
        head[index + 1] = total
        total += fresh[index] & DEGREE
    head[spare + 1] = total
    for edge in range(work.start[work.present]):
        member[head[check[edge] + 1]] = edge
        head[check[edge] + 1] += 1


def cancelled_with(work: Work, edge: int, in_time: int, in_space: int) -> tuple[int, int, int]:
    """(first, stop, stride) of the edges that go when `edge` is read."""
    user = work.owner[edge]
    first, stop, replicas = work.start[user], work.start[user + 1], work.sent[user + 1] - work.sent[user]
    if in_time == in_space:
        return (first, stop, 1) if in_time else (edge, edge + 1, 1)
    here = first + quotient(edge - first, replicas) * replicas
    return (here, here + replicas, 1) if in_time else (first + edge - here, stop, replicas)
