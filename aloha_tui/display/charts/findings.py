"""What a map has found, in lines of words."""

from dataclasses import dataclass

from aloha_tui.display.cells.numbers import decimals_for, percent, rounded
from aloha_tui.display.cells.words import Span, Words
from aloha_tui.model.scenario import Scenario
from aloha_tui.studies.loss_map import Estimate, LossMap


def share_text(estimate: Estimate) -> list[str | Span]:
    error = rounded(100 * estimate.margin, 100 * estimate.margin, most=4)
    return [(percent(estimate.value, estimate.margin), "bright bold"), (f" ± {error}", "dim")]


@dataclass(frozen=True)
class Findings:
    found: LossMap

    def totals(self) -> list[Words]:
        found, loss = self.found, self.found.loss()
        lines: list[Words] = [
            ["collected ", *share_text(loss.rest)],
            self._causes(found.offered.sum(), found.uncovered.sum(), loss),
        ]
        if against := found.survey.against:
            lines[1] = [f"over {against} ", *self._signed(found.gain())]
        return lines

    def _causes(self, offered: int, uncovered: int, loss: Estimate) -> Words:
        far = uncovered / max(offered, 1)
        shares = (percent(share, loss.margin) for share in (far, max(loss.value - far, 0)))
        return [("uncovered ", "exchange"), next(shares), "  ", ("stuck ", "stuck"), next(shares)]

    def _signed(self, gain: Estimate) -> list[str | Span]:
        return [("+" * (gain.value >= 0), "bright bold"), *share_text(gain)] if gain.margin else ["the same"]

    def extreme(self) -> tuple[int, int] | None:
        """The cell in which most users are lost, or gained."""
        found = self.found
        counts = found.gained if found.survey.against else found.offered - found.collected
        row, column = divmod(int(counts.argmax()), len(counts))
        return (column + 1, row + 1) if counts.max() > 0 else None

    def reading(self, cursor: tuple[int, int] | None) -> list[Words]:
        found, verb = self.found, "gained" if self.found.survey.against else "lost"
        if not (cell := cursor or self.extreme()):
            return [f"Nobody is {verb} in any cell.", "", ""]
        (place,), at = found.located([found.centre(cell)]), (cell[1] - 1, cell[0] - 1)
        where = "{latitude:.3f}, {longitude:.3f}" if "latitude" in place else "x {x:.3g}, y {y:.3g}"
        heading: Words = [("[ ] ", "bright bold"), "" if cursor else f"most {verb}: ", (where.format(**place), "dim")]
        if not (offered := int(found.offered[at])):
            return [heading, "No user stood here.", ""]
        users = f"  of {float(f'{offered / found.runs:.2g}'):,g} a frame"
        if found.survey.against:
            return [heading, ["gained ", *self._signed(found.gain(cell)), (users, "dim")], ""]
        loss = found.loss(cell)
        return [heading, ["lost ", *share_text(loss), (users, "dim")], self._causes(offered, found.uncovered[at], loss)]

    def ranked(self) -> list[tuple[int, str, Words]]:
        """Each station's number, name and worth in points of P, from the highest."""
        worth = self.found.worth
        widest = 100 * max((estimate.margin for estimate in worth), default=0)
        return [
            (
                index + 1,
                name_of(self.found.scenario, index + 1),
                [
                    rounded(100 * worth[index].value, widest),
                    (f" ± {rounded(max(100 * worth[index].margin, 10 ** -decimals_for(widest)), widest)}", "dim"),
                ],
            )
            for index in sorted(range(len(worth)), key=lambda index: -worth[index].value)
        ]

    def advice(self, *, with_places: bool = False) -> list[Words]:
        lines: list[Words] = []
        before = self.found.loss().rest.value
        for number, (advice, place) in enumerate(zip(self.found.advised, self.found.advice, strict=True), 1):
            where = " at {latitude:.5f}, {longitude:.5f}" if "latitude" in place else " at x {x:.3f}, y {y:.3f}"
            outcome = (
                ["gives ", *share_text(advice.collected)] if advice.collected.value > before else ["gains nothing"]
            )
            station = " station" if number == 1 else " another"
            lines.append(
                [
                    (f"+{number}", "accent bold reverse"),
                    station,
                    where.format(**place) if with_places else " here",
                    " ",
                    *outcome,
                ]
            )
            before = advice.collected.value
        return lines


def name_of(scenario: Scenario, station: int) -> str:
    return "".join(getattr(scenario.layout, "names", ())[station - 1 : station]) or f"B{station}"
