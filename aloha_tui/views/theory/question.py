"""The work that Theory needs."""

from collections.abc import Callable, Iterable
from contextlib import closing
from dataclasses import dataclass

from aloha_tui.model.scenario import Scenario
from aloha_tui.scene.question import Question
from aloha_tui.scene.scene import Scene
from aloha_tui.simulation.degree_histograms import DegreeHistograms, count_degrees
from aloha_tui.simulation.sweeps.curves import Curves
from aloha_tui.simulation.sweeps.simulator import Simulator, furthest
from aloha_tui.simulation.sweeps.stopping import share_done
from aloha_tui.studies.heuristic_stages import stages
from aloha_tui.text import InputError, log
from aloha_tui.theory.summary import theory_of
from aloha_tui.views.theory.state import TheoryState

ENOUGH_RUNS = 2000
"""The most runs behind the simulated peak that stands beside the formulas."""


@dataclass(frozen=True)
class Evidence:
    """What the simulation has to say beside the formulas."""

    curves: Curves | None = None
    histograms: DegreeHistograms | None = None
    stages: tuple[Curves, ...] = ()
    """A sweep for each stage from the heuristic's assumptions to the scenario."""


@dataclass(frozen=True)
class TheoryQuestion(Question[Evidence]):
    scenario: Scenario
    histogram_load: float | None
    with_stages: bool = False

    def scenarios_to_simulate(self) -> Iterable[Scenario]:
        return self.scenario, self.scenario.replace(loads=self.histogram_load or self.scenario.loads)

    def at_once(self, simulator: Simulator, before: Evidence | None) -> Evidence:
        """Keep the curves that are known, and the histograms of the load before until the new ones are there."""
        same = before and before.curves is not None and before.curves.scenario == self.scenario
        return Evidence(simulator.known(self.scenario), before.histograms if before and same else None)

    def progress(self, answer: Evidence) -> tuple[float, str]:
        return share_done(answer.curves) if answer.curves else 0, ""

    def work(self, simulator: Simulator, known: Evidence | None, report: Callable[[Evidence | None], None]) -> None:
        histograms = known.histograms if known else None
        if self.histogram_load not in (None, histograms and histograms.load):
            histograms = count_degrees(self.scenario, self.histogram_load or 0)
        scenarios = [self.scenario, *(stage.scenario for stage in (stages(self.scenario) if self.with_stages else ()))]
        starts = furthest(list(map(simulator.known, scenarios)), [known.curves, *known.stages] if known else [])
        with closing(simulator.sweep_all(starts)) as better:
            for curves, *others in better:
                report(Evidence(curves, histograms, tuple(others)) if curves or histograms else None)


def question(scene: Scene) -> TheoryQuestion:
    scenario, view = scene.scenario, scene[TheoryState]
    rare = view.picture == "floor" and not theory_of(scenario).gap("floor")
    fewer = scenario.replace(runs=ENOUGH_RUNS) if scenario.runs > ENOUGH_RUNS and not rare else scenario
    with_stages = view.picture == "miss" and not theory_of(scenario).gap("heuristic_threshold")
    return TheoryQuestion(fewer, view.load if view.picture == "degrees" else None, with_stages)


def evidence_for(scene: Scene, kind: str, answer: Callable[[TheoryQuestion, Evidence], Evidence]) -> Evidence:
    """What a file of this kind shows of the simulation. `answer` works a question out, from what is known."""
    pictures = {"csv": (), "json": (), "text": ("degrees", "miss")}.get(kind, (scene[TheoryState].picture,))
    evidence = Evidence()
    try:
        for picture in pictures:
            evidence = answer(question(scene.updated(TheoryState, picture=picture)), evidence)
    except InputError as error:
        log.warning(f"Some simulated figures are left out. {error}")
    return evidence
