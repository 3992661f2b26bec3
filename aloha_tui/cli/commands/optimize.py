"""The optimize command."""

from dataclasses import replace

from aloha_tui.cli.answering import answer
from aloha_tui.cli.delivery import Delivery, delivered_as
from aloha_tui.cli.given import DECODER, FOCUS, Given
from aloha_tui.cli.inputs import NO_DEVICES, focus_of, scene_without_variations, warn_of_idle_units, with_keys
from aloha_tui.cli.options import MACHINES, SCENARIO, SourceName, with_options
from aloha_tui.model.parameters import ARRIVALS, EPSILON, LOADS, RUNS, SEED
from aloha_tui.model.units import UNITS
from aloha_tui.studies.search.goal import GOAL, Search
from aloha_tui.views.curves.state import CurvesState
from aloha_tui.views.optimize import page as optimize_page
from aloha_tui.views.optimize.question import question as optimize_question
from aloha_tui.views.optimize.state import OptimizeState


@with_options({"Search": GOAL}, SCENARIO, {"Results": (DECODER, FOCUS)}, delivered_as(), MACHINES, idle=UNITS)
def optimize(given: Given, source: SourceName = None) -> None:
    """Search for the best degree distribution Λ.

    Example: aloha-tui optimize --objective peak --max-degree 4
    For one station: aloha-tui optimize irsa --objective threshold
    """
    delivery, scene = Delivery(given), with_keys(scene_without_variations(source, given), "optimize", given, *GOAL)
    question = replace(optimize_question(scene), decoders=scene[CurvesState].decoders)
    scene = scene.updated(
        OptimizeState, decoder=focus_of(given, question.planned.decoders[::-1], scene[OptimizeState].decoder)
    )
    given.warn_of(*UNITS, reason=NO_DEVICES)
    warn_of_idle_units(given, scene.scenario)
    if question.goal.objective == "threshold":
        given.warn_of(LOADS, RUNS, SEED, ARRIVALS, reason="on the threshold, which is a formula's")
    if question.goal.objective == "peak" or (question.goal.objective == "threshold" and not scene.scenario.captures):
        given.warn_of(EPSILON, reason=f"on the {question.goal.objective}. Add --objective max-load")

    def deliver(search: Search) -> None:
        delivery.deliver(optimize_page.page_of(scene, search))

    deliver(answer(question, given, deliver))
