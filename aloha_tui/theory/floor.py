"""The error floor: at a low load, one station loses only its smallest stopping sets.

The loss is a sum over those sets, after Ivanov, Brännström, Graell i Amat and Popovski, "Error Floor Analysis of Coded
Slotted ALOHA over Packet Erasure Channels" (arXiv:1412.2888). Here the sets are enumerated for the given degrees.
"""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache, reduce
from itertools import permutations
from operator import or_

import numpy as np

from aloha_tui.model.scenario import Scenario
from aloha_tui.theory.coverage import Floats

SLOTS = 5
"""Every set within so many slots is counted. Of the larger ones, only pairs are."""
MOST_FLOOR = 0.1
"""Beyond this loss the sets overlap, and their sum counts users several times."""


@dataclass(frozen=True)
class StoppingSet:
    """A stopping set with no smaller one inside. It stands for all that differ only in the order of their slots."""

    patterns: tuple[int, ...]
    """A bit for each slot that a user sends in."""
    forms: int
    """How many such sets fill the same numbered slots."""

    @property
    def slots(self) -> int:
        return reduce(or_, self.patterns).bit_count()

    def loss(self, scenario: Scenario, users: Floats) -> Floats:
        """The share of users lost in such sets, at each n: their expected number, times their size, over n."""
        degrees = [pattern.bit_count() for pattern in self.patterns]
        repeats = math.prod(map(math.factorial, Counter(self.patterns).values()))
        placings = math.comb(scenario.slots, self.slots) / math.prod(math.comb(scenario.slots, q) for q in degrees)
        weight = len(degrees) * self.forms * placings * math.prod(map(scenario.degrees.weight, degrees)) / repeats
        others = [np.maximum(users - (k if scenario.arrivals == "fixed" else 0), 0) for k in range(1, len(degrees))]
        return np.asarray(weight * np.prod(others, axis=0))


@lru_cache(maxsize=32)
def stopping_sets(degrees: tuple[int, ...]) -> tuple[StoppingSet, ...]:
    """List the small stopping sets that users of these degrees can form.

    >>> [sum(found.forms for found in stopping_sets((2,)) if found.slots == slots) for slots in (2, 3, 4, 5)]
    [1, 1, 3, 12]
    """
    sets = [StoppingSet((2**degree - 1,) * 2, 1) for degree in degrees]
    renamings = [
        [sum(1 << order[slot] for slot in range(SLOTS) if pattern >> slot & 1) for pattern in range(2**SLOTS)]
        for order in permutations(range(SLOTS))
    ]
    left = set(_without_repeats([pattern for pattern in range(2**SLOTS) if pattern.bit_count() in degrees]))
    while left:
        patterns = left.pop()
        alike = {tuple(sorted(renaming[pattern] for pattern in patterns)) for renaming in renamings}
        slots = reduce(or_, patterns).bit_count()
        first = min(one for one in alike if max(one) < 2**slots)
        sets.append(StoppingSet(first, len(alike) // math.comb(SLOTS, slots)))
        left -= alike
    return tuple(sorted(sets, key=lambda one: (one.slots, one.patterns)))


def _without_repeats(patterns: list[int]) -> Iterator[tuple[int, ...]]:
    """Find the smallest stopping sets of distinct users, by adding one at a time while each part can still
    be peeled.
    """
    members, once, twice = np.zeros((3, 1), dtype=np.int64)
    while len(members):
        grown = []
        for index, pattern in enumerate(patterns):
            at = np.flatnonzero(members < 1 << index)
            for other in range(index):  # `members` is sorted
                part = (members[at] | 1 << index) & ~(1 << other)
                peelable = members[np.minimum(np.searchsorted(members, part), len(members) - 1)] == part
                at = at[peelable | (members[at] >> other & 1 == 0)]
            grown.append([members[at] | 1 << index, once[at] | pattern, twice[at] | once[at] & pattern])
        members, once, twice = np.concatenate(grown, axis=1) if grown else np.zeros((3, 0), dtype=np.int64)
        for stuck in members[once == twice].tolist():
            yield tuple(pattern for index, pattern in enumerate(patterns) if stuck >> index & 1)
        members, once, twice = (masks[once != twice] for masks in (members, once, twice))


def losses_by_set(scenario: Scenario, users: Floats) -> dict[StoppingSet, Floats]:
    sets = stopping_sets(tuple(degree for degree, _ in scenario.degrees.terms))
    return {
        stopping_set: stopping_set.loss(scenario, users)
        for stopping_set in sets
        if stopping_set.slots <= scenario.slots
    }


def floor(scenario: Scenario, users: Floats) -> Floats:
    total = sum(losses_by_set(scenario, users).values(), np.zeros(len(users)))
    return np.where(total <= MOST_FLOOR, total, np.nan)
