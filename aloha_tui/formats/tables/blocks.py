"""Text as blocks of rows under their headers, as spreadsheets, plot digitisers and scripts write them."""

import csv
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from functools import lru_cache
from itertools import islice, pairwise
from typing import NamedTuple

from aloha_tui.formats.cells import MISSING
from aloha_tui.formats.reading import lines_of
from aloha_tui.formats.user_file import UserFile
from aloha_tui.text import InputError, quoted
from aloha_tui.text.numbers import tidy

MOST_TABLE_BYTES = 2_000_000
MOST_LINES = 30_000
MOST_CELLS = 6000
_NUMBER = re.compile(r"([-+]?(?:\d+[.,]?\d*|[.,]\d+)(?:e[-+]?\d{1,3})?) ?(%|db)?")


class Line(NamedTuple):
    where: str
    cells: list[str]
    text: str
    after_blank: bool = False

    @property
    def is_comment(self) -> bool:
        return self.text.startswith(("#", "%")) and not "".join(self.cells[:1]).startswith("#")

    @property
    def words(self) -> str:
        return " ".join(self.text.removeprefix("# Curve title:").strip("#%,;|\t\"' ").split())


@dataclass
class Block:
    header: list[str] | None
    rows: list[Line] = field(default_factory=list)
    titles: dict[int, Line] = field(default_factory=dict)
    """The line of words that stands above a row, by the row's position."""
    breaks: set[int] = field(default_factory=set)
    """The rows that follow anything but another row."""


@lru_cache(maxsize=1 << 16)
def number_in(cell: str) -> Decimal | None:
    if not (
        match := _NUMBER.fullmatch(cell)
        or _NUMBER.fullmatch(re.sub(r"^10\^", "1e", tidy(cell[:100]).replace("٫", ".")))
    ):
        return None
    return Decimal(match[1].replace(",", ".")) / (100 if match[2] == "%" else 1)


def is_gap(cell: str) -> bool:
    return tidy(cell[:20]) in MISSING


def read_blocks(text: str, file: UserFile, is_x: Callable[[str], bool], is_known: Callable[[str], bool]) -> list[Block]:
    """Split a text into blocks of rows of numbers, each with its header.

    `is_x` tells the name of the first axis, and `is_known` that of any column that the caller understands.
    """
    if re.search(r"(?m)^ *[\w.]+ *(=|<-) *(\[|c\(|[\w.]*array\()[-\d. ]", text[:10_000]):
        raise InputError(
            "this is a program. Write its vectors as a table: a header such as load,throughput, "
            "and then one point on each line, such as 0.5,0.3."
        )
    lines = _lines(_without_tex(text) if "\\addplot" in text else text)
    if turned := _turned(lines, is_x):
        file.say("written in rows")
        return [turned]
    blocks: list[Block] = []
    above: list[Line] = []
    for line, following in pairwise([*lines, None]):
        assert line
        is_row = not line.is_comment and _is_row(line.cells) and not is_x(line.cells[0])
        if not is_row and (line.is_comment or not _is_damaged(line.cells, first=not blocks, last=not following)):
            above.append(line)
            continue
        header = _header(above, line, is_known) if above else None
        if not blocks or (header and header.cells != blocks[-1].header):
            blocks.append(Block(header and header.cells))
        block = blocks[-1]
        if titles := [
            line_above
            for line_above in above
            if re.search(r"\w", line_above.text) and line_above.where != (header and header.where)
        ]:
            block.titles[len(block.rows)] = titles[-1]._replace(
                after_blank=any(line_above.after_blank for line_above in above)
            )
        if above or line.after_blank:
            block.breaks.add(len(block.rows))
        block.rows.append(line)
        above = []
    if not any(_is_row(row.cells) for block in blocks for row in block.rows):
        raise InputError("no line has two numbers. Only tables are read: write one pair on each line.")
    file.warn_of_rows([line.where for line in above if not line.is_comment], "line", "of words at the end skipped")
    return blocks


def _without_tex(text: str) -> str:
    r"""Turn the \addplot commands of pgfplots into plain rows of points, under their legend's entries."""
    blocks = []
    for plot in text.split("\\addplot")[1:]:
        points = re.search(r"(?:coordinates|table)\s*(?:\[[^]]*\])?\s*\{([^}]*)", plot)
        entry = re.search(r"\\addlegendentry\{(.*)\}", plot)
        rows = re.sub(r"\s*(\)\s*\(|[()]|\\\\)\s*", "\n", points[1]) if points else ""
        blocks.append(f"\n# {entry[1] if entry else 'curve'}\n{rows.strip()}\n")
    return "".join(blocks)


