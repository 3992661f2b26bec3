"""Traffic's figures. Each is a ratio of sums over the second halves of the runs, and the run is the sample."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from aloha_tui.simulation.intervals import Estimate, Floats, estimate_rare_loss
from aloha_tui.simulation.kernel.traffic import AGE, COLLECTED, DELAY, GIVEN_UP, MADE, SENT, TAKEN, THROUGH, WAITING
from aloha_tui.simulation.run_counts import RunCounts
from aloha_tui.simulation.tally import Tally
from aloha_tui.studies.traffic.request import TRIAL_RUNS, Case
from aloha_tui.theory.load_line import LoadLine

AGES_IN_A_HALF = 3
"""After so many times an age or a wait, little is left of how it began."""
AGREEMENT = 0.01
"""Two starts agree on a figure if they differ by no more than this share, its interval, and the noise within a run."""
LEVEL_OF_SETTLING = 0.99
"""Of each figure's paired interval, so that five figures that stand still all pass 95 times in 100."""


class Figure(NamedTuple):
    name: str
    title: str
    """Its words before a colon label the axis."""
    least: float = 0
    most: float = math.inf
    in_frames: bool = False


FIGURES = {
    figure.name: figure
    for figure in (
        Figure("throughput", "Throughput T: packets collected per station and slot"),
        Figure("loss", "Loss: share of packets dropped or turned away", most=1),
        Figure("delay", "Delay: frames that a collected packet took", least=1, in_frames=True),
        Figure("sends", "Sends: sendings for each collected packet", least=1),
        Figure("waiting", "Waiting: devices that hold a packet"),
        Figure("age", "Age: frames since a device's newest collected packet", least=1, in_frames=True),
    )
}

Ratio = tuple[Floats, Floats]
"""Numerators and denominators, by run and quarter."""


