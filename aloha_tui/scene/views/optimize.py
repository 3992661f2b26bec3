"""Optimize: what is searched for, and whose result is in front."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from aloha_tui.model.decoders import DECODERS, Decoder
from aloha_tui.model.scenario import Scenario
from aloha_tui.scene.question import Question
from aloha_tui.scene.rows import Row, scenario_rows
from aloha_tui.scene.scenarios import MOST_COMPARED, with_scenarios, without_borrowed_words
from aloha_tui.scene.scene import Scene
from aloha_tui.simulation.simulator import Simulator
from aloha_tui.studies.search.goal import GOAL, Goal, Search
from aloha_tui.studies.search.optimize import plan_search, run_search
from aloha_tui.text import InputError


@dataclass(frozen=True)
class SearchQuestion(Question[Search]):
    scenario: Scenario
    goal: Goal
    decoders: tuple[Decoder, ...] = DECODERS

    def scenarios_to_simulate(self) -> Iterable[Scenario]:
        return [plan_search(self.scenario, self.goal, self.decoders).scenario]

    def at_once(self, simulator: Simulator, before: Search | None) -> Search:
        return plan_search(self.scenario, self.goal, self.decoders)

    def work(self, simulator: Simulator, known: Search | None, report: Callable[[Search | None], None]) -> None:
        report(run_search(known or self.at_once(simulator, None), simulator.executor, report))


def question(scene: Scene) -> SearchQuestion:
    """Λ is varied, so a preset's words go. Taking a result to Curves asks for no new search."""
    scenario, view = without_borrowed_words(scene).scenario, scene.optimize
    goal = Goal(**{parameter.name: getattr(view, parameter.name) for parameter in GOAL})
    return SearchQuestion(scenario.replace(degrees=view.start) if view.start else scenario, goal)


def with_decoder(scene: Scene, decoder: Decoder) -> Scene:
    return scene.updated("optimize", decoder=decoder)


def take_to_curves(scene: Scene, search: Search, decoder: Decoder) -> Scene:
    """The Λ that was found, beside the one that the search started from."""
    if (finding := search.finding(decoder)) is None:
        raise InputError(f"The search has no Λ for {decoder} yet. Wait for the first.")
    scene = without_borrowed_words(scene)
    kept = tuple(dict.fromkeys((*scene.compare, search.scenario)))[:MOST_COMPARED]
    scene = with_scenarios(scene, search.scenario.replace(degrees=finding.degrees), kept)
    return (
        scene.updated("optimize", start=search.scenario.degrees).updated("curves", decoders=decoder).showing("curves")
    )


def _set(scene: Scene, name: str, value: object) -> Scene:
    scene = scene.updated("optimize", start=None, **{name: value})
    plan_search(scene.scenario, question(scene).goal, DECODERS)
    return scene


def rows(scene: Scene) -> list[Row]:
    own = [Row(parameter, getattr(scene.optimize, parameter.name), _set) for parameter in GOAL]
    return own + scenario_rows(scene.scenario)
