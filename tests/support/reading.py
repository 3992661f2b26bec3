"""Writing a user's file, and hearing what its reader says."""

import json
import zipfile
from pathlib import Path
from typing import NamedTuple

from aloha_tui import Scenario
from aloha_tui.files.overlays import overlays_of
from aloha_tui.formats.sites.systems import sites_in
from aloha_tui.text import warnings_to

MASTS = [("Ash", 9.51, 51.31), ("Elm", 9.54, 51.315), ("Oak", 9.52, 51.33)]
PEOPLE = [[9.511, 51.311, 800.5], [9.539, 51.316, 320.25], [9.521, 51.329, 75], [9.58, 51.36, 2]]


class Read(NamedTuple):
    value: object
    line: str
    warnings: str


def write(name, content):
    """A dict goes into a zip as its members, if the name is a zip's, and otherwise becomes JSON."""
    path = Path(name.partition("#")[0])
    if path.suffix in (".zip", ".kmz"):
        with zipfile.ZipFile(path, "w") as archive:
            for member, data in content.items():
                archive.writestr(member, data)
    else:
        path.write_text(content if isinstance(content, str) else json.dumps(content), "utf-8")
    return name


def read(key, name, content=None, units=None, metric="throughput"):
    if content is not None:
        write(name, content)
    notes, warnings = [], []
    with warnings_to(warnings.append, notes_to=notes.append), sites_in(units):
        value = overlays_of(name, metric) if key == "overlay" else getattr(Scenario(**{key: name}), key)
    (line,) = notes
    return Read(value, line, " ".join(warnings))


def table(header, row, rows=PEOPLE):
    return "\n".join([header, *(row.format(*own, n=number) for number, own in enumerate(rows, 1))]) + "\n"


def features(geometries, properties=(), crs=None):
    listed = [
        {"type": "Feature", "geometry": geometry, "properties": own}
        for geometry, own in zip(geometries, properties or [None] * len(geometries), strict=True)
    ]
    named = {"crs": {"type": "name", "properties": {"name": crs}}} if crs else {}
    return {"type": "FeatureCollection", **named, "features": listed}


def point(x, y):
    return {"type": "Point", "coordinates": [x, y]}
