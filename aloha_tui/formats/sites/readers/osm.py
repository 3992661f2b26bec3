"""OpenStreetMap, as XML or as the JSON of Overpass."""

from collections.abc import Mapping, Sequence
from typing import Any
from xml.etree.ElementTree import Element

from aloha_tui.formats.sites.coordinates import point_of
from aloha_tui.formats.sites.listing import Listing, Position, check_count, listing_of
from aloha_tui.formats.user_file import UserFile
from aloha_tui.text import InputError, counted, located, printable

KINDS = ("node", "way", "relation")
_NO_FEATURE = {"created_by", "source", "fixme", "note"}
"""Tags that do not make a way's corner a thing of its own."""
Key = tuple[str, str]


def osm_elements(root: Element) -> list[dict[str, Any]]:
    """Convert the elements of OSM's XML into the form that Overpass's JSON has."""
    return [
        {
            **element.attrib,
            **{child.tag: child.attrib for child in element if child.tag in ("center", "bounds")},
            "type": element.tag,
            "tags": {tag.get("k", ""): tag.get("v") for tag in element.findall("tag")},
            "nodes": [corner.get("ref") for corner in element.findall("nd")],
            "geometry": [corner.attrib for corner in element.iter("nd")],
            "members": [member.attrib for member in element.findall("member")],
        }
        for element in root
        if element.tag in KINDS
    ]


def is_overpass(document: Any) -> bool:
    elements = document.get("elements") if isinstance(document, dict) else None
    return isinstance(elements, list) and (not elements or any(one.get("type") in KINDS for one in _tables(elements)))


def read_osm(elements: Sequence[Mapping[str, Any]], remark: object, file: UserFile, most: int) -> Listing:
    """List the places among parsed OSM elements: nodes, and the centres of ways and relations.

    What is deleted, or is an untagged part of another, is left out. An answer that Overpass cut off is refused.
    """
    if remark:  # Overpass adds one where it gave up
        raise InputError(f"Overpass's answer is not whole: {printable(str(remark).strip()[:200])} Run the query again.")
    check_count(len(elements), most)
    live: dict[Key, Mapping[str, Any]] = {}
    for number, one in enumerate(_tables(elements)):
        if one.get("type") in ("count", "area"):  # Overpass's own, without a position
            continue
        if one.get("type") not in KINDS:
            raise InputError(f"element {number + 1} is no node, way or relation. Mend its type.")
        key = one["type"], str(one.get("id", f"number {number + 1}"))
        if one.get("action") != "delete" and str(one.get("visible")).lower() != "false":
            live[key] = {**one, **live.get(key, {})}  # Overpass may list a node again, without its tags
    parts = {key for one in live.values() for key in _parts(one)}
    places = {
        key: one for key, one in live.items() if key not in parts or set(_tables([one.get("tags")])[0]) - _NO_FEATURE
    }
    wheres, shapes = [printable(" ".join(key)) for key in places], []
    for where, place in zip(wheres, places.values(), strict=True):
        with located(where):
            shapes.append(_centre(_corners(place, live)))
    if outlines := sum(kind != "node" for kind, _ in places):
        file.say(f"{counted(outlines, 'outline')} by the centre")
    if deleted := len(
        {(one["type"], str(one["id"])) for one in elements if "id" in one and one["type"] in KINDS} - set(live)
    ):
        file.say(f"{deleted:,} deleted")
    return listing_of(wheres, shapes, [one.get("tags") for one in places.values()], "degrees")


def _tables(members: Any) -> list[dict[str, Any]]:
    return [one if isinstance(one, dict) else {} for one in members] if isinstance(members, list) else []


def _parts(element: Mapping[str, Any]) -> list[Key]:
    corners = element["nodes"] if isinstance(element.get("nodes"), list) else []
    members = _tables(element.get("members"))
    return [*(("node", str(ref)) for ref in corners), *((str(one.get("type")), str(one.get("ref"))) for one in members)]


def _corners(element: Mapping[str, Any], live: Mapping[Key, Mapping[str, Any]]) -> list[Position]:
    (bounds,) = _tables([element.get("bounds")])
    box = [{"lon": bounds.get(f"{end}lon"), "lat": bounds.get(f"{end}lat")} for end in ("min", "max")]
    of_members = [corner for one in _tables(element.get("members")) for corner in (one, *_tables(one.get("geometry")))]
    for nodes in ([element], [element.get("center")], box, element.get("geometry"), of_members):
        if points := [place for one in _tables(nodes) for place in point_of(one.get("lon"), one.get("lat"))]:
            return points
    lower = [key for key in _parts(element) if key in live and KINDS.index(key[0]) < KINDS.index(element["type"])]
    return [place for key in lower for place in _corners(live[key], live)]


def _centre(points: Sequence[Position]) -> list[Position]:
    """The middle of some points' bounding box, as Overpass defines an element's centre."""
    return [Position(*(round((min(axis) + max(axis)) / 2, 10) for axis in zip(*points, strict=True)))] if points else []
