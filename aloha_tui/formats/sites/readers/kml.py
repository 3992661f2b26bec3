"""KML: placemarks, with their extended data."""

import re
from collections.abc import Sequence
from xml.etree.ElementTree import Element

from aloha_tui.formats.sites.coordinates import point_of
from aloha_tui.formats.sites.listing import Area, Listing, Position, Shape, listing_of
from aloha_tui.formats.user_file import ALL, UserFile
from aloha_tui.text import InputError, located, quoted, some_of


def links_in(root: Element) -> list[str]:
    return [(link.findtext(".//href") or "").strip() for link in root.iter("networklink")]


def read_kml(roots: Sequence[Element], file: UserFile, unfollowed: Sequence[str]) -> Listing:
    """The placemarks of one document and of those that it links to, or only those of the folders that are picked."""
    marks = [mark for root in roots for mark in root.iter("placemark")]
    folders: dict[str, set[Element]] = {}
    for folder in (one for root in roots for one in root.iter() if one.tag in ("folder", "document")):
        if folder.find("placemark") is not None or (folder.tag == "folder" and file.picks):
            folders.setdefault((folder.findtext("name") or "").strip(), set()).update(folder.iter("placemark"))
    if picked := file.picked(folders):
        chosen = set().union(*(folders[name] for name in picked))
        marks = [mark for mark in marks if mark in chosen]
        file.say(f"folder {some_of(picked)}")
    elif len([*filter(None, folders)]) > 1 and not file.has_pick(ALL):
        raise file.choice("It has several folders", [ALL, *filter(None, folders)])
    if unfollowed and not marks:
        raise InputError(f"it only links to {some_of(unfollowed)}. Fetch that file, and name it instead.")
    if unfollowed:
        file.warn(f"links out of the file are not followed: {some_of(unfollowed)}.")
    wheres, shapes = [f"placemark {number}" for number in range(1, len(marks) + 1)], []
    for where, mark in zip(wheres, marks, strict=True):
        with located(where):
            shapes.append(_shape(mark))
    return listing_of(wheres, shapes, list(map(_fields, marks)), "degrees")


def _fields(mark: Element) -> dict[str, str | None]:
    """A placemark's name and data fields, by their names. A displayName is only the label of its value."""
    data = {field.get("name", ""): field.findtext("value") for field in mark.iter("data")}
    data |= {field.get("name", ""): field.text for field in mark.iter("simpledata")}
    return data | ({"name": name} if (name := mark.findtext("name")) else {})


def _shape(mark: Element) -> Shape:
    points = [place for point in mark.iter("point") for place in _position(point.findtext("coordinates") or "")]
    polygons = [
        [_ring(ring) for side in ("outer", "inner") for ring in polygon.findall(f"{side}boundaryis//coordinates")]
        for polygon in mark.iter("polygon")
    ]
    return points or (Area({"type": "MultiPolygon", "coordinates": polygons}) if polygons else [])


def _ring(coordinates: Element) -> list[Position]:
    return [place for corner in re.sub(r",\s+", ",", coordinates.text or "").split() for place in _position(corner)]


def _position(text: str) -> list[Position]:
    if not (text := text.strip()):
        return []
    if len(text.split(",")) not in (2, 3):
        raise InputError(f"{quoted(text)} is not a position. Write longitude,latitude.")
    return point_of(*text.split(",")[:2])
