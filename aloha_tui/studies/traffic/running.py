"""Working traffic out: run 1 as it grows, then a few runs of everything, and then ever more."""

import math
from collections.abc import Callable, Iterator
from contextlib import closing
from dataclasses import replace

from aloha_tui.model.idle import warn_of_idle_keys
from aloha_tui.model.parameters import LAYOUT, POPULATION
from aloha_tui.model.traffic import MOST_RUNS, Rule
from aloha_tui.simulation.batch import Batch
from aloha_tui.simulation.ordered_batches import in_order, portions
from aloha_tui.simulation.playing import watch
from aloha_tui.simulation.run_counts import RunCounts
from aloha_tui.simulation.simulator import Simulator
from aloha_tui.simulation.workspace import memory_for
from aloha_tui.studies.traffic.balance import station_sweep
from aloha_tui.studies.traffic.request import TRIAL_RUNS, Case, TrafficRequest
from aloha_tui.studies.traffic.result import Traffic
from aloha_tui.text import log

STAGES = (TRIAL_RUNS, 20, 100, 1000, MOST_RUNS)
"""Every case gets so many runs before any gets more."""
DEVICES_A_CELL, MOST_CELLS = 20, 28

Report = Callable[[Traffic | None], None]


def run_traffic(found: Traffic, simulator: Simulator, report: Report) -> Traffic:
    """Go on from a result. `report` gets each better one, and None while waiting. To stop, raise from there."""
    request, executor = found.request, simulator.executor
    largest = max((case.batch(range(1, 2)) for case in request.needs), key=memory_for)
    executor.width(memory_for(largest))
    for case in request.watched:
        found = _watched(found, case, report)
    if request.watched and not found.station and (sweep := station_sweep(request.front)):
        with closing(simulator.sweep(sweep)) as better:
            for curves in better:
                report(None)
                station = curves.get(request.front.decoder)
        report(found := replace(found, station=station))
    with closing(in_order(_batches(found, simulator), executor, like=largest)) as parts:
        for part in parts:
            if part:
                batch, counts = part
                assert batch.demand
                found = _with_runs(found, Case(batch.scenario, batch.decoders[0], batch.demand), counts)
            report(found if part else None)
    return found


def _watched(found: Traffic, case: Case, report: Report) -> Traffic:
    """Play run 1 here, whoever does the others, so that it can be shown frame by frame."""
    if case in found.watched and found.watched[case].counts:
        return found
    cells = min(max(math.isqrt(case.demand.devices // DEVICES_A_CELL), 1), MOST_CELLS)
    with closing(watch(case.batch(range(1, 2), cells))) as further:
        for watched in further:
            if watched:
                found = replace(found, watched={**found.watched, case: watched})
                if watched.counts and case not in found.counts:
                    found = _with_runs(found, case, watched.counts)
            report(found if watched else None)
    return found


def _with_runs(found: Traffic, case: Case, more: RunCounts) -> Traffic:
    counts = (found.counts.get(case) or more.without_runs()).joined(more, found.request.needs[case].traced)
    return replace(found, counts={**found.counts, case: counts})


def _batches(found: Traffic, simulator: Simulator) -> Iterator[Batch]:
    for before, stage in zip((0, *STAGES), STAGES, strict=False):
        for case, need in found.request.needs.items():
            runs = range(max(before, found.runs_of(case)) + 1, min(stage, need.runs) + 1)
            yield from portions(case.batch(runs), simulator.executor)


def warn_of_idle_traffic(request: TrafficRequest) -> None:
    """Name the keys that change nothing in any setup."""
    scenarios = (setup.scenario for setup in request.setups)
    warn_of_idle_keys(*scenarios, decoders=request.decoders, needed=(LAYOUT, POPULATION) if request.beside else ())
    found = [(setup.rule, idle_rule_keys(setup.rule)) for setup in request.setups]
    messages = (
        idle[name]
        for rule, idle in found
        for name in idle
        if all(name in others for other, others in found if getattr(other, name) == getattr(rule, name))
    )
    for message in dict.fromkeys(messages):
        log.warning(message)


def idle_rule_keys(rule: Rule) -> dict[str, str]:
    """For each key of a rule that is set in vain, a message."""
    reasons = {
        "retry": "with attempts = 1, as nothing is sent again" if rule.attempts == 1 else "",
        "backoff": f"with attempts = {rule.attempts}: it acts from the third on" if rule.attempts in (1, 2) else "",
        "burst_frame": "" if rule.burst else "without a burst. Add one, such as burst = 0.5",
    }
    return {
        name: f"{name} = {getattr(rule, name):g} has no effect {reason}."
        for name, reason in reasons.items()
        if reason and getattr(rule, name) != getattr(Rule, name)
    }
