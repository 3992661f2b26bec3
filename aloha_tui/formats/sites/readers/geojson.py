"""GeoJSON."""

import re
from typing import Any

from aloha_tui.formats.sites.coordinates import point_of
from aloha_tui.formats.sites.listing import Area, Listing, Position, Shape, check_count, listing_of
from aloha_tui.formats.user_file import UserFile
from aloha_tui.text import InputError, located, quoted

_TYPES = "Feature(Collection)?|GeometryCollection|(Multi)?(Point|LineString|Polygon)"


def is_geojson(document: Any) -> bool:
    return isinstance(document, dict) and bool(re.fullmatch(_TYPES, str(document.get("type"))))


def read_geojson(document: Any, file: UserFile, most: int, *, of_people: bool) -> Listing:
    features = document.get("features") if document["type"] == "FeatureCollection" else [document]
    if not isinstance(features, list):
        raise InputError("features is not a list. Export the file again.")
    numbered, system = dict(enumerate(features, 1)), _system(document.get("crs"))
    presumed = not system
    if cells := {number: one for number, one in numbered.items() if _is_cell(one)}:  # a map of ours
        others = {number: one for number, one in numbered.items() if number not in cells}
        file.say("the map's cells" if of_people else "the map's stations, with any that it advises")
        presumed &= all("latitude" in one["properties"] for one in cells.values())  # 1.1.0 named no other system
        numbered = cells if of_people else others
    check_count(len(numbered), most)
    wheres, shapes = [f"feature {number}" for number in numbered], []
    for where, feature in zip(wheres, numbered.values(), strict=True):
        with located(where):
            shapes.append(shape_of(feature, in_degrees=presumed))
    return listing_of(wheres, shapes, list(numbered.values()), "degrees" if presumed else system, presumed=presumed)


def _system(crs: Any) -> str | None:
    """The system that the member `crs` of GeoJSON 2008 names."""
    properties = crs.get("properties") if isinstance(crs, dict) else None
    if isinstance(properties, dict):
        return f"EPSG:{properties['code']}" if "code" in properties else str(properties.get("name", properties))
    return str(crs) if crs else None


def _is_cell(feature: Any) -> bool:
    properties = feature.get("properties") if isinstance(feature, dict) else None
    return isinstance(properties, dict) and "offered" in properties and properties.get("kind") == "cell"


def shape_of(node: Any, *, in_degrees: bool = True) -> Shape:
    if node is None:
        return []
    if not is_geojson(node) or node["type"] == "FeatureCollection":
        kind = node.get("type") if isinstance(node, dict) else node
        raise InputError(f"{quoted(kind)} is not a point or an area. Keep only those.")
    if node["type"] == "Feature":
        return shape_of(node.get("geometry"), in_degrees=in_degrees)
    if node["type"].endswith("Polygon"):
        return Area(node)
    if node["type"] == "GeometryCollection":
        members = node["geometries"] if isinstance(node.get("geometries"), list) else []
        shapes = [shape_of(member, in_degrees=in_degrees) for member in members]
        points = [place for shape in shapes if not isinstance(shape, Area) for place in shape]
        return points or (Area(node) if any(shapes) else [])
    given = node.get("coordinates") if node["type"].endswith("Point") else None
    pairs = given if node["type"] == "MultiPoint" and isinstance(given, list) else [given]
    return [place for pair in pairs for place in _position(pair, in_degrees)]


def _position(pair: Any, in_degrees: bool) -> list[Position]:
    if pair is None or pair == []:
        return []
    if not isinstance(pair, list) or len(pair) < 2:
        raise InputError(f"{quoted(pair)} is not a position. Write [longitude, latitude].")
    return point_of(*pair[:2], geographic=in_degrees)
