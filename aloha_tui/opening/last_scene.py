"""The scene that the app was left in, for `--last`, and its unsaved work as files."""

import json
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

import tomli_w

from aloha_tui.files.saved_state import keep_state, state_files
from aloha_tui.files.scenes import frame_scene_table, scene_from_frame_table, scene_from_table, scene_table, scene_text
from aloha_tui.files.writing import FORMAT, check_format
from aloha_tui.formats.parsing import parse_json
from aloha_tui.formats.reading import read_text
from aloha_tui.scene.handmade import FRAME, PLAN, handmade, with_handmade_plans
from aloha_tui.scene.scene import Scene
from aloha_tui.text import InputError, located, printable
from aloha_tui.views.decode.state import DecodeState
from aloha_tui.views.table import new_scene

LAST = "last.json"


class PlaceInLesson(NamedTuple):
    name: str
    click: int
    presenting: bool


class LastScene(NamedTuple):
    scene: Scene
    place: PlaceInLesson | None
    recovery_files: list[Path]
    """The files that hold its unsaved work."""


def remember_scene(
    scene: Scene, place: PlaceInLesson | None = None, unsaved: Mapping[str, Path | None] | None = None
) -> None:
    """Save the whole scene for `--last`: its frame, its scenario, their names and the place in a lesson.

    `unsaved` has each kind of handmade work that is not saved, with its recovery file. By default none is saved.
    """
    unsaved = dict.fromkeys(handmade(scene)) if unsaved is None else unsaved
    names = {"frame_name": scene.shown.name, "name": scene.name, "changed": scene.changed}
    work = {"edited": FRAME in unsaved, "planned": PLAN in unsaved, "kept": [p.name for p in unsaved.values() if p]}
    tables = {"frame": frame_scene_table(scene), "scene": scene_table(scene)}
    keep_state(LAST, json.dumps({"format": FORMAT, **names, **work, **tables, "lesson": place}))


def last_scene() -> LastScene | None:
    if (path := next(iter(state_files(LAST)), None)) is None:
        return None
    text = read_text(path, ours=True)
    with located(printable(str(path))):
        document = parse_json(text)
        try:
            check_format(document["format"])
            scene = scene_from_frame_table(document["frame"], path.parent, new_scene())
            decode = scene[DecodeState]
            shown = replace(decode.shown, name=str(document["frame_name"]), edited=bool(document["edited"]))
            scene = scene_from_table(document["scene"], path.parent, scene)
            scene = with_handmade_plans(scene) if document.get("planned") else scene
            opened = None if document["changed"] else scene.scenario
            scene = replace(scene, name=str(document["name"]), opened=opened).with_state(replace(decode, shown=shown))
            kept = [file for file in state_files("unsaved-*") if file.name in document.get("kept", ())]
            return LastScene(scene, _place_in(document), kept)
        except (KeyError, TypeError, AttributeError):
            raise InputError("the last scene is damaged. Start without --last.") from None


def _place_in(document: Mapping[str, Any]) -> PlaceInLesson | None:
    with suppress(KeyError, TypeError, ValueError):
        name, click, presenting = document["lesson"]
        return PlaceInLesson(str(name), int(click), bool(presenting))
    return None


def unsaved_text(kind: str, scene: Scene, draft: Mapping[str, str]) -> str:
    """One kind of work as a file that opens like any other."""
    if kind == FRAME:
        return scene_text(scene.showing("decode"))
    if kind == PLAN:  # as JSON, which holds any number of sites
        return json.dumps(scene_table(scene.showing("map")))
    return tomli_w.dumps({"format": FORMAT, "page": [dict(draft)]})
