"""What traffic's pictures show, in words. Each function gives sentences, the most needed first."""

import math
from collections.abc import Sequence

import numpy as np

from aloha_tui.display.cells import listed
from aloha_tui.display.cells.numbers import count_text, load_text
from aloha_tui.model.along import are_plans
from aloha_tui.simulation.kernel.traffic import COLLECTED, SENT, WAITING
from aloha_tui.simulation.run_counts import Counts
from aloha_tui.studies.traffic import jams
from aloha_tui.studies.traffic.balance import Station
from aloha_tui.studies.traffic.figures import Figures
from aloha_tui.studies.traffic.request import Point
from aloha_tui.studies.traffic.result import Traffic
from aloha_tui.text import counted
from aloha_tui.views.traffic.pictures.best_rule import named
from aloha_tui.views.traffic.pictures.lines import Line
from aloha_tui.views.traffic.pictures.table import figure_text, loss_text, rough, share_text, value_text
from aloha_tui.views.traffic.pictures.waiting_map import map_index

MOSTLY = 0.8
LOST_BELOW = 0.5


def _of_runs(some: int, runs: int, noun: str = "run") -> str:
    return (
        f"the one {noun}" if runs == 1 else f"all {runs:,} {noun}s" if some == runs else f"{some:,} of {runs:,} {noun}s"
    )


def _lost(figures: Figures) -> str:
    loss = figures.estimates["loss"]
    if loss is None:
        return "No packet was collected or given up."
    if loss.value in (0, 1):
        return f"No packet was {'collected' if loss.value else 'lost'}."
    cause = "lost" if figures.case.demand.attempts else "lost, as their device still holds one"
    frames = figures.case.demand.frames
    when = f" in frames {frames // 2 + 1:,} to {frames:,}, which has not settled" * ("loss" in figures.moving)
    return f"{value_text(loss_text(loss))}% of packets are {cause}{when}."


def of_plans(traffic: Traffic) -> list[str]:
    """Say that plans are compared at equal G, where a planner would take them to have equal devices."""
    setups = traffic.request.setups
    if not are_plans([setup.scenario for setup in setups]):
        return []
    if all(setup.scenario.has_units and setup.rule.devices for setup in setups) and not traffic.request.loads:
        return []
    advice = " Set devices to hold those equal." if traffic.scenario.has_units and not traffic.request.loads else ""
    return [f"G counts per station, so more stations get more packets here.{advice}"]


def outcome(traffic: Traffic) -> list[str]:
    """Say what happens in the runs of the point in front."""
    case = traffic.request.front.case
    if (figures := traffic.figures(case)) is None:
        return []
    point = traffic.request.front
    if (gone := jams.melting(figures)) is not None and (calm := traffic.figures(case.calm)):
        anyway = [f"Even without the burst, {_ending_jammed(calm)}."] if jams.jammed_runs(calm).any() else []
        first, *rest = anyway if jams.jammed_runs(calm).all() else [_aftermath(point, gone), *anyway]
        if (figures.of_the_burst[0] or 0) < LOST_BELOW:  # as one, so that a small screen keeps both
            return [" ".join([first, *_woken(point, figures)]), *rest]
        return [first, *_woken(point, figures), *rest]
    sentences = [_life(point, figures) or _lost(figures)]
    if figures.unreached >= 0.005:
        loss = figures.estimates["loss"]
        rising = ", so the loss will rise to that at least" * bool(loss and loss.value < 0.9 * figures.unreached)
        sentences.append(f"{figures.unreached:.0%} of devices have no station in reach{rising}.")
    return sentences


def _life(point: Point, figures: Figures) -> str:
    """Say what a network loses while it is calm, and how long that lasts. Empty if there is no jam to fall into."""
    if not (life := jams.life_of(figures)):
        return ""
    (mean, low, high), scenario, runs = life.frames, point.case.scenario, figures.counts.runs
    if not life.falls:
        lasts = f"on average lasts over {_long_span(point, low)} before a jam"
    elif (
        scenario.layout == "random" and not scenario.hears_everyone and life.falls < runs
    ):  # each layout has its own risk
        lasts = f"jams within {_long_span(point, point.case.demand.frames)} in {_of_runs(life.falls, runs)}"
    else:
        doubt = f", or anywhere from {rough(low)} to {rough(high)} frames" if high > 2 * mean else ""
        lasts = f"jams after about {_long_span(point, mean)}{doubt}"
    several = point.setup.channels > 1
    if not figures.calm_loss:
        return f"{'Each channel' if several else 'It'} {lasts}."
    lasts = f"each channel {lasts}" if several else lasts
    loss, moving = figures.calm_loss
    return f"Loses {value_text(loss_text(loss))}%{' so far' * moving} while calm, and {lasts}."


