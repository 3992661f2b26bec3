"""The sweep command."""

import sys
import time
from collections import deque
from collections.abc import Sequence
from contextlib import closing, suppress
from dataclasses import replace
from typing import Annotated

import typer

from aloha_tui.cli.checkpoint import Checkpoint
from aloha_tui.cli.console import Stopped, progress, telling_of_failure
from aloha_tui.cli.delivery import Delivery, delivered_as
from aloha_tui.cli.given import COMPARE, DECODER, Given
from aloha_tui.cli.inputs import executor_of, source_of, warn_of_idle_units, with_along, with_given, with_keys
from aloha_tui.cli.options import MACHINES, SCENARIO, SourceName, with_options
from aloha_tui.display.pages.curves import page_of
from aloha_tui.files.results import resumed, sweep_report
from aloha_tui.model.along import ALONG, SWEPT_DEVICES, SWEPT_USERS, with_counts
from aloha_tui.model.decoders import DECODERS
from aloha_tui.model.parameters import LOADS, MOST_RUNS, RUNS
from aloha_tui.model.scenario import Scenario
from aloha_tui.scene.scenarios import overridden, with_scenarios
from aloha_tui.scene.scene import Scene
from aloha_tui.scene.view_states import METRIC, MORE_RUNS, OVERLAY, SHOW, CurvesState
from aloha_tui.scene.views.curves import Sweeps, matched_scenarios
from aloha_tui.simulation.curves import Curves
from aloha_tui.simulation.stopping import MAX_SECONDS, PRECISION, share_done, warn_if_unfinished
from aloha_tui.simulation.sweeping import check_size, refine, warn_of_idle_sweeps
from aloha_tui.studies.metrics import METRICS
from aloha_tui.text import InputError, WorkError, counted
from aloha_tui.text.shell import shell_word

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
    sweeps = _planned(scene, given, opened.results, (saved or opened).results)
    if saved and checkpoint:
        sweeps = checkpoint.resumed(saved, sweeps)
    warn_of_idle_sweeps(sweeps)
    warn_of_idle_units(given, *scene.scenarios)

    def deliver(benchmark: Curves | None = None, matched: tuple[Curves | None, ...] = ()) -> None:
        page = page_of(scene, Sweeps(tuple(sweeps), benchmark, matched))
        delivery.deliver(replace(page, old=False, cursor=scene.curves.cursor and page.cursor))

    more_asked = resume or RUNS in given or PRECISION in given or MORE_RUNS in given or seconds
    as_saved = opened.results and all(sweeps) and not more_asked
    advice = "Add --resume to go on." if checkpoint else "With --output FILE.json, a sweep can be resumed."
    advice = f"To go on: aloha-tui sweep --resume --output {shell_word(str(source))}" if as_saved else advice
    try:
        if not as_saved:
            _run(sweeps, scene.curves, given, checkpoint, fresh=not resume)
        if not sweeps[0]:
            raise WorkError(f"No run was done in {seconds:g} s, so there is nothing to show.")
        drawn = "benchmark" in scene.curves.show and delivery.kind not in ("csv", "json")
        benchmark = _beside(sweeps[0].benchmark_scenario, given) if drawn else None
        matched = _matched(sweeps, scene, given, delivery)
    except (Stopped, WorkError, InputError):
        if sweeps[0]:
            with telling_of_failure():
                deliver()
                warn_if_unfinished(sweeps, advice)
        raise
    deliver(benchmark, matched)
    warn_if_unfinished(sweeps, advice)


def _with_counts(scene: Scene, given: Given) -> Scene:
    """Apply --users or --devices, which stand for the loads of all that is compared."""
    if not (counts := [parameter for parameter in (SWEPT_USERS, SWEPT_DEVICES) if parameter in given]):
        return scene
    if LOADS in given:
        raise InputError(f"{counts[0].option} stands for --loads. Keep one.", "loads")
    scenario, *others = with_counts((scene.scenario, *scene.compare), given[SWEPT_USERS], given[SWEPT_DEVICES])
    return with_scenarios(scene, scenario, others).updated("curves", along=counts[0].name)


def _planned(scene: Scene, given: Given, known: Sequence[Curves], earlier: Sequence[Curves]) -> list[Curves]:
    """Blank curves for each scenario, or the known ones where they fit. A precision passes on from the earlier ones."""
    inherited = earlier[0].precision if earlier else None
    if RUNS not in given and (given[PRECISION] or inherited):
        scene = overridden(scene, {"runs": MOST_RUNS if given[PRECISION] else earlier[0].scenario.runs})
    view, precision = scene.curves, given.get(PRECISION, inherited)
    sweeps = [
        Curves.blank(
            scenario,
            view.decoders,
            with_messages=METRICS[view.metric].needs_messages,
            precision=precision,
            more_runs=view.more_runs,
        )
        for scenario in (scene.scenario, *scene.compare)
    ]
    for index, curves in enumerate(known[: len(sweeps)]):
        with suppress(InputError):
            sweeps[index] = resumed(curves, sweeps[index])
    return sweeps


def _run(sweeps: list[Curves], shown: CurvesState, given: Given, checkpoint: Checkpoint | None, *, fresh: bool) -> None:
    """Refine the list in place, so that the caller holds what was done however this ends."""
    with executor_of(given, "" if fresh else "sweep") as executor:
        for curves in sweeps:
            check_size(curves.scenario, executor)
        if checkpoint:
            checkpoint.take_over(sweeps[0].scenario.runs, resuming=not fresh)
        started, seconds = time.monotonic(), given[MAX_SECONDS]
        with progress("Sweeping") as show:
            for index, start in enumerate(sweeps):
                left = seconds and max((started + seconds - time.monotonic()) / (len(sweeps) - index), 1e-3)
                with closing(refine(start, executor, max_seconds=left)) as better:
                    for curves in better:
                        first, sweeps[index] = curves.runs > 0 == sweeps[index].runs, curves
                        share = (index + share_done(curves)) / len(sweeps)
                        elapsed = (time.monotonic() - started) / seconds if seconds else 0
                        show(max(share, elapsed), counted(curves.runs, "run"))
                        if checkpoint and (checkpoint.is_due or first):
                            checkpoint.save(sweep_report(sweeps, shown))


def _matched(sweeps: Sequence[Curves], scene: Scene, given: Given, delivery: Delivery) -> tuple[Curves | None, ...]:
    """The variations at the first sweep's users, for the outputs that have a table."""
    if delivery.kind not in ("text", "svg") and not (delivery.path and sys.stdout.isatty()):
        return ()
    scenarios = [curves.scenario.replace(runs=max(min(curves.runs, curves.scenario.runs), 1)) for curves in sweeps]
    wanted = matched_scenarios(scenarios, scene.curves.along)
    return tuple(_beside(scenario, given, like=sweeps[0]) if scenario else None for scenario in wanted)


def _beside(scenario: Scenario, given: Given, *, like: Curves | None = None) -> Curves:
    """A further sweep for the picture."""
    start = Curves.blank(scenario, like.decoders if like else DECODERS, with_messages=bool(like and like.with_messages))
    with executor_of(given, "sweep") as executor:
        return deque(refine(start, executor), maxlen=1)[0]
