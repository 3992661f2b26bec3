"""The best Λ for each decoder."""

from collections.abc import Callable
from contextlib import ExitStack, closing
from dataclasses import replace

from aloha_tui.model.decoders import Decoder
from aloha_tui.model.idle import warn_of_idle_keys
from aloha_tui.model.scenario import Scenario
from aloha_tui.simulation.executors import Executor
from aloha_tui.simulation.sweeps.sweeping import check_size
from aloha_tui.studies.search.goal import Finding, Goal, Search
from aloha_tui.studies.search.simulated_search import SimulatedSearch, Steps
from aloha_tui.studies.search.threshold_search import best_threshold
from aloha_tui.text import InputError, log
from aloha_tui.theory.summary import Theory


def plan_search(scenario: Scenario, goal: Goal, decoders: tuple[Decoder, ...]) -> Search:
    """Set up a search, strongest decoder first. For the threshold, only the decoders that it describes are kept."""
    if goal.objective == "threshold":
        if gap := Theory(scenario).gap("heuristic_threshold"):
            alone = scenario.captures and not Theory(scenario.single_station()).gap("heuristic_threshold")
            advice = "Choose the objective peak or max-load" + ", or the preset single-station" * alone
            raise InputError(f"The threshold's formula {gap}{' in a network' * alone}. {advice}.", "objective")
        decoders = tuple(
            decoder
            for decoder in decoders
            if decoder.cancels_in_time and (decoder.cancels_in_space or scenario.is_single_station)
        )
        if not decoders:
            raise InputError(
                "The threshold's formula describes spatio-temporal decoding. Choose that, or another objective.",
                "objective",
            )
    return Search(scenario, goal, decoders[::-1])


def warn_of_idle_search(search: Search) -> None:
    goal = search.goal
    warn_of_idle_keys(search.scenario, decoders=search.decoders)
    if goal.max_replicas and goal.max_replicas >= goal.max_degree:
        log.warning(f"max_replicas = {goal.max_replicas:g} has no effect with max_degree = {goal.max_degree}.")


def run_search(search: Search, executor: Executor, report: Callable[[Search | None], None] = lambda _: None) -> Search:
    """Search for each decoder that has no measured result yet. They take turns, so all have an answer from the start.

    Each better search goes to `report`, and None at least after every batch. To stop, raise from there.
    """
    findings = {finding.decoder: finding for finding in search.findings}
    with ExitStack() as stack:
        under_way = {
            decoder: stack.enter_context(closing(_steps(search, decoder, executor)))
            for decoder in search.decoders
            if not (decoder in findings and findings[decoder].measured)
        }
        while under_way:
            for decoder, steps in list(under_way.items()):
                while (finding := next(steps)) is None:
                    report(None)
                if finding.measured:
                    del under_way[decoder]
                if decoder not in findings or finding.share_done >= findings[decoder].share_done:
                    findings[decoder] = finding
                if len(findings) == len(search.decoders):
                    report(search := replace(search, findings=tuple(findings[one] for one in search.decoders)))
    return search


def _steps(search: Search, decoder: Decoder, executor: Executor) -> Steps[None]:
    scenario, goal = search.scenario, search.goal
    largest, cap = goal.limits_in(scenario)
    if goal.objective == "threshold" and (recursion := Theory(scenario).recursion):
        versions = best_threshold(recursion, largest=largest, cap=cap)
        (degrees, value), history, start = versions[-1], tuple(value for _, value in versions), recursion.threshold
        if goal.allows(scenario.degrees) and start >= value:
            degrees, value = scenario.degrees, start
        yield Finding(decoder, degrees, value, start, history, value, value, starting_low=start, starting_high=start)
    else:
        check_size(scenario.replace(degrees=largest), executor)
        yield from SimulatedSearch(scenario, decoder, goal, executor).steps(search.finding(decoder))
