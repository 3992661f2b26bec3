"""Adding a scene to a lesson file as a page. The file is only added to, so its comments stay."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import tomli_w

from aloha_tui.files.frames import frame_table
from aloha_tui.files.presets import DEFAULT_SCENARIO, preset_file
from aloha_tui.files.scenarios import CARRIED, variation_table
from aloha_tui.files.scenes import flat_text, stated_keys
from aloha_tui.files.sources import open_source, source_from_text
from aloha_tui.files.traffic import kept_tables
from aloha_tui.files.writing import FORMAT, write_atomically
from aloha_tui.formats.parsing import MOST_TOML_BYTES, parse_toml
from aloha_tui.formats.reading import decoded, read_bytes
from aloha_tui.model.parameters import LOAD, RUN, USERS, WORDS
from aloha_tui.model.scenario import Scenario
from aloha_tui.scene.frames import ShownFrame
from aloha_tui.scene.scene import Scene
from aloha_tui.scene.setups import setups_of
from aloha_tui.scene.views.decode import step_of
from aloha_tui.text import InputError, located, printable


def add_page(path: Path, scene: Scene, title: str, say: str) -> int:
    """Return the page's number. The file is made if need be, and left alone if it would not open afterwards."""
    data = read_bytes(path, most=MOST_TOML_BYTES) if path.exists() else b""
    with located(printable(str(path))):
        text = decoded(data, path.name)
        if (
            text.strip()
            and parse_toml(text).keys() - {"format", "title", "about"}
            and not source_from_text(text, path, Scene()).lesson
        ):
            raise InputError("this is no lesson. Choose another name.")
        start = text if text.strip() else tomli_w.dumps({"format": FORMAT, "title": path.stem})
        text = start.rstrip("\n") + "\n\n[[page]]\n" + page_text(scene, title, say)
        lesson = source_from_text(text, path, Scene()).lesson
    assert lesson
    write_atomically(path, text.replace("\n", "\r\n") if b"\r\n" in data else text)
    return len(lesson.pages)


def page_text(scene: Scene, title: str, say: str) -> str:
    """A scene as a lesson's page in TOML. It names a source, so that it does not depend on the page before."""
    table: dict[str, Any] = {"title": title} | ({"say": say} if say else {})
    shown = {
        key: value
        for key, value in stated_keys(scene.view_state).items()
        if key not in ("row", "step", "editing", "axis", "wider")
    }
    if scene.of_frame:
        table |= _frame_keys(scene.decode.shown) | {"steps": step_of(scene)}
    else:
        table |= _scenario_keys(scene.scenario) | {"view": scene.view}
        if scene.view == "curves" and (kept := scene.scenarios[1:]):
            table["compare"] = [_without_words(variation_table(other, scene.scenario)) for other in kept]
        if scene.view == "traffic":
            table = {key: value for key, value in table.items() if key not in ("runs", "loads")}
            shown |= kept_tables(scene.updated("traffic", kept=setups_of(scene)[1:]))
    table |= shown
    # Within a page, tables have to be written on one line.
    tables = (*CARRIED, "compare", "overlay", "files")
    nested = {key: table.pop(key) for key in tables if isinstance(table.get(key), dict | list)}
    return flat_text(table) + "".join(f"{key} = {_inline(value)}\n" for key, value in nested.items())


def _frame_keys(shown: ShownFrame) -> dict[str, Any]:
    if shown.random:
        size = {USERS.name: len(shown.frame.users)} if shown.load is None else {LOAD.name: shown.load}
        return _scenario_keys(shown.recipe) | {"view": "decode", RUN.name: shown.run} | size
    if preset_file(shown.name) and open_source(shown.name).scene.frame == shown.frame:
        return {"source": shown.name}
    return _without_words(frame_table(shown.frame))


def _scenario_keys(scenario: Scenario) -> dict[str, Any]:
    return {"source": DEFAULT_SCENARIO} | _without_words(variation_table(scenario, Scenario()))


def _without_words(table: Mapping[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in table.items() if key not in WORDS}


def _inline(value: object) -> str:
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{key} = {_inline(item)}" for key, item in value.items()) + " }"
    if isinstance(value, list):
        return "[" + ", ".join(map(_inline, value)) + "]"
    return tomli_w.dumps({"_": value}).removeprefix("_ = ").strip()
