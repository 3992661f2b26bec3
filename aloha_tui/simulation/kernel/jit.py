"""How kernel functions are compiled.

Kernel code indexes with unsigned numbers (`at`) in its hot loops, which spares Numba's test for negative indices.
"""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numpy.typing import NDArray

F = TypeVar("F", bound=Callable[..., Any])
Array = NDArray[Any]

at: Callable[[Any], Any] = np.uint64


def compiled(function: F) -> F:
    """Compile a function that only other compiled code calls."""
    options = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True}  # the wrappers take a third of the compile
    return cast(F, numba.njit(nogil=True, error_model="numpy", **options)(function))


def entry(function: F) -> F:
    """Compile a function that Python calls. `parallel=True` can hang on a worker thread, so threads call it."""
    return cast(F, numba.njit(nogil=True, error_model="numpy", no_cfunc_wrapper=True)(function))
