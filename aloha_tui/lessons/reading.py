"""Lesson files. Every page is made into its scenes on reading, so that no mistake waits for the middle of a talk."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from textwrap import dedent
from typing import Any

from aloha_tui.files.command_line import Stored
from aloha_tui.files.frames import FRAME_KEYS, frame_from_table
from aloha_tui.files.presets import DEFAULT_FRAME, DEFAULT_SCENARIO, preset_file
from aloha_tui.files.scenarios import varied
from aloha_tui.files.scenes import compared
from aloha_tui.files.writing import FORMAT, check_format
from aloha_tui.formats.reading import user_path
from aloha_tui.lessons.lesson import Lesson, LessonPage
from aloha_tui.model import limits
from aloha_tui.model.declaration import Parameter, declared_in
from aloha_tui.model.editing import FRAME_PARAMETERS
from aloha_tui.model.parameters import LOAD, RUN, SITE_UNITS, TITLE, USERS
from aloha_tui.model.scenario import PARAMETERS
from aloha_tui.scene.frames import ShownFrame
from aloha_tui.scene.scenarios import overridden, with_scenarios
from aloha_tui.scene.scene import Scene
from aloha_tui.scene.value_parsers import END, STEP
from aloha_tui.text import InputError, known_keys, located, log, quoted
from aloha_tui.views.decode import your_turn
from aloha_tui.views.decode.changes import go_to, last_step
from aloha_tui.views.decode.state import EXERCISE, DecodeState
from aloha_tui.views.table import VIEWS, new_scene, question_of

MOST_PAGES = 200
MOST_CLICKS = 2000
Opener = Callable[[str, Scene], Stored]
"""Opens a source onto a scene."""

MOST_TEXT = 10_000
USUAL_ASK = "Your turn: who is collected, and who is left stuck?"
_WORDS = ("title", "say", "ask", "notes", "text")
_MEANT = {
    **dict.fromkeys(("question", "prompt"), "A question goes under ask."),
    **dict.fromkeys(("answer", "caption"), "The words under a picture go under say."),
    **dict.fromkeys(("image", "img", "photo"), "A page shows one of the views, or text, but no image file."),
}
"""Keys that writers guess, and for which the nearest spelling would mislead."""
_DRAWING = (USERS.name, LOAD.name, RUN.name)
_SCENARIO_KEYS = (*PARAMETERS, SITE_UNITS.name)
_SHOWN = tuple(dict.fromkeys(key for view in VIEWS.values() for key in declared_in(view.state)))
_PAGE_KEYS = tuple(
    dict.fromkeys((*_WORDS, "source", "view", "steps", "compare", "side_km", *_DRAWING, *_SCENARIO_KEYS, *_SHOWN))
)


def lesson_from_table(raw: Mapping[str, Any], folder: Path, open_onto: Opener) -> Lesson:
    table = known_keys(raw.items(), ("format", "title", "about", "page"))
    check_format(table.get("format", FORMAT))
    entries = table["page"]
    if not (isinstance(entries, list) and entries and all(isinstance(entry, dict) for entry in entries)):
        raise InputError("page is not a list of pages. Write [[page]] above each, with two brackets.", "page")
    return with_pages(Lesson(TITLE.read(table.get("title", "")), ()), entries, folder, open_onto)


def with_pages(lesson: Lesson, entries: Sequence[Mapping[str, Any]], folder: Path, open_onto: Opener) -> Lesson:
    """A lesson with further pages at its end, from their tables."""
    if len(lesson.pages) + len(entries) > MOST_PAGES:
        raise InputError(f"the lesson has more than {MOST_PAGES} pages. Split it.")
    reader, pages = _Reader(lesson, folder, open_onto), list(lesson.pages)
    for number, entry in enumerate(entries, len(pages) + 1):
        try:
            pages.append(reader.page(entry))
            if sum(len(page.scenes) for page in pages) > MOST_CLICKS:
                raise InputError(f"steps take the lesson past {MOST_CLICKS:,} clicks. List fewer.")
        except InputError as error:
            title = f" ({quoted(entry['title'])})" if "title" in entry else ""
            raise InputError(f"page {number}{title}: {error}") from None
    return replace(lesson, pages=tuple(pages), results=tuple(reader.results), drawing=reader.drawing)


class _Reader:
    """Reads a lesson's pages in order. Each goes on from the one before, unless it names a source."""

    def __init__(self, before: Lesson, folder: Path, open_onto: Opener) -> None:
        self._folder, self._open_onto = folder, open_onto
        self._start = open_onto(DEFAULT_FRAME, open_onto(DEFAULT_SCENARIO, new_scene()).scene).scene
        self.scene = before.pages[-1].scenes[-1] if before.pages else self._start
        self.drawing: Mapping[str, Any] | None = before.drawing
        """The options of the scenario's frame, or None while a frame of its own is shown."""
        self.results = list(before.results)

    def page(self, entry: Mapping[str, Any]) -> LessonPage:
        for key in filter(_MEANT.__contains__, map(str.lower, entry)):
            raise InputError(f"{key} is not a known key. {_MEANT[key]}")
        table = known_keys(entry.items(), _PAGE_KEYS)
        words = {key: _words(key, table.pop(key, "")) for key in _WORDS}
        if words["text"] or table.get("view") == "text":
            return self._text_page(words, table)
        exercise = EXERCISE.read(table.pop(EXERCISE.name, False))
        self._open(table)
        scene = self.scene = self.scene.showing(
            self.scene.view_choice().read(table.pop("view", "decode" if exercise else self.scene.view))
        )
        steps = table.pop("steps", None)
        drawing = {key: table.pop(key) for key in _DRAWING if key in table and scene.of_frame}
        view_keys = scene.view_state.key_names
        shown = {key: table.pop(key) for key in view_keys if key in table}  # a view's key wins over the scenario's
        self._change(table, drawing)
        table |= shown
        if foreign := [key for key in table if key not in view_keys]:
            advice = 'Add view = "decode"' if foreign[0] in _DRAWING else "Name another view"
            raise InputError(f"{foreign[0]} is no key of the view {scene.view}. {advice}, or leave it out.")
        if "vary" in table:
            table = {"values": "", "metric": None, "cursor": None} | table
        if "second" in table:
            table = {"second_values": ""} | table
        if "compare" in table:  # traffic's own variations replace those of the scenario
            self.scene = replace(self.scene, compare=())
        self.scene = self.scene.with_keys(scene.view, table, self._folder)
        if self.scene[DecodeState].exercise:  # as a frame's file may say
            self.scene = self.scene.updated(DecodeState, exercise=False)
        _check(self.scene)
        if exercise:
            if not scene.of_frame:
                raise InputError(f"exercise is for the view decode, but this is {scene.view}. Leave out one.")
            your_turn.check_size(self.scene, 'Take source = "textbook" or "tour", or write out a small frame.')
            if not words["ask"]:  # then the words are the task, and not a remark on its solution
                words |= {"ask": words["say"] or USUAL_ASK, "say": ""}
            steps = table.get("step", f"1-{last_step(self.scene)}") if steps is None else steps
        scenes = _scenes(self.scene, steps) if steps is not None else (self.scene,)
        self.scene = scenes[-1]
        return LessonPage(scenes=scenes, narrated=steps is not None, exercise=exercise, **words)

    def _text_page(self, words: dict[str, str], table: dict[str, Any]) -> LessonPage:
        if not words["text"]:
            raise InputError('view = "text" needs words. Add text = "...".')
        if other := [key for key, value in table.items() if (key, value) != ("view", "text")]:
            raise InputError(f"{other[0]} is for a picture, but this page has text in its place. Keep one.")
        return LessonPage(scenes=(self.scene,), narrated=False, exercise=False, **words)

    def _open(self, table: dict[str, Any]) -> None:
        if "source" in table:
            name = str(table.pop("source"))
            with located("source"):
                source = self._open_onto(
                    name if preset_file(name) else str(self._folder / user_path(name)), self._start
                )
            self.scene, self.drawing = source.scene, None if source.is_frame else {}
            self.results += source.results
        if isinstance(table.get("stations"), list) or isinstance(table.get("users"), list):
            frame = frame_from_table({key: table.pop(key) for key in FRAME_KEYS if key in table}, self._folder)
            self.scene = self.scene.with_state(DecodeState()).hand_over(ShownFrame.opened(frame, "frame"))
            self.drawing = None

    def _change(self, table: dict[str, Any], drawing: dict[str, Any]) -> None:
        scene, changes = self.scene, {key: table.pop(key) for key in _SCENARIO_KEYS if key in table}
        if scene.of_frame and self.drawing is None:
            if other := [key for key in (*changes, *drawing) if key not in FRAME_PARAMETERS]:
                raise InputError(
                    f"{other[0]} is for drawing a frame, but this page has one. "
                    'Name a scenario as its source, such as source = "crdsa" with view = "decode".'
                )
            self.scene = scene.updated(DecodeState, shown=scene.shown.with_parameters(**changes))
            return
        scenario = varied(scene.scenario, changes, self._folder)
        scene = overridden(scene, {p.name: getattr(scenario, p.name) for p in scenario.differences(scene.scenario)})
        if "compare" in table:
            scene = with_scenarios(scene, scene.scenario, compared(scene.scenario, table.pop("compare"), self._folder))
        if scene.of_frame and self.drawing is not None:
            size_anew = drawing.keys() & {USERS.name, LOAD.name}
            self.drawing = {k: v for k, v in self.drawing.items() if not size_anew or k == RUN.name} | drawing
            run, users, load = (
                RUN.read(self.drawing.get(RUN.name, 1)),
                self.drawing.get(USERS.name),
                self.drawing.get(LOAD.name),
            )
            load = LOAD.read(load) if load is not None else LOAD.default if users is None else None
            shown = ShownFrame.drawn(scene.scenario, run=run, users=users, load=load)
            scene = scene if shown == scene.shown else scene.hand_over(shown)
        self.scene = scene


