"""Keys and clicks are carried out in the order in which they came, also while one of them is still at work."""

import time
from collections.abc import Callable
from functools import partial

from aloha_tui.scene.history import History
from aloha_tui.text import InputError, WorkError, warnings_to
from aloha_tui.tui.actions import Action, action_for
from aloha_tui.tui.dialogs.dialog import Dialog
from aloha_tui.tui.state import State
from aloha_tui.tui.turns import Input
from aloha_tui.views.table import VIEWS

SECONDS_TO_STOP = 0.6
"""An Escape that was typed ahead is meant for something else, so only one that comes later than this stops the work."""


class InputOrder:
    def __init__(self, state: State, actions: Callable[[], list[Action]]) -> None:
        self._state, self._actions = state, actions
        self._left_at: tuple[History, Dialog | None] | None = None
        """The history and the dialog as they were before the input whose work goes on aside."""

    @property
    def is_waiting(self) -> bool:
        return bool(self._left_at)

    @property
    def is_stoppable(self) -> bool:
        return self.is_waiting and time.monotonic() - self._state.turns.since > SECONDS_TO_STOP

    def add(self, handler: Callable[[], object], key: str = "") -> None:
        """Queue an input. `go_on` carries it out, unless an earlier one is still at work."""
        state = self._state
        state.turns.waiting.append(Input(handler, key))
        if key == "escape" and not state.dialog and self.is_stoppable:
            state.turns.cancel()
            self._left_at = None
            state.say("Stopped.")
        elif self.is_waiting:
            self._preview(key)

    def add_key(self, key: str) -> None:
        self.add(partial(self._press, key), key)

    def go_on(self) -> None:
        """Carry out the waiting inputs, up to one whose work goes on aside."""
        state, turns = self._state, self._state.turns
        while turns.waiting and not turns.blocked:
            history, dialog = self._left_at or (state.history, state.dialog)
            state.history, state.dialog, state.notice, self._left_at = history.copy(), dialog, None, None
            if not turns.try_first(self.carry_out):
                state.history, state.dialog, self._left_at = history.copy(), None, (history, dialog)
                for later in list(turns.waiting)[1:]:
                    self._preview(later.key)
                break

    def carry_out(self, call: Callable[[], object]) -> None:
        """Call a handler, and turn its warnings and refusals into a notice."""
        state = self._state
        try:
            with warnings_to(partial(state.say, role="key")):
                call()
        except (InputError, WorkError) as error:
            state.say(str(error), "error")
        if state.dialog and state.dialog.done:
            state.dialog = None

    def _preview(self, key: str) -> None:
        """Show another view or the help at once. The key is carried out for good when its turn comes."""
        action = action_for(key, self._actions())
        if (key and self._state.dialog) or (action and action.name in (*VIEWS, "help")):
            self.carry_out(partial(self._press, key))

    def _press(self, key: str) -> None:
        dialog = self._state.dialog
        if key.startswith("meta+") and not (dialog and dialog.takes_text):  # no word edit, but Escape and a key
            self.carry_out(partial(self._press, "escape"))
            self._press(key.removeprefix("meta+"))
        elif dialog:
            dialog.done = key == "escape"
            if not dialog.done:
                dialog.press(key)
        elif action := action_for(key, self._actions()):
            action.run()
