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
from aloha_tui.simulation.sweeps.simulator import Simulator
from aloha_tui.simulation.workspace import memory_for
from aloha_tui.studies.traffic.balance import station_sweep
from aloha_tui.studies.traffic.request import TRIAL_RUNS, Case, TrafficRequest
from aloha_tui.studies.traffic.result import Traffic
from aloha_tui.text import log

STAGES = (TRIAL_RUNS, 20, 100, 1000, MOST_RUNS)
"""Every case gets so many runs before any gets more."""
DEVICES_A_CELL, MOST_CELLS = 20, 28

Report = Callable[[Traffic | None], None]


def run_traffic(traffic: Traffic, simulator: Simulator, report: Report) -> Traffic:
    """Simulate the runs that a result still lacks. `report` gets each better one, and None while waiting."""
    request, executor = traffic.request, simulator.executor
    largest = max((case.batch(range(1, 2)) for case in request.needs), key=memory_for)
    executor.width(memory_for(largest))
    for case in request.watched:
        traffic = _watched(traffic, case, report)
    if request.watched and not traffic.station and (sweep := station_sweep(request.front)):
        with closing(simulator.sweep(sweep)) as better:
            for curves in better:
                report(None)
                station = curves.get(request.front.decoder)
        report(traffic := replace(traffic, station=station))
    with closing(in_order(_batches(traffic, simulator), executor, like=largest)) as parts:
        for part in parts:
            if part:
                batch, counts = part
                assert batch.demand
                traffic = _with_runs(traffic, Case(batch.scenario, batch.decoders[0], batch.demand), counts)
            report(traffic if part else None)
    return traffic


def _watched(traffic: Traffic, case: Case, report: Report) -> Traffic:
    """Play a case's run 1 in this process, even with a cluster, so that it can be shown frame by frame."""
    if case in traffic.watched and traffic.watched[case].counts:
        return traffic
    cells = min(max(math.isqrt(case.demand.devices // DEVICES_A_CELL), 1), MOST_CELLS)
    with closing(watch(case.batch(range(1, 2), cells))) as further:
        for watched in further:
            if watched:
                traffic = replace(traffic, watched={**traffic.watched, case: watched})
                if watched.counts and case not in traffic.counts:
                    traffic = _with_runs(traffic, case, watched.counts)
            report(traffic if watched else None)
    return traffic


def _with_runs(traffic: Traffic, case: Case, more: RunCounts) -> Traffic:
    counts = (traffic.counts.get(case) or more.without_runs()).joined(more, traffic.request.needs[case].traced)
    return replace(traffic, counts={**traffic.counts, case: counts})


def _batches(traffic: Traffic, simulator: Simulator) -> Iterator[Batch]:
    for before, stage in zip((0, *STAGES), STAGES, strict=False):
        for case, need in traffic.request.needs.items():
            runs = range(max(before, traffic.runs_of(case)) + 1, min(stage, need.runs) + 1)
            yield from portions(case.batch(runs), simulator.executor)


def warn_of_idle_traffic(request: TrafficRequest) -> None:
    """Name the keys that change nothing in any setup."""
    scenarios = (setup.scenario for setup in request.setups)
    warn_of_idle_keys(*scenarios, decoders=request.decoders, needed=(LAYOUT, POPULATION) if request.beside else ())
    idle_by_rule = [(setup.rule, idle_rule_keys(setup.rule)) for setup in request.setups]
    messages = (
        idle[name]
        for rule, idle in idle_by_rule
        for name in idle
        if all(name in others for other, others in idle_by_rule if getattr(other, name) == getattr(rule, name))
    )
    for message in dict.fromkeys(messages):
        log.warning(message)


def idle_rule_keys(rule: Rule) -> dict[str, str]:
    """A warning for each key of a rule that is set but has no effect."""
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
