"""Adding a scene to a lesson file as a page. The file is only added to, so its comments stay."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

import tomli_w

from aloha_tui.files.frames import frame_table
from aloha_tui.files.presets import DEFAULT_SCENARIO, preset_file
from aloha_tui.files.scenarios import CARRIED, variation_table
from aloha_tui.files.scenes import flat_text, inline, stated_keys
from aloha_tui.files.writing import FORMAT, check_format
from aloha_tui.formats.inputs import note_input, noting_inputs
from aloha_tui.formats.parsing import MOST_TOML_BYTES, parse_toml
from aloha_tui.formats.reading import decoded, read_bytes
from aloha_tui.lessons.lesson import Lesson
from aloha_tui.lessons.reading import with_pages
from aloha_tui.model.parameters import LOAD, RUN, TITLE, USERS, WORDS
from aloha_tui.model.traffic import of_traffic
from aloha_tui.opening.sources import open_for_a_page, open_source, source_from_text
from aloha_tui.scene.scene import Scene
from aloha_tui.text import InputError, located, printable, warnings_to
from aloha_tui.views.decode.changes import step_of
from aloha_tui.views.decode.state import DecodeState
from aloha_tui.views.table import new_scene
from aloha_tui.views.traffic.state import TrafficState, setups_of

LONG = 600
"""A page of more characters holds coordinates. It goes on from the page before, if that saves most of them."""
_NOT_SHOWN = ("row", "step", "editing", "axis", "wider", "exercise")


def with_page(
    path: Path, scene: Scene, words: Mapping[str, str], steps: str = "", known: Lesson | None = None
) -> tuple[str, Lesson]:
    """Add a scene to a lesson file's text as its last page.

    Return the text and the lesson. `known` is the file's so far.
    """
    with noting_inputs({}, only=True):  # the file has no kind until it is understood
        data = read_bytes(path, most=MOST_TOML_BYTES) if path.exists() else b""
    with located(printable(str(path))), warnings_to(lambda _: None):
        text = decoded(data, path.name)
        start = text if text.strip() else tomli_w.dumps({"format": FORMAT, "title": path.stem})
        before = known or _lesson_in(start, path)
        head = {"title": words["title"]} | {key: value for key, value in words.items() if value}
        page, lesson = _plainest_page(head | _steps(scene, steps), scene, path.parent, before)
        text = start.rstrip("\n") + "\n\n[[page]]\n" + page
        parse_toml(text)  # the file is left alone if it would not open afterwards
    note_input(path, "lesson")
    return text.replace("\n", "\r\n") if b"\r\n" in data else text, lesson


def _lesson_in(text: str, path: Path) -> Lesson:
    if not (table := parse_toml(text)).keys() - {"format", "title", "about"}:
        check_format(table.get("format", FORMAT))
        return Lesson(TITLE.read(table.get("title", "")), ())
    if not (lesson := source_from_text(text, path, new_scene(), table).lesson):
        raise InputError("this is no lesson. Choose another name.")
    return lesson


def _steps(scene: Scene, typed: str) -> dict[str, object]:
    if scene.of_frame and scene[DecodeState].exercise:
        return {"exercise": True}
    if typed.isdecimal() or not typed:
        step = int(typed) if typed else step_of(scene) if scene.of_frame else None
        return {} if step is None else {"steps": step}
    return {"steps": typed}


def _plainest_page(head: dict[str, Any], scene: Scene, folder: Path, before: Lesson) -> tuple[str, Lesson]:
    """The plainest page that gives the scene back: from its preset, from the page before, or else from the default."""

    def opened(page: str) -> tuple[str, Lesson]:
        return page, with_pages(before, [parse_toml(page)], folder, open_for_a_page)

    pages = [_page_text(head, scene, name) for name in _sources(scene)]
    from_default = opened(pages[-1])
    if before.pages and len(pages[0]) > LONG:
        pages[:0] = [
            continued
            for continued in [_page_text(head, scene, before.pages[-1].scenes[-1])]
            if 2 * len(continued) < len(pages[0])
        ]
    for page in pages[:-1]:
        with suppress(InputError):
            if _shown_by((plainer := opened(page))[1]) == _shown_by(from_default[1]):
                return plainer
    return from_default


def _sources(scene: Scene) -> list[str]:
    """The preset that the scene came from, if any, and then the default."""
    name = scene.shown.name if scene.of_frame and not scene.shown.random else scene.name
    return [source for source in dict.fromkeys((name, DEFAULT_SCENARIO)) if preset_file(source)]


def _shown_by(lesson: Lesson) -> object:
    """A value that is equal for two lessons just if their last pages show the same, titles aside."""
    scene = lesson.pages[-1].scenes[-1]
    if scene.view == "traffic":
        models: object = [(of_traffic(scenario), rule) for scenario, rule in setups_of(scene)]
    else:
        scenarios = scene.scenarios if scene.view == "curves" else [scene.scenario]
        models = (
            frame_table(scene.frame)
            if scene.of_frame
            else [scenario.replace(title="", about="") for scenario in scenarios]
        )
        models = _without_words(models) if isinstance(models, Mapping) else models
    return scene.view, models, stated_keys(scene.view_state) | {"row": "", "axis": ""}


def _page_text(head: Mapping[str, Any], scene: Scene, base: str | Scene) -> str:
    """A scene as a page in TOML, from a preset's name or from the scene of the page before."""
    table, start = dict(head), base if isinstance(base, Scene) else open_source(base).scene
    source = {"source": base} if isinstance(base, str) else {}
    shown = scene.shown
    if scene.of_frame and not shown.random:
        table |= source if start.of_frame and start.frame == shown.frame else _without_words(frame_table(shown.frame))
    else:
        scenario = shown.recipe if scene.of_frame else scene.scenario
        changes = _without_words(variation_table(scenario, start.scenario))
        table |= source | {k: v for k, v in changes.items() if scene.view != "traffic" or k not in ("runs", "loads")}
        table |= {"view": scene.view} | _beside_the_scenario(scene, start)
    keys = stated_keys(scene.view_state, besides=start.state_of(scene.view))
    table |= {key: value for key, value in keys.items() if key not in _NOT_SHOWN}
    # Within a page, tables have to be written on one line.
    tables = (*CARRIED, "compare", "overlay", "files", "against")
    nested = {key: table.pop(key) for key in tables if isinstance(table.get(key), dict | list)}
    return flat_text(table) + "".join(f"{key} = {inline(value)}\n" for key, value in nested.items())


def _beside_the_scenario(scene: Scene, start: Scene) -> dict[str, Any]:
    """A page's keys beside the scenario's: which of its frames is shown, or what it is compared with."""
    if scene.of_frame:
        shown = scene.shown
        return {RUN.name: shown.run} | (
            {USERS.name: len(shown.frame.users)} if shown.load is None else {LOAD.name: shown.load}
        )
    if scene.view == "traffic":
        kept = replace(scene[TrafficState], kept=setups_of(scene)[1:]).more_saved_keys(scene)
        return kept or ({"compare": []} if start[TrafficState].kept or start.compare else {})
    if scene.view == "curves" and (scene.scenarios[1:] or start.compare):
        return {"compare": [_without_words(variation_table(other, scene.scenario)) for other in scene.scenarios[1:]]}
    return {}


def _without_words(table: Mapping[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in table.items() if key not in WORDS}
