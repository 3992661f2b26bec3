"""The search for Λ when the objective has to be simulated.

A race picks a start. Then each stage tries a cloud of points roughly, and moves to the summit of one surface fitted to
all trials so far. A final compares printable versions of the summit, and simpler ones. Each of these steps has frames
of its own, and none of them sees those on which the winner is measured.
"""

from collections.abc import Generator, Sequence
from dataclasses import replace
from typing import TypeVar

import numpy as np

from aloha_tui.model.decoders import Decoder
from aloha_tui.model.degrees import Degrees
from aloha_tui.model.parameters import SEED
from aloha_tui.model.randomness import child
from aloha_tui.model.scenario import Scenario
from aloha_tui.simulation.batch import Batch
from aloha_tui.simulation.executors import Executor
from aloha_tui.simulation.intervals import Floats
from aloha_tui.studies.search.candidates import (
    Weights,
    as_weights,
    cloud,
    degrees_to_mix,
    first_field,
    in_tenths,
    shortened,
    within,
)
from aloha_tui.studies.search.goal import Finding, Goal
from aloha_tui.studies.search.measuring import measured, range_to_search
from aloha_tui.studies.search.surface import Stage, Surface
from aloha_tui.studies.search.trials import Window, tallies_of

T = TypeVar("T")
Steps = Generator[Finding | None, None, T]
"""Gives a finding after each step, and None while one is under way."""

EFFORT = 2.5e5
"""The usual work of one trial, in the unit of `Batch.cost_of_a_run`: some 90 of the paper's frames."""
MOST_RUNS = 20_000
NOISE = 0.0016
"""What a trial's score should scatter by. A noisy scenario gets more runs for that, and a quiet one fewer."""
STAGES = ((0.2, 0.7), (0.16, 0.7), (0.13, 1), (0.11, 1), (0.1, 1.4), (0.09, 2), (0.08, 2))
"""Each stage's spread, and its effort."""
MOST_TERMS = 4
CLOUD = 32
SECOND_HEAT = 8
SIMPLER = 12
FINAL = 5
"""The effort of the final."""
NEAR, TRUST = 2.5, 0.7
"""Within so many spreads of its centre, the surface has this share in the final's scores."""
HANDICAP = 0.005
"""By what share a Λ that is no version of the summit must win the final, as one of several may be lucky."""
PRICE_OF_A_TERM = 3e-4
"""What a further term must bring, as a share of the value."""


