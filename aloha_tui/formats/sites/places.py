"""From a listing to the sites of stations, or to people's places, with an account of what was done."""

from collections.abc import Sequence
from itertools import chain
from typing import Any, NamedTuple

import numpy as np

from aloha_tui.formats.cells import UNSAVED
from aloha_tui.formats.sites.areas import Indices, centres_of, outlines_of, spread_over_cells, spread_over_outlines
from aloha_tui.formats.sites.listing import Area, Listing, Numbers, check_count
from aloha_tui.formats.sites.plausibility import check_on_earth, check_strays, one_group, says_total
from aloha_tui.formats.sites.systems import (
    Coordinates,
    coordinates_of,
    could_be_flat,
    is_swapped,
    said_units,
    simplest,
)
from aloha_tui.formats.sites.weights import weights_of
from aloha_tui.formats.user_file import UserFile
from aloha_tui.text import InputError, counted, key_name, some_of

_NAMES = ("name", "site", "station", "gateway", "standort", "label", "title", "description")


class Places(NamedTuple):
    rows: Numbers
    """x and y, and for people the weight."""
    units: str | None
    said_units: str | None
    """The user's site_units, if the reading depends on them."""
    names: tuple[str, ...] = ()


class _Points(NamedTuple):
    entries: Indices
    """The entry of each point."""
    given_rows: Numbers
    """The points in the file's own coordinates."""
    rows: Numbers
    """The same in degrees, m, km or no units."""
    coordinates: Coordinates
    outlines: dict[int, Any]
    """The shapes of the entries that are areas, whose points are their centres."""


def read_stations(listing: Listing, file: UserFile, picked: str | None, most: int) -> Places:
    entries, _, rows, coordinates, outlines = _points(listing, file, picked, most, of_people=False)
    kept = np.sort(np.unique(rows[:, 0] + 1j * rows[:, 1], return_index=True)[1])
    if outlines:
        file.say(f"{counted(len(outlines), 'area')} by the centre")
    merged = [listing.wheres[entry] for entry in np.delete(entries, kept).tolist()]
    file.warn_of_rows(merged, "site", "at an earlier one's place merged with it")
    names = _names(listing, file)
    file.finish(counted(len(kept), "site"))
    kept_names = tuple(names[entry] for entry in entries[kept])
    return Places(rows[kept], coordinates.units, coordinates.said, kept_names if any(kept_names) else ())


def read_people(listing: Listing, file: UserFile, picked: str | None, most: int) -> Places:
    entries, given_rows, rows, coordinates, outlines = _points(listing, file, picked, most, of_people=True)
    chosen = one_group(listing, entries, rows, file)
    weights = weights_of(listing, placed := np.unique(entries[chosen]), file)
    file.warn_of_rows(
        [listing.wheres[n] for n in placed[np.isnan(weights[placed])]], "place", "without a weight skipped"
    )
    largest = int(np.nanargmax(weights))
    if len(placed) > 2 and np.isclose(2 * weights[largest], np.nansum(weights)) and says_total(listing, largest):
        file.warn(f"{listing.wheres[largest]} is the total of the others, and was left out.")
        weights[largest] = np.nan
    kept = ~np.isnan(weights[entries]) & chosen
    entries, given_rows, rows = entries[kept], given_rows[kept], rows[kept]
    shares, is_area = weights[entries] / np.bincount(entries)[entries], np.isin(entries, list(outlines))
    if len(set(entries.tolist())) < len(entries):
        file.say("an entry's weight is shared among its points")
    people, spread = np.column_stack([rows, shares])[~is_area], None
    if listing.cell_sizes is not None:
        people, spread = people[:0], spread_over_cells(given_rows, listing.cell_sizes[entries], shares, most)
    elif is_area.any():
        shapes = np.array([outlines[entry] for entry in entries[is_area]])
        spread = spread_over_outlines(shapes, shares[is_area], most - len(people))
    if spread is not None:
        file.say("people spread evenly over each area")
        people = np.concatenate([people, np.column_stack([coordinates.convert(spread[:, :2]), spread[:, 2]])])
        check_count(len(people), most)
    file.finish(counted(len(entries), "place"))
    return Places(people, coordinates.units, coordinates.said)


