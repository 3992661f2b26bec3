"""A sweep's result: one curve for each decoder."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from aloha_tui.model.decoders import Decoder
from aloha_tui.model.loads import FIRST_LOADS, AutoLoads
from aloha_tui.model.result import Result, Table
from aloha_tui.model.scenario import Scenario
from aloha_tui.model.units import devices_of
from aloha_tui.simulation.intervals import Loss, estimate_loss
from aloha_tui.simulation.sweeps.curve import ARRAYS, LOSSES, Curve
from aloha_tui.simulation.sweeps.devices import for_devices, further_users
from aloha_tui.simulation.tally import Tally

MoreRuns = tuple[tuple[float, int], ...]
"""Loads that get more runs than the scenario's, and how many."""
MOST_FURTHER_RUNS = 100_000


@dataclass(frozen=True, repr=False)
class Curves(Mapping[str, Curve], Result):
    """A mapping from decoder name to `Curve`. It is empty until the first runs are in, and has no point without."""

    scenario: Scenario
    decoders: tuple[Decoder, ...]
    tally: Tally
    with_messages: bool = False
    precision: float | None = None
    more_runs: MoreRuns = ()
    compare: tuple["Curves", ...] = field(default=(), compare=False)
    """The variations that were swept beside it."""
    along: str | None = field(default=None, compare=False)
    """What its points were asked for in, if not as loads."""
    further: tuple[float, ...] = ()
    """Numbers of users that the tally has beside those of the loads, for the loss of devices."""

    @classmethod
    def blank(
        cls,
        scenario: Scenario,
        decoders: tuple[Decoder, ...],
        *,
        with_messages: bool = False,
        precision: float | None = None,
        more_runs: MoreRuns = (),
    ) -> "Curves":
        if isinstance(scenario.loads, AutoLoads) and scenario.loads is not FIRST_LOADS:
            scenario = scenario.replace(loads=FIRST_LOADS)
        further = further_users(scenario)
        tally = Tally.empty(len(decoders), len(scenario.users) + len(further))
        return cls(scenario, decoders, tally, with_messages, precision, more_runs, further=further)

    def at(self, loads: tuple[float, ...]) -> "Curves":
        """The sweep at other loads, with the points that it has of those."""
        scenario = self.scenario if loads is self.scenario.loads else self.scenario.replace(loads=loads)
        new = replace(self, scenario=scenario, further=further_users(scenario))
        sums = np.zeros((*self.tally.sums.shape[:2], len(new.users)), self.tally.sums.dtype)
        theirs, mine = new._shared(self)
        sums[:, :, theirs] = self.tally.sums[:, :, mine]
        return replace(new, tally=Tally(sums))

    @cached_property
    def users(self) -> tuple[float, ...]:
        """The number of users n in each column of the tally."""
        return tuple(sorted({*self.scenario.users, *self.further})) if self.further else self.scenario.users

    @cached_property
    def shown(self) -> list[int]:
        """The columns that belong to the loads."""
        return list(np.searchsorted(self.users, self.scenario.users).tolist())

    def _shared(self, other: "Curves") -> tuple[list[int], list[int]]:
        """The columns that two sweeps have at equal numbers of users: their positions in this one, and in the other."""
        _, mine, theirs = np.intersect1d(self.users, other.users, return_indices=True)
        return mine.tolist(), theirs.tolist()

    @cached_property
    def asked(self) -> NDArray[np.int64]:
        """The runs that each column is to get. One that is only there for the devices is capped under a precision."""
        more, runs = {self.scenario.users_at(load): runs for load, runs in self.more_runs}, self.scenario.runs
        asked = np.full(len(self.users), min(runs, MOST_FURTHER_RUNS) if self.precision else runs)
        asked[self.shown] = np.maximum([more.get(users, 0) for users in self.scenario.users], runs)
        return asked

    @property
    def effort(self) -> int:
        """The runs of all points together."""
        return int(self.tally.runs.sum())

    def with_points_of(self, other: "Curves") -> "Curves":
        """Take over the points that a sweep with other loads or runs has taken further."""
        mine, theirs = self._shared(other)
        rows = [other.decoders.index(decoder) for decoder in self.decoders]
        offer = other.tally.sums[:, rows][:, :, theirs]
        # Sums cannot be taken apart, so more runs than were asked for are of no use.
        better = (Tally(offer).runs > self.tally.runs[:, mine]) & (Tally(offer).runs <= self.asked[mine])
        sums = self.tally.sums.copy()
        sums[:, :, mine] = np.where(better, offer, sums[:, :, mine])
        return replace(self, tally=Tally(sums))

    @property
    def runs(self) -> int:
        """The most runs behind any point."""
        return int(self.tally.runs.max())

    @property
    def benchmark_scenario(self) -> Scenario:
        """One station that hears everyone, with as many runs as this sweep has at most of its loads."""
        return self.scenario.single_station().replace(runs=min(self.runs, self.scenario.runs))

    def at_the_top(self, decoders: Sequence[Decoder]) -> bool:
        """Whether one of these decoders peaks at the highest load."""
        return any(self[d].peak_throughput and self[d].peak_load == self[d].load[-1] for d in decoders if d in self)

    def only(self, decoders: Sequence[Decoder]) -> "Curves":
        """The sweep with only these decoders, as far as they were simulated."""
        rows = [row for row, decoder in enumerate(self.decoders) if decoder in decoders] or [0]
        return replace(self, decoders=tuple(self.decoders[row] for row in rows), tally=Tally(self.tally.sums[:, rows]))

    @cached_property
    def loss(self) -> Loss:
        return estimate_loss(self.tally, may_be_empty=self.scenario.arrivals == "poisson")

    @cached_property
    def _curves(self) -> dict[str, Curve]:
        if not self.runs:
            return {}
        tally, users, scenario = self.tally, np.array(self.users, dtype=float), self.scenario
        covered = (tally.covered / np.maximum(tally.offered, 1)).astype(float)
        messages = (tally.messages / np.maximum(tally.offered - tally.lost, 1)).astype(float)
        devices = np.array([devices_of(scenario, count) or 0 for count in scenario.users], dtype=float)

        def curve(row: int, begun: NDArray[np.bool_]) -> Curve:
            of_loads = begun[self.shown]
            at, loss = np.array(self.shown)[of_loads], Loss(*(array[row, begun] for array in self.loss))
            return Curve(
                load=np.array(scenario.true_loads)[of_loads],
                users=users[at],
                runs=tally.runs[row, at].astype(np.int64),
                loss=self.loss.value[row, at],
                loss_low=self.loss.low[row, at],
                loss_high=self.loss.high[row, at],
                covered=covered[row, at],
                messages=messages[row, at] if self.with_messages else None,
                epsilon=scenario.epsilon,
                devices=devices[of_loads] if scenario.has_units else None,
                for_devices=for_devices(scenario, users[at], users[begun], loss) if scenario.has_units else None,
            )

        rows = enumerate(zip(self.decoders, (tally.runs > 0).astype(bool), strict=True))
        return {decoder.value: curve(row, begun) for row, (decoder, begun) in rows if begun[self.shown].any()}

    def points(self) -> list[dict[str, Any]]:
        """A row for each decoder and load of this sweep, without its variations."""
        return [{"decoder": decoder, **point} for decoder, curve in self.items() for point in curve.rows()]

    def table(self) -> Table:
        """The points of this sweep and of its variations. Each key in which those differ gets a column."""
        differing = [p.name for other in self.compare for p in other.scenario.differences(self.scenario)]
        labels = {"runs_asked" if key == "runs" else key: key for key in differing}
        if all(other.scenario.users == self.scenario.users for other in self.compare):
            labels.pop("loads", None)  # they follow from the users
        columns = [
            "decoder",
            *ARRAYS,
            *(["messages"] if self.with_messages else []),
            *labels,
            *LOSSES,
            "stuck",
            "devices",
            "device_loss",
        ]
        points = (
            point | {label: curves.scenario.written(key) for label, key in labels.items()}
            for curves in (self, *self.compare)
            for point in curves.points()
        )
        return Table(columns, [[point.get(column) for column in columns] for point in points])

    def __getitem__(self, decoder: str) -> Curve:
        return self._curves[decoder]

    def __iter__(self) -> Iterator[str]:
        return iter(self._curves)

    def __len__(self) -> int:
        return len(self._curves)

    def __repr__(self) -> str:
        return f"<Curves: {', '.join(self.decoders)}; {len(self.scenario.users)} loads, {self.runs} runs>"


def twins_among(decoders: Sequence[Decoder], sweeps: Sequence[Curves]) -> list[tuple[Decoder, ...]]:
    """The decoders in groups that have the same curve in every sweep. Before the first runs, each stands alone."""
    begun, groups = [curves for curves in sweeps if all(map(curves.__contains__, decoders))], list[list[Decoder]]()
    for decoder in decoders:
        for group in groups:
            if begun and all(curves[decoder].is_twin_of(curves[group[0]]) for curves in begun):
                group.append(decoder)
                break
        else:
            groups.append([decoder])
    return list(map(tuple, groups))
