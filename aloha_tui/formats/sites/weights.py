"""Which column of a population holds the weights, and what its numbers are."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import pairwise

from aloha_tui.formats.cells import (
    AMBIGUOUS,
    MISSING,
    PLAIN_NUMBER,
    UNSAVED,
    check_saved,
    grouping_mark,
    is_no_data,
    words_of,
)
from aloha_tui.formats.sites.coordinates import AXES
from aloha_tui.formats.sites.listing import Listing
from aloha_tui.formats.user_file import UserFile
from aloha_tui.text import InputError, located, prefixed, printable, quoted, some_of
from aloha_tui.text.numbers import real, tidy

EQUAL = "none"
"""The pick that makes all places count alike."""
_WEIGHTS = {"weight", "weights", "population", "pop", "users", "count", "people", "inhabitants", "devices", "offered"}
_NO_WEIGHTS = {
    *("id", "fid", "gid", "uid", "oid", "objectid", "geoid", "index", "idx", "unnamed", "nr", "no", "key", "ref"),
    *("code", "zip", "zipcode", "postcode", "plz", "fips", "rank", "row", "col", "class", "type", "admin", "floor"),
    *("year", "yr", "jahr", "année", "annee", "año", "date", "time", "timestamp", "month", "day", "version"),
    *("alt", "altitude", "ele", "elev", "elevation", "height", "höhe", "hoehe", "z", "dem", "accuracy"),
    *("area", "leng", "length", "perimeter", "left", "right", "top", "bottom", "extrude", "tessellate", "visibility"),
    *(word for words in AXES.values() for word in words),
}
_NUMBER = re.compile(r"[-+]?[\d.,' ]*\d(e[-+]?\d+)? ?%?")
_LARGEST_INTEGERS = (2**15 - 1, 2**16 - 1, 2**31 - 1, 2**32 - 1)
"""Rasters mark gaps with these, so one counts as a gap if it dwarfs all other weights."""
SAMPLE = 2000
"""So many cells, spread over a column, tell whether it holds numbers."""


def weights_of(listing: Listing, entries: Sequence[int], file: UserFile) -> dict[int, float]:
    """The weight of each of these entries that has one."""
    if (column := _weights_column(listing, entries, file)) is None:
        return dict.fromkeys(entries, 1.0)
    cells = listing.cells(column)
    typed = {entry: _text(cells[entry]) for entry in entries}
    texts = [cell for entry, cell in typed.items() if isinstance(cells[entry], str)]
    with_points = any("." in str(cell) for axis in listing.axes[:1] for cell in listing.cells(axis)[:100])
    mark = _thousands(texts, column, file, with_points=with_points)
    weights: dict[int, float] = {}
    for entry, cell in typed.items():
        text = re.sub(rf"[{mark}](?=\d{{3}})", "", cell) if mark and isinstance(cells[entry], str) else cell
        if PLAIN_NUMBER.fullmatch(text):
            weights[entry] = float(text)
        elif cell not in MISSING:
            with located(listing.wheres[entry]):
                check_saved(cell)
                with prefixed(f"{printable(column)} = {quoted(cells[entry])} "):
                    weights[entry] = real(re.sub(r"[ '](?=\d{3})", "", text).replace(",", "."))
    return _checked(weights, column, [listing.wheres[entry] for entry in (entries[0], entries[-1])], listing)


def _text(cell: object) -> str:
    text = str(cell)
    return text if PLAIN_NUMBER.fullmatch(text) else tidy(text[:100])


def _checked(weights: Mapping[int, float], column: str, ends: Sequence[str], listing: Listing) -> dict[int, float]:
    """Leave out the marks for no data: the usual ones, and a column's only negative number if it repeats."""
    odd = Counter(weight for weight in weights.values() if not 0 <= weight < 1e16)
    gaps = {weight for weight in odd if is_no_data(weight) or (weight < 0 and len(odd) == 1 and odd[weight] > 1)}
    for entry, weight in weights.items():
        if weight in odd and weight not in gaps:
            problem = "is negative. Use 0 or more, or leave it empty." if weight < 0 else "is too large. Scale it down."
            raise InputError(f"{listing.wheres[entry]}: {printable(column)} = {weight:g} {problem}")
    usual = max((weight for weight in weights.values() if weight not in (*gaps, *_LARGEST_INTEGERS)), default=0)
    gaps |= {weight for weight in _LARGEST_INTEGERS if weight > 10 * usual > 0}
    kept = {entry: weight for entry, weight in weights.items() if weight not in gaps}
    if not any(kept.values()):
        raise InputError(
            f"{' to '.join(dict.fromkeys(ends))}: every {printable(column)} is 0 or missing. "
            f"Give at least one place more, or add #{EQUAL} to the file's name to count all alike."
        )
    return kept


