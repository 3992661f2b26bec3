"""Curves: which metric, decoders and guides, and where the cursor stands."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import closing
from dataclasses import dataclass

import numpy as np

from aloha_tui.model.along import ALONG, along_for, like_for_like
from aloha_tui.model.decoders import Decoder
from aloha_tui.model.scenario import Scenario
from aloha_tui.model.units import needed_scale
from aloha_tui.scene.frames import ShownFrame
from aloha_tui.scene.question import Question
from aloha_tui.scene.rows import FOLD, Row, scenario_rows
from aloha_tui.scene.scene import Scene
from aloha_tui.scene.view_states import GUIDES, METRIC
from aloha_tui.scene.views.decode import bring
from aloha_tui.simulation.curves import Curves, MoreRuns
from aloha_tui.simulation.simulator import Simulator, furthest
from aloha_tui.studies.metrics import LOSS, METRICS
from aloha_tui.studies.overlay import Overlay
from aloha_tui.text import InputError
from aloha_tui.theory.summary import theory_of


@dataclass(frozen=True)
class Sweeps:
    """The present sweep and then the kept ones, with what the guides need."""

    sweeps: tuple[Curves, ...]
    benchmark: Curves | None = None
    matched: tuple[Curves | None, ...] = ()
    """For each kept sweep, the same at the present one's users or devices, where it lacks those."""


@dataclass(frozen=True)
class CurvesQuestion(Question[Sweeps]):
    scenario: Scenario
    kept: tuple[Scenario, ...]
    decoders: tuple[Decoder, ...]
    """Saved results must hold these. All are simulated, so that showing another costs nothing."""
    with_messages: bool
    heuristic: bool
    benchmark: bool
    more_runs: MoreRuns = ()
    matched: tuple[Scenario | None, ...] = ()

    @property
    def points(self) -> int:
        return super().points * (2 + 2 * len(self.kept))

    def scenarios_to_simulate(self) -> Iterable[Scenario]:
        return self.scenario, *self.kept, *filter(None, self.matched)

    def work(self, simulator: Simulator, known: Sweeps | None, report: Callable[[Sweeps | None], None]) -> None:
        scenarios, messages, more = (self.scenario, *self.kept), self.with_messages, self.more_runs
        starts = [
            simulator.saved(scenario, self.decoders, with_messages=messages, more_runs=more)
            or simulator.known(scenario, with_messages=messages, more_runs=more)
            for scenario in scenarios
        ]
        starts += [simulator.known(scenario, with_messages=messages) for scenario in self.matched if scenario]
        starts += [simulator.known(self.scenario.single_station())] if self.benchmark else []
        earlier = (*known.sweeps, *(one for one in known.matched if one is not None), known.benchmark) if known else ()
        with closing(simulator.sweep_all(furthest(starts, earlier))) as better:
            for every in better:
                if every[0] and self.heuristic:
                    theory_of(every[0].scenario).fine_curve  # noqa: B018 (worked out here, so that no key waits for it)
                further = iter(every[len(scenarios) :])
                matched = tuple(next(further) if scenario else None for scenario in self.matched)
                report(Sweeps(every[: len(scenarios)], next(further, None), matched) if every[0] else None)


def matched_scenarios(scenarios: Sequence[Scenario], along: str | None) -> tuple[Scenario | None, ...]:
    """For each scenario after the first, what to simulate so that the table has it at the first's users."""
    first, *others = scenarios
    return tuple(like_for_like(first, other, along_for(along, scenarios)) for other in others)


def question(scene: Scene) -> CurvesQuestion:
    view, guides = scene.curves, scene.curves.show
    scenario, *kept = scene.scenarios
    return CurvesQuestion(
        scenario,
        tuple(kept),
        view.decoders,
        METRICS[view.metric].needs_messages,
        "heuristic" in guides,
        "benchmark" in guides,
        view.more_runs,
        matched_scenarios(scene.scenarios, view.along),
    )


def nearest_load(scenario: Scenario, load: float) -> int:
    """The position of the sweep's load that is nearest to a given one."""
    return int(np.argmin(np.abs(np.array(scenario.true_loads) - load)))


def load_near(scenario: Scenario, load: float, steps: int = 0) -> float:
    """The sweep's load that lies so many steps from the nearest one."""
    loads = scenario.true_loads
    return loads[min(max(nearest_load(scenario, load) + steps, 0), len(loads) - 1)]


def put_cursor(scene: Scene, load: float | None) -> Scene:
    """None puts it back at the peak."""
    return scene.updated("curves", cursor=load)


def next_metric(scene: Scene, direction: int) -> Scene:
    return scene.updated("curves", metric=METRIC.kind.nudge(scene.curves.metric, direction), axis=None)


def switch(scene: Scene, name: str, *twins: str) -> Scene:
    """Show or hide a guide, or a decoder with those that share its curve."""
    if name == "floor" and name not in scene.curves.show and scene.curves.metric != LOSS.name:
        scene = scene.updated("curves", metric=LOSS.name, axis=None)
    if name in GUIDES:
        return scene.updated("curves", show=list(set(scene.curves.show) ^ {name}))
    if not (decoders := set(scene.curves.decoders) ^ set(map(Decoder, (name, *twins)))):
        raise InputError("That is the last decoder on show. Show another first.")
    return scene.updated("curves", decoders=decoders)


def add_overlays(scene: Scene, overlays: Iterable[Overlay]) -> Scene:
    return scene.updated("curves", overlay=(*scene.curves.overlay, *overlays)).showing("curves")


def see_frame(scene: Scene, load: float) -> Scene:
    return bring(scene, ShownFrame.drawn(scene.scenario, run=1, load=load)).showing("decode")


def set_along(scene: Scene, name: str, value: object) -> Scene:
    if ALONG.read(value) == "devices":
        for scenario in scene.scenarios:
            needed_scale(scenario)
    return scene.updated("curves", along=value)


def rows(scene: Scene) -> list[Row]:
    along = Row(ALONG, scene.curves.along, set_along, FOLD)
    return [*scenario_rows(scene.scenario, with_units=True), along]
