"""The work that Curves needs."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from functools import cached_property, partial

from aloha_tui.model.along import along_for, like_for_like
from aloha_tui.model.decoders import DECODERS, Decoder
from aloha_tui.model.scenario import Scenario
from aloha_tui.scene.question import Question
from aloha_tui.scene.scene import Scene
from aloha_tui.simulation.sweeps.curves import Curves, MoreRuns
from aloha_tui.simulation.sweeps.simulator import Simulator, furthest
from aloha_tui.simulation.sweeps.stopping import share_done
from aloha_tui.simulation.sweeps.sweeping import warn_of_idle_sweeps
from aloha_tui.studies.metrics import METRICS
from aloha_tui.text import counted
from aloha_tui.theory.summary import theory_of
from aloha_tui.views.curves.state import CurvesState


@dataclass(frozen=True)
class Sweeps:
    """The present sweep and then the kept ones, with what the guides need."""

    sweeps: tuple[Curves, ...]
    benchmark: Curves | None = None
    matched: tuple[Curves | None, ...] = ()
    """For each kept sweep, the same at the present one's users or devices, where it lacks those."""


@dataclass(frozen=True)
class CurvesQuestion(Question[Sweeps]):
    title = "Sweeping"
    scenario: Scenario
    kept: tuple[Scenario, ...] = ()
    decoders: tuple[Decoder, ...] = DECODERS
    with_messages: bool = False
    more_runs: MoreRuns = ()
    precision: float | None = None
    max_seconds: float | None = None
    on_screen: bool = False
    """Whether someone watches. Then all decoders are simulated, so that showing another costs nothing, and each sweep
    gets a rough shape before any is refined. The fields below apply only then."""
    heuristic: bool = False
    benchmark: bool = False
    matched: tuple[Scenario | None, ...] = ()

    @cached_property
    def planned(self) -> Sweeps:
        """The sweeps before their first run."""
        blank = partial(
            Curves.blank, with_messages=self.with_messages, precision=self.precision, more_runs=self.more_runs
        )
        return Sweeps(tuple(blank(scenario, self.decoders) for scenario in (self.scenario, *self.kept)))

    @property
    def points(self) -> int:
        return super().points * (2 + 2 * len(self.kept))

    def scenarios_to_simulate(self) -> Iterable[Scenario]:
        return self.scenario, *self.kept, *filter(None, self.matched)

    def warn(self) -> None:
        warn_of_idle_sweeps(self.planned.sweeps)

    def progress(self, answer: Sweeps) -> tuple[float, str]:
        begun = [curves for curves in answer.sweeps if curves] or answer.sweeps
        return sum(map(share_done, answer.sweeps)) / len(answer.sweeps), counted(begun[-1].runs, "run")

    def stopped(self, answer: Sweeps) -> str | None:
        return "" if answer.sweeps[0] else None

    def work(self, simulator: Simulator, known: Sweeps | None, report: Callable[[Sweeps | None], None]) -> None:
        starts = self._remembered(simulator, known) if self.on_screen else (known or self.planned).sweeps
        count = 1 + len(self.kept)
        with closing(simulator.sweep_all(starts, on_screen=self.on_screen, max_seconds=self.max_seconds)) as better:
            for every in better:
                if every[0] and self.heuristic:
                    theory_of(every[0].scenario).fine_curve  # noqa: B018 (worked out here, so that no key waits for it)
                further = iter(every[count:])
                matched = tuple(next(further) if scenario else None for scenario in self.matched)
                report(Sweeps(every[:count], next(further, None), matched) if every[0] or not self.on_screen else None)

    def _remembered(self, simulator: Simulator, known: Sweeps | None) -> list[Curves]:
        """Each sweep as far as it has come, in a file or earlier on. A file's must hold the decoders on show."""
        messages, more = self.with_messages, self.more_runs
        starts = [
            simulator.saved(scenario, self.decoders, with_messages=messages, more_runs=more)
            or simulator.known(scenario, with_messages=messages, more_runs=more)
            for scenario in (self.scenario, *self.kept)
        ]
        starts += [simulator.known(scenario, with_messages=messages) for scenario in self.matched if scenario]
        starts += [simulator.known(self.scenario.single_station())] if self.benchmark else []
        earlier = (*known.sweeps, *(one for one in known.matched if one is not None), known.benchmark) if known else ()
        return furthest(starts, earlier)


def with_companions(
    done: Sweeps, view: CurvesState, answer: Callable[[CurvesQuestion], Sweeps], *, drawn: bool, tabled: bool
) -> Sweeps:
    """Add what a file shows beside its sweeps: the benchmark if it is `drawn`, and if `tabled` the variations at the
    first one's users. These get as many runs as the sweeps have."""
    first = done.sweeps[0]
    if drawn and "benchmark" in view.show:
        done = replace(done, benchmark=answer(CurvesQuestion(first.benchmark_scenario)).sweeps[0])
    scenarios = [one.scenario.replace(runs=max(min(one.runs, one.scenario.runs), 1)) for one in done.sweeps]
    matched = (
        answer(CurvesQuestion(scenario, (), first.decoders, first.with_messages)).sweeps[0] if scenario else None
        for scenario in (matched_scenarios(scenarios, view.along) if tabled else ())
    )
    return replace(done, matched=tuple(matched))


def matched_scenarios(scenarios: Sequence[Scenario], along: str | None) -> tuple[Scenario | None, ...]:
    """For each scenario after the first, what to simulate so that the table has it at the first's users."""
    first, *others = scenarios
    return tuple(like_for_like(first, other, along_for(along, scenarios)) for other in others)


def question(scene: Scene) -> CurvesQuestion:
    view, guides = scene[CurvesState], scene[CurvesState].show
    scenario, *kept = scene.scenarios
    return CurvesQuestion(
        scenario,
        tuple(kept),
        view.decoders,
        METRICS[view.metric].needs_messages,
        view.more_runs,
        on_screen=True,
        heuristic="heuristic" in guides,
        benchmark="benchmark" in guides,
        matched=matched_scenarios(scene.scenarios, view.along),
    )
