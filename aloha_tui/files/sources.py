"""A SOURCE: a preset's name, or a file with a scenario, a frame, saved results or sites."""

import os
from pathlib import Path
from typing import NamedTuple

from aloha_tui.files.frames import frame_from_table
from aloha_tui.files.parsing import MOST_TOML_BYTES, parse_json, parse_toml, with_line_numbers
from aloha_tui.files.results import setup_from_results
from aloha_tui.files.scenarios import Setup, setup_from_table
from aloha_tui.files.sites.reader import is_geojson, read_geojson, read_sites, sites_from_listing
from aloha_tui.files.text import MOST_BYTES, read_text, user_path
from aloha_tui.model.declaration import key_name
from aloha_tui.model.errors import InputError, located
from aloha_tui.model.frame import Frame
from aloha_tui.model.phrases import printable, quoted, suggestion
from aloha_tui.model.scenario import Scenario
from aloha_tui.simulation.curves import Curves

DEFAULT_FRAME = "tour"
DEFAULT_SCENARIO = "paper-delta3"
EXTENSIONS = (".toml", ".json", ".geojson", ".csv", ".tsv")

_PACKAGE = Path(__file__).parent.parent
# The wheel carries the presets inside the package; a checkout keeps them beside it.
PRESETS = _PACKAGE / "presets" if (_PACKAGE / "presets").is_dir() else _PACKAGE.parent / "presets"


class Preset(NamedTuple):
    name: str
    kind: str
    title: str
    about: str


def preset_names() -> list[str]:
    return sorted(path.stem for path in PRESETS.glob("*.toml"))


def presets() -> list[Preset]:
    """Frames first, each kind led by its default."""
    found = []
    for name in preset_names():
        source = read_file(PRESETS / f"{name}.toml")
        kind, described = ("frame", source) if isinstance(source, Frame) else ("scenario", source.scenario)
        found.append(Preset(name, kind, described.title, described.about))
    return sorted(found, key=lambda preset: (preset.kind, preset.name not in (DEFAULT_FRAME, DEFAULT_SCENARIO)))


def open_source(source: str | os.PathLike[str]) -> Setup | Frame:
    """A preset's name wins over a file of the same name, which ./name reaches."""
    name = os.fspath(source)
    if isinstance(source, str) and (preset := key_name(name).replace("_", "-")) in preset_names():
        return read_file(PRESETS / f"{preset}.toml")
    path = user_path(name)
    if not os.path.lexists(path) and os.sep not in name:
        files = [file.name for file in Path().glob("*") if file.suffix.lower() in EXTENSIONS]
        advice = suggestion(name, [*preset_names(), *files])
        advice = advice if advice.startswith("Did") else "`aloha-tui presets` lists the presets."
        raise InputError(f"{quoted(name)} is neither a preset nor a file. {printable(advice)}")
    return read_file(path)


def read_file(path: Path) -> Setup | Frame:
    extension = path.suffix.lower()
    if extension in (".csv", ".tsv", ".geojson"):
        return Setup(Scenario(layout=read_sites(str(path))))
    text = read_text(path, most=MOST_TOML_BYTES if extension == ".toml" else MOST_BYTES)
    with located(printable(str(path))):
        return source_from_text(text, path)


def source_from_text(text: str, path: Path) -> Setup | Frame:
    with with_line_numbers(text):
        is_json = path.suffix.lower() == ".json" or text.lstrip().startswith("{")
        table = parse_json(text) if is_json else parse_toml(text)
        if not table or not isinstance(table, dict):
            raise InputError("the file sets nothing. Add keys such as stations = 40.")
        by_name = {key_name(key): value for key, value in table.items()}
        if is_json and is_geojson(table):
            return Setup(Scenario(layout=sites_from_listing(read_geojson(table), str(path))))
        if is_json and "scenario" in by_name:
            return setup_from_results(by_name, path.parent)
        if is_json and by_name.keys() & {"events", "rows"}:
            raise InputError("these results hold no scenario or frame to open. Open the source that they came from.")
        if any(isinstance(by_name.get(key), list) for key in ("stations", "users")):
            return frame_from_table(table)
        return setup_from_table(table, path.parent)


def load(source: str | os.PathLike[str]) -> Scenario | Frame | Curves:
    """Open a preset or a file. A file of sites gives a Scenario with that layout.

    >>> load("tour")
    <Frame: 4 stations, 3 slots, 10 users>
    """
    opened = open_source(source)
    if isinstance(opened, Frame):
        return opened
    return opened.results[0] if opened.results else opened.scenario
