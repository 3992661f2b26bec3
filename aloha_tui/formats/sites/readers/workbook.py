"""The sheets of an Excel workbook."""

import io
import re
import warnings
from collections.abc import Iterator
from itertools import repeat
from typing import Any
from zipfile import ZipFile

from aloha_tui.formats.cells import UNSAVED, cell_text
from aloha_tui.formats.sites.listing import MOST_COLUMNS, Listing
from aloha_tui.formats.sites.table import NO_HEADER, Row, entries_of, find_header, read_rows
from aloha_tui.formats.user_file import UserFile
from aloha_tui.text import InputError, quoted, some_of

_NO_VALUE = re.compile(rb"(</f>|<f [^>]*/>)\s*(<v ?/>|<v></v>|</c>)")


def read_workbook(data: bytes, archive: ZipFile, file: UserFile, most: int) -> Listing:
    from openpyxl import load_workbook  # slow to import

    with warnings.catch_warnings(action="ignore"):
        book = load_workbook(io.BytesIO(data), read_only=True, data_only=True)
        headers = {sheet.title: header for sheet in book.worksheets if (header := find_header(_rows(sheet)))}
        hidden = [title for title in headers if book[title].sheet_state != "visible"]
        shown = file.picked(hidden) or [title for title in headers if title not in hidden]
        if not shown:
            raise file.choice("Only hidden sheets have positions", hidden) if hidden else InputError(NO_HEADER)
        title = file.one_of(shown, "the sheet")
        file.say(
            f"sheet {quoted(title)}" + (f", not the hidden {some_of(hidden)}" if hidden and title not in hidden else "")
        )
        sheets = (name for name in archive.namelist() if name.startswith("xl/worksheets/"))
        unsaved = any(_NO_VALUE.search(archive.read(name)) for name in sheets)
        formulas = load_workbook(io.BytesIO(data), read_only=True)[title] if unsaved else None
        return read_rows(entries_of(_rows(book[title], formulas), headers[title], most), headers[title], file, "row")


def _rows(sheet: Any, formulas: Any = None) -> Iterator[Row]:
    """The rows that hold something. `formulas` is the same sheet with its formulas in place of their values."""
    empty = None
    written = _cells(formulas) if formulas else repeat(None)
    for number, (row, formula_row) in enumerate(zip(_cells(sheet), written, strict=False), 1):
        if row is empty:  # openpyxl gives one object for all the rows that the file leaves out
            continue
        cells = [
            cell_text(cell.value)
            if cell.value is not None
            else UNSAVED
            if formula_row and _is_unsaved(cell, formula_row[column])
            else ""
            for column, cell in enumerate(row)
        ]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            yield number, cells
        else:
            empty = row


def _cells(sheet: Any) -> Iterator[Any]:
    sheet.reset_dimensions()  # some programs state them wrongly
    yield from sheet.iter_rows(max_col=MOST_COLUMNS)


def _is_unsaved(cell: Any, written: Any) -> bool:
    """Whether a workbook's cell has a formula without a saved value.

    One whose value is empty text has a string's type.
    """
    return bool(written.data_type == "f" and cell.data_type == "n")
