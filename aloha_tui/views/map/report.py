"""A map as JSON, CSV and GeoJSON."""

import json
from pathlib import PurePath
from typing import Any

import numpy as np

from aloha_tui.files.reports import Report
from aloha_tui.files.scenarios import scenario_keys
from aloha_tui.formats.sites.listing import Numbers
from aloha_tui.model.places.square import Point, Square
from aloha_tui.studies.loss_map import LossMap
from aloha_tui.text import log

_LOCAL = {
    "m": ("x and y in metres", '"metre",1'),
    "km": ("x and y in kilometres", '"kilometre",1000'),
    None: ("plain x and y", '"unknown",1'),
}
_RING = ((-1, -1), (1, -1), (1, 1), (-1, 1), (-1, -1))


def map_report(result: LossMap) -> Report:
    request, table, share = result.request, result.table(), result.loss().rest
    document = {
        **scenario_keys(result.scenario),
        "decoder": request.decoder,
        "against": request.against and PurePath(str(request.against)).name,
        "load": result.load,
        "users": request.users,
        "devices": result.devices,
        "runs": result.runs,
        "collected": share.value,
        "collected_low": share.low,
        "collected_high": share.high,
        **(dict(zip(("gain", "gain_low", "gain_high"), result.gain(), strict=True)) if request.against else {}),
        "finished": result.share_done == 1,
        "cells": table.records(),
        "stations": result.stations,
        "advice": result.advice,
    }
    return Report(document, table)


def map_geojson(result: LossMap) -> str:
    """A map as GeoJSON, in the coordinates of its sites' or population's file, or else in the square's."""
    square, half = result.scenario.terrain.square, 0.5 / result.request.cells
    square = square if square and square.side else Square(Point(0, 0), 1, None)

    def feature(kind: str, row: dict[str, Any]) -> str:
        if kind == "cell":
            corners = square.outward([Point(row["x"] + half * x, row["y"] + half * y) for x, y in _RING])
            geometry = _polygon(corners, on_earth=square.geographic)
        else:
            (place,) = square.outward([Point(row["x"], row["y"])]).round(7).tolist()
            geometry = {"type": "Point", "coordinates": place}
        return json.dumps({"type": "Feature", "geometry": geometry, "properties": {"kind": kind, **row}})

    features = [
        *(
            feature("cell", row | {"loss": 1 - row["collected"] / row["offered"] if row["offered"] else None})
            for row in result.rows()
        ),
        *(feature("station", row) for row in result.stations),
        *(feature("advice", {"step": step, **row}) for step, row in enumerate(result.advice, 1)),
    ]
    members = ""
    if not square.geographic:
        words, unit = _LOCAL[square.units]
        log.warning(f"The GeoJSON's coordinates are {words}, not WGS 84, and its crs says so.")
        name = f'LOCAL_CS["{words}, not WGS 84",UNIT[{unit}]]'
        members = f'"crs": {json.dumps({"type": "name", "properties": {"name": name}})}, '
    members += "" if result.share_done == 1 else '"finished": false, '
    return f'{{"type": "FeatureCollection", {members}"features": [\n' + ",\n".join(features) + "\n]}\n"


def _polygon(ring: Numbers, *, on_earth: bool) -> dict[str, Any]:
    """A ring as a GeoJSON polygon. One that crosses the antimeridian is cut in two there, as RFC 7946 asks."""
    rings = [ring]
    if on_earth:
        ring[:, 0] = np.unwrap(ring[:, 0], period=360)
        rings = [np.clip(ring + np.array([turn, 0]), (-180, -90), (180, 90)) for turn in (0, -360, 360)]
    parts = [[part.round(7).tolist()] for part in rings if np.ptp(part[:, 0]) > 1e-9 or not on_earth]
    return (
        {"type": "Polygon", "coordinates": parts[0]}
        if len(parts) == 1
        else {"type": "MultiPolygon", "coordinates": parts}
    )
