"""`model.randomness`, compiled."""

from typing import Any

import numpy as np

from aloha_tui.model import randomness
from aloha_tui.simulation.kernel.jit import at, compiled

_GOLDEN = np.uint64(randomness.GOLDEN)
_FIRST, _SECOND = map(np.uint64, randomness.MULTIPLIERS)


@compiled
def child(key: Any, index: Any) -> Any:
    word = key + (index + at(1)) * _GOLDEN
    word = (word ^ word >> at(30)) * _FIRST
    word = (word ^ word >> at(27)) * _SECOND
    return word ^ word >> at(31)


@compiled
def uniform(key: Any) -> Any:
    return np.int64(key >> at(11)) * 2.0**-53


@compiled
def below(key: Any, bound: Any) -> Any:
    return (key >> at(24)) * bound >> at(40)


@compiled
def place(key: Any) -> Any:
    return np.int64(key >> at(32)) * 2.0**-32 - 0.5, np.int64(key & at(0xFFFFFFFF)) * 2.0**-32 - 0.5
