"""The app without a terminal, driven key by key."""

import asyncio
import re
import time

from textual import events

from aloha_tui.cli.given import Given
from aloha_tui.cli.inputs import look_of
from aloha_tui.cli.opening import state_for
from aloha_tui.formats.inputs import noting_inputs
from aloha_tui.simulation.executors import open_executor
from aloha_tui.tui.app import AlohaApp
from aloha_tui.tui.widgets.picture import Picture
from support import PATIENCE


class Session:
    """Takes a source and options as the command does."""

    impatient = False
    """Whether a key returns while its work is still going on aside."""

    def __init__(self, source=None, *, size=(80, 24), last=False, **options):
        self._executor = open_executor(workers=2, scheduler=options.get("scheduler"))
        with noting_inputs({}):  # as the command does
            self.state = state_for(source, Given(options), self._executor, look_of(Given(options)), last=last)
            self.app = AlohaApp(self.state)
            self._runner = asyncio.Runner()
            self._runner.get_loop()  # which takes its context from here
        self._test = self.app.run_test(size=size)
        self._pilot = self._runner.run(self._test.__aenter__())
        self._drain()

    def _drain(self):
        if self.app.return_code is None:
            if wait := self.state.work.answer_due_in:
                self._runner.run(asyncio.sleep(wait + 0.01))
            for _ in range(2):  # a change of layout takes a second round
                self._runner.run(self._pilot.pause(0))
            if self._is_at_work():
                self.until(lambda: self.app.return_code is not None or not self._is_at_work())

    def _is_at_work(self):
        return not self.impatient and bool(self.state.turns.waiting or self.app.stage.since)

    def _send(self, *inputs):
        async def deliver():
            for event in inputs:
                await self.app.on_event(event)

        self._runner.run(deliver())
        self._drain()
        return self

    def press(self, keys):
        """Keys by name or character, separated by spaces. They arrive in one bunch."""
        return self._send(*(events.Key(key, key if len(key) == 1 else None) for key in keys.split()))

    def type(self, text):
        """Type a line and press enter."""
        return self._send(*(events.Key("space" if key == " " else key, key) for key in text)).press("enter")

    def set(self, label, value):
        """Set a parameter through the palette."""
        return self.press(":").type(f"set {label}").type(value)

    def add_page(self, *answers):
        """To talk.toml, with title, words, question, notes and steps. Those not given keep their usual answers."""
        self.press("P enter")
        for answer in answers:
            self.type(answer)
        for _ in range(5 - len(answers)):
            if re.search(r"\(\d of \d\)", self.text) and "no lesson" not in self.words:
                self.press("enter")
        return self

    def click(self, place, button=1, kind=events.MouseDown):
        """Click a cell, or the first place where some text stands."""
        x, y = self.find(place) if isinstance(place, str) else place
        return self._send(kind(None, x, y, 0, 0, button, False, False, False, screen_x=x, screen_y=y))

    def drag_to(self, place):
        return self.click(place, kind=events.MouseMove)

    def find(self, text):
        assert text in self.text, self.text
        return next((line.index(text), y) for y, line in enumerate(self.text.split("\n")) if text in line)

    def resize(self, columns, rows):
        self._runner.run(self._pilot.resize_terminal(columns, rows))
        self._drain()
        return self

    def until(self, condition):
        deadline = time.monotonic() + PATIENCE
        while not (condition() if callable(condition) else condition in self.words):
            assert self.app.return_code is None, "the app has ended"
            assert time.monotonic() < deadline, f"waited in vain for {condition!r}:\n{self.text}"
            self._runner.run(asyncio.sleep(0.02))
        self._drain()
        return self

    def settle(self):
        """Wait for the background work."""
        return self.until(lambda: not (self.state.work.busy or self.state.player.busy))

    @property
    def strips(self):
        async def render():
            return self.app.screen._compositor.render_strips()

        return self._runner.run(render())

    @property
    def text(self):
        return "\n".join(strip.text.rstrip() for strip in self.strips)

    @property
    def words(self):
        """Each visible picture's text in one line, so that wrapped sentences can be found."""
        texts = (picture.canvas.plain() for picture in self.app.query(Picture) if picture.display)
        return " ".join(" ".join(texts).replace("│", " ").replace("|", " ").split())

    @property
    def scene(self):
        return self.state.scene

    @property
    def frame(self):
        return self.state.scene.frame

    def close(self):
        self._runner.run(self._test.__aexit__(None, None, None))
        self._runner.close()
        self._executor.close()
