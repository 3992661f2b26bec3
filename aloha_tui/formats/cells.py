"""What the cells of a table mean: the words of a header, gaps, and the marks in a column's numbers."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

from aloha_tui.text import InputError

MISSING = {"", "na", "n/a", "n.a.", "#n/a", "#na", "nan", "null", "none", "nil", "-", "--", "?", "unknown", "\\n", "."}
MISSING |= {"<na>", "#value!", "#ref!", "#num!", "#null!", "#div/0!", "#name?", ":", "...", "nodata", "no data"}
UNSAVED = "=formula"
"""Stands for a spreadsheet's formula whose value is not in the file."""
PLAIN_NUMBER = re.compile(r"-?\d{1,12}(\.\d{1,20})?", re.ASCII)
AMBIGUOUS = re.compile(r"[1-9]\d{0,2}([,.])\d{3}")
"""A number whose one mark may group thousands, or be a decimal mark."""


@lru_cache(maxsize=4096)
def words_of(header: str) -> tuple[str, ...]:
    """Split a header into lower-case words and numbers.

    >>> words_of("packetLossRatio"), words_of("Es/N0 (dB)"), words_of("POP2020")
    (('packet', 'loss', 'ratio'), ('es', 'n', '0', 'db'), ('pop', '2020'))
    """
    text = re.sub(r"dB", " db", unicodedata.normalize("NFKC", header[:100]))
    return tuple(re.findall(r"[^\W\d_]+|\d+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text).lower()))


def cell_text(cell: object) -> str:
    """A cell as text. A number is written so that its point cannot be taken for a mark for thousands."""
    text = str(cell)
    return f"{text}0" if not isinstance(cell, str) and AMBIGUOUS.fullmatch(text) else text


def check_saved(cell: str) -> None:
    if cell == UNSAVED:
        raise InputError("a formula has no value in the file. Open the workbook in a spreadsheet, and save it again.")


def is_no_data(number: float) -> bool:
    """Whether this is one of the numbers that grids and instruments write for a gap."""
    nines = re.fullmatch(r"-9{2,}(\.9+)?", f"{number:.12g}")
    return abs(number) >= 1e30 or number in (-200, -32767, -32768, -(2**31), 1 - 2**31) or bool(nines)


def grouping_mark(cells: Iterable[str]) -> str | None:
    """The mark for thousands that a column's numbers show, "" if they show that there is none, or else None."""
    decimal, ungrouped = set(), False
    for cell in cells:
        if match := re.fullmatch(r"-?[1-9]\d{0,2}([,.])\d{3}(\1\d{3}.*|(?!\1)[,.]\d+)", cell):
            return match[1]
        if not AMBIGUOUS.fullmatch(cell):
            decimal |= set(re.findall(r"^[-\d ']*([,.])\d", cell))
            ungrouped |= bool(re.match(r"-?(\d{4}|\d+[ ']\d)", cell))
    if len(decimal) == 1:
        return "." if decimal == {","} else ","
    return "" if decimal or ungrouped else None
