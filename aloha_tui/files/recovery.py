"""Work made by hand that was not saved. Each app keeps its own in the state folder, and a later start offers it."""

import os
import time
from contextlib import suppress
from pathlib import Path

from aloha_tui.files.saved_state import keep_state, state_files
from aloha_tui.files.spares import keep_spares
from aloha_tui.scene.handmade import FRAME, PAGE, PLAN

_STARTED = time.strftime("%Y%m%d-%H%M%S")


def keep_for_recovery(kind: str, text: str) -> Path | None:
    """Write unsaved work to a recovery file. Its name is this app's own, so that no other app writes over it."""
    return keep_state(f"unsaved-{_STARTED}-{os.getpid()}-{kind}.{'json' if kind == PLAN else 'toml'}", text)


def kind_in(path: Path) -> str:
    return next((kind for kind in (PLAN, PAGE) if path.stem.endswith(kind)), FRAME)


def waiting_for_recovery() -> list[Path]:
    """The recovery files that apps left when they ended, the newest first."""
    return [path for path in state_files("unsaved-*") if not _is_in_use(path)]


def _is_in_use(path: Path) -> bool:
    """Whether the process in a file's name still runs. One that began after the file has only got the same number."""
    import psutil

    with suppress(psutil.Error, OSError, ValueError, IndexError):
        process = psutil.Process(int(path.stem.split("-")[3]))
        return process.create_time() <= path.stat().st_mtime + 1 and process.status() != psutil.STATUS_ZOMBIE
    return False


def retire(path: Path) -> Path | None:
    """Stop offering a recovery file. Move it among the spare copies, and return where it is."""
    if folder := keep_spares({path.name: path}):
        path.unlink(missing_ok=True)
    return folder and folder / path.name
