"""Study: which parameter is varied, over which values, and what is shown of it."""

from collections.abc import Callable
from contextlib import closing
from dataclasses import dataclass, replace
from functools import cached_property

from aloha_tui.model import limits
from aloha_tui.model.declaration import cycle
from aloha_tui.model.decoders import DECODERS, STRONGEST_FIRST, Decoder
from aloha_tui.model.numbers import series
from aloha_tui.model.parameters import REACHES
from aloha_tui.model.scenario import PARAMETERS, Scenario
from aloha_tui.scene.parts import HEATS, STUDY_FIGURES, VALUES, VARY
from aloha_tui.scene.rows import Row, scenario_rows
from aloha_tui.scene.scenarios import with_scenarios, without_borrowed_words
from aloha_tui.scene.scene import Scene
from aloha_tui.scene.work import Question
from aloha_tui.simulation.simulator import Simulator
from aloha_tui.studies.study import USUAL_VALUES, Study, run_study


@dataclass(frozen=True)
class StudyQuestion(Question[Study]):
    scenario: Scenario
    vary: str
    values: str
    decoders: tuple[Decoder, ...] = DECODERS

    @cached_property
    def points(self) -> int:
        return super().points * len(series(self.values))

    def planned(self) -> Study:
        return Study.planned(self.scenario, self.vary, self.values, self.decoders)

    def work(self, simulator: Simulator, known: Study | None, report: Callable[[Study | None], None]) -> None:
        with closing(run_study(known or self.planned(), simulator)) as better:
            for study in better:
                report(study if study.sweeps[0] else None)


def question(scene: Scene) -> StudyQuestion:
    """A varied scenario is no longer the one that a preset's words describe."""
    return StudyQuestion(without_borrowed_words(scene).scenario, scene.study.vary, values_of(scene))


def values_of(scene: Scene) -> str:
    return scene.study.values or USUAL_VALUES[scene.study.vary]


def metric_of(scene: Scene) -> str:
    """Unless one was chosen, what a study of this parameter is mostly after."""
    vary = scene.study.vary
    reach = vary == "epsilon" or PARAMETERS[vary] in REACHES
    return scene.study.metric or ("max-load" if reach else "total" if vary == "stations" else "peak")


def _set(scene: Scene, name: str, value: object) -> Scene:
    part = scene.study
    if name == VARY.name:
        typed = dict(part.typed) | {part.vary: part.values}
        values = typed.get(VARY.read(value), "")
        scene = scene.updated("study", vary=value, values=values, metric=None, axis=None, typed=tuple(typed.items()))
    else:
        scene = scene.updated("study", values=value)
    for curves in question(scene).planned().all_sweeps:
        limits.SWEEP.check(limits.size_of(curves.scenario, curves.scenario.users[-1]))
    return scene.updated("study", cursor=None)


def vary_next(scene: Scene) -> Scene:
    return _set(scene, VARY.name, cycle(list(USUAL_VALUES)[:3], scene.study.vary))


def next_metric(scene: Scene) -> Scene:
    return scene.updated("study", metric=cycle(list(STUDY_FIGURES), metric_of(scene)), heat=None, axis=None)


def next_heat(scene: Scene) -> Scene:
    return scene.updated("study", heat=cycle([None, *HEATS], scene.study.heat))


def with_decoder(scene: Scene, decoder: Decoder | None = None) -> Scene:
    """That one, or the next."""
    return scene.updated("study", decoder=decoder or cycle(STRONGEST_FIRST, scene.study.decoder))


def put_cursor(scene: Scene, index: int | None) -> Scene:
    """None is the best value."""
    last = len(series(values_of(scene))) - 1
    return scene.updated("study", cursor=None if index is None else min(max(index, 0), last) + 1)


def take_to_curves(scene: Scene, study: Study, index: int) -> Scene:
    scenario = scene.scenario.replace(**{study.parameter.name: study.values[index]})
    return with_scenarios(scene, scenario, scene.compare).showing("curves")


def rows(scene: Scene) -> list[Row]:
    scenario, vary = scene.scenario, scene.study.vary
    impossible = {"stations": not isinstance(scenario.layout, str), "range_km": not scenario.side_km}
    names = [name for name in USUAL_VALUES if not impossible.get(name)]
    kind = replace(VARY.kind, nudge=lambda name, direction: cycle(names, name, direction), placeholder="|".join(names))
    hidden = [reach.name for reach in REACHES] if PARAMETERS[vary] in REACHES else [vary]
    return [
        Row(replace(VARY, kind=kind), vary, _set),
        Row(VALUES, values_of(scene), _set),
        *scenario_rows(scenario, without=hidden),
    ]
