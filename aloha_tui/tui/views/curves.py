"""Curves: a metric against the load, redrawn as the parameters change."""

from functools import partial

from aloha_tui.display.cells.numbers import load_text
from aloha_tui.display.charts.chart import Plot
from aloha_tui.display.charts.curve_lines import GUIDE_LABELS
from aloha_tui.display.charts.legend import Entry
from aloha_tui.model.along import load_near
from aloha_tui.model.decoders import STRONGEST_FIRST
from aloha_tui.model.parameters import LOAD
from aloha_tui.model.scenario import Scenario
from aloha_tui.scene.key_bindings import key_for
from aloha_tui.studies.metrics import METRICS
from aloha_tui.text import InputError
from aloha_tui.tui.actions import Action
from aloha_tui.tui.dialogs.chooser import Choice, Menu
from aloha_tui.tui.dialogs.reader import Passage
from aloha_tui.tui.help import DECODER_MARKS, heading, mark
from aloha_tui.tui.views.view import View
from aloha_tui.views.curves import changes as curves
from aloha_tui.views.curves import zoom
from aloha_tui.views.curves.state import GUIDES, CurvesState

GUIDE_KEYS = {name: name[0] for name in GUIDES} | {"floor": "F", "pure": "u"}
LEAST_DRAG = 3
"""The shortest drag, in columns. A shorter one is a click that slipped."""


