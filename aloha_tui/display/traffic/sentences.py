"""What traffic's pictures show, in words. Each function gives sentences, the most needed first."""

import math
from collections.abc import Sequence

import numpy as np

from aloha_tui.display.cells import listed
from aloha_tui.display.cells.numbers import count_text, load_text
from aloha_tui.display.traffic.lines import Line
from aloha_tui.display.traffic.table import figure_text, loss_text, share_text, value_text
from aloha_tui.display.traffic.waiting_map import map_index
from aloha_tui.model.along import are_plans
from aloha_tui.simulation.kernel.traffic import COLLECTED, SENT, WAITING
from aloha_tui.simulation.run_counts import Counts
from aloha_tui.studies.traffic import jams
from aloha_tui.studies.traffic.balance import Station
from aloha_tui.studies.traffic.figures import Figures
from aloha_tui.studies.traffic.request import Point
from aloha_tui.studies.traffic.result import Traffic
from aloha_tui.text import counted

MOSTLY = 0.8
LEAST_FOR_TRIALS = 20
"""In fewer frames, any jam lasts."""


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
    return f"{value_text(loss_text(loss))}% of packets are {cause}."


def of_plans(found: Traffic) -> list[str]:
    """What is held equal among plans, where a planner would take that to be the devices."""
    setups = found.request.setups
    if not are_plans([setup.scenario for setup in setups]):
        return []
    if all(setup.scenario.has_units and setup.rule.devices for setup in setups) and not found.request.loads:
        return []
    advice = " Set devices to hold those equal." if found.scenario.has_units and not found.request.loads else ""
    return [f"G counts per station, so more stations get more packets here.{advice}"]


def outcome(found: Traffic) -> list[str]:
    """What happens in the runs of the point in front."""
    case = found.request.front.case
    if (figures := found.figures(case)) is None:
        return []
    if (after := jams.melting(found, case)) and (calm := found.figures(case.calm)):
        first, *rest = _aftermath(found.request.front, after, calm)
        woken = _woken(found.request.front, figures)
        if case.demand.attempts == 1:
            return [" ".join([first, *woken]), *rest]
        if after.gone_at.any() and (cost := _cost_of_recovering(figures)):
            return [f"{first} {cost.capitalize()}.", *rest]  # as one, so that a small screen keeps both
        return [first, *woken, *rest]
    sentences = [" ".join([_lost(figures), *(own.capitalize() for own in _jams(figures))])]
    sentences += _held_down(figures)
    if figures.unreached >= 0.005:
        sentences.append(f"{figures.unreached:.0%} of devices have no station in reach.")
    return sentences


def _held_down(figures: Figures) -> list[str]:
    demand, (held, trials) = figures.case.demand, jams.trials_held_down(figures)
    if held and not (demand.burst or jams.jammed_runs(figures).all()) and demand.frames >= LEAST_FOR_TRIALS:
        return [f"Started in a jam, {_of_runs(held, trials, 'extra run')} ended in it."]
    return []


def jams_of_others(found: Traffic, lines: Sequence[Line]) -> list[str]:
    """A line that is not in front may look best, and yet have a jam that its runs did not meet."""
    every = ((line.label, found.figures(line.points[0].case)) for line in lines[1:])
    held = [f"[{label}]" for label, figures in every if figures and _held_down(figures)]
    return [f"Started in a jam, {listed(held)} can stay in it."] if held else []


def _cost_of_recovering(figures: Figures) -> str:
    """Empty unless most of the burst is lost, which a word of recovery would hide."""
    share, _ = figures.of_the_burst
    if share is None or share >= jams.BURST_LOST_BELOW:
        return ""
    return f"{f'only {share:.0%}' if share >= 0.01 else 'under 1%'} of the burst gets through"


def _jams(figures: Figures) -> list[str]:
    scenario, runs = figures.case.scenario, figures.counts.runs
    if not (jammed := int(jams.jammed_runs(figures).sum())):
        return []
    verb = "ends" if jammed == 1 else "end"
    weak_links = scenario.erasure or scenario.captures  # which lose packets without any jam
    return [f"{_of_runs(jammed, runs)} {verb} {'up losing most packets' if weak_links else 'jammed'}."]


def _aftermath(point: Point, after: jams.Aftermath, calm: Figures) -> list[str]:
    demand, anyway = point.case.demand, [f"Even without the burst, {own}" for own in _jams(calm)]
    runs, gone = len(after.gone_at), after.gone_at[after.gone_at > 0]
    if jams.jammed_runs(calm).all():
        return anyway
    if demand.burst_frame == demand.frames:
        return ["The burst comes in the last frame, so what follows it is not seen.", *anyway]
    if (after.gone_at == demand.burst_frame).all():
        return ["The burst leaves no backlog.", *anyway]
    if not len(gone):
        left, later = "jam" if after.holds else "backlog", _span(point, demand.frames - demand.burst_frame)
        return [f"The {left} is still there in {_of_runs(runs, runs)}, {later} after the burst.", *anyway]
    goes, frame = "jam melts" if after.jams or after.holds else "backlog clears", math.ceil(np.median(gone))
    when = f"in {_span(point, frame - demand.burst_frame)}" if point.setup.frame_seconds else f"by frame {frame:,}"
    when = f"typically {when}" if len(gone) > 1 else when
    if 2 * len(gone) < runs:
        return [f"The {goes.split()[0]} is still there at the end in {_of_runs(runs - len(gone), runs)}.", *anyway]
    rest = f" In {counted(runs - len(gone), 'run')} it stays." if len(gone) < runs else ""
    return [f"The {goes} in {_of_runs(len(gone), runs)}, {when}.{rest}", *anyway]


