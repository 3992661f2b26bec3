"""From a file of sites, in whichever format its content shows, to places on the square."""

import os
import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, cast

import numpy as np

from aloha_tui.files.parsing import parse_json, parse_toml
from aloha_tui.files.presets import PRESETS
from aloha_tui.files.sites.coordinates import on_earth
from aloha_tui.files.sites.delimited import read_delimited
from aloha_tui.files.sites.geojson import is_geojson, read_geojson
from aloha_tui.files.sites.listing import Listing
from aloha_tui.files.sites.records import read_records
from aloha_tui.files.text import decoded, read_bytes, user_path, warn_of_rows
from aloha_tui.model.errors import InputError, located
from aloha_tui.model.parameters import LAYOUT, MOST_STATIONS, STATIONS
from aloha_tui.model.places.layout import Sites
from aloha_tui.model.places.square import Point
from aloha_tui.model.text.phrases import printable
from aloha_tui.model.warnings import log

SITE_EXTENSIONS = (".csv", ".tsv", ".geojson", ".kml", ".kmz", ".gpx", ".osm", ".xlsx", ".xls", ".ods")
STRAY = 30
"""How many times the usual distance from the middle makes a site suspect."""


def names_sites(name: str) -> bool:
    """Whether a name could be a file's, or is that of a preset with sites."""
    return "." in name or os.sep in name or (PRESETS / f"{name}.csv").exists()


def sites_path(name: str) -> Path:
    return user_path(name) if "." in name or os.sep in name else PRESETS / f"{name}.csv"


def read_sites(name: str) -> Sites:
    found = read_places(path := sites_path(name), "layout", most=MOST_STATIONS)
    with located(printable(str(path))):
        sites = sites_from_listing(found, str(path)) if isinstance(found, Listing) else cast(Sites, LAYOUT.read(found))
    if path.parent == PRESETS:  # where the package is installed is nobody's business
        return replace(sites, name=path.name)
    return replace(sites, path=str(path))


def read_places(path: Path, key: str, *, most: int) -> Listing | dict[str, Any]:
    """A file's places, or the table that a saved file carries under `key`."""
    data, shown = read_bytes(path), printable(str(path))
    with located(shown):
        if data.startswith(b"PK\x03\x04"):
            from aloha_tui.files.sites.archive import read_archive  # not needed for the first paint

            return read_archive(data, shown)
        text = decoded(data, printable(path.name))
        start = text.lstrip()[:100]
        if re.match(r"<[?!a-zA-Z]", start):
            from aloha_tui.files.sites.markup import read_markup

            return read_markup(text)
        is_json = bool(re.match(r"\{|\[\s*[\[\]{]", start))
        if not is_json and path.suffix.lower() != ".toml":
            if len(re.findall(r"\d\n", text)) > 1.01 * most:
                raise too_many(most)
            return read_delimited(text)
        document = parse_json(text) if is_json else parse_toml(text)
        scenario = document.get("scenario", document) if isinstance(document, dict) else None
        if isinstance(scenario, dict) and isinstance(scenario.get(key), dict):
            return dict(scenario[key])
        if listing := _listing_in(document):
            return listing
        raise InputError("it holds no records with latitude and longitude, or x and y. Name those keys in each.")


def too_many(most: int) -> InputError:
    return InputError(f"it has more than {most:,} places. Merge or leave out some.")


def _listing_in(document: object) -> Listing | None:
    return read_geojson(document) if is_geojson(document) else read_records(document)


def sites_in_json(document: object, name: str) -> Sites | None:
    listing = _listing_in(document)
    return listing and sites_from_listing(listing, name)


def placed_rows(listing: Listing) -> tuple[list[tuple[str, Point]], list[str]]:
    """The rows with a position, and where the others stand."""
    placed, skipped, in_degrees = [], [], listing.units == "degrees"
    for where, place in listing.rows:
        # Gateway lists use latitude 0, longitude 0 for "unknown".
        if place is None or (in_degrees and place == (0, 0)):
            skipped.append(where)
        elif in_degrees and not on_earth(place):
            raise InputError(
                f"{where}: latitude {place.y:g}, longitude {place.x:g} is not on Earth. "
                "Are the two swapped, or in metres? For metres, name the columns x and y, and add --site-units m."
            )
        else:
            placed.append((where, place))
    if not placed:
        raise InputError("no row has a position. Add at least one.")
    return placed, skipped


def sites_from_listing(listing: Listing, name: str) -> Sites:
    (placed, skipped), units = placed_rows(listing), listing.units
    places: dict[Point, str] = {}
    shared = [where for where, place in placed if places.setdefault(place, where) is not where]
    STATIONS.read(len(places))
    sites = replace(
        Sites.fitted(list(places), units=units, name=name), said_units=None if listing.geographic else units
    )
    if any(names := tuple(listing.names.get(where, "") for where in places.values())):
        sites = replace(sites, names=names)
    if not units:
        warn_of_degrees(name, list(places))
    strays = [where for where, far in zip(places.values(), _far_off(sites.points), strict=True) if far]
    for rows, what in (
        (skipped, "without a position skipped"),
        (shared, "at an earlier one's place merged with it"),
        (strays, "very far from the rest, which stretches the square (a typing error, or swapped columns?)"),
    ):
        warn_of_rows(name, rows, "site", what)
    return sites


def warn_of_degrees(name: str, places: Sequence[Point]) -> None:
    if _look_like_degrees(places):
        log.warning(
            f"{printable(name)}: x and y look like longitude and latitude, but are taken as plain distances. "
            "If they are degrees, add --site-units degrees."
        )


def _look_like_degrees(places: Sequence[Point]) -> bool:
    """On Earth, with fractions, and far from the origin for their spread. Plain distances mostly start near it."""
    numbers = np.array(places)
    away, spread = np.abs(np.median(numbers, axis=0)).max(), np.ptp(numbers, axis=0).max()
    return all(map(on_earth, places)) and bool((numbers % 1).any() and 0 < spread < away and away > 1.5)


def _far_off(points: Sequence[Point]) -> list[bool]:
    distances = np.hypot(*(np.array(points) - np.median(points, axis=0)).T)
    return list(distances > STRAY * np.median(distances))
