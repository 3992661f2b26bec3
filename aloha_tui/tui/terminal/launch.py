"""Running the app on a real terminal, and ending it well whatever happens."""

import asyncio
import gc
import os
import signal
import sys
import threading
from contextlib import suppress
from dataclasses import replace

from textual import events
from textual.timer import Timer

from aloha_tui.display.charts.raster import load_plotext
from aloha_tui.files.recovery import retire
from aloha_tui.opening.last_scene import unsaved_text
from aloha_tui.scene.handmade import NAMES
from aloha_tui.simulation.executors import Threads
from aloha_tui.simulation.intervals import load_quantiles
from aloha_tui.simulation.kernel.program import PARTS
from aloha_tui.simulation.native import loader
from aloha_tui.text import warnings_to
from aloha_tui.text.errors import ENDINGS, INTERRUPTED
from aloha_tui.tui.app import AlohaApp
from aloha_tui.tui.dialogs.recovering import offer_recovery
from aloha_tui.tui.state import State
from aloha_tui.tui.terminal.driver import RemoteDriver
from aloha_tui.tui.terminal.memory import Memory
from aloha_tui.tui.terminal.textual_internals import DRIVER_FITS, OpenApp
from aloha_tui.tui.views.table import LESSON, app_view
from aloha_tui.views.table import VIEWS, page_module

SECONDS_TO_END = 0.9
SECONDS_IDLE = 120
"""After so long without a change, all garbage is collected."""
WIDE_GLYPHS = (
    "This terminal draws lines and Greek letters two cells wide, so the app keeps to ASCII. "
    "For finer pictures, set its ambiguous-width characters to narrow."
)


class TerminalApp(AlohaApp, OpenApp, inherit_bindings=False):
    def __init__(self, state: State, memory: Memory) -> None:
        super().__init__(state, RemoteDriver if DRIVER_FITS else None)
        self.memory = memory
        self._idle: Timer | None = None

    async def on_event(self, event: events.Event) -> None:
        if isinstance(event, events.Resize) and isinstance(self.driver, RemoteDriver):
            self.driver.forget(*event.size)
        if isinstance(event, events.CursorPosition) and (event.x, event.y) == (2, 1):
            self.act(self._avoid_wide_glyphs)
        await super().on_event(event)

    def _avoid_wide_glyphs(self) -> None:
        self.state.look = replace(self.state.look, glyphs="ascii")
        self.state.say(WIDE_GLYPHS, "key")
        self.post_message(events.Resize(self.size, self.size))

    def on_ready(self) -> None:
        gc.set_threshold(700, 10, 2**30)  # a full collection over a large frame would hold up keys for a second
        gc.enable()
        # With a handler of its own, the loop wakes for every signal. Otherwise it can sleep through a resize or an end.
        with suppress(AttributeError, NotImplementedError):  # as on Windows
            asyncio.get_running_loop().add_signal_handler(signal.SIGURG, lambda: None)
        if isinstance(self.driver, RemoteDriver) and self.state.look.glyphs != "ascii":
            self.driver.ask_for_width()
        threading.Thread(target=self._warm_up, daemon=True).start()

    def _warm_up(self) -> None:
        """Load what the other views need while the user looks at the first, and tell the screen of a compile."""
        with suppress(Exception):  # the view that needs it meets the same fault, and reports it
            if isinstance(self.state.simulator.executor, Threads):
                loader.prepare(PARTS)
            if compiling := loader.compiling():
                self.state.post(lambda: None)
            for name in (*VIEWS, LESSON):
                app_view(name)
            for name in VIEWS:
                page_module(name)
            load_quantiles()
            load_plotext()
            if compiling:
                loader.finish()
                self.state.post(lambda: None)
            if failure := loader.failure():
                self.state.post(lambda: self.state.say(failure, "key"))

    def show(self) -> None:
        super().show()
        self.memory.note(self.state)
        if self._idle:
            self._idle.stop()
        self._idle = self.set_timer(SECONDS_IDLE, gc.collect)

    def action_suspend_process(self) -> None:
        """Stop the whole process group, as the terminal would. A wrapper such as a script would otherwise keep it."""
        if hasattr(signal, "SIGTSTP") and self.driver:
            with self.suspend():
                handler = signal.signal(signal.SIGTSTP, signal.SIG_DFL)
                os.killpg(0, signal.SIGTSTP)
                signal.signal(signal.SIGTSTP, handler)

    def rescue(self) -> None:
        """Write the scene and the unsaved work now. Work that was restored has then moved to this app's own file."""
        self.memory.note(self.state)
        self.memory.write()
        for kind, path in self.memory.kept.items():
            if (earlier := self.state.recovered.pop(kind, None)) and earlier != path:
                retire(earlier)

    def end(self, status: int) -> None:
        """End the app from a signal or the input thread, even if the line takes no more bytes."""
        self.rescue()
        deadline = threading.Timer(SECONDS_TO_END, os._exit, [status])
        deadline.daemon = True
        deadline.start()
        self.state.post(lambda: self.exit(return_code=status))


def run_app(state: State, *, worth_keeping: bool) -> int:
    """Run the app in the terminal. Return the exit status, or raise the internal error that ended it."""
    sys.setswitchinterval(0.001)  # so that keys do not wait behind an import or an uncompiled run
    app = TerminalApp(state, Memory(None if worth_keeping else state.scene))
    offer_recovery(state)
    RemoteDriver.hang_up = lambda: app.end(1)
    for number in ENDINGS:
        signal.signal(number, lambda number, _: app.end(INTERRUPTED if number == signal.SIGINT else 1))
    try:
        with warnings_to(lambda _: None):  # a key shows its own; any other would spoil the screen
            app.run()
    finally:
        app.rescue()
        with suppress(OSError):
            for kind in state.unsaved:
                name, path = NAMES[kind].capitalize(), app.memory.kept.get(kind)
                kept = f"{name} is kept in {path}. The next start offers it."
                lost = f"{name} found no folder, so here it is:\n"
                print(kept if path else lost + unsaved_text(kind, state.scene, state.draft), file=sys.stderr)
    if app.fault:
        raise app.fault
    return app.return_code or 0
