"""Which runs are jammed, and when a burst's jam is gone."""

from itertools import takewhile
from typing import NamedTuple

import numpy as np

from aloha_tui.simulation.intervals import Estimate
from aloha_tui.simulation.kernel.traffic import COLLECTED, GIVEN_UP, WAITING
from aloha_tui.simulation.run_counts import Counts, RunCounts
from aloha_tui.studies.traffic.figures import Figures
from aloha_tui.studies.traffic.request import TRIAL_RUNS, Case, Point
from aloha_tui.studies.traffic.result import Traffic

GONE_BELOW = 0.5
"""A burst's backlog is gone once it is at most this share of a frame's new packets, or one packet."""
JAMMED_BELOW = 0.75
"""Runs are held down if they collect less than this share of what they otherwise do."""
RECOVERED_FROM = 0.97
"""They have recovered if they collect this share of it."""
MOST_FURTHER_LOSS = 0.05
"""And if their loss is at most so much higher: a backlog that is being dropped leaves the throughput as it was."""
MOST_JAMMED = 0.05
"""A load is survived if at most this share of the runs end jammed."""
BURST_LOST_BELOW = 0.5
"""Most of a burst is lost if less than this share of it gets through."""
NOTABLE_RISE = 0.05
"""A jam may be on its way out if the last quarter collects so much more than the one before."""


class Aftermath(NamedTuple):
    """What a burst leaves in each run, against the same run without it."""

    gone_at: Counts
    """By run, the first frame in which the backlog is gone, or 0 if it is there at the end."""
    jams: bool
    """Whether the runs collect clearly less just after the burst."""
    holds: bool
    """Whether the runs in which it lasts still collect less at their end."""


def backlog_is_gone(case: Case, waiting: Counts, calm: Counts) -> Counts:
    return np.asarray(waiting - calm <= max(GONE_BELOW * case.demand.new_packets, 1))


def aftermath(case: Case, with_burst: Counts, without: Counts) -> Aftermath:
    """From traces by run, frame and column. Only the runs and frames that both have are compared."""
    runs, frames = map(min, zip(with_burst.shape[:2], without.shape[:2], strict=True))
    start = case.demand.burst_frame
    ours, calm = with_burst[:runs, start - 1 : frames], without[:runs, start - 1 : frames]
    gone = backlog_is_gone(case, ours[..., WAITING], calm[..., WAITING])
    last = np.s_[:, -max(ours.shape[1] // 10, 1) :, WAITING]
    stays_gone = backlog_is_gone(case, ours[last].mean(axis=1), calm[last].mean(axis=1))
    gone_at = np.where(stays_gone, start + gone.argmax(axis=1), 0)
    early, late = np.s_[:, 1:6, COLLECTED], np.s_[gone_at == 0, -max(ours.shape[1] // 4, 1) :, COLLECTED]
    return Aftermath(
        gone_at,
        jams=bool(ours[early].sum() < JAMMED_BELOW * calm[early].sum()),
        holds=bool(ours[late].sum() < RECOVERED_FROM * calm[late].sum()),
    )


def jammed_runs(figures: Figures) -> Counts:
    """By run, whether its last quarter collects under half of what the devices within reach offer."""
    counts = figures.counts
    offered = counts.quarters[:, 1, [COLLECTED, GIVEN_UP]].sum(axis=1)
    within_reach = counts.reached / figures.case.demand.devices
    remembers = figures.case.demand.attempts != 1
    return np.asarray(remembers & (2 * counts.quarters[:, 1, COLLECTED] < offered * within_reach))


def trials_held_down(figures: Figures) -> tuple[int, int]:
    """Of the trials that began with a jam: in how many it holds to the end, and how many there are."""

    def collected(counts: RunCounts) -> Counts:
        return counts.quarters[:trials, 1, COLLECTED]

    if figures.trials is None:
        return 0, 0
    trials = min(TRIAL_RUNS, figures.trials.runs, figures.counts.runs)
    ours, usual = collected(figures.trials), collected(figures.counts)
    return int((ours < JAMMED_BELOW * usual - 2 * np.sqrt(usual)).sum()), trials


def burst_shares(found: Traffic) -> list[float | None]:
    """By load, the throughput after a burst as a share of that from a calm start. None while either is missing."""
    return [pair and (pair[1].value / pair[0].value if pair[0].value else 1.0) for pair in _throughputs(found)]


def _throughputs(found: Traffic) -> list[tuple[Estimate, Estimate] | None]:
    pairs = []
    for point in found.request.front_points:
        figures = (found.figures(case) for case in (point.case.calm, point.case.after_burst))
        calm, after = (own.estimates["throughput"] if own else None for own in figures)
        pairs.append((calm, after) if calm and after else None)
    return pairs


def two_fates(found: Traffic) -> list[int]:
    """The positions of the loads at which clearly less is collected after a burst, and no end of that is in sight."""
    draining = still_draining(found)
    return [
        index
        for index, pair in enumerate(_throughputs(found))
        if pair and pair[1].value < RECOVERED_FROM * pair[0].value and pair[1].high < pair[0].low
        if index not in draining
    ]


def still_draining(found: Traffic) -> list[int]:
    """The positions of the loads at which a burst's backlog still drains."""
    return [
        index
        for index, point in enumerate(found.request.front_points)
        if (after := found.figures(point.case.after_burst)) and is_draining(after) and not _is_as_if_calm(found, point)
    ]


def is_draining(figures: Figures) -> bool:
    """Whether a backlog still shrinks, and not just down to that of a jam."""
    return figures.drains and (figures.rise_of_throughput > NOTABLE_RISE or not jammed_runs(figures).all())


def stays_jammed(figures: Figures) -> bool:
    """Whether every run ends jammed, with no end of that in sight."""
    return bool(jammed_runs(figures).all()) and not is_draining(figures)


def _is_as_if_calm(found: Traffic, point: Point) -> bool:
    """Whether about as much is collected after a burst as from a calm start, and about as little is lost."""
    calm, after = (found.figures(case) for case in (point.case.calm, point.case.after_burst))
    if not (calm and after):
        return False
    (usual, collected), (least, lost) = (
        [estimate.value if (estimate := own.estimates[name]) else 0 for own in (calm, after)]
        for name in ("throughput", "loss")
    )
    return collected >= RECOVERED_FROM * usual and lost <= least + MOST_FURTHER_LOSS


def survived_load(found: Traffic) -> float | None:
    """The highest load up to which the runs all but recover from a burst. Going back to a jam is no recovery."""

    def recovers(point: Point) -> bool:
        after = found.figures(point.case.after_burst)
        return bool(after and _is_as_if_calm(found, point) and jammed_runs(after).mean() <= MOST_JAMMED)

    recovered = list(takewhile(recovers, found.request.front_points))
    return recovered[-1].load if recovered else None


def melting(found: Traffic, case: Case) -> Aftermath | None:
    """What a case's burst leaves. A run that ends jammed has not recovered, even if it would without the burst too."""
    ours, calm = found.figures(case), found.figures(case.calm)
    if not (case.demand.burst and ours and calm and len(ours.counts.traces) and len(calm.counts.traces)):
        return None
    after = aftermath(case, ours.counts.traces, calm.counts.traces)
    jammed = jammed_runs(ours)[: len(after.gone_at)]
    return after._replace(gone_at=after.gone_at * ~jammed, holds=after.holds or bool(jammed.all()))
