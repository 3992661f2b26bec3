"""Optimize: what is searched for, and whose result is in front."""

from aloha_tui.model.decoders import DECODERS, Decoder
from aloha_tui.scene.rows import Row, scenario_rows
from aloha_tui.scene.scenarios import MOST_COMPARED, with_scenarios, without_borrowed_words
from aloha_tui.scene.scene import Scene, Sweep
from aloha_tui.studies.search.goal import GOAL, Search
from aloha_tui.studies.search.optimize import plan_search
from aloha_tui.text import InputError
from aloha_tui.views.optimize.question import question
from aloha_tui.views.optimize.state import OptimizeState


def with_decoder(scene: Scene, decoder: Decoder) -> Scene:
    return scene.updated(OptimizeState, decoder=decoder)


def take_to_curves(scene: Scene, search: Search, decoder: Decoder) -> Scene:
    """Show the Λ that was found in Curves, beside the one that the search started from."""
    if (finding := search.finding(decoder)) is None:
        raise InputError(f"The search has no Λ for {decoder} yet. Wait for the first.")
    scene = without_borrowed_words(scene)
    kept = tuple(dict.fromkeys((*scene.compare, search.scenario)))[:MOST_COMPARED]
    scene = with_scenarios(scene, search.scenario.replace(degrees=finding.degrees), kept)
    return scene.updated(OptimizeState, start=search.scenario.degrees).hand_over(Sweep(decoder))


def _set(scene: Scene, name: str, value: object) -> Scene:
    scene = scene.updated(OptimizeState, start=None, **{name: value})
    plan_search(scene.scenario, question(scene).goal, DECODERS)
    return scene


def rows(scene: Scene) -> list[Row]:
    goal_rows = [Row(parameter, getattr(scene[OptimizeState], parameter.name), _set) for parameter in GOAL]
    return goal_rows + scenario_rows(scene.scenario)
