"""What is kept between starts: the look, and files in the state folder. A read-only home is no error."""

import os
from contextlib import suppress
from pathlib import Path

import tomli_w

from aloha_tui.files.writing import FORMAT, write_atomically
from aloha_tui.formats.folders import user_folders
from aloha_tui.formats.parsing import parse_toml
from aloha_tui.formats.reading import read_text
from aloha_tui.text import InputError, WorkError

LOOK = "look.toml"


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
    """Save the theme and glyphs for later starts. Return whether that worked."""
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
    files: list[tuple[float, Path]] = []
    for folder in user_folders("state"):
        with suppress(OSError):
            files += [(path.stat().st_mtime, path) for path in folder.glob(pattern)]
    return [path for _, path in sorted(files, reverse=True)]
