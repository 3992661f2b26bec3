"""The sweep command, with its checkpoints."""

import shlex
import time
from contextlib import closing, suppress
from functools import partial
from itertools import count
from pathlib import Path
from typing import Annotated

import typer

from aloha_tui.cli.console import Stopped, progress
from aloha_tui.cli.delivery import Delivery, Result
from aloha_tui.cli.inputs import executor_of, setup_of, with_given
from aloha_tui.cli.options import DECODER, MACHINES, RESULTS, SCENARIO, Given, Source, with_options
from aloha_tui.display.cells.labels import summary
from aloha_tui.display.charts.metrics import METRICS
from aloha_tui.display.export.printed import print_curves
from aloha_tui.display.pages.curves import CurvesPage
from aloha_tui.files.results import resumed, sweep_report
from aloha_tui.files.scenarios import METRIC, Setup
from aloha_tui.files.sources import read_file
from aloha_tui.files.text import user_path
from aloha_tui.files.writing import is_stream, write_atomically
from aloha_tui.model.errors import InputError, WorkError, located
from aloha_tui.model.parameters import MOST_RUNS, RUNS
from aloha_tui.model.phrases import counted, printable
from aloha_tui.model.warnings import log
from aloha_tui.simulation.curves import Curves
from aloha_tui.simulation.executors import Executor
from aloha_tui.simulation.stopping import MAX_SECONDS, PRECISION, open_points, share_done, warn_if_unfinished
from aloha_tui.simulation.sweeping import check_size, refine

SECONDS_BETWEEN_SAVES = 2.0

Resume = Annotated[
    bool, typer.Option("--resume", help="Go on with the JSON file that --output names.", rich_help_panel="Long sweeps")
]


@with_options(SCENARIO, {"Results": (DECODER, METRIC)}, RESULTS, {"Long sweeps": (PRECISION, MAX_SECONDS)}, MACHINES)
def sweep(given: Given, source: Source = None, resume: Resume = False) -> None:
    """Simulate the curves against the load.

    Example: aloha-tui sweep --delta 7 --output curves.csv

    A long one: aloha-tui sweep irsa --loads 0.6 --precision 0.1 --output loss.json --resume
    """
    delivery, seconds = Delivery(given), given[MAX_SECONDS]
    checkpoint = delivery.path if delivery.path and delivery.kind == "json" and not is_stream(delivery.path) else None
    if resume and checkpoint is None:
        raise InputError("--resume needs the file to go on with. Add --output FILE.json.")
    saved = _saved(checkpoint) if resume and checkpoint and checkpoint.exists() else None
    from_itself = saved and checkpoint and (source is None or user_path(source).resolve() == checkpoint.resolve())
    setup = with_given(saved, given) if saved and from_itself else setup_of(source, given, as_done=False)
    sweeps = _planned(setup, given, saved or setup)
    if saved:
        with located(printable(str(checkpoint))):
            if len(saved.results) != len(sweeps):
                held = counted(len(saved.results), "sweep")
                raise InputError(f"cannot be resumed: it holds {held}, not {len(sweeps)}. Use its source.")
            sweeps = list(map(resumed, saved.results, sweeps))

    def result() -> Result:
        page = CurvesPage(tuple(sweeps), METRICS[setup.metric], setup.decoders)
        draw = partial(page.draw, cursor=None, corner=summary(setup.scenario))
        return Result(
            sweep_report(sweeps, metric=setup.metric), partial(print_curves, page), draw, lambda: [page.chart]
        )

    if setup.results and all(sweeps) and not (resume or RUNS in given or PRECISION in given or seconds):
        delivery.deliver(result())  # saved results are shown as they are
        warn_if_unfinished(sweeps, f"To go on: aloha-tui sweep --resume --output {shlex.quote(str(source))}")
        return
    advice = "Add --resume to go on." if checkpoint else "With --output FILE.json, a sweep can be resumed."
    with executor_of(given) as executor:
        for curves in sweeps:
            check_size(curves.scenario, executor)
        if checkpoint and not resume:
            _spare_long_sweep(checkpoint, sweeps[0].scenario.runs)
        try:
            _run(sweeps, executor, seconds, checkpoint, setup.metric)
        except (Stopped, WorkError, InputError):
            if sweeps[0]:
                with suppress(WorkError, OSError):
                    delivery.deliver(result())
                    warn_if_unfinished(sweeps, advice)
            raise
    delivery.deliver(result())
    warn_if_unfinished(sweeps, advice)


def _saved(path: Path) -> Setup:
    saved = read_file(path)
    if not isinstance(saved, Setup) or not saved.results:
        raise InputError(f"{printable(str(path))} holds no sweep to resume. Choose another file.")
    return saved


def _planned(setup: Setup, given: Given, earlier: Setup) -> list[Curves]:
    """Blank curves for each scenario; or, if the source is saved results that fit, those."""
    inherited = earlier.results[0].precision if earlier.results else None
    precision = given.get(PRECISION, inherited)
    if given[PRECISION] and RUNS not in given:
        setup = setup.overridden({"runs": MOST_RUNS})
    elif RUNS not in given and inherited:
        setup = setup.overridden({"runs": earlier.scenario.runs})
    sweeps = [
        Curves.blank(scenario, setup.decoders, with_messages=setup.metric == "messages", precision=precision)
        for scenario in (setup.scenario, *setup.compare)
    ]
    for index, known in enumerate(setup.results[: len(sweeps)]):
        with suppress(InputError):
            sweeps[index] = resumed(known, sweeps[index])
    return sweeps


def _spare_long_sweep(path: Path, runs: int) -> None:
    """A forgotten --resume must not cost the hours that went into the file."""
    with suppress(InputError, OSError):
        if any(old.precision or old.runs > runs or open_points(old).any() for old in _saved(path).results if old):
            names = (path.with_name(f"{path.name}.bak{number if number > 1 else ''}") for number in count(1))
            write_atomically(spare := next(name for name in names if not name.exists()), path.read_bytes())
            log.warning(
                f"{path} held a long or unfinished sweep, and --resume was not given. That sweep is now in {spare}."
            )


def _run(sweeps: list[Curves], executor: Executor, seconds: float | None, checkpoint: Path | None, metric: str) -> None:
    """Refine the list in place, so that the caller holds what was done however this ends."""
    started = due = time.monotonic()
    with progress("Sweeping") as show:
        for index, start in enumerate(sweeps):
            left = seconds and max((started + seconds - time.monotonic()) / (len(sweeps) - index), 1e-3)
            with closing(refine(start, executor, max_seconds=left)) as better:
                for curves in better:
                    first = not sweeps[index].runs and curves.runs
                    sweeps[index], now = curves, time.monotonic()
                    share = (index + share_done(curves)) / len(sweeps)
                    show(max(share, (now - started) / seconds if seconds else 0), counted(curves.runs, "run"))
                    if checkpoint and (now >= due or first):
                        write_atomically(checkpoint, sweep_report(sweeps, metric=metric).as_json())
                        due = time.monotonic() + SECONDS_BETWEEN_SAVES
