"""Loads that nobody has set. They start at 0.01:1:0.01, and a sweep extends them as far as its figures need."""

from aloha_tui.text.numbers import series

AUTO = "auto"
HIGHEST = 16
STEPS_UP, STEPS_DOWN = 50, 8
"""How many loads a doubling adds, and a halving."""


class AutoLoads(tuple[float, ...]):
    """The loads that a sweep has come to so far.

    All of them are equal, and none equals loads that were set. So a scenario stays the same one while they grow.
    """

    __slots__ = ()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, AutoLoads)

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return hash(AUTO)

    def higher(self) -> "AutoLoads":
        return AutoLoads((*self, *(round(self[-1] * (1 + step / STEPS_UP), 9) for step in range(1, STEPS_UP + 1))))

    def lower(self) -> "AutoLoads":
        steps = range(STEPS_DOWN, 2 * STEPS_DOWN)
        return AutoLoads((*(float(f"{self[0] * step / (2 * STEPS_DOWN):.12g}") for step in steps), *self))


FIRST_LOADS = AutoLoads(series("0.01:1:0.01"))
