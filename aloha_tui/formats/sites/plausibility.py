"""Rows that cannot all be meant: places off the Earth, strays, totals, and people who are listed twice."""

import re

import numpy as np
from numpy.typing import NDArray

from aloha_tui.formats.cells import words_of
from aloha_tui.formats.sites.areas import Indices
from aloha_tui.formats.sites.listing import Listing, Numbers
from aloha_tui.formats.sites.systems import ORDERS, SWAPPED, could_be_flat, on_earth
from aloha_tui.formats.sites.weights import YEARS, names_a_weight
from aloha_tui.formats.user_file import ALL, MOST_LISTED, UserFile
from aloha_tui.text import InputError, quoted

STRAY = 30
"""How many times the usual distance from the middle makes a place suspect."""
FAR = {"degrees": 3, "km": 300, "m": 300_000}
"""Places that lie further apart than this, with nothing between them, are hardly of one network."""


def check_on_earth(rows: Numbers, entries: Indices, listing: Listing, file: UserFile) -> None:
    if (fine := on_earth(rows)).all():
        return
    longitude, latitude = rows[first := fine.argmin()]
    problem = f"{listing.wheres[entries[first]]}: latitude {latitude:g}, longitude {longitude:g} is not on Earth"
    if on_earth(rows[:, ::-1]).all() and not file.has_pick(ORDERS):
        raise file.choice(f"{problem}. Are the two swapped? Mend that row, or have all rows swapped", [SWAPPED])
    if could_be_flat(rows, listing):
        raise file.choice(f"{problem}. Name its system after a #, as in #EPSG:3035, or else its units", ["m", "km"])
    raise InputError(f"{problem}. Are the two swapped? Mend that row.")


def check_strays(
    rows: Numbers, entries: Indices, units: str | None, listing: Listing, file: UserFile, *, of_people: bool
) -> None:
    """Stop at a place far from the rest that would fit them if it were swapped, and at any site very far from them."""
    middle = np.quantile(rows, 0.5, axis=0, method="lower")

    def distances(places: Numbers) -> Numbers:
        across, up = (places - middle).T
        if units == "degrees":
            across = ((across + 180) % 360 - 180) * np.cos(np.radians(middle[1]))
        return np.asarray(np.hypot(across, up))

    away = distances(rows)
    near = STRAY * np.median(away)
    far = np.inf if of_people else FAR.get(units or "", STRAY * near)
    strays = np.flatnonzero(
        (away > near) & ((away > far) | (distances(rows[:, ::-1]) < np.minimum(near, away / STRAY)))
    )
    if not file.has_pick(ALL) and near and len(strays):
        more = f", as do {len(strays) - 1:,} more" if len(strays) > 1 else ""
        problem = f"{listing.wheres[entries[strays[0]]]} lies very far from the rest{more}"
        raise file.choice(f"{problem}. Mend its typing error or swapped columns, or else say that all are right", [ALL])


def says_total(listing: Listing, entry: int) -> bool:
    labels = (str(listing.cells(column)[entry]) for column in listing.columns)
    return any(re.match(r"\W*(grand |sub)?(total|sum|gesamt)", label, re.IGNORECASE) for label in labels)


def one_group(listing: Listing, entries: Indices, rows: Numbers, file: UserFile) -> NDArray[np.bool_]:
    """Which points count. Where places repeat for each year or each kind of people, the user picks one, or all."""
    chosen, places = np.ones(len(rows), dtype=bool), np.unique(rows[:, 0] + 1j * rows[:, 1], return_inverse=True)[1]
    for column in listing.columns if places.max() + 1 < len(rows) else ():
        cells = np.array([str(cell).strip() for cell in listing.cells(column)], dtype=object)[entries]
        kinds, distinct = sorted(set(cells[chosen])), len(set(places[chosen]))
        are_years = YEARS & set(words_of(column)) or all(re.match(r"(19|20)\d\d(\D|$)", kind) for kind in kinds)
        are_words = all(re.match(r"\D", kind) for kind in kinds) and len(kinds) <= MOST_LISTED
        is_group = are_years or (are_words and 2 * max(distinct, len(kinds)) <= chosen.sum())
        if (
            is_group
            and not names_a_weight(column)
            and len({*zip(places[chosen], cells[chosen], strict=True)}) > distinct
        ):
            picks = file.picked(kinds)
            if not (picks or file.has_pick(ALL)):
                raise file.choice(f"Its places repeat for each {quoted(column)}", [*filter(None, kinds), ALL])
            file.say(f"{column} {' and '.join(picks or kinds)}")
            chosen &= np.isin(cells, picks or kinds)
    again = np.delete(entries[chosen], np.unique(places[chosen], return_index=True)[1])
    file.warn_of_rows(
        [listing.wheres[entry] for entry in again.tolist()], "place", "at an earlier one's position added to it"
    )
    return chosen
