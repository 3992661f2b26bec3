"""The app only wires the views together and passes input to them."""

import asyncio
import time
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import cast

from textual import events
from textual.app import App, ComposeResult
from textual.containers import Container
from textual.driver import Driver
from textual.errors import NoWidget
from textual.geometry import Offset, Size
from textual.timer import Timer

from aloha_tui.opening.sources import open_source
from aloha_tui.scene.scene import Scene
from aloha_tui.text.errors import INTERRUPTED
from aloha_tui.tui.actions import Action, with_users_keys_first
from aloha_tui.tui.dialogs import menus
from aloha_tui.tui.dialogs.dialog import Dialog
from aloha_tui.tui.dialogs.lessons import ask_for_page, give_lesson
from aloha_tui.tui.dialogs.opening import ask_to_open
from aloha_tui.tui.dialogs.saving import ask_to_save
from aloha_tui.tui.dialogs.unsaved import unless_unsaved
from aloha_tui.tui.input_order import InputOrder
from aloha_tui.tui.key_events import key_of
from aloha_tui.tui.rebinding import rebind
from aloha_tui.tui.stage import Stage
from aloha_tui.tui.state import State
from aloha_tui.tui.turns import DRAWING, OPENING
from aloha_tui.tui.views.table import LESSON
from aloha_tui.tui.widgets.bars import Hints, Tabs
from aloha_tui.tui.widgets.panel import Panel
from aloha_tui.tui.widgets.picture import Picture
from aloha_tui.tui.widgets.popups import DialogBox, NoticeBox, Sign, TooSmall
from aloha_tui.views.panel import flip
from aloha_tui.views.table import VIEWS

SECONDS_BETWEEN_LOOKS = 0.5
"""How often an open lesson's file is checked for changes."""
SECONDS_UNNOTICED = 0.15
"""After so long, a sign says that the app is at work."""


class AlohaApp(App[None], inherit_bindings=False):
    CSS_PATH = Path(__file__).with_name("app.tcss")
    TITLE = "aloha-tui"
    ENABLE_COMMAND_PALETTE = False
    ALLOW_SELECT = False

    def __init__(self, state: State, driver_class: type[Driver] | None = None) -> None:
        super().__init__(driver_class=driver_class, ansi_color=True)
        self.state, self.stage = state, Stage(state, self._show_the_wait)
        self.panel = Panel(state, lambda: self.stage.view.derived())
        self._middle = Container(self.panel, self.stage)
        self._window = Size()
        self._watch: Timer | None = None
        self._sign, self._sign_timer = Sign(state), cast(Timer | None, None)
        self._popups = (DialogBox(state), NoticeBox(state), self._sign, TooSmall(state))
        self._order = InputOrder(state, self.actions)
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
        if self.state.player.has_changed():
            self._touch(partial(self.state.player.reload, partial(self.state.aside, OPENING, open_source)))

    def _contexts(self) -> list[list[Action]]:
        views = map(self.stage.view_of, VIEWS)
        lesson = self.stage.view_of(LESSON).actions() + self._everywhere(presenting=True)
        return [lesson, *(mode + self._everywhere(presenting=False) for view in views for mode in view.modes())]

    def actions(self) -> list[Action]:
        """All actions that keys can reach now. The view's own come first, and hide any other with the same key."""
        of_the_view, shared = self._own_and_shared()
        taken = {key for action in of_the_view for key in action.keys.split()}
        return of_the_view + [action for action in shared if taken.isdisjoint(action.keys.split())]

    def _own_and_shared(self) -> tuple[list[Action], list[Action]]:
        count = len(of_the_view := self.stage.view.actions())
        every = with_users_keys_first(of_the_view + self._everywhere(self.state.player.presenting))
        return every[:count], every[count:]

    def _everywhere(self, presenting: bool) -> list[Action]:
        """The actions that all views share. A lesson has only a few, so that no stray key changes the slide."""
        state, view = self.state, self.stage.view
        actions = [
            *(
                Action(name, str(n), f"go to {name.title()}", partial(self._turn_to, name))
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
        """All input is taken here, in order. In Textual's queues, keys typed ahead could overtake each other."""
        if isinstance(event, events.Key):
            if (key := key_of(event)) in ("ctrl+c", "ctrl+z", "ctrl+l"):
                self._obey(key)
            elif key:
                self._press(key)
        elif isinstance(event, events.Paste):
            self._touch(lambda: (self.state.dialog or Dialog()).paste(event.text.strip()))
        elif isinstance(event, events.MouseScrollUp | events.MouseScrollDown):
            if self.state.dialog:
                self._press("up" if isinstance(event, events.MouseScrollUp) else "down")
        elif isinstance(event, events.MouseDown) or (isinstance(event, events.MouseMove) and event.button):
            if not self._order.is_waiting:  # the picture that a click aims at is about to change
                self._point(event)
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

    def _obey(self, key: str) -> None:
        """Carry out Ctrl+C, Ctrl+Z or Ctrl+L at once. These never wait for other input."""
        if key == "ctrl+c":
            self.exit(return_code=INTERRUPTED)
        elif key == "ctrl+z":
            self.action_suspend_process()
        else:
            self.post_message(events.Resize(self.size, self.size))

    def _point(self, event: events.MouseEvent) -> None:
        try:
            picture, region = self.screen.get_widget_at(event.screen_x, event.screen_y)
        except NoWidget:
            return
        pressed = isinstance(event, events.MouseDown)
        if self.state.dialog and not isinstance(picture, DialogBox):
            if pressed:
                self._press("escape")
        elif isinstance(picture, Picture):
            targets = list(picture.canvas.targets_at(event.screen_x - region.x, event.screen_y - region.y))
            hit = partial(picture.click, button=event.button) if pressed else picture.drag
            self._touch(lambda: any(hit(*target) for target in targets))

    def _press(self, key: str) -> None:
        self._order.add_key(key)
        self.act()

    def _touch(self, handler: Callable[[], object]) -> None:
        self._order.add(handler)
        self.act()

    def act(self, call: Callable[[], object] = lambda: None) -> None:
        """Make a change, and bring the work and the screen in line with it."""
        self._order.carry_out(call)
        self._order.go_on()
        self.show()

    def _show_the_wait(self) -> None:
        """Keep the sign up to date for as long as an input or the picture is being worked on."""
        turns, since = self.state.turns, self.state.turns.since or self.stage.since
        seconds = time.monotonic() - since if since else 0
        text = f"{turns.label or DRAWING}… {int(seconds)} s" + ("  esc stops" if self._order.is_stoppable else "")
        if (text := text if seconds > SECONDS_UNNOTICED else "") != self._sign.text:
            self._sign.text = text
            self._sign.place(self._window, Offset())
            self._sign.redraw()
        if self._sign_timer:
            self._sign_timer.stop()
        self._sign_timer = self.set_timer(SECONDS_UNNOTICED, self._show_the_wait) if since else None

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
        self._show_the_wait()
        for picture in self.query(Picture):
            if picture is self.stage and (wait := state.work.answer_due_in):
                self.set_timer(wait, picture.redraw)
            elif picture.display:
                picture.redraw()

    def _make_room_for_notice(self) -> None:
        """Move the view up for a notice of several lines, so that it covers only the line of keys."""
        notice, rows = self.state.notice, 0
        if notice and not notice.beside_field and (region := self._popups[1].wanted(self._window, Offset())):
            rows = min(region.height - self._bars[1].display, self._window.height // 3)
        self._middle.styles.padding = (0, 0, rows, 0)

    def on_unmount(self) -> None:
        self.state.work.stop()
        self.state.player.stop()
