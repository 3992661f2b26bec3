"""A map as JSON, CSV and GeoJSON."""

import json
from pathlib import PurePath
from typing import Any

from aloha_tui.files.reports import Report
from aloha_tui.model.places.square import Point, Square
from aloha_tui.studies.loss_map import LossMap
from aloha_tui.text import log

_LOCAL = {
    "m": ("x and y in metres", '"metre",1'),
    "km": ("x and y in kilometres", '"kilometre",1000'),
    None: ("plain x and y", '"unknown",1'),
}


def map_report(found: LossMap) -> Report:
    request, table, share = found.request, found.table(), found.loss().rest
    document = {
        "scenario": found.scenario.as_table(),
        "decoder": request.decoder,
        "against": request.against and PurePath(str(request.against)).name,
        "load": found.load,
        "users": request.users,
        "devices": found.devices,
        "runs": found.runs,
        "collected": share.value,
        "collected_low": share.low,
        "collected_high": share.high,
        **(dict(zip(("gain", "gain_low", "gain_high"), found.gain(), strict=True)) if request.against else {}),
        "finished": found.share_done == 1,
        "cells": table.records(),
        "stations": found.stations,
        "advice": found.advice,
    }
    return Report(document, table)


def map_geojson(found: LossMap) -> str:
    """A map as GeoJSON, in the coordinates of its sites' or population's file, or else in the square's."""
    square, half = found.scenario.terrain.square, 0.5 / found.request.cells
    square = square if square and square.side else Square(Point(0, 0), 1, None)

    def feature(kind: str, row: dict[str, Any]) -> str:
        if kind == "cell":
            corners = square.outward([Point(row["x"] + shift, row["y"] + shift) for shift in (-half, half)])
            geometry = _rectangle(*corners.round(7).ravel().tolist(), on_earth=square.geographic)
        else:
            (place,) = square.outward([Point(row["x"], row["y"])]).round(7).tolist()
            geometry = {"type": "Point", "coordinates": place}
        return json.dumps({"type": "Feature", "geometry": geometry, "properties": {"kind": kind, **row}})

    features = [
        *(
            feature("cell", row | {"loss": 1 - row["collected"] / row["offered"] if row["offered"] else None})
            for row in found.rows()
        ),
        *(feature("station", row) for row in found.stations),
        *(feature("advice", {"step": step, **row}) for step, row in enumerate(found.advice, 1)),
    ]
    members = ""
    if not square.geographic:
        words, unit = _LOCAL[square.units]
        log.warning(f"The GeoJSON's coordinates are {words}, not WGS 84, and its crs says so.")
        name = f'LOCAL_CS["{words}, not WGS 84",UNIT[{unit}]]'
        members = f'"crs": {json.dumps({"type": "name", "properties": {"name": name}})}, '
    members += "" if found.share_done == 1 else '"finished": false, '
    return f'{{"type": "FeatureCollection", {members}"features": [\n' + ",\n".join(features) + "\n]}\n"


def _rectangle(west: float, south: float, east: float, north: float, *, on_earth: bool) -> dict[str, Any]:
    """On Earth, one that crosses the antimeridian is cut in two there, as RFC 7946 asks."""
    spans = [(west, east)]
    if on_earth:
        south, north = max(south, -90), min(north, 90)
        spans = [(left, right) for left, right in ((west, 180), (-180, east)) if left < right] if east < west else spans
    rings = [[[[left, south], [right, south], [right, north], [left, north], [left, south]]] for left, right in spans]
    return (
        {"type": "Polygon", "coordinates": rings[0]}
        if len(rings) == 1
        else {"type": "MultiPolygon", "coordinates": rings}
    )
