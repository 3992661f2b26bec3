"""What is one machine instruction when compiled, and takes more words in Python."""

from collections.abc import Callable, Sequence

from aloha_tui.simulation.kernel.work import Work


def lowest_bit(word: int) -> int:
    """The position of a word's lowest set bit; anything if there is none."""
    return (word & -word).bit_length() - 1


def prefetch(array: Sequence[object], index: int) -> None:
    """Start fetching array[index] into the cache. It reads nothing, so any index is safe."""


def call(part: Callable[[Work], None], work: Work) -> None:
    """Call a part of the kernel. In compiled code, a part is its address."""
    part(work)


def quotient(number: int, divisor: int) -> int:
    """Whole division of numbers from 0 to 2³¹, whose signs need no test."""
    return number // divisor
