"""XML as a tree, and the waypoints of GPX."""

import re
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException, ElementTree

from aloha_tui.formats.sites.coordinates import point_of
from aloha_tui.formats.sites.listing import Listing, check_count, listing_of
from aloha_tui.formats.user_file import UserFile
from aloha_tui.text import InputError, counted, located


def parse_markup(text: str, most: int) -> Element:
    """Parse XML, with tags in lower case and without namespaces.

    Too many places are refused first, which is quicker.
    """
    check_count(len(re.findall(r"<(?:\w+:)?(?:Placemark|wpt|node)\b", text)), most)
    try:
        root = ElementTree.fromstring(text.lstrip())
    except DefusedXmlException:
        raise InputError("it declares XML entities, which are not read. Remove its DOCTYPE.") from None
    except ParseError as error:
        raise InputError(f"this XML is broken: {error}. Export it again.") from None
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2].lower()
    return root


def read_gpx(root: Element, file: UserFile) -> Listing:
    points = [*root.iter("wpt"), *root.iter("node")]
    if not points and root.tag not in ("gpx", "kml"):
        raise InputError("this XML is not KML, GPX or OSM. Convert it, as with: ogr2ogr places.geojson FILE")
    if not points:
        raise InputError("it has no placemarks or waypoints. A track or a route is no list of sites: mark each site.")
    wheres, shapes = [f"point {number}" for number in range(1, len(points) + 1)], []
    for where, point in zip(wheres, points, strict=True):
        with located(where):
            shapes.append(point_of(point.get("lon", ""), point.get("lat", "")))
    if lines := len([*root.iter("trk"), *root.iter("rte")]):
        file.warn(f"{counted(lines, 'track')} or route skipped.")
    records = [{field.tag: field.text for field in point.iter() if not len(field)} for point in points]
    return listing_of(wheres, shapes, records, "degrees")
