"""Compiled parts on disk, a file for each. One that is missing, stale, damaged or not private costs only time."""

import hashlib
import os
import stat
from contextlib import suppress
from functools import cache
from pathlib import Path

from aloha_tui.formats.folders import user_folders
from aloha_tui.simulation.native.machine_code import compiler_version, processor

_PACKAGE = Path(__file__).parents[2]
_SOURCES = ("simulation/kernel/*.py", "simulation/native/*.py", "model/randomness.py", "model/radio/[df]*.py")
_SEAL_BYTES = hashlib.sha256().digest_size


def read(part: str) -> bytes | None:
    for path in _paths(part):
        with suppress(OSError), path.open("rb") as file:
            if _is_private(os.fstat(file.fileno())) and _is_private(path.parent.stat()):
                seal, code = file.read(_SEAL_BYTES), file.read()
                if seal == _seal(part, code):
                    return code
    return None


def write(part: str, code: bytes) -> bool:
    """Keep a part in the first private folder that takes it. Return whether one did."""
    for path in _paths(part):
        temporary = path.with_name(f".{os.urandom(4).hex()}.tmp")
        try:
            path.parent.mkdir(mode=0o755, parents=True, exist_ok=True)
            if _is_private(path.parent.stat()):
                temporary.touch(mode=0o644, exist_ok=False)
                temporary.write_bytes(_seal(part, code) + code)
                temporary.replace(path)
                return True
        except OSError:
            with suppress(OSError):
                temporary.unlink()
    return False


def _user() -> int | None:
    return os.geteuid() if hasattr(os, "geteuid") else None


def _is_private(status: os.stat_result) -> bool:
    """Whether only this user and the superuser can write a file or folder. Anybody can compute a seal."""
    return _user() is None or (status.st_uid in (_user(), 0) and not status.st_mode & (stat.S_IWGRP | stat.S_IWOTH))


def _paths(part: str) -> list[Path]:
    """The files in which a part may be cached.

    Users, installations and processors that share a folder have their own.
    """
    name = f"{part}-{hashlib.sha256(repr((_PACKAGE, processor())).encode()).hexdigest()[:16]}.part"
    folders = [Path(__file__).with_name("__pycache__"), *(folder / "kernel" for folder in user_folders("cache"))]
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        folders = [Path(chosen, f"aloha-tui-{_user()}"), folders[-1]]
    return [folder / name for folder in folders]


def _seal(part: str, code: bytes) -> bytes:
    """A hash that proves a part whole and made from this very source, as machine code runs unchecked."""
    return hashlib.sha256(_origin() + part.encode() + code).digest()


@cache
def _origin() -> bytes:
    """A hash of the compiler's version and the kernel's sources, so that code from other sources never runs."""
    matches = [sorted(_PACKAGE.glob(pattern)) for pattern in _SOURCES]
    if not all(matches):
        raise RuntimeError(f"No source of the kernel matches {_SOURCES[matches.index([])]}.")
    sources = [file.read_bytes() for files in matches for file in files]
    return hashlib.sha256(b"".join([compiler_version().encode(), *sources])).digest()
