"""What the reader of every format gives: a shape for each entry, its other columns, and its coordinates' system."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from aloha_tui.text import InputError

MOST_COLUMNS = 300
Numbers = NDArray[np.float64]


class Position(NamedTuple):
    """A place in its file's own coordinates. A longitude is x."""

    x: float
    y: float


@dataclass(frozen=True)
class Area:
    source: str | bytes | dict[str, Any]
    """WKT, WKB or GeoJSON. It is parsed only if it is needed."""


Shape = Sequence[Position] | Area
"""An entry's points, of which a line or a gap has none, or its area."""


@dataclass(frozen=True)
class Listing:
    wheres: Sequence[str]
    """Where each entry stands in its file."""
    shapes: Sequence[Shape]
    columns: Sequence[str]
    """The names of the columns besides the position."""
    cells: Callable[[str], Sequence[object]]
    """A column's cell for each entry."""
    system: str | None = None
    """What the file says that its coordinates are: degrees, m, km, or a coordinate system."""
    presumed: bool = False
    """Whether the system is only the format's custom, which many files do not keep."""
    axes: Sequence[str] = ()
    """The names of the columns that hold the position."""
    is_wkt: bool = False
    weight: str | None = None
    """The column that the format itself makes the weight."""
    cell_sizes: Numbers | None = None
    """Where the entries are the centres of a grid's cells, the width and height of each."""


def listing_of(
    wheres: Sequence[str],
    shapes: Sequence[Shape],
    records: Sequence[object],
    system: str | None,
    *,
    presumed: bool = False,
) -> Listing:
    """A listing whose columns are the keys of records, and those of their properties, attributes or tags."""
    tables = [_flat(record) if isinstance(record, dict) else {} for record in records]
    columns = [key for key, _ in Counter(key for table in tables for key in table).most_common(MOST_COLUMNS)]
    return Listing(wheres, shapes, columns, lambda key: [table.get(key) for table in tables], system, presumed)


def _flat(record: Mapping[str, Any]) -> dict[str, object]:
    inner = [record[key] for key in ("tags", "attributes", "properties") if isinstance(record.get(key), dict)]
    return {
        key: value for table in (*inner, record) for key, value in table.items() if not isinstance(value, dict | list)
    }


def check_count(entries: int, most: int) -> None:
    if entries > most:
        raise InputError(f"it has more than {most:,} places. Merge or leave out some.")