def _span(point: Point, frames: float) -> str:
    """A time in seconds if there are real units, and else in frames."""
    if seconds := point.setup.frame_seconds:
        return f"{count_text(float(f'{frames * seconds:.3g}'))} s"
    return counted(round(frames), "frame")


def _woken(point: Point, figures: Figures) -> list[str]:
    share, delay = figures.of_the_burst
    if share is None:
        return []
    if delay is None:
        return ["None of the burst's own packets gets through."]
    return [f"Of the burst's own packets {share_text(share)} get through, in {_span(point, delay)} on average."]


def present(found: Traffic, frame: int, *, only_waiting: bool = False) -> list[str]:
    """What happens in one frame of run 1. On a load line, where it stands depends only on how many wait."""
    point = found.request.front
    case, history, calm = point.case, found.first_run(point.case), found.first_run(point.case.calm)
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
    return [f"{start} {waiting:,} waiting, {waiting - usual:,} due to the burst{_where(found, point, frame)}."]


def _where(found: Traffic, point: Point, frame: int) -> str:
    """The part of the map that holds most of a burst's backlog, if one does."""
    ours, calm = (found.watched.get(case) for case in (point.case, point.case.calm))
    if not (ours and calm) or point.case.scenario.is_single_station or len(ours.devices) < 4:
        return ""
    backlog: Counts = ours.waiting[map_index(ours, frame)] - calm.waiting[map_index(calm, frame)]
    half = len(backlog) // 2
    rows, columns = {"south": np.s_[:half], "north": np.s_[-half:]}, {"west": np.s_[:half], "east": np.s_[-half:]}
    quarters = {f"{row}-{column}": backlog[rows[row], columns[column]] for row in rows for column in columns}
    halves = {row: backlog[own] for row, own in rows.items()} | {name: backlog[:, own] for name, own in columns.items()}
    for parts in (quarters, halves):
        name = max(parts, key=lambda name: int(parts[name].sum()))
        if parts[name].sum() >= MOSTLY * backlog.sum() > 0:
            return f", most in the {name}"
    return ""


def against_the_load(found: Traffic, metric: str) -> list[str]:
    points = found.request.front_points
    demand, fates = points[0].case.demand, jams.two_fates(found)
    sentences = _least_age(found) if metric == "age" else []
    if demand.attempts == 1:
        return [*sentences, "With one attempt nothing waits, so no jam can last."]
    compared = jams.burst_shares(found)
    if None in compared:
        return sentences
    frames = f"frames {demand.frames // 2 + 1:,} to {demand.frames:,}"
    draining, survived = jams.still_draining(found), jams.survived_load(found)
    last = next((point for point in points if point.load == survived), None)
    doubtful = [at for at, share in enumerate(compared) if (share or 0) < jams.JAMMED_BELOW]
    if fates:
        sentences.append(f"{_at(points, fates)} there are two fates: after a burst, {frames} collect clearly less.")
    if draining:
        sentences.append(f"{_at(points, draining)} the burst's backlog still drains, so its fate needs longer runs.")
    if fates or draining:
        if last:
            devices = f", or {count_text(last.devices)} devices," if last.setup.frame_seconds else ""
            sentences.append(f"Up to {load_text(last.load)}{devices} it recovers.")
    elif doubtful:
        where = _at(points, doubtful)
        sentences.append(f"{where} much less is collected after a burst, but the runs are too few to be sure.")
    else:
        sentences.append(f"At none of these loads is clearly less collected after a burst, in {frames}.")
    burst = points[-1].case.after_burst
    assert burst
    woken = "all" if burst.demand.burst == 1 else f"{100 * burst.demand.burst:.2g}% of"
    if last and (after := found.figures(last.case.after_burst)) and (cost := _cost_of_recovering(after)):
        sentences.append(f"At {load_text(last.load)}, {cost}.")
    return [*sentences, f"The burst wakes {woken} devices in frame {burst.demand.burst_frame:,}."]


def _at(points: Sequence[Point], positions: Sequence[int]) -> str:
    loads = [load_text(points[at].load) for at in positions]
    unbroken = len(loads) > 2 and positions[-1] - positions[0] == len(loads) - 1
    return f"From G = {loads[0]} to {loads[-1]}" if unbroken else f"At G = {listed(loads, most=4)}"


def _least_age(found: Traffic) -> list[str]:
    points = found.request.front_points
    figures = [found.figures(point.case.calm) for point in points]
    ages = [age for own in figures if own and (age := own.estimates["age"])]
    if len(ages) < len(points) or not 0 < (best := ages.index(min(ages))) < len(points) - 1:
        return []
    if not ages[best].high < min(ages[0].low, ages[-1].low):
        return []
    least, load = value_text(figure_text(ages[best])), load_text(points[best].load)
    return [
        f"The age is least near G = {load}, at {least} frames: below it devices send seldom, and above it they collide."
    ]


def of_delays(found: Traffic) -> list[str]:
    point = found.request.front
    if (figures := found.figures(point.case)) is None:
        return []
    if (within := figures.delay_95) is None:
        return ["No packet was collected, so none has a delay."]
    if (longest := len(figures.longer_delays)) == 1:
        return ["Every collected packet came in its first frame.", _lost(figures)]
    lost = f"Only those have a delay, and {_lost(figures)[0].lower()}{_lost(figures)[1:]}"
    return [
        f"95% of collected packets take at most {_span(point, within)}, and the slowest {_span(point, longest)}.",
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
