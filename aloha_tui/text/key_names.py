"""The keys of a file or a call, however they are spelled."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from typing import Any

from aloha_tui.text.errors import InputError
from aloha_tui.text.phrases import quoted, suggestion


def key_name(text: str) -> str:
    """A key in its one spelling: `Max-Rounds` and `maxRounds` are `max_rounds`."""
    return re.sub(r"[-\s]+|(?<=[a-z])(?=[A-Z])", "_", unicodedata.normalize("NFKC", text).strip()).lower()


def known_keys(table: Iterable[tuple[str, Any]], known: Sequence[str]) -> dict[str, Any]:
    """The table under known names. An unknown or repeated key is an error."""
    named: dict[str, Any] = {}
    for key, value in table:
        name = key_name(key) if key_name(key) in known else key.strip().lower()
        if name not in known:
            advice = suggestion(SYMBOLS.get(name, name), known)
            raise InputError(f"{quoted(key)} is not a known key. {advice}", key)
        if name in named:
            raise InputError(f"{name} is given twice. Keep one.", key)
        named[name] = value
    return named


SYMBOLS = {
    "m": "stations", "tau": "slots", "τ": "slots", "δ": "delta", "reach": "delta", "r": "radius",
    "lambda": "degrees", "λ": "degrees", "g": "loads", "ε": "epsilon", "eps": "epsilon", "n": "users",
}  # fmt: skip
