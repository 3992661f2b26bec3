"""What is asked of traffic, and the runs that this takes."""

from contextlib import nullcontext
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

from aloha_tui.model.decoders import DECODERS, Decoder
from aloha_tui.model.scenario import Scenario
from aloha_tui.model.traffic import Demand, Setup, check_senders, demand_of, load_of, of_traffic
from aloha_tui.simulation.batch import Batch
from aloha_tui.simulation.run_counts import traced_runs
from aloha_tui.text import InputError, located

TRIAL_RUNS = 4
"""So many runs that start with a jam widen an interval, to show what a rare one would do."""
MOST_ROWS = 2_000_000
"""Of the history, which has one for each point and frame, and likewise of points times runs."""

Beside = Literal["", "frames", "loads"]
"""What a picture needs beside the figures: nothing, a map and the runs without the burst, or both starts."""


def trial_runs(runs: int) -> int:
    """How many runs are also played from the other start: a tenth of them, but at least ten."""
    return min(max(10, runs // 10), runs)


class Case(NamedTuple):
    """The scenario, decoder and demand that, with its number, decide a run."""

    scenario: Scenario
    decoder: Decoder
    demand: Demand

    def batch(self, runs: range, cells: int = 0) -> Batch:
        return Batch(self.scenario, (self.decoder,), (self.demand.most_senders,), runs, cells=cells, demand=self.demand)

    @property
    def calm(self) -> "Case":
        return self._replace(demand=self.demand.calm)

    @property
    def trial(self) -> "Case | None":
        """The same case from a jammed start. None with one attempt, where no frame depends on the one before."""
        jammed = self._replace(demand=self.demand.jammed_at_first(self.scenario))
        return None if self.demand.attempts == 1 else jammed

    @property
    def after_burst(self) -> "Case | None":
        return self if self.demand.burst else self.trial


class Point(NamedTuple):
    """A row of the results."""

    setup: Setup
    """At this point's load."""
    number: int
    """Which of the request's setups it belongs to, from 0."""
    decoder: Decoder
    case: Case

    @property
    def load(self) -> float:
        return load_of(self.setup)

    @property
    def devices(self) -> int:
        """The number of devices on all channels."""
        return self.case.demand.devices * self.setup.channels


class Need(NamedTuple):
    runs: int
    traced: int
    """How many of them are kept frame by frame."""


@dataclass(frozen=True)
class TrafficRequest:
    setups: tuple[Setup, ...]
    """The present one, and then those that it is compared with."""
    decoders: tuple[Decoder, ...]
    loads: tuple[float, ...] | None = None
    """In place of each setup's own load."""
    beside: Beside = ""

    @cached_property
    def points(self) -> tuple[Point, ...]:
        """The rows to work out, by setup, decoder and load. Raises InputError if the request cannot be met."""
        self._check_rows()
        points = []
        for number, setup in enumerate(self.setups):
            with located("compare") if number else nullcontext():
                at_loads = {
                    demand_of(at_load): at_load for at_load in (map(setup.at, self.loads) if self.loads else [setup])
                }
            scenario = of_traffic(setup.scenario).replace(slot_ms=None, loads=[1])  # one load is quicker to hash
            points += [
                Point(at_load, number, decoder, Case(scenario, _plainest(decoder, scenario), demand))
                for decoder in self.decoders
                for demand, at_load in at_loads.items()
            ]
        return tuple(points)

    def _check_rows(self) -> None:
        each = len(self.decoders) * len(self.loads or [0])
        for key in ("frames", "runs"):
            if (rows := each * sum(getattr(setup.rule, key) for setup in self.setups)) > MOST_ROWS:
                raise InputError(
                    f"Loads × decoders × {key} come to {rows:,}, but traffic takes at most {MOST_ROWS:,}. "
                    f"Lower {key}, or ask for fewer loads or decoders.",
                    key,
                )

    @property
    def in_slots(self) -> bool:
        """Whether frames differ in length, so that times must be compared in slots."""
        return len({setup.scenario.slots for setup in self.setups}) > 1

    @cached_property
    def front(self) -> Point:
        """The point that the map and the sentence are about: the present setup, under the strongest decoder."""
        return self.front_points[0]

    @property
    def front_points(self) -> list[Point]:
        """The points of the present setup under the strongest decoder, at each load."""
        return [point for point in self.points if point.number == 0 and point.decoder == self.decoders[-1]]

    @property
    def watched(self) -> tuple[Case, ...]:
        """The cases whose run 1 is followed on a map."""
        return tuple(dict.fromkeys((self.front.case, self.front.case.calm))) if self.beside == "frames" else ()

    @cached_property
    def needs(self) -> dict[Case, Need]:
        needs: dict[Case, Need] = {}

        def need(case: Case | None, runs: int, traced: int = 0) -> None:
            if case:
                before = needs.get(case, Need(0, 0))
                needs[case] = Need(max(before.runs, runs), max(before.traced, traced))

        for point in self.points:
            case, rule = point.case, point.setup.rule
            traced = 0 if self.loads else min(rule.runs, traced_runs(rule.frames))
            need(case, rule.runs, traced)
            if self.beside == "loads":
                need(case.calm, rule.runs)
                need(case.after_burst, rule.runs)
            elif self.beside:
                need(case.calm, rule.runs, traced)
        for point in self.points:
            if trial := point.case.trial:
                check_senders(trial.scenario, trial.demand.most_senders)
                need(trial, trial_runs(point.setup.rule.runs))
                need(point.case.calm, trial_runs(point.setup.rule.runs))
        return needs


def _plainest(decoder: Decoder, scenario: Scenario) -> Decoder:
    """The first decoder that cannot differ from this one, so that the two are simulated once."""
    switches_of = Batch(scenario, (), (), range(0)).switches_of
    return next(other for other in DECODERS if switches_of(other) == switches_of(decoder))
