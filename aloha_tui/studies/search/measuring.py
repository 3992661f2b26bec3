"""A search's winner, its start and a simpler Λ, measured on frames that the search did not see."""

from collections.abc import Generator, Mapping, Sequence
from contextlib import closing
from dataclasses import replace

from aloha_tui.model.decoders import Decoder
from aloha_tui.model.degrees import Degrees
from aloha_tui.model.loads import FIRST_LOADS, AutoLoads
from aloha_tui.model.scenario import Scenario
from aloha_tui.simulation.executors import Executor
from aloha_tui.simulation.intervals import Estimate
from aloha_tui.simulation.sweeps.curve import Curve
from aloha_tui.simulation.sweeps.curves import Curves
from aloha_tui.simulation.sweeps.extending import can_go_higher
from aloha_tui.simulation.sweeps.sweeping import refine
from aloha_tui.studies.search.goal import Finding, Goal
from aloha_tui.studies.study import crossing


def measured(
    finding: Finding, scores: Mapping[Degrees, float], scenario: Scenario, goal: Goal, executor: Executor
) -> Generator[None, None, Finding]:
    """Measure a search's winner and its start on the scenario's own runs, so that a sweep shows the same figures."""
    winner, start = finding.degrees, scenario.degrees
    curve, before = yield from _curves(scenario, finding.decoder, [winner, start], executor)
    value, starting = _estimate(curve, goal), _estimate(before, goal)
    if goal.allows(start) and starting.value >= value.value:
        winner, curve, value = start, before, starting
    figure = "peak_throughput" if goal.objective == "peak" else "max_load"
    finding = replace(
        finding, degrees=winner, value=value.value, value_low=value.low, value_high=value.high, curve=curve,
        cut_off=value.value > 0 and curve.is_cut_off(figure),
        starting_value=starting.value, starting_low=starting.low, starting_high=starting.high,
        start_cut_off=starting.value > 0 and before.is_cut_off(figure), share_done=1, trials=(),
    )  # fmt: skip
    if not value.value or not (simpler := _simplest(winner, scores, value.value - value.low)):
        return finding
    (curve,) = yield from _curves(scenario, finding.decoder, [simpler], executor)
    return replace(finding, simpler=simpler, simpler_value=_estimate(curve, goal).value)


def _simplest(winner: Degrees, scores: Mapping[Degrees, float], noise: float) -> Degrees | None:
    """Of the Λs with fewer replicas and few terms, the shortest that seems within the noise, or else the best."""
    most = min(len(winner.terms), 3)
    simpler = [one for one in scores if one.mean < winner.mean - 0.045 and len(one.terms) <= most]
    near = [one for one in simpler if scores[one] >= max(scores.values()) - 0.7 * noise]
    if near:
        return min(near, key=lambda one: (len(one.terms), one.mean))
    return max(simpler, key=scores.__getitem__, default=None)


def _curves(
    scenario: Scenario, decoder: Decoder, field: Sequence[Degrees], executor: Executor
) -> Generator[None, None, list[Curve]]:
    curves_of = {}
    for degrees in dict.fromkeys(field):
        with closing(refine(Curves.blank(scenario.replace(degrees=degrees), (decoder,)), executor)) as better:
            for curves_of[degrees] in better:
                yield
    return [curves_of[degrees][decoder] for degrees in field]


def range_to_search(
    scenario: Scenario, decoder: Decoder, goal: Goal, runs: int, executor: Executor
) -> Generator[None, None, tuple[Scenario, float]]:
    """The scenario with all loads that a search may need, and the highest of them at which it starts.

    Where the loads were not set, short sweeps of a few Λs show where the objective lies.
    """
    if not isinstance(loads := scenario.loads, AutoLoads):
        return scenario, loads[-1]
    field = [scenario.degrees, *map(Degrees.parse, range(1, min(*map(int, goal.limits_in(scenario)), 3) + 1))]
    curves = yield from _curves(scenario.replace(runs=runs), decoder, field, executor)
    best, loads = max(curve.peak_load if goal.objective == "peak" else curve.max_load for curve in curves), FIRST_LOADS
    while 0 < best < 2 * loads[0] and scenario.users_at(loads[0]) > 1:
        loads = loads.lower()
    while can_go_higher(scenario, loads):
        loads = loads.higher()
    return scenario.replace(loads=tuple(loads)), FIRST_LOADS[-1] if best < 0.95 * FIRST_LOADS[-1] else 1.5 * best


def _estimate(curve: Curve, goal: Goal) -> Estimate:
    shares = (curve.collected, curve.collected_low, curve.collected_high)
    if goal.objective == "peak":
        return Estimate(*(float((curve.load * share).max()) for share in shares))
    return Estimate(*(crossing(curve, share) for share in shares))
