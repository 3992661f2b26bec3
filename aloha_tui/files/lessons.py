"""Lesson files. Every page is made into its scenes on reading, so that no mistake waits for the middle of a talk."""

import re
from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from aloha_tui.files.frames import FRAME_KEYS, frame_from_table
from aloha_tui.files.presets import DEFAULT_FRAME, DEFAULT_SCENARIO, preset_file
from aloha_tui.files.scenarios import varied
from aloha_tui.files.scenes import compared, with_shown
from aloha_tui.files.traffic import TRAFFIC_KEYS
from aloha_tui.files.writing import FORMAT, check_format
from aloha_tui.formats.reading import user_path
from aloha_tui.model import limits
from aloha_tui.model.declaration import Parameter, declared_in
from aloha_tui.model.editing import FRAME_PARAMETERS
from aloha_tui.model.parameters import LOAD, RUN, SITE_UNITS, TITLE, USERS
from aloha_tui.model.scenario import PARAMETERS
from aloha_tui.scene.frames import ShownFrame
from aloha_tui.scene.lesson import Lesson, LessonPage
from aloha_tui.scene.scenarios import overridden, with_scenarios
from aloha_tui.scene.scene import VIEW, VIEW_STATES, Scene
from aloha_tui.scene.value_parsers import END, STEP
from aloha_tui.scene.view_states import DecodeState
from aloha_tui.scene.views.decode import bring, go_to, last_step
from aloha_tui.scene.views.table import question_of
from aloha_tui.simulation.curves import Curves
from aloha_tui.text import InputError, known_keys, located, quoted

MOST_PAGES = 200
MOST_CLICKS = 2000
Opener = Callable[[str, Scene], tuple[Scene, bool, tuple[Curves, ...]]]
"""Opens a source onto a scene. It also says whether that was a frame, and brings any saved results."""

_WORDS = ("title", "say", "ask", "notes")
_DRAWING = (USERS.name, LOAD.name, RUN.name)
_SCENARIO_KEYS = (*PARAMETERS, SITE_UNITS.name)
_SHOWN = tuple(dict.fromkeys(key for part in VIEW_STATES.values() for key in declared_in(part)))
_PAGE_KEYS = tuple(
    dict.fromkeys((*_WORDS, "source", "view", "steps", "compare", "side_km", *_DRAWING, *_SCENARIO_KEYS, *_SHOWN))
)


def lesson_from_table(raw: Mapping[str, Any], folder: Path, open_onto: Opener) -> Lesson:
    table = known_keys(raw.items(), ("format", "title", "about", "page"))
    check_format(table.get("format", FORMAT))
    entries = table["page"]
    if not (isinstance(entries, list) and entries and all(isinstance(entry, dict) for entry in entries)):
        raise InputError("page is not a list of pages. Write [[page]] above each, with two brackets.", "page")
    if len(entries) > MOST_PAGES:
        raise InputError(f"the lesson has more than {MOST_PAGES} pages. Split it.")
    reader, pages = _Reader(folder, open_onto), list[LessonPage]()
    for number, entry in enumerate(entries, 1):
        try:
            pages.append(reader.page(entry))
            if sum(len(page.scenes) for page in pages) > MOST_CLICKS:
                raise InputError(f"steps take the lesson past {MOST_CLICKS:,} clicks. List fewer.")
        except InputError as error:
            title = f" ({quoted(entry['title'])})" if "title" in entry else ""
            raise InputError(f"page {number}{title}: {error}") from None
    return Lesson(TITLE.read(table.get("title", "")), tuple(pages), tuple(reader.results))


