"""Traffic: frames in a row, with retries and jams."""

from dataclasses import replace
from functools import partial
from typing import cast

from aloha_tui.display.charts.chart import Plot
from aloha_tui.model.traffic import MOST_FRAMES, load_of
from aloha_tui.scene.key_bindings import key_for
from aloha_tui.studies.traffic.figures import FIGURES
from aloha_tui.text import InputError
from aloha_tui.tui.actions import Action
from aloha_tui.tui.dialogs.reader import Passage
from aloha_tui.tui.help import heading, mark
from aloha_tui.tui.state import State
from aloha_tui.tui.views.playing import Player
from aloha_tui.tui.views.view import View
from aloha_tui.views.map.changes import devices_asked
from aloha_tui.views.traffic import changes as traffic
from aloha_tui.views.traffic import state as setups
from aloha_tui.views.traffic.page import TrafficPage
from aloha_tui.views.traffic.question import shown_picture
from aloha_tui.views.traffic.state import TrafficState

STEPS_A_RUN = 200
"""Play takes several frames at a time through a longer run."""


class TrafficView(View):
    about = (
        Passage(
            "Frames in a row. A device whose packet is lost tries again, which adds load, which loses more. So one "
            "burst can jam a network for good at a load that it otherwise carries. Run 1 plays on the map, and the "
            "charts have it among the other runs. The table counts the second half of every run, with 95% intervals."
        ),
        *heading("Figures"),
        Passage("packets collected per station and slot", "T"),
        Passage("packets dropped after their last attempt, or turned away while their device still held one", "loss"),
        Passage("frames that a collected packet took, its first too. Lost ones have none, so mind the loss", "delay"),
        Passage("the delay that 95% of collected packets keep within", "95% in"),
        Passage(
            "under a burst: the runs in which its jam melts; its own packets that get through", "recover, burst in"
        ),
        Passage(
            "An interval also allows for a jam too rare to be in the sample. Four extra runs start in one for that."
        ),
        Passage("all sendings, over the packets collected", "sends"),
        Passage("frames since the newest collected packet of a device within reach was made", "age"),
        *heading("Marks"),
        mark("░ ▒ ▓", "stuck", "so many of the devices here wait to send again. ▓ is near the most that a jam holds"),
        mark("×", "exchange", "most devices here have no station within reach"),
        mark("~", "key", "this figure is still moving, or counts the burst itself: make the runs longer"),
        mark("● ○", "bright", "on the load line: a balance that traffic comes back to; a tipping point"),
        Passage("click or drag on a chart to move the cursor", "mouse"),
    )

    def __init__(self, state: State) -> None:
        super().__init__(state)
        self._player = Player(state, self._position, self._play_on, seconds=0.25)

    @property
    def _page(self) -> TrafficPage:
        return cast(TrafficPage, self.state.needed_page())

    def _position(self) -> object:
        return self.scene.view, self.scene[TrafficState].cursor, shown_picture(self.scene) in ("time", "balance")

    def actions(self) -> list[Action]:
        return self._actions(shown_picture(self.scene))

    def greeting(self) -> str:
        if counts := traffic.devices_unlike(self.scene, devices_asked(self.scene)):
            return "Traffic has its usual load, or {:,} devices. For those of the map, set devices to {:,}.".format(
                *counts
            )
        return ""

    def modes(self) -> list[list[Action]]:
        return [self._actions("time"), self._actions("loads")]

    def _actions(self, picture: str) -> list[Action]:
        change, view, page = self.change, self.scene[TrafficState], self.state.page
        moving = isinstance(page, TrafficPage) and not page.settled
        if picture == "loads":
            actions = [
                Action("left", "left", "cursor to a lower load", partial(self._shift_load, -1), "load"),
                Action("right", "right", "cursor to a higher load", partial(self._shift_load, 1), "load"),
                Action("widen", "w", "widen the loads to twice as far", change(traffic.widen)),
            ]
        else:
            tenth, timed = max(view.rule.frames // 20, 2), picture != "delays"
            actions = [
                Action("left", "left pageup", "one frame back", partial(self._shift, -1), "step" if timed else ""),
                Action("right", "right pagedown", "one frame on", partial(self._shift, 1), "step" if timed else ""),
                *(action if timed else replace(action, hint="") for action in self._player.actions()),
                Action(
                    "burst",
                    "b",
                    "put the burst at the cursor, of half the devices at first; or take it away",
                    self._burst,
                    "burst",
                ),
                Action("far-left", "[", f"{tenth} frames back", partial(self._shift, -tenth)),
                Action("far-right", "]", f"{tenth} frames on", partial(self._shift, tenth)),
                Action("home", "home", "first frame", self.move(traffic.go_to, 1)),
                Action("end", "end", "last frame", self.move(traffic.go_to, MOST_FRAMES)),
            ]
        actions += [
            Action("next-metric", "m",
                   f"next picture: time; {', '.join(FIGURES)} against the load; delays; at one station the load line",
                   change(traffic.next_picture, 1), "picture"),
            Action("previous-metric", "M", "previous picture", change(traffic.next_picture, -1)),
            Action("more-runs", "r", "run more: longer runs, for figures that are still moving",
                   self._lengthen, "run more" if moving else ""),
            *([] if picture == "loads" else [
                Action("see-frame", "f", "open the cursor's frame in Decode", self._see_frame, "frame")]),
            Action("keep", "k", "keep these figures to compare with the next", self._keep, "keep"),
            Action("clear", "x", "clear what is kept",
                   change(traffic.clear), "clear" if view.kept or self.scene.compare else ""),
            Action("next-decoder", "d", "next decoder", change(traffic.next_decoder, 1), "decoder"),
            Action("previous-decoder", "D", "previous decoder", change(traffic.next_decoder, -1)),
        ]  # fmt: skip
        return actions

    @property
    def _frame(self) -> int:
        view = self.scene[TrafficState]
        return min(
            view.cursor or (self._page.frame if self.state.page else max(view.rule.frames // 4, 1)), view.rule.frames
        )

    def _shift(self, frames: int) -> None:
        self.state.move(traffic.go_to, self._frame + frames)

    def _shift_load(self, steps: int) -> None:
        self.state.move(traffic.go_to_load, load_of(setups.setup_of(self.scene)), steps)

    def _play_on(self, starting: bool) -> bool:
        view = self.scene[TrafficState]
        if starting and shown_picture(self.scene) == "delays":
            self.state.move(lambda scene: scene.updated(TrafficState, picture="time"))
        if starting and (view.cursor is None or view.cursor >= view.rule.frames):
            self.state.move(traffic.go_to, view.rule.burst_frame - 4 if view.burst else 1)
        else:
            self._shift(max(view.rule.frames // STEPS_A_RUN, 1))
        return self._frame < view.rule.frames

    def _burst(self) -> None:
        view, frame = self.scene[TrafficState], self._frame
        if view.burst and view.rule.burst_frame == frame:
            self.state.change(traffic.remove_burst)
            self.state.say("The burst is taken away.")
        else:
            self.state.change(traffic.fire_burst, frame)

    def _lengthen(self) -> None:
        self.state.change(traffic.lengthen, self._page.age if self.state.page else 0)

    def _see_frame(self) -> None:
        if self._page.old:
            raise InputError("These are the runs from before the last change. Wait for the new ones.")
        self.state.change(traffic.see_frame, self._page.result, self._frame)

    def _keep(self) -> None:
        self.state.change(traffic.keep)
        self.state.say(f"Kept. Now change a parameter to compare; {key_for('clear', 'x')} clears what is kept.")

    def derived(self) -> list[tuple[str, str]]:
        setup = setups.setup_of(self.scene)
        seconds = [("a frame, s", f"{setup.frame_seconds:.3g}")] if setup.frame_seconds else []
        return [("new a frame", f"{load_of(setup) * setup.scenario.checks * setup.channels:,.4g}"), *seconds]

    def drag(self, target: object, x: int, y: int) -> bool:
        if isinstance(target, Plot) and (picture := shown_picture(self.scene)) in ("time", "loads"):
            value = target.scale.value(x)
            self.state.move(traffic.go_to_load, value) if picture == "loads" else self.state.move(
                traffic.go_to, round(value)
            )
        return True
