"""The one writer of users' files: whole or not at all, never over an input, and keeping what it replaces."""

import os
import re
import shutil
import time
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path

from aloha_tui.files.spares import keep_spares
from aloha_tui.formats.inputs import kinds_read
from aloha_tui.text import InputError, WorkError, printable, quoted
from aloha_tui.text.warnings import note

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


def check_not_an_input(path: Path, document: str = "") -> None:
    """Refuse a file that has been read, unless it was opened as the kind of `document` that is to be saved to it."""
    if (kinds := kinds_read(path)) and not (document and document in kinds) and not is_stream(path):
        goes_on = ", or `sweep --resume` to go on with that sweep" if "sweep" in kinds else ""
        raise InputError(f"{printable(str(path))} is also an input. Choose another name{goes_on}.")


def check_writable(path: Path, document: str = "") -> None:
    """Refuse a path that cannot or must not be written, before any work is spent on it."""
    check_not_an_input(path, document)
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


def write_files(files: Mapping[Path, str | bytes], document: str = "", *, growing: bool = False) -> None:
    """Write a user's files. If one is refused, the error says where they are kept instead.

    `growing` says that the file's present content lives on in the new one, and so needs no spare copy.
    """
    contents = {path: as_bytes(content) for path, content in files.items()}
    for path in contents:
        check_not_an_input(path, document)
    try:
        if not growing:
            keep_replaced([path for path, data in contents.items() if not _holds(path, data)])
        for path, data in contents.items():
            write_atomically(path, data)
    except WorkError as error:
        if any(map(is_stream, contents)):
            raise
        if not (folder := keep_spares({path.name: data for path, data in contents.items()})):
            raise NowhereToWriteError(str(error)) from None
        raise WorkError(f"{error} The result is in {_place(folder, list(contents))}") from None


def keep_replaced(paths: Sequence[Path]) -> None:
    """Copy the files that are about to be replaced to the state folder, and say where they are."""
    if not (old := [path for path in paths if path.is_file() and path.stat().st_size and not is_stream(path)]):
        return
    if not (folder := keep_spares({path.name: path for path in old})):
        raise WorkError(f"{printable(str(old[0]))} was left as it is, since no copy of it could be kept.")
    what = f"{printable(old[0].name)} is" if len(old) == 1 else f"{len(old)} files are"
    note(f"The earlier {what} kept in {_place(folder, old)}", important=True)


def _place(folder: Path, paths: Sequence[Path]) -> str:
    return printable(str(folder / paths[0].name if len(paths) == 1 else folder))


def _holds(path: Path, data: bytes) -> bool:
    with suppress(OSError):
        return path.is_file() and path.stat().st_size == len(data) and path.read_bytes() == data
    return False


def write_atomically(path: Path, content: str | bytes) -> None:
    """Write a file whole or not at all. This guards and keeps nothing, so users' files go through `write_files`."""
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
    """Move a file onto another, with a few retries.

    Windows refuses while a virus scanner holds the file for a moment.
    """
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
    """The file descriptor behind a name such as /dev/stdout, if any.

    Opened anew, a file there would lose its contents.
    """
    for _ in range(8):
        if match := re.fullmatch(rf"/(dev|proc/(self|{os.getpid()}))/fd/(\d+)", str(path.parent.resolve() / path.name)):
            return int(match[3])
        if not path.is_symlink():
            break
        path = path.parent / path.readlink()
    return None


def _pass_on(old: Path, new: Path) -> None:
    """Give a new file the owner, group and permissions of the one that it replaces, as far as this user may."""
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
