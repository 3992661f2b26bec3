"""Theory's figures, each with its standing: exact, proved, heuristic or simulated."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from aloha_tui.display.cells.canvas import Canvas
from aloha_tui.display.cells.numbers import load_text, rounded
from aloha_tui.model.decoders import Decoder
from aloha_tui.model.phrases import counted
from aloha_tui.simulation.curves import Curves
from aloha_tui.theory.summary import Theory

_STANDING = {"exact": "collected", "proved": "collected", "heuristic": "exchange", "simulated": "accent"}


class Figure(NamedTuple):
    name: str
    value: str
    standing: str
    meaning: str


@dataclass(frozen=True)
class Standings:
    theory: Theory
    curves: Curves | None

    def figures(self) -> Iterator[Figure]:
        theory, scenario = self.theory, self.theory.scenario
        alone = scenario.is_single_station
        rows = (
            ("coverage", "coverage", "exact", f"users heard, at this m on a {scenario.boundary}"),
            ("coverage_limit", "its limit", "exact", "1 − e^−δ, as m grows"),
            ("single_station_threshold", "threshold H*", "exact", "one station loses nobody below it, as τ grows"),
            ("heuristic_threshold", "and-or threshold", "heuristic", "where the tunnel closes; it ignores geometry"),
            (
                "heuristic_peak",
                "peak T in the limit" if alone else "and-or peak T",
                "exact" if alone else "heuristic",
                "the recursion's best G·P",
            ),
            ("threshold_bound", "threshold G* ≥", "proved", "Theorem 1: H* / 8eδ, in a large system"),
            ("peak_bound", "peak T* ≥", "proved", "that bound times the coverage limit"),
            ("linear_gain", "constant c", "proved", f"m stations carry c·m or more, at ε = {scenario.epsilon:g}"),
        )
        for key, name, standing, meaning in rows:
            gap = theory.gap("heuristic_threshold" if key == "heuristic_peak" else key)
            if alone and (key == "heuristic_threshold" or "single station" in (gap or "")):
                continue
            yield (
                Figure(name, "-", "", f"the formula {gap}")
                if gap
                else Figure(name, f"{getattr(theory, key):.4g}", standing, meaning)
            )
        if self.curves:
            curve = self.curves[Decoder.SPATIO_TEMPORAL]
            where = f"spatio-temporal at G = {load_text(curve.peak_load)}, {counted(self.curves.runs, 'run')}"
            yield Figure("peak T", rounded(curve.peak_throughput, curve.peak_half_width), "simulated", where)

    def distance(self) -> str:
        """How far apart the proved, the heuristic and the simulated peak are."""
        peak = self.curves[Decoder.SPATIO_TEMPORAL].peak_throughput if self.curves else 0
        sentences = []
        if peak and (guess := self.theory.heuristic_peak) is not None:
            name = "The limit's" if self.theory.scenario.is_single_station else "The heuristic is no proof: its"
            side = "above" if guess > peak else "below"
            sentences.append(f"{name} peak is {abs(guess / peak - 1):.0%} {side} the simulated one.")
        if peak and (bound := self.theory.peak_bound) is not None:
            loose = (
                f"is safe but loose: the simulation is {peak / bound:.0f} times higher"
                if bound
                else "says nothing, as H* = 0"
            )
            sentences.append(f"The proved bound {loose}.")
        return " ".join(sentences)

    def rows(self, width: int) -> int:
        """The height that `draw` needs, with the simulated row."""
        return (len(list(self.figures())) + (not self.curves)) * (1 if width >= 88 else 2) + 4

    def draw(self, canvas: Canvas) -> None:
        figures = list(self.figures())
        area = canvas.box("What is proved, what is heuristic, what is simulated").padded()
        names = max(area.measure(figure.name) for figure in figures) + 2
        wide = area.width >= 84
        own_line = not wide and area.height >= 2 * len(figures) + 1
        y = 0
        for figure in figures:
            area.write(0, y, figure.name)
            area.write(names, y, figure.value, "bright bold")
            area.write(names + 10, y, figure.standing, _STANDING.get(figure.standing, "dim"))
            y += own_line
            area.part(2 if own_line else names + 21, y).write_line(0, figure.meaning, "dim")
            y += 1
        area.paragraph(self.distance(), y=y + (area.height - y > 2))