@dataclass(frozen=True, eq=False)
class Figures:
    """The figures of one case, on one channel. One with nothing to count is None, and one run has NaN for bounds."""

    case: Case
    counts: RunCounts
    starts: Mapping[Case, RunCounts]
    """The runs of this case, of its calm start and of its jammed one, as far as there are any."""
    paired: int
    """How many of them are compared."""

    @property
    def trials(self) -> RunCounts | None:
        return self.starts.get(trial) if (trial := self.case.trial) else None

    def _ratios(self, counts: RunCounts, runs: int) -> dict[str, Ratio]:
        sums, last = counts.quarters[:runs], self.case.demand.frames
        frames = np.tile([3 * last // 4 - last // 2, last - 3 * last // 4], (len(sums), 1)).astype(float)
        collected, given_up = sums[..., COLLECTED], sums[..., GIVEN_UP]
        return {
            "throughput": (collected, frames * self.case.scenario.checks),
            "loss": (given_up, given_up + collected),
            "delay": (sums[..., DELAY], collected),
            "sends": (sums[..., SENT], collected),
            "waiting": (sums[..., WAITING], frames),
            "age": (sums[..., AGE], frames * counts.reached[:runs, None]),
        }

    @cached_property
    def _own(self) -> dict[str, Ratio]:
        return self._ratios(self.counts, self.counts.runs)

    @cached_property
    def estimates(self) -> dict[str, Estimate | None]:
        """Each figure with its 95% interval.

        A jam may be too rare to be in the sample. So towards it, an interval reaches as if a trial were a run.
        """
        trials = self.trials and self._ratios(self.trials, min(TRIAL_RUNS, self.counts.runs))
        estimates = {}
        for name, figure in FIGURES.items():
            above, below = (part.sum(axis=1) for part in self._own[name])
            if estimate := _pooled(above, below):
                spans = [estimate]
                if trials:
                    jammed = [part.sum(axis=1).mean() for part in trials[name]]
                    if wider := _pooled(np.append(above, jammed[0]), np.append(below, jammed[1])):
                        rises = wider.value > estimate.value
                        spans.append(estimate._replace(high=wider.high) if rises else estimate._replace(low=wider.low))
                if name == "loss":
                    spans.append(self._rare_loss(above, below))
                low, high = np.min([span.low for span in spans]), np.max([span.high for span in spans])
                estimate = Estimate(estimate.value, *np.clip([low, high], figure.least, figure.most).tolist())
            estimates[name] = estimate
        return estimates

    def _rare_loss(self, given_up: Floats, packets: Floats) -> Estimate:
        """The interval of a rare loss, where Student's t is too narrow.

        A run that was not seen may lose a frame's packets.
        """
        lost, offered = (part.astype(np.int64).astype(object) for part in (given_up, packets))
        sums = {"offered": offered, "offered_squares": offered**2, "lost": lost, "lost_squares": lost**2}
        sums |= {"offered_lost": offered * lost, "runs": lost**0, "covered": offered, "messages": 0 * lost}
        tally = Tally.of(**{name: np.array([values.sum()], object) for name, values in sums.items()})
        worst = min(max(self.case.demand.new_packets, 1) / packets.mean(), 1)
        return Estimate(*(float(end[0]) for end in estimate_rare_loss(tally, worst)))

    @cached_property
    def longer_delays(self) -> Floats:
        """For 1, 2, 3 and more frames, the share of collected packets that took at least so many."""
        counts = np.trim_zeros(self.counts.delays[1:], "b")
        return np.asarray(np.cumsum(counts[::-1])[::-1] / max(counts.sum(), 1))

    @property
    def delay_95(self) -> int | None:
        """The least delay that 95% of the collected packets do not exceed."""
        within = np.cumsum(self.counts.delays)
        return int(np.argmax(20 * within >= 19 * within[-1])) if within[-1] else None

    @property
    def of_the_burst(self) -> tuple[float | None, float | None]:
        """The share of the packets made in a burst's frame that is collected by the end, and their mean delay."""
        made, through, taken = self.counts.woken.sum(axis=0)[[MADE, THROUGH, TAKEN]].tolist()
        return (
            (through / made, taken / through if through else None) if self.case.demand.burst and made else (None, None)
        )

    @property
    def unreached(self) -> float:
        """The share of devices that have no station within reach."""
        return 1 - float(self.counts.reached.mean()) / self.case.demand.devices

    @property
    def can_settle(self) -> bool:
        """Whether the last two quarters can be compared."""
        frames = self.case.demand.frames
        return self.counts.runs > 1 and 3 * frames // 4 > frames // 2

    @cached_property
    def moving(self) -> tuple[str, ...]:
        """The figures that have not settled: another start ends elsewhere, or the last two quarters differ."""
        demand, age = self.case.demand, self.estimates["age"]
        others = {self.case.calm, self.case.trial} - {self.case, None} if self.case.trial else set()
        if (demand.burst and demand.burst_frame > demand.frames // 2) or not others <= self.starts.keys():
            return tuple(FIGURES)
        # Sends move with the others.
        moving = {name for name in FIGURES if name != "sends" and self.can_settle and _differ(*self._own[name])}
        moving = moving.union(*(self.differing_from(other, self.paired) for other in others if other))
        # All starts begin with the age 1/p, and forget that at the rate at which the age is renewed.
        if age and abs(age.value - demand.first_age) * math.exp(-demand.frames / 2 / age.value) > _allowed(age):
            moving.add("age")
        return tuple(name for name in FIGURES if name in moving)

    def differing_from(self, start: Case, runs: int) -> set[str]:
        """The figures on which the first runs differ from those of another start. They share all their draws.

        A jammed start is judged by the gap that it would leave after half a run more, at the pace at which that closes.
        """
        other, runs = self.starts[start], min(runs, self.starts[start].runs, self.counts.runs)
        ours, theirs = (self._ratios(counts, runs) for counts in (self.counts, other))

        def gap(name: str, quarters: slice) -> float:
            one, another = (
                _pooled(*(part[:, quarters].sum(axis=1) for part in ratios[name])) for ratios in (ours, theirs)
            )
            return abs(one.value - another.value) if one and another else 0 if one is another else math.inf

        def differs(name: str) -> bool:
            left = gap(name, np.s_[:])
            if start == self.case.trial and self.can_settle:
                before, left = gap(name, np.s_[:1]), gap(name, np.s_[1:])
                left *= (left / before) ** 2 if left < before < math.inf else 1
            above, below = self._own[name]
            if not (whole := _pooled(above.sum(axis=1), below.sum(axis=1))):
                return left > 0
            third, fourth = ((above - whole.value * below) / below.mean()).T
            return bool(left > max(_allowed(whole), 3 * np.median(np.abs(fourth - third)) / math.sqrt(runs)))

        return set(filter(differs, FIGURES))

    @property
    def longest_wait(self) -> float:
        """The mean number of frames for which a packet is held if every attempt fails."""
        return float(LoadLine(self.case.demand, self.case.scenario.slots).frames_waited(np.zeros(1))[0])

    @property
    def burst_is_over(self) -> bool:
        """Whether the burst's packets have all been collected or dropped, but for a few."""
        demand, held = self.case.demand, self.longest_wait
        share = self.of_the_burst[0] or 0
        return (
            share > 0.99 or AGES_IN_A_HALF * held <= demand.frames - demand.burst_frame or "waiting" not in self.moving
        )

    @cached_property
    def calm_loss(self) -> tuple[Estimate, bool] | None:
        """The loss of the runs that fell into no jam, if there are several, and whether it still moves."""
        given_up, packets = (part[self.counts.fell == 0] for part in self._own["loss"])
        if len(packets) < 2 or not (loss := _pooled(given_up.sum(axis=1), packets.sum(axis=1))):
            return None
        return loss._replace(low=max(loss.low, 0)), self.can_settle and _differ(given_up, packets)

    @property
    def settled(self) -> bool:
        return self.can_settle and not self.moving


def _allowed(estimate: Estimate) -> float:
    return max(AGREEMENT * estimate.value, float(np.nan_to_num(estimate.margin)))


def _pooled(above: Floats, below: Floats) -> Estimate | None:
    if not below.sum():
        return None
    value = float(above.sum() / below.sum())
    margin = _margin((above - value * below) / below.mean(), 0.95)
    return Estimate(value, value - margin, value + margin)


def _margin(residuals: Floats, level: float) -> float:
    """Student's half-width for the mean of so many runs."""
    from scipy.special import stdtrit  # slow to import, and not needed for the first paint

    if (runs := len(residuals)) < 2:
        return math.nan
    return float(stdtrit(runs - 1, (1 + level) / 2) * residuals.std(ddof=1) / math.sqrt(runs))


def _differ(above: Floats, below: Floats) -> bool:
    if not below.sum(axis=0).all():
        return bool(below.any())
    values = above.sum(axis=0) / below.sum(axis=0)
    third, fourth = ((above - values * below) / below.mean(axis=0)).T
    return bool(abs(values[1] - values[0]) > _margin(fourth - third, LEVEL_OF_SETTLING) + 1e-9 * values[0])
