"""Files written whole or not at all."""

import os
import re
import shutil
import time
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from aloha_tui.files.spares import keep_spare
from aloha_tui.text import InputError, WorkError, printable, quoted

FORMAT = 1
PAUSES = (0.02, 0.1, 0.4)
"""Seconds between the tries to replace a file."""


class NowhereToWriteError(WorkError):
    """Neither a result's own path nor the state folder takes it, as on a full disk."""


def check_format(number: object) -> None:
    if str(number).strip() not in (str(FORMAT), f"{FORMAT}.0"):
        raise InputError(
            f"format = {quoted(number)} is not known to this version, which reads format {FORMAT}. Upgrade aloha-tui.",
            "format",
        )


def kind_of(path: Path, kinds: Sequence[str]) -> str:
    """The format that a file's extension picks."""
    kind = {"txt": "text"}.get(extension := path.suffix.lower().removeprefix("."), extension)
    if kind not in kinds:
        endings = ", ".join(f".{known}".replace(".text", ".txt") for known in kinds)
        raise InputError(f"{printable(str(path))}: the extension picks the format. End the name in one of {endings}.")
    return kind


def check_writable(path: Path) -> None:
    """Refuse a path that cannot be written, before any work is spent on it."""
    try:
        if path.is_dir():
            problem = "it is a folder"
        elif path.exists() and not os.access(path, os.W_OK):
            problem = "it is read-only"
        elif is_stream(path):
            return
        elif not path.resolve().parent.is_dir():
            problem = "its folder does not exist"
        else:
            probe = _temporary(path.resolve())
            probe.touch()
            probe.unlink()
            return
    except (OSError, RuntimeError) as error:
        problem = _cause(error)
    raise InputError(f"{printable(str(path))} cannot be written: {problem}. Choose another path.")


def as_bytes(content: str | bytes) -> bytes:
    return content.encode(errors="replace") if isinstance(content, str) else content


def write_result(path: Path, content: str | bytes) -> None:
    """Write what took work to make. If the path refuses it, the error says where it is kept instead."""
    try:
        write_atomically(path, content)
    except WorkError as error:
        if is_stream(path):
            raise
        if not (spare := keep_spare(path.name, as_bytes(content))):
            raise NowhereToWriteError(str(error)) from None
        raise WorkError(f"{error} The result is in {printable(str(spare))}") from None


def write_atomically(path: Path, content: str | bytes) -> None:
    data = as_bytes(content)
    target = path.resolve()  # a link stays a link
    temporary = _temporary(target)
    try:
        if is_stream(path):
            descriptor = _descriptor(path)
            with path.open("wb") if descriptor is None else os.fdopen(descriptor, "wb", closefd=False) as stream:
                stream.write(data)
            return
        with temporary.open("xb") as file:
            if target.exists():
                _pass_on(target, temporary)
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        _replace(target, temporary)
    except OSError as error:
        kept = " The file there is as it was." if os.path.lexists(target) else ""
        raise WorkError(f"{printable(str(path))} could not be written: {_cause(error)}.{kept}") from None
    finally:
        with suppress(OSError):
            temporary.unlink()


def _replace(target: Path, new: Path) -> None:
    """Windows refuses while another program holds the file, which a virus scanner does for only a moment."""
    for seconds in PAUSES:
        with suppress(PermissionError):
            new.replace(target)
            return
        time.sleep(seconds)
    new.replace(target)


def is_stream(path: Path) -> bool:
    """Whether this is a pipe, a device or an open descriptor, which must be written to and never replaced."""
    return _descriptor(path) is not None or (path.exists() and not path.is_file())


def _descriptor(path: Path) -> int | None:
    """The number behind a name such as /dev/stdout. Opened anew, a file there would lose what it holds."""
    for _ in range(8):
        if found := re.fullmatch(rf"/(dev|proc/(self|{os.getpid()}))/fd/(\d+)", str(path.parent.resolve() / path.name)):
            return int(found[3])
        if not path.is_symlink():
            break
        path = path.parent / path.readlink()
    return None


def _pass_on(old: Path, new: Path) -> None:
    """A file that takes another's place keeps its owner, group and permissions, as far as this user may give them."""
    status = old.stat()
    for owner, group in ((-1, status.st_gid), (status.st_uid, -1)) if hasattr(os, "chown") else ():
        with suppress(OSError):
            os.chown(new, owner, group)
    with suppress(OSError):  # some file systems keep none of this
        shutil.copystat(old, new)


def _temporary(target: Path) -> Path:
    return target.with_name(f".{target.name[:40]}.{os.urandom(4).hex()}.tmp")


def _cause(error: Exception) -> str:
    return (getattr(error, "strerror", None) or str(error)).lower()