def _words(key: str, value: object) -> str:
    """Read a page's title, words or text. Line breaks are kept, but for a title's. Markdown also keeps its indents."""
    words = replace(TITLE, name=key).read(value)
    if re.search(r"[\f\b]|\$[^$]*\t[^$]*\$", words):
        log.warning(f"{key} seems to hold LaTeX, whose backslashes TOML has eaten. Write formulas in plain characters.")
    if key != "text":
        return (" " if key == "title" else "\n").join(" ".join(line.split()) for line in words.strip().splitlines())
    if len(words) > MOST_TEXT:
        raise InputError(f"text has {len(words):,} characters, but a page takes {MOST_TEXT:,}. Split it.")
    return dedent(words).strip()


def _scenes(scene: Scene, steps: object) -> tuple[Scene, ...]:
    """A scene for each step of a decoding, or for each frame of traffic."""
    if scene.of_frame:
        return tuple(go_to(scene, step) for step in _steps(steps, "this decoding has steps", 0, last_step(scene)))
    if (state := scene.view_state).last_step:
        return tuple(scene.with_state(state.at_step(n)) for n in _steps(steps, "a run has frames", 1, state.last_step))
    raise InputError(f'steps are for the views decode and traffic, but this is {scene.view}. Add view = "decode".')


def _steps(value: object, having: str, first: int, last: int) -> list[int]:
    """Read the key `steps` as a list of numbers: from "all", one step, or a list in which 2-5 stands for several."""
    typed = re.sub(r"\s*(-|–|\bto\b)\s*", "-", str(value).strip().lower()).replace("all", f"{first}-end")
    steps: list[int] = []
    for item in (value if isinstance(value, list) else re.split(r"[,;\s]+", typed))[: MOST_CLICKS + 1]:
        span = re.fullmatch(r"(\d+)-(\w+)", str(item))
        ends = [Parameter("steps", "steps", 0, STEP, "").read(end) for end in (span.groups() if span else [item])]
        low, high = (last if end == END else end for end in (ends[0], ends[-1]))
        if not first <= low <= high <= last:
            steps = []
            break
        steps += range(low, high + 1)[: MOST_CLICKS + 1]
    if not steps:
        raise InputError(f'steps = {quoted(value)}, but {having} {first} to {last}. Use those, "end" or "all".')
    return steps[: MOST_CLICKS + 1]


def _check(scene: Scene) -> None:
    """Refuse a page's scene now, if it is too large or has no answer, so that the talk does not meet that later."""
    limits.VIEW.check(limits.frame_size(scene.frame))
    question = question_of(scene)
    scene.view_state.check(scene)
    for scenario in question.scenarios_to_simulate() if question else scene.scenarios:
        limits.check_sweep(scenario)
