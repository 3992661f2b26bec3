"""The table of traffic's figures, which is also the legend."""

import math
from collections.abc import Sequence

from aloha_tui.display.cells import Column, Span, Words
from aloha_tui.display.cells.numbers import count_text, decimals_for, load_text
from aloha_tui.simulation.intervals import Estimate
from aloha_tui.studies.traffic.figures import Figures
from aloha_tui.studies.traffic.jams import life_of, melting
from aloha_tui.studies.traffic.request import Point, TrafficRequest
from aloha_tui.studies.traffic.result import Traffic
from aloha_tui.views.traffic.pictures.lines import Line

MOVING = "~"


def figure_text(estimate: Estimate, scale: float = 1, unit: str = "", most: float = math.inf) -> list[str | Span]:
    """A value with the digits that its interval supports, and then that interval: as its ends if it is lopsided.

    One run has no interval, and nor has a sure value.
    """
    (value, low, high), margin = (end * scale for end in estimate), estimate.margin * scale
    if math.isnan(margin) or margin <= 1e-12 * value:
        return [_digits(value, 3), unit]
    if margin > value:
        return [_digits(value, 2), unit, (f" ({_digits(low, 2)}–{_digits(high, 2)})", "dim")]
    if margin > 2 * min(value - low, high - value) or value + margin > most:
        shown, *ends = (_rounded(end, min((high - low) / 2, value / 10)) for end in (value, low, high))
        return [shown, unit, (" ({}–{})".format(*ends), "dim")]
    return [_rounded(value, margin), (f" ± {_rounded(margin, margin)}{unit}", "dim")]


def _rounded(number: float, margin: float) -> str:
    """Write a number to its margin's first digit, even if that lies left of the point."""
    whole = round(number, -math.floor(math.log10(margin))) if margin >= 30 else number
    return f"{whole:,.{decimals_for(margin)}f}"


def _digits(number: float, digits: int) -> str:
    return f"{float(f'{number:.{digits}g}'):,.10g}"


def rough(number: float) -> str:
    """Write a number with two significant digits."""
    return _digits(number, 2)


def loss_text(loss: Estimate) -> list[str | Span]:
    if loss.value == 0 and loss.high > 0:
        return [f"< {_digits(100 * loss.high, 2)}", "%"]
    return figure_text(loss, 100, "%", most=100)


def share_text(share: float) -> str:
    """A share that reads as 0% or 100% only if it is."""
    return f"{share:.0%}" if 0.01 <= share <= 0.99 or share in (0, 1) else "< 1%" if share < 0.5 else "> 99%"


def value_text(text: Sequence[str | Span]) -> str:
    """A figure's text without its unit and its interval."""
    return str(text[0])


def samples_with_losses(traffic: Traffic, rows: Sequence[tuple[Line, Point]]) -> list[Words]:
    """A slide's key, which stands in for the table."""
    items: list[Words] = []
    moving = False
    for line, point in rows:
        figures, text = traffic.figures(point.case), ""
        if figures and (loss := figures.estimates["loss"]):
            text = f"{value_text(loss_text(loss))}%{MOVING * ('loss' in figures.moving)}"
            moving |= "loss" in figures.moving
        items.append([*line.sample, *([(" loses ", "dim"), (text, "bright bold")] if text else [])])
    return [*items, [(f"(all runs, second half{f'; {MOVING} still moving' * moving})", "dim")]]


def _cell(point: Point, figures: Figures | None, name: str, factor: float | None) -> Words:
    if figures is None or factor is None:
        return ""
    if (estimate := figures.estimates["delay" if name == "delay_95" else name]) is None:
        return [("none", "dim")]
    if name == "delay_95":
        return [count_text((figures.delay_95 or 0) * factor), (MOVING * ("delay" in figures.moving), "key")]
    text = loss_text(estimate) if name == "loss" else figure_text(estimate, factor)
    if name in ("sends", "waiting"):
        text = [value_text(text)]
    return [*text, (MOVING, "key")] if name in figures.moving else text


def factor_of(request: TrafficRequest, point: Point, name: str) -> int:
    """What turns a figure into the unit that is shown: devices on all channels, and slots where frames differ."""
    if name == "waiting":
        return point.setup.channels
    return point.case.scenario.slots if request.in_slots and name in ("delay", "delay_95", "age") else 1


