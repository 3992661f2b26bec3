"""Spare copies in the state folder, of what would otherwise be lost."""

import tempfile
import time
from contextlib import suppress
from pathlib import Path

from aloha_tui.formats.folders import user_folders


def keep_spare(name: str, data: bytes) -> Path | None:
    """Keep a file under its own name in a new folder. Return its path, or None if no folder takes it."""
    for state in user_folders("state"):
        with suppress(OSError):
            state.mkdir(mode=0o700, parents=True, exist_ok=True)
            (spares := state / "kept").mkdir(exist_ok=True)
            path = Path(tempfile.mkdtemp(prefix=time.strftime("%Y%m%d-%H%M%S-"), dir=spares), name)
            path.write_bytes(data)
            return path
    return None
