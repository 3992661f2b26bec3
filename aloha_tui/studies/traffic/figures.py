"""Traffic's figures. Each is a ratio of sums over the second halves of the runs, and the run is the sample."""

import math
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
"""The first half of a run must be so many times the age, or the age still shows how the run began."""
NOTABLE_GROWTH = 0.1
"""The loss moves with the packets that wait, if those change by this share of the packets that are given up.

So does the delay, at this share of those that are collected.
"""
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
    trials: RunCounts | None
    """Runs that began with a jam."""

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
        """A jam may be too rare to be in the sample. So towards it, an interval reaches as if a trial were a run."""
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
        """Where few are lost, Student's t is too narrow. A run that was not seen may lose a frame's packets."""
        lost, offered = (part.astype(np.int64).astype(object) for part in (given_up, packets))
        sums = {"offered": offered, "offered_squares": offered**2, "lost": lost, "lost_squares": lost**2}
        sums |= {"offered_lost": offered * lost, "runs": lost**0, "covered": offered, "messages": 0 * lost}
        tally = Tally.of(**{name: np.array([own.sum()], object) for name, own in sums.items()})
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
        """The figures that count a burst, or whose last two quarters differ beyond their paired interval."""
        demand, age = self.case.demand, self.estimates["age"]
        if demand.burst and demand.burst_frame > demand.frames // 2:
            return tuple(FIGURES)
        judged = [name for name in FIGURES if name != "sends" and self.can_settle]  # sends move with the others
        moving = {name for name in judged if _differ(*self._own[name])}
        if age and AGES_IN_A_HALF * age.value > demand.frames / 2:
            moving.add("age")
        # A packet that waits is still to be collected or dropped. A device out of reach loses nothing until it gives
        # up or makes its second packet.
        held = float(LoadLine(demand, self.case.scenario.slots).frames_waited(np.zeros(1))[0])
        slow = "age" in moving and self.unreached and AGES_IN_A_HALF * held > demand.frames / 2
        growth = abs(self._growth) if "waiting" in moving else 0
        if slow or growth > NOTABLE_GROWTH * self._own["loss"][0].sum():
            moving.add("loss")
        if growth > NOTABLE_GROWTH * self._own["delay"][1].sum():
            moving.add("delay")  # a backlog's packets get fewer as they get older, which can hold the mean still
        return tuple(name for name in judged if name in moving)

    @property
    def drains(self) -> bool:
        """Whether clearly fewer devices wait in the last quarter than in the one before."""
        return self.can_settle and "waiting" in self.moving and self._growth < 0

    @property
    def rise_of_throughput(self) -> float:
        """From the third quarter to the last, as a share of the third. It is 0 within the noise."""
        collected, slots = self._own["throughput"]
        third, fourth = collected.sum(axis=0) / slots.sum(axis=0)
        return float(fourth / third - 1 if third else math.inf) if "throughput" in self.moving and fourth else 0

    @property
    def _growth(self) -> float:
        """About how many more packets wait at the end than halfway, in all runs together."""
        waiting, frames = self._own["waiting"]
        third, fourth = (waiting / frames).sum(axis=0)
        return float(2 * (fourth - third))

    @property
    def settled(self) -> bool:
        return self.can_settle and not self.moving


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
