"""Every load's exact count for the price of one decode.

Taking a user away never loses another. So peel the frame at its highest load, note the count, take away the last
users, and go on peeling from the checks that this cleaned. Each edge goes once.
"""

import numpy as np

from aloha_tui.simulation.kernel.graph import (
    Graph,
    cancelled_with,
    count_covered,
    draw_graph,
    empty_words,
    member_lists,
    word_of,
)
from aloha_tui.simulation.kernel.intrinsics import prefetch
from aloha_tui.simulation.kernel.jit import Array, at, compiled, entry
from aloha_tui.simulation.kernel.scratch import new_bytes, new_indices, new_words
from aloha_tui.simulation.setting import Setting
from aloha_tui.simulation.workspace import Workspace

BEYOND_THE_CACHE = 100_000
"""From so many edges on, waiting for memory costs more than asking for it ahead."""


@entry
def count(
    space: Workspace, setting: Setting, first_run: int, users: Array, switches: Array, collected: Array, covered: Array
) -> tuple[Array, Array, Array, Array, Array, Array]:
    """Fill collected[run, decoder, load] and covered[run, load], given users[run, load] in rising order.

    The last run's graph is returned for the census, which thus needs no compile of its own.
    """
    for run in range(len(users)):
        space.used[0] = 0
        graph = draw_graph(space, setting, first_run + run, users[run])
        count_covered(graph.start, users[run], covered[run])
        words, check = empty_words(space, setting), graph.check
        for edge in range(len(check)):
            words[check[edge]] += word_of(edge)
        used = space.used[0]
        for decoder in range(len(switches)):
            space.used[0] = used
            in_time, in_space = switches[decoder, 0], switches[decoder, 1]
            _peel(space, graph, words, setting.mpr, in_time, in_space, users[run], collected[run, decoder])
    return graph.start, graph.replicas, graph.check, graph.xs, graph.ys, graph.sites


@compiled
def _peel(
    space: Workspace, graph: Graph, fresh: Array, mpr: int, in_time: bool, in_space: bool, users: Array, counts: Array
) -> None:
    start, replicas, check, owner = graph.start, graph.replicas, graph.check, graph.owner
    words = new_words(space, len(fresh))
    head, following = member_lists(check if mpr > 1 else check[:0], len(words) if mpr > 1 else 0)
    gone, collected = new_bytes(space, len(check)), new_bytes(space, len(replicas))
    gone.fill(0)
    collected.fill(0)
    # A check joins the queue once, when its degree falls to mpr. Writing either way saves a branch.
    queue, front, back = new_indices(space, len(words) + 1), at(0), at(0)
    for index in range(len(words)):
        words[index], queue[back] = fresh[index], index
        back += at((np.uint32(words[index]) > 0) & (np.uint32(words[index]) <= mpr))

    large = len(check) > BEYOND_THE_CACHE
    total, present = 0, len(replicas)
    for load in range(len(users) - 1, -1, -1):
        for user in range(users[load], present):
            total -= collected[at(user)]
        for leaving in range(start[users[load]], start[present]):
            if large and leaving + 48 < len(check):
                prefetch(words, check[leaving + 48])
            there = at(1 - gone[leaving])
            gone[leaving] = 1
            word = words[check[leaving]] - word_of(leaving) * there
            words[check[leaving]], queue[back] = word, check[leaving]
            back += there & at(np.uint32(word) == mpr)
        present = users[load]

        while front < back:
            if large and front + at(24) < back:  # four stages, each using what the one before fetched
                prefetch(words, queue[front + at(24)])
                soon = words[queue[front + at(16)]] >> at(32)
                prefetch(owner, soon)
                prefetch(check, soon)
                prefetch(gone, soon)
                word = words[queue[front + at(8)]]
                soon = word >> at(32) if np.uint32(word) == 1 else at(0)
                prefetch(start, owner[soon])
                prefetch(replicas, owner[soon])
                prefetch(collected, owner[soon])
                word = words[queue[front + at(4)]]
                if np.uint32(word) == 1:
                    soon = word >> at(32)
                    sender = at(owner[soon])
                    soon, stop, stride = cancelled_with(
                        soon, at(start[sender]), at(start[sender + at(1)]), at(replicas[sender]), in_time, in_space
                    )
                    while soon < stop:
                        prefetch(words, check[soon])
                        soon += stride
            clean = queue[front]
            degree, edge = np.uint32(words[clean]), words[clean] >> at(32)
            front += at(degree <= 1)
            if degree == 0:
                continue
            if degree > 1:
                while gone[head[clean]]:
                    head[clean] = following[head[clean]]
                edge = at(head[clean])
            sender = at(owner[edge])
            total += 1 - collected[sender]
            collected[sender] = 1
            edge, stop, stride = cancelled_with(
                edge, at(start[sender]), at(start[sender + at(1)]), at(replicas[sender]), in_time, in_space
            )
            while edge < stop:
                gone[edge] = 1
                word = words[check[edge]] - word_of(edge)
                words[check[edge]], queue[back] = word, check[edge]
                back += at(np.uint32(word) == mpr)
                edge += stride
        counts[load] = total
