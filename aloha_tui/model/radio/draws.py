"""The radio's random numbers. Each hangs on a user's key, and none on another or on the paper's draws."""

from collections.abc import Sequence

from aloha_tui.model.radio.decibels import NEVER_DB, decibels
from aloha_tui.model.radio.floats import square_root
from aloha_tui.model.randomness import Draw, below, child, uniform

POWER, RAYLEIGH, SHADOW, THRESHOLD = int(Draw.POWER), int(Draw.RAYLEIGH), int(Draw.SHADOW), int(Draw.THRESHOLD)
ERASURE = int(Draw.ERASURE)
_LN_A_DB, _LEAST = 0.23025850929940458, 2.0**-54


def offset_db(key: int, slot: int, levels: Sequence[float], choices: int) -> float:
    """Draw a replica's power offset in dB.

    `slot` is 0 for all of a user's. With no `choices` it is uniform between levels.
    """
    draw = child(child(key, POWER), slot)
    return levels[below(draw, choices)] if choices else levels[0] + uniform(draw) * (levels[1] - levels[0])


def link_share(key: int, kind: int, station: int, slot: int) -> float:
    """A link's own uniform number in (0, 1), for one kind of draw."""
    return max(uniform(child(child(child(key, kind), station), slot)), _LEAST)


def rayleigh_db(share: float) -> float:
    return decibels(-_LN_A_DB * decibels(share))


def shadow(key: int, station: int) -> float:
    """Draw a link's shadowing as a standard normal number, by Marsaglia's polar method."""
    draw, x, size = 0, 0.0, 0.0
    while not 0 < size < 1:
        x, y = 2 * link_share(key, SHADOW, station, draw) - 1, 2 * link_share(key, SHADOW, station, draw + 1) - 1
        draw, size = draw + 2, x * x + y * y
    return x * square_root(-2 * _LN_A_DB * decibels(size) / size)


def threshold_db(share: float, sinrs: Sequence[float], rates: Sequence[float], rows: int) -> float:
    """The lowest SINR within an error curve at which the rate is at most `share`."""
    row, stop = 0, rows
    while row < stop:
        middle = (row + stop) >> 1
        row, stop = (row, middle) if rates[middle] <= share else (middle + 1, stop)
    if row == rows:
        return NEVER_DB
    if row == 0 or rates[row] == 0:
        return sinrs[row]
    part = decibels(share / rates[row - 1]) / decibels(rates[row] / rates[row - 1])
    return sinrs[row - 1] + part * (sinrs[row] - sinrs[row - 1])
