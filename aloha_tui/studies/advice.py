"""The best place for one more station.

Candidates on a grid are decoded on the same frames, and the better ones on more. The winner is then moved in ever
smaller steps. Those frames have a seed of their own, and P is measured on the scenario's.
"""

import math
from collections.abc import Callable, Sequence
from contextlib import closing
from dataclasses import replace
from itertools import product

import numpy as np

from aloha_tui.model.places.square import Point, brought_inside
from aloha_tui.model.planning import pinned, with_station
from aloha_tui.model.randomness import child
from aloha_tui.model.scenario import Scenario
from aloha_tui.simulation.batch import Batch
from aloha_tui.simulation.executors import Executor
from aloha_tui.simulation.ordered_batches import in_order, portions
from aloha_tui.simulation.tally import Tally
from aloha_tui.studies.loss_map import Advice, LossMap, estimates

MOST_CANDIDATES = 256
ROUNDS = ((16_000, 40), (80_000, 10), (400_000, 2))
"""On how many users each candidate is tried, and how many go on."""
STEPS = (1 / 2, 1 / 4, 1 / 8)
"""The steps by which the winner is moved, as shares of the grid's spacing."""
USERS_A_STEP = 400_000
MOST_TRIAL_RUNS = 20_000


def next_advice(result: LossMap, executor: Executor, report: Callable[[float], None]) -> Advice:
    """Search for the best place for one more station. `report` gets the share done."""
    return _Search(result, executor, report).run()


class _Search:
    def __init__(self, result: LossMap, executor: Executor, report: Callable[[float], None]) -> None:
        self._request, self._executor, self._report = result.request, executor, report
        self._scenario = pinned(result.plan).replace(loads=1)
        self._trial = self._scenario.replace(seed=child(self._scenario.seed, 1 + len(result.advised)) >> 1)
        self._stage = 0

    def run(self) -> Advice:
        cells = min(max(math.ceil(2.5 / self._scenario.hearing_radius), 8), 200)
        places = self._promising(cells)
        for users, kept in ROUNDS:
            places = self._ranked(places, users)[:kept]
        for step in STEPS:
            shifts = sorted(product((0, -step / cells, step / cells), repeat=2), key=any)  # a tie leaves it where it is
            places = self._ranked([Point(x + dx, y + dy) for x, y in places for dx, dy in shifts], USERS_A_STEP)[:1]
        measured = with_station(self._scenario, places[0])
        (tally,) = self._count([self._batch(measured, self._scenario.runs)])
        return Advice(measured.terrain.stations[-1], estimates(tally)[0].rest)

    def _promising(self, cells: int) -> list[Point]:
        """Candidate places for a station: the centres of the cells with most lost users within reach."""
        from scipy.signal import fftconvolve

        batch = replace(self._batch(self._trial, self._runs_for(USERS_A_STEP)), cells=cells)
        fine_map = LossMap(replace(self._request, cells=cells, against=None), self._count([batch])[0])
        reach = min(self._scenario.hearing_radius * cells + 0.5, cells)
        offsets = np.arange(-int(reach), int(reach) + 1)
        disc = np.hypot(*np.meshgrid(offsets, offsets)) <= reach
        lost = np.pad(
            fine_map.offered - fine_map.collected, int(reach), mode="wrap" if self._scenario.torus else "constant"
        )
        near = np.rint(fftconvolve(lost.astype(float), disc.astype(float), mode="valid"))
        best = np.argsort(-near, axis=None, kind="stable")[:MOST_CANDIDATES].tolist()
        return [fine_map.centre((index % cells + 1, index // cells + 1)) for index in best]

    def _ranked(self, places: Sequence[Point], users: int) -> list[Point]:
        inside = list(dict.fromkeys(brought_inside(place, torus=self._trial.torus) for place in places))
        tallies = self._count(
            [self._batch(with_station(self._trial, place), self._runs_for(users)) for place in inside]
        )
        return [inside[index] for index in np.argsort([int(tally.lost[0, 0]) for tally in tallies], kind="stable")]

    def _runs_for(self, users: int) -> int:
        return min(math.ceil(users / max(self._request.users, 1)), MOST_TRIAL_RUNS)

    def _batch(self, scenario: Scenario, runs: int) -> Batch:
        return Batch(scenario, (self._request.decoder,), (self._request.users,), range(1, runs + 1))

    def _count(self, batches: Sequence[Batch]) -> list[Tally]:
        tallies: list[Tally] = []
        every = (part for batch in batches for part in portions(batch, self._executor))
        with closing(in_order(every, self._executor, like=batches[0])) as parts:
            for part in parts:
                if part:
                    tallies.append(part[1] if part[0].runs.start == 1 else tallies.pop() + part[1])
                self._report(min((self._stage + len(tallies) / len(batches)) / (len(ROUNDS) + len(STEPS) + 2), 0.99))
        self._stage += 1
        return tallies
