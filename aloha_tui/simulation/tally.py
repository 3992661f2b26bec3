"""Integer sums over frames. They add up exactly, so no result depends on how the runs were split."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Counts = NDArray[Any]


class _Sum:
    """One of a tally's sums, by decoder and load."""

    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name

    def __get__(self, tally: "Tally", owner: type) -> Counts:
        return tally[self._name]


@dataclass(frozen=True, eq=False)
class Tally:
    """Named sums over frames, in which lost ≤ offered and covered ≤ offered.

    `sums[kind, decoder, load]` holds them all, and turns into Python's integers before they could overflow.
    """

    sums: Counts

    runs = _Sum()
    offered = _Sum()
    offered_squares = _Sum()
    lost = _Sum()
    lost_squares = _Sum()
    offered_lost = _Sum()
    """Each frame's users times its lost ones. With the squares, that gives the spread between frames."""
    covered = _Sum()
    messages = _Sum()

    @classmethod
    def of(cls, **sums: ArrayLike) -> "Tally":
        return cls(np.stack(np.broadcast_arrays(*(sums[kind] for kind in SUMS))))

    @classmethod
    def empty(cls, decoders: int, loads: int) -> "Tally":
        return cls(np.zeros((len(SUMS), decoders, loads), dtype=object))

    @classmethod
    def of_frames(cls, offered: Counts, collected: Counts, covered: Counts, messages: Counts) -> "Tally":
        """Make a tally from counts: offered and covered by (run, load), and collected and messages by (run, decoder,
        load).
        """
        lost = offered[:, None, :] - collected
        return cls.of(
            runs=len(offered),
            offered=offered.sum(axis=0),
            offered_squares=np.einsum("rl,rl->l", offered, offered),
            lost=lost.sum(axis=0),
            lost_squares=np.einsum("rdl,rdl->dl", lost, lost),
            offered_lost=np.einsum("rl,rdl->dl", offered, lost),
            covered=covered.sum(axis=0),
            messages=messages.sum(axis=0),
        )

    def __getitem__(self, kind: str) -> Counts:
        return self.sums[SUMS.index(kind)]  # type: ignore[no-any-return]

    def __add__(self, other: "Tally") -> "Tally":
        small = self.sums.dtype == other.sums.dtype == np.int64 and max(self.sums.max(), other.sums.max()) < 2**62
        return Tally(np.add(self.sums, other.sums, dtype=np.int64 if small else object))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Tally) and np.array_equal(self.sums, other.sums)

    def at(self, columns: int | slice | list[int]) -> "Tally":
        return Tally(self.sums[:, :, columns].astype(object))

    def only(self, points: NDArray[np.bool_]) -> "Tally":
        """The same sums at the chosen (decoder, load) points, and zero elsewhere."""
        return Tally(self.sums * points)


SUMS = tuple(name for name, value in vars(Tally).items() if isinstance(value, _Sum))
