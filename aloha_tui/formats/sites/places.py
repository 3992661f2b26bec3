"""From a listing to the sites of stations, or to people's places, with an account of what was done."""

import math
import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from aloha_tui.formats.cells import UNSAVED
from aloha_tui.formats.sites.areas import centres
from aloha_tui.formats.sites.extra import INSTALL, check_gis, has_gis
from aloha_tui.formats.sites.listing import Area, Listing, check_count
from aloha_tui.formats.sites.systems import (
    Numbers,
    could_be_flat,
    in_plain_units,
    on_earth,
    said_units,
    simplest,
    with_units,
)
from aloha_tui.formats.sites.weights import weights_of
from aloha_tui.formats.user_file import UserFile
from aloha_tui.text import InputError, counted, key_name, some_of

STRAY = 30
"""How many times the usual distance from the middle makes a site suspect."""
_YEARS = ("year", "yr", "jahr", "année", "año", "time", "time_period", "date")
_NAMES = ("name", "site", "station", "gateway", "standort", "label", "title", "description")


class Places(NamedTuple):
    rows: Numbers
    """x and y, and for people the weight."""
    units: str | None
    said_units: str | None
    """The user's site_units, if the reading depends on them."""
    names: tuple[str, ...] = ()


def read_stations(listing: Listing, file: UserFile, picked: str | None, most: int) -> Places:
    entries, places, skipped = _points(listing, file, picked, most, with_areas=False)
    first: dict[tuple[float, ...], int] = {}
    shared = [n for n, place in enumerate(map(tuple, places.rows.tolist())) if first.setdefault(place, n) != n]
    kept = list(first.values())
    names = _names(listing, file)
    wheres, rows = [listing.wheres[entry] for entry in entries], places.rows[kept]
    areas = {where for where, shape in zip(listing.wheres, listing.shapes, strict=True) if isinstance(shape, Area)}
    file.warn_of_rows([where for where in skipped if where not in areas], "site", "without a position skipped")
    file.warn_of_rows([where for where in skipped if where in areas], "area", "beside the points skipped")
    file.warn_of_rows([wheres[n] for n in shared], "site", "at an earlier one's place merged with it")
    file.warn_of_rows(
        [wheres[kept[n]] for n in _far_off(rows, places.units)],
        "site",
        "very far from the rest, which stretches the square (a typing error, or swapped columns?)",
    )
    for count, what in ((len(skipped), "skipped"), (len(shared), "merged")):
        if count:
            file.say(f"{count:,} {what}")
    file.finish(counted(len(kept), "site"))
    own = tuple(names[entries[n]] for n in kept)
    return places._replace(rows=rows, names=own if any(own) else ())


def read_people(listing: Listing, file: UserFile, picked: str | None, most: int) -> Places:
    entries, places, skipped = _points(listing, file, picked, most, with_areas=True)
    if (year := _one_year(listing, entries, places.rows, file)) is not None:
        entries, places = [entries[n] for n in year], places._replace(rows=places.rows[year])
    points = Counter(entries)
    weights = weights_of(listing, list(points), file)
    largest = max(weights, key=weights.__getitem__)
    if len(weights) > 2 and math.isclose(2 * weights[largest], sum(weights.values())) and _says_total(listing, largest):
        file.warn(f"{listing.wheres[largest]} is the total of the others, and was left out.")
        del weights[largest], points[largest]
    if len(points) < len(entries):
        file.say("an entry's weight is shared among its points")
    kept = [n for n, entry in enumerate(entries) if entry in weights]
    unweighed = [listing.wheres[entry] for entry in points if entry not in weights]
    file.warn_of_rows(skipped, "place", "without a position skipped")
    file.warn_of_rows(unweighed, "place", "without a weight skipped")
    if skipped or unweighed:
        file.say(f"{len(skipped) + len(unweighed):,} skipped")
    file.finish(counted(len(kept), "place"))
    shares = [weights[entries[n]] / points[entries[n]] for n in kept]
    return places._replace(rows=np.column_stack([places.rows[kept], shares]))


def _one_year(listing: Listing, entries: Sequence[int], rows: Numbers, file: UserFile) -> list[int] | None:
    """Where places repeat for several years, the points of the year that is picked. Other repeats get a warning."""
    _, first = np.unique(rows[:, 0] + 1j * rows[:, 1], return_index=True)
    if len(first) == len(rows):
        return None
    for column in (name for name in listing.columns if key_name(name) in _YEARS):
        cells = listing.cells(column)
        if len(years := sorted({str(cells[entry]) for entry in entries})) > 1:
            file.say(f"{column} {(year := file.one_of(years, 'the year'))}")
            return [n for n, entry in enumerate(entries) if str(cells[entry]) == year]
    again = [listing.wheres[entries[n]] for n in np.setdiff1d(np.arange(len(rows)), first)]
    file.warn_of_rows(again, "place", "at an earlier one's position added to it")
    return None


