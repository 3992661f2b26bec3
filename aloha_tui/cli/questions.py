"""The commands that ask more than one sweep does, or less: theory, study, optimize, paper and presets."""

from contextlib import closing
from functools import partial
from typing import Annotated

import typer

from aloha_tui.cli.console import Stopped, progress
from aloha_tui.cli.delivery import TABLES, Delivery, Result
from aloha_tui.cli.inputs import executor_of, setup_of
from aloha_tui.cli.options import DECODER, MACHINES, RESULTS, SCENARIO, Given, Source, with_options
from aloha_tui.display.export import printed
from aloha_tui.display.pages.optimize import SearchPage
from aloha_tui.display.pages.study import FIGURES, StudyPage, usual_figure
from aloha_tui.display.pages.theory import ENOUGH_RUNS, TheoryPage
from aloha_tui.files import reports, sources
from aloha_tui.model.errors import InputError
from aloha_tui.model.parameters import LOAD, RUNS, SEED
from aloha_tui.model.warnings import log
from aloha_tui.simulation.census import take_census
from aloha_tui.simulation.curves import CUT_OFF
from aloha_tui.simulation.simulator import Simulator
from aloha_tui.studies.goal import GOAL, Goal, Search
from aloha_tui.studies.optimize import plan_search, run_search
from aloha_tui.studies.paper import reproduce
from aloha_tui.studies.study import USUAL_VALUES, Study, run_study
from aloha_tui.theory.summary import Theory


@with_options({"Staircase and degrees": (LOAD,)}, SCENARIO, RESULTS, MACHINES)
def theory(given: Given, source: Source = None) -> None:
    """Coverage, thresholds, bounds, the heuristic and the degrees.

    Example: aloha-tui theory --delta 7 --load 0.35
    """
    delivery, scenario = Delivery(given), setup_of(source, given).scenario
    formulas, load, curves, census = Theory(scenario), given[LOAD], None, None
    if delivery.kind not in ("csv", "json"):
        with executor_of(given) as executor, progress("Simulating the peak") as show:
            simulator = Simulator(executor)
            try:
                for curves in simulator.sweep(scenario.replace(runs=min(scenario.runs, ENOUGH_RUNS))):
                    show(curves.runs / curves.scenario.runs, "")
                census = take_census(scenario, load)
            except InputError as error:
                log.warning(f"Some simulated figures are left out. {error}")
    page = TheoryPage(formulas, load, curves, census)
    chart = page.against_simulation()
    draw = partial(chart.draw, cursor=None)
    delivery.deliver(
        Result(reports.theory_report(formulas), partial(printed.print_theory, page), draw, lambda: [chart.chart])
    )


@with_options(SCENARIO, {"Results": (DECODER,)}, RESULTS, MACHINES)
def study(
    given: Given,
    parameter: Annotated[str, typer.Argument(metavar="PARAMETER", help=f"One of {', '.join(USUAL_VALUES)}.")],
    values: Annotated[str, typer.Argument(metavar="VALUES", help="first:last:step, or a list such as 10,20,40.")],
    source: Source = None,
) -> None:
    """Peak and maximal load as one parameter varies.

    Example: aloha-tui study delta 1:12:1 --epsilon 0.05
    """
    delivery, setup = Delivery(given), setup_of(source, given)
    found = Study.planned(setup.scenario, parameter, values, setup.decoders)

    def deliver() -> None:
        page = StudyPage(found, usual_figure(found.parameter.name), found.decoders[-1])
        delivery.deliver(
            Result(reports.study_report(found), partial(printed.print_study, page), page.draw, lambda: [page.chart()])
        )

    try:
        with (
            executor_of(given) as executor,
            progress("Studying") as show,
            closing(run_study(found, Simulator(executor))) as better,
        ):
            for found in better:
                show(found.share_done, "")
    except Stopped:
        if found.sweeps[0]:
            deliver()
            log.warning(f"The study stopped at {found.share_done:.0%}, so these figures have fewer runs than asked.")
        raise
    deliver()
    if any(found.cut_off(decoder, figure) for decoder in found.decoders for figure in FIGURES):
        log.warning(CUT_OFF)


@with_options({"Search": GOAL}, SCENARIO, {"Results": (DECODER,)}, RESULTS, MACHINES)
def optimize(given: Given, source: Source = None) -> None:
    """Search for the best degree distribution Λ.

    Example: aloha-tui optimize --objective peak --max-degree 4

    For one station: aloha-tui optimize irsa --objective threshold
    """
    delivery, setup = Delivery(given), setup_of(source, given)
    goal = Goal(**{parameter.name: given[parameter] for parameter in GOAL})
    search = plan_search(setup.scenario, goal, setup.decoders)

    def deliver(search: Search) -> None:
        page = SearchPage(search, search.decoders[0])
        delivery.deliver(
            Result(
                reports.search_report(search), partial(printed.print_search, page), page.draw, lambda: [page.chart()]
            )
        )

    try:
        with executor_of(given) as executor, progress("Searching") as show:

            def report(latest: Search) -> None:
                nonlocal search
                search = latest
                best = "".join(f"{found.decoder}: {found.value:.3f} so far" for found in latest.findings[-1:])
                show(latest.finished / len(latest.decoders), best)

            search = run_search(search, executor, report)
    except Stopped:
        if search.findings:
            deliver(search)
            log.warning("The search stopped early. A value without an interval was not measured on fresh runs.")
        raise
    deliver(search)
    if any(finding.cut_off for finding in search.findings):
        log.warning(CUT_OFF)


@with_options({"Scenario": (RUNS, SEED)}, RESULTS, MACHINES)
def paper(given: Given) -> None:
    """Recompute the paper's figure 2 and its claims.

    Example: aloha-tui paper --output figure2.svg
    """
    delivery = Delivery(given)
    with executor_of(given) as executor, progress("Recomputing") as show:
        found = reproduce(Simulator(executor), runs=given[RUNS], seed=given[SEED], report=lambda share: show(share, ""))
    result = Result(
        reports.paper_report(found.claims()),
        partial(printed.print_paper, found),
        partial(printed.draw_paper, found),
        lambda: [page.chart for page in printed.paper_panels(found)],
        size=(168, 36),
    )
    delivery.deliver(result)


@with_options(RESULTS)
def presets(given: Given) -> None:
    """List the presets.

    Example: aloha-tui presets --format csv
    """
    delivery, listed = Delivery(given, TABLES), sources.presets()
    rows = [preset._asdict() for preset in listed]
    delivery.deliver(
        Result(reports.Report({"rows": rows}, sources.Preset._fields, rows), partial(printed.print_presets, listed))
    )
