"""Sites in any other JSON: a list of records, under some key or keyed by id, with the position anywhere in each."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import lru_cache
from typing import Any, NamedTuple

from aloha_tui.formats.sites.coordinates import axes_among, is_wkt, pair_order, point_of, wkt_shape, wkt_system
from aloha_tui.formats.sites.listing import Listing, Shape, check_count, listing_of
from aloha_tui.formats.sites.readers.geojson import is_geojson, shape_of
from aloha_tui.formats.sites.systems import said_units
from aloha_tui.formats.user_file import UserFile
from aloha_tui.text import InputError, key_name, located, quoted


class Found(NamedTuple):
    shape: Shape
    system: str | None
    keys: tuple[str, ...]
    presumed: bool = False
    is_wkt: bool = False


def read_records(document: Any, file: UserFile, most: int) -> Listing | None:
    """The sites in a JSON document, or None if it holds no positions."""
    if isinstance(document, dict) and (columns := _as_records(document, most)):
        document = columns
    _check_sizes(document, most)
    collections = sorted(_collections(document, ""), key=lambda collection: -collection[0])
    if not collections:
        return None
    lists = {path: records for count, path, records in collections if count >= min(collections[0][0], 2)}
    if path := file.one_of(list(lists), "the list"):
        file.say(f"the list {quoted(path)}")
    records, positions = lists[path], []
    for name, record in records.items():
        with located(name):
            positions.append(_position(record))
    kinds = [position for position in positions if position and position.shape] or [Found([], None, ())]
    if len({position.system for position in kinds}) > 1:
        raise InputError("some sites have latitude and longitude, and others x and y. Use one kind.")
    shapes, (_, system, keys, presumed, in_wkt) = (
        [position.shape if position else [] for position in positions],
        kinds[0],
    )
    listing = listing_of(
        list(records), shapes, list(records.values()), system or _esri_system(document), presumed=presumed
    )
    return replace(listing, columns=[name for name in listing.columns if name not in keys], axes=keys, is_wkt=in_wkt)


def _esri_system(document: Any) -> str | None:
    """The coordinate system of ArcGIS's JSON. Its own codes start at 32,768."""
    stated = document.get("spatialReference") if isinstance(document, dict) else None
    if not isinstance(stated, dict):
        return None
    code = str(stated.get("latestWkid") or stated.get("wkid") or "")
    return (
        f"{'ESRI' if code.zfill(9) > '000032767' else 'EPSG'}:{code}" if code else str(stated.get("wkt") or "") or None
    )


def _as_records(table: Mapping[str, Any], most: int) -> list[dict[str, Any]]:
    """Turn a JSON table that was written column by column, as pandas does, into a list of records."""
    axes = [list(table)[indices[0]] for indices in axes_among(list(table)).values()]
    columns = {
        name: list(cells.values()) if isinstance(cells, dict) else cells
        for name, cells in table.items()
        if isinstance(cells, dict | list)
    }
    if not axes or not all(axis in columns for axis in axes) or len(columns[axes[0]]) != len(columns[axes[1]]):
        return []
    check_count(count := len(columns[axes[0]]), most)
    columns = {name: cells for name, cells in columns.items() if len(cells) == count}
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


def _check_sizes(node: Any, most: int) -> None:
    """Refuse JSON whose outer lists or tables have too many members, before each is searched for a position."""
    members = node.values() if isinstance(node, dict) else node if isinstance(node, list) else ()
    check_count(len(members), most)
    for member in members if len(members) < 100 else ():
        _check_sizes(member, most)


def _collections(node: Any, path: str) -> Iterator[tuple[int, str, dict[str, Any]]]:
    """Lists or tables of records, each with how many of those have a position."""
    if isinstance(node, dict) and not path and _own_position(node) and not any(map(_is_list_of_tables, node.values())):
        yield 1, path, {"the file": node}
        return
    members = dict(enumerate(node, 1)) if isinstance(node, list) else node if isinstance(node, dict) else {}
    records = {f"entry {quoted(key)}": value for key, value in members.items() if isinstance(value, dict)}
    positions = list(map(_positions_in, records.values()))
    # What a record holds belongs to that record. But a lone table beside a list is only its centre or its bounds.
    is_one = positions.count(1) > 1 or (isinstance(node, list) and len(records) > 1)
    inner = [
        collection
        for key, value in members.items()
        if isinstance(value, list) or (isinstance(value, dict) and not is_one)
        for collection in _collections(value, f"{path}.{key}".lstrip("."))
    ]
    most = max((collection[0] for collection in inner), default=0)
    beside_a_list = isinstance(node, dict) and any(isinstance(v, list) and _positions_in(v) for v in node.values())
    if any(positions) and most < 2 and not beside_a_list:
        yield sum(map(bool, positions)), path, records
    else:
        yield from (collection for collection in inner if collection[0] > 1 or most < 2)


def _is_list_of_tables(node: Any) -> bool:
    return isinstance(node, list) and any(isinstance(member, dict) for member in node)


def _positions_in(record: Any) -> int:
    """How many positions a record has: 0, 1, or 2 for anything that will need a message."""
    try:
        return int(_position(record) is not None)
    except InputError:
        return 2


def _position(record: Any) -> Found | None:
    """A record's position, or None. Of several, the one that is nested least."""
    level = [record]
    while level:
        positions = [position for node in level if isinstance(node, dict) and (position := _own_position(node))]
        placed = [position for position in positions if position.shape]
        if any(position.shape != placed[0].shape for position in placed):
            raise InputError("it has several positions. Keep one.")
        if positions:
            return (placed or positions)[0]
        inner = (node.values() if isinstance(node, dict) else node for node in level)
        level = [node for nodes in inner for node in nodes if isinstance(node, dict | list)]
    return None


def _own_position(table: Mapping[str, Any]) -> Found | None:
    if is_geojson(table) and table["type"] in ("Point", "Feature", "MultiPoint", "Polygon", "MultiPolygon"):
        return Found(shape_of(table), "degrees", (), presumed=True)
    plain = {key: value for key, value in table.items() if not isinstance(value, dict | list)}
    if axes := _axes_of(tuple(plain)):
        geographic = "latitude" in axes or said_units() == "degrees"
        shape = point_of(*(plain[key] for key in axes.values()), geographic=geographic)
        return Found(shape, "degrees" if "latitude" in axes else None, tuple(axes.values()))
    for key, value in table.items():
        if isinstance(value, str) and is_wkt(value):
            system = wkt_system([value])
            return Found(wkt_shape(value), system or "degrees", (key,), presumed=not system, is_wkt=True)
        pair = re.split(r"\s*[,;]\s*", value) if isinstance(value, str) else value
        if isinstance(pair, list) and len(pair) in (2, 3) and all(re.fullmatch(r"-?[\d.]+", str(n)) for n in pair):
            if order := pair_order(key):
                return Found(point_of(*(pair[index] for index in order)), "degrees", (key,))
            if re.fullmatch(r"coord\w*|loc\w*|pos\w*|geo\w*|gps|point", key_name(key)):
                raise InputError(
                    f"{quoted(key)} does not say whether latitude or longitude comes first. Name it latlon or lonlat."
                )
    return None


@lru_cache(maxsize=256)
def _axes_of(keys: tuple[str, ...]) -> dict[str, str]:
    axes = axes_among(keys)
    for axis, columns in axes.items():
        if len(columns) > 1:
            raise InputError(
                f"both {quoted(keys[columns[0]])} and {quoted(keys[columns[1]])} could be the {axis}. Remove one."
            )
    return {axis: keys[columns[0]] for axis, columns in axes.items()}
