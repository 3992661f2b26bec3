"""The app's state: the scene with its history, the work on it, and what lies on top of the screen."""

from collections.abc import Callable, Collection
from functools import partial
from operator import attrgetter
from pathlib import Path
from typing import Any, NamedTuple

from aloha_tui.display.cells import Look
from aloha_tui.display.pages.page import Page
from aloha_tui.files.recovery import retire
from aloha_tui.model import limits
from aloha_tui.scene.handmade import PAGE, handmade
from aloha_tui.scene.history import History
from aloha_tui.scene.scene import Scene
from aloha_tui.simulation.sweeps.simulator import Simulator
from aloha_tui.text import InputError, warnings_to
from aloha_tui.tui.dialogs.dialog import Dialog
from aloha_tui.tui.jobs import Post
from aloha_tui.tui.lesson_player import LessonPlayer
from aloha_tui.tui.turns import DRAWING, WORKING, Turns
from aloha_tui.tui.worker import WAITING, Worker
from aloha_tui.views.table import page_of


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
        self.turns = Turns(lambda: self.post(lambda: None))
        self.aside = self.turns.aside
        self.draft: dict[str, str] = {}
        """The text of a lesson's new page, until that is added."""
        self.recovered: dict[str, Path] = {}
        """The recovery file of each kind of work that was restored. It stays until that is saved or given up."""
        self._settled: dict[str, list[object]] = {}
        self._given_up: set[str] = set()
        self._page: tuple[Scene, object, Page | None] | None = None
        # The app provides these.
        self.post: Post = lambda _: None
        self.copy: Callable[[str], None] = lambda _: None
        self.guard: Callable[[Callable[[], object], Collection[str]], object] = lambda proceed, kinds: proceed()
        self._check(scene, None)

    @property
    def scene(self) -> Scene:
        return self.history.now

    @property
    def page(self) -> Page | None:
        """What is on screen; None before the view's first results."""
        scene, results = self.scene, self.work.results(self.scene)
        if not (self._page and self._page[0] is scene and self._page[1] is results):
            if results is WAITING:
                return None
            self._page = self.aside(DRAWING, lambda: (scene, results, page_of(scene, results)))
        return self._page[2]

    def needed_page(self) -> Any:
        if (page := self.page) is None:
            raise InputError(self.work.problem or "There are no results yet. Wait for the first.")
        return page

    def move(self, function: Callable[..., Scene], *arguments: object) -> None:
        """Make a change that is not worth an undo of its own."""
        self.history.now = self.aside(WORKING, self._changed, self.scene, function, arguments)

    def change(self, function: Callable[..., Scene], *arguments: object) -> None:
        """Make a change that can be undone. If it would drop unsaved work, the user is asked first."""
        old, remarks = self.scene, list[str]()
        if not old.of_frame and self.page and (axis := self.aside(DRAWING, attrgetter("axis"), self.page)):
            old = old.updated(type(old.view_state), axis=axis)
        with warnings_to(remarks.append):
            new = self.aside(WORKING, self._changed, old, function, arguments)

        def put() -> None:
            if new != old:
                self.history.put(new)
            for remark in remarks:
                self.say(remark, "key")

        self.guard(put, handmade(old).keys() - handmade(new).keys())

    def _changed(self, old: Scene, function: Callable[..., Scene], arguments: tuple[object, ...]) -> Scene:
        self._check(new := function(old, *arguments), old)
        return new

    def _check(self, scene: Scene, before: Scene | None) -> None:
        if before is None or scene.scenario is not before.scenario:
            self.simulator.check(scene.scenario)
        if before is None or scene.frame is not before.frame:
            limits.VIEW.check(limits.frame_size(scene.frame))

    def turn(self, direction: int) -> None:
        if not self.history.turn(direction):
            self.say(f"There is nothing to {'redo' if direction > 0 else 'undo'}.")
            return
        self._settled = {kind: work for kind, work in self._settled.items() if kind not in self._given_up}
        self.recovered = {kind: path for kind, path in self.recovered.items() if kind in self._handmade}

    @property
    def _handmade(self) -> dict[str, list[object]]:
        return handmade(self.scene) | ({PAGE: [self.draft]} if any(self.draft.values()) else {})

    @property
    def unsaved(self) -> dict[str, list[object]]:
        """The work made by hand that is neither saved nor given up, by its kind."""
        return {
            kind: work
            for kind, work in self._handmade.items()
            if any(one not in self._settled.get(kind, ()) for one in work)
        }

    def settle(self, *kinds: str, saved: bool) -> None:
        """Mark these kinds of unsaved work as saved, or else as given up until undo brings them back."""
        for kind in kinds:
            self._settled[kind] = self._handmade.get(kind, [])
            self._given_up.discard(kind) if saved else self._given_up.add(kind)
            if path := self.recovered.pop(kind, None):
                retire(path)

    def say(self, text: str, role: str = "bright", *, beside_field: bool = False) -> None:
        if self.notice and text in self.notice.text:
            return
        earlier = f"{self.notice.text} " if self.notice else ""
        self.notice = Notice(earlier + text, role, beside_field)

    def ask(self, dialog: Dialog) -> None:
        self.dialog = dialog
