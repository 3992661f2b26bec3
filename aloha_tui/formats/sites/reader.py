"""From a file of places, in whichever format its content shows, to a listing."""

import os
import re
from collections.abc import Callable, Mapping
from typing import Any, TypeVar

from aloha_tui.formats.parsing import parse_json, parse_toml
from aloha_tui.formats.reading import PRESETS, decoded, read_bytes
from aloha_tui.formats.sites.listing import Listing, check_count
from aloha_tui.formats.sites.places import Places, read_people, read_stations
from aloha_tui.formats.sites.systems import picked_units, said_units, sites_in
from aloha_tui.formats.user_file import UserFile
from aloha_tui.text import InputError, located, prefixed, printable, quoted

SITE_EXTENSIONS = (
    ".csv", ".tsv", ".geojson", ".kml", ".kmz", ".gpx", ".osm", ".xlsx", ".xls", ".ods", ".shp", ".gpkg", ".zip",
    ".shz", ".js",
)  # fmt: skip
POPULATION = "population"
T = TypeVar("T")


class NoPlacesError(InputError):
    """The file is well formed, but holds something else."""


def names_sites(name: str) -> bool:
    """Whether a name could be a file's, or is that of a preset with sites."""
    return "." in name or os.sep in name or (PRESETS / f"{name}.csv").exists()


def read_places(
    name: str, key: str, *, most: int, carried: Callable[[Mapping[str, Any]], T]
) -> tuple[Places | T, UserFile]:
    """Read the places in a user's or a preset's file. What a saved file carries under `key` goes through `carried`."""
    file = UserFile(name if "." in name or os.sep in name else PRESETS / f"{name}.csv")
    data, picked = read_bytes(file.path), picked_units(file)
    with located(printable(str(file.path))), sites_in(picked or said_units()):
        contents = _listing(data, file, key, most)
        if isinstance(contents, Listing):
            return (read_people if key == POPULATION else read_stations)(contents, file, picked, most), file
        if file.picks:
            raise InputError(f"a saved file has nothing to pick. Leave out {quoted(file.picks)}.")
        with prefixed(f"{key} "):
            return carried(contents), file


def _listing(data: bytes, file: UserFile, key: str, most: int) -> Listing | dict[str, Any]:
    # The readers are imported late, as the first paint does not need them.
    from aloha_tui.formats.sites.readers import archive, delimited, geojson, grids, layers

    if data.startswith(b"PK\x03\x04"):
        if isinstance(packed := archive.read_archive(data, file, most), Listing):
            return packed
        data = packed
    if data.startswith((layers.SHAPEFILE, layers.GEOPACKAGE)):
        return layers.read_gis_file(data, file, most)
    if data.startswith((b"II*\0", b"MM\0*", b"II+\0")):
        raise InputError("a GeoTIFF is not read. Convert it: gdal_translate -of AAIGrid grid.tif grid.asc")
    text = decoded(data, file.path.name)
    start = text[:10_000].lstrip()[:100]
    if script := re.match(
        r"(?:(?:export )?(?:var|let|const) )?[\w.$]+ ?=(?=\s*[\[{])", start if file.suffix == ".js" else ""
    ):
        raise InputError(f"this is JavaScript. Remove {quoted(script[0])} at its start, and any ; at its end.")
    if re.match(r"<[?!a-zA-Z]", start):
        return _read_markup(text, file, most)
    if re.match(r"\{[^\n]*\}\n\x1e?\{", text.lstrip("\x1e")):  # a record on each line
        check_count(text.count("}\n"), most)
        records = parse_json("[" + re.sub(r"\}\n(?=\x1e?\{)", "},\n", text).replace("\x1e", "") + "]")
        features = {"type": "FeatureCollection", "features": records}
        return _read_document(features if all(map(geojson.is_geojson, records)) else records, file, key, most)
    if re.match(r"\{|\[\s*[\[\]{]", start):
        return _read_document(parse_json(text), file, key, most)
    if file.path.suffix.lower() == ".toml":
        return _read_document(parse_toml(text), file, key, most)
    return grids.read_raster(text, file, most) if grids.is_raster(start) else delimited.read_delimited(text, file, most)


def _read_markup(text: str, file: UserFile, most: int) -> Listing:
    from aloha_tui.formats.sites.readers import kml, markup, osm

    root = markup.parse_markup(text, most)
    if root.tag == "osm":
        return osm.read_osm(osm.osm_elements(root), root.findtext("remark"), file, most)
    if (links := kml.links_in(root)) or next(root.iter("placemark"), None) is not None:
        return kml.read_kml([root], file, links)
    return markup.read_gpx(root, file)


def _read_document(document: Any, file: UserFile, key: str, most: int) -> Listing | dict[str, Any]:
    from aloha_tui.formats.sites.readers import geojson, osm, records

    scenario = document.get("scenario", document) if isinstance(document, dict) else None
    if isinstance(scenario, dict) and isinstance(scenario.get(key), dict):
        return dict(scenario[key])
    if isinstance(scenario, dict) and isinstance(scenario.get(key), str):
        raise InputError(f"it has no places of its own, but {key} = {quoted(scenario[key])}. Name that instead.")
    if geojson.is_geojson(document):
        return geojson.read_geojson(document, file, most, of_people=key == POPULATION)
    if osm.is_overpass(document):
        return osm.read_osm(document["elements"], document.get("remark"), file, most)
    if listing := records.read_records(document, file, most):
        return listing
    raise NoPlacesError("it holds no records with latitude and longitude, or x and y. Name those keys in each.")
