"""Batches that are known in advance, kept under way and handed over in order."""

from collections import deque
from collections.abc import Generator, Iterable, Iterator
from dataclasses import replace
from itertools import islice
from typing import Any

from aloha_tui.model import limits
from aloha_tui.simulation.batch import Batch
from aloha_tui.simulation.executors import HEARTBEAT_SECONDS, Executor, Pending
from aloha_tui.simulation.workspace import memory_for
from aloha_tui.text import log


def portions(batch: Batch, executor: Executor, *, first_cost: float = 1e12) -> Iterator[Batch]:
    """Split a batch's runs into smaller batches, which double from the first one's cost."""
    first, cost = batch.runs.start, first_cost
    while first < batch.runs.stop:
        runs = max(1, int(min(cost, executor.batch_cost(batch)) / batch.cost_of_a_run))
        yield replace(batch, runs=range(first, first := min(first + runs, batch.runs.stop)))
        cost = min(2 * cost, 1e12)


def in_order(
    batches: Iterable[Batch], executor: Executor, *, like: Batch
) -> Generator[tuple[Batch, Any] | None, None, None]:
    """Run batches, and yield each in order with its counts, or None while waiting. `like` is the largest batch."""
    limits.check_sweep(like.scenario, like.users[-1])
    waiting, width, obstacle = iter(batches), executor.width(memory_for(like)), ""
    under_way: deque[tuple[Batch, Pending]] = deque()
    try:
        while True:
            under_way.extend((batch, executor.submit(batch)) for batch in islice(waiting, width - len(under_way)))
            if not under_way:
                return
            if obstacle != (obstacle := executor.obstacle()) and obstacle:
                log.warning(obstacle)
            try:
                tally = under_way[0][1].result(HEARTBEAT_SECONDS)
            except TimeoutError:
                yield None
            else:
                yield under_way.popleft()[0], tally
    finally:
        for _, pending in under_way:
            pending.cancel()
