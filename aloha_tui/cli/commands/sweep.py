"""The sweep command."""

import sys
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Annotated

import typer

from aloha_tui.cli.answering import answer
from aloha_tui.cli.checkpoint import Checkpoint
from aloha_tui.cli.delivery import Delivery, delivered_as
from aloha_tui.cli.given import COMPARE, DECODER, Given
from aloha_tui.cli.inputs import source_of, warn_of_idle_units, with_along, with_given, with_keys
from aloha_tui.cli.options import MACHINES, SCENARIO, SourceName, with_options
from aloha_tui.files.results import resumed
from aloha_tui.model.along import ALONG, SWEPT_DEVICES, SWEPT_USERS, with_counts
from aloha_tui.model.parameters import LOADS, MOST_RUNS, RUNS
from aloha_tui.scene.scenarios import overridden, with_scenarios
from aloha_tui.scene.scene import Scene
from aloha_tui.simulation.sweeps.curves import Curves
from aloha_tui.simulation.sweeps.stopping import MAX_SECONDS, PRECISION, warn_if_unfinished
from aloha_tui.studies.metrics import METRICS
from aloha_tui.text import InputError, WorkError
from aloha_tui.text.shell import shell_word
from aloha_tui.views.curves.page import page_of
from aloha_tui.views.curves.question import CurvesQuestion, Sweeps, with_companions
from aloha_tui.views.curves.state import METRIC, MORE_RUNS, OVERLAY, SHOW, CurvesState

Resume = Annotated[
    bool, typer.Option("--resume", help="Go on with the JSON file that --output names.", rich_help_panel="Long sweeps")
]


@with_options(
    SCENARIO,
    {"Results": (DECODER, METRIC, SHOW, COMPARE, OVERLAY), "The x axis": (SWEPT_USERS, SWEPT_DEVICES, ALONG)},
    delivered_as(),
    {"Long sweeps": (PRECISION, MAX_SECONDS, MORE_RUNS)},
    MACHINES,
)
def sweep(given: Given, source: SourceName = None, resume: Resume = False) -> None:
    """Simulate the curves against the load.

    Example: aloha-tui sweep --delta 7 --output curves.csv

    A long one: aloha-tui sweep irsa --loads 0.6 --precision 0.1 --output loss.json --resume
    """
    delivery, seconds = Delivery(given), given[MAX_SECONDS]
    checkpoint = Checkpoint.of(delivery)
    if resume and checkpoint is None:
        raise InputError("--resume needs the file to go on with. Add --output FILE.json.")
    delivery.document = "sweep" if resume else ""
    saved = checkpoint.saved() if resume and checkpoint else None
    opened = saved if saved and checkpoint and checkpoint.is_named(source) else source_of(source, given)
    scene = with_keys(with_given(opened.scene, given), "curves", given, METRIC, SHOW, OVERLAY, MORE_RUNS)
    scene = with_along(_with_counts(scene, given), given)
    question = _question(scene, given, (saved or opened).results)
    sweeps = _with_known(question.planned.sweeps, opened.results)
    if saved and checkpoint:
        sweeps = checkpoint.resumed(saved, sweeps)
    warn_of_idle_units(given, *scene.scenarios)
    more_asked = resume or RUNS in given or PRECISION in given or MORE_RUNS in given or seconds
    as_saved = opened.results and all(sweeps) and not more_asked
    advice = "Add --resume to go on." if checkpoint else "With --output FILE.json, a sweep can be resumed."
    advice = f"To go on: aloha-tui sweep --resume --output {shell_word(str(source))}" if as_saved else advice
    view, done = scene[CurvesState], Sweeps(tuple(sweeps))

    def deliver(results: Sweeps) -> None:
        page = page_of(scene, results)
        delivery.deliver(replace(page, old=False, cursor=view.cursor and page.cursor))
        warn_if_unfinished(results.sweeps, advice)

    def save(results: Sweeps) -> None:
        if checkpoint:
            checkpoint.follow(results.sweeps, view, resuming=resume)

    def companion(asked: CurvesQuestion) -> Sweeps:
        return answer(asked, given, lambda _: deliver(done), document="sweep", warn=False)

    if as_saved:
        question.warn()
    else:
        done = answer(question, given, deliver, done, save, document=delivery.document)
    if not done.sweeps[0]:
        raise WorkError(f"No run was done in {seconds:g} s, so there is nothing to show.")
    tabled = delivery.kind in ("text", "svg") or bool(delivery.path and sys.stdout.isatty())
    deliver(with_companions(done, view, companion, drawn=delivery.kind not in ("csv", "json"), tabled=tabled))


def _with_counts(scene: Scene, given: Given) -> Scene:
    """Apply --users or --devices, which stand for the loads of all that is compared."""
    if not (counts := [parameter for parameter in (SWEPT_USERS, SWEPT_DEVICES) if parameter in given]):
        return scene
    if LOADS in given:
        raise InputError(f"{counts[0].option} stands for --loads. Keep one.", "loads")
    scenario, *others = with_counts((scene.scenario, *scene.compare), given[SWEPT_USERS], given[SWEPT_DEVICES])
    return with_scenarios(scene, scenario, others).updated(CurvesState, along=counts[0].name)


def _question(scene: Scene, given: Given, earlier: Sequence[Curves]) -> CurvesQuestion:
    """What the options ask for. A precision passes on from the `earlier` results of a file."""
    inherited = earlier[0].precision if earlier else None
    if RUNS not in given and (given[PRECISION] or inherited):
        scene = overridden(scene, {"runs": MOST_RUNS if given[PRECISION] else earlier[0].scenario.runs})
    view = scene[CurvesState]
    return CurvesQuestion(
        scene.scenario,
        scene.compare,
        view.decoders,
        METRICS[view.metric].needs_messages,
        view.more_runs,
        given.get(PRECISION, inherited),
        given[MAX_SECONDS],
    )


def _with_known(planned: Sequence[Curves], known: Sequence[Curves]) -> list[Curves]:
    """The planned sweeps, each with the runs of a source's results where those fit it."""
    sweeps = list(planned)
    for index, curves in enumerate(known[: len(sweeps)]):
        with suppress(InputError):
            sweeps[index] = resumed(curves, sweeps[index])
    return sweeps