def _points(
    listing: Listing, file: UserFile, picked: str | None, most: int, *, with_areas: bool
) -> tuple[list[int], Places, list[str]]:
    """The entry of each point, the points in plain units, and where the entries without one stand."""
    if listing.axes:
        file.say(f"at {some_of(listing.axes)}")
    shapes = list(listing.shapes)
    areas = {n: shape for n, shape in enumerate(shapes) if isinstance(shape, Area)}
    if areas and (with_areas or not any(shape for n, shape in enumerate(shapes) if n not in areas)):
        if has_gis() or len(areas) == sum(map(bool, shapes)):
            check_gis("the centre of an area")
            wheres, in_degrees = [listing.wheres[n] for n in areas], simplest(listing.system) == "degrees"
            for n, centre in zip(areas, centres(list(areas.values()), wheres, in_degrees=in_degrees), strict=True):
                shapes[n] = centre
            file.say(f"{counted(len(areas), 'area')} by the centre", guessed=True)
        else:
            file.warn(f"its areas need the extra gis. {INSTALL}")
    points = [(n, place) for n, shape in enumerate(shapes) if not isinstance(shape, Area) for place in shape]
    check_count(len(points), most)
    rows = np.array([place for _, place in points], dtype=float).reshape(-1, 2)
    known = np.isfinite(rows).all(axis=1)
    if simplest(picked or listing.system or said_units()) == "degrees" and not could_be_flat(rows, listing):
        known &= rows.any(axis=1)  # lists of gateways write latitude 0, longitude 0 for "unknown"
    if _ends_in_totals(rows, listing):
        known[-1] = False
    if not known.any():
        raise InputError("no row has a position. Add at least one.")
    entries = [n for (n, _), own in zip(points, known.tolist(), strict=True) if own]
    rows, units, said = in_plain_units(rows[known], listing, file, picked)
    if units == "degrees":
        _check_on_earth(rows, [listing.wheres[n] for n in entries], listing, file)
    elif _look_like_degrees(rows) and (not units or (units == "m" and np.ptp(rows, axis=0).max() < 2)):
        way = (
            "add --site-units degrees, or #degrees to its name"
            if not units
            else f"name it {with_units(file, 'degrees')}"
        )
        taken = "metres" if units else "plain distances"
        file.warn(f"x and y look like longitude and latitude, but are taken as {taken}. If they are degrees, {way}.")
    placed = set(entries)
    return entries, Places(rows, units, said), [where for n, where in enumerate(listing.wheres) if n not in placed]


def _ends_in_totals(rows: Numbers, listing: Listing) -> bool:
    """Whether the last row is a spreadsheet's sums, and says so."""
    if len(rows) < 3 or not np.allclose(rows[:-1].sum(axis=0), rows[-1], rtol=1e-6, atol=0) or not rows[-1].all():
        return False
    return _says_total(listing, -1)


def _says_total(listing: Listing, entry: int) -> bool:
    labels = (str(listing.cells(column)[entry]) for column in listing.columns)
    return any(re.match(r"\W*(grand |sub)?(total|sum|gesamt)", label, re.IGNORECASE) for label in labels)


def _check_on_earth(rows: Numbers, wheres: Sequence[str], listing: Listing, file: UserFile) -> None:
    if (fine := on_earth(rows)).all():
        return
    first = int(fine.argmin())
    advice = "Are the two swapped? Mend that row."
    if could_be_flat(rows, listing):
        unsaid = not said_units() and simplest(listing.system) == "degrees"
        way = "add --site-units m, or #m to its name" if unsaid else f"name it {with_units(file, 'm')}"
        advice = f"Are the two swapped? If they are metres, {way}. A system such as EPSG:3035 can stand for the m."
    raise InputError(
        f"{wheres[first]}: latitude {rows[first, 1]:g}, longitude {rows[first, 0]:g} is not on Earth. {advice}"
    )


def _look_like_degrees(rows: Numbers) -> bool:
    """Whether places are on Earth, have fractions, and lie far from the origin, as plain distances seldom do."""
    away, spread = np.abs(np.median(rows, axis=0)).max(), np.ptp(rows, axis=0).max()
    return bool(on_earth(rows).all() and (rows % 1).any() and 0 < spread < away and away > 1.5)


def _far_off(rows: Numbers, units: str | None) -> list[int]:
    offsets = rows - rows[len(rows) // 2]
    if units == "degrees":
        offsets[:, 0] = ((offsets[:, 0] + 180) % 360 - 180) * np.cos(np.radians(np.median(rows[:, 1])))
    distances = np.hypot(*(offsets - np.median(offsets, axis=0)).T)
    return list(np.flatnonzero(distances > STRAY * np.median(distances)))


def _names(listing: Listing, file: UserFile) -> list[str]:
    """Each entry's name: from the column that is picked, or else from the first likely one that has text for it."""
    keys = {key_name(column): column for column in reversed(listing.columns)}
    likely = [keys[key] for key in (*_NAMES, *(key for key in reversed(keys) if key.endswith("_name"))) if key in keys]
    picked = file.picked(listing.columns)
    names, used = [""] * len(listing.wheres), list[str]()
    for column in picked or likely:
        own = [
            " ".join(str(cell).split())[:40] if (isinstance(cell, str) or (picked and cell)) and cell != UNSAVED else ""
            for cell in listing.cells(column)
        ]
        merged = [name or other for name, other in zip(names, own, strict=True)]
        used, names = used + ([column] if merged != names else []), merged
    if used:
        file.say(f"named by {some_of(used)}")
    return names
