"""Integer sums over frames. They add up exactly, so no result depends on how the runs were split."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

SUMS = ("runs", "offered", "offered_squares", "lost", "lost_squares", "offered_lost", "covered", "messages")


@dataclass(frozen=True, eq=False)
class Tally:
    """sums[kind, decoder, load], which turn into Python's integers before they could overflow."""

    sums: NDArray[Any]

    @classmethod
    def empty(cls, decoders: int, loads: int) -> "Tally":
        return cls(np.zeros((len(SUMS), decoders, loads), dtype=object))

    @classmethod
    def of_frames(
        cls,
        offered: NDArray[np.int64],
        collected: NDArray[np.int64],
        covered: NDArray[np.int64],
        messages: NDArray[np.int64],
    ) -> "Tally":
        """From offered and covered by (run, load), and collected and messages by (run, decoder, load)."""
        lost = offered[:, None, :] - collected
        sums = np.broadcast_arrays(
            len(offered),
            offered.sum(axis=0),
            np.einsum("rl,rl->l", offered, offered),
            lost.sum(axis=0),
            np.einsum("rdl,rdl->dl", lost, lost),
            np.einsum("rl,rdl->dl", offered, lost),
            covered.sum(axis=0),
            messages.sum(axis=0),
        )
        return cls(np.stack(sums))

    def __getitem__(self, kind: str) -> NDArray[Any]:
        return self.sums[SUMS.index(kind)]  # type: ignore[no-any-return]

    def __add__(self, other: "Tally") -> "Tally":
        small = self.sums.dtype == other.sums.dtype == np.int64 and max(self.sums.max(), other.sums.max()) < 2**62
        return Tally(np.add(self.sums, other.sums, dtype=np.int64 if small else object))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Tally) and np.array_equal(self.sums, other.sums)

    def at(self, columns: int | slice) -> "Tally":
        return Tally(self.sums[:, :, columns].astype(object))

    def only(self, points: NDArray[np.bool_]) -> "Tally":
        """The same sums at the chosen (decoder, load) points, and zero elsewhere."""
        return Tally(self.sums * points)
