"""The app's state: the scene with its history, the work on it, and what lies on top of the screen."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from aloha_tui.display.cells import Look
from aloha_tui.display.pages.page import Page
from aloha_tui.display.pages.table import page_of
from aloha_tui.model import limits
from aloha_tui.model.frame import Frame
from aloha_tui.scene.history import History
from aloha_tui.scene.scene import Scene
from aloha_tui.simulation.simulator import Simulator
from aloha_tui.text import InputError, warnings_to
from aloha_tui.tui.dialogs.dialog import Dialog
from aloha_tui.tui.jobs import Post
from aloha_tui.tui.lesson_player import LessonPlayer
from aloha_tui.tui.worker import WAITING, Worker


class Notice(NamedTuple):
    """A message that stands until the next key."""

    text: str
    role: str = "bright"
    beside_field: bool = False


class State:
    def __init__(self, scene: Scene, simulator: Simulator, look: Look) -> None:
        self.history, self.simulator, self.look = History(scene), simulator, look
        self.work = Worker(simulator, lambda call: self.post(call), partial(self.say, role="error"))
        self.player = LessonPlayer(simulator, lambda call: self.post(call))
        self.dialog: Dialog | None = None
        self.notice: Notice | None = None
        self.rescued: tuple[Path, str] | None = None
        """A recovery file, and the name of its frame. It stays until those edits are saved or given up."""
        self._settled: Frame | None = None
        self._given_up = False
        self._page: tuple[Scene, object, Page | None] | None = None
        # The app provides these.
        self.post: Post = lambda _: None
        self.copy: Callable[[str], None] = lambda _: None
        self.guard: Callable[[Callable[[], object]], object] = lambda proceed: proceed()
        self._check(scene, None)

    @property
    def scene(self) -> Scene:
        return self.history.now

    @property
    def page(self) -> Page | None:
        """What is on screen; None before the view's first results."""
        scene, results = self.scene, self.work.results(self.scene)
        if not (self._page and self._page[0] is scene and self._page[1] is results):
            self._page = scene, results, None if results is WAITING else page_of(scene, results)
        return self._page[2]

    def needed_page(self) -> Any:
        if (page := self.page) is None:
            raise InputError(self.work.problem or "There are no results yet. Wait for the first.")
        return page

    def move(self, function: Callable[..., Scene], *arguments: object) -> None:
        """A change that is not worth an undo of its own."""
        self._check(new := function(self.scene, *arguments), self.scene)
        self.history.now = new

    def change(self, function: Callable[..., Scene], *arguments: object) -> None:
        """Make a change that can be undone. If it would drop an edited frame, the user is asked first."""
        old, remarks = self.scene, list[str]()
        if self.page and self.page.axis:
            old = old.updated(old.view, axis=self.page.axis)
        with warnings_to(remarks.append):
            new = function(old, *arguments)
        self._check(new, old)

        def put() -> None:
            if new != old:
                self.history.put(new)
            for remark in remarks:
                self.say(remark, "key")

        self.guard(put) if self.unsaved and not new.decode.shown.edited else put()

    def _check(self, scene: Scene, before: Scene | None) -> None:
        if before is None or scene.scenario is not before.scenario:
            self.simulator.check(scene.scenario)
        if before is None or scene.frame is not before.frame:
            limits.VIEW.check(limits.frame_size(scene.frame))

    def turn(self, direction: int) -> None:
        if not self.history.turn(direction):
            self.say(f"There is nothing to {'redo' if direction > 0 else 'undo'}.")
        elif self._given_up:
            self._settled = None

    @property
    def unsaved(self) -> bool:
        return self.scene.decode.shown.edited and self.scene.frame != self._settled

    def settle(self, *, saved: bool) -> None:
        """The frame's edits are saved, or else given up until undo brings them back."""
        shown = self.scene.decode.shown
        self._settled, self._given_up = shown.frame, not saved
        if self.rescued and shown.edited and shown.name == self.rescued[1]:
            with suppress(OSError):
                self.rescued[0].unlink()

    def say(self, text: str, role: str = "bright", *, beside_field: bool = False) -> None:
        if self.notice and text in self.notice.text:
            return
        earlier = f"{self.notice.text} " if self.notice else ""
        self.notice = Notice(earlier + text, role, beside_field)

    def ask(self, dialog: Dialog) -> None:
        self.dialog = dialog
