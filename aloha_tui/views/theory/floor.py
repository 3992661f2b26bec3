"""Theory's picture of the error floor: the stopping sets that make most of it."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from aloha_tui.display.cells import Canvas, Words
from aloha_tui.display.cells.numbers import percent, small
from aloha_tui.display.pages.curve_family import CurvesPage
from aloha_tui.model.decoders import Decoder
from aloha_tui.simulation.sweeps.curves import Curves
from aloha_tui.studies.metrics import LOSS
from aloha_tui.text import counted
from aloha_tui.theory.floor import MOST_FLOOR, StoppingSet, losses_by_set
from aloha_tui.theory.summary import Theory

SETS_ROWS = 14
PITCH = 15
WIDEST = 6
"""The most slots of a set that are drawn."""
LEAST_SHARE = 0.001


@dataclass(frozen=True)
class FloorPicture:
    theory: Theory
    load: float
    curves: Curves

    @property
    def against_simulation(self) -> CurvesPage:
        return CurvesPage((self.curves,), LOSS, (Decoder.TEMPORAL,), ("intervals", "floor"))

    @cached_property
    def _losses(self) -> list[tuple[StoppingSet, float]]:
        users = np.array([self.theory.scenario.users_at(self.load)], dtype=float)
        losses = (
            (stopping_set, float(loss[0])) for stopping_set, loss in losses_by_set(self.theory.scenario, users).items()
        )
        return sorted((pair for pair in losses if pair[1]), key=lambda pair: -pair[1])

    def draw(self, canvas: Canvas) -> None:
        if gap := self.theory.gap("floor"):
            canvas.box("Error floor").note(f"Not drawn: the formula {gap}. The preset error-floor shows it.")
            return
        if canvas.height >= SETS_ROWS + 14:
            canvas, chart = canvas.split_rows(SETS_ROWS)
            replace(self.against_simulation, cursor=self.load).draw(chart)
        title = f"Error floor at load G = {self.load:.3f}, an approximation"
        area = canvas.box(title, foot=[("●", "stuck"), " a replica; users run down, slots across"]).padded()
        total = sum(loss for _, loss in self._losses)
        shown = [pair for pair in self._losses[: (area.width + 2) // PITCH] if pair[1] >= LEAST_SHARE * total]
        row = area.paragraph(self._conclusion(total, sum(loss for _, loss in shown), len(shown)))
        area = area.part(y=row + (area.height - row > 7))
        for index, (stopping_set, loss) in enumerate(shown):
            _draw_set(area.part(index * PITCH), stopping_set, loss / total)

    def _conclusion(self, total: float, drawn: float, count: int) -> Words:
        if not total:
            return "So few users form no stopping set."
        if total > MOST_FLOOR:
            return "At this load the sets overlap, and their count says nothing. Lower the load."
        seen = ""
        if (curve := self.curves.get(Decoder.TEMPORAL)) and curve.load[0] <= self.load <= curve.load[-1]:
            low, high = (float(np.interp(self.load, curve.load, y)) for y in (curve.loss_low, curve.loss_high))
            ends = " to ".join(small(end, min(end / 3, high - low)) for end in (low, high))
            seen = f"; the simulation loses {ends}" if low else "; the simulation has lost nobody"
            seen += ", as larger sets take over" if low > 2 * total else ""
        return [
            "Small stopping sets lose about ",
            (small(total, total / 30), "bright bold"),
            f" of the users{seen}. {f'These {count} make' if count > 1 else 'This one makes'} "
            f"{percent(drawn / total, 0.001)} of the floor. No slot of theirs holds one user alone.",
            " With single replicas, this holds only at a very low load."
            if self.theory.scenario.degrees.weight(1)
            else "",
        ]


def _draw_set(area: Canvas, stopping_set: StoppingSet, share: float) -> None:
    area.write(0, 0, [(percent(share, 0.001), "bright bold"), (f" {counted(stopping_set.slots, 'slot')}", "dim")])
    for row, pattern in enumerate(stopping_set.patterns, 1):
        for slot in range(min(stopping_set.slots, WIDEST)):
            mark = ("●", "stuck") if pattern >> slot & 1 else ("·", "faint")
            area.write(2 * slot, row, [("…", "dim") if slot == WIDEST - 1 < stopping_set.slots - 1 else mark])