def _long_span(point: Point, frames: float) -> str:
    seconds = f" ({rough(frames * point.setup.frame_seconds)} s)" if point.setup.frame_seconds else ""
    return f"{rough(frames)} frame{'s' * (rough(frames) != '1')}{seconds}"


def jams_of_others(traffic: Traffic, lines: Sequence[Line]) -> list[str]:
    """Name the other lines that can jam. One may look best, and yet have a jam that its runs did not meet."""
    every = ((line.label, traffic.figures(line.points[0].case)) for line in lines[1:])
    jamming = [label for label, figures in every if figures and jams.life_of(figures)]
    return [f"{named(jamming)} can jam."] if jamming else []


def _ending_jammed(figures: Figures) -> str:
    runs = _of_runs(jammed := int(jams.jammed_runs(figures).sum()), figures.counts.runs)
    return f"{runs} {'is' if jammed == 1 else 'are'} jammed by frame {figures.case.demand.frames:,}"


def _aftermath(point: Point, gone_at: Counts) -> str:
    demand, runs, gone = point.case.demand, len(gone_at), gone_at[gone_at > 0]
    if demand.burst_frame == demand.frames:
        return "The burst comes in the last frame, so what follows it is not seen."
    if (gone_at == demand.burst_frame).all():
        return "The burst leaves no backlog."
    later = _span(point, demand.frames - demand.burst_frame)
    if 2 * len(gone) < runs:
        return f"The backlog is still there in {_of_runs(runs - len(gone), runs)}, {later} after the burst."
    frame = math.ceil(np.median(np.where(gone_at, gone_at, demand.frames)))
    when = f"in {_span(point, frame - demand.burst_frame)}" if point.setup.frame_seconds else f"by frame {frame:,}"
    rest = f" In {counted(runs - len(gone), 'run')} it outlasts {later}." if len(gone) < runs else ""
    return f"The backlog melts{f' in {_of_runs(runs, runs)},' * (not rest)}{' typically' * (runs > 1)} {when}.{rest}"


def _span(point: Point, frames: float) -> str:
    """A time in seconds if there are real units, and else in frames."""
    if seconds := point.setup.frame_seconds:
        return f"{count_text(float(f'{frames * seconds:.3g}'))} s"
    return counted(round(frames), "frame")


def _woken(point: Point, figures: Figures) -> list[str]:
    share, delay = figures.of_the_burst
    if share is None:
        return []
    if not figures.burst_is_over:
        return [f"By frame {figures.case.demand.frames:,}, {share_text(share)} of the burst is through."]
    if delay is None:
        return ["None of the burst gets through."]
    through = f"{share_text(share)} of the burst gets through"
    return [
        f"Only {through}.".replace("Only <", "Under")
        if share < LOST_BELOW
        else f"{through}, in {_span(point, delay)} on average."
    ]


def present(traffic: Traffic, frame: int, *, only_waiting: bool = False) -> list[str]:
    """Say what happens in one frame of run 1. On a load line, where it stands depends only on how many wait."""
    point = traffic.request.front
    case, history, calm = point.case, traffic.first_run(point.case), traffic.first_run(point.case.calm)
    if history is None or frame > len(history):
        return []
    sent, collected, waiting = (
        point.setup.channels * history[frame - 1, [SENT, COLLECTED, WAITING]].astype(int)
    ).tolist()
    start, burst = f"Run 1, frame {frame:,}:", case.demand.burst_frame if case.demand.burst else math.inf
    cause = "the burst. " if frame == burst else ""
    if only_waiting:
        return [f"{start} {cause}{waiting:,} waiting."]
    if frame <= burst or calm is None or frame > len(calm):
        return [f"{start} {cause}{sent:,} sent, {collected:,} collected, {waiting:,} waiting."]
    usual = point.setup.channels * int(calm[frame - 1, WAITING])
    if jams.backlog_is_gone(case, history[frame - 1, WAITING], calm[frame - 1, WAITING]):
        return [f"{start} {waiting:,} waiting, and {usual:,} without the burst."]
    return [f"{start} {waiting:,} waiting, {waiting - usual:,} due to the burst{_where(traffic, point, frame)}."]


