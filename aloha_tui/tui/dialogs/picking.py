"""A file's columns, curves, sheets or layers as a list to pick from."""

from collections.abc import Callable
from functools import partial

from aloha_tui.formats.sites.systems import PLAIN, SWAPPED
from aloha_tui.formats.sites.weights import EQUAL
from aloha_tui.formats.user_file import ALL, split_name
from aloha_tui.text.errors import ChoiceError
from aloha_tui.tui.dialogs.chooser import Choice, Menu
from aloha_tui.tui.state import State

_MEANINGS = {
    EQUAL: "all count alike",
    ALL: "as the file has them",
    PLAIN: "distances without a unit",
    SWAPPED: "x and y change places",
}


def with_picks(state: State, use: Callable[[str], object], typed: str) -> None:
    """Use a file's name. Where that leaves a choice, ask, and use the name with what is picked."""
    path = split_name(typed)[0]
    try:
        use(typed)
    except ChoiceError as error:
        if split_name(error.file)[0] != path:  # it is a file that the typed one names
            raise
        choices = [
            Choice(name, partial(with_picks, state, use, f"{error.file}#{name}"), _MEANINGS.get(name, ""))
            for name in error.choices
        ]
        question = f"{path.name}: {error.question}."
        state.ask(Menu("Pick", lambda: choices, question))