class _Reader:
    """Each page goes on from the one before, unless it names a source."""

    def __init__(self, folder: Path, open_onto: Opener) -> None:
        self._folder, self._open_onto = folder, open_onto
        self._start = self.scene = open_onto(DEFAULT_FRAME, open_onto(DEFAULT_SCENARIO, Scene())[0])[0]
        self._drawing: dict[str, Any] | None = None
        """The options of the scenario's frame, or None while a frame of its own is shown."""
        self.results: list[Curves] = []

    def page(self, entry: Mapping[str, Any]) -> LessonPage:
        table = known_keys(entry.items(), _PAGE_KEYS)
        words = {key: " ".join(replace(TITLE, name=key).read(table.pop(key, "")).split()) for key in _WORDS}
        self._open(table)
        scene = self.scene = self.scene.showing(VIEW.read(table.pop("view", self.scene.view)))
        steps = table.pop("steps", None)
        drawing = {key: table.pop(key) for key in _DRAWING if key in table and scene.of_frame}
        own = TRAFFIC_KEYS if scene.view == "traffic" else declared_in(type(scene.view_state))
        shown = {key: table.pop(key) for key in own if key in table}  # which wins over a scenario's key of that name
        self._change(table, drawing)
        table |= shown
        if foreign := [key for key in table if key not in own]:
            raise InputError(f"{foreign[0]} is no key of the view {scene.view}. Name another view, or leave it out.")
        if "vary" in table:
            table = {"values": "", "metric": None, "cursor": None} | table
        if "second" in table:
            table = {"second_values": ""} | table
        self.scene = with_shown(self.scene, scene.view, table, self._folder)
        _check(self.scene)
        scenes = (
            tuple(go_to(self.scene, step) for step in _steps(self.scene, steps)) if steps is not None else (self.scene,)
        )
        self.scene = scenes[-1]
        return LessonPage(scenes=scenes, narrated=steps is not None, **words)

    def _open(self, table: dict[str, Any]) -> None:
        if "source" in table:
            name = str(table.pop("source"))
            with located("source"):
                self.scene, is_frame, results = self._open_onto(
                    name if preset_file(name) else str(self._folder / user_path(name)), self._start
                )
            self.results += results
            self._drawing = None if is_frame else {}
        if isinstance(table.get("stations"), list) or isinstance(table.get("users"), list):
            frame = frame_from_table({key: table.pop(key) for key in FRAME_KEYS if key in table}, self._folder)
            self.scene = bring(replace(self.scene, decode=DecodeState()), ShownFrame.opened(frame, "frame")).showing(
                "decode"
            )
            self._drawing = None

    def _change(self, table: dict[str, Any], drawing: dict[str, Any]) -> None:
        scene, changes = self.scene, {key: table.pop(key) for key in _SCENARIO_KEYS if key in table}
        if scene.of_frame and self._drawing is None:
            if other := [key for key in (*changes, *drawing) if key not in FRAME_PARAMETERS]:
                raise InputError(
                    f"{other[0]} is for drawing a frame, but this page has one. Name a scenario as its source."
                )
            self.scene = scene.updated("decode", shown=scene.decode.shown.with_parameters(**changes))
            return
        scenario = varied(scene.scenario, changes, self._folder)
        scene = overridden(scene, {p.name: getattr(scenario, p.name) for p in scenario.differences(scene.scenario)})
        if "compare" in table:
            scene = with_scenarios(scene, scene.scenario, compared(scene.scenario, table.pop("compare"), self._folder))
        if scene.of_frame and self._drawing is not None:
            size_anew = drawing.keys() & {USERS.name, LOAD.name}
            self._drawing = {k: v for k, v in self._drawing.items() if not size_anew or k == RUN.name} | drawing
            run, users, load = (
                RUN.read(self._drawing.get(RUN.name, 1)),
                self._drawing.get(USERS.name),
                self._drawing.get(LOAD.name),
            )
            load = LOAD.read(load) if load is not None else LOAD.default if users is None else None
            shown = ShownFrame.drawn(scene.scenario, run=run, users=users, load=load)
            scene = scene if shown == scene.decode.shown else bring(scene, shown)
        self.scene = scene


def _steps(scene: Scene, value: object) -> list[int]:
    if not scene.of_frame:
        raise InputError(f'steps are for the view decode, but this is {scene.view}. Add view = "decode".')
    last = last_step(scene)
    if str(value).strip().lower() == "all":
        return list(range(last + 1))
    items = value if isinstance(value, list) else re.split(r"[,;\s]+", str(value).strip())
    steps = [Parameter("steps", "steps", 0, STEP, "").read(item) for item in items[: MOST_CLICKS + 1]]
    if not steps or max(steps) > last:
        raise InputError(
            f'steps = {quoted(value)}, but this decoding has steps 0 to {last}. Use those, "end" or "all".'
        )
    return [last if step == END else step for step in steps]


def _check(scene: Scene) -> None:
    """What would otherwise be refused only when the page is worked out."""
    limits.VIEW.check(limits.frame_size(scene.frame))
    question = question_of(scene)
    if scene.view == "theory":  # any of its pictures is one key away
        limits.check_sweep(scene.scenario, scene.scenario.users_at(scene.theory.load))
    for scenario in question.scenarios_to_simulate() if question else scene.scenarios:
        limits.check_sweep(scenario)
