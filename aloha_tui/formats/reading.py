"""From a user's file to text. Every reader starts here."""

import codecs
import os
import re
import stat
from collections.abc import Iterator
from pathlib import Path

from aloha_tui.formats.inputs import note_input
from aloha_tui.text import InputError, located, log, printable, quoted

MOST_BYTES = 64_000_000
_PACKAGE = Path(__file__).parent.parent
# The wheel carries the presets inside the package; a checkout keeps them beside it.
PRESETS = _PACKAGE / "presets" if (_PACKAGE / "presets").is_dir() else _PACKAGE.parent / "presets"
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = [
    "cp1252",
    "cp1250",
    "cp1251",
    "cp1253",
    "cp1254",
    "cp1257",
    "cp874",
    "cp932",
    "gb18030",
    "cp949",
    "cp950",
]


def user_path(text: str | Path) -> Path:
    try:
        if "\0" not in str(text):
            return Path(text).expanduser()
    except RuntimeError:
        pass
    raise InputError(f"{quoted(str(text))} is not a path. Check its spelling.")


def read_text(path: Path, *, most: int = MOST_BYTES) -> str:
    data = read_bytes(path, most=most)
    with located(printable(str(path))):
        return decoded(data, printable(path.name))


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
    """Text with plain line ends, whatever editor or system saved it."""
    if name.lower().endswith((".dbf", ".shx")):
        raise InputError("this is one part of a shapefile. Name its .shp instead.")
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise InputError("this is a workbook or an archive, not text. Save it as CSV, or sites also as .xlsx.")
    encoding = next((encoding for mark, encoding in _MARKS if data.startswith(mark)), "utf-8")
    if encoding == "utf-8" and data[:400].count(0) > len(data[:400]) / 4:
        encoding = "utf-16-le" if data[1:400:2].count(0) > data[:400:2].count(0) else "utf-16-be"
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError:
        if encoding != "utf-8" or 0 in data:
            raise InputError("this is not a text file, or it is cut short. Save it as UTF-8.") from None
        encoding = _code_page(data)
        text = data.decode(encoding, errors="replace")
        log.warning(f"{name} is not valid UTF-8, and was read as {encoding}. If names look wrong, save it as UTF-8.")
    if "\0" in text:
        raise InputError("this is not a text file. Save it as UTF-8.")
    return re.sub("\r\r?\n?", "\n", text.lstrip("\ufeff").rstrip("\x1a"))


def _code_page(data: bytes) -> str:
    loosely = data.decode(errors="replace")
    if len(re.findall("[\x80-\ufffc]", loosely)) > 2 * loosely.count("\ufffd"):  # a few stray bytes
        return "utf-8"
    # Letters outside ASCII that stand singly are Western. Guessing from so few does more harm than good.
    if not re.search(rb"[\x80-\xff]{3}|[\x81\x8d\x8f\x90\x9d]", data):
        return "cp1252"
    from charset_normalizer import from_bytes

    foreign = b" ".join(word for word in re.split(rb'[\s,;"]', data[:1_000_000]) if not word.isascii())
    best = from_bytes(foreign[:100_000], cp_isolation=_CODE_PAGES).best()
    return best.encoding if best else "cp1252"


def lines_of(text: str) -> Iterator[str]:
    """The lines with their ends, one at a time, so that a limit can stop the reading of a large file."""
    return (found[0] for found in re.finditer(r".*\n|.+", text))


def names_file(value: object) -> bool:
    """Whether a value is the name of a file. No polynomial and no list of numbers looks like one."""
    return isinstance(value, os.PathLike) or bool(
        isinstance(value, str) and re.search(r"\.[a-z]{2,7}($|#)|^\.{0,2}/", value, re.I)
    )
