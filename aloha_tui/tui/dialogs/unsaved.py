"""Asking before work that was made by hand is dropped."""

from collections.abc import Callable, Collection
from functools import partial

from aloha_tui.scene.handmade import FRAME, NAMES, PAGE, PLAN
from aloha_tui.tui.dialogs.chooser import Choice, Menu
from aloha_tui.tui.dialogs.lessons import ask_for_page
from aloha_tui.tui.dialogs.saving import ask_to_save
from aloha_tui.tui.state import State


def unless_unsaved(state: State, proceed: Callable[[], object], kinds: Collection[str] = NAMES) -> None:
    """Do something that drops these kinds of work, but ask first if any of it is not saved."""
    if not (at_stake := [kind for kind in state.unsaved if kind in kinds]):
        proceed()
        return

    def discard() -> None:
        state.settle(*at_stake, saved=False)
        proceed()

    ask_again = partial(unless_unsaved, state, proceed, kinds)
    save = {
        FRAME: partial(ask_to_save, state, "decode", ask_again),
        PLAN: partial(ask_to_save, state, "map" if state.scene.of_frame else None, ask_again),
        PAGE: partial(ask_for_page, state, ask_again),
    }
    choices = [
        Choice("Save them first" if at_stake[1:] else "Save it first", save[at_stake[0]], key="s"),
        Choice("Discard the edits", discard, key="d"),
        Choice("Cancel", lambda: None, key="c"),
    ]
    text = f"Not saved yet: {', and '.join(NAMES[kind] for kind in at_stake)}."
    state.ask(Menu(f"Unsaved {' and '.join(at_stake)}", lambda: choices, text))
