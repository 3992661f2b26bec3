"""The map's result: where users are lost, what each station is worth, and where more should stand."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import PurePath
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from aloha_tui.model import limits
from aloha_tui.model.declaration import Parameter, whole
from aloha_tui.model.decoders import Decoder
from aloha_tui.model.places.layout import Sites
from aloha_tui.model.places.square import Point
from aloha_tui.model.planning import on_same_ground, pinned, with_station
from aloha_tui.model.result import Result, Table
from aloha_tui.model.scenario import Scenario
from aloha_tui.model.units import devices_of
from aloha_tui.simulation.batch import Batch, Rival
from aloha_tui.simulation.intervals import Estimate, Loss, estimate_loss, estimate_rare_loss
from aloha_tui.simulation.kernel.cell_counts import OUTCOMES
from aloha_tui.simulation.tally import Tally
from aloha_tui.text import InputError

MOST_VALUED = 1000
"""Stations whose worth is asked for. Each takes one more decoding of every frame."""

# fmt: off
CELLS = Parameter("cells", "cells", 20, whole(1, 200), "How many cells the map has along a side.")
ADD = Parameter("add", "stations to add", 0, whole(0, 10), "Find the best places for so many more stations.")
# fmt: on

Counts = NDArray[np.int64]


class Advice(NamedTuple):
    place: Point
    collected: Estimate
    """P with this station and those before it."""


@dataclass(frozen=True, kw_only=True)
class MapRequest:
    """What is asked of a map."""

    scenario: Scenario
    users: float
    cells: int
    decoder: Decoder
    against: Decoder | Sites | None = None
    """Another decoder, or another plan's stations."""
    worth: bool = False
    add: int = 0
    drawn_from: Scenario | None = field(default=None, compare=False)
    """The scenario as it was asked for, where these are the stations of its run 1."""

    def __post_init__(self) -> None:
        limits.check_sweep(self.scenario, self.users)
        if (self.worth or self.add) and self.scenario.stations > MOST_VALUED:
            raise InputError(
                f"Worth and advice take at most {MOST_VALUED:,} stations, but there are {self.scenario.stations:,}. "
                "Map a part of them."
            )
        if self.rival:
            limits.check_sweep(self.batch.of_both_plans.scenario, self.users)

    @cached_property
    def rival(self) -> Rival | None:
        if not isinstance(self.against, Sites):
            return None
        sites, points = pinned(self.scenario).layout, on_same_ground(self.scenario, self.against)
        assert isinstance(sites, Sites)
        ours = _stations(sites.points, sites.numbers)
        theirs = _stations(points, self.against.numbers)
        both = {**theirs, **ours}
        absent = tuple(1 if key not in ours else 2 if key not in theirs else 0 for key in both)
        numbers = tuple(number for *_, number in both)
        return Rival(replace(sites, points=tuple(both.values()), names=(), numbers=numbers), absent)

    @property
    def against_name(self) -> str:
        return PurePath(self.against.name).stem if isinstance(self.against, Sites) else self.against or ""

    @property
    def batch(self) -> Batch:
        decoders = (self.decoder, self.against) if isinstance(self.against, Decoder) else (self.decoder,)
        runs = range(1, self.scenario.runs + 1)
        return Batch(
            self.scenario, decoders, (self.users,), runs, cells=self.cells, with_worth=self.worth, rival=self.rival
        )


def _stations(points: Sequence[Point], numbers: Sequence[int]) -> dict[tuple[float, float, int], Point]:
    """Index stations by what makes two the same: their place, but for rounding, and the number of their
    random draws.
    """
    numbered = zip(points, numbers or range(1, len(points) + 1), strict=True)
    return {(round(point.x, 9), round(point.y, 9), number): point for point, number in numbered}


