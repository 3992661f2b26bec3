"""Arrays cut from a block of memory that is used again and again."""

from collections.abc import Callable
from typing import Any

import numpy as np

from aloha_tui.simulation.kernel.jit import Array, compiled
from aloha_tui.simulation.workspace import Workspace

CACHE_LINE = 64


def _cutter(kind: Any) -> Callable[[Workspace, Any], Array]:
    width = np.dtype(kind).itemsize

    def cut(space: Workspace, length: int) -> Array:
        first = space.used[0]
        stop = first + length * width
        if stop > len(space.memory):
            return np.empty(length, kind)
        space.used[0] = stop + -stop % CACHE_LINE
        return space.memory[first:stop].view(kind)  # type: ignore[no-any-return]

    return compiled(cut)


new_bytes, new_indices, new_words, new_floats = map(_cutter, (np.uint8, np.uint32, np.uint64, np.float64))
