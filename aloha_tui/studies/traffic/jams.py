"""Which runs are jammed, how long a calm one lasts, and when a burst's backlog is gone."""

import math
from itertools import takewhile
from typing import NamedTuple

import numpy as np

from aloha_tui.model.traffic import Demand
from aloha_tui.simulation.intervals import Estimate
from aloha_tui.simulation.kernel.traffic import COLLECTED, GIVEN_UP, SENT, WAITING
from aloha_tui.simulation.run_counts import Counts, RunCounts, frames_to_notice
from aloha_tui.studies.traffic.figures import AGES_IN_A_HALF, Figures
from aloha_tui.studies.traffic.request import Case

GONE_BELOW = 0.5
"""A burst's backlog is gone once it is at most this share of a frame's new packets, or one packet."""
HARM = 0.75
"""A jam collects less than this share of what the first frames do. Weak links lose packets too, but from the start."""
FIRST_PACKETS = 200
"""The first frames are those in which all runs together make so many packets."""
CALM = 0.9
"""A network that at first collects this share of what is within reach does not fall to half of it by chance."""
MANY_FALLS = 15


class Life(NamedTuple):
    """How long a network lasts from a calm start."""

    frames: Estimate
    """The mean time to a jam. If no run fell into one, only its lower end is finite."""
    falls: int
    """How many runs did."""


def jammed_runs(figures: Figures, counts: RunCounts | None = None) -> Counts:
    """By run, whether its last quarter is busier than a calm one, and collects under half of what is within reach."""
    counts, demand, calm = counts or figures.counts, figures.case.demand, figures.starts.get(figures.case.calm)
    if demand.attempts == 1 or calm is None:
        return np.zeros(counts.runs, dtype=bool)
    sent, collected, given_up = counts.quarters[:, 1, [SENT, COLLECTED, GIVEN_UP]].T
    offered, frames = collected + given_up, demand.frames - 3 * demand.frames // 4
    little = np.minimum(
        offered * counts.reached / demand.devices / 2, HARM * _collected_at_first(calm, demand) * frames
    )
    return np.asarray((collected < little) & (sent >= offered))


def _collected_at_first(calm: RunCounts, demand: Demand) -> float:
    """The packets that a run collects in each of its first frames."""
    return float(calm.totals[: math.ceil(FIRST_PACKETS / calm.runs / demand.new_packets), COLLECTED].mean() / calm.runs)


def can_jam(figures: Figures) -> bool:
    """Whether a run ends jammed, or falls into a jam that clears again, or a jammed start outlasts its backlog."""
    counts, demand = figures.counts, figures.case.demand
    if jammed_runs(figures).any():
        return True
    offered = demand.new_packets * counts.reached.mean() / demand.devices
    if counts.fell.any() and demand.attempts != 1 and _collected_at_first(counts, demand) > CALM * offered:
        return not demand.burst
    may_still_drain = demand.attempts and AGES_IN_A_HALF * figures.longest_wait > 3 * demand.frames / 4
    return not may_still_drain and any(
        jammed_runs(figures, start)[: figures.paired].any() for start in figures.starts.values()
    )


def life_of(figures: Figures) -> Life | None:
    """Estimate the mean time from a calm start to a jam. None under a burst, and where no jam is seen.

    A run that lasts is censored at its end. The risk is taken to be constant once a jam has had the time to build up:
    from the first frame in which one could be seen, or, of many falls, from the end of their first third.
    """
    from scipy.special import gammaincinv  # slow to import, and not needed for the first paint

    demand, counts = figures.case.demand, figures.counts
    if demand.burst or not can_jam(figures):
        return None
    falls, ends = np.sort(counts.fell[counts.fell > 0]), np.where(counts.fell, counts.fell, demand.frames)
    first = falls[len(falls) // 3] - 1 if len(falls) >= MANY_FALLS else frames_to_notice(demand, counts.reached).min()
    if not (at_risk := ends > first).any():
        return None
    later, before = int((falls > first).sum()), float(np.minimum(ends, first).mean())
    calm = float((ends - first)[at_risk].sum() * at_risk.mean()) + before * later
    events = later, gammaincinv(later + 1, 0.975), gammaincinv(later, 0.025) if later else 0
    return Life(Estimate(*(calm / float(count) if count else math.inf for count in events)), len(falls))


def backlog_is_gone(case: Case, waiting: Counts, calm: Counts) -> Counts:
    return np.asarray(waiting - calm <= max(GONE_BELOW * case.demand.new_packets, 1))


def gone_at(case: Case, with_burst: Counts, without: Counts) -> Counts:
    """By run, the first frame in which a burst's backlog is gone, or 0 if it is there at the end.

    The traces are by run, frame and column. Only the runs and frames that both have are compared.
    """
    runs, frames = map(min, zip(with_burst.shape[:2], without.shape[:2], strict=True))
    start = case.demand.burst_frame
    ours, calm = (traces[:runs, start - 1 : frames, WAITING] for traces in (with_burst, without))
    last = np.s_[:, -max(ours.shape[1] // 10, 1) :]
    stays_gone = backlog_is_gone(case, ours[last].mean(axis=1), calm[last].mean(axis=1))
    return np.where(stays_gone, start + backlog_is_gone(case, ours, calm).argmax(axis=1), 0)


def melting(figures: Figures | None) -> Counts | None:
    """For each run, the frame by which its burst's backlog is gone, or 0. A run that ends jammed has not recovered."""
    if not (figures and figures.case.demand.burst and (calm := figures.starts.get(figures.case.calm))):
        return None
    if not (len(figures.counts.traces) and len(calm.traces)):
        return None
    frames = gone_at(figures.case, figures.counts.traces, calm.traces)
    return np.asarray(frames * ~jammed_runs(figures)[: len(frames)])


def is_as_if_calm(after: Figures) -> bool:
    """Whether all the runs after a burst collect and lose what they do from a calm start."""
    return not {"throughput", "loss"} & after.differing_from(after.case.calm, after.counts.runs)


def survived(afters: list[Figures]) -> int:
    """How many of the first cases recover from their burst. Going back to a jam is no recovery."""
    return len(list(takewhile(lambda after: is_as_if_calm(after) and not jammed_runs(after).any(), afters)))
