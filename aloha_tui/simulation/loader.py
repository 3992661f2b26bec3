"""Brings compiled code in on first use. A cache that is missing, read-only, stale or damaged costs only time."""

import hashlib
import importlib
import threading
from contextlib import suppress
from pathlib import Path
from typing import Any, Literal

Kernel = Literal["one_pass", "staged"]

compiling = threading.Event()
"""Set while a kernel is compiled, which takes seconds, so that the front ends can say so."""

_lock = threading.Lock()
_ready: dict[Kernel, Any] = {}


def is_ready(name: Kernel) -> bool:
    return name in _ready


def call(name: Kernel, *arguments: object) -> Any:
    if name not in _ready:
        with _lock:
            if name not in _ready:
                _ready[name] = _load(name, arguments)
    return _ready[name](*arguments)


def _load(name: Kernel, arguments: tuple[object, ...]) -> Any:
    function = importlib.import_module(f"aloha_tui.simulation.kernel.{name}").count
    signature = tuple(map(function.typeof_pyval, arguments))
    try:
        function.enable_caching()
        folder = Path(function.stats.cache_path)
        seal = folder / f"{name}.seal"
        sealed = seal.exists() and seal.read_bytes() == _fingerprint(folder, name)
        if not sealed:
            for file in _cached(folder, name):
                file.unlink(missing_ok=True)
    except (RuntimeError, OSError):  # nowhere to keep a cache
        from aloha_tui.simulation.kernel.jit import entry

        function, seal, sealed = entry(function.py_func), None, False
    if not sealed:
        compiling.set()
    try:
        with suppress(OSError):  # a failed save comes after the compile
            function.compile(signature)
            if seal and (fingerprint := _fingerprint(folder, name)) != (sealed and seal.read_bytes()):
                seal.write_bytes(fingerprint)
    finally:
        compiling.clear()
    return function


def _cached(folder: Path, name: Kernel) -> list[Path]:
    return sorted(folder.glob(f"{name}.*.nb[ic]"))


def _fingerprint(folder: Path, name: Kernel) -> bytes:
    """A hash of the cache and its sources. Numba runs damaged machine code unchecked, and watches one source file."""
    here = Path(__file__).parent
    sources = [*sorted(here.glob("kernel/*.py")), here / "setting.py", here / "workspace.py"]
    sources += [here.parent / "model" / "randomness.py"]
    digest = hashlib.sha256()
    for file in sources + _cached(folder, name):
        digest.update(file.read_bytes())
    return digest.digest()
