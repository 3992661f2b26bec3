"""Theory's figures, each with its standing: exact, proved, heuristic or simulated."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from aloha_tui.display.cells import Canvas, Words
from aloha_tui.display.cells.numbers import load_text, peak_text, percent
from aloha_tui.display.cells.words import wrapped
from aloha_tui.model.decoders import Decoder
from aloha_tui.simulation.sweeps.curve import Curve
from aloha_tui.simulation.sweeps.curves import Curves
from aloha_tui.text import counted
from aloha_tui.theory.summary import Theory

_OF_A_NETWORK = ("coverage_limit", "heuristic_threshold", "threshold_bound", "peak_bound", "linear_gain")
_STANDING = {"exact": "collected", "proved": "collected", "heuristic": "exchange", "simulated": "accent"}


class Figure(NamedTuple):
    name: str
    value: str
    standing: str
    meaning: str


@dataclass(frozen=True)
class TheoryTable:
    theory: Theory
    curves: Curves | None

    def figures(self) -> Iterator[Figure]:
        theory, scenario = self.theory, self.theory.scenario
        alone, needed = scenario.is_single_station, -math.log(scenario.epsilon)
        threshold = "one station's, as τ grows"
        if scenario.captures:
            threshold = f"the largest load with a loss of {scenario.epsilon:g}, as τ grows"
        heard = "users heard, at this m" + ("" if alone else f" on a {scenario.boundary}")
        gain = f"a large system with δ = ln(1/ε) = {needed:.3g} carries c·m or more"
        rows = (
            ("coverage", "coverage", "exact", heard),
            ("coverage_limit", "its limit", "exact", "1 − e^−δ, as m grows"),
            ("single_station_threshold", "threshold H*", "exact", threshold),
            ("heuristic_threshold", "and-or threshold", "heuristic", "where the tunnel closes"),
            ("peak", "peak T in the limit", "exact", "at any load, as τ grows")
            if alone
            else ("peak", "and-or peak T", "heuristic", "its best G·P; it ignores geometry"),
            ("threshold_bound", "threshold G* ≥", "proved", "Theorem 1: H* / 8eδ, as m and τ grow"),
            ("peak_bound", "peak T* ≥", "proved", "that bound times the coverage limit"),
            ("linear_gain", "constant c", "proved", gain),
        )
        for key, name, standing, meaning in rows:
            gap = theory.gap("heuristic_threshold" if key == "peak" else key)
            if alone and key in _OF_A_NETWORK:
                continue
            value = theory.recursion and theory.recursion.peak if key == "peak" else getattr(theory, key)
            yield (
                Figure(name, "-", "", f"the formula {gap}") if gap else Figure(name, f"{value:.4g}", standing, meaning)
            )
        if curve := self._curve:
            where = f"spatio-temporal at G = {load_text(curve.peak_load)}, {counted(int(curve.runs.max()), 'run')}"
            where += "; * at the end of the loads" if curve.peak_is_at_an_end else ""
            yield Figure("peak T", peak_text(curve, most=4), "simulated", where if curve.peak_throughput else "")

    @property
    def _curve(self) -> Curve | None:
        return self.curves[Decoder.SPATIO_TEMPORAL] if self.curves else None

    def distance(self) -> str:
        """Say how far apart the proved, the heuristic and the simulated peak are."""
        if not (curve := self._curve) or not (peak := curve.peak_throughput):
            return ""
        if curve.peak_is_at_an_end:
            return "The simulated peak lies beyond these loads, so it is compared with no formula. Widen the loads."
        sentences, doubt = [], curve.peak_margin / peak
        if recursion := self.theory.recursion:
            name = "The limit's" if self.theory.scenario.is_single_station else "The heuristic is no proof: its"
            excess = recursion.peak / peak - 1
            apart = f"{percent(abs(excess), max(doubt, 0.01))} {'above' if excess > 0 else 'below'}"
            clear = abs(excess) > max(doubt, 0.005)
            sentences.append(f"{name} peak is {apart if clear else 'within the noise of'} the simulated one.")
        if (bound := self.theory.peak_bound) == 0:
            sentences.append("The proved bound says nothing, as H* = 0.")
        elif bound and peak > 2 * bound:
            times = float(f"{peak / bound:.2g}")
            sentences.append(f"The proved bound is loose: the simulation has {times:,g} times as much.")
        return " ".join(sentences)

    def _lines(self, area: Canvas, *, whole: bool = True) -> list[list[tuple[int, Words]]]:
        """Each row's pieces with their columns. With `whole`, a meaning too long for its row goes below it."""
        figures, lines = list(self.figures()), list[list[tuple[int, Words]]]()
        names = max(area.measure(figure.name) for figure in figures) + 2
        for name, value, standing, meaning in figures:
            lines.append([(0, name), (names, [(value, "bright bold")])])
            lines[-1].append((names + 10, [(standing, _STANDING.get(standing, "dim"))]))
            start = names + (21 if standing or area.measure(meaning) <= area.width - names - 21 else 2)
            if area.measure(meaning) <= area.width - start:
                lines[-1].append((start, [(meaning, "dim")]))
            elif whole:
                lines += [[(2, line)] for line in wrapped(meaning, area.look, area.width - 2, "dim")]
        return lines

    def rows(self, canvas: Canvas) -> int:
        """The height that `draw` needs on a canvas so wide, with room for the simulation before it is there."""
        area = Canvas(canvas.width - 4, 0, canvas.look)
        return 2 + len(self._lines(area)) + (area.rows_for(self.distance()) if self.curves else 3)

    def draw(self, canvas: Canvas) -> None:
        area = canvas.box("What is proved, what is heuristic, what is simulated").padded()
        lines, sentences = self._lines(area), self.distance()
        if len(lines) + area.rows_for(sentences) > area.height:
            lines = self._lines(area, whole=False)
        for y, line in enumerate(lines):
            for x, words in line:
                area.write(x, y, words)
        area.paragraph(sentences, y=len(lines) + (area.height - len(lines) > area.rows_for(sentences)))
