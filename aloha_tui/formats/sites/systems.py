"""What a file's coordinates are. Those of a coordinate system become longitude and latitude, by pyproj."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from aloha_tui.formats.reading import read_text
from aloha_tui.formats.sites.extra import INSTALL, check_gis, has_gis
from aloha_tui.formats.sites.listing import Listing
from aloha_tui.formats.user_file import UserFile
from aloha_tui.text import InputError, printable, quoted
from aloha_tui.text.shell import shell_word

Numbers = NDArray[np.float64]
PLAIN_UNITS = ("degrees", "m", "km")
CODE = r"(?:epsg|esri):\d{4,6}"
_PICKED = "|".join((*PLAIN_UNITS, CODE))
TRUE_TO_SCALE = 0.05
"""By how much a system's metres may differ from those on the ground, and still be taken as they are."""
_DEGREES = re.compile(r"CRS:?84$|\b(4326|4258|4269|4979)$|^GEOGCS\[\"(GCS_)?WGS[ _](19)?84", re.IGNORECASE)
_MERCATOR = re.compile(r"\b(3857|3785|3395|900913|102100|102113)$")
_said: ContextVar[str | None] = ContextVar("site_units", default=None)


@contextmanager
def sites_in(units: str | None, *, unless_said: bool = False) -> Iterator[None]:
    """Say what x and y are in the files read inside. An option is said first, and so wins over a file's key."""
    token = _said.set((unless_said and _said.get()) or units)
    try:
        yield
    finally:
        _said.reset(token)


def said_units() -> str | None:
    return _said.get()


def picked_units(file: UserFile) -> str | None:
    """The units in a name such as people.csv#EPSG:3035, which hold for that file alone and whatever it states."""
    picked = file.picked_like(_PICKED)
    return picked and (picked.upper() if ":" in picked else picked.lower())


def with_units(file: UserFile, units: str) -> str:
    """The file's name with these units in place of any that it picks, as a shell takes it."""
    picks = re.sub(rf"#({_PICKED})(?=#|$)", "", file.picks, flags=re.IGNORECASE)
    return shell_word(printable(f"{file.path}{picks}#{units}"))


def simplest(system: str | None) -> str | None:
    """Degrees, m, km or None for a system that needs no library to be understood, and otherwise the system."""
    if system and re.match(r"(LOCAL_CS|ENGCRS)\[|GEOGCS\[\"Undefined", system, re.IGNORECASE):
        unit = re.search(r'UNIT\["(kilo)?met(re|er)"', system, re.IGNORECASE)
        return None if not unit or "undefined" in system.lower() else "km" if unit[1] else "m"
    return "degrees" if system and _DEGREES.search(system) else system


def on_earth(rows: Numbers) -> NDArray[np.bool_]:
    return (np.abs(rows[:, 1]) <= 90) & (rows[:, 0] >= -180) & (rows[:, 0] <= 360)


def could_be_flat(rows: Numbers, listing: Listing) -> bool:
    """Whether what a file calls degrees may well be distances, and not degrees with a few mistakes."""
    if listing.presumed or not len(rows):
        return not on_earth(rows).all()
    return bool(np.median(np.abs(rows).max(axis=1)) > 360)


class Located(NamedTuple):
    rows: Numbers
    units: str | None
    said: str | None = None
    """The user's site_units, if the reading depends on them."""


def in_plain_units(rows: Numbers, listing: Listing, file: UserFile, picked: str | None) -> Located:
    """The rows in degrees, m, km or no units. What a file states wins over site_units, and a pick over both."""
    stated, said = simplest(picked or listing.system), None if picked else said_units()
    if not (picked or said) and (listing.presumed or not stated):
        stated = _beside(file) or stated
    if stated == "degrees" and said and could_be_flat(rows, listing):
        stated = None
    if stated in ("m", "km") and simplest(said) not in (None, *PLAIN_UNITS):  # the file does not say of which system
        rows, stated = rows * (1000 if stated == "km" else 1), None
    used = None if stated else said
    system = stated or simplest(said)
    if system is None or system in PLAIN_UNITS:
        file.say(f"in {system}" if system else "in no stated units")
        return Located(rows, system, used)
    if not has_gis() and stated and said and _plausible(rows, stated, said):
        file.say(f"in {said}")
        file.warn(f"{quoted(stated)} is taken to be in {said}. To look it up, add the extra gis. {INSTALL}")
        return Located(rows, said, said)
    check_gis(f"the coordinate system {quoted(system)}")
    name, degrees, in_metres = _looked_up(rows, system, file)
    if stated and said in ("m", "km") and in_metres:  # so that it fits a file that is in the same metres
        file.say(f"in m ({name})")
        return Located(rows, "m", said)
    file.say(f"in {name}, converted to degrees")
    return Located(degrees, "degrees", used)


def _beside(file: UserFile) -> str | None:
    """The system in a .prj file of the same name, as GIS programs write it for tables and grids."""
    if not (path := file.path.with_suffix(".prj")).is_file():
        return None
    system = simplest(read_text(path, most=1_000_000).strip() or None)
    if system in PLAIN_UNITS or has_gis():
        return system
    file.warn(f"{quoted(path.name)} states its coordinates, but needs the extra gis. {INSTALL}")
    return None


def _plausible(rows: Numbers, stated: str, said: str) -> bool:
    return said in PLAIN_UNITS and (said == "degrees") == on_earth(rows).all() and not _MERCATOR.search(stated)


def _looked_up(rows: Numbers, system: str, file: UserFile) -> tuple[str, Numbers, bool]:
    """The system's name, the rows as longitude and latitude, and whether the rows are in true metres."""
    import pyproj

    try:
        crs = pyproj.CRS.from_user_input(system)
        places = pyproj.Transformer.from_crs(crs, 4326, always_xy=True).transform(*rows.T.copy())
    except pyproj.exceptions.ProjError:
        raise InputError(
            f"{quoted(system)} is no known coordinate system on Earth. Name its own after a #, as in #EPSG:3035."
        ) from None
    code = crs.to_authority()
    name = ":".join(code) if code else quoted(crs.name)
    degrees = np.stack(places, axis=1).round(9)  # to 0.1 mm, which hides the rounding of the formulas
    if not on_earth(degrees).all():
        raise InputError(f"some places are not on Earth in {name}. If it is in another system, name that after a #.")
    middle = np.median(degrees, axis=0)
    if not _covers(crs.area_of_use, *middle):
        file.warn(f"in {name} it lies at {middle[1]:.1f}, {middle[0]:.1f}, outside that system's area. Is it right?")
    if not crs.is_projected or crs.axis_info[0].unit_conversion_factor != 1:
        return name, degrees, False
    factors = pyproj.Proj(crs).get_factors(*middle)
    return name, degrees, max(abs(factors.meridional_scale - 1), abs(factors.parallel_scale - 1)) <= TRUE_TO_SCALE


def _covers(area: Any, longitude: float, latitude: float, margin: float = 5) -> bool:
    if area is None:
        return True
    width = (area.east - area.west) % 360 or 360
    return bool(
        area.south - margin <= latitude <= area.north + margin
        and (longitude - area.west + margin) % 360 <= width + 2 * margin
    )
