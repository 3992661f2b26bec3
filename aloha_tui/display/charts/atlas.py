"""A share in each place of the square, with the stations. Described once, for the terminal and for paper."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from aloha_tui.display.cells.canvas import Canvas
from aloha_tui.display.cells.strokes import Strokes
from aloha_tui.display.cells.words import Span, Words
from aloha_tui.display.charts.ground import Ground, Name, draw_names, scale_bar
from aloha_tui.model.editing import Node
from aloha_tui.model.places.square import Point
from aloha_tui.simulation.intervals import Floats
from aloha_tui.studies.loss_map import Counts

FINE = 0.05
_STEPS = ((0.5, "▓"), (0.2, "▒"), (FINE, "░"))
MOSTLY_UNCOVERED = "mostly uncovered"
FAR, PARTLY_FAR, LESS = "×", "/", "−"


@dataclass(frozen=True)
class Atlas:
    title: str
    offered: Counts
    counted: Counts
    """By row from the bottom, and column: the lost, or else the gained."""
    uncovered: Counts | None
    """None where gains are shown."""
    stations: tuple[Point, ...] = ()
    names: tuple[str, ...] = ()
    advised: tuple[Point, ...] = ()
    side_km: float | None = None
    cursor: Point | None = None
    held: int | None = None
    radius: float = 0

    @property
    def shares(self) -> Floats:
        """NaN where nobody stands."""
        return np.where(self.offered > 0, self.counted / np.maximum(self.offered, 1), np.nan)

    @property
    def far(self) -> NDArray[np.bool_]:
        """Where a notable loss is mostly for want of reach."""
        return (self.shares >= FINE) & (2 * (0 if self.uncovered is None else self.uncovered) > np.abs(self.counted))

    @property
    def far_places(self) -> Floats:
        return (np.argwhere(self.far)[:, ::-1] + 0.5) / len(self.offered) - 0.5

    @property
    def percent_range(self) -> tuple[float, float]:
        percents = 100 * np.nan_to_num(self.shares)
        return min(float(percents.min()), 0), max(float(percents.max()), 1)

    @property
    def labels(self) -> list[tuple[str, Point]]:
        """For a figure: the advice, and the names of stations that stand apart."""
        chosen = [(f"+{number}", place) for number, place in enumerate(self.advised, 1)]
        for name, (x, y) in zip(self.names[:200], self.stations, strict=False):
            crowd = (*self.stations[:200], *(place for _, place in chosen))
            if name and x < 0.3 and not any(0 < abs(u - x) < 0.22 and abs(v - y) < 0.04 for u, v in crowd):
                chosen.append((name, Point(x, y)))
        return chosen

    def resampled(self, rows: int, columns: int) -> "Atlas":
        """Counts are merged or repeated, so that every share stays one of real users."""

        def fitted(counts: Counts) -> Counts:
            for axis, length in enumerate((rows, columns)):
                starts = (np.arange(length) + 0.5 * (length > len(self.offered))) * len(self.offered) / length
                counts = np.add.reduceat(counts, (starts + 0.5 * (length < len(self.offered))).astype(int), axis)
            return counts

        uncovered = None if self.uncovered is None else fitted(self.uncovered)
        return replace(self, offered=fitted(self.offered), counted=fitted(self.counted), uncovered=uncovered)

    def key(self) -> list[Words]:
        role, word = ("collected", "gained") if self.uncovered is None else ("stuck", "stuck")
        shades = [part for least, mark in _STEPS[::-1] for part in ((mark, role), f" {least:.0%}+ ")]
        lines: list[Words] = [[f"{word} ", *shades]]
        if self.far.any():
            lines.append(["uncovered ", (PARTLY_FAR, "exchange"), f" {FINE:.0%}+ ", (FAR, "exchange"), " 50%+"])
        if (self.shares <= -FINE).any():
            lines.append([(LESS, "exchange"), f" {FINE:.0%} or more worse"])
        nobody = "  blank: no users" * bool((self.offered == 0).any())
        return [*lines, [self._fine, f" under {FINE:.0%}{nobody}"]]

    @property
    def _fine(self) -> Span:
        return "·", "dim" if self.uncovered is None else "collected"

    def mark(self, share: float, far: bool) -> Span:
        if far or share <= -FINE:
            return LESS if share < 0 else FAR if share >= 0.5 else PARTLY_FAR, "exchange"
        role = "collected" if self.uncovered is None else "stuck"
        return next(
            ((mark, role) for least, mark in _STEPS if share >= least), (" ", "text") if share != share else self._fine
        )


def draw_atlas(canvas: Canvas, atlas: Atlas) -> None:
    rows = min(canvas.height - 2, (canvas.width - 2) // 2)
    if rows < 2:
        return
    scale = [scale_bar(atlas.side_km, 2 * rows)] if atlas.side_km else ""
    foot: Words = [("■", "station"), " station"] if atlas.stations else "stations vary by run"
    area = canvas.part(0, 0, 2 * rows + 2, rows + 2).box(atlas.title, foot_left=scale, foot=foot)
    area.aim(ground := Ground(rows))
    shown = atlas.resampled(rows, 2 * rows)
    for y, line in enumerate(zip(shown.shares[::-1].tolist(), shown.far[::-1].tolist(), strict=True)):
        for x, (share, far) in enumerate(zip(*line, strict=True)):
            mark, role = atlas.mark(share, far)
            area.put(x, y, area.look.spell(mark), role)
    if atlas.held:
        reach = Strokes(area.width, area.height)
        reach.circle(ground.dot(atlas.stations[atlas.held - 1]), atlas.radius * 4 * rows, spacing=1.2)
        area.dots(reach.cells, "lit", light=True)
    cells = [ground.cell(place) for place in atlas.stations[: area.width * area.height]]
    labels = {ground.cell(place): f"+{number}" for number, place in enumerate(atlas.advised, 1)}
    # A name may cover only what is fine, or empty.
    poor = {(x, rows - 1 - y) for y, x in np.argwhere(np.abs(shown.shares) >= 0.2).tolist()}
    names = (Name(name, cell, Node("B", n)) for n, (name, cell) in enumerate(zip(atlas.names, cells, strict=False), 1))
    draw_names(area, names, {*cells, *poor}, area.width * area.height // 10)
    if atlas.cursor:
        x, y = ground.cell(atlas.cursor)
        area.write(x - 1, y, "[", "bright bold")
        area.write(x + 1, y, "]", "bright bold")
    for number, cell in enumerate(cells if len(atlas.stations) * 4 <= area.width * area.height else (), 1):
        area.write(*cell, "■", "station", target=Node("B", number))
    for (x, y), label in labels.items():
        area.write(min(x, area.width - len(label)), y, label, "accent bold reverse")
    if atlas.held:
        area.write(*ground.cell(atlas.stations[atlas.held - 1]), "■", "lit bold reverse", target=Node("B", atlas.held))
