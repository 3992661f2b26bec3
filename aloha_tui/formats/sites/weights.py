"""Which column of a population holds the weights, and what its numbers are."""

import re
from collections.abc import Sequence

import numpy as np

from aloha_tui.formats.cells import (
    AMBIGUOUS,
    MISSING,
    PLAIN_NUMBER,
    UNSAVED,
    cell_text,
    check_saved,
    grouping_mark,
    is_no_data,
    words_of,
)
from aloha_tui.formats.sites.areas import Indices
from aloha_tui.formats.sites.coordinates import AXES
from aloha_tui.formats.sites.listing import Listing, Numbers
from aloha_tui.formats.user_file import UserFile
from aloha_tui.text import InputError, located, prefixed, printable, quoted, some_of
from aloha_tui.text.numbers import real, tidy

EQUAL = "none"
"""The pick that makes all places count alike."""
THOUSANDS, DECIMALS = "thousands", "decimals"
YEARS = {"year", "yr", "jahr", "année", "annee", "año", "anno", "date", "time", "period"}
_WEIGHTS = {
    *("weight", "weights", "population", "pop", "users", "count", "people", "inhabitants", "devices", "offered"),
    *("residents", "persons", "einwohner", "einwohnerzahl", "bevölkerung", "habitants", "habitantes", "población"),
    *("poblacion", "abitanti", "popolazione", "população", "inwoners", "ludność", "население", "人口"),
}
_FILLERS = {"total", "tot", "number", "num", "n", "of", "est", "estimate", "user", "device"}
"""Words that leave a weight's name one."""
_IDS = {"id", "code", "rank", "index", "fid", "gid", "uid", "oid", "objectid", "geoid", "fips", "unnamed"}
"""With one of these words, a column is no weight."""
_NO_WEIGHTS = {
    *(
        "idx",
        "nr",
        "no",
        "key",
        "ref",
        "ip",
        "zip",
        "zipcode",
        "postcode",
        "plz",
        "fips",
        "row",
        "col",
        "class",
        "type",
    ),
    *("admin", "floor", "timestamp", "month", "day", "version", "extrude", "tessellate", "visibility", "accuracy"),
    *("alt", "altitude", "altitud", "altitudine", "ele", "elev", "elevation", "height", "höhe", "hoehe", "z", "dem"),
    *("shape", "area", "leng", "length", "perimeter", "left", "right", "top", "bottom", "km", "ft"),
    *YEARS,
    *(word for words in AXES.values() for word in words),
}
"""With only these words, a column is no weight."""
_NUMBER = re.compile(r"[-+]?(\d{1,3}([.,' ]\d{3})+|\d*)([.,]\d+)?(?<=\d)(e[-+]?\d+)? ?%?")
_HIGH_GAPS = (2**15 - 1, 2**16 - 1, 2**31 - 1, 2**32 - 1, *(10**digits - 1 for digits in range(4, 10)))
"""Rasters and surveys mark gaps with these, so one counts as a gap if it dwarfs all other weights."""
SAMPLE = 2000
"""So many cells, spread over a column, tell whether it holds numbers."""


def weights_of(listing: Listing, entries: Indices, file: UserFile) -> Numbers:
    """A weight for each entry of the listing. It is NaN where there is none, and for all but these `entries`."""
    weights, marks = np.full(len(listing.wheres), np.nan), file.picked([THOUSANDS, DECIMALS], offer=False)
    if (column := _weights_column(listing, entries, file)) is None:
        weights[entries] = 1
        return weights
    cells = listing.cells(column)
    texts = [_text(cells[entry]) for entry in entries.tolist()]
    mark = _thousands(texts, column, listing, file, marks)
    for entry, cell in zip(entries.tolist(), texts, strict=True):
        text = re.sub(rf"[{mark}](?=\d{{3}}(?!\d))", "", cell) if mark else cell
        if PLAIN_NUMBER.fullmatch(text):
            weights[entry] = float(text)
        elif cell == UNSAVED or re.search(r"(?<!div/)\d", cell):  # a word says that there is no figure
            with located(listing.wheres[entry]):
                check_saved(cell)
                with prefixed(f"{printable(column)} = {quoted(cells[entry])} "):
                    weights[entry] = real(re.sub(r"[ '](?=\d{3})", "", text).replace(",", "."))
    _drop_gaps(weights, printable(column), listing)
    if not np.nansum(weights):
        ends = " to ".join(dict.fromkeys(listing.wheres[entry] for entry in entries[[0, -1]]))
        problem = f"{ends}: every {printable(column)} is 0 or missing. Give at least one place more"
        raise InputError(f"{problem}.") if file.picks else file.choice(f"{problem}, or count all alike", [EQUAL])
    return weights


def _text(cell: object) -> str:
    text = cell if isinstance(cell, str) else cell_text(cell)
    return text if PLAIN_NUMBER.fullmatch(text) else tidy(text[:100])


