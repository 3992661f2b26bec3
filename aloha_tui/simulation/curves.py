"""A sweep's result: one curve for each decoder."""

import math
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
from aloha_tui.simulation.devices import ForDevices, for_devices, further_users
from aloha_tui.simulation.intervals import Floats, Loss, estimate_loss
from aloha_tui.simulation.tally import Tally

MoreRuns = tuple[tuple[float, int], ...]
"""Loads that get more runs than the scenario's, and how many."""
ARRAYS = ("load", "users", "runs", "collected", "collected_low", "collected_high", "throughput", "covered")
LOSSES = ("loss", "loss_low", "loss_high")
AT_A_LOSS = ("max_load", "max_users", "max_devices")
"""G• in each of its units."""
MOST_FURTHER_RUNS = 100_000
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
    for_devices: ForDevices | None = None

    @property
    def device_loss(self) -> Floats | None:
        """The loss if `devices` send independently, so that the number of users varies from frame to frame."""
        return self.for_devices and self.for_devices.loss.value

    @cached_property
    def of_devices(self) -> "Curve":
        """The curve with that loss, where it is known."""
        if not self.for_devices:
            return self
        losses = zip(self.for_devices.loss, (self.loss, self.loss_low, self.loss_high), strict=True)
        loss, low, high = (np.where(np.isnan(mixed), own, mixed) for mixed, own in losses)
        return replace(self, loss=loss, loss_low=low, loss_high=high)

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
        return self.peak_throughput > 0 and self.peak_index in (0 if self.users[0] > 1 else None, len(self.load) - 1)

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
        """The most devices that keep to the loss ε while they send independently, given real units."""
        return self.for_devices and int(self.for_devices.capacity.value + 1e-6)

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
        return not self.max_load and self.users[0] > 1 and self.uncovered <= self.epsilon

    @property
    def cut_off(self) -> bool:
        """Whether the peak or G• may lie beyond the loads."""
        return bool(self.peak_is_at_an_end or self.max_load_is_at_the_end or self.max_load_is_below)

    def table(self) -> Table:
        names = [*ARRAYS, *([] if self.messages is None else ["messages"]), *LOSSES, "stuck"]
        columns = {name: getattr(self, name).tolist() for name in names}
        columns["users"] = list(map(_count, self.users))
        columns["devices"] = [None] * len(self.load) if self.devices is None else list(map(_count, self.devices))
        losses = [math.nan] * len(self.load) if self.device_loss is None else self.device_loss.tolist()
        columns["device_loss"] = [None if math.isnan(loss) else loss for loss in losses]
        return Table(list(columns), list(zip(*columns.values(), strict=True)))

    def is_twin_of(self, other: "Curve") -> bool:
        """Whether two curves have the same points, from as many runs."""
        arrays = ("load", "runs", "loss", "loss_high", "messages")
        return self.epsilon == other.epsilon and all(
            np.array_equal(getattr(self, name), getattr(other, name)) for name in arrays
        )

    def is_cut_off(self, figure: str) -> bool:
        """Whether G• in any unit, or else the peak, may lie beyond the loads."""
        if figure == "max_devices" and self.devices is not None:
            return (self.max_devices or 0) >= int(self.devices[-1]) - 1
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
        sums, (theirs, mine) = (
            np.zeros((*self.tally.sums.shape[:2], len(new.users)), self.tally.sums.dtype),
            new._shared(self),
        )
        sums[:, :, theirs] = self.tally.sums[:, :, mine]
        return replace(new, tally=Tally(sums))

    @cached_property
    def users(self) -> tuple[float, ...]:
        """n in each column of the tally."""
        return tuple(sorted({*self.scenario.users, *self.further})) if self.further else self.scenario.users

    @cached_property
    def shown(self) -> list[int]:
        """The columns that belong to the loads."""
        return list(np.searchsorted(self.users, self.scenario.users).tolist())

    def _shared(self, other: "Curves") -> tuple[list[int], list[int]]:
        """The columns of equal users, here and there."""
        _, mine, theirs = np.intersect1d(self.users, other.users, return_indices=True)
        return mine.tolist(), theirs.tolist()

    @cached_property
    def asked(self) -> NDArray[np.int64]:
        """The runs that each column is to get. A further one may lose too rarely ever to reach a precision."""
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
        return estimate_loss(self.tally)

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
            at, loss = np.array(self.shown)[of_loads], Loss(*(own[row, begun] for own in self.loss))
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
