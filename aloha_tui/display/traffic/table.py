"""The table of traffic's figures, which is also the legend."""

import math
from collections.abc import Sequence

from aloha_tui.display.cells import Column, Span, Words
from aloha_tui.display.cells.numbers import count_text, decimals_for, load_text
from aloha_tui.display.traffic.lines import Line
from aloha_tui.simulation.intervals import Estimate
from aloha_tui.studies.traffic.figures import Figures
from aloha_tui.studies.traffic.request import Point
from aloha_tui.studies.traffic.result import Traffic

MOVING = "~"


def figure_text(estimate: Estimate, scale: float = 1, unit: str = "") -> list[str | Span]:
    """A value with the digits that its interval supports, and then that interval: as its ends if it is lopsided.

    One run has no interval, and nor has a sure value.
    """
    (value, low, high), margin = (end * scale for end in estimate), estimate.margin * scale
    if math.isnan(margin) or margin <= 1e-12 * value:
        return [_digits(value, 3), unit]
    if margin > 2 * min(value - low, high - value) or margin > value:
        return [_digits(value, 2), unit, (f" ({_digits(low, 2)}–{_digits(high, 2)})", "dim")]
    digits = decimals_for(margin)
    if margin >= 30:  # whole digits can be too many as well
        value, margin = (round(own, -math.floor(math.log10(margin))) for own in (value, margin))
    return [f"{value:,.{digits}f}", (f" ± {margin:,.{digits}f}{unit}", "dim")]


def _digits(number: float, digits: int) -> str:
    return f"{float(f'{number:.{digits}g}'):,.10g}"


def loss_text(loss: Estimate) -> list[str | Span]:
    if loss.value == 0 and loss.high > 0:
        return [f"< {_digits(100 * loss.high, 2)}", "%"]
    return figure_text(loss, 100, "%")


def value_text(text: Sequence[str | Span]) -> str:
    """A figure's text without its unit and its interval."""
    return str(text[0])


def is_moving(figures: Figures, name: str) -> bool:
    demand = figures.case.demand
    return name in figures.moving or bool(demand.burst and demand.burst_frame > demand.frames // 2)


def _cell(point: Point, figures: Figures | None, name: str, *, in_seconds: bool = False) -> Words:
    seconds = point.setup.frame_seconds if in_seconds else 1
    if figures is None or seconds is None:
        return ""
    if (estimate := figures.estimates["delay" if name == "delay_95" else name]) is None:
        return [("none", "dim")]
    if name == "delay_95":
        return count_text((figures.delay_95 or 0) * seconds)
    text = loss_text(estimate) if name == "loss" else figure_text(estimate, _scale(point, name) * seconds)
    if name in ("sends", "waiting"):
        return value_text(text)
    return [*text, (MOVING, "key")] if is_moving(figures, name) else text


def _scale(point: Point, name: str) -> int:
    return point.setup.channels if name == "waiting" else 1


def figure_columns(found: Traffic, rows: Sequence[tuple[Line, Point]], *, with_loads: bool = False) -> list[Column]:
    """The loss always stands beside the delay, as only collected packets have one."""
    points = [(point, found.figures(point.case)) for _, point in rows]
    timed = any(point.setup.frame_seconds for point, _ in points)

    def column(header: str, name: str, spare: int = 0, *, in_seconds: bool = False) -> Column:
        return Column(header, [_cell(*own, name, in_seconds=in_seconds) for own in points], spare)

    in_seconds = [column("delay, s", "delay", in_seconds=True), column("age, s", "age", 1, in_seconds=True)]
    return [
        Column("", [line.sample for line, _ in rows]),
        *([Column("G", [load_text(point.load) for _, point in rows])] if with_loads else []),
        column("T", "throughput"),
        column("loss", "loss"),
        column("delay", "delay", 5 * timed),
        *in_seconds[: int(timed)],
        column("95%", "delay_95", 3),
        column("sends", "sends", 2),
        column("waiting", "waiting", 6),
        column("age", "age", 4 if timed else 1),
        *in_seconds[1 : 1 + timed],
    ]