def _thousands(cells: Sequence[str], column: str, file: UserFile, *, with_points: bool) -> str:
    """The column's mark for thousands, if any. `with_points` says that the positions have decimal points.

    Where the cells do not tell, 1,234 has one, and so has 1.234 among whole numbers of people.
    """
    if (mark := grouping_mark(cells)) is not None:
        return mark
    if not (unclear := [found for cell in cells if (found := AMBIGUOUS.fullmatch(cell))]):
        return ""
    cell, mark = unclear[0][0], unclear[0][1]
    has_whole, words = any(cell.isdigit() and cell != "0" for cell in cells), set(words_of(column))
    counts = has_whole and bool(words & _WEIGHTS)
    grouped = mark == "," or (not words & {"weight", "weights"} and (counts or not with_points))
    whole, fraction = cell.replace(mark, ""), cell.replace(",", ".") + "0"
    if has_whole:  # otherwise both readings give the same shares
        ours, other = (whole, fraction) if grouped else (fraction, whole)
        what = "a mark for thousands" if grouped else "a decimal mark"
        file.warn(f"{quoted(mark)} in {quoted(column)} was read as {what}, so {cell} is {ours}. If not, write {other}.")
    return mark if grouped else ""


def _weights_column(listing: Listing, entries: Sequence[int], file: UserFile) -> str | None:
    """The column that is picked, or named like a weight, or the only one of numbers that can be a weight."""
    samples = {}
    for name in listing.columns:
        cells = listing.cells(name)
        samples[name] = [_text(cells[entry]) for entry in entries[:: len(entries) // SAMPLE + 1]]
    numeric = [name for name in listing.columns if _holds_numbers(samples[name])]
    picked = file.picked([*numeric, EQUAL]) + file.picked(listing.columns, offer=False)
    possible = [name for name in numeric if _can_weigh(name, samples[name], listing)]
    named = [name for name in listing.columns if (words := set(words_of(name))) and words <= _WEIGHTS]
    named = [name for name in named if name in numeric or not possible or set(samples[name]) - MISSING]
    likely = [name for name in possible if _WEIGHTS & set(words_of(name))]
    if len(picked) > 1:
        raise InputError(f"{some_of(picked)} are picked as the weight. Pick one.")
    file.check_picks()
    if len(chosen := picked or named or likely or possible) > 1:
        raise file.choice("Several columns could be the weight", [*dict.fromkeys((*chosen, *possible)), EQUAL])
    if not chosen or chosen == [EQUAL]:
        others = f", as {some_of(numeric)} cannot be a weight unless it is picked with #" if numeric else ""
        file.say(f"all count alike{'' if picked else others}", guessed=bool(numeric and not picked))
        return None
    others = some_of(name for name in possible if name != chosen[0]) if not picked else ""
    file.say(
        f"weighted by {quoted(chosen[0])}" + (f", not by {others}" if others else ""),
        guessed=not (picked or named or likely),
    )
    return chosen[0]


def _holds_numbers(cells: Sequence[str]) -> bool:
    filled = [cell for cell in cells if cell not in MISSING]
    return 2 * sum(cell == UNSAVED or bool(_NUMBER.fullmatch(cell)) for cell in filled) >= max(len(filled), 1)


def _can_weigh(name: str, cells: Sequence[str], listing: Listing) -> bool:
    """An id, a year or an altitude cannot, whether its name or its numbers show that."""
    words = set(words_of(name))
    if words == {"z"}:
        return len(listing.columns) == 1 and [axis.lower() for axis in listing.axes] == ["x", "y"]
    if words & _WEIGHTS:
        return not words & {"id", "rank", "code", "date"} and not ("year" in words and _are_years(cells))
    if words & _NO_WEIGHTS and not words & {"per", "of"}:
        return False
    numbers = [int(cell) for cell in cells if cell.isascii() and cell.isdigit()]
    steps = {after - before for before, after in pairwise(numbers)}
    counts_up = (
        len(numbers) == len(cells) > 2 and len(steps) == 1 and 0 < min(steps) <= len(listing.wheres) // SAMPLE + 1
    )
    return not (counts_up or _are_years(cells))


def _are_years(cells: Sequence[str]) -> bool:
    return all(re.fullmatch(r"(19[5-9]|20[0-4])\d(\.0)?", cell) or cell in MISSING for cell in cells)
