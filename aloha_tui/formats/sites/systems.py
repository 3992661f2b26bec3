"""What a file's coordinates are. Those of a coordinate system become longitude and latitude, by pyproj."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from aloha_tui.formats.reading import decoded
from aloha_tui.formats.sites.extra import check_gis, has_gis
from aloha_tui.formats.sites.listing import Listing, Numbers
from aloha_tui.formats.user_file import ALL, UserFile
from aloha_tui.text import InputError, quoted

PLAIN_UNITS = ("degrees", "m", "km")
PLAIN, SWAPPED, UNSWAPPED = "plain", "swapped", "unswapped"
ORDERS = f"{SWAPPED}|{UNSWAPPED}"
CODE = r"(?:epsg|esri):\d{4,6}"
TRUE_TO_SCALE = 0.01
"""By how much a system's metres may differ from those on the ground, and still be taken as they are."""
MARGIN = 5
"""Systems are used beyond their area, as one UTM zone is for a whole country. This is how far, in degrees of arc."""
_DEGREES = re.compile(r"CRS:?84$|\b(4326|4258|4269|4979)$|^GEOGCS\[\"(GCS_)?WGS[ _](19)?84", re.IGNORECASE)
_said: ContextVar[str | None] = ContextVar("site_units", default=None)


@contextmanager
def sites_in(units: str | None, *, unless_said: bool = False) -> Iterator[None]:
    """Set the units of x and y for the files read inside this block.

    An option is set first, and so wins over a file's key.
    """
    token = _said.set((unless_said and _said.get()) or units)
    try:
        yield
    finally:
        _said.reset(token)


def said_units() -> str | None:
    return _said.get()


def picked_units(file: UserFile) -> str | None:
    """The units in a name such as people.csv#EPSG:3035, which hold for that file alone and whatever it states."""
    picks = file.picked_like("|".join((*PLAIN_UNITS, PLAIN, CODE)))
    return next((pick.upper() if ":" in pick else pick.lower() for pick in reversed(picks)), None)


def is_swapped(file: UserFile) -> bool:
    """Whether the name says that the file's x and y are to change places."""
    return [pick.lower() for pick in file.picked_like(ORDERS)][-1:] == [SWAPPED]


def simplest(system: str | None) -> str | None:
    """Reduce a coordinate system to degrees, m, km or None if it needs no library, and otherwise leave it as it is."""
    if system and re.match(r"(LOCAL_CS|ENGCRS)\[|GEOGCS\[\"Undefined", system, re.IGNORECASE):
        unit = re.search(r'UNIT\["(kilo)?met(re|er)"', system, re.IGNORECASE)
        return PLAIN if not unit or "undefined" in system.lower() else "km" if unit[1] else "m"
    return "degrees" if system and _DEGREES.search(system) else system


def on_earth(rows: Numbers) -> NDArray[np.bool_]:
    return (np.abs(rows[:, 1]) <= 90) & (rows[:, 0] >= -180) & (rows[:, 0] <= 360)


def could_be_flat(rows: Numbers, listing: Listing) -> bool:
    """Whether what a file calls degrees may well be distances, and not degrees with a few mistakes."""
    if listing.presumed or not len(rows):
        return not on_earth(rows).all()
    return bool(np.median(np.abs(rows).max(axis=1)) > 360)


class Coordinates(NamedTuple):
    units: str | None
    """Degrees, m, km or none, once they are converted."""
    said: str | None
    """The user's site_units, if the reading depends on them."""
    convert: Callable[[Numbers], Numbers] = np.asarray


def coordinates_of(rows: Numbers, listing: Listing, file: UserFile, picked: str | None) -> Coordinates:
    """Decide the units of the rows' x and y. What a file states wins over site_units, and a pick over both."""
    stated, said, scale = simplest(picked or listing.system), None if picked else said_units(), 1
    if not picked and (listing.presumed or stated in (None, PLAIN)):
        if said and (stated != "degrees" or listing.is_wkt):
            stated = None
        elif not said and (beside := _system_in_prj(file)):
            stated = beside
        elif listing.is_wkt and (not rows.any(axis=1).all() or np.abs(rows).max() <= 0.5):
            stated = None  # nobody lives around latitude 0, longitude 0
    if stated == "degrees" and said and could_be_flat(rows, listing):
        stated = None
    if stated in ("m", "km") and simplest(said) not in (None, *PLAIN_UNITS):  # the file does not say of which system
        scale, stated = 1000 if stated == "km" else 1, None
    system, used = stated or simplest(said), None if stated else said
    if (not system or (used == "m" and np.ptp(rows, axis=0).max() < 2)) and _look_like_degrees(rows):
        raise file.choice("x and y look like longitude and latitude", ["degrees", system or "km", PLAIN])
    if system in (None, PLAIN, *PLAIN_UNITS):
        file.say(f"in {system}" if system in PLAIN_UNITS else "in no stated units")
        return Coordinates(system if system in PLAIN_UNITS else None, used)
    assert system
    if stated and said in PLAIN_UNITS and not has_gis():
        raise file.choice(f"{quoted(system)} needs the extra gis, unless its x and y are truly in {said}", [said])
    check_gis(f"the coordinate system {quoted(system)}")
    crs, name = _looked_up(system)
    convert = _conversion(rows, crs, name, scale, listing, file)
    if stated and said in ("m", "km") and _in_true_metres(crs, convert(rows)):
        file.say(f"in m ({name})")  # so that it fits a file that is in the same metres
        return Coordinates("m", said)
    file.say(f"in {name}, converted to degrees")
    return Coordinates("degrees", used, convert)


