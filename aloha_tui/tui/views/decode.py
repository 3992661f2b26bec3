"""Decode: one frame, step by step."""

import shlex
from dataclasses import replace
from functools import partial
from pathlib import Path

from textual.timer import Timer

from aloha_tui.decoding import demo
from aloha_tui.decoding.decoder import decode
from aloha_tui.decoding.trace import Trace
from aloha_tui.display.cells.canvas import Canvas
from aloha_tui.display.cells.labels import command_line
from aloha_tui.display.export.slides import slide, step_slides
from aloha_tui.display.frame.graph import graph_fits
from aloha_tui.display.frame.step_state import StepState
from aloha_tui.display.frame.timeline import StepTarget, iteration_ends
from aloha_tui.display.pages.decode import SIDES, DecodePage
from aloha_tui.files.reports import trace_report
from aloha_tui.files.sources import open_source
from aloha_tui.model.declaration import cycle
from aloha_tui.model.decoders import DECODERS, Decoder
from aloha_tui.model.editing import Node
from aloha_tui.model.errors import InputError
from aloha_tui.model.frame import Frame
from aloha_tui.model.parameters import RUN, USERS
from aloha_tui.tui.actions import Action
from aloha_tui.tui.desk import Desk
from aloha_tui.tui.dialogs.opening import show_sheet
from aloha_tui.tui.dialogs.saving import Export, save_frame
from aloha_tui.tui.rows import Row, scenario_rows
from aloha_tui.tui.sheet import Sheet
from aloha_tui.tui.views.decode_help import ABOUT
from aloha_tui.tui.views.frame_editor import FrameEditor
from aloha_tui.tui.views.view import View, table_exports

SECONDS_A_STEP = (8, 4, 2, 1, 0.5, 0.25, 0.1)


