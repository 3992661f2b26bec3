"""The sweep: one generator of ever better curves, for the app, the commands and Python."""

import time
from collections import deque
from collections.abc import Generator, Sequence
from contextlib import closing, suppress
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from aloha_tui.model import limits
from aloha_tui.model.decoders import DECODERS
from aloha_tui.model.idle import warn_of_idle_keys
from aloha_tui.model.parameters import MAX_ROUNDS
from aloha_tui.model.scenario import Scenario
from aloha_tui.simulation.batch import Batch
from aloha_tui.simulation.executors import FIRST_BATCH_COST, HEARTBEAT_SECONDS, Executor, Pending
from aloha_tui.simulation.sweeps.curves import Curves
from aloha_tui.simulation.sweeps.devices import further_users
from aloha_tui.simulation.sweeps.extending import with_needed_loads
from aloha_tui.simulation.sweeps.stopping import next_checkpoint, open_points
from aloha_tui.simulation.tally import Tally
from aloha_tui.simulation.workspace import memory_for
from aloha_tui.text import InputError, log


def check_size(scenario: Scenario, executor: Executor, *, with_messages: bool = False) -> int:
    """Refuse a scenario that is too large. Return how many of its batches may be under way."""
    limits.check_sweep(scenario)
    return executor.width(memory_for(Batch(scenario, DECODERS, scenario.users, range(0), with_messages)))


def warn_of_idle_sweeps(sweeps: Sequence[Curves]) -> None:
    """Name the keys, and the requests for more runs, that change nothing in any of these sweeps."""
    first = sweeps[0]
    needed = (MAX_ROUNDS,) if first.with_messages else ()
    warn_of_idle_keys(*(curves.scenario for curves in sweeps), decoders=first.decoders, needed=needed)
    if len({curves.scenario for curves in sweeps}) < len(sweeps):
        log.warning("A variation is the same as the scenario or as another one, so its points are there twice.")
    for load, runs in first.more_runs:
        having = [curves.scenario for curves in sweeps if curves.scenario.users_at(load) in curves.scenario.users]
        if all(runs <= scenario.runs for scenario in having):
            reason = "every load has as many runs" if having else "that is none of the loads"
            log.warning(f"more_runs = {load:g}:{runs} has no effect: {reason}.")


class _Order(NamedTuple):
    runs: range
    points: NDArray[np.bool_]
    cost: float
    pending: Pending


def refine(curves: Curves, executor: Executor, *, max_seconds: float | None = None) -> Generator[Curves, None, None]:
    """Add runs to `curves` until no point needs more, and loads until no figure does.

    It yields after every batch, and the same object again while it waits, so a caller can always stop soon.
    `max_seconds` waits for the first runs, unless none are on their way.
    """
    deadline, growing = time.monotonic() + (max_seconds or float("inf")), True
    if curves.further != further_users(curves.scenario):
        curves = curves.at(curves.scenario.loads)
    while True:
        with closing(_add_runs(curves, executor, deadline)) as better:
            for curves in better:
                needed = with_needed_loads(curves) if growing else curves
                if needed is not curves and (growing := _has_room_for(needed, executor)):
                    break
                yield curves
            else:
                return
        curves = needed


def _has_room_for(curves: Curves, executor: Executor) -> bool:
    try:
        return bool(check_size(curves.scenario, executor, with_messages=curves.with_messages))
    except InputError:
        return False


def _add_runs(curves: Curves, executor: Executor, deadline: float) -> Generator[Curves, None, None]:
    """Simulate batches until no point needs more runs, and yield after each.

    They are added in order, whenever they end.
    """
    measure = partial(check_size, curves.scenario, executor, with_messages=curves.with_messages)
    width, widened_at = measure(), time.monotonic()
    wanted, asked = open_points(curves), curves.asked
    under_way: deque[_Order] = deque()
    planned, obstacle = 0, ""
    cost = FIRST_BATCH_COST
    try:
        yield curves
        while wanted.any():
            if obstacle != (obstacle := executor.obstacle()) and obstacle:
                log.warning(obstacle)
            if time.monotonic() >= deadline and (curves.runs or obstacle):
                break
            have = curves.tally.runs.astype(np.int64)
            while len(under_way) < width and (unplanned := wanted & (asked > planned)).any():
                if under_way and not curves.runs and under_way[0].cost <= FIRST_BATCH_COST:
                    break
                planned = max(planned, int(have[unplanned].min()))
                points = wanted & (have <= planned) & (asked > planned)
                under_way.append(_order(curves, points, np.union1d(have, asked), planned, cost, executor))
                planned = under_way[-1].runs.stop - 1
                cost = min(cost * 2, 1e12)
            try:
                part = under_way[0].pending.result(HEARTBEAT_SECONDS)
            except TimeoutError:
                pass
            else:
                runs, points, *_ = under_way.popleft()
                tally = curves.tally + _spread(part, points).only(wanted & (have == runs.start - 1))
                curves = replace(curves, tally=tally)
                wanted = open_points(curves)
            if time.monotonic() > widened_at + 1:  # workers may have joined
                with suppress(InputError):  # the memory that seems to be missing is in use for this very sweep
                    width = max(width, measure())
                widened_at = time.monotonic()
            yield curves
    finally:
        for order in under_way:
            order.pending.cancel()


def _order(
    curves: Curves, points: NDArray[np.bool_], marks: NDArray[np.int64], done: int, cost: float, executor: Executor
) -> _Order:
    """Submit the runs that follow `done`, for the decoders and loads that `points` touch, up to the next mark."""
    decoders = tuple(curves.decoders[row] for row in np.flatnonzero(points.any(axis=1)))
    users = tuple(curves.users[column] for column in np.flatnonzero(points.any(axis=0)))
    batch = Batch(curves.scenario, decoders, users, range(0), curves.with_messages)
    runs = max(1, int(min(cost, executor.batch_cost(batch)) / batch.cost_of_a_run))
    stops = [done + runs, *marks[marks > done].tolist()]
    if curves.precision is not None:
        stops.append(next_checkpoint(done))
    batch = replace(batch, runs=range(done + 1, min(stops) + 1))
    return _Order(batch.runs, points, len(batch.runs) * batch.cost_of_a_run, executor.submit(batch))


def _spread(part: Tally, points: NDArray[np.bool_]) -> Tally:
    """A batch's tally in the shape of the whole sweep's."""
    sums = np.zeros((len(part.sums), *points.shape), dtype=np.int64)
    rows, columns = np.ix_(points.any(axis=1), points.any(axis=0))
    sums[:, rows, columns] = part.sums
    return Tally(sums)
