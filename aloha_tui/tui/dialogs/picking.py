"""A file's columns, curves, sheets or layers as a list to pick from."""

from collections.abc import Callable
from contextlib import nullcontext
from functools import partial

from aloha_tui.formats.sites.weights import EQUAL
from aloha_tui.formats.user_file import able_to_ask, split_name
from aloha_tui.text.errors import ChoiceError
from aloha_tui.tui.dialogs.chooser import Choice, Menu
from aloha_tui.tui.state import State


def with_picks(state: State, use: Callable[[str], object], typed: str) -> None:
    """Use a file's name. Where that leaves a choice, ask, and use the name with what is picked."""
    path = split_name(typed)[0]
    try:
        with able_to_ask() if path.suffix not in ("", ".toml") else nullcontext():
            use(typed)
    except ChoiceError as error:
        if split_name(error.file)[0] != path:  # it is a file that the typed one names
            raise
        choices = [
            Choice(name, partial(with_picks, state, use, f"{typed}#{name}"), "all count alike" if name == EQUAL else "")
            for name in error.choices
        ]
        question = f"{path.name}: {error.question}."
        state.ask(Menu("Pick", lambda: choices, question))