def _lines(text: str) -> list[Line]:
    """The lines that hold something, split at the delimiter that makes most of them rows of numbers."""
    filled = ((number, line) for number, line in enumerate(lines_of(text), 1) if line.strip(' \t,;|\n"\xa0'))
    raw = list(islice(filled, MOST_LINES + 1))
    if len(raw) > MOST_LINES:
        raise InputError(f"it has more than {MOST_LINES:,} lines. Thin out its points.")
    sample = [line[:1000] for _, line in raw if not line.lstrip().startswith(("#", "%"))]
    sample = sample[:: len(sample) // 200 + 1]
    delimiter = max(";\t| ,", key=lambda delimiter: sum(_is_row(_cells(line, delimiter)) for line in sample))
    lines = []
    for (before, _), (number, line) in pairwise([(0, ""), *raw]):
        if len(line) > 20 * MOST_CELLS or len(cells := _cells(line, delimiter)) > MOST_CELLS:
            raise InputError(f"line {number} is too long for a table of points. Thin them out.")
        lines.append(Line(f"line {number}", cells, line.strip(), number > before + 1))
    return lines


def _cells(line: str, delimiter: str) -> list[str]:
    line = re.sub(r"^[#% ]++(?!n/?a\b|[\w/]+[!?])", "", line.rstrip("\n"), flags=re.IGNORECASE)
    if delimiter == " ":
        joined = re.sub(r"\s+(%|db\b|\(|\[)", r"\1", line, flags=re.IGNORECASE)
        return [cell.strip(",\"'") for cell in re.findall(r'"[^"]*"(?!\S)|\S+', joined)]
    cells = (
        next(csv.reader([line], delimiter=delimiter, skipinitialspace=True)) if '"' in line else line.split(delimiter)
    )
    cells = [cell.strip().strip("'") for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _is_row(cells: Sequence[str]) -> bool:
    """Whether a line's cells are a row of numbers. A title may hold two numbers as well, but among more words."""
    filled = list(islice(filter(None, cells), 20))
    numbers = sum(number_in(cell) is not None for cell in filled)
    return numbers >= 2 and 2 * numbers >= len(filled) and not _is_numbering(cells)


def _is_numbering(cells: Sequence[str]) -> bool:
    """Whether this is the header that pandas gives to columns without names."""
    return len(cells) > 2 and list(cells) == ["", *map(str, range(len(cells) - 1))]


def _is_damaged(cells: Sequence[str], *, first: bool, last: bool) -> bool:
    """Whether a line that is no row of numbers was meant to be one."""
    if _is_numbering(cells) or not any(number_in(cell) is not None for cell in cells):
        return not first and all(map(is_gap, cells))
    if not first and (last or number_in(cells[0]) is not None):
        return True
    return all(
        is_gap(cell) or cell.lower().lstrip("+-") in ("inf", "infinity") or re.search(r"(?<![a-zA-Z])\d", cell)
        for cell in cells
    )


def _header(above: Sequence[Line], row: Line, is_known: Callable[[str], bool]) -> Line | None:
    """The last line above a row that names its columns, or the one with most names that are known."""
    width, fitting = len(row.cells), []
    for line in reversed(above[-20:]):
        spaced = len(line.cells) == len(line.words.split())
        splits = [line.cells, re.split(r"\s*[,;\t]\s*|\s{2,}", line.text.lstrip("#% "))]
        if re.match(r'"\d+"', row.text):  # R gives the column of its rows' numbers no name
            splits.append(["", *line.cells])
        fits = (cells for cells in splits if len(cells) == width or (len(cells) > width and not spaced))
        if (cells := next(fits, None)) and (re.search(r"[^\W\d]", line.text) or _is_numbering(cells)):
            fitting.append(line._replace(cells=cells))
        elif not line.is_comment and not spaced and 2 <= sum(map(is_known, line.cells)) == len(line.cells):
            raise InputError(
                f"{row.where} has {width} cells but the header has {len(line.cells)}. "
                "Name every column, and use decimal points if commas part the cells."
            )
    plain = (line for line in fitting if width > 2 or not line.is_comment)
    best = max(fitting, key=lambda line: sum(map(is_known, line.cells)), default=None)
    return best if best and any(map(is_known, best.cells)) else next(plain, None)


def _turned(lines: Sequence[Line], is_x: Callable[[str], bool]) -> Block | None:
    """Transpose a table whose curves run along its rows: with a name before each row, or as just two rows
    of numbers.
    """
    rows = [line.cells for line in lines[:40] if not line.is_comment and _is_row(line.cells)]
    if len(lines) > 40 or len(rows) < 2 or len(rows[0]) < 3:
        return None
    header = ["row 1", "row 2"]
    if is_x(rows[0][0]) and all(number_in(row[0]) is None for row in rows):
        header, rows = [row[0] for row in rows], [row[1:] for row in rows]
    else:
        xs = [number for cell in rows[0] if (number := number_in(cell)) is not None]
        steady = len(xs) == len(rows[0]) == len(rows[1]) and all(a < b for a, b in pairwise(xs))
        if not steady or len(rows) > 2 or any(len(line.cells) == len(xs) for line in lines if line.cells not in rows):
            return None
    columns = [["".join(row[index : index + 1]) for row in rows] for index in range(max(map(len, rows)))]
    numbered = enumerate(columns, 2 if is_x(header[0]) else 1)
    return Block(header, [Line(f"column {number}", cells, " ".join(cells)) for number, cells in numbered])


def not_numbers(row: Line) -> InputError:
    return InputError(f"{row.where} is not numbers like the other lines: {quoted(row.text)}. Mend it.")
