"""Axes whose ticks fall on round numbers and on whole cells, evenly spaced."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

LARGEST = 1e100
MOST_NAMES = 30
"""So many names fit along an axis on paper."""


class Axis(NamedTuple):
    """A chart's axis: its label, and the range of values that must be visible."""

    label: str
    low: float
    high: float
    log: bool = False
    whole: bool = False
    most: float = math.inf
    """No tick stands above this, as none should above a share of 1."""
    names: tuple[str, ...] = ()
    """The labels of values that are no numbers."""
    meaning: str = ""
    """Follows the label on screen, where there is room."""


@dataclass(frozen=True)
class Scale:
    """The mapping between an axis's values and cells.

    Cell 0 is centred on `origin`. On a log axis, those are exponents.
    """

    origin: float
    step: float
    cells_per_step: float
    log: bool

    def cells(self, values: ArrayLike) -> NDArray[np.float64]:
        with np.errstate(all="ignore"):
            numbers = np.asarray(values, dtype=float)
            places: NDArray[np.float64] = np.log10(numbers) if self.log else numbers
            return (places - self.origin) / self.step * self.cells_per_step

    def value(self, cell: float) -> float:
        number = self.origin + cell / self.cells_per_step * self.step
        return float(10 ** min(number, 300) if self.log else number)

    def ticks(self, cells: int) -> list[tuple[int, str]]:
        count = int((cells - 1) / self.cells_per_step) + 1
        return [(round(i * self.cells_per_step), self._label(self.origin + i * self.step)) for i in range(count)]

    def _label(self, number: float) -> str:
        if self.log:
            return f"{10**number:g}" if -2 <= number <= 3 else f"1e{number:.0f}"
        if 1e4 <= self.step < 1e9:  # a number of devices
            return f"{number / 1e6:g}M" if number >= 1e6 else f"{number / 1e3:g}k" if number else "0"
        if not 1e-5 <= self.step < 1e6:
            return f"{number:.3g}"
        decimals = next((digits for digits in range(8) if math.isclose(round(self.step, digits), self.step)), 3)
        return f"{number + 0.0:.{decimals}f}"


def fit_scale(axis: Axis, cells: int, *, gap: int) -> Scale:
    """The scale that uses most of the cells, with ticks at least `gap` cells apart."""
    low, high = _sane_range(axis)
    span, room = high - low, max(cells - 1, 1) + 0.37
    decade = math.floor(math.log10(span))
    best, best_score = Scale(low, span, max(cells - 1, 1), axis.log), -math.inf
    for step in (digit * 10.0**power for power in range(decade - 2, decade + 2) for digit in (1, 2, 2.5, 5)):
        if (axis.log or axis.whole) and not float(step).is_integer():
            continue
        origin = math.floor(low / step + 1e-9) * step
        per_step = math.floor(room / ((high - origin) / step))
        if per_step < gap:
            continue
        ticks = (cells - 1) // per_step + 1
        odd = f"{step:.1e}".startswith("2.5")
        score = per_step * span / step / room - 0.3 * max(0, 3 - ticks) - 0.06 * odd - 0.035 * abs(ticks - 6)
        if score > best_score:
            best, best_score = Scale(origin, step, per_step, axis.log), score
    return best


def _sane_range(axis: Axis) -> tuple[float, float]:
    low, high = (float(np.clip(np.nan_to_num(end), -LARGEST, LARGEST)) for end in (axis.low, axis.high))
    if axis.log:
        top = math.ceil(math.log10(max(high, 1 / LARGEST)) - 1e-9) if high > 0 else 0
        return min(math.floor(math.log10(max(low, 1 / LARGEST)) + 1e-9) if low > 0 else top - 3, top - 1), top
    return (low, high) if high - low > max(abs(low) * 1e-9, 1 / LARGEST) else (low, low + max(abs(low), 1))


def reaching(axis: Axis, top: float) -> Axis:
    """The axis, made to reach as high as another picture's. One that does not start at 0 stays."""
    return axis if axis.log or axis.low else axis._replace(high=max(axis.high, top))


def steady(before: tuple[float, float] | None, needed: Axis) -> Axis:
    """Choose the y axis: that of the chart before while the data still fits it well, so that curves move on a fixed
    axis.
    """
    if before is None:
        return needed if needed.log else needed._replace(high=needed.high * 1.03)
    low, high = before
    serves = needed.low / 30 <= low <= needed.low if needed.log else needed.high <= high <= needed.high * 1.35
    kept = needed._replace(low=low) if needed.log else needed._replace(high=high)
    return kept if serves else steady(None, needed)