def _jam_columns(request: TrafficRequest, points: Sequence[tuple[Point, Figures | None]]) -> list[Column]:
    """The table's column of the mean time to a jam, where several lines leave the sentence no room for each."""
    lives = [life_of(figures) if figures else None for _, figures in points]
    if len(points) == 1 or not any(lives):
        return []
    timed = all(point.setup.frame_seconds for point, _ in points)
    cells: list[Words] = []
    for (point, _), life in zip(points, lives, strict=True):
        factor = point.setup.frame_seconds or 1 if timed else factor_of(request, point, "delay")
        time = life and factor * (life.frames.value if life.falls else life.frames.low)
        cells.append("" if not (life and time) else f"{'≈' if life.falls else '>'} {rough(time)}")
    return [Column("to jam" + (", s" if timed else ", slots" if request.in_slots else ""), cells, 1)]


def _burst_columns(traffic: Traffic, points: Sequence[tuple[Point, Figures | None]]) -> list[Column]:
    """The table's columns on a burst, where rules are compared: how many runs recover, and how much of it
    gets through.
    """
    if (
        len(traffic.request.points) == 1
        or traffic.request.loads
        or not any(point.case.demand.burst for point, _ in points)
    ):
        return []
    shares = [figures.of_the_burst[0] if figures else None for _, figures in points]
    recovered = [None if (gone := melting(figures)) is None else float((gone > 0).mean()) for _, figures in points]
    draining = [bool(figures and figures.case.demand.burst and not figures.burst_is_over) for _, figures in points]

    def cells(values: Sequence[float | None]) -> list[Words]:
        return [
            "" if value is None else [share_text(value) if value or not drains else "not yet", (MOVING * drains, "key")]
            for value, drains in zip(values, draining, strict=True)
        ]

    return [Column("recover", cells(recovered), 1), Column("burst in", cells(shares), 1)]


def without_intervals(columns: Sequence[Column]) -> list[Column]:
    """The table's columns without their intervals, for a narrow screen on which a figure would otherwise be cut."""

    def short(cell: Words) -> Words:
        kept = [part for part in cell if isinstance(part, str) or part[1] != "dim" or part[0] == "none"]
        percent = [part for part in cell if not isinstance(part, str) and part[0].endswith("%")]
        return cell if isinstance(cell, str) else [*kept[:1], *("%" for _ in percent), *kept[1:]]

    return [columns[0], *(column._replace(cells=list(map(short, column.cells))) for column in columns[1:])]


def figure_columns(traffic: Traffic, rows: Sequence[tuple[Line, Point]], *, with_loads: bool = False) -> list[Column]:
    """The columns of traffic's table. The loss always stands beside the delay, as only collected packets have one."""
    points = [(point, traffic.figures(point.case)) for _, point in rows]
    timed = any(point.setup.frame_seconds for point, _ in points)
    request, sizes = traffic.request, len({point.devices for point, _ in points})

    def column(header: str, name: str, spare: int = 0, *, in_seconds: bool = False) -> Column:
        factors = (point.setup.frame_seconds if in_seconds else factor_of(request, point, name) for point, _ in points)
        unit = ", slots" if request.in_slots and not in_seconds and name in ("delay", "delay_95", "age") else ""
        return Column(
            header + unit, [_cell(*row, name, factor) for row, factor in zip(points, factors, strict=True)], spare
        )

    in_seconds = [column("delay, s", "delay", in_seconds=True), column("age, s", "age", 2, in_seconds=True)]
    return [
        Column("", [line.sample for line, _ in rows]),
        *([Column("G", [load_text(point.load) for _, point in rows])] if with_loads else []),
        *([Column("devices", [count_text(point.devices) for _, point in rows], 1)] if timed and sizes > 1 else []),
        column("T", "throughput"),
        column("loss", "loss"),
        column("delay", "delay", 5 * timed),
        *in_seconds[: int(timed)],
        *_burst_columns(traffic, points),
        *_jam_columns(request, points),
        column("95% in, s" if timed else "95% in", "delay_95", 3, in_seconds=timed),
        column("sends", "sends", 4),
        column("waiting", "waiting", 6),
        column("age", "age", 5 if timed else 2),
        *in_seconds[1 : 1 + timed],
    ]
