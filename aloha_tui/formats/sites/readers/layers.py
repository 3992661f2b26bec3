"""Shapefiles and GeoPackages, by pyogrio."""

import warnings
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np

from aloha_tui.formats.sites.extra import check_gis
from aloha_tui.formats.sites.listing import Area, Listing, Position, Shape, check_count
from aloha_tui.formats.user_file import UserFile
from aloha_tui.text import InputError, quoted

SHAPEFILE, GEOPACKAGE = b"\0\0\x27\x0a", b"SQLite format 3\0"
SHAPEFILE_PARTS = (".shx", ".dbf", ".prj", ".cpg")


def read_gis_file(data: bytes, file: UserFile, most: int) -> Listing:
    # A GeoPackage's journal holds the latest edits while a program has the file open.
    kind, suffix, others = (
        ("shapefile", ".shp", SHAPEFILE_PARTS)
        if data.startswith(SHAPEFILE)
        else ("GeoPackage", ".gpkg", (".gpkg-wal",))
    )
    parts = {suffix: data} | {part: held for part in others if (held := file.beside(part)) is not None}
    check_gis(f"a {kind}")
    if kind == "shapefile" and (lacking := [part for part in (".shx", ".dbf") if part not in parts]):
        raise InputError(f"the shapefile lacks its {' and '.join(lacking)}. Keep all its files together, the .prj too.")
    import pyogrio.errors

    # GDAL gets a copy under a plain name, as it would take some names, and some contents, for addresses to fetch.
    with TemporaryDirectory() as folder, warnings.catch_warnings(action="ignore"):
        for member, data in parts.items():
            Path(folder, f"places{member}").write_bytes(data)
        try:
            if layers := [name for name, shape in pyogrio.list_layers(f"{folder}/places{suffix}") if shape]:
                return _read(f"{folder}/places{suffix}", layers, file, most)
        except (pyogrio.errors.DataSourceError, pyogrio.errors.DataLayerError, UnicodeError):
            pass
    raise InputError(f"this {kind} is damaged, or has no layer of places. Export it again.")


def system_in_old_prj(text: str) -> str:
    """The coordinate system in ESRI's older form of .prj, which GDAL reads only beside a shapefile."""
    check_gis("its .prj")
    import pyogrio.raw

    with TemporaryDirectory() as folder, warnings.catch_warnings(action="ignore"):
        pyogrio.raw.write(f"{folder}/empty.shp", np.array([], dtype=object), [], [], geometry_type="Point")
        Path(folder, "empty.prj").write_text(text, "utf-8")
        return str(pyogrio.read_info(f"{folder}/empty.shp")["crs"] or text)


def _read(path: str, layers: list[str], file: UserFile, most: int) -> Listing:
    import pyogrio.raw
    import shapely

    layer = layers[0]
    if path.endswith(".gpkg"):
        file.say(f"layer {quoted(layer := file.one_of(layers, 'the layer'))}")
    else:
        file.picked([file.path.name.partition(".")[0]], offer=False)  # the name of a shapefile's one layer
    check_count(pyogrio.read_info(path, layer=layer, force_feature_count=True)["features"], most)
    about, _, outlines, fields = pyogrio.raw.read(path, layer=layer, force_2d=True)
    shapes = [_shape(shape, wkb) for shape, wkb in zip(shapely.from_wkb(outlines, "ignore"), outlines, strict=True)]
    columns = dict(zip(about["fields"], fields, strict=True))
    wheres = [f"feature {number}" for number in range(1, len(shapes) + 1)]
    return Listing(wheres, shapes, list(columns), lambda name: columns[name].tolist(), about["crs"])


def _shape(shape: Any, wkb: bytes) -> Shape:
    kind = shape.geom_type if shape else ""
    if kind.endswith("Polygon"):
        return Area(wkb)
    return [Position(part.x, part.y) for part in getattr(shape, "geoms", [shape]) if part and part.geom_type == "Point"]
