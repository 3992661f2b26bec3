"""Blocks of memory for the kernel. They are used again, since fresh pages cost a quarter of a large frame."""

import threading

import numpy as np
from numpy.typing import NDArray

Block = NDArray[np.uint8]
_lock = threading.Lock()
_free: list[Block] = []
_lent: dict[int, int] = {}


def take(size: int) -> Block:
    with _lock:
        _free[:] = [block for block in _free if size <= len(block) <= 4 * size]  # the others go first
        block = _free.pop() if _free else np.empty(size, dtype=np.uint8)
        _lent[id(block)] = len(block)
    return block


def give_back(block: Block) -> None:
    with _lock:
        del _lent[id(block)]
        _free.append(block)


def release() -> None:
    """Free the blocks of memory that are not in use."""
    with _lock:
        _free.clear()


def held() -> int:
    """The bytes in all blocks of memory, which look taken to the system but are there for the next sweep."""
    with _lock:
        return sum(map(len, _free)) + sum(_lent.values())
