"""Positions in a table, as spreadsheets export them."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from aloha_tui.model.errors import InputError, located
from aloha_tui.model.layout import Point
from aloha_tui.model.numbers import real, tidy
from aloha_tui.model.phrases import quoted

HEADER_WITHIN = 50
_AXES = {
    "latitude": {"lat", "latitude", "breite", "breitengrad", "latitud", "latitudine"},
    "longitude": {"lon", "lng", "long", "longitude", "länge", "längengrad", "longitud", "longitudine"},
    "x": {"x", "easting"},
    "y": {"y", "northing"},
}
_MISSING = {"", "na", "n/a", "n.a.", "#n/a", "#na", "nan", "null", "none", "nil", "-", "--", "?", "unknown", "\\n", "."}
_MISSING |= {"<na>", "#value!", "#ref!", "#num!", "#null!", "#div/0!", "#name?"}
_ANGLE = re.compile(r"(\d+(?:[.,]\d+)?) ?[°o]? ?(?:(\d+(?:[.,]\d+)?) ?['′] ?(?:(\d+(?:[.,]\d+)?) ?(?:\"|′′|''))?)?")


class Listing(NamedTuple):
    rows: list[tuple[str, Point | None]]
    """Where each entry stands in its file, and its place (longitude as x) if it has one."""
    geographic: bool


def read_table(text: str) -> Listing:
    delimiter, skip, header, axes = _find_header(text)
    rows: list[tuple[str, Point | None]] = []
    cells, split = [], 0
    for line, row in islice(_rows(text, delimiter), skip + 1, None):
        if (
            not any(cell.strip() for cell in row)
            or row == header
            or (row[0].startswith("#") and len(row) <= max(axes.values()))
        ):
            continue
        if any("\n" in cell and re.search(rf"\d ?{re.escape(delimiter)} ?-?\d", cell) for cell in row):
            raise InputError(f"line {line} opens a quote that swallows the next rows. Close or remove it.")
        if any(cell.strip() for cell in row[len(header) :]):
            raise InputError(
                f"line {line} has {len(row)} cells but the header has {len(header)}. "
                f"Put quotes around cells that hold {quoted(delimiter)}, or use decimal points."
            )
        four = row[min(axes.values()) :][:4]
        split += delimiter == "," and len(four) == 4 and all(re.fullmatch(r"-?\d+", cell.strip()) for cell in four)
        cells.append((line, [row[column] if column < len(row) else "" for column in axes.values()]))
    geographic = "latitude" in axes
    if geographic and split > len(cells) / 2:
        raise InputError("the positions seem split at decimal commas. Use decimal points, or semicolons between cells.")
    # A comma before three digits may group thousands. Degrees have none, and other rows may tell.
    decimal_comma = geographic or any(
        re.fullmatch(r"-?(0,\d+|\d+,(\d{1,2}|\d{4,}))", c.strip()) for _, r in cells for c in r
    )
    for line, pair in cells:
        with located(f"line {line}"):
            x, y = (coordinate(cell, axis, decimal_comma=decimal_comma) for cell, axis in zip(pair, axes, strict=True))
        rows.append((f"line {line}", None if x is None or y is None else Point(x, y)))
    return Listing(rows, geographic)


def _rows(text: str, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=False)
    line = 1
    try:
        for row in reader:
            yield line, row
            line = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"line {line} cannot be read as CSV: {error}. Check its quotes.") from None


def _find_header(text: str) -> tuple[str, int, list[str], dict[str, int]]:
    """The delimiter, the header's position and cells, and the columns of x and y (or longitude and latitude)."""
    candidates = []
    for delimiter in ",;\t| ":
        for index, (line, row) in enumerate(islice(_rows(text, delimiter), HEADER_WITHIN)):
            columns = {axis: _columns_named(row, names) for axis, names in _AXES.items()}
            for pair in (("longitude", "latitude"), ("x", "y")):
                found = {axis: columns[axis] for axis in pair}
                if all(found.values()) and not set(found[pair[0]]) & set(found[pair[1]]):
                    candidates.append((delimiter == " ", -len(row), index, line, delimiter, row, found))
                    break
    if not candidates:
        raise InputError(
            f"no header with latitude and longitude, or x and y, in the first {HEADER_WITHIN} rows. Name those columns."
        )
    # A title may mention the same words, but the header has more cells.
    *_, index, line, delimiter, header, found = min(candidates, key=lambda candidate: candidate[:3])
    for axis, columns_found in found.items():
        if len(columns_found) > 1:
            names = " and ".join(quoted(header[column]) for column in columns_found[:2])
            raise InputError(f"line {line}: both {names} could be the {axis}. Rename or remove one.")
    return delimiter, index, header, {axis: columns_found[0] for axis, columns_found in found.items()}


def _columns_named(row: list[str], names: set[str]) -> list[int]:
    """The cells that are one of the names or, failing that, hold one as a word: `Lat (°N)`, `location.latitude`."""
    words = [re.findall(r"[^\W\d_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", cell[:60]).lower()) for cell in row]
    exact = [column for column, cell in enumerate(words) if len(cell) == 1 and cell[0] in names]
    return exact or [column for column, cell in enumerate(words) if len(cell) <= 4 and names & set(cell)]


def coordinate(cell: str, axis: str, *, decimal_comma: bool = True) -> float | None:
    """A number, or an angle such as 47°22′N. None if the cell says that there is none."""
    text = tidy(cell[:100]).removeprefix("=").strip('"') if cell.startswith("=") else tidy(cell[:100]).lstrip("'")
    if text in _MISSING:
        return None
    if re.fullmatch(r"\(\d[\d.,]*\)", text):  # accountants' minus
        text = "-" + text[1:-1]
    if re.fullmatch(r"-?\d{1,3}((,\d{3})+\.|(\.\d{3})+,|([ ']\d{3})+[.,])\d+", text):
        text = re.sub(r"[,. '](?=.*[,.])", "", text)
    compass = {"latitude": "ns", "longitude": "ew"}.get(axis)
    if compass and (parts := re.fullmatch(rf"([-+{compass}]?) ?([^a-z]+?|\d+o[^a-z]*?) ?([{compass}]?)", text)):
        angle = _ANGLE.fullmatch(parts[2])
        if angle and not (parts[1] and parts[3]):
            degrees = sum(float(part.replace(",", ".")) / 60**rank for rank, part in enumerate(angle.groups()) if part)
            return -degrees if (parts[1] or parts[3]) in ("-", compass[1]) else degrees
    try:
        sign, size = (-1, text[1:]) if text.startswith("-") else (1, text)
        number = sign * real(size.replace(",", ".") if decimal_comma and size.count(",") == 1 else size)
        if abs(number) > 1e15 or "/" in text or "%" in text:
            raise InputError("is not a position. Write a plain number.")
    except InputError as error:
        raise InputError(f"{axis} = {quoted(cell)} {error}") from None
    return number
