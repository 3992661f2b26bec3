"""The presets' files, and the words that they bring."""

import tomllib
from functools import cache
from pathlib import Path
from typing import NamedTuple

from aloha_tui.formats.reading import PRESETS
from aloha_tui.model.frame import Frame
from aloha_tui.model.parameters import WORDS
from aloha_tui.model.scenario import Scenario
from aloha_tui.text import key_name

DEFAULT_FRAME = "tour"
DEFAULT_SCENARIO = "paper-delta3"
DEFAULT_LESSON = "lesson-intro"


class Preset(NamedTuple):
    name: str
    kind: str
    title: str
    about: str


@cache
def preset_names() -> list[str]:
    return sorted(path.stem for path in PRESETS.glob("*.toml"))


def preset_file(name: str) -> Path | None:
    name = key_name(name).replace("_", "-")
    return PRESETS / f"{name}.toml" if name in preset_names() else None


@cache
def presets() -> list[Preset]:
    """List the presets: frames first, and each kind led by its default."""
    listed = []
    for name in preset_names():
        table = tomllib.loads((PRESETS / f"{name}.toml").read_text("utf-8"))
        listed.append(
            Preset(
                name,
                "lesson" if "page" in table else "frame" if "users" in table else "scenario",
                table["title"],
                table["about"],
            )
        )
    return sorted(listed, key=lambda preset: (preset.kind, preset.name not in (DEFAULT_FRAME, DEFAULT_SCENARIO)))


def borrowed_words(described: Scenario | Frame, folder: Path) -> tuple[str, ...]:
    """Which of a scenario's or a frame's title and about come from a preset, also through a file saved or copied from
    one.
    """
    given = [key for key in WORDS if getattr(described, key)]
    if folder == PRESETS:
        return tuple(given)
    return tuple(key for key in given if getattr(described, key) in (getattr(preset, key) for preset in presets()))
