"""What is kept between starts: the look and the last scene. A read-only home is no error."""

import json
import os
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

import tomli_w

from aloha_tui.files.scenes import frame_scene_table, scene_from_frame_table, scene_from_table, scene_table
from aloha_tui.files.writing import FORMAT, check_format, write_atomically
from aloha_tui.formats.folders import user_folders
from aloha_tui.formats.parsing import parse_json, parse_toml
from aloha_tui.formats.reading import read_text
from aloha_tui.scene.handmade import FRAME, PLAN, handmade, with_handmade_plans
from aloha_tui.scene.scene import Scene
from aloha_tui.text import InputError, WorkError, located, printable

LAST, LOOK = "last.json", "look.toml"


def _config_file(name: str) -> Path:
    return (user_folders("config") or [Path(os.devnull)])[0] / name


def keys_file() -> Path:
    return _config_file("keys.toml")


def remembered_look() -> dict[str, str]:
    try:
        return {key: str(value) for key, value in parse_toml(read_text(_config_file(LOOK), ours=True)).items()}
    except InputError:
        return {}


def remember_look(**choices: str) -> bool:
    """Return whether the choices could be kept."""
    return _keep(_config_file(LOOK), tomli_w.dumps({**remembered_look(), **choices, "format": FORMAT}))


def _keep(path: Path, text: str) -> bool:
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        write_atomically(path, text)
    except (OSError, WorkError):
        return False
    return True


def keep_state(name: str, text: str) -> Path | None:
    for folder in user_folders("state"):
        with suppress(OSError):
            folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        if _keep(folder / name, text):
            return folder / name
    return None


def state_files(pattern: str) -> list[Path]:
    """The files in the state folder that match a pattern, the newest first."""
    found: list[tuple[float, Path]] = []
    for folder in user_folders("state"):
        with suppress(OSError):
            found += [(path.stat().st_mtime, path) for path in folder.glob(pattern)]
    return [path for _, path in sorted(found, reverse=True)]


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
    names = {"frame_name": scene.decode.shown.name, "name": scene.name, "changed": scene.changed}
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
            scene = scene_from_frame_table(document["frame"], path.parent, Scene())
            decode = scene.decode
            shown = replace(decode.shown, name=str(document["frame_name"]), edited=bool(document["edited"]))
            scene = scene_from_table(document["scene"], path.parent, scene)
            scene = with_handmade_plans(scene) if document.get("planned") else scene
            opened = None if document["changed"] else scene.scenario
            scene = replace(scene, name=str(document["name"]), opened=opened, decode=replace(decode, shown=shown))
            kept = [file for file in state_files("unsaved-*") if file.name in document.get("kept", ())]
            return LastScene(scene, _place_in(document), kept)
        except (KeyError, TypeError, AttributeError):
            raise InputError("the last scene is damaged. Start without --last.") from None


def _place_in(document: Mapping[str, Any]) -> PlaceInLesson | None:
    with suppress(KeyError, TypeError, ValueError):
        name, click, presenting = document["lesson"]
        return PlaceInLesson(str(name), int(click), bool(presenting))
    return None
