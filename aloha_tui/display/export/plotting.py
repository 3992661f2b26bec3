"""Matplotlib, made independent of the environment and the settings that it finds on a machine."""

import os
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from importlib.util import find_spec

from aloha_tui.text import InputError

_SETTINGS = {"text.parse_math": False, "pdf.fonttype": 42, "font.size": 8}
"""Users' labels are text, never TeX; and publishers refuse Type 3 fonts."""


def check_matplotlib() -> None:
    if find_spec("matplotlib") is None:
        raise InputError("A PDF or PNG needs matplotlib. In the clone, run: pip install '.[plot]'. SVG needs nothing.")


@contextmanager
def plotting() -> Iterator[None]:
    """Draw with Matplotlib's defaults and our settings, whatever a matplotlibrc says."""
    check_matplotlib()
    _import_matplotlib()
    from matplotlib import style

    with style.context(["default", _SETTINGS]), warnings.catch_warnings(action="ignore"):
        yield


def _import_matplotlib() -> None:
    """Import Matplotlib without failing on a backend that a notebook's MPLBACKEND names and this environment lacks."""
    if "matplotlib" in sys.modules or not (backend := os.environ.pop("MPLBACKEND", "")):
        return
    try:
        import matplotlib
    finally:
        os.environ["MPLBACKEND"] = backend
    with suppress(ValueError):  # files need no backend, but the caller's own plots may
        matplotlib.rcParams["backend"] = backend
