"""The present view's picture. It is drawn off the screen's thread, and the old one stays up until it is done."""

import time
from collections.abc import Callable
from concurrent.futures import Future, wait
from contextlib import suppress
from functools import cache, partial
from typing import NamedTuple

from aloha_tui.display.cells import Canvas
from aloha_tui.scene.scene import Scene
from aloha_tui.tui import turns
from aloha_tui.tui.state import State
from aloha_tui.tui.views.table import LESSON, app_view
from aloha_tui.tui.views.view import View
from aloha_tui.tui.widgets.picture import Picture

SECONDS_FOR_THE_FIRST = 0.12
"""The first picture also imports its code, and an empty screen before it would only flicker."""


class _Painting(NamedTuple):
    view: View
    scene: Scene
    canvas: Canvas
    work: Future[None]
    started: float


class Stage(Picture):
    def __init__(self, state: State, show_the_wait: Callable[[], object]) -> None:
        super().__init__(state)
        self.view_of: Callable[[str], View] = cache(lambda name: app_view(name)(state))
        self._show_the_wait = show_the_wait
        self._shown: _Painting | None = None
        self._under_way: _Painting | None = None
        self._wanted = True

    @property
    def view(self) -> View:
        return self.view_of(LESSON if self.state.player.presenting else self.state.scene.view)

    @property
    def since(self) -> float:
        """When the drawing that is under way began, or 0."""
        return self._under_way.started if self._under_way else 0

    def redraw(self) -> None:
        self._wanted = True
        self.refresh()

    @property
    def canvas(self) -> Canvas:
        """The newest picture. A view draws one at a time, and so skips those that keys have overtaken."""
        if self._canvas is None or (self._canvas.width, self._canvas.height) != self.size:
            blank, self._wanted = Canvas(*self.size, self.state.look), True
            blank.paste(self._canvas or Canvas(0, 0, blank.look), 0)
            self._put_up(blank)
        if self._wanted and not (self._under_way and self._under_way.view is self.view):
            self._paint()
        assert self._canvas
        return self._canvas

    def _paint(self) -> None:
        canvas, self._wanted = Canvas(*self.size, self.state.look), False
        work = turns.in_a_thread(partial(self.view.painter(), canvas))
        self._under_way = painting = _Painting(self.view, self.state.scene, canvas, work, time.monotonic())

        def take_later(_: object) -> None:
            with suppress(RuntimeError):  # the app has ended
                self.call_later(self._take_late, painting)

        if wait([work], turns.PATIENCE + SECONDS_FOR_THE_FIRST * (self._shown is None)).done:
            self._take(painting)
        else:
            work.add_done_callback(take_later)
            self.call_later(self._show_the_wait)

    def _take(self, painting: _Painting) -> None:
        painting.work.result()
        self._shown, self._under_way = painting, None
        self._put_up(painting.canvas)

    def _take_late(self, painting: _Painting) -> None:
        if painting is self._under_way:
            self._take(painting)
            self._show_the_wait()
            self.refresh()

    def click(self, target: object, x: int, y: int, button: int) -> bool:
        """Pass a click to the view.

        One on a picture of another frame or other stations is dropped, as its target may be gone.
        """
        shown, scene = self._shown, self.state.scene
        same = shown and (shown.view, shown.scene.frame, shown.scene.scenario) == (
            self.view,
            scene.frame,
            scene.scenario,
        )
        return not same or self.view.click(target, x, y, button)

    def drag(self, target: object, x: int, y: int) -> bool:
        return not (self._shown and self._shown.view is self.view) or self.view.drag(target, x, y)
