"""Playing a view step by step, at a pace that keys can change."""

import asyncio
from collections.abc import Callable
from functools import partial

from aloha_tui.tui.actions import Action
from aloha_tui.tui.state import State

SECONDS_A_STEP = (8, 4, 2, 1, 0.5, 0.25, 0.1)


class Player:
    def __init__(
        self, state: State, position: Callable[[], object], step: Callable[[bool], bool], *, seconds: float
    ) -> None:
        """Set up automatic play.

        `step` moves on and returns whether more is to come. It is told whether play has only just been started.
        """
        self._state, self._position, self._step, self._pace = state, position, step, SECONDS_A_STEP.index(seconds)
        self._timer: asyncio.TimerHandle | None = None
        self._played: object = None
        """Where play has got to. Whatever else moves the position thereby pauses it."""

    @property
    def playing(self) -> bool:
        if self._played != self._position():
            self._played = None
        return self._played is not None

    @property
    def status(self) -> str:
        return f"▸ {SECONDS_A_STEP[self._pace]:g} s a step" if self.playing else ""

    def actions(self) -> list[Action]:
        playing = self.playing
        return [
            Action("pause", "space", "play or pause", self._switch, "pause" if playing else "play"),
            Action("slower", "<", "play slower", partial(self._change_pace, -1), "speed" if playing else ""),
            Action("faster", ">", "play faster", partial(self._change_pace, 1), "speed" if playing else ""),
        ]

    def _switch(self) -> None:
        self._go_on(not self.playing and self._step(True))

    def _go_on(self, more: bool) -> None:
        self._played = self._position() if more else None
        if self._timer:
            self._timer.cancel()
        if more:
            self._timer = asyncio.get_running_loop().call_later(
                SECONDS_A_STEP[self._pace], self._state.post, self._tick
            )

    def _tick(self) -> None:
        if self.playing:
            self._go_on(self._step(False))

    def _change_pace(self, direction: int) -> None:
        self._pace = min(max(self._pace + direction, 0), len(SECONDS_A_STEP) - 1)
        if self.playing:
            self._go_on(True)
        else:
            self._state.say(f"Play takes {SECONDS_A_STEP[self._pace]:g} s a step.")
