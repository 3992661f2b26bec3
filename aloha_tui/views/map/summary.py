"""What a map has found, in lines of words."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from aloha_tui.display.cells import Span, Words
from aloha_tui.display.cells.numbers import decimals_for, percent, rounded, with_error
from aloha_tui.display.charts.axes import MOST_NAMES, Axis
from aloha_tui.display.charts.chart import Chart, Series
from aloha_tui.model.scenario import Scenario
from aloha_tui.simulation.intervals import Estimate
from aloha_tui.studies.loss_map import LossMap


def share_text(estimate: Estimate) -> list[str | Span]:
    value, low, high = estimate
    error = f" ± {rounded(100 * estimate.margin, 100 * estimate.margin, most=4)}"
    if estimate.margin - min(value, 1 - value) > 0.02:  # ± would reach well beyond 0 or 100%
        error = f" ({100 * low:.0f}–{100 * high:.0f})"
    return [(percent(value, estimate.margin), "bright bold"), (error, "dim")]


@dataclass(frozen=True)
class MapSummary:
    result: LossMap

    def totals(self) -> list[Words]:
        result, loss = self.result, self.result.loss()
        lines: list[Words] = [
            ["collected ", *share_text(loss.rest)],
            self._causes(result.offered.sum(), result.uncovered.sum(), loss),
        ]
        if against := result.request.against_name:
            lines[1:] = [["gain ", *self.gain_text(result.gain())], [(f"over {against}", "dim")]]
        start = "with" if result.scenario.arrivals == "poisson" else "the mean load of"
        return [*lines, [(f"{start} {result.devices:,} devices", "dim")]] if result.devices else lines

    def sentence(self) -> str:
        """Say what the shades mean, in plain words."""
        result = self.result
        lost, uncovered = int(result.offered.sum() - result.collected.sum()), int(result.uncovered.sum())
        if result.request.against or not lost:
            return ""
        if result.scenario.layout == "random":
            return "Stations fall anew in every run, so this is the mean of many networks."
        cause = "no station hears them" if 2 * uncovered > lost else "they are stuck in collisions"
        return f"Shades show where users are lost, mostly because {cause}."

    def _causes(self, offered: int, uncovered: int, loss: Estimate) -> Words:
        far = uncovered / max(offered, 1)
        shares = (percent(share, loss.margin) for share in (far, max(loss.value - far, 0)))
        return [("uncovered ", "exchange"), next(shares), "  ", ("stuck ", "stuck"), next(shares)]

    def gain_text(self, gain: Estimate) -> list[str | Span]:
        if not gain.margin:
            return ["none"]
        nearer = min(gain.high - gain.value, gain.value - gain.low)
        if gain.margin > 2 * nearer > 0:  # ± would reach far beyond the nearer end
            value, low, high = (f"{100 * share:+.{decimals_for(100 * gain.margin / 3)}f}" for share in gain)
            return [
                (value.replace("-", "−"), "bright bold"),
                (f" ({low} to {high})".replace("-", "−"), "dim"),
                " points",
            ]
        value, margin = (rounded(100 * share, 100 * gain.margin, most=4) for share in (abs(gain.value), gain.margin))
        return [
            ("" if not float(value) else "−" if gain.value < 0 else "+", "bright bold"),
            (value, "bright bold"),
            (f" ± {margin}", "dim"),
            " points",
        ]

    def extreme(self) -> tuple[int, int] | None:
        """The cell in which most users are lost, or gained."""
        result = self.result
        counts = result.gained if result.request.against else result.offered - result.collected
        row, column = divmod(int(counts.argmax()), len(counts))
        return (column + 1, row + 1) if counts.max() > 0 else None

    def reading(self, cursor: tuple[int, int] | None) -> list[Words]:
        result, verb = self.result, "gained" if self.result.request.against else "lost"
        if not (cell := cursor or self.extreme()):
            return [f"Nobody is {verb} in any cell.", "", ""]
        (place,), at = result.located([result.centre(cell)]), (cell[1] - 1, cell[0] - 1)
        where = "{latitude:.3f}, {longitude:.3f}" if "latitude" in place else "x {x:.3g}, y {y:.3g}"
        heading: Words = [("[ ] ", "bright bold"), "" if cursor else f"most {verb}: ", (where.format(**place), "dim")]
        if not (offered := int(result.offered[at])):
            return [heading, "No user stood here.", ""]
        users = f"  of {float(f'{offered / result.runs:.2g}'):,g} a frame"
        if result.request.against:
            return [heading, ["gain ", *self.gain_text(result.gain(cell))], [(users.strip(), "dim")]]
        loss = result.loss(cell)
        return [
            heading,
            ["lost ", *share_text(loss), (users, "dim")],
            self._causes(offered, result.uncovered[at], loss),
        ]

    def ranked(self) -> list[tuple[int, str, Words]]:
        """Each station's number, name and worth in points of P, from the highest."""
        worth = self.result.worth
        return [
            (index + 1, name_of(self.result.scenario, index + 1), _worth_text(worth[index]))
            for index in sorted(range(len(worth)), key=lambda index: -worth[index].value)
        ]

    def worth_chart(self) -> Chart:
        """For a figure: the stations that are worth most, as bars with their intervals."""
        ranked = self.ranked()[:MOST_NAMES]
        value, low, high = 100 * np.array([self.result.worth[number - 1] for number, _, _ in ranked]).T
        places, gaps = np.arange(1.0, len(ranked) + 1), np.full(len(ranked), np.nan)
        whiskers = Series(np.repeat(places, 3), np.stack([low, high, gaps], axis=1).ravel(), "bright", "95% interval")
        stations = self.result.scenario.stations
        return Chart(
            "Each station's worth" if len(ranked) == stations else f"The {len(ranked)} of {stations:,} worth most",
            Axis("", 0.4, len(ranked) + 0.6, names=tuple(name for _, name, _ in ranked)),
            Axis("P falls without it alone, in points", 0, float(high.max())),
            [Series(places, value, "accent", "worth", stroke="bars"), whiskers],
        )

    def advice(self, *, with_places: bool = False) -> list[Words]:
        lines: list[Words] = []
        before = self.result.loss().rest.value
        for number, (advice, place) in enumerate(zip(self.result.advised, self.result.advice, strict=True), 1):
            outcome = (
                ["gives ", *share_text(advice.collected)] if advice.collected.value > before else ["gains nothing"]
            )
            station = " station" if number == 1 else " another"
            lines.append(
                [
                    (f"+{number}", "accent bold reverse"),
                    station,
                    f" {place_text(place)}" if with_places else "",
                    " ",
                    *outcome,
                ]
            )
            before = advice.collected.value
        return lines


def place_text(place: Mapping[str, object]) -> str:
    form = "at {latitude:.5f}, {longitude:.5f}" if "latitude" in place else "at x {x:.3f}, y {y:.3f}"
    return form.format(**place)


def _worth_text(worth: Estimate) -> Words:
    """A station's worth in points. Where that is lost in its noise, only its upper bound is given."""
    if float(rounded(100 * worth.value, 100 * worth.margin)):
        return with_error(100 * worth.value, 100 * worth.margin)
    unit = 10.0 ** -decimals_for(100 * worth.high / 3)
    return [(f"< {rounded(math.ceil(100 * worth.high / unit) * unit, unit)}", "dim")]


def name_of(scenario: Scenario, station: int) -> str:
    return "".join(getattr(scenario.layout, "names", ())[station - 1 : station]) or f"B{station}"
