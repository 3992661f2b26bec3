"""Files written whole or not at all."""

import os
import secrets
import shutil
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from aloha_tui.model.errors import InputError, WorkError
from aloha_tui.model.phrases import printable, quoted

FORMAT = 1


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


def write_atomically(path: Path, content: str | bytes) -> None:
    data = content.encode(errors="replace") if isinstance(content, str) else content
    target = path.resolve()  # a link stays a link
    temporary = _temporary(target)
    try:
        if is_stream(path):
            path.write_bytes(data)
            return
        with temporary.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, temporary)
        temporary.replace(target)
    except OSError as error:
        kept = " The file there is as it was." if os.path.lexists(target) else ""
        raise WorkError(f"{printable(str(path))} could not be written: {_cause(error)}.{kept}") from None
    finally:
        with suppress(OSError):
            temporary.unlink()


def is_stream(path: Path) -> bool:
    """Whether this is a pipe or a device, which must be written to and never replaced."""
    return path.exists() and not path.is_file()


def _temporary(target: Path) -> Path:
    return target.with_name(f".{target.name[:40]}.{secrets.token_hex(4)}.tmp")


def _cause(error: Exception) -> str:
    return (getattr(error, "strerror", None) or str(error)).lower()