@dataclass(frozen=True, repr=False, eq=False)
class LossMap(Result):
    """Counts by [row, column], from the bottom left, over all runs. `stations` and `advice` are lists of dicts."""

    request: MapRequest
    tally: Tally
    advised: tuple[Advice, ...] = ()
    searched: float = 0
    """The share done of the search for the next place."""

    @property
    def scenario(self) -> Scenario:
        return self.request.scenario

    @property
    def runs(self) -> int:
        return int(self.tally.runs[0, 0])

    @property
    def load(self) -> float:
        return self.request.users / self.scenario.checks

    @property
    def devices(self) -> int | None:
        """How many devices the users stand for, given real units."""
        return devices_of(self.scenario, self.request.users)

    @property
    def share_done(self) -> float:
        return (self.runs / self.scenario.runs + len(self.advised) + self.searched) / (1 + self.request.add)

    def _grid(self, kind: str, outcome: str = "lost") -> Counts:
        cells = self.request.cells
        return self.tally[kind][OUTCOMES.index(outcome), : cells**2].reshape(cells, cells).astype(np.int64)

    @property
    def offered(self) -> Counts:
        return self._grid("offered")

    @property
    def collected(self) -> Counts:
        return self.offered - self._grid("lost")

    @property
    def uncovered(self) -> Counts:
        return self.offered - self._grid("covered")

    @property
    def gained(self) -> Counts:
        """For each cell, how many more users are collected than under `against`."""
        return self._grid("lost", "won") - self._grid("lost", "forfeited") if self.request.against else 0 * self.offered

    def _column(self, cell: tuple[int, int] | None) -> Tally:
        cells = self.request.cells
        return self.tally.at(cells**2 if cell is None else (cell[1] - 1) * cells + cell[0] - 1)

    def loss(self, cell: tuple[int, int] | None = None) -> Estimate:
        """The share lost in a (column, row), counted from 1, or on the whole square."""
        return estimates(self._column(cell))[0]

    def gain(self, cell: tuple[int, int] | None = None) -> Estimate:
        """The gain in the share collected over `against`, with its interval.

        A stronger decoder or plan loses no user to it.
        """
        decoder, other, tally = self.request.decoder, self.request.against, self._column(cell)
        if rival := self.request.rival:
            may_win, may_forfeit = 2 in rival.absent, 1 in rival.absent
        else:
            other = other if isinstance(other, Decoder) else decoder
            may_win, may_forfeit = _cancels_more(decoder, other), _cancels_more(other, decoder)
        # No frame can win or forfeit more users than the better of the two decoders collects.
        lost, _, forfeited = estimates(tally)
        most = min(lost.rest.high + forfeited.value, 1)
        if rival and cell is None:  # as for a station's worth, not all users can hang on the stations that differ
            most = min(most, self._hanging(Tally(self._column(None).sums[:, 1:])))
        _, won, forfeited = _each(estimate_rare_loss(tally, worst=most))
        won = won if may_win else Estimate(0, 0, 0)
        forfeited = forfeited if may_forfeit else Estimate(0, 0, 0)
        return Estimate(won.value - forfeited.value, won.low - forfeited.high, won.high - forfeited.low)

    @cached_property
    def worth(self) -> list[Estimate]:
        """How much P falls without each station, if that was asked."""
        tally = Tally(self.tally.at(slice(self.request.cells**2 + 1, None)).sums[:, 0])
        return _each(estimate_rare_loss(tally, worst=self._hanging(tally)))

    def _hanging(self, tally: Tally) -> float:
        """The share of users that an unseen frame may lose for want of a station.

        That is what a station reads from a full frame, or twice the largest loss that is usual in the tally, which
        grows where one missing check stops an avalanche.
        """
        usual = max(map(float, tally.lost_squares / np.maximum(tally.lost, 1)), default=0)
        return min(max(self.scenario.slots * self.scenario.mpr, 2 * usual) / self.request.users, 1)

    def centre(self, cell: tuple[int, int]) -> Point:
        return Point(*(round((index - 0.5) / self.request.cells - 0.5, 12) for index in cell))

    def located(self, places: list[Point]) -> Iterator[dict[str, float]]:
        """x and y, with latitude and longitude if those are known."""
        square = self.scenario.terrain.square
        world = square.outward(places).round(7).tolist() if square and square.geographic else []
        for index, place in enumerate(places):
            yield place._asdict() | ({"latitude": world[index][1], "longitude": world[index][0]} if world else {})

    def table(self) -> Table:
        """A row for each cell."""
        numbers = range(1, self.request.cells + 1)
        cells = [(column, row) for row in numbers for column in numbers]
        names = ("offered", "collected", "uncovered", *(["gained"] if self.request.against else []))
        counts = zip(*(getattr(self, name).ravel().tolist() for name in names), strict=True)
        places = list(self.located(list(map(self.centre, cells))))
        rows = [
            (*cell, x, y, *cell_counts, *on_earth)
            for cell, (x, y, *on_earth), cell_counts in zip(cells, map(dict.values, places), counts, strict=True)
        ]
        return Table(("column", "row", "x", "y", *names, *list(places[0])[2:]), rows)

    @property
    def stations(self) -> list[dict[str, Any]]:
        """A row for each station. There are none under the layout `random`, where they differ from run to run."""
        names = getattr(self.scenario.layout, "names", ())
        return [
            {"station": index + 1, "name": "".join(names[index : index + 1]), **place}
            | (_spelled("worth", self.worth[index]) if self.request.worth else {})
            for index, place in enumerate(self.located(list(self.scenario.terrain.stations)))
        ]

    @property
    def advice(self) -> list[dict[str, Any]]:
        places = self.located([advice.place for advice in self.advised])
        return [
            place | _spelled("collected", advice.collected) for place, advice in zip(places, self.advised, strict=True)
        ]

    @property
    def plan(self) -> Scenario:
        """The scenario with the advised stations."""
        scenario = self.scenario
        for advice in self.advised:
            scenario = with_station(
                scenario, advice.place, f"new {scenario.stations + 1}" if getattr(scenario.layout, "names", ()) else ""
            )
        return scenario

    def __repr__(self) -> str:
        cells = self.request.cells
        size = f"load {self.load:.4g}, {self.request.users:,.0f} users, {cells} by {cells} cells"
        against = self.request.against_name
        gain = f", {100 * self.gain().value:+.1f} points over {against}" if against else ""
        return f"<LossMap: {size}, {self.request.decoder} collects {self.loss().rest.value:.1%}{gain}>"


def _cancels_more(one: Decoder, other: Decoder) -> bool:
    """Whether a decoder has a kind of cancellation that the other lacks."""
    return one.cancels_in_time > other.cancels_in_time or one.cancels_in_space > other.cancels_in_space


def estimates(tally: Tally) -> list[Estimate]:
    return _each(estimate_loss(tally))


def _each(loss: Loss) -> list[Estimate]:
    ends = (end.ravel().tolist() for end in loss)
    return [Estimate(*bounds) for bounds in zip(*ends, strict=True)]


def _spelled(name: str, estimate: Estimate) -> dict[str, float]:
    return dict(zip((name, f"{name}_low", f"{name}_high"), estimate, strict=True))