class DecodeView(View):
    about = ABOUT

    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        self.decoder, self.index, self.side = desk.setup.decoders[-1], 0, SIDES[0]
        self.editor = FrameEditor(desk)
        self._pace = 2
        self._timer: Timer | None = None
        self._traces: dict[Decoder, Trace] = {}
        self._demo = self._arrivals = 0

    @property
    def frame(self) -> Frame:
        return self.desk.sheets.now.frame

    def trace(self, decoder: Decoder | None = None) -> Trace:
        decoder = decoder or self.decoder
        if decoder not in self._traces or self._traces[decoder].frame is not self.frame:
            self._traces[decoder] = decode(self.frame, decoder)
        return self._traces[decoder]

    @property
    def last(self) -> int:
        return len(self.trace().steps) - 1

    @property
    def step(self) -> int:
        """A negative index stands for the end, wherever a change of frame or decoder puts that."""
        return self.last if self.index < 0 else min(self.index, self.last)

    def follow(self) -> None:
        if self._arrivals != self.desk.sheets.arrivals:
            self._arrivals = self.desk.sheets.arrivals
            self._go(0)
            self.editor.focus, self.editor.active = None, False
            self.side = self.side if graph_fits(self.frame, self.app.size.width // 2) else SIDES[0]
        self.editor.follow()

    def leave(self) -> None:
        if self._timer:
            self._timer.stop()
            self._timer = None

    def page(self) -> DecodePage:
        editing = self.editor.active
        state = StepState(self.trace(), 0 if editing else self.step, self.editor.focus, foresee=editing)
        status = f"▸ {SECONDS_A_STEP[self._pace]:g} s a step" if self._timer else ""
        return DecodePage(state, {d: len(self.trace(d).collected) for d in DECODERS}, self.side, status)

    def draw(self, canvas: Canvas) -> None:
        self.page().draw(canvas)

    def actions(self) -> list[Action]:
        comparing = [
            Action("d", "the same frame under the next decoder", partial(self._next_decoder, 1), "decoder"),
            Action("D", "the same frame under the previous decoder", partial(self._next_decoder, -1)),
        ]
        swap = Action("g", "show the signals, the graph or the progress", self._swap, "graph")
        if self.editor.active:
            return [*self.editor.actions(), *comparing, swap]
        return [
            Action("left pageup", "one step back", lambda: self._go(self.step - 1), "step"),
            Action("right pagedown", "one step on", lambda: self._go(self.step + 1), "step"),
            Action("space", "play or pause", self._play, "pause" if self._timer else "play"),
            Action("<", "play slower", partial(self._change_pace, -1), "speed" * bool(self._timer)),
            Action(">", "play faster", partial(self._change_pace, 1), "speed" * bool(self._timer)),
            *comparing,
            *self.editor.actions(),
            swap,
            Action("r", "draw the next random frame", self._redraw_frame, "random"),
            Action("f", "find a good demo: a small frame that separates the decoders", self._find_demo),
            Action("[", "one iteration back", partial(self._jump, -1)),
            Action("]", "one iteration on", partial(self._jump, 1)),
            Action("home", "first step", partial(self._go, 0)),
            Action("end", "last step", lambda: self._go(self.last)),
        ]

    def _go(self, index: int) -> None:
        self.leave()
        self.index = 0 if index <= 0 else -1 if index >= self.last else index

    def _jump(self, direction: int) -> None:
        ends = [0, *iteration_ends(self.trace()), self.last]
        beyond = [end for end in ends[::direction] if (end - self.step) * direction > 0]
        self._go(beyond[0] if beyond else self.step)

    def _play(self) -> None:
        if self._timer:
            self.leave()
        else:
            self._play_to(0 if self.step == self.last else self.step + 1)

    def _play_to(self, index: int) -> None:
        self._go(index)
        if self.step < self.last:
            self._timer = self.set_timer(SECONDS_A_STEP[self._pace], partial(self.desk.post, self._play_on))

    def _play_on(self) -> None:
        if self._timer:  # a key may have paused it since the timer ran out
            self._play_to(self.step + 1)

    def _change_pace(self, direction: int) -> None:
        self._pace = min(max(self._pace + direction, 0), len(SECONDS_A_STEP) - 1)
        if self._timer:
            self._play_to(self.step)
        else:
            self.desk.say(f"Play takes {SECONDS_A_STEP[self._pace]:g} s a step.")

    def _next_decoder(self, direction: int) -> None:
        self._replay(cycle(DECODERS, self.decoder, direction))

    def _replay(self, decoder: Decoder) -> None:
        """From the start; but at the end it stays there, to compare the outcomes."""
        self.leave()
        self.decoder, self.index = decoder, min(self.index, 0)

    def _swap(self) -> None:
        self.side = cycle(SIDES, self.side)

    def _redraw_frame(self) -> None:
        sheet = self.desk.sheets.now
        show_sheet(self.desk, sheet.redrawn(run=sheet.run + 1))

    def _find_demo(self) -> None:
        self._demo = demo.next_demo(after=self._demo)
        show_sheet(self.desk, Sheet.drawn(demo.SCENARIO, run=self._demo, users=demo.USERS))

    def rows(self) -> list[Row]:
        sheet = self.desk.sheets.now
        rows = scenario_rows(sheet.recipe, self._change, ("loads", "runs", "epsilon", "arrivals"))
        rows.insert(2, Row(USERS, len(sheet.frame.users), partial(self._change, USERS.name)))
        return [*rows, Row(RUN, sheet.run, partial(self._change, RUN.name))] if sheet.run else rows

    def _change(self, name: str, value: object) -> None:
        old = self.desk.sheets.now
        new = old.changed(name, value)
        if old.random or old.keeps_places(name):
            self.desk.sheets.put(new)
        else:
            show_sheet(self.desk, new)
            if not self.desk.sheets.unsaved:
                self.desk.say(f"That needs a random frame, so this is one. z brings back {old.name}.")

    def derived(self) -> list[tuple[str, str]]:
        frame = self.frame
        return [("load G", f"{frame.load:.3g}"), ("radius r", f"{frame.radius:.3g}")]

    def click(self, target: object, x: int, y: int, button: int) -> bool:
        if isinstance(target, StepTarget):
            self.editor.active = False
            self._go(target.index)
        elif isinstance(target, Decoder):
            self._replay(target)
        else:
            return self.editor.click(target, x, y, button)
        return True

    def drag(self, target: object, x: int, y: int) -> bool:
        if isinstance(target, StepTarget) and not self.editor.active:
            return self.click(target, x, y, 1)
        return not isinstance(target, Node) and self.editor.drag(target, x, y)

    def save(self) -> None:
        save_frame(self.desk)

    @property
    def stem(self) -> str:
        return Path(self.desk.sheets.now.name).stem.replace(" ", "-")

    def exports(self) -> list[Export]:
        page, look = replace(self.page(), status="", interactive=False), self.desk.look
        return [
            Export("This step as a slide", "svg", lambda path: {path: slide(page.draw, self.stem, look)}),
            Export("Every step, numbered", "svg", lambda path: dict(step_slides(page, path, look))),
            *table_exports(lambda: trace_report(page.state.trace)),
        ]

    def command(self) -> str:
        sheet = self.desk.sheets.now
        if sheet.random:
            size = ["--users", str(len(sheet.frame.users)), "--run", str(sheet.run)]
            return command_line(["decode"], self.desk.reproducible(sheet.recipe), [self.decoder], *size)
        try:
            stored = open_source(sheet.name)
        except InputError:
            stored = None
        if stored != sheet.frame:
            raise InputError("This frame is in no file yet. Save it with s first.")
        return shlex.join(["aloha-tui", "decode", sheet.name, "--decoder", self.decoder])
