"""The app only wires the views together and passes input to them."""

import asyncio
from collections.abc import Callable
from contextlib import suppress
from functools import cache, partial
from pathlib import Path

from textual import events
from textual.app import App, ComposeResult
from textual.containers import Container
from textual.driver import Driver
from textual.errors import NoWidget
from textual.geometry import Offset, Size
from textual.timer import Timer

from aloha_tui.display.cells import Canvas
from aloha_tui.scene.panel import flip
from aloha_tui.scene.scene import VIEWS, Scene
from aloha_tui.text import InputError, WorkError, warnings_to
from aloha_tui.text.errors import INTERRUPTED
from aloha_tui.tui.actions import Action, action_for, with_users_keys_first
from aloha_tui.tui.dialogs import menus
from aloha_tui.tui.dialogs.lessons import ask_for_page, give_lesson
from aloha_tui.tui.dialogs.opening import ask_to_open
from aloha_tui.tui.dialogs.saving import ask_to_save, unless_unsaved
from aloha_tui.tui.key_events import key_of
from aloha_tui.tui.rebinding import rebind
from aloha_tui.tui.state import State
from aloha_tui.tui.views.table import LESSON, app_view
from aloha_tui.tui.views.view import View
from aloha_tui.tui.widgets.bars import Hints, Tabs
from aloha_tui.tui.widgets.panel import Panel
from aloha_tui.tui.widgets.picture import Picture
from aloha_tui.tui.widgets.popups import DialogBox, NoticeBox, TooSmall

SECONDS_BETWEEN_LOOKS = 0.5
"""How often an open lesson's file is checked for changes."""


class Stage(Picture):
    """Shows the present view."""

    def __init__(self, state: State) -> None:
        super().__init__(state)
        self.view_of: Callable[[str], View] = cache(lambda name: app_view(name)(state))

    @property
    def view(self) -> View:
        return self.view_of(LESSON if self.state.player.presenting else self.state.scene.view)

    def draw(self, canvas: Canvas) -> None:
        self.view.draw(canvas)

    def click(self, target: object, x: int, y: int, button: int) -> bool:
        return self.view.click(target, x, y, button)

    def drag(self, target: object, x: int, y: int) -> bool:
        return self.view.drag(target, x, y)


