"""From a user's file to text. Every reader starts here."""

import os
import re
import stat
from collections.abc import Iterator
from pathlib import Path

from aloha_tui.formats.inputs import note_input
from aloha_tui.text import InputError, located, printable, quoted
from aloha_tui.text.warnings import note

MOST_BYTES = 64_000_000
_PACKAGE = Path(__file__).parent.parent
# The wheel carries the presets inside the package; a checkout keeps them beside it.
PRESETS = _PACKAGE / "presets" if (_PACKAGE / "presets").is_dir() else _PACKAGE.parent / "presets"
_ENCODINGS = [
    *("ascii", "utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "gb18030", "big5"),
    *(f"cp{page}" for page in (874, 932, 949, *range(1250, 1259))),
]


def user_path(text: str | Path) -> Path:
    try:
        if "\0" not in str(text):
            return Path(text).expanduser()
    except RuntimeError:
        pass
    raise InputError(f"{quoted(str(text))} is not a path. Check its spelling.")


def read_text(path: Path, *, most: int = MOST_BYTES, ours: bool = False) -> str:
    """A file's text. One that is `ours` is UTF-8, which spares the first paint a tenth of a second."""
    data = read_bytes(path, most=most)
    with located(printable(str(path))):
        return data.decode("utf-8-sig", "replace") if ours or path.parent == PRESETS else decoded(data, path.name)


def read_bytes(path: Path, *, most: int = MOST_BYTES) -> bytes:
    with located(printable(str(path))):
        try:
            if stat.S_ISDIR(path.stat().st_mode):
                raise InputError("this is a folder. Name a file in it.")
            with path.open("rb") as file:
                data = file.read(most + 1)
            note_input(path)
        except OSError as error:
            raise InputError(f"cannot be read: {(error.strerror or str(error)).lower()}. Check the path.") from None
        if len(data) > most:
            raise InputError(f"the file is larger than {most // 10**6} MB, the most for its kind. Is it the right one?")
        return data


def decoded(data: bytes, name: str) -> str:
    """Decode a file's bytes as text with plain line ends, whatever editor or system saved it."""
    if name.lower().endswith((".dbf", ".shx")):
        raise InputError("this is one part of a shapefile. Name its .shp instead.")
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise InputError("this is a workbook or an archive, not text. Save it as CSV, or sites also as .xlsx.")
    import chardet

    known = None if data.startswith(b"<?xml") else _ENCODINGS  # XML may declare any encoding
    sample = data.translate(bytes.maketrans(b"\x1a\x1e", b"  "))  # these marks of DOS and of JSON sequences look binary
    encoding = chardet.detect(sample, max_bytes=len(data) + 1, include_encodings=known, compat_names=False)["encoding"]
    if not encoding or "\0" in (text := data.decode(encoding, "replace")):
        raise InputError("this is not a text file. Unpack it, or save it as UTF-8.")
    if not encoding.startswith(("utf", "ascii")):
        note(f"{printable(name)} is read as {encoding}. If names look wrong, save it as UTF-8.")
    return re.sub("\r\r?\n?", "\n", text.lstrip("\ufeff").rstrip("\x1a"))


def lines_of(text: str) -> Iterator[str]:
    """The lines with their ends, one at a time, so that a limit can stop the reading of a large file."""
    return (match[0] for match in re.finditer(r".*\n|.+", text))


def names_file(value: object) -> bool:
    """Whether a value is the name of a file. No polynomial and no list of numbers looks like one."""
    return isinstance(value, os.PathLike) or bool(
        isinstance(value, str) and re.search(r"\.[a-z]{2,7}($|#)|^\.{0,2}/", value, re.I)
    )
