"""The user's own keys, from a file in the config folder. What is wrong in it is named and left out."""

import re
from collections.abc import Callable, Sequence
from itertools import product

from textual.keys import Keys

from aloha_tui.files.saved_state import keys_file
from aloha_tui.formats.parsing import parse_toml
from aloha_tui.formats.reading import read_text
from aloha_tui.scene.key_bindings import REBOUND, SHOWN
from aloha_tui.text import InputError, key_name, quoted, suggestion
from aloha_tui.tui.actions import Action

_RESERVED = ("ctrl+c", "ctrl+z", "ctrl+l")
_NAMED = {key.value for key in Keys} | {"space", "backspace"}
_ALIASES = {"esc": "escape", "return": "enter", "pgup": "pageup", "pgdn": "pagedown", "del": "delete"} | {
    shown: key for key, shown in SHOWN.items()
}


def rebind(contexts: Callable[[], Sequence[Sequence[Action]]]) -> list[str]:
    """Read the user's keys.toml and apply it.

    `contexts` gives each set of actions at hand together. Return the complaints.
    """
    REBOUND.clear()
    if not (path := keys_file()).exists():
        return []
    try:
        table = parse_toml(read_text(path))
    except InputError as error:
        return [f"{path.name}: {error}"]
    names, complaints = {action.name for actions in contexts() for action in actions}, []
    for name, value in table.items():
        try:
            if (action := key_name(name).replace("_", "-")) in names:
                REBOUND[action] = " ".join(map(_key, _words(value)))
            elif action != "format":
                advice = suggestion(action, sorted(names))
                raise InputError("is no action. " + (advice if advice.startswith("Did") else "The palette names them."))
        except InputError as error:
            complaints.append(f"{quoted(name)} {error}")
    while clash := _clash(contexts()):
        key, first, other = clash
        complaints.append(f"{key} is for both {first} and {other}, so {first} keeps its usual keys.")
        del REBOUND[first]
    return [f"{path.name}: {' '.join(complaints)}"] if complaints else []


def _words(value: object) -> list[str]:
    return [word for item in (value if isinstance(value, list) else [value]) for word in str(item).split()]


def _key(word: str) -> str:
    key = _ALIASES.get(word.lower(), word if len(word) == 1 else re.sub(r"^(ctrl|control)[-+]", "ctrl+", word.lower()))
    if key in _RESERVED:
        raise InputError(f"cannot have {key}, which keeps its usual meaning in a terminal.")
    if len(key) > 1 and key not in _NAMED:
        raise InputError(f"has {quoted(word)}, which is no key. Write one such as x, ctrl+x, f2 or pagedown.")
    return key


def _clash(contexts: Sequence[Sequence[Action]]) -> tuple[str, str, str] | None:
    """A key that the user has given to two actions which are at hand together, and the names of those."""
    for actions in contexts:
        for first, other in product([action for action in actions if action.name in REBOUND], repeat=2):
            if first.name != other.name and (keys := {*first.keys.split()} & {*other.keys.split()}):
                return min(keys), first.name, other.name
    return None
