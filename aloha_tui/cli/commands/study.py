"""The study command."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Annotated

import typer

from aloha_tui.cli.answering import answer
from aloha_tui.cli.delivery import Delivery, delivered_as
from aloha_tui.cli.given import AND, DECODER, FOCUS, Given
from aloha_tui.cli.inputs import focus_of, scene_without_variations, warn_of_idle_units, with_keys
from aloha_tui.cli.options import MACHINES, SCENARIO, SourceName, with_options
from aloha_tui.model.parameters import EPSILON
from aloha_tui.model.units import needed_scale
from aloha_tui.scene.scene import Scene
from aloha_tui.studies.family import Family
from aloha_tui.studies.study import Study
from aloha_tui.studies.values import parted, studied_parameter
from aloha_tui.text import InputError, log, quoted
from aloha_tui.views.curves.state import CurvesState
from aloha_tui.views.study import changes as study_view
from aloha_tui.views.study import page as study_page
from aloha_tui.views.study.question import question as study_question
from aloha_tui.views.study.state import HEAT, STUDY_METRIC, StudyState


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
