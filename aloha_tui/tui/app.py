"""The app only wires the views together and passes input to them."""

import asyncio
from collections.abc import Callable
from contextlib import suppress
from functools import partial

from textual import events
from textual.app import App, ComposeResult
from textual.containers import Container
from textual.driver import Driver
from textual.errors import NoWidget
from textual.geometry import Offset, Size

from aloha_tui.model.errors import INTERRUPTED, InputError, WorkError
from aloha_tui.model.warnings import warnings_to
from aloha_tui.tui.actions import Action, action_for
from aloha_tui.tui.desk import VIEWS, Desk
from aloha_tui.tui.dialogs import menus
from aloha_tui.tui.dialogs.opening import ask_to_open
from aloha_tui.tui.dialogs.saving import unless_unsaved
from aloha_tui.tui.views.curves import CurvesView
from aloha_tui.tui.views.decode import DecodeView
from aloha_tui.tui.views.optimize import OptimizeView
from aloha_tui.tui.views.study import StudyView
from aloha_tui.tui.views.theory import TheoryView
from aloha_tui.tui.views.view import View
from aloha_tui.tui.widgets.bars import Hints, Tabs
from aloha_tui.tui.widgets.overlays import DialogBox, NoticeBox, TooSmall
from aloha_tui.tui.widgets.panel import Panel
from aloha_tui.tui.widgets.picture import Picture


class AlohaApp(App[None], inherit_bindings=False):
    CSS_PATH = "app.tcss"
    TITLE = "aloha-tui"
    ENABLE_COMMAND_PALETTE = False
    ALLOW_SELECT = False

    def __init__(self, desk: Desk, driver_class: type[Driver] | None = None) -> None:
        super().__init__(driver_class=driver_class, ansi_color=True)
        self.desk = desk
        kinds = (DecodeView, CurvesView, TheoryView, StudyView, OptimizeView)
        self.views: dict[str, View] = {name: kind(desk) for name, kind in zip(VIEWS, kinds, strict=True)}
        self.panel = Panel(desk, lambda: self.view)
        self._window = Size()
        self._overlays = (DialogBox(desk), NoticeBox(desk), TooSmall(desk))

    @property
    def view(self) -> View:
        return self.views[self.desk.view]

    def compose(self) -> ComposeResult:
        yield Tabs(self.desk)
        yield Container(self.panel, *self.views.values())
        yield Hints(self.desk, self.actions)
        yield from self._overlays

    def on_mount(self) -> None:
        loop = asyncio.get_running_loop()

        def post(call: Callable[[], object]) -> None:
            with suppress(RuntimeError):  # the loop has closed
                loop.call_soon_threadsafe(self.call_later, self.act, call)

        self.desk.post, self.desk.copy = post, self.copy_to_clipboard
        self._window = self.size
        self._show()

    def actions(self) -> list[Action]:
        """The view's own come first, and hide any other with the same key."""
        own = self.view.actions()
        taken = {key for action in own for key in action.keys.split()}
        return own + [action for action in self._everywhere() if taken.isdisjoint(action.keys.split())]

    def _everywhere(self) -> list[Action]:
        desk = self.desk
        return [
            *(
                Action(str(n), f"go to {name.title()}", partial(setattr, desk, "view", name))
                for n, name in enumerate(VIEWS, 1)
            ),
            Action(
                "e",
                "export a picture, the results or the command line",
                lambda: menus.ask_to_export(desk, self.view),
                "export",
            ),
            *self.panel.actions(),
            Action("o", "open a preset or a file", partial(ask_to_open, desk), "open"),
            Action("s", "save the frame or the scenario", self.view.save, "save"),
            Action("l", "choose the look: theme and glyphs", partial(menus.ask_for_look, desk)),
            Action(
                ": ctrl+p",
                "find a command",
                lambda: menus.show_palette(desk, self.view, self.actions(), self.panel.type_value),
            ),
            Action("p", "open or fold the parameter panel", self.panel.flip, "panel"),
            Action("? f1", "help for this view", lambda: menus.show_help(desk, self.view, self._everywhere()), "help"),
            Action("q", "quit", partial(unless_unsaved, desk, self.exit), "quit"),
        ]

    async def on_event(self, event: events.Event) -> None:
        """Input is carried out here and now. In Textual's queues, keys typed ahead could overtake each other."""
        if isinstance(event, events.Key):
            printable = event.is_printable and event.key != "space"
            self._touch(partial(self._press, event.character if printable and event.character else event.key))
        elif isinstance(event, events.Paste):
            if self.desk.dialog:
                self._touch(partial(self.desk.dialog.paste, event.text.strip()))
        elif isinstance(event, events.MouseScrollUp | events.MouseScrollDown):
            if self.desk.dialog:
                self._touch(partial(self._press, "up" if isinstance(event, events.MouseScrollUp) else "down"))
        elif isinstance(event, events.MouseDown) or (isinstance(event, events.MouseMove) and event.button):
            self._touch(partial(self._point, event))
        elif not isinstance(event, events.InputEvent):
            await super().on_event(event)

    def on_resize(self, event: events.Resize) -> None:
        self._window = event.size  # `size` still holds the old one
        if self.panel.is_attached:
            self._show()
            self.screen.refresh(layout=True)

    def _press(self, key: str) -> None:
        if key == "ctrl+c":
            self.exit(return_code=INTERRUPTED)
        elif key == "ctrl+z":
            self.action_suspend_process()
        elif key == "ctrl+l":
            self.post_message(events.Resize(self.size, self.size))
        elif dialog := self.desk.dialog:
            dialog.done = key == "escape"
            if not dialog.done:
                dialog.press(key)
        elif action := action_for(key, self.actions()):
            action.run()

    def _point(self, event: events.MouseEvent) -> None:
        try:
            picture, region = self.screen.get_widget_at(event.screen_x, event.screen_y)
        except NoWidget:
            return
        pressed = isinstance(event, events.MouseDown)
        if self.desk.dialog and not isinstance(picture, DialogBox):
            self.desk.dialog.done = pressed
        elif isinstance(picture, Picture):
            for target, x, y in picture.canvas.targets_at(event.screen_x - region.x, event.screen_y - region.y):
                if picture.click(target, x, y, event.button) if pressed else picture.drag(target, x, y):
                    break

    def _touch(self, call: Callable[[], object]) -> None:
        self.desk.notice = None
        self.act(call)

    def act(self, call: Callable[[], object]) -> None:
        """Make a change, and bring the work and the screen in line with it."""
        try:
            with warnings_to(partial(self.desk.say, role="key")):
                call()
        except (InputError, WorkError) as error:
            self.desk.say(str(error), "error")
        if self.desk.dialog and self.desk.dialog.done:
            self.desk.dialog = None
        self._show()

    def _show(self) -> None:
        for view in self.views.values():
            view.display = view is self.view
            (view.follow if view.display else view.leave)()
        self.panel.fit(self._window.width)
        anchored = any(thing and thing.beside_field for thing in (self.desk.dialog, self.desk.notice))
        for overlay in self._overlays:
            overlay.place(self._window, self.panel.field if anchored else Offset())
        for picture in self.query(Picture):
            if picture.display:
                picture.redraw()

    def on_unmount(self) -> None:
        for view in self.views.values():
            view.leave()
