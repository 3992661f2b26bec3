"""CSV and its relatives, as spreadsheets export them."""

import csv
import re
from collections.abc import Iterator
from contextlib import suppress

from aloha_tui.formats.reading import MOST_BYTES, lines_of
from aloha_tui.formats.sites.coordinates import is_wkt, point_of
from aloha_tui.formats.sites.listing import Listing
from aloha_tui.formats.sites.table import NO_HEADER, Header, Row, entries_of, find_header, read_rows
from aloha_tui.formats.user_file import UserFile
from aloha_tui.text import InputError, quoted

_ALIGNED = "  "
"""In a table that is aligned by spaces, a single one may stand within a cell."""
_GEONAMES = [
    "id", "name", "ascii", "other names", "latitude", "longitude", "class", "code", "country", "other countries",
    "admin1", "admin2", "admin3", "admin4", "population", "elevation", "dem", "time zone", "date",
]  # fmt: skip
_GEONAMES_ROW = re.compile(r"\d+(\t[^\t\n]*){3}(\t-?\d+(\.\d+)?){2}\t[A-Z]?(\t[^\t\n]*){12}(\n|$)")


def read_delimited(text: str, file: UserFile, most: int) -> Listing:
    if _GEONAMES_ROW.match(text):
        file.say("a GeoNames dump")
        header = Header(0, _GEONAMES, {"longitude": [5], "latitude": [4]})
        rows = enumerate((line.rstrip("\n").split("\t") for line in lines_of(text)), 1)
        return read_rows(entries_of(rows, header, most), header, file)
    delimiter, header = _header(text, file)
    entries = entries_of(_rows(text, delimiter), header, most)
    first, split = min(columns[0] for columns in header.columns.values()), 0
    for line, row in entries:
        if "\n" in "".join(row) and _swallows_rows(row, delimiter, header):
            raise InputError(f"line {line} opens a quote that swallows the next rows. Close or remove it.")
        if "".join(row[len(header.cells) :]).strip() or (" " in delimiter and _count(row) < _count(header.cells)):
            raise InputError(
                f"line {line} has {len(row)} cells but the header has {len(header.cells)}. "
                f"Put quotes around cells that are empty or hold {quoted(delimiter)}, or use decimal points."
            )
        four = row[first : first + 4]
        split += delimiter == "," and len(four) == 4 and all(re.fullmatch(r"-?\d+", cell.strip()) for cell in four)
    if len(header.columns.get("latitude", ())) == 1 and split > len(entries) / 2:
        raise InputError("the positions seem split at decimal commas. Use decimal points, or semicolons between cells.")
    return read_rows(entries, header, file)


def _count(cells: list[str]) -> int:
    return sum(cell not in ("", "#") for cell in cells)


def _header(text: str, file: UserFile) -> tuple[str, Header]:
    """Find a table's delimiter and its header. An .xyz file may leave its header out."""
    candidates = [
        (delimiter, header) for delimiter in (*",;\t| ", _ALIGNED) if (header := find_header(_rows(text, delimiter)))
    ]
    if candidates:
        # A header such as "id lat lon" is also one cell that seems to name a pair.
        candidates = [pair for pair in candidates if pair[0] != " " or _ALIGNED not in dict(candidates)]
        return min(
            candidates,
            key=lambda pair: (
                len(pair[1].cells) < 2,
                " " in pair[0],
                -len(pair[1].columns),
                -len(pair[1].cells),
                pair[1].line,
            ),
        )
    if file.suffix == ".xyz" and (between := re.match(r"\s*[-+.\de]+([,;\t ])", text)):
        return between[1], Header(0, ["X", "Y", "Z"], {"x": [0], "y": [1]})
    if {"load", "throughput"} <= set(re.split(r"[,;\s]", text[:2000].partition("\n")[0])):
        raise InputError("these are results, not places. Draw them with --overlay. Results that open again are JSON.")
    raise InputError(NO_HEADER)


def _rows(text: str, delimiter: str) -> Iterator[Row]:
    if "POLYGON" in text[:10_000].upper():  # an outline is longer than the csv module expects of a cell
        csv.field_size_limit(MOST_BYTES)
    lines = lines_of(text)
    if delimiter == _ALIGNED:
        lines, delimiter = (re.sub(r"\s{2,}", "\t", line.strip()) for line in lines), "\t"
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=False)
    line = 1
    try:
        for row in reader:
            yield line, row
            line = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"line {line} cannot be read as CSV: {error}. Check its quotes.") from None


def _swallows_rows(row: list[str], delimiter: str, header: Header) -> bool:
    """Whether a cell of several lines holds one that reads as a site. An address does not."""
    columns = [indices[0] for indices in header.columns.values()]

    def is_site(cells: list[str]) -> bool:
        coordinates = [cells[column].strip(' "') for column in columns if column < len(cells)]
        if len(coordinates) < len(columns) or len(coordinates) == 1:
            return len(coordinates) == len(columns) and is_wkt(coordinates[0])
        with suppress(InputError):
            # Whole numbers in a short line are more likely a house and a floor.
            plausible = len(cells) == len(header.cells) or not all(map(str.isdigit, coordinates))
            return plausible and bool(point_of(*coordinates, geographic="latitude" in header.columns))
        return False

    return any(
        is_site(([] if number else row[:column]) + line.split(delimiter))
        for column, cell in enumerate(row)
        if "\n" in cell
        for number, line in enumerate(cell.split("\n"))
        if number or column <= max(columns)
    )
