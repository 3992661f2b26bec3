"""From decibels to a link's power and tolerance. A library's logarithm would differ from one machine to another.

Powers are whole numbers of a unit, so that a check's total is exact whatever leaves it first.
"""

import math

from aloha_tui.model.radio.floats import exponent_of, two_to, whole_part

NOISE = 2.0**20
"""The noise's power, in the units that all powers are counted in."""
CEILING_DB = 168.0
"""Just under 2⁷⁶ units, which the kernel can add up exactly in two halves."""
NEVER_DB = 300.0
"""The threshold of a link that is never read."""
NEAREST = 1e-4
"""The least squared distance that path loss knows, over r². Nearer than r/100, power grows no more."""

_DB_AN_OCTAVE, _LN_2, _ROOT_2 = 3.010299956639812, 0.6931471805599453, math.sqrt(2)


def decibels(number: float) -> float:
    """Convert a ratio to decibels, with the same result on every machine.

    >>> round(decibels(1000), 12)
    30.0
    """
    octaves = exponent_of(number * _ROOT_2)
    rest = number * two_to(-octaves)
    s = (rest - 1) / (rest + 1)
    z = s * s
    tail = 1 / 9 + z * (1 / 11 + z * (1 / 13 + z * (1 / 15 + z * (1 / 17))))
    return _DB_AN_OCTAVE * (octaves + (2 / _LN_2) * s * (1 + z * (1 / 3 + z * (1 / 5 + z * (1 / 7 + z * tail)))))


def ratio(level: float) -> float:
    """Convert decibels to a ratio, with the same result on every machine.

    >>> round(ratio(-20), 15)
    0.01
    """
    octaves = whole_part(level * (1 / _DB_AN_OCTAVE) + 0.5)
    x = (level * (1 / _DB_AN_OCTAVE) - octaves) * _LN_2
    tail = 1 / 720 + x * (1 / 5040 + x * (1 / 40320 + x * (1 / 362880 + x * (1 / 3628800 + x * (1 / 39916800)))))
    return two_to(octaves) * (1 + x * (1 + x * (1 / 2 + x * (1 / 6 + x * (1 / 24 + x * (1 / 120 + x * tail))))))


def path_db(squared_distance: float, squared_radius: float, exponent: float) -> float:
    return -0.5 * exponent * decibels(max(squared_distance * (1 / squared_radius), NEAREST))


def units_of(own_db: float, gain_db: float, by_path_db: float) -> float:
    return NOISE * ratio(min(max(own_db + gain_db + by_path_db, -300.0), CEILING_DB))


def tolerance_of(units: float, threshold_db: float) -> float:
    """The most power that a link's check may hold, besides noise, for it to be read.

    A lone link at the threshold is read.
    """
    return -1.0 if threshold_db >= NEVER_DB else max(units + (units * ratio(-threshold_db) - NOISE * (1 - 1e-8)), -1.0)


def residue_of(power: float, residual: float) -> float:
    return whole_part(power * residual)
