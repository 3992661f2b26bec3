"""Places that a program hands over as an array or a data frame. They are read like a file's table."""

from dataclasses import replace
from typing import Any

import numpy as np

from aloha_tui.formats.cells import cell_text
from aloha_tui.formats.sites.listing import check_count
from aloha_tui.formats.sites.places import Places, read_people, read_stations
from aloha_tui.formats.sites.table import entries_of, find_header, read_rows
from aloha_tui.formats.user_file import UserFile
from aloha_tui.text import InputError, located, some_of
from aloha_tui.text.errors import ChoiceError


def is_table(value: object) -> bool:
    return isinstance(value, list | tuple) or hasattr(value, "columns") or hasattr(value, "__array__")


def places_in(table: Any, key: str, *, most: int) -> Places:
    """Read places from an array or a data frame. `key` is layout or population."""
    with located(key):
        names, columns = _columns(table, with_weights=key == "population")
        check_count(len(columns[0]) if columns else 0, most)
        rows = [(number, list(map(cell_text, row))) for number, row in enumerate(zip(*columns, strict=True), 1)]
        if (header := find_header([(0, names), *rows[:1]])) is None:
            raise InputError(f"its columns are {some_of(names)}. Name two of them lat and lon, or x and y.")
        account = UserFile(key)
        account.beside = lambda suffix: None
        try:
            listing = read_rows(entries_of(rows, header, most), header, account, "row")
            if (system := getattr(table, "crs", None)) is not None and "geometry" in header.columns:
                listing = replace(listing, system=str(system), presumed=False)
            return (read_people if key == "population" else read_stations)(listing, account, None, most)
        except ChoiceError as error:
            advice = (
                "Pass a data frame of only what is meant, with the columns lon and lat or x_km and y_km, and weight"
            )
            raise InputError(f"{error.question}. {advice}. A file can also pick {some_of(error.choices)}.") from None


def _columns(table: Any, *, with_weights: bool) -> tuple[list[str], list[list[Any]]]:
    names = list(getattr(table, "columns", ()))
    names = names or list(getattr(getattr(table, "dtype", None), "names", None) or ())
    if any(isinstance(name, str) for name in names):
        return list(map(str, names)), [list(table[name]) for name in names]
    try:
        rows = np.asarray(table, dtype=float)
    except (TypeError, ValueError):
        rows = np.zeros(0)
    if rows.ndim != 2 or not 2 <= rows.shape[1] <= 2 + with_weights:
        raise InputError(
            f"an array needs a row of x and y{' and perhaps a weight' if with_weights else ''} for each place."
        )
    return ["x", "y", "weight"][: rows.shape[1]], rows.T.tolist()
