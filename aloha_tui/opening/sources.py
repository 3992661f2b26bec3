"""A SOURCE: a preset's name, or a file with a scenario, a frame, a lesson, saved results or sites."""

import os
import re
from contextvars import ContextVar
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from aloha_tui.files.command_line import Stored
from aloha_tui.files.presets import preset_file, preset_names
from aloha_tui.files.scenes import scene_from_frame_table, scene_from_table, with_source
from aloha_tui.formats.inputs import note_input, passing_on_inputs
from aloha_tui.formats.parsing import MOST_TOML_BYTES, parse_json, parse_toml, with_line_numbers
from aloha_tui.formats.reading import MOST_BYTES, read_text, user_path
from aloha_tui.formats.sites.reader import SITE_EXTENSIONS, NoPlacesError
from aloha_tui.formats.sites.systems import sites_in
from aloha_tui.formats.user_file import split_name
from aloha_tui.lessons.lesson import Lesson
from aloha_tui.lessons.reading import lesson_from_table
from aloha_tui.model.frame import Frame
from aloha_tui.model.parameters import RUNS, SITE_UNITS
from aloha_tui.model.places.layout import Sites, read_sites
from aloha_tui.model.planning import called
from aloha_tui.model.scenario import Scenario
from aloha_tui.model.traffic import Rule
from aloha_tui.opening.results import scene_from_results
from aloha_tui.scene.scene import Scene
from aloha_tui.simulation.sweeps.curves import Curves
from aloha_tui.text import InputError, key_name, located, log, printable, quoted, suggestion
from aloha_tui.views.decode.state import DecodeState
from aloha_tui.views.table import new_scene
from aloha_tui.views.traffic.state import TrafficState

EXTENSIONS = (".toml", ".json", *SITE_EXTENSIONS)
_in_a_page = ContextVar("in_a_page", default=False)


@dataclass(frozen=True)
class Source(Stored):
    lesson: Lesson | None = None
    """The lesson, if the source is one. The scene is then that of its first picture."""

    @property
    def kind(self) -> str:
        """What kind of document it is. Only the same kind may be saved back to its file."""
        return "lesson" if self.lesson else "frame" if self.is_frame else "sweep" if self.results else "scenario"

    def as_done(self) -> "Source":
        """The source with only the runs that its results hold, so that an unfinished sweep does not go on unasked."""
        if self.lesson or len(self.results) != 1 + len(self.scene.compare):
            return self
        scenarios = [c.scenario.replace(runs=min(c.scenario.runs, c.runs or RUNS.default)) for c in self.results]
        results = tuple(
            replace(curves, scenario=scenario) for curves, scenario in zip(self.results, scenarios, strict=True)
        )
        scene = replace(self.scene, scenario=scenarios[0], opened=scenarios[0], compare=tuple(scenarios[1:]))
        return Source(scene, results=results)


def open_source(source: str | os.PathLike[str], onto: Scene | None = None) -> Source:
    """Open a preset or a file by its name. A preset's name wins over a file of the same name, which ./name reaches."""
    name = os.fspath(source)
    path = (preset_file(name) if isinstance(source, str) else None) or user_path(name)
    if not os.path.lexists(split_name(path)[0]) and os.sep not in name:
        raise InputError(f"{quoted(name)} is neither a preset nor a file. {printable(_what_was_meant(name))}")
    opened = read_file(path, onto or new_scene())
    return opened if opened.lesson else replace(opened, scene=named(opened.scene, name, frame=opened.is_frame))


def _what_was_meant(name: str) -> str:
    if re.fullmatch(r"[\d.,]+", name):
        return "An option takes one word: write a list as 0.2,0.4 and a range as 1:12:1."
    files = sorted(file.name for file in Path().glob("*") if file.suffix.lower() in (*EXTENSIONS, ".txt"))
    if longer := [file for file in files if file.startswith(f"{name}.")]:  # a file manager may hide the extension
        return f"Did you mean {quoted(longer[0])}?"
    advice = suggestion(name, [*preset_names(), *(file for file in files if not file.endswith(".txt"))])
    return advice if advice.startswith("Did") else "`aloha-tui presets` lists the presets, and --help the commands."


def named(scene: Scene, name: str, *, frame: bool) -> Scene:
    """The scene with its frame, or else its scenario, marked as what is stored under a name."""
    if frame:
        return scene.updated(DecodeState, shown=replace(scene.shown, name=name))
    scenario = called(scene.scenario, name) if name.lower().endswith(".toml") else scene.scenario
    return replace(scene, name=name, scenario=scenario, opened=scenario)


