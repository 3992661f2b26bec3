"""Positions in a table: a CSV's rows, or a sheet's."""

import re
from collections.abc import Iterable, Sequence
from itertools import islice, zip_longest
from typing import NamedTuple

import numpy as np

from aloha_tui.formats.cells import MISSING, grouping_mark
from aloha_tui.formats.sites.angles import angle_parts, whole_angles
from aloha_tui.formats.sites.coordinates import (
    axes_among,
    is_wkt,
    pair_order,
    point_of,
    units_in,
    wkt_shape,
    wkt_system,
)
from aloha_tui.formats.sites.listing import Listing, Shape, check_count
from aloha_tui.formats.sites.readers.grids import cell_of, is_cell_id
from aloha_tui.formats.sites.systems import said_units, simplest
from aloha_tui.formats.user_file import UserFile
from aloha_tui.text import InputError

HEADER_WITHIN = 50
Row = tuple[int, list[str]]
"""The number of a line, and its cells."""
NO_HEADER = (
    f"no header with latitude and longitude, or x and y, and no shapes as WKT, in the first {HEADER_WITHIN} rows. "
    "Name those columns lat and lon, or x and y. Name one that holds both latlon or lonlat, by their order."
)


class Header(NamedTuple):
    line: int
    cells: list[str]
    columns: dict[str, list[int]]
    """The candidates for each axis, or for the one column of pairs, of WKT or of cells' ids."""

    @property
    def names(self) -> list[str]:
        """A name for each column that no other has."""
        names = [" ".join(cell.split()) for cell in self.cells]
        return [
            name if name and name not in names[:index] else f"column {index + 1}" for index, name in enumerate(names)
        ]


def find_header(rows: Iterable[Row]) -> Header | None:
    first = list(islice(rows, HEADER_WITHIN))
    headers = [Header(line, cells, columns) for line, cells in first if (columns := axes_among(cells))]
    if headers:  # a title may mention the same words, but the header has more cells
        header = max(headers, key=lambda header: sum(map(bool, header.cells)))
        return _with_second_row(header, next((row for row in first if row[0] > header.line), None))
    for line, cells in first:
        if pairs := [column for column, cell in enumerate(cells) if len(cell) < 30 and pair_order(cell)]:
            return Header(line, cells, {"pair": pairs})
    for role, holds in (("geometry", is_wkt), ("cells' id", is_cell_id)):
        for index, (line, cells) in enumerate(first):
            if columns_found := [column for column, cell in enumerate(cells) if holds(cell)]:
                unnamed = line - 1, [""] * len(cells)
                above = next((row for row in first[:index] if len(row[1]) >= len(cells)), unnamed)
                return Header(*above, {role: columns_found})
    return None


def _with_second_row(header: Header, below: Row | None) -> Header:
    """Join a header with the row below it, where a name spans several columns, as in a merged cell."""
    line, cells = below or (0, [])
    pairs = list(zip_longest(header.cells, cells, fillvalue=""))
    axes = [column for indices in header.columns.values() for column in indices]
    if any(pairs[column][1] for column in axes) or not any(lower and not upper for upper, lower in pairs):
        return header
    names, spanning = [], ""
    for upper, lower in pairs:
        spanning = upper or spanning
        names.append(f"{spanning} {lower}" if lower else upper)
    return Header(line, names, header.columns)


def entries_of(rows: Iterable[Row], header: Header, most: int) -> list[Row]:
    """A table's rows without empty ones, rules, repeated headers and comments.

    Those with a position count to the limit.
    """
    entries, placed, last = [], 0, max(indices[0] for indices in header.columns.values())
    for line, row in rows:
        if line <= header.line or row == header.cells or not "".join(row).strip(" \t-=+"):
            continue
        if len(row) > last or not row[0].startswith("#"):
            entries.append((line, row))
            placed += len(row) > last and row[last].lower() not in MISSING
            if placed > most or len(entries) > 2 * most:
                check_count(len(entries), most)
    return entries


def read_rows(entries: Sequence[Row], header: Header, file: UserFile, unit: str = "line") -> Listing:
    names = header.names

    def cells(name: str) -> list[str]:
        column = names.index(name)
        return [row[column] if column < len(row) else "" for _, row in entries]

    wheres, columns, axes = [f"{unit} {line}" for line, _ in entries], [], []
    for role, candidates in header.columns.items():
        options, is_angle = [names[column] for column in candidates], role in ("latitude", "longitude")
        parts = (is_angle and angle_parts(options)) or [file.one_of(options, f"the {role}")]
        texts, used = whole_angles(role, parts, names, cells) if is_angle else (cells(parts[0]), parts)
        columns.append(texts)
        axes += used
    others = [name for name in names if name not in axes]
    if "cells' id" in header.columns:
        centres, sizes, systems = zip(*map(cell_of, columns[0]), strict=True) if entries else ((), (), ["m"])
        return Listing(wheres, centres, others, cells, min(systems), axes=axes, cell_sizes=np.outer(sizes, (1, 1)))
    if "geometry" in header.columns:
        system, shapes = wkt_system(columns[0]), _shapes(wheres, columns, in_degrees=False)
        return Listing(wheres, shapes, others, cells, system or "degrees", not system, axes, is_wkt=True)
    if order := "pair" in header.columns and pair_order(axes[0]):
        halves = [[*re.split(r"\s*[;,]\s+|;|,|\s+", cell.strip("([ ])"), maxsplit=1), ""] for cell in columns[0]]
        columns = [[half[index] for half in halves] for index in order]
    system = "degrees" if header.columns.keys() & {"latitude", "pair"} else units_in(axes)
    shapes = _shapes(wheres, columns, in_degrees=simplest(system or said_units()) == "degrees")
    weight = others[0] if file.suffix == ".xyz" and len(others) == 1 else None
    return Listing(wheres, shapes, others, cells, system, axes=axes, weight=weight)


def _shapes(wheres: Sequence[str], columns: Sequence[Sequence[str]], *, in_degrees: bool) -> list[Shape]:
    """The shapes in one column of WKT, or in two of x and y."""
    decimal_comma = in_degrees
    if len(columns) == 2 and not in_degrees and any("," in cell for column in columns for cell in column):
        mark = grouping_mark(cell.strip() for column in columns for cell in column)
        decimal_comma = mark == "."
        if mark:
            columns = [[re.sub(rf"[{mark}](?=\d{{3}}(?!\d))", "", cell) for cell in column] for column in columns]
    shapes: list[Shape] = []
    try:
        if len(columns) == 1:
            shapes.extend(map(wkt_shape, columns[0]))
        else:
            shapes.extend(
                point_of(x, y, geographic=in_degrees, decimal_comma=decimal_comma) if x and y else []
                for x, y in zip(*columns, strict=True)
            )
    except InputError as error:
        raise InputError(f"{wheres[len(shapes)]}: {error}") from None
    return shapes
