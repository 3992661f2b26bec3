"""The commands that ask more than one sweep does, or less: theory, study, optimize, paper and presets."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Annotated

import typer

from aloha_tui.cli.answering import answer
from aloha_tui.cli.delivery import Delivery, delivered_as
from aloha_tui.cli.given import AND, DECODER, FOCUS, Given
from aloha_tui.cli.inputs import (
    NO_DEVICES,
    focus_of,
    scene_without_variations,
    warn_of_idle_units,
    with_keys,
)
from aloha_tui.cli.options import MACHINES, SCENARIO, SourceName, with_options
from aloha_tui.display.export.rendering import TABLES, check_output
from aloha_tui.display.pages.presets import PresetsPage
from aloha_tui.model.idle import warn_of_idle_keys
from aloha_tui.model.parameters import ARRIVALS, EPSILON, LOAD, LOADS, RUNS, SEED
from aloha_tui.model.scenario import Scenario
from aloha_tui.model.units import UNITS, needed_scale
from aloha_tui.scene.scene import Scene
from aloha_tui.studies.family import Family
from aloha_tui.studies.paper import Reproduction
from aloha_tui.studies.search.goal import GOAL, Search
from aloha_tui.studies.study import Study
from aloha_tui.studies.values import parted, studied_parameter
from aloha_tui.text import InputError, log, quoted
from aloha_tui.views.curves.paper import PaperPage, PaperQuestion
from aloha_tui.views.curves.state import CurvesState
from aloha_tui.views.optimize import page as optimize_page
from aloha_tui.views.optimize.question import question as optimize_question
from aloha_tui.views.optimize.state import OptimizeState
from aloha_tui.views.study import changes as study_view
from aloha_tui.views.study import page as study_page
from aloha_tui.views.study.question import question as study_question
from aloha_tui.views.study.state import HEAT, STUDY_METRIC, StudyState
from aloha_tui.views.theory import page as theory_page
from aloha_tui.views.theory.question import Evidence, evidence_for
from aloha_tui.views.theory.state import NOMINAL, PICTURE, TheoryState


@with_options({"Pictures": (LOAD, PICTURE, NOMINAL)}, SCENARIO, delivered_as(), MACHINES, idle=UNITS)
def theory(given: Given, source: SourceName = None) -> None:
    """Coverage, thresholds, bounds, the heuristic and why it misses, the degrees, and the error floor.

    Example: aloha-tui theory --delta 7 --load 0.35
    """
    delivery, scene = Delivery(given), scene_without_variations(source, given)
    from_the_screen = scene.view == "theory"
    scene = with_keys(scene, "theory", given, PICTURE, NOMINAL).showing("theory")
    scene = scene.updated(
        TheoryState, load=given.get(LOAD, scene[TheoryState].load if from_the_screen else LOAD.default)
    )
    overview = not (from_the_screen or PICTURE in given or delivery.kind in TABLES)
    scene = scene.updated(TheoryState, picture="figures") if overview else scene
    warn_of_idle_keys(scene.scenario)
    given.warn_of(*UNITS, reason=NO_DEVICES)
    warn_of_idle_units(given, scene.scenario)
    if delivery.kind in TABLES:
        given.warn_of(PICTURE, NOMINAL, reason="on text, CSV or JSON. Add --output with a slide or a figure")
    elif scene[TheoryState].picture != "degrees":
        given.warn_of(NOMINAL, reason="without --picture degrees")
    if delivery.kind in ("csv", "json"):
        given.warn_of(LOAD, RUNS, SEED, reason="on CSV or JSON, which hold the formulas at each of --loads")
    check_output(scene, delivery.kind)

    def deliver(evidence: Evidence) -> None:
        page = theory_page.page_of(scene, evidence)
        delivery.deliver(page.against_simulation() if overview else page)

    deliver(evidence_for(scene, delivery.kind, lambda asked, known: answer(asked, given, deliver, known)))


@with_options(SCENARIO, {"Results": (AND, DECODER, FOCUS, STUDY_METRIC, HEAT)}, delivered_as(), MACHINES)
def study(
    given: Given,
    parameter: Annotated[
        str, typer.Argument(metavar="PARAMETER", help="Any scenario key, such as delta, slots or degrees.")
    ],
    values: Annotated[
        str, typer.Argument(metavar="VALUES", help='first:last:step, a list such as 10,20,40, or "x^2; x^3".')
    ],
    source: SourceName = None,
) -> None:
    """Peak and maximal load as one parameter varies, or two.

    Example: aloha-tui study delta 1:12:1 --epsilon 0.05
    Two at once: aloha-tui study delta 1:8:1 --and slots=10,40,160 --metric peak
    """
    delivery = Delivery(given)
    second, sign, second_values = (given[AND] or "none=").partition("=")
    if AND in given and not (sign and second_values.strip()):
        raise InputError(f"--and {quoted(given[AND])} is not KEY=VALUES. Write it as slots=10,20,40.")
    scene = _studied_scene(source, given, {parameter: values} | ({second: second_values} if AND in given else {}))
    decoders = scene[CurvesState].decoders
    focus = focus_of(given, decoders, decoders[-1])
    view = StudyState(vary=parameter, values=values or " ", second=second, second_values=second_values, decoder=focus)
    scene = scene.with_state(view)
    if EPSILON in given:
        scene = scene.updated(StudyState, metric=study_view.usual_metric(scene, for_a_loss=True))
    scene = with_keys(scene, "study", given, STUDY_METRIC, HEAT)
    if scene[StudyState].metric == "max-devices":
        needed_scale(scene.scenario)
    question = replace(study_question(scene), decoders=decoders)

    def deliver(result: Study | Family) -> None:
        delivery.deliver(replace(study_page.page_of(scene, result), cursor=None))

    planned = question.planned  # bad values are refused before a cluster is called
    warn_of_idle_units(given, *(curves.scenario for curves in planned.all_sweeps))
    given.warn_of(*study_view.varied_parameters(scene), reason="where the study varies that")
    if given[HEAT] not in (None, scene[StudyState].heat):
        number = "two parameters" if view.second else "one parameter"
        log.warning(
            f"--heat {given[HEAT]} has no effect with {number}, so the heat map is of the {scene[StudyState].heat}."
        )
    deliver(answer(question, given, deliver))


def _studied_scene(source: str | None, given: Given, studied: Mapping[str, str]) -> Scene:
    """Open the scenario to study.

    If the options need a studied key, as fading needs capture_db, set one of its values.
    """
    try:
        return scene_without_variations(source, given)
    except InputError:
        keys = {studied_parameter(name): values for name, values in studied.items()}
        first = {key.name: max(parted(key, values), key=lambda value: value != "none") for key, values in keys.items()}
        return scene_without_variations(source, Given({**given.typed, **first}))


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


@with_options({"Scenario": (RUNS, SEED)}, delivered_as(), MACHINES)
def paper(given: Given) -> None:
    """Recompute the paper's figure 2 and its claims.

    Example: aloha-tui paper --output figure2.svg
    """
    delivery = Delivery(given)

    def deliver(reproduction: Reproduction) -> None:
        delivery.deliver(PaperPage(reproduction))

    deliver(answer(PaperQuestion(Scenario(runs=given[RUNS], seed=given[SEED])), given, deliver))


@with_options(delivered_as(TABLES))
def presets(given: Given) -> None:
    """List the presets.

    Example: aloha-tui presets --format csv
    """
    Delivery(given, TABLES).deliver(PresetsPage())
