"""The names of the axes, and positions as people and programs write them."""

import re
from collections.abc import Iterable, Sequence
from itertools import product

from aloha_tui.formats.cells import MISSING, PLAIN_NUMBER, check_saved, words_of
from aloha_tui.formats.sites.listing import Area, Position, Shape
from aloha_tui.text import InputError, quoted, some_of
from aloha_tui.text.numbers import real, tidy

AXES = {
    "latitude": {
        "lat",
        "latitude",
        "breite",
        "breitengrad",
        "latitud",
        "latitudine",
        "intptlat",
        "широта",
        "緯度",
        "纬度",
    },
    "longitude": {
        *("lon", "lng", "long", "longitude", "länge", "längengrad", "longitud", "longitudine", "intptlon", "intptlong"),
        *("долгота", "経度", "经度", "經度"),
    },
    "x": {"x", "easting", "rechtswert", "ostwert"},
    "y": {"y", "northing", "hochwert", "nordwert"},
}
_UNITS = dict.fromkeys(("m", "metres", "meters"), "m") | {"km": "km", "deg": "degrees", "degrees": "degrees"}
_WKT = re.compile(
    r"\s*(SRID=(?P<system>\d+);\s*)?(?P<kind>(MULTI)?(POINT|LINESTRING|POLYGON))\s*(Z?M?)\s*(\(|EMPTY)", re.IGNORECASE
)
_PART = r"(\d+(?:[.,]\d+)?)"
_ANGLE = re.compile(
    rf"{_PART} ?(?:deg|[°od:^*])? ?(?:(?<=\D){_PART} ?['′m:]? ?(?:(?<=[^\d.,]){_PART} ?(?:\"|′′|''|″|”)?)?)?"
)


def _named(row: Sequence[str], axis: str, most_words: int) -> list[int]:
    """The positions of the header's cells of up to so many words that name an axis, as `Lat (°N)` does."""
    row = [re.sub(r"(?i)^([en])[_ ]?[kc]oord$", lambda side: "x" if side[1] in "eE" else "y", cell) for cell in row]
    words = [re.findall(r"[^\W\d_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", cell[:60]).lower()) for cell in row]
    return [column for column, cell in enumerate(words) if len(cell) <= most_words and AXES[axis] & set(cell)]


def axes_among(names: Sequence[str]) -> dict[str, list[int]]:
    """Which of the names could be longitude and latitude, or else x and y. Empty if one of the two is missing.

    Bare names come first, but only as a pair: beside `x_coord`, a `y` may be anything.
    """
    for pair, most_words in product((("longitude", "latitude"), ("x", "y")), (1, 4)):
        across, up = (_named(names, axis, most_words) for axis in pair)
        if across and up and not set(across) & set(up):
            return dict(zip(pair, (across, up), strict=True))
    return {}


def pair_order(name: str) -> tuple[int, int] | None:
    """Where the longitude and the latitude stand in a pair of this name, if it says so."""
    match = re.search(r"(lat(itude)?lo?ng?|^geopoint)|lo?ng?(itude)?lat", "".join(words_of(name)))
    return match and ((1, 0) if match[1] else (0, 1))


def units_in(names: Sequence[str]) -> str | None:
    """The units that the names of x and y both state, as in `x_km` or `Easting (m)`."""
    stated = {_UNITS.get(words[-1]) if len(words := words_of(name)) > 1 else None for name in names}
    return stated.pop() if len(stated) == 1 and not any(re.search(r"\d", name) for name in names) else None


def point_of(x: object, y: object, *, geographic: bool = True, decimal_comma: bool = True) -> list[Position]:
    """Read a position from two cells. The list is empty if a cell says that there is none."""
    axes = ("longitude", "latitude") if geographic else ("x", "y")
    across, up = (
        coordinate(str(cell), axis, decimal_comma=decimal_comma) for cell, axis in zip((x, y), axes, strict=True)
    )
    return [] if across is None or up is None else [Position(across, up)]


def is_wkt(cell: str) -> bool:
    return bool(_WKT.match(cell))


def wkt_shape(cell: str) -> Shape:
    """Read the positions in well-known text, such as POINT (8.5 47.4). A line has none."""
    match = _WKT.match(cell)
    if not match or match["kind"].lower().endswith("string") or "empty" in cell[:60].lower():
        return []
    if match["kind"].lower().endswith("polygon"):
        return Area(cell[match.start("kind") :])
    pairs = [part.split() for part in re.sub("[()]", " ", cell[match.end() :]).split(",")]
    if not all(2 <= len(pair) <= 4 for pair in pairs):
        raise InputError(f"{quoted(cell)} is not a position. Write POINT (longitude latitude).")
    return [place for pair in pairs for place in point_of(*pair[:2], geographic=False)]


def wkt_system(cells: Iterable[str]) -> str | None:
    """The coordinate system that WKT cells state."""
    codes = {match["system"] for cell in cells if (match := _WKT.match(cell)) and match["system"]} - {"0"}
    if len(codes) > 1:
        raise InputError(f"it mixes the coordinate systems {some_of(sorted(codes))}. Export it in one.")
    return f"EPSG:{codes.pop()}" if codes else None


def coordinate(cell: str, axis: str, *, decimal_comma: bool = True) -> float | None:
    """Read a number, or an angle such as 47°22′N. None if the cell says that there is none."""
    if PLAIN_NUMBER.fullmatch(cell):
        return float(cell)
    check_saved(cell)
    text = tidy(cell[:100]).removeprefix("=").strip('"') if cell.startswith("=") else tidy(cell[:100]).lstrip("'")
    if text in MISSING:
        return None
    if re.fullmatch(r"\(\d[\d.,]*\)", text):  # accountants' minus
        text = "-" + text[1:-1]
    if re.fullmatch(r"-?\d{1,3}((,\d{3})+\.|(\.\d{3})+,|([ ']\d{3})+[.,])\d+", text):
        text = re.sub(r"[,. '](?=.*[,.])", "", text)
    compass = {"latitude": "ns", "longitude": "ew"}.get(axis)
    if compass and (degrees := _angle(text, compass)) is not None:
        return degrees
    try:
        sign, size = (-1, text[1:]) if text.startswith("-") else (1, text)
        number = sign * real(size.replace(",", ".") if decimal_comma and size.count(",") == 1 else size)
        if abs(number) > 1e15 or "/" in text or "%" in text:
            raise InputError("is not a position. Write a plain number.")
    except InputError as error:
        raise InputError(f"{axis} = {quoted(cell)} {error}") from None
    return number


def _angle(text: str, compass: str) -> float | None:
    """Read an angle in degrees, minutes and seconds. Its side may stand before, behind, or within it, as in 47N22′."""
    text = re.sub(r"(m ?[\d.,]+ ?)s", r'\1"', text)  # these are seconds, not south
    text = re.sub(rf"^(\d{{1,3}}) ?([{compass}]) ?(?=\d\d|\d['′])", r"\2\1°", text)
    parts = re.fullmatch(rf"([-+{compass}]?) ?(.+?) ?([{compass}]?)", text)
    if not parts or (parts[1] and parts[3]) or not (angle := _ANGLE.fullmatch(parts[2])):
        return None
    degrees, minutes, seconds = (float((part or "0").replace(",", ".")) for part in angle.groups())
    if max(minutes, seconds) >= 60 or (angle[2] and degrees % 1):
        return None
    size = round(degrees + minutes / 60 + seconds / 3600, 11) if angle[2] else degrees
    return -size if (parts[1] or parts[3]) in ("-", compass[1]) else size
