"""What a zip holds: an Excel workbook, a KMZ, a shapefile, or one of the other formats."""

import io
import posixpath
import zipfile
from urllib.parse import unquote

from defusedxml import DefusedXmlException

from aloha_tui.formats.reading import MOST_BYTES, decoded
from aloha_tui.formats.sites.listing import Listing, check_count
from aloha_tui.formats.sites.readers.kml import links_in, read_kml
from aloha_tui.formats.sites.readers.layers import SHAPEFILE_PARTS
from aloha_tui.formats.sites.readers.markup import parse_markup
from aloha_tui.formats.sites.readers.workbook import read_workbook
from aloha_tui.formats.user_file import UserFile
from aloha_tui.text import InputError, quoted

MOST_UNPACKED = 200_000_000
_PACKED = (".shp", ".gpkg", ".csv", ".tsv", ".geojson", ".asc", ".xyz", ".gpx", ".osm")


def read_archive(data: bytes, file: UserFile, most: int) -> Listing | bytes:
    """Read the places in a zip or KMZ archive, or else return the contents of the member that has them."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            # The library reads no more of a member than it declares.
            if sum(member.file_size for member in archive.infolist()) > MOST_UNPACKED:
                raise InputError(f"unpacked, it is larger than {MOST_UNPACKED // 10**6} MB. Save only the sites.")
            names = [name for name in archive.namelist() if not name.startswith("__MACOSX/")]
            if "xl/workbook.xml" in names:
                return read_workbook(data, archive, file, most)
            if maps := [name for name in names if name.lower().endswith(".kml")]:
                return _read_kmz(archive, maps, file, most)
            return _read_member(archive, names, file)
    except (InputError, MemoryError):
        raise
    except Exception as error:  # a damaged archive can fail in any way, at any row
        cause = error.__cause__ if isinstance(error.__cause__, DefusedXmlException) else error
        what = "declares XML entities, which are not read" if isinstance(cause, DefusedXmlException) else "is damaged"
        raise InputError(f"this archive {what}. Save it again.") from None


def _read_kmz(archive: zipfile.ZipFile, maps: list[str], file: UserFile, most: int) -> Listing:
    """Read the places in a KMZ. Its first KML at the top is the main one, and the others count if it links to them."""
    waiting, roots, outside, marks = [min(maps, key=lambda name: name.count("/"))], [], [], 0
    for name in waiting:
        roots.append(root := parse_markup(decoded(archive.read(name), name), most))
        check_count(marks := marks + sum(1 for _ in root.iter("placemark")), most)
        for link in links_in(root):
            target = posixpath.normpath(posixpath.join(posixpath.dirname(name), unquote(link)))
            if target not in maps:
                outside.append(link)
            elif target not in waiting:
                waiting.append(target)
    return read_kml(roots, file, outside)


def _read_member(archive: zipfile.ZipFile, names: list[str], file: UserFile) -> bytes:
    members = [name for name in names if name.lower().endswith(_PACKED)]
    members = members or [
        name for name in names if name.lower().endswith((".txt", ".json")) and "readme" not in name.lower()
    ]
    if not members:
        raise InputError("this archive holds no workbook, KML, shapefile or table. Save the places as CSV or .xlsx.")
    stems = {posixpath.splitext(posixpath.basename(name))[0]: name for name in members}
    by_stem = file.picked(stems, offer=False) if len(stems) == len(members) else []
    name = stems[by_stem[0]] if by_stem else file.one_of(members, "the file")
    file.say(f"its {quoted(name)}")
    stem, file.suffix = posixpath.splitext(name.lower())
    parts = {member.lower().removeprefix(stem): member for member in names if member.lower().startswith(stem)}
    beside = {suffix: archive.read(parts[suffix]) for suffix in SHAPEFILE_PARTS if suffix in parts}
    file.beside = beside.get
    if archive.getinfo(name).file_size > MOST_BYTES and file.suffix not in (".shp", ".gpkg"):
        raise InputError(f"{quoted(name)} is larger than {MOST_BYTES // 10**6} MB. Save only the places that you need.")
    return archive.read(name)
