"""Every load's exact count for the price of one decode.

Taking a user away never loses another. So peel the frame at its highest load, note the count, take away the last
users, and go on peeling from the checks that this cleaned. Each edge goes once.
"""

from aloha_tui.simulation.kernel.graph import cancelled_with
from aloha_tui.simulation.kernel.instructions import prefetch
from aloha_tui.simulation.kernel.work import DEGREE, Work

SPARES = 16
"""An edge that is gone leads to a spare check, which saves a test. With only one, each use would wait for the last."""
AHEAD = 48
"""How many edges before its use a word is asked for."""


def peel(work: Work) -> None:
    """Peel under the paper's receiver. The three ways to peel differ in the tests that they are compiled with."""
    _peel(work, False, None)


def peel_together(work: Work) -> None:
    """Peel under a receiver that reads several users at once."""
    _peel(work, True, None)


def peel_large(work: Work) -> None:
    """Peel a frame beyond the cache, where waiting for memory costs more than asking for it ahead."""
    _peel(work, True, AHEAD)


def _peel(work: Work, together: bool, ahead: int | None) -> None:
    present, back, total = work.present, _start(work), 0
    for load in range(work.load_count - 1, -1, -1):
        users = work.users[work.run * work.load_count + load]
        for user in range(users, present):
            total -= work.done[user]
        back = _take_away(work, work.start[users], work.start[present], back, ahead)
        total += _read_all(work, back, together, ahead)
        work.collected[(work.run * work.decoders + work.decoder) * work.load_count + load] = total
        present, back = users, 0


def _start(work: Work) -> int:
    """Queue the checks that can be read at once, and return the queue's end.

    A check joins it when its degree falls to mpr.
    """
    words, fresh, queue, check, left, done = work.words, work.fresh, work.queue, work.check, work.left, work.done
    spare, mpr, back = work.stations * work.slots, work.mpr, 0
    for edge in range(work.start[work.present]):
        left[edge] = check[edge]
    for user in range(work.present):
        done[user] = 0
    for index in range(spare):
        words[index], queue[back] = fresh[index], index  # writing either way saves a branch
        back += (fresh[index] - 1 & DEGREE) < mpr
    for index in range(spare, spare + SPARES):
        words[index] = DEGREE
    return back


def _take_away(work: Work, first: int, stop: int, back: int, ahead: int | None) -> int:
    left, words, queue, mpr = work.left, work.words, work.queue, work.mpr & DEGREE
    for edge in range(first, stop):
        if ahead is not None and edge + ahead < stop:
            prefetch(words, left[edge + ahead])
        index = left[edge]
        word = (words[index] ^ edge << 32) - 1
        words[index], queue[back] = word, index
        back += word & DEGREE == mpr
    return back


def _read_all(work: Work, back: int, together: bool, ahead: int | None) -> int:
    """Read and cancel until the queue of checks is empty. Return how many more users are collected."""
    left, owner, words, queue, done = work.left, work.owner, work.words, work.queue, work.done
    in_time, in_space, mpr = work.in_time[work.decoder], work.in_space[work.decoder], work.mpr & DEGREE
    spare, front, position, total = work.stations * work.slots, 0, 0, 0
    while front < back:
        if ahead is not None and front + 24 < back:
            _fetch_ahead(work, front, in_time, in_space)
        clean = queue[front]
        degree, edge = words[clean] & DEGREE, words[clean] >> 32
        if together and degree > 1:  # one by one from its list, where those that were taken away come last
            position = position or work.head[clean]
            while left[work.member[position]] != clean:
                position += 1
            edge = work.member[position]
        else:
            front, position = front + 1, 0
            if degree == 0:
                continue
        total += 1 - done[owner[edge]]
        done[owner[edge]] = 1
        edge, stop, stride = cancelled_with(work, edge, in_time, in_space)
        while edge < stop:
            index = left[edge]
            word = (words[index] ^ edge << 32) - 1
            left[edge], words[index], queue[back] = spare + (edge & SPARES - 1), word, index
            back += word & DEGREE == mpr
            edge += stride
    return total


def _fetch_ahead(work: Work, front: int, in_time: int, in_space: int) -> None:
    """Prefetch the memory that checks further along the queue will need, in four stages that each use the
    one before.
    """
    words, queue, owner, left = work.words, work.queue, work.owner, work.left
    prefetch(words, queue[front + 24])
    prefetch(owner, words[queue[front + 16]] >> 32)
    prefetch(left, words[queue[front + 16]] >> 32)
    word = words[queue[front + 8]]
    user = owner[(word >> 32) * (word & DEGREE == 1)]
    prefetch(work.start, user)
    prefetch(work.sent, user)
    prefetch(work.done, user)
    word = words[queue[front + 4]]
    if word & DEGREE == 1:
        edge, stop, stride = cancelled_with(work, word >> 32, in_time, in_space)
        while edge < stop:
            prefetch(words, left[edge])
            edge += stride
