"""Spare copies in the state folder, of what would otherwise be lost."""

import os
import shutil
import tempfile
import time
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from aloha_tui.formats.folders import user_folders

MOST_KEPT = 1000
MOST_BYTES = 500_000_000


def keep_spares(files: Mapping[str, Path | bytes]) -> Path | None:
    """Keep files or contents under these names in a new folder. Return it, or None if there is nowhere to make one."""
    for state in user_folders("state"):
        folder = None
        try:
            state.mkdir(mode=0o700, parents=True, exist_ok=True)
            (state / "kept").mkdir(exist_ok=True)
            folder = Path(tempfile.mkdtemp(prefix=time.strftime("%Y%m%d-%H%M%S-"), dir=state / "kept"))
            for name, content in files.items():
                if isinstance(content, Path):
                    shutil.copyfile(content, folder / name)
                else:
                    (folder / name).write_bytes(content)
        except OSError:
            if folder:
                shutil.rmtree(folder, ignore_errors=True)
        else:
            _drop_the_oldest(beside=folder)
            return folder
    return None


def _drop_the_oldest(beside: Path) -> None:
    """Delete the oldest folders of spare copies until the rest keep to the limits. The new one stays, however large."""
    with suppress(OSError):  # another process may be doing the same
        folders, size = sorted(beside.parent.iterdir(), key=os.path.getmtime, reverse=True), 0
        for number, folder in enumerate(folders, 1):
            size += sum(file.stat().st_size for file in folder.glob("*"))
            if folder != beside and (number > MOST_KEPT or size > MOST_BYTES):
                shutil.rmtree(folder, ignore_errors=True)
