"""Candidates for Λ on shared frames, and what each is worth."""

import math
from collections.abc import Generator, Sequence
from contextlib import closing
from dataclasses import dataclass, replace

import numpy as np

from aloha_tui.model.decoders import Decoder
from aloha_tui.model.degrees import Degrees
from aloha_tui.model.scenario import Scenario
from aloha_tui.simulation.batch import Batch
from aloha_tui.simulation.executors import Executor
from aloha_tui.simulation.intervals import Floats
from aloha_tui.simulation.ordered_batches import in_order, portions
from aloha_tui.simulation.tally import Tally
from aloha_tui.studies.study import crossing_of

MOST_LOADS = 30


def tallies_of(
    scenario: Scenario, decoder: Decoder, field: Sequence[Degrees], users: tuple[float, ...], runs: range, on: Executor
) -> Generator[None, None, list[Tally]]:
    """Each Λ's tally over the same frames. It yields after every batch and while it waits, so a caller can stop."""
    whole = {degrees: Batch(scenario.replace(degrees=degrees), (decoder,), users, runs) for degrees in field}
    largest = whole[max(field, key=lambda degrees: degrees.mean)]
    tallies: dict[Degrees, Tally] = {}
    batches = (part for batch in whole.values() for part in portions(batch, on))
    with closing(in_order(batches, on, like=largest)) as results:
        for result in results:
            if result:
                degrees, tally = result[0].scenario.degrees, result[1]
                tallies[degrees] = tallies[degrees] + tally if degrees in tallies else tally
            yield
    return [tallies[degrees] for degrees in field]


@dataclass(frozen=True)
class Window:
    """Some of a scenario's loads, and the objective over them. A run costs what its highest load does."""

    scenario: Scenario
    objective: str
    users: tuple[float, ...]

    @classmethod
    def whole(cls, scenario: Scenario, objective: str, highest: float = math.inf) -> "Window":
        """A window of all loads up to the `highest`. A later window may go beyond that."""
        users = [count for count in scenario.users if count <= scenario.users_at(min(highest, scenario.loads[-1]))]
        return cls(scenario, objective, _thinned(users, 3 * MOST_LOADS))

    @property
    def loads(self) -> Floats:
        return np.array([users / self.scenario.checks for users in self.users])

    def score(self, collected: Floats) -> float:
        if self.objective == "peak":
            return float((self.loads * collected).max())
        # Where no load meets the target, how far the best falls short still shows the way.
        shortfall = 1 - self.scenario.epsilon - float(collected.max())
        return crossing_of(self.loads, collected, self.scenario.epsilon) or -max(shortfall, 0)

    def around(self, curves: Floats) -> "Window":
        """A narrower window: the loads that decide the objective, for Λs like those with these shares collected."""
        best = self.loads[(self.loads * curves).argmax(axis=1)]
        if self.objective != "peak" and (reached := [value for value in map(self.score, curves) if value > 0]):
            best = np.array(reached)
        users = np.array(self.scenario.users)
        low, high = np.searchsorted(users / self.scenario.checks, [0.75 * best.min(), 1.15 * best.max()])
        near = _thinned(self.scenario.users[max(low - 1, 0) : high + 1], MOST_LOADS)
        below = () if self.objective == "peak" else _thinned(self.scenario.users[: max(low - 1, 0)], 8)
        return replace(self, users=(*below, *near))


def _thinned(users: Sequence[float], most: int) -> tuple[float, ...]:
    return tuple(users[index] for index in np.linspace(0, len(users) - 1, min(len(users), most)).round().astype(int))
