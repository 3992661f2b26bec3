"""Counter-based random numbers: every draw is a hash of what it is for, so none depends on another.

The compiler repeats these few lines as machine instructions, and property tests hold the two to the same frames.
"""

from enum import IntEnum

GOLDEN = 0x9E3779B97F4A7C15
MULTIPLIERS = (0xBF58476D1CE4E5B9, 0x94D049BB133111EB)
_WORD = 2**64 - 1


class Stream(IntEnum):
    """The children of a run's key."""

    STATIONS = 0
    USERS = 1
    ARRIVALS = 2
    PACKETS = 3
    RETRIES = 4
    BURST = 5


class Draw(IntEnum):
    """The children of a user's key, which itself holds the user's place."""

    FRAME = -6
    """A device's children under this are its keys as a user of each frame."""
    THRESHOLD = -5
    SHADOW = -4
    RAYLEIGH = -3
    POWER = -2
    ERASURE = 0
    DEGREE = 1
    FIRST_SLOT = 2


def child(key: int, index: int) -> int:
    """Output number `index` of the SplitMix64 generator seeded with `key`.

    >>> hex(child(0, 0))
    '0xe220a8397b1dcdaf'
    """
    word = (key + (index + 1) * GOLDEN) & _WORD
    word = ((word ^ word >> 30) * MULTIPLIERS[0]) & _WORD
    word = ((word ^ word >> 27) * MULTIPLIERS[1]) & _WORD
    return word ^ word >> 31


def stream_key(seed: int, run: int, stream: Stream) -> int:
    return child(child(child(seed, 0), run), stream)


def uniform(key: int) -> float:
    """A number in [0, 1)."""
    return (key >> 11) * 2.0**-53


def below(key: int, bound: int) -> int:
    """A whole number in [0, bound), for a bound under 2²⁴."""
    return (key >> 24) * bound >> 40


def place(key: int) -> tuple[float, float]:
    return (key >> 32) * 2.0**-32 - 0.5, (key & 0xFFFFFFFF) * 2.0**-32 - 0.5