class SimulatedSearch:
    def __init__(self, scenario: Scenario, decoder: Decoder, goal: Goal, executor: Executor) -> None:
        self.scenario, self.decoder, self.goal, self.executor = scenario, decoder, goal, executor
        self.largest, self.cap = goal.limits_in(scenario)
        self._finding = Finding(decoder, scenario.degrees, 0.0, 0.0, ())
        self._window = Window.whole(scenario, goal.objective)
        self._dice = np.random.default_rng(child(scenario.seed, 2))
        self._trials: list[Floats] = []
        self._earlier: Sequence[Floats] = ()
        self._tried = 0
        self._runs_needed: float | None = None

    def steps(self, earlier: Finding | None = None) -> Steps[None]:
        """Run the search, and yield each better finding.

        What an `earlier`, unfinished search has simulated is not done again.
        """
        self._earlier = earlier.trials if earlier else ()
        scenario, decoder = self.scenario, self.decoder
        runs = int(np.clip(EFFORT / 3 / Batch(scenario, (decoder,), scenario.users, range(0)).cost_of_a_run, 1, 200))
        widest, highest = yield from range_to_search(scenario, decoder, self.goal, runs, self.executor)
        self._window = Window.whole(widest, self.goal.objective, highest)
        rivals = yield from self._race()
        surface = yield from self._climb(rivals[0])
        scores = yield from self._final(surface, rivals)
        yield (yield from measured(self._finding, scores, self.scenario, self.goal, self.executor))

    def _race(self) -> Steps[list[Degrees]]:
        """Race the first candidates: a quick answer from a few frames, a wide field on some more, and its best on more
        again.
        """
        start = self.scenario.degrees
        field = [self._printable(weights) for weights in first_field(self.largest, self.cap)]
        for heat, (effort, kept) in enumerate(((0.05, 0), (0.2, SECOND_HEAT), (1.2, 2))):
            running = list(dict.fromkeys([*(field if heat else field[:2]), start]))
            scores, curves, _ = yield from self._try(running, effort)
            ranked = [index for index in _best_first(scores) if self.goal.allows(running[index])]
            if kept:
                field = [running[index] for index in ranked[:kept]]
                shown = [*ranked[:kept], running.index(start)] if heat == 1 else ranked[:1]
                self._window = self._window.around(curves[shown])
            history = self._finding.history if heat > 1 else ()  # the first answer is too rough to chart
            self._finding = replace(
                self._finding, starting_value=max(float(scores[running.index(start)]), 0), history=history
            )
            yield self._note(running[ranked[0]], scores[ranked[0]], 0.04 * heat)
        return field

    def _climb(self, first: Degrees) -> Steps[Surface | None]:
        """Climb from the best candidate by fitting a quadratic to clouds of points.

        None if nothing near a lone degree beats it.
        """
        centre, degrees = as_weights(first, self.largest), np.arange(1, self.largest + 1)
        mixed = np.isin(degrees, degrees_to_mix(self.largest, *(degree for degree, _ in first.terms)))
        stages: list[Stage] = []
        surface = None
        for number, (spread, effort) in enumerate(STAGES if self.cap > 1 else ()):
            spreads = spread * mixed * np.minimum(1, 4 / degrees)
            points = np.vstack([centre, cloud(centre, spreads, self.cap, CLOUD, self._dice)])
            field = list(dict.fromkeys(self._printable(point, self.largest, digits=3) for point in points))
            scores, curves, runs = yield from self._try(field, effort)
            stages.append(Stage(self._weights(field), scores, runs))
            if number == 1 and centre.max() > 0.999 and not any(stage.scores.argmax() for stage in stages):
                return None
            self._window = self._window.around(curves[[0, int(scores.argmax())]])
            centre = Surface.fitted(stages, centre, spreads).summit(self.cap, self._dice)
            surface = Surface.fitted(stages, centre, spreads)
            tolerated = min(NOISE * max(surface.level, 1), abs(surface.level) / 100)
            self._runs_needed = (surface.noise / tolerated) ** 2 if tolerated else 0
            yield self._note(self._versions(surface)[0], surface.level, 0.1 + 0.65 * (number + 1) / len(STAGES))
        return surface

    def _final(self, surface: Surface | None, rivals: Sequence[Degrees]) -> Steps[dict[Degrees, float]]:
        """Settle on the winner. Return its score, and those of simpler Λs on the same frames."""
        versions = self._versions(surface) if surface else []
        simpler = yield from self._simpler(surface, versions[0] if versions else rivals[0])
        field = list(dict.fromkeys([*versions, rivals[0], *simpler]))
        if len(field) == 1:
            yield self._note(field[0], self._finding.value, 0.9)
            return {}
        scores, _, _ = yield from self._try(field, FINAL)
        if surface:  # near its centre it knows more than these frames do
            points = self._weights(field)
            near, fitted = surface.distances(points) < NEAR, surface.at(points)
            misses = (fitted - scores)[near]
            scores[near] += TRUST * (misses - misses.sum() / max(len(misses), 1))
        prices = [PRICE_OF_A_TERM * len(one.terms) + HANDICAP * (one not in versions) for one in field]
        worth = scores - np.abs(scores) * prices
        yield self._note(field[np.argmax(worth)], scores[np.argmax(worth)], 0.9)
        return dict(zip(field, scores.tolist(), strict=True))

    def _simpler(self, surface: Surface | None, best: Degrees) -> Steps[list[Degrees]]:
        """Pick simpler Λs, in tenths and with fewer replicas: the best of two terms and of three, and the cheapest near
        those.
        """
        if not surface:
            return []
        field = []
        for terms in ((1, 2), (3,)):
            mixed = np.flatnonzero(surface.spreads) + 1
            points = [point for count in terms for point in in_tenths(mixed.tolist(), self.largest, count)]
            points = [point for point in points if point @ np.arange(1, self.largest + 1) < best.mean - 0.05]
            if points:
                order = _best_first(surface.at(np.array(points)))[: SIMPLER // 2]
                field += [self._printable(points[index]) for index in order]
        if not field:
            return []
        scores, _, _ = yield from self._try(field, 1.5)
        ranked = [field[index] for index in _best_first(scores)]
        yield self._note(self._finding.degrees, self._finding.value, 0.8)
        picks = [
            *[one for one in ranked if len(one.terms) < 3][:2],
            *[one for one in ranked if len(one.terms) == 3][:1],
        ]
        return picks

    def _try(self, field: Sequence[Degrees], effort: float) -> Generator[None, None, tuple[Floats, Floats, int]]:
        """Simulate candidates on frames that no other step sees.

        Return their scores, their shares collected, and the runs.
        """
        window, step = self._window, len(self._trials)
        scenario = self.scenario.replace(
            seed=SEED.read(child(child(self.scenario.seed, 1), step) >> 1), loads=window.loads[-1]
        )
        usual = Batch(scenario.replace(degrees=self._finding.degrees), (self.decoder,), window.users, range(0))
        runs_usual = min(EFFORT / usual.cost_of_a_run, MOST_RUNS)
        needed = runs_usual if self._runs_needed is None else self._runs_needed
        runs = max(int(effort * np.clip(needed, 0.4 * runs_usual, 3.5 * runs_usual)), 1)
        if step < len(self._earlier):
            curves = self._earlier[step]
        else:
            tallies = yield from tallies_of(
                scenario, self.decoder, field, window.users, range(1, runs + 1), self.executor
            )
            curves = np.array([1 - one.lost[0] / np.maximum(one.offered[0], 1) for one in tallies], dtype=float)
        self._trials.append(curves)
        self._tried += len(field)
        return np.array([window.score(curve) for curve in curves]), curves, runs

    def _note(self, degrees: Degrees, score: float, share_done: float) -> Finding:
        history, value = self._finding.history, max(float(score), 0)
        history += (*(history[-1:] or (value,)) * (self._tried - len(history) - 1), value)
        self._finding = replace(
            self._finding,
            degrees=degrees,
            value=value,
            history=history,
            share_done=share_done,
            trials=tuple(self._trials),
        )
        return self._finding

    def _versions(self, surface: Surface) -> list[Degrees]:
        return [self._printable(within(weights, self.cap)) for weights in surface.shortest_versions(MOST_TERMS)]

    def _printable(self, weights: Weights, terms: int = MOST_TERMS, digits: int = 2) -> Degrees:
        return shortened(weights, self.cap, terms=terms, digits=digits)

    def _weights(self, field: Sequence[Degrees]) -> Weights:
        return np.array([as_weights(degrees, self.largest) for degrees in field])


def _best_first(scores: Floats) -> list[int]:
    return sorted(range(len(scores)), key=lambda index: -scores[index])