def read_file(path: Path, onto: Scene) -> Source:
    extension = path.suffix.lower()
    if extension in SITE_EXTENSIONS or split_name(path)[1]:
        return _of_sites(read_sites(str(path)), onto)
    text = read_text(path, most=MOST_TOML_BYTES if extension == ".toml" else MOST_BYTES)
    if text.startswith("{\\rtf"):
        raise InputError(f"{printable(str(path))} is rich text. Save it as plain text.")
    if extension in (".txt", ".dat") and not re.search("[={]", text[:2000]) and re.search(r"\d", text[:2000]):
        return _of_sites(read_sites(str(path)), onto)
    with located(printable(str(path))), with_line_numbers(text):
        table = _parsed(text, path)
    if _may_be_sites(table, text, path):
        try:
            return _of_sites(read_sites(str(path)), onto)
        except NoPlacesError:
            if not isinstance(table, dict):
                raise
    with located(printable(str(path))):
        source = source_from_text(text, path, onto, table)
    note_input(path, source.kind)
    return source


def _is_json(text: str, path: Path) -> bool:
    return path.suffix.lower() == ".json" or text.lstrip().startswith("{")


def _parsed(text: str, path: Path) -> Any:
    return parse_json(text) if _is_json(text, path) else parse_toml(text)


def _may_be_sites(table: Any, text: str, path: Path) -> bool:
    """Whether it is JSON with none of the keys that our own files have."""
    keys = {key_name(key) for key in table} if isinstance(table, dict) else set()
    ours = keys & {"format", "scenario", "slots", "users", "layout", "compare", "page"}
    return _is_json(text, path) and bool(table) and not ours


def open_for_a_page(name: str, onto: Scene) -> Source:
    if _in_a_page.get():
        raise InputError("a lesson cannot be a page's source. Copy its pages.")
    token = _in_a_page.set(True)
    try:
        return open_source(name, onto).as_done()
    finally:
        _in_a_page.reset(token)


def _of_sites(sites: Sites, onto: Scene) -> Source:
    return Source(with_source(onto, Scenario(layout=sites), (), Path()))


def source_from_text(text: str, path: Path, onto: Scene, parsed: Any = None) -> Source:
    """Open the text of one of our own files. `parsed` is its table, if the caller has that already."""
    with with_line_numbers(text):
        is_json, table = _is_json(text, path), _parsed(text, path) if parsed is None else parsed
        by_name = {key_name(key): value for key, value in table.items()} if isinstance(table, dict) else {}
        if not by_name:
            raise InputError("the file sets nothing. Add keys such as stations = 40.")
        if by_name.keys() & {"page", "pages"}:
            lesson = lesson_from_table(table, path.parent, open_for_a_page)
            first = next((page for page in lesson.pages if not page.text), lesson.pages[0]).scenes[0]
            return Source(first, first.of_frame, lesson.results, lesson)
        if is_json and "scenario" in by_name:
            scene, results = scene_from_results(by_name, path.parent, onto)
            return Source(scene, results=results)
        if is_json and by_name.keys() & {"events", "rows", "exercises"}:
            raise InputError("these results hold no scenario or frame to open. Open the source that they came from.")
        if any(isinstance(by_name.get(key), list) for key in ("stations", "users")):
            return Source(scene_from_frame_table(table, path.parent, onto), is_frame=True)
        return Source(scene_from_table(table, path.parent, onto))


@passing_on_inputs
def load(source: str | os.PathLike[str], *, site_units: str | None = None) -> Scenario | Frame | Curves:
    """Open a preset or a file. A file of sites gives a Scenario with that layout.

    >>> load("tour")
    <Frame: 4 stations, 3 slots, 10 users>
    """
    with sites_in(SITE_UNITS.read(site_units)):
        opened = open_source(source)
    if opened.is_frame:
        return opened.scene.frame
    if opened.scene.compare and not opened.results:
        log.warning(f"{quoted(os.fspath(source))} also compares variations, which a Scenario leaves out.")
    if opened.scene[TrafficState].rule != Rule():
        log.warning(f"{quoted(os.fspath(source))} also has keys of traffic, which a Scenario leaves out.")
    return replace(opened.results[0], compare=opened.results[1:]) if opened.results else opened.scene.scenario
