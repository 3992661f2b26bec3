"""Each load by itself, round by round and exchange by exchange.

One pass forgets the order of events. A cap on iterations and the count of messages both depend on that order.
"""

from typing import Any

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
from aloha_tui.simulation.kernel.jit import Array, at, compiled, entry
from aloha_tui.simulation.setting import Setting
from aloha_tui.simulation.workspace import Workspace


@entry
def count(
    space: Workspace,
    setting: Setting,
    first_run: int,
    users: Array,
    switches: Array,
    collected: Array,
    covered: Array,
    messages: Array,
) -> None:
    """As `one_pass.count`, and fill messages[run, decoder, load] too."""
    for run in range(len(users)):
        space.used[0] = 0
        graph = draw_graph(space, setting, first_run + run, users[run])
        count_covered(graph.start, users[run], covered[run])
        words, check, present = empty_words(space, setting), graph.check, 0
        head, following = member_lists(check, len(words))
        for load in range(users.shape[1]):
            for edge in range(graph.start[present], graph.start[users[run, load]]):
                words[check[edge]] += word_of(edge)
            present = users[run, load]
            for decoder in range(len(switches)):
                collected[run, decoder, load], messages[run, decoder, load] = _decode(
                    setting, graph, words.copy(), head, following, present, switches[decoder, 0], switches[decoder, 1]
                )


@compiled
def _decode(
    setting: Setting,
    graph: Graph,
    words: Array,
    head: Array,
    following: Array,
    users: int,
    in_time: bool,
    in_space: bool,
) -> tuple[int, int]:
    start, replicas, owner, mpr = graph.start, graph.replicas, graph.owner, setting.mpr
    edges = start[users]
    gone, collected, sent_in = np.zeros(edges, np.uint8), np.zeros(users, np.uint8), np.zeros(edges, np.uint32)
    queue, front, back, read = np.empty(len(words) + 1, np.uint32), at(0), at(0), np.empty(edges, np.uint32)
    for index in range(len(words)):
        queue[back] = index
        back += at((np.uint32(words[index]) > 0) & (np.uint32(words[index]) <= mpr))

    total = messages = iteration = 0
    while iteration < setting.max_iterations and front < back:
        iteration += 1
        reads = rounds = 0
        while rounds < setting.max_rounds and front < back:
            rounds += 1
            earlier = reads
            for position in range(front, back):  # all read at once, before anything is subtracted
                edge = head[queue[position]]
                for _ in range(np.uint32(words[queue[position]])):
                    while gone[edge]:
                        edge = following[edge]
                    read[reads], edge = edge, following[edge]
                    reads += 1
            front = back
            back = _subtract(graph, words, gone, queue, back, read[earlier:reads], mpr, in_time, False)
        for edge in read[:reads]:
            user = owner[edge]
            total += 1 - collected[user]
            collected[user] = 1
            at_station = edge - (edge - start[user]) % replicas[user]
            if in_space and sent_in[at_station] != iteration:
                sent_in[at_station] = iteration
                messages += (np.int64(start[user + 1]) - start[user]) // replicas[user] - 1
        if in_space:
            back = _subtract(graph, words, gone, queue, back, read[:reads], mpr, in_time, True)
    return total, messages


@compiled
def _subtract(
    graph: Graph,
    words: Array,
    gone: Array,
    queue: Array,
    back: Any,
    read: Array,
    mpr: int,
    in_time: bool,
    in_space: bool,
) -> Any:
    """Remove what the readings cancel, queue the checks that become clean, and return the queue's new end."""
    start, replicas, check, owner = graph.start, graph.replicas, graph.check, graph.owner
    for reading in read:
        user = at(owner[reading])
        edge, stop, stride = cancelled_with(
            at(reading), at(start[user]), at(start[user + at(1)]), at(replicas[user]), in_time, in_space
        )
        while edge < stop:
            there = at(1 - gone[edge])
            gone[edge] = 1
            words[check[edge]] -= word_of(edge) * there
            queue[back] = check[edge]
            back += there & at(np.uint32(words[check[edge]]) == mpr)
            edge += stride
    return back
