"""A sweep's result: one curve for each decoder."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from aloha_tui.model.decoders import Decoder
from aloha_tui.model.result import Result, Table
from aloha_tui.model.scenario import Scenario
from aloha_tui.model.units import devices_of
from aloha_tui.simulation.intervals import Floats, Loss, estimate_loss
from aloha_tui.simulation.tally import Tally

MoreRuns = tuple[tuple[float, int], ...]
"""Loads that get more runs than the scenario's, and how many."""
ARRAYS = ("load", "users", "runs", "collected", "collected_low", "collected_high", "throughput", "covered")
LOSSES = ("loss", "loss_low", "loss_high")
AT_A_LOSS = ("max_load", "max_users", "max_devices")
"""G• in each of its units."""
CUT_OFF = "A figure lies at the end of the loads, so the true one may be higher. Widen the loads."


@dataclass(frozen=True, eq=False)
class Curve(Result):
    """One decoder's estimates, as arrays over the loads. `_low` and `_high` bound a 95% interval."""

    load: Floats
    users: Floats
    runs: NDArray[np.int64]
    loss: Floats
    loss_low: Floats
    loss_high: Floats
    covered: Floats
    messages: Floats | None
    """Backhaul messages per collected user, if they were counted."""
    epsilon: float
    devices: Floats | None = None
    """How many devices the users stand for, given real units."""

    @property
    def stuck(self) -> Floats:
        """The share of all users that is covered and not collected."""
        return np.maximum(self.covered - self.collected, 0)

    @property
    def collected(self) -> Floats:
        return 1 - self.loss

    @property
    def collected_low(self) -> Floats:
        return 1 - self.loss_high

    @property
    def collected_high(self) -> Floats:
        return 1 - self.loss_low

    @property
    def throughput(self) -> Floats:
        return self.load * self.collected

    @property
    def half_width(self) -> Floats:
        """Half the width of the interval, on `collected` and `loss` alike."""
        return (self.loss_high - self.loss_low) / 2

    @property
    def margin(self) -> Floats:
        """The interval's longer side, so that value ± margin holds all of it."""
        return np.maximum(self.loss_high - self.loss, self.loss - self.loss_low)

    @property
    def peak_index(self) -> int:
        return int(np.argmax(self.throughput))

    @property
    def peak_throughput(self) -> float:
        return float(self.throughput[self.peak_index])

    @property
    def peak_margin(self) -> float:
        return self.peak_load * float(self.margin[self.peak_index])

    @property
    def peak_load(self) -> float:
        return float(self.load[self.peak_index])

    @property
    def peak_is_at_an_end(self) -> bool:
        """Whether the true peak may lie beyond the loads that were tried."""
        return self.peak_throughput > 0 and self.peak_index in (0, len(self.load) - 1)

    @property
    def max_load(self) -> float:
        """G•: the largest of the loads with a loss of at most ε, or 0."""
        return float(self.load[self.loss <= self.epsilon].max(initial=0))

    @property
    def max_users(self) -> float:
        """G• as users in a frame."""
        return _count(self.users[self.loss <= self.epsilon].max(initial=0))

    @property
    def max_devices(self) -> int | None:
        """G• as devices, given real units."""
        return None if self.devices is None else int(self.devices[self.loss <= self.epsilon].max(initial=0))

    @property
    def uncovered(self) -> float:
        """The share of users that no station hears, which is the same at any load."""
        return 1 - float(self.covered[-1])

    @property
    def max_load_is_at_the_end(self) -> bool:
        return self.max_load == float(self.load[-1])

    @property
    def max_load_is_below(self) -> bool:
        """Whether G• is 0 only for want of lower loads: enough users are covered, and there could be fewer."""
        return not self.max_load and self.users[0] > 1 and bool(1 - self.covered.mean() <= self.epsilon)

    def table(self) -> Table:
        names = [*ARRAYS, *([] if self.messages is None else ["messages"]), *LOSSES, "stuck"]
        columns = {name: getattr(self, name).tolist() for name in names}
        columns["users"] = list(map(_count, self.users))
        columns["devices"] = [None] * len(self.load) if self.devices is None else list(map(_count, self.devices))
        return Table(list(columns), list(zip(*columns.values(), strict=True)))

    def is_twin_of(self, other: "Curve") -> bool:
        """Whether two curves have the same points, from as many runs."""
        arrays = ("load", "runs", "loss", "loss_high", "messages")
        return self.epsilon == other.epsilon and all(
            np.array_equal(getattr(self, name), getattr(other, name)) for name in arrays
        )

    def is_cut_off(self, figure: str) -> bool:
        """Whether G• in any unit, or else the peak, may lie beyond the loads."""
        return self.max_load_is_at_the_end if figure in AT_A_LOSS else self.peak_is_at_an_end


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
        tally = Tally.empty(len(decoders), len(scenario.users))
        return cls(scenario, decoders, tally, with_messages, precision, more_runs)

    @cached_property
    def asked(self) -> NDArray[np.int64]:
        """The runs that each load is to get."""
        more = {self.scenario.users_at(load): runs for load, runs in self.more_runs}
        return np.maximum([more.get(users, 0) for users in self.scenario.users], self.scenario.runs)

    @property
    def effort(self) -> int:
        """The runs of all points together."""
        return int(self.tally.runs.sum())

    def with_points_of(self, other: "Curves") -> "Curves":
        """Take over the points that a sweep with other loads or runs has taken further."""
        theirs = {users: column for column, users in enumerate(other.scenario.users)}
        mine = [column for column, users in enumerate(self.scenario.users) if users in theirs]
        rows = [other.decoders.index(decoder) for decoder in self.decoders]
        offer = other.tally.sums[:, rows][:, :, [theirs[self.scenario.users[column]] for column in mine]]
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
        return estimate_loss(self.tally)

    @cached_property
    def _curves(self) -> dict[str, Curve]:
        if not self.runs:
            return {}
        tally, users = self.tally, np.array(self.scenario.users, dtype=float)
        covered = (tally.covered / np.maximum(tally.offered, 1)).astype(float)
        messages = (tally.messages / np.maximum(tally.offered - tally.lost, 1)).astype(float)
        devices = np.array([devices_of(self.scenario, count) or 0 for count in self.scenario.users], dtype=float)
        return {
            decoder.value: Curve(
                load=np.array(self.scenario.true_loads)[begun],
                users=users[begun],
                runs=tally.runs[row, begun].astype(np.int64),
                loss=self.loss.value[row, begun],
                loss_low=self.loss.low[row, begun],
                loss_high=self.loss.high[row, begun],
                covered=covered[row, begun],
                messages=messages[row, begun] if self.with_messages else None,
                epsilon=self.scenario.epsilon,
                devices=devices[begun] if self.scenario.has_units else None,
            )
            for row, decoder in enumerate(self.decoders)
            if (begun := tally.runs[row] > 0).any()
        }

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


def _count(number: float) -> float:
    return int(number) if number % 1 == 0 else float(number)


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
