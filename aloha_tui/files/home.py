"""What is kept between starts: the look, and edited frames that were not saved. A read-only home is no error."""

import os
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import platformdirs
import tomli_w

from aloha_tui.files.frames import frame_text
from aloha_tui.files.parsing import parse_toml
from aloha_tui.files.text import read_text
from aloha_tui.files.writing import FORMAT, write_atomically
from aloha_tui.model.errors import InputError, WorkError
from aloha_tui.model.frame import Frame

APP = "aloha-tui"


def _look_file() -> Path:
    return platformdirs.user_config_path(APP) / "look.toml"


def remembered_look() -> dict[str, str]:
    try:
        return {key: str(value) for key, value in parse_toml(read_text(_look_file())).items()}
    except InputError:
        return {}


def remember_look(**choices: str) -> bool:
    """Return whether the choices could be kept."""
    return _keep(_look_file(), tomli_w.dumps({**remembered_look(), **choices, "format": FORMAT}))


def _keep(path: Path, text: str) -> bool:
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        write_atomically(path, text)
    except (OSError, WorkError):
        return False
    return True


def _recovery_folders() -> list[Path]:
    """The state folder, then a private one among the temporary files for when the home is read-only."""
    folders = [platformdirs.user_state_path(APP)]
    with suppress(OSError, AttributeError):
        spare = Path(tempfile.gettempdir(), f"{APP}-{os.getuid()}")
        if not os.path.lexists(spare) or spare.lstat().st_uid == os.getuid():
            folders.append(spare)
    return folders


def keep_for_recovery(frame: Frame) -> Path | None:
    """Save under a name of its own, so that no earlier rescue is overwritten."""
    for folder in _recovery_folders():
        path = folder / f"unsaved-{time.strftime('%Y%m%d-%H%M%S')}-{os.getpid()}.toml"
        with suppress(OSError):
            folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        if _keep(path, frame_text(frame)):
            return path
    return None


def waiting_for_recovery() -> Path | None:
    """The newest rescued frame."""
    found: list[Path] = []
    for folder in _recovery_folders():
        with suppress(OSError):
            found += folder.glob("unsaved-*.toml")
    return max(found, key=lambda path: path.name, default=None)