class AlohaApp(App[None], inherit_bindings=False):
    CSS_PATH = Path(__file__).with_name("app.tcss")
    TITLE = "aloha-tui"
    ENABLE_COMMAND_PALETTE = False
    ALLOW_SELECT = False

    def __init__(self, state: State, driver_class: type[Driver] | None = None) -> None:
        super().__init__(driver_class=driver_class, ansi_color=True)
        self.state, self.stage = state, Stage(state)
        self.panel = Panel(state, lambda: self.stage.view.derived())
        self._middle = Container(self.panel, self.stage)
        self._window = Size()
        self._watch: Timer | None = None
        self._popups = (DialogBox(state), NoticeBox(state), TooSmall(state))
        self._bars = (Tabs(state, self._turn_to), Hints(state, self.actions))
        state.guard = partial(unless_unsaved, state)

    def compose(self) -> ComposeResult:
        yield self._bars[0]
        yield self._middle
        yield self._bars[1]
        yield from self._popups

    def on_mount(self) -> None:
        loop = asyncio.get_running_loop()

        def post(call: Callable[[], object]) -> None:
            with suppress(RuntimeError):  # the loop has closed
                loop.call_soon_threadsafe(self.call_later, self.act, call)

        self.state.post, self.state.copy = post, self.copy_to_clipboard
        self._window = self.size
        for complaint in rebind(self._contexts):
            self.state.say(complaint, "key")
        self._watch = self.set_interval(SECONDS_BETWEEN_LOOKS, self._look_at_lesson, pause=True)
        self.show()

    def _look_at_lesson(self) -> None:
        if self.state.player.is_stale:
            self._touch(self.state.player.reload)

    def _contexts(self) -> list[list[Action]]:
        views = map(self.stage.view_of, VIEWS)
        lesson = self.stage.view_of(LESSON).actions() + self._everywhere(presenting=True)
        return [lesson, *(own + self._everywhere(presenting=False) for view in views for own in view.modes())]

    def actions(self) -> list[Action]:
        """The view's own come first, and hide any other with the same key."""
        own, shared = self._own_and_shared()
        taken = {key for action in own for key in action.keys.split()}
        return own + [action for action in shared if taken.isdisjoint(action.keys.split())]

    def _own_and_shared(self) -> tuple[list[Action], list[Action]]:
        count = len(own := self.stage.view.actions())
        every = with_users_keys_first(own + self._everywhere(self.state.player.presenting))
        return every[:count], every[count:]

    def _everywhere(self, presenting: bool) -> list[Action]:
        """The actions that all views share. A lesson has only a few, so that no stray key changes the slide."""
        state, view = self.state, self.stage.view
        actions = [
            *(
                Action(name, str(n), f"go to {name.title()}", partial(self._turn_to, name), gives_way=n > 6)
                for n, name in enumerate(VIEWS, 1)
            ),
            Action("export", "e", "export a picture, the results or the command line",
                   self._export, "export"),
            *self.panel.actions(),
            Action("undo", "z", "undo", partial(state.turn, -1)),
            Action("redo", "y", "redo", partial(state.turn, 1)),
            Action("open", "o", "open a preset or a file", partial(ask_to_open, state), "open"),
            Action("save", "s", "save what is on screen", partial(ask_to_save, state), "save"),
            Action("lesson", "L", "give a lesson, or go back to it", partial(give_lesson, state)),
            Action("add-page", "P", "add this scene to a lesson as a page", partial(ask_for_page, state)),
            Action("look", "l", "choose the look: theme and glyphs", partial(menus.ask_for_look, state)),
            Action("palette", ": ctrl+p", "find a command",
                   lambda: menus.show_palette(state, self.actions(), self.panel.type_value)),
            Action("panel", "p", "open or fold the parameter panel", view.move(flip), "panel"),
            Action("help", "? f1", "help for this view",
                   lambda: menus.show_help(state, view.about, *self._own_and_shared()), "help"),
            Action("quit", "q", "quit", partial(unless_unsaved, state, self.exit), "quit"),
        ]  # fmt: skip
        return [action for action in actions if not presenting or action.name in ("look", "help", "quit")]

    def _turn_to(self, name: str) -> None:
        self.state.move(Scene.showing, name)
        if greeting := self.stage.view.greeting():
            self.state.say(greeting, "key")

    def _export(self) -> None:
        from aloha_tui.tui.dialogs.exporting import ask_to_export  # not needed for the first paint

        ask_to_export(self.state)

    async def on_event(self, event: events.Event) -> None:
        """Input is carried out here and now. In Textual's queues, keys typed ahead could overtake each other."""
        if isinstance(event, events.Key):
            if key := key_of(event):
                if key.startswith("meta+") and not (self.state.dialog and self.state.dialog.takes_text):
                    self._touch(partial(self._press, "escape"))  # no word edit, but two keys that came together
                    key = key.removeprefix("meta+")
                self._touch(partial(self._press, key))
        elif isinstance(event, events.Paste):
            if self.state.dialog:
                self._touch(partial(self.state.dialog.paste, event.text.strip()))
        elif isinstance(event, events.MouseScrollUp | events.MouseScrollDown):
            if self.state.dialog:
                self._touch(partial(self._press, "up" if isinstance(event, events.MouseScrollUp) else "down"))
        elif isinstance(event, events.MouseDown) or (isinstance(event, events.MouseMove) and event.button):
            self._touch(partial(self._point, event))
        elif isinstance(event, events.MouseUp):
            if self.stage.view.dragging:
                self._touch(self.stage.view.release)
        elif not isinstance(event, events.InputEvent):
            await super().on_event(event)

    def on_resize(self, event: events.Resize) -> None:
        self._window = event.size  # `size` still holds the old one
        if self.panel.is_attached:
            self.show()
            self.screen.refresh(layout=True)

    def _press(self, key: str) -> None:
        if key == "ctrl+c":
            self.exit(return_code=INTERRUPTED)
        elif key == "ctrl+z":
            self.action_suspend_process()
        elif key == "ctrl+l":
            self.post_message(events.Resize(self.size, self.size))
        elif dialog := self.state.dialog:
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
        if self.state.dialog and not isinstance(picture, DialogBox):
            self.state.dialog.done = pressed
        elif isinstance(picture, Picture):
            for target, x, y in picture.canvas.targets_at(event.screen_x - region.x, event.screen_y - region.y):
                if picture.click(target, x, y, event.button) if pressed else picture.drag(target, x, y):
                    break

    def _touch(self, call: Callable[[], object]) -> None:
        self.state.notice = None
        self.act(call)

    def act(self, call: Callable[[], object]) -> None:
        """Make a change, and bring the work and the screen in line with it."""
        try:
            with warnings_to(partial(self.state.say, role="key")):
                call()
        except (InputError, WorkError) as error:
            self.state.say(str(error), "error")
        if self.state.dialog and self.state.dialog.done:
            self.state.dialog = None
        self.show()

    def show(self) -> None:
        state, player = self.state, self.state.player
        state.work.stop() if player.presenting else state.work.follow(state.scene)
        player.follow()
        if player.lesson and self._watch:
            self._watch.resume()
        for part in (*self._bars, self.panel):
            part.display = not player.presenting
        self.panel.fit(self._window.width)
        anchored = any(thing and thing.beside_field for thing in (self.state.dialog, self.state.notice))
        for popup in self._popups:
            popup.place(self._window, self.panel.field if anchored else Offset())
        self._make_room_for_notice()
        for picture in self.query(Picture):
            if picture is self.stage and (wait := state.work.answer_due_in):
                self.set_timer(wait, picture.redraw)
            elif picture.display:
                picture.redraw()

    def _make_room_for_notice(self) -> None:
        """A notice lies over the line of keys. One of several lines moves the view up, and so covers none of it."""
        notice, rows = self.state.notice, 0
        if notice and not notice.beside_field and (region := self._popups[1].wanted(self._window, Offset())):
            rows = min(region.height - self._bars[1].display, self._window.height // 3)
        self._middle.styles.padding = (0, 0, rows, 0)

    def on_unmount(self) -> None:
        self.state.work.stop()
        self.state.player.stop()
