"""Files of station sites: CSV from a spreadsheet, or GeoJSON."""

import os
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from aloha_tui.files.parsing import parse_json, parse_toml
from aloha_tui.files.presets import PRESETS
from aloha_tui.files.sites.table import Listing, coordinate, read_table
from aloha_tui.files.text import read_text, user_path
from aloha_tui.model.errors import InputError, located
from aloha_tui.model.layout import Point, Sites
from aloha_tui.model.parameters import LAYOUT, STATIONS
from aloha_tui.model.phrases import counted, printable, quoted
from aloha_tui.model.warnings import log

STRAY = 30
"""How many times the usual distance from the middle makes a site suspect."""


def names_sites(name: str) -> bool:
    """Whether a name could be a file's, or is that of a preset with sites."""
    return "." in name or os.sep in name or (PRESETS / f"{name}.csv").exists()


def read_sites(name: str) -> Sites:
    path = user_path(name) if "." in name or os.sep in name else PRESETS / f"{name}.csv"
    sites = sites_from_text(read_text(path), str(path))
    if path.parent == PRESETS:  # where the package is installed is nobody's business
        return replace(sites, name=path.name, path=None)
    return replace(sites, path=str(path))


def sites_from_text(text: str, name: str) -> Sites:
    with located(printable(name)):
        if text.lstrip()[:1] != "{" and not name.lower().endswith(".toml"):
            return sites_from_listing(read_table(text), name)
        document = parse_json(text) if text.lstrip()[:1] == "{" else parse_toml(text)
        scenario = document.get("scenario", document)
        if isinstance(scenario, dict) and isinstance(scenario.get("layout"), dict):  # a saved file that carries sites
            carried = LAYOUT.read(scenario["layout"])
            assert isinstance(carried, Sites)
            return carried
        return sites_from_listing(read_geojson(document), name)


def sites_from_listing(listing: Listing, name: str) -> Sites:
    places: dict[Point, str] = {}
    skipped, shared = [], []
    for where, place in listing.rows:
        # Gateway lists use latitude 0, longitude 0 for "unknown".
        if place is None or (listing.geographic and place == (0, 0)):
            skipped.append(where)
        elif listing.geographic and not (abs(place.y) <= 90 and -180 <= place.x <= 360):
            raise InputError(
                f"{where}: latitude {place.y:g}, longitude {place.x:g} is not on Earth. "
                "Are the two swapped, or in metres? For metres, use a table with columns x and y."
            )
        elif place in places:
            shared.append(where)
        else:
            places[place] = where
    if not places:
        raise InputError("no row has a position. Add at least one site.")
    STATIONS.read(len(places))
    sites = Sites.fitted(list(places), geographic=listing.geographic, name=name)
    strays = [where for where, far in zip(places.values(), _far_off(sites.points), strict=True) if far]
    for rows, what in (
        (skipped, "without a position skipped"),
        (shared, "at an earlier one's place merged with it"),
        (strays, "very far from the rest, which stretches the square (a typing error, or swapped columns?)"),
    ):
        if rows:
            more = f" and {len(rows) - 10} more" if len(rows) > 10 else ""
            log.warning(f"{printable(name)}: {counted(len(rows), 'site')} {what}: {', '.join(rows[:10])}{more}.")
    return sites


def _far_off(points: Sequence[Point]) -> list[bool]:
    distances = np.hypot(*(np.array(points) - np.median(points, axis=0)).T)
    return list(distances > STRAY * np.median(distances))


def is_geojson(document: Any) -> bool:
    return isinstance(document, dict) and "type" in document


def read_geojson(document: Any) -> Listing:
    if not is_geojson(document):
        raise InputError("this is not GeoJSON: it has no type. Use a FeatureCollection of points.")
    system = str(document.get("crs") or "CRS84")
    if not any(name in system for name in ("CRS84", "4326", "4258", "4269")):
        raise InputError("its crs is not longitude and latitude. Export it in WGS 84.")
    features = document.get("features") if document["type"] == "FeatureCollection" else [document]
    if not isinstance(features, list):
        raise InputError("features is not a list. Export the file again.")
    rows = []
    for number, feature in enumerate(features, 1):
        with located(where := f"feature {number}"):
            rows += [(where, place) for place in _places(feature)]
    return Listing(rows, geographic=True)


def _places(node: Any) -> Iterator[Point | None]:
    kind = node.get("type") if isinstance(node, dict) else node
    if node is None:
        yield None
    elif isinstance(node, dict) and kind == "Feature":
        yield from _places(node.get("geometry"))
    elif isinstance(node, dict) and kind == "GeometryCollection" and isinstance(node.get("geometries"), list):
        for geometry in node["geometries"]:
            yield from _places(geometry)
    elif isinstance(node, dict) and kind in ("Point", "MultiPoint"):
        given = node.get("coordinates")
        yield from map(_position, given if kind == "MultiPoint" and isinstance(given, list) else [given])
    else:
        raise InputError(f"{quoted(kind)} is not a point. Keep only the points.")


def _position(pair: Any) -> Point | None:
    if pair is None or pair == []:
        return None
    if not isinstance(pair, list) or len(pair) < 2:
        raise InputError(f"{quoted(pair)} is not a position. Write [longitude, latitude].")
    x, y = coordinate(str(pair[0]), "longitude"), coordinate(str(pair[1]), "latitude")
    return None if x is None or y is None else Point(x, y)
