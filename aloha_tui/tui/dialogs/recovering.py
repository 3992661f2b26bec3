"""Offering the work that an earlier app left unsaved."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from aloha_tui.files.recovery import kind_in, retire, waiting_for_recovery
from aloha_tui.opening.sources import open_source
from aloha_tui.scene.handmade import FRAME, NAMES, PAGE, with_handmade_plans
from aloha_tui.scene.key_bindings import key_for
from aloha_tui.text import InputError
from aloha_tui.tui.dialogs.chooser import Choice, Menu
from aloha_tui.tui.state import State
from aloha_tui.tui.turns import OPENING
from aloha_tui.views.decode.state import DecodeState

RECOVERED = "recovered"


def offer_recovery(state: State) -> None:
    _offer(state, waiting_for_recovery())


def _offer(state: State, paths: Sequence[Path]) -> None:
    """Ask whether to restore each of these recovery files.

    The scene holds one of each kind, so others wait for a new start.
    """
    if not (paths := [path for path in paths if kind_in(path) not in state.unsaved]):
        return
    path, *others = paths

    def restore() -> None:
        _restore(state, path)
        _offer(state, others)

    def give_up() -> None:
        if spare := retire(path):
            state.say(f"It is not offered again. For a while it stays in {spare}")
        _offer(state, others)

    choices = [
        Choice("Restore it", restore, key="r"),
        Choice("Ask again next time", partial(_offer, state, others), key="a"),
        Choice("Give it up", give_up, key="x"),
    ]
    kind = kind_in(path)
    state.ask(Menu(f"Recover a {kind}", lambda: choices, f"{NAMES[kind].capitalize()} was not saved. It is in {path}"))


def _restore(state: State, path: Path) -> None:
    source, kind = state.aside(OPENING, open_source, path, state.scene), kind_in(path)
    scene = source.scene
    if kind == PAGE and source.lesson:
        state.draft = {key: getattr(source.lesson.pages[0], key) for key in ("title", "say", "ask", "notes")}
        state.say(f"Go to the page's scene and press {key_for('add-page', 'P')}: its text is filled in.")
    elif kind == FRAME and source.is_frame:
        state.change(lambda _: scene.updated(DecodeState, shown=replace(scene.shown, name=RECOVERED, edited=True)))
    elif source.kind == "scenario":
        state.change(lambda _: replace(with_handmade_plans(scene), name=RECOVERED, opened=None))
    else:
        raise InputError(f"That file holds no {kind}. Give it up.")
    state.recovered[kind] = path
