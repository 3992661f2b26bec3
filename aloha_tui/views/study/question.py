"""The work that Study needs."""

from collections.abc import Callable, Iterable
from contextlib import closing
from dataclasses import dataclass
from functools import cached_property

from aloha_tui.model.decoders import DECODERS, Decoder
from aloha_tui.model.scenario import PARAMETERS, Scenario
from aloha_tui.scene.question import Question
from aloha_tui.scene.scenarios import without_borrowed_words
from aloha_tui.scene.scene import Scene
from aloha_tui.simulation.sweeps.simulator import Simulator, furthest
from aloha_tui.studies.family import Family, warn_of_idle_study
from aloha_tui.studies.named_files import with_contents
from aloha_tui.studies.study import Study
from aloha_tui.studies.values import USUAL_VALUES, parted
from aloha_tui.views.study.state import StudyState


@dataclass(frozen=True)
class StudyQuestion(Question[Study | Family]):
    title = "Studying"
    scenario: Scenario
    vary: str
    values: object
    second: str | None = None
    second_values: object = ""
    decoders: tuple[Decoder, ...] = DECODERS

    @property
    def points(self) -> int:
        return super().points * len(self.planned.all_sweeps)

    @cached_property
    def planned(self) -> Study | Family:
        if self.second is None:
            return Study.planned(self.scenario, self.vary, self.values, self.decoders)
        return Family.planned(self.scenario, (self.vary, self.second), (self.values, self.second_values), self.decoders)

    def scenarios_to_simulate(self) -> Iterable[Scenario]:
        return [curves.scenario for curves in self.planned.all_sweeps]

    def warn(self) -> None:
        warn_of_idle_study(self.planned)

    def progress(self, answer: Study | Family) -> tuple[float, str]:
        return answer.share_done, ""

    def stopped(self, answer: Study | Family) -> str:
        return f"The study stopped at {answer.share_done:.0%}, so these figures have fewer runs than asked."

    def work(
        self, simulator: Simulator, known: Study | Family | None, report: Callable[[Study | Family | None], None]
    ) -> None:
        run_study(known or self.planned, simulator, report)


def run_study(study: Study | Family, simulator: Simulator, report: Callable[[Study | Family | None], None]) -> None:
    """Simulate a study: a rough pass over all values first, so that the shape shows at once, and then the full runs."""
    for curves in study.all_sweeps:
        simulator.check(curves.scenario)
    known = [simulator.known(curves.scenario, curves.decoders) for curves in study.all_sweeps]
    with closing(simulator.sweep_all(furthest(known, study.all_sweeps))) as better:
        for sweeps in better:
            report(study.with_sweeps(sweeps) if sweeps[0] else None)


def question(scene: Scene) -> StudyQuestion:
    """The study that a scene asks for.

    A preset's title and about are dropped, as they do not describe a varied scenario.
    """
    scenario, view = without_borrowed_words(scene).scenario, scene[StudyState]
    values = with_contents(view.vary, values_of(scene), view.files)
    second_values = with_contents(view.second, second_values_of(scene), view.files)
    return StudyQuestion(scenario, view.vary, values, view.second, second_values)


def values_of(scene: Scene) -> str:
    return scene[StudyState].values or _usual(scene.scenario, scene[StudyState].vary)


def second_values_of(scene: Scene) -> str:
    """The second parameter's values: as typed, or few enough of the usual ones to tell their curves apart."""
    if (name := scene[StudyState].second) is None or scene[StudyState].second_values:
        return scene[StudyState].second_values
    usual = parted(PARAMETERS[name], _usual(scene.scenario, name))
    return "; ".join(map(str, usual[:: -(-len(usual) // 5)]))


def _usual(scenario: Scenario, name: str) -> str:
    return USUAL_VALUES.get(name) or scenario.written(name)
