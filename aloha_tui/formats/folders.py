"""This user's folders for settings, state and the cache."""

import os
import tempfile
from contextlib import suppress
from pathlib import Path
from typing import Literal

import platformdirs

APP = "aloha-tui"


def user_folders(kind: Literal["config", "state", "cache"]) -> list[Path]:
    """The usual folder, then a private one among the temporary files, for a home that is read-only or missing."""
    folders = []
    with suppress(RuntimeError):  # a container may have neither HOME nor a passwd entry
        folders.append(getattr(platformdirs, f"user_{kind}_path")(APP))
    with suppress(OSError, AttributeError):
        spare = Path(tempfile.gettempdir(), f"{APP}-{os.getuid()}")
        if not os.path.lexists(spare) or spare.lstat().st_uid == os.getuid():
            folders.append(spare)
    return folders