def _drop_gaps(weights: Numbers, column: str, listing: Listing) -> None:
    """Set the weights that mark no data to NaN, and refuse any other that is negative or huge.

    The marks are the usual ones, and a column's only negative number if it repeats.
    """
    odd, counts = np.unique(weights[(weights < 0) | (weights >= 1e16)], return_counts=True)
    wrong = [
        one
        for one, count in zip(odd, counts, strict=True)
        if not (is_no_data(one) or (one < 0 and len(odd) == 1 < count))
    ]
    for entry in np.flatnonzero(np.isin(weights, wrong)).tolist():
        problem = (
            "is negative. Use 0 or more, or leave it empty." if weights[entry] < 0 else "is too large. Scale it down."
        )
        raise InputError(f"{listing.wheres[entry]}: {column} = {weights[entry]:g} {problem}")
    weights[np.isin(weights, odd)] = np.nan
    usual = np.nanmax(weights[~np.isin(weights, _HIGH_GAPS)], initial=0)
    weights[np.isin(weights, [gap for gap in _HIGH_GAPS if gap > 10 * usual > 0])] = np.nan


def _thousands(cells: Sequence[str], column: str, listing: Listing, file: UserFile, picks: Sequence[str]) -> str:
    """The column's mark for thousands, if any."""
    cells = [cell for cell in dict.fromkeys(cells) if cell != "0"]
    if (mark := grouping_mark(cells)) is not None or not (unclear := list(filter(AMBIGUOUS.fullmatch, cells))):
        return mark or ""
    mark = unclear[0][-4]
    if picks or not any(map(str.isdigit, cells)):  # without a whole number, both readings give the same shares
        return mark if THOUSANDS in picks or (mark == "," and not picks) else ""
    # Beside a plain 800, no program writes 12.5 as 12.500. Nor does one write two kinds of decimal mark.
    positions = "".join(str(cell) for axis in listing.axes[:1] for cell in listing.cells(axis)[:100])
    if any(cell.endswith("0") for cell in unclear) or set(positions) & {",", "."} == {",", "."} - {mark}:
        return mark
    raise file.choice(
        f"{unclear[0]} in {quoted(column)} may have a mark for thousands or for decimals", [THOUSANDS, DECIMALS]
    )


def names_a_weight(column: str) -> bool:
    """Whether a column's name says that it holds people or a weight.

    >>> [names_a_weight(column) for column in ("POP2020", "Total population", "pop_density", "POP65")]
    [True, True, False, False]
    """
    words = {word for word in words_of(column) if not re.fullmatch(r"(19|20)\d\d", word)} - _FILLERS
    return (bool(words) and words <= _WEIGHTS) or column.upper().startswith("TOT_P")  # as Eurostat calls it


def _weights_column(listing: Listing, entries: Indices, file: UserFile) -> str | None:
    """Choose the column of weights: by the user's pick, the format or its name. Stop at any other that could be one."""
    samples = {}
    for name in listing.columns:
        cells = listing.cells(name)
        samples[name] = [_text(cells[entry]) for entry in entries[:: len(entries) // SAMPLE + 1]]
    numeric = [name for name in listing.columns if _holds_numbers(samples[name])]
    picked = file.picked([*numeric, EQUAL]) + file.picked(listing.columns, offer=False)
    possible = [name for name in numeric if _can_weigh(name, listing)]
    named = [name for name in listing.columns if names_a_weight(name) or name == listing.weight]
    named = [name for name in named if name in numeric or not possible or set(samples[name]) - MISSING]
    if len(picked) > 1:
        raise InputError(f"{some_of(picked)} are picked as the weight. Pick one.")
    file.check_picks()
    if not picked and (len(named) > 1 or (possible and not named)):
        raise file.choice("It does not say which column is the weight", [*dict.fromkeys((*named, *possible)), EQUAL])
    if (column := next(iter(picked or named), EQUAL)) == EQUAL:
        file.say("all count alike" + (f", and {some_of(numeric)} is no weight" if numeric and not picked else ""))
        return None
    others = "" if picked else some_of(name for name in possible if name != column)
    file.say(f"weighted by {quoted(column)}" + (f", not by {others}" if others else ""))
    return column


def _holds_numbers(cells: Sequence[str]) -> bool:
    filled = [cell for cell in cells if cell not in MISSING]
    return 2 * sum(cell == UNSAVED or bool(_NUMBER.fullmatch(cell)) for cell in filled) >= max(len(filled), 1)


def _can_weigh(name: str, listing: Listing) -> bool:
    """Whether a column could hold weights. An id, a year, an altitude or an unnamed first column cannot."""
    words = {word for word in words_of(name) if not word.isdigit()} - {"m"}
    if words == {"z"} and len(listing.columns) == 1 and [axis.lower() for axis in listing.axes] == ["x", "y"]:
        return True
    return not (name == "column 1" or words & _IDS or (words and words <= _NO_WEIGHTS))
