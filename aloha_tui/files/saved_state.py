"""What is kept between starts: the look, the last scene, and unsaved frames. A read-only home is no error."""

import json
import os
import time
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import tomli_w

from aloha_tui.files.scenes import frame_scene_table, scene_from_frame_table, scene_from_table, scene_table, scene_text
from aloha_tui.files.writing import FORMAT, check_format, write_atomically
from aloha_tui.formats.folders import user_folders
from aloha_tui.formats.parsing import parse_json, parse_toml
from aloha_tui.formats.reading import read_text
from aloha_tui.scene.scene import Scene
from aloha_tui.text import InputError, WorkError, located, printable

LAST, LOOK = "last.json", "look.toml"


def _config_file(name: str) -> Path:
    return (user_folders("config") or [Path(os.devnull)])[0] / name


def keys_file() -> Path:
    return _config_file("keys.toml")


def remembered_look() -> dict[str, str]:
    try:
        return {key: str(value) for key, value in parse_toml(read_text(_config_file(LOOK))).items()}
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


def _keep_state(name: str, text: str) -> Path | None:
    for folder in user_folders("state"):
        with suppress(OSError):
            folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        if _keep(folder / name, text):
            return folder / name
    return None


def _newest(pattern: str) -> Path | None:
    found: list[tuple[float, Path]] = []
    for folder in user_folders("state"):
        with suppress(OSError):
            found += [(path.stat().st_mtime, path) for path in folder.glob(pattern)]
    return max(found)[1] if found else None


def keep_for_recovery(scene: Scene) -> Path | None:
    """Save the frame under a name of its own, so that no earlier rescue is overwritten."""
    name = f"unsaved-{time.strftime('%Y%m%d-%H%M%S')}-{os.getpid()}.toml"
    return _keep_state(name, scene_text(scene.showing("decode")))


def waiting_for_recovery() -> Path | None:
    return _newest("unsaved-*.toml")


class PlaceInLesson(NamedTuple):
    name: str
    click: int
    presenting: bool


def remember_scene(scene: Scene, place: PlaceInLesson | None = None) -> None:
    """Save the whole scene for `--last`: its frame, its scenario, their names and the place in a lesson."""
    shown = scene.decode.shown
    names = {"frame_name": shown.name, "edited": shown.edited, "name": scene.name, "changed": scene.changed}
    tables = {"frame": frame_scene_table(scene), "scene": scene_table(scene)}
    _keep_state(LAST, json.dumps({"format": FORMAT, **names, **tables, "lesson": place}))


def last_lesson() -> PlaceInLesson | None:
    with suppress(InputError, KeyError, TypeError, ValueError):
        name, click, presenting = parse_json(read_text(_newest(LAST) or Path()))["lesson"]
        return PlaceInLesson(str(name), int(click), bool(presenting))
    return None


def last_scene() -> Scene | None:
    if (path := _newest(LAST)) is None:
        return None
    text = read_text(path)
    with located(printable(str(path))):
        document = parse_json(text)
        try:
            check_format(document["format"])
            scene = scene_from_frame_table(document["frame"], path.parent, Scene())
            decode = scene.decode
            shown = replace(decode.shown, name=str(document["frame_name"]), edited=bool(document["edited"]))
            scene = scene_from_table(document["scene"], path.parent, scene)
            opened = None if document["changed"] else scene.scenario
            return replace(scene, name=str(document["name"]), opened=opened, decode=replace(decode, shown=shown))
        except (KeyError, TypeError, AttributeError):
            raise InputError("the last scene is damaged. Start without --last.") from None
