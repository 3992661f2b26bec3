"""Keeps the scene for `--last`, and unsaved work for recovery.

Both are written soon after each change, as a dead line may go unnoticed for minutes, and a kill gives no notice.
"""

import threading
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from aloha_tui.files.recovery import keep_for_recovery
from aloha_tui.opening.last_scene import PlaceInLesson, remember_scene, unsaved_text
from aloha_tui.scene.handmade import FRAME
from aloha_tui.scene.scene import Scene
from aloha_tui.tui.state import State

SECONDS_BETWEEN_WRITES = 0.5


class _Moment(NamedTuple):
    scene: Scene
    place: PlaceInLesson | None
    unsaved: dict[str, list[object]]
    draft: dict[str, str]


class Memory:
    def __init__(self, known: Scene | None) -> None:
        """Start remembering scenes for `--last`. One that is `known` is not written, unless another has been since."""
        self.kept: dict[str, Path] = {}
        """The file that holds each kind of unsaved work."""
        self._written = self._latest = known and _Moment(known, None, {}, {})
        self._lock = threading.RLock()
        self._due = False

    def note(self, state: State) -> None:
        self._latest = _Moment(state.scene, state.player.place, state.unsaved, state.draft)
        if self._latest != self._written and not self._due:
            self._due = True
            timer = threading.Timer(SECONDS_BETWEEN_WRITES, self.write)
            timer.daemon = True
            timer.start()

    def write(self) -> None:
        with self._lock:
            self._due, latest = False, self._latest
            if latest and latest != self._written:
                self._keep_unsaved(latest)
                remember_scene(latest.scene, latest.place, {kind: self.kept.get(kind) for kind in latest.unsaved})
                self._written = latest

    def _keep_unsaved(self, moment: _Moment) -> None:
        for kind in self.kept.keys() - moment.unsaved.keys():
            with suppress(OSError):
                self.kept.pop(kind).unlink()
        for kind, work in moment.unsaved.items():
            if kind in self.kept and self._written and work == self._written.unsaved.get(kind) and kind == FRAME:
                continue  # a large frame is slow to write, and most keys only step through it
            if path := keep_for_recovery(kind, unsaved_text(kind, moment.scene, moment.draft)):
                self.kept[kind] = path
