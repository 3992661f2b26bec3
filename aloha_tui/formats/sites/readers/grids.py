"""Grids of people: ESRI ASCII rasters, and the ids of European census cells."""

import re

import numpy as np

from aloha_tui.formats.cells import is_no_data
from aloha_tui.formats.reading import lines_of
from aloha_tui.formats.sites.listing import Listing, Position, check_count
from aloha_tui.formats.user_file import UserFile
from aloha_tui.text import InputError, counted, prefixed
from aloha_tui.text.numbers import real

VALUE = "value"
_CELL_ID = re.compile(r"(?:[A-Z]{2}_)?(?:CRS(?P<code>\d{4,5})RES)?(?P<size>\d+)(?P<unit>k?m)(?P<corner>([NE]\d+){2})")


def is_cell_id(cell: str) -> bool:
    return bool(_CELL_ID.fullmatch(cell.strip()))


def cell_of(cell: str) -> tuple[list[Position], float, str]:
    """The centre and the size, in metres, of the cell that an INSPIRE id names, and its coordinate system or else "m".

    >>> cell_of("1kmN3211E4321"), cell_of("CRS3035RES100mN3211000E4321000")[1:]
    (([Position(x=4321500.0, y=3211500.0)], 1000, 'm'), (100, 'EPSG:3035'))
    """
    match = _CELL_ID.fullmatch(cell.strip()[:60])
    corner = dict(re.findall(r"([NE])(\d+)", match["corner"])) if match else {}
    if not match or len(corner) < 2:
        return [], 0, "m"
    size = int(match["size"]) * (1000 if match["unit"] == "km" else 1)
    scale = 1 if match["code"] else 10 ** (len(str(size)) - len(str(size).rstrip("0")))  # short ids drop those zeros
    centre = Position(*(int(corner[axis]) * scale + size / 2 for axis in "EN"))
    return [centre], size, f"EPSG:{match['code']}" if match["code"] else "m"


def is_raster(start: str) -> bool:
    return bool(re.match(r"(ncols|nrows)\s+\d+\s+(ncols|nrows)\s", start, re.IGNORECASE))


def read_raster(text: str, file: UserFile, most: int) -> Listing:
    header: dict[str, float] = {}
    numbers, values, seen, kept = [], [], 0, 0
    for number, line in enumerate(lines_of(text), 1):
        if not seen and (match := re.fullmatch(r"\s*(?!nan)([a-z_]+)\s+(\S+)\s*", line[:200].lower())):
            with prefixed(f"line {number}: {match[1]} "):
                header[match[1]] = np.nan if "nan" in match[2] else real(match[2].replace(",", "."))
            continue
        try:
            row = np.array(line.replace(",", ".").split(), dtype=float)
        except ValueError:
            raise InputError(f"line {number} is not a row of numbers. Export the grid again.") from None
        gaps = [value for value in np.unique(row[(row < 0) | (row > 1e29)]) if is_no_data(value)]
        filled = np.flatnonzero((row == row) & ~np.isin(row, [header.get("nodata_value", np.nan), *gaps]))
        numbers.append(seen + filled)
        values.append(row[filled])
        seen, kept = seen + len(row), kept + len(filled)
        check_count(kept, most)
    columns, rows = int(header.get("ncols", 0)), int(header.get("nrows", 0))
    if not 0 < seen == columns * rows:
        raise InputError(f"it has {seen:,} values for {columns:,} × {rows:,} cells. Export the grid again.")
    down, across = np.divmod(np.concatenate(numbers), columns)
    (xs, width), (ys, height) = _centres(header, "x", across), _centres(header, "y", rows - 1 - down)
    file.say(f"{columns:,} × {rows:,} cells")
    if kept < seen:
        file.warn(f"{counted(seen - kept, 'cell')} without data skipped.")
    wheres = [f"row {y + 1}, column {x + 1}" for y, x in zip(down.tolist(), across.tolist(), strict=True)]
    cells = np.concatenate(values).tolist()
    shapes, sizes = [[Position(*xy)] for xy in zip(xs, ys, strict=True)], np.tile((width, height), (kept, 1))
    return Listing(wheres, shapes, [VALUE], lambda _: cells, weight=VALUE, cell_sizes=sizes)


def _centres(header: dict[str, float], axis: str, steps: np.ndarray) -> tuple[list[float], float]:
    """The cells' centres along one axis, and their size."""
    size = header.get("cellsize") or header.get(f"d{axis}", 0)
    first = header.get(f"{axis}llcenter", header.get(f"{axis}llcorner", np.nan) + size / 2)
    if not size > 0 or first != first:
        raise InputError(f"its header needs {axis}llcorner, and a cellsize above 0. Export the grid again.")
    return list((first + steps * size).round(10).tolist()), size