class CurvesView(View):
    _dragged: tuple[tuple[int, float], ...] = ()
    """The column and the load where the button went down, and where it is."""
    about = (
        Passage(
            "How the decoders fare as the load grows. Every point is the mean of many random frames, and all decoders "
            "see the same ones. Change a parameter and the curves follow. The table is the legend: it has the values "
            "at the cursor with their 95% intervals, the peak, and the maximal load G•."
        ),
        Passage(""),
        Passage(
            "For the devices that a network carries, set `range km` and `loss ε`, and under `beyond the paper` (or "
            "`more…`) `slot ms`, `period s` and `channels`. A sentence then says it, assuming slots in step, devices "
            "that send at random times, and channels that do not disturb each other. The Map finds places for more "
            "stations."
        ),
        *heading("Marks"),
        *DECODER_MARKS,
        mark("·1·", "kept1", "a kept curve, labelled by what differs"),
        mark("·h·", "dim", "the and-or heuristic, which is no proof; for one station, density evolution"),
        mark("·c·", "dim", "the coverage ceiling: what is left if only uncovered users are lost"),
        mark("·b·", "station", "the benchmark: one station that hears everyone"),
        mark("·f·", "dim", "the error floor of one station: an approximation that counts small stopping sets"),
        mark("·u·", "lit", "unslotted Aloha at one station: G·e^−2G"),
        mark("×", "bright", "points from elsewhere: open a table of load and value here"),
        mark("↓", "text", "no loss was seen here, so this is an upper bound"),
    )

    @property
    def _shown(self) -> Scenario:
        """The scenario with the loads that its sweep has come to."""
        page = self.state.page and self.state.needed_page()
        return page.scenario if page and not page.old else self.scene.scenario

    @property
    def _cursor(self) -> float:
        load = self.state.needed_page().cursor if self.state.page else self.scene[CurvesState].cursor or LOAD.default
        return load_near(self._shown, load)

    def actions(self) -> list[Action]:
        change, view = self.change, self.scene[CurvesState]
        return [
            self.widening(),
            Action("zoom-out", "<", "zoom back out", change(zoom.zoom_out), "back" if view.wider else ""),
            Action("left", "left", "cursor to a lower load", partial(self._shift, -1), "cursor"),
            Action("right", "right", "cursor to a higher load", partial(self._shift, 1), "cursor"),
            Action("next-metric", "m", f"next metric: {', '.join(METRICS)}",
                   change(curves.next_metric, 1), "metric"),
            Action("previous-metric", "M", "previous metric", change(curves.next_metric, -1)),
            Action("keep", "k", "keep these curves to compare with the next", self._keep, "keep"),
            Action("clear", "x", "clear the kept curves, overlays and added runs",
                   change(curves.clear), "clear" if self.scene.compare or view.overlay or view.more_runs else ""),
            Action("show", "d", "show or hide decoders and guides", self._ask_what_to_show, "show"),
            Action("see-frame", "f", "open a frame at the cursor's load in Decode",
                   lambda: change(curves.see_frame, self._cursor)(), "frame"),
            Action("zoom-in", ">", "zoom in around the cursor, as a drag does",
                   lambda: change(zoom.zoom_in, self._shown, self._cursor)(),
                   "zoom" if view.cursor or view.wider else ""),
            Action("more-runs", "r", "run more: four times the runs at the cursor, for more precision", self._sharpen),
            *(
                Action(name, GUIDE_KEYS[name], f"show or hide: {GUIDE_LABELS[name]}", change(curves.switch, name))
                for name in GUIDES
            ),
            Action("far-left", "[ pageup", "cursor ten loads down", partial(self._shift, -10)),
            Action("far-right", "] pagedown", "cursor ten loads up", partial(self._shift, 10)),
            Action("home", "home", "cursor back to the peak", self.move(curves.put_cursor, None)),
        ]  # fmt: skip

    def _shift(self, steps: int) -> None:
        self.state.move(curves.put_cursor, load_near(self._shown, self._cursor, steps))

    def _sharpen(self) -> None:
        if self.state.needed_page().sweeps[0].precision:
            raise InputError("This file was sampled to a precision. Go on with: aloha-tui sweep --resume --precision")
        self.state.change(zoom.sharpen, load := self._cursor)
        self.state.say(f"G = {load_text(load)} gets {dict(self.scene[CurvesState].more_runs)[load]:,} runs.")

    def _keep(self) -> None:
        self.state.change(curves.keep)
        self.state.say(f"Kept. Now change a parameter to compare; {key_for('clear', 'x')} clears the kept curves.")

    def _ask_what_to_show(self) -> None:
        labels = {str(decoder): str(decoder) for decoder in STRONGEST_FIRST} | GUIDE_LABELS
        keys = [*"1234", *GUIDE_KEYS.values()]

        def choices() -> list[Choice]:
            shown = {*self.scene[CurvesState].decoders, *self.scene[CurvesState].show}
            return [
                Choice(f"[{'x' if name in shown else ' '}] {label}", self.change(curves.switch, name), key=key)
                for key, (name, label) in zip(keys, labels.items(), strict=True)
            ]

        self.state.ask(Menu("Show", choices, stays=True))

    def derived(self) -> list[tuple[str, str]]:
        return [*super().derived()[:2], ("users at cursor", f"{self.scene.scenario.users_at(self._cursor):,.0f}")]

    def click(self, target: object, x: int, y: int, button: int) -> bool:
        self._dragged = ()
        if isinstance(target, Entry) and target.switch != "overlay":
            self.state.change(curves.switch, target.switch, *target.twins)
            self.state.say(f"Hidden. Press {key_for('show', 'd')} to show it again.")
        return self.drag(target, x, y)

    def drag(self, target: object, x: int, y: int) -> bool:
        if isinstance(target, Plot):
            load = target.scale.value(x) / self.state.needed_page().scale
            self.state.move(curves.put_cursor, load_near(self._shown, load))
            self._dragged = (*self._dragged[:1], (x, load))
            if loads := self._range():
                self.state.say("Let go to zoom into G = {:.3g} to {:.3g}.".format(*loads))
        return True

    @property
    def dragging(self) -> bool:
        return bool(self._range())

    def release(self) -> None:
        try:
            self.state.change(zoom.zoom, self._shown, *self._range())
        except InputError:
            self._dragged = ()
            raise
        self._dragged = ()

    def _range(self) -> list[float]:
        far = self._dragged and abs(self._dragged[0][0] - self._dragged[-1][0]) >= LEAST_DRAG
        return sorted(load for _, load in self._dragged) if far else []
