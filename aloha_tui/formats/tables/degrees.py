"""A degree distribution in a file: a table of degrees and weights, or a polynomial."""

import re
from collections.abc import Mapping, Sequence

from aloha_tui.formats.cells import words_of
from aloha_tui.formats.reading import read_text
from aloha_tui.formats.tables.columns import Axis
from aloha_tui.formats.tables.curves import read_curves
from aloha_tui.formats.user_file import UserFile
from aloha_tui.text import InputError, located, printable
from aloha_tui.text.degrees import EDGES
from aloha_tui.text.numbers import tidy

MOST_BYTES = 1_000_000
MOST_LINES = 2000
_WIDE = re.compile(r"\d+([;|\t ,])[^x:]*\1[^x:]*\d%?$")
"""A degree with several weights."""
_NUMBER = r"\+?\d*[.,]?\d+(?:e[-+]?\d+)? ?%?|\d+/\d+|-[\d.,]+"


def _rank_degree(header: str) -> int:
    return int(words_of(header) in (("d",), ("l",), ("q",), ("degree",), ("degrees",), ("replicas",), ("copies",)))


def degrees_in(file: UserFile) -> str:
    """The file's Λ on one line, as a polynomial or as pairs of degree and weight."""
    text = read_text(file.path, most=MOST_BYTES)
    lines = [(number, tidy(line.partition("#")[0])) for number, line in enumerate(text.split("\n"), 1)]
    if sum(bool(line) for _, line in lines) > MOST_LINES:
        raise InputError(f"{printable(str(file.path))}: it has more than {MOST_LINES:,} lines. Is it the right one?")
    words = " ".join(line.partition("#")[0] for line in text.split("\n"))
    rows = {number: row for number, line in lines if (row := _pair(line))}
    if rows and (EDGES.search(words) or re.search(r"(?i)\bedges?\b", words)):
        raise InputError(
            f"{printable(str(file.path))}: λ usually counts edges. For shares of users, divide each weight by its "
            "degree and scale the sum to 1. Then name the column weight."
        )
    if file.picks or sum(bool(_WIDE.match(line)) for number, line in lines if number not in rows) > len(rows):
        (curve,) = read_curves(file, Axis("degree", _rank_degree), Axis("weight", lambda _: 0), most=1)
        return "; ".join(f"{degree:g}:{weight!r}" for _, degree, weight in curve.pairs)
    with located(printable(str(file.path))):
        return _terms(rows, lines, file) if rows else words


def _pair(line: str) -> tuple[str, str] | None:
    """Split a line into a degree and its weight, or return None. A comma parts the two only where nothing else does."""
    line = re.sub(r"""["']""", " ", line).strip(" \t;|,")
    for between in (r"\s*[;:|=]\s*|\s*,\s+|\s+,\s*|\s+(?!%)", ","):
        cells = re.split(between, line)
        numbers = [bool(re.fullmatch(_NUMBER, cell)) for cell in cells]
        if numbers[:2] == [True, True] and all(re.match(r"[^\W\d]{2}", remark) for remark in cells[2:3]):
            return cells[0], cells[1]
    return None


def _terms(rows: Mapping[int, tuple[str, str]], lines: Sequence[tuple[int, str]], file: UserFile) -> str:
    """Join a table's rows as pairs of degree and weight.

    A row that is not understood is refused, as it would change Λ.
    """
    for number, line in lines:
        if number not in rows and re.search(r"\d", line) and (number > min(rows) or not re.match(r"\W*[^\W\d]", line)):
            raise InputError(f"line {number} is not a degree and its weight. Write two numbers, such as 2 0.5.")
    whole_numbers = [
        all(re.fullmatch(r"\+?\d+([.,]0*)?", _plain(row[side])) for row in rows.values()) for side in (0, 1)
    ]
    degree, weight = (1, 0) if whole_numbers == [False, True] else (0, 1)
    file.say(f"degrees in column {degree + 1} and weights in column {weight + 1}")
    return "; ".join(f"{_plain(row[degree])}:{row[weight]}".replace(",", ".") for row in rows.values())


def _plain(degree: str) -> str:
    """Write a degree as a whole number, where NumPy has written 2 as 2.000e+00."""
    return f"{float(degree.replace(',', '.')):g}" if re.fullmatch(r"\+?\d[.,]\d*e\+\d\d", degree) else degree