def _points(listing: Listing, file: UserFile, picked: str | None, most: int, *, of_people: bool) -> _Points:
    """The entries' points. Among sites, an area counts only if the file has no points."""
    if listing.axes:
        file.say(f"at {some_of(listing.axes)}")
    areas = {n: shape for n, shape in enumerate(listing.shapes) if isinstance(shape, Area)}
    shapes: list[Sequence[Any]] = [() if isinstance(shape, Area) else shape for shape in listing.shapes]
    outlines = {}
    if areas and (of_people or not any(shapes)):
        wheres, in_degrees = [listing.wheres[n] for n in areas], simplest(picked or listing.system) == "degrees"
        shapes_of_areas = outlines_of(list(areas.values()), wheres, in_degrees=in_degrees)
        outlines = dict(zip(areas, shapes_of_areas, strict=True))
        for n, centre in zip(areas, centres_of(shapes_of_areas), strict=True):
            shapes[n] = [centre]
    entries = np.repeat(np.arange(len(shapes)), list(map(len, shapes)))
    check_count(len(entries), most)
    positions = np.fromiter(chain.from_iterable(chain.from_iterable(shapes)), float).reshape(-1, 2)
    known = np.isfinite(positions).all(axis=1)
    in_degrees = simplest(picked or listing.system or said_units()) == "degrees" and not could_be_flat(
        positions, listing
    )
    if in_degrees and not (listing.is_wkt or areas) and listing.cell_sizes is None:
        known &= positions.any(axis=1)  # lists of gateways write latitude 0, longitude 0 for "unknown"
    if (
        len(positions) > 2
        and np.allclose(positions[:-1].sum(axis=0), positions[-1], rtol=1e-6, atol=0)
        and says_total(listing, -1)
    ):
        known[-1] = False
    if not known.any():
        raise InputError("no row has a position. Add at least one.")
    entries, positions = entries[known], positions[known]
    skipped = np.delete(np.arange(len(shapes)), entries).tolist()
    for are_areas, noun, what in (
        (False, "place" if of_people else "site", "without a position"),
        (True, "area", "beside the points"),
    ):
        wheres = [listing.wheres[n] for n in skipped if (n in areas and not outlines) == are_areas]
        file.warn_of_rows(wheres, noun, f"{what} skipped")
    order = -1 if is_swapped(file) else 1
    as_stated = coordinates_of(positions[:, ::order], listing, file, picked)
    coordinates = as_stated._replace(convert=lambda rows: as_stated.convert(rows[:, ::order]))
    rows = coordinates.convert(positions)
    if coordinates.units == "degrees":
        check_on_earth(rows, entries, listing, file)
    check_strays(rows, entries, coordinates.units, listing, file, of_people=of_people)
    return _Points(entries, positions, rows, coordinates, outlines)


def _names(listing: Listing, file: UserFile) -> list[str]:
    """Each entry's name: from the column that is picked, or else from the first likely one that has text for it."""
    keys = {key_name(column): column for column in reversed(listing.columns)}
    likely = [keys[key] for key in (*_NAMES, *(key for key in reversed(keys) if key.endswith("_name"))) if key in keys]
    picked = file.picked(listing.columns)
    names, used = [""] * len(listing.wheres), list[str]()
    for column in picked or likely:
        texts = [
            " ".join(str(cell).split())[:40] if (isinstance(cell, str) or (picked and cell)) and cell != UNSAVED else ""
            for cell in listing.cells(column)
        ]
        merged = [name or other for name, other in zip(names, texts, strict=True)]
        used, names = used + ([column] if merged != names else []), merged
    if used:
        file.say(f"named by {some_of(used)}")
    return names
