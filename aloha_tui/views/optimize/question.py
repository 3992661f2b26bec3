"""The work that Optimize needs."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property

from aloha_tui.model.decoders import DECODERS, Decoder
from aloha_tui.model.scenario import Scenario
from aloha_tui.scene.question import Question
from aloha_tui.scene.scenarios import without_borrowed_words
from aloha_tui.scene.scene import Scene
from aloha_tui.simulation.sweeps.simulator import Simulator
from aloha_tui.studies.search.goal import GOAL, Goal, Search
from aloha_tui.studies.search.optimize import plan_search, run_search, warn_of_idle_search
from aloha_tui.views.optimize.state import OptimizeState


@dataclass(frozen=True)
class SearchQuestion(Question[Search]):
    title = "Searching"
    scenario: Scenario
    goal: Goal
    decoders: tuple[Decoder, ...] = DECODERS

    @cached_property
    def planned(self) -> Search:
        return plan_search(self.scenario, self.goal, self.decoders)

    def scenarios_to_simulate(self) -> Iterable[Scenario]:
        return [self.planned.scenario]

    def at_once(self, simulator: Simulator, before: Search | None) -> Search:
        return self.planned

    def warn(self) -> None:
        warn_of_idle_search(self.planned)

    def progress(self, answer: Search) -> tuple[float, str]:
        return answer.share_done, "".join(f"{one.decoder}: {one.value:.3f} so far" for one in answer.findings[:1])

    def stopped(self, answer: Search) -> str | None:
        warning = "The search stopped early. A value without an interval was not measured on fresh runs."
        return warning if answer.findings else None

    def work(self, simulator: Simulator, known: Search | None, report: Callable[[Search | None], None]) -> None:
        report(run_search(known or self.planned, simulator.executor, report))


def question(scene: Scene) -> SearchQuestion:
    """The search that a scene asks for. After its result is taken to Curves, that is still the one from the first Λ."""
    scenario, view = without_borrowed_words(scene).scenario, scene[OptimizeState]
    goal = Goal(**{parameter.name: getattr(view, parameter.name) for parameter in GOAL})
    return SearchQuestion(scenario.replace(degrees=view.start) if view.start else scenario, goal)