def _where(traffic: Traffic, point: Point, frame: int) -> str:
    """The part of the map that holds most of a burst's backlog, if one does."""
    ours, calm = (traffic.watched.get(case) for case in (point.case, point.case.calm))
    if not (ours and calm) or point.case.scenario.is_single_station or len(ours.devices) < 4:
        return ""
    backlog: Counts = ours.waiting[map_index(ours, frame)] - calm.waiting[map_index(calm, frame)]
    half = len(backlog) // 2
    rows, columns = {"south": np.s_[:half], "north": np.s_[-half:]}, {"west": np.s_[:half], "east": np.s_[-half:]}
    quarters = {f"{row}-{column}": backlog[rows[row], columns[column]] for row in rows for column in columns}
    halves = {row: backlog[part] for row, part in rows.items()} | {
        name: backlog[:, part] for name, part in columns.items()
    }
    for parts in (quarters, halves):
        name = max(parts, key=lambda name: int(parts[name].sum()))
        if parts[name].sum() >= MOSTLY * backlog.sum() > 0:
            return f", most in the {name}"
    return ""


def against_the_load(traffic: Traffic, metric: str) -> list[str]:
    points = traffic.request.front_points
    demand = points[0].case.demand
    sentences = _least_age(traffic) if metric == "age" else []
    if demand.attempts == 1:
        return [*sentences, "With one attempt nothing waits, so no jam can last."]
    if not (afters := traffic.after_bursts):
        return sentences
    if differing := [at for at, after in enumerate(afters) if not jams.is_as_if_calm(after)]:
        sentences.append(
            f"{_at(points, differing)} a burst still shows in frames {demand.frames // 2 + 1:,} to {demand.frames:,}."
        )
    if survived := jams.survived(afters):
        last = points[survived - 1]
        devices = f", or {count_text(last.devices)} devices," if last.setup.frame_seconds else ""
        sentences += [f"Up to G = {load_text(last.load)}{devices} it recovers.", *_woken(last, afters[survived - 1])]
    for point in points:
        if (calm := traffic.figures(point.case.calm)) and (life := jams.life_of(calm)) and life.falls:
            sentences.append(f"G = {load_text(point.load)}: {_life(point, calm)}")
            break
    burst = afters[-1].case.demand
    woken = "all" if burst.burst == 1 else f"{100 * burst.burst:.2g}% of"
    return [*sentences, f"The burst wakes {woken} devices in frame {burst.burst_frame:,}."]


def _at(points: Sequence[Point], positions: Sequence[int]) -> str:
    loads = [load_text(points[at].load) for at in positions]
    unbroken = len(loads) > 2 and positions[-1] - positions[0] == len(loads) - 1
    return f"From G = {loads[0]} to {loads[-1]}" if unbroken else f"At G = {listed(loads, most=4)}"


def _least_age(traffic: Traffic) -> list[str]:
    points = traffic.request.front_points
    figures = [traffic.figures(point.case.calm) for point in points]
    ages = [
        age for at_load in figures if at_load and "loss" not in at_load.moving and (age := at_load.estimates["age"])
    ]
    if len(ages) < len(points) or not 0 < (best := ages.index(min(ages))) < len(points) - 1:
        return []
    if not ages[best].high < min(ages[0].low, ages[-1].low):
        return []
    least, load = value_text(figure_text(ages[best])), load_text(points[best].load)
    return [
        f"The age is least near G = {load}, at {least} frames: below it devices send seldom, and above it they collide."
    ]


def of_delays(traffic: Traffic) -> list[str]:
    point = traffic.request.front
    if (figures := traffic.figures(point.case)) is None:
        return []
    if (within := figures.delay_95) is None:
        return ["No packet was collected, so none has a delay."]
    if len(figures.longer_delays) == 1 and "delay" not in figures.moving:
        return ["Every collected packet came in its first frame.", _lost(figures)]
    if "delay" in figures.moving:
        return [f"The delays have not settled by frame {figures.case.demand.frames:,}.", _lost(figures)]
    lost = f"Only those have a delay, and {_lost(figures)[0].lower()}{_lost(figures)[1:]}"
    return [
        f"95% of collected packets take at most {_span(point, within)}.",
        lost,
    ]


def of_balance(station: Station) -> str:
    balances = station.balances
    at = [f"{balance.sent:.2g}" if balance.sent < 100 else f"{balance.sent:,.0f}" for balance in balances]
    if len(balances) == 1:
        success = balances[0].throughput / balances[0].sent if balances[0].sent else 0
        said = f"One balance, at H = {at[0]}, where {share_text(success)} of sendings succeed."
    elif len(balances) == 3:
        said = f"Traffic rests at H = {at[0]}, but past {at[1]} it tips into a jam at {at[2]}."
    else:
        said = f"The lines meet at H = {listed(at)}."
    return said
