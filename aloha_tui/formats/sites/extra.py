"""The optional libraries for coordinate systems, areas, shapefiles and GeoPackages."""

from importlib.util import find_spec

from aloha_tui.text import InputError

INSTALL = "In the clone, run: pip install '.[gis]'"


def has_gis() -> bool:
    return all(find_spec(name) for name in ("pyproj", "pyogrio", "shapely"))


def check_gis(what: str) -> None:
    if not has_gis():
        raise InputError(f"{what} needs the extra gis. {INSTALL}")