def _look_like_degrees(rows: Numbers) -> bool:
    """Whether places with fractions form a tight cluster far from the origin, as plain distances seldom do."""
    away, spread = np.abs(np.median(rows, axis=0)).max(), np.ptp(rows, axis=0).max()
    return bool(on_earth(rows).all() and (rows % 1).any() and 0 < 3 * spread < away and away > 1.5)


def _system_in_prj(file: UserFile) -> str | None:
    """The system in a .prj file of the same name, as GIS programs write it for tables and grids."""
    text = decoded(data, "its .prj").strip() if (data := file.beside(".prj")) else ""
    if re.match(r"Projection\s", text, re.IGNORECASE):
        from aloha_tui.formats.sites.readers.layers import system_in_old_prj

        text = system_in_old_prj(text)
    return simplest(text or None)


def _looked_up(system: str) -> tuple[Any, str]:
    """A system as pyproj knows it, and its name."""
    import pyproj

    try:
        _in_degrees(crs := pyproj.CRS.from_user_input(system), np.eye(2), np.zeros((1, 2)))
    except pyproj.exceptions.ProjError:
        raise InputError(
            f"{quoted(system)} is no known coordinate system on Earth. Name its own after a #, as in #EPSG:3035."
        ) from None
    if code := crs.to_authority():  # the register also has the area of use, which a .prj lacks
        return pyproj.CRS.from_authority(*code), ":".join(code)
    return crs, quoted(crs.name)


def _conversion(
    rows: Numbers, crs: Any, name: str, scale: float, listing: Listing, file: UserFile
) -> Callable[[Numbers], Numbers]:
    """The function that converts rows to degrees.

    The reading stops if that leaves them outside the system's area of use.
    """
    as_given, swapped = (partial(_in_degrees, crs, scale * np.eye(2)[::order]) for order in (1, -1))
    fits, fits_swapped = (_in_area(crs, way(rows[:: len(rows) // 1000 + 1])).all() for way in (as_given, swapped))
    # Surveyors' X points north in some systems, while GIS programs write east first in all.
    x_is_north = any(axis.abbrev.upper() == "X" and axis.direction == "north" for axis in crs.axis_info)
    if (
        x_is_north
        and fits_swapped
        and [axis.lower() for axis in listing.axes] == ["x", "y"]
        and not file.has_pick(ORDERS)
    ):
        if fits:
            problem = f"X points north in {name}, which {SWAPPED} reads, but GIS programs write east first"
            raise file.choice(problem, [SWAPPED, UNSWAPPED])
        file.say("X points north")
        as_given = swapped
    degrees = as_given(rows)
    if not (inside := _in_area(crs, degrees)).all() and not (on_earth(degrees).all() and file.has_pick(ALL)):
        problem = f"{(~inside).sum():,} of its places lie far outside the area of {name}. Name its own system after a #"
        ways = [SWAPPED] * bool(fits_swapped and not file.has_pick(ORDERS)) + [ALL] * bool(on_earth(degrees).all())
        raise file.choice(f"{problem}, or else say that they are right", ways) if ways else InputError(f"{problem}.")
    return as_given


def _in_degrees(crs: Any, axes: Numbers, rows: Numbers) -> Numbers:
    import pyproj

    network: Any = pyproj.network
    was_online = network.is_network_enabled()
    network.set_network_enabled(False)  # PROJ would fetch grids for some datums
    try:
        places = pyproj.Transformer.from_crs(crs, 4326, always_xy=True).transform(*(rows @ axes).T.copy())
    finally:
        network.set_network_enabled(was_online)
    degrees: Numbers = np.nan_to_num(np.stack(places, axis=1), nan=1e3, posinf=1e3, neginf=1e3)  # off the Earth
    return degrees.round(9)  # to 0.1 mm


def _in_area(crs: Any, degrees: Numbers) -> NDArray[np.bool_]:
    west, south, east, north = crs.area_of_use.bounds if crs.area_of_use else (-180, -90, 180, 90)
    longitude, latitude = degrees.T
    margin = MARGIN / np.maximum(np.cos(np.radians(latitude)), 0.01)
    across = (longitude - west + margin) % 360 <= ((east - west) % 360 or 360) + 2 * margin
    inside: NDArray[np.bool_] = on_earth(degrees) & across & (south - MARGIN <= latitude) & (latitude <= north + MARGIN)
    return inside


def _in_true_metres(crs: Any, degrees: Numbers) -> bool:
    import pyproj

    if not crs.is_projected or crs.axis_info[0].unit_conversion_factor != 1:
        return False
    factors = pyproj.Proj(crs).get_factors(*degrees[:: len(degrees) // 1000 + 1].T.copy())
    return bool(np.abs(np.array([factors.tissot_semimajor, factors.tissot_semiminor]) - 1).max() <= TRUE_TO_SCALE)
