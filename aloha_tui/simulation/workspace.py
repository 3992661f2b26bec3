"""The kernel's memory. Each thread keeps one block, since fresh pages for every run cost a quarter of a large frame."""

import threading
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from aloha_tui.model.limits import Size

_kept = threading.local()


class Workspace(NamedTuple):
    memory: NDArray[np.uint8]
    used: NDArray[np.int64]
    """One number: how many bytes are taken. Setting it back frees what was taken since."""


def memory_for(size: Size) -> float:
    """Bytes that the kernel's arrays take for one frame, under the most costly options."""
    return 48 * size.users + 26 * size.edges + 28 * size.checks + 80 * size.stations


def workspace_for(size: Size) -> Workspace:
    need = int(memory_for(size)) + 100_000
    if not need <= len(getattr(_kept, "memory", ())) <= 4 * need:
        _kept.memory = ()  # let go of the old block first
        _kept.memory = np.empty(need, dtype=np.uint8)
    return Workspace(_kept.memory, np.zeros(1, dtype=np.int64))
