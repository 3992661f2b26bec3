"""The work that Map needs."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace

from aloha_tui.model.scenario import Scenario
from aloha_tui.scene.question import Question
from aloha_tui.scene.scene import Scene
from aloha_tui.simulation.kernel.cell_counts import OUTCOMES
from aloha_tui.simulation.sweeps.simulator import Simulator
from aloha_tui.studies.loss_map import LossMap, MapRequest
from aloha_tui.studies.mapping import map_request, run_map, warn_of_idle_map
from aloha_tui.text import counted
from aloha_tui.views.map.state import MapState


@dataclass(frozen=True)
class MapQuestion(Question[LossMap]):
    title = "Mapping"
    request: MapRequest
    asked: MapState = field(compare=False)

    @property
    def points(self) -> int:
        return len(OUTCOMES) * self.request.cells**2

    def scenarios_to_simulate(self) -> Iterable[Scenario]:
        return [self.request.scenario]

    def at_once(self, simulator: Simulator, before: LossMap | None) -> LossMap | None:
        """A first answer from the map and the advice before, if only the number of stations to add has changed."""
        if before and replace(before.request, add=self.request.add) == self.request:
            return LossMap(self.request, before.tally, before.advised[: self.request.add])
        return None

    def warn(self) -> None:
        warn_of_idle_map(self.request, self.asked.against, stay=self.asked.stay)

    def progress(self, answer: LossMap) -> tuple[float, str]:
        return answer.share_done, counted(answer.runs, "run")

    def stopped(self, answer: LossMap) -> str:
        return f"The map stopped at {answer.share_done:.0%}, so it has less than was asked."

    def work(self, simulator: Simulator, known: LossMap | None, report: Callable[[LossMap | None], None]) -> None:
        report(run_map(self.request, simulator.executor, report, known))


def question(scene: Scene) -> MapQuestion:
    keys = ("load", "users", "devices", "decoder", "against", "cells", "worth", "add", "stay")
    return MapQuestion(
        map_request(scene.scenario, **{key: getattr(scene[MapState], key) for key in keys}), scene[MapState]
    )
