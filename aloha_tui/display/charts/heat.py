"""A grid of numbers as colour, or as shading where there is too little colour."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from aloha_tui.display.cells import Canvas, Look, Span
from aloha_tui.display.charts.axes import Axis

SHADES = "·░▒▓█"


class Heat(NamedTuple):
    """A heat map for a figure: a row of values along x for each label, from the bottom up."""

    title: str
    x: Axis
    y_label: str
    labels: list[str]
    values: NDArray[np.float64]
    top: float
    dots: list[float]
    """An x to mark in each row, or NaN."""
    dots_label: str
    low: float = 0
    cut_off: tuple[tuple[float, int], ...] = ()
    """The x and the row of each value that the loads may have cut off."""


def draw_heat(canvas: Canvas, shares: NDArray[np.float64]) -> None:
    """Fill the canvas with values from 0 to 1, first row on top. NaN stays empty."""
    if not (canvas.width and canvas.height and shares.size):
        return
    halves = canvas.look.has_ramp
    grid = _resampled(_resampled(shares, canvas.height * (1 + halves)).T, canvas.width).T.tolist()
    for y in range(canvas.height):
        for x in range(canvas.width):
            if halves:
                upper, lower = (
                    "ground" if np.isnan(v) else canvas.look.ramp(v) for v in (grid[2 * y][x], grid[2 * y + 1][x])
                )
                canvas.put(x, y, " " if upper == lower else "▀", f"{upper} on {lower}")
            elif not np.isnan(share := grid[y][x]):
                canvas.write(x, y, SHADES[min(max(int(share * len(SHADES)), 0), len(SHADES) - 1)], "accent")


def _resampled(grid: NDArray[np.float64], rows: int) -> NDArray[np.float64]:
    """Resize a grid to so many rows, by repeating or averaging them."""
    starts = np.arange(rows) * len(grid) // rows
    known = np.add.reduceat(~np.isnan(grid) * 1.0, starts)
    return np.where(known > 0, np.add.reduceat(np.nan_to_num(grid), starts) / np.maximum(known, 1), np.nan)


def heat_key(look: Look, low: str, high: str) -> list[str | Span]:
    swatches = [("█", look.ramp((step + 0.5) / 8)) for step in range(8)] if look.has_ramp else [(SHADES, "accent")]
    return [f"{low} ", *swatches, f" {high}"]
