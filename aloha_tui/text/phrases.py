"""The words that messages share. Users' text passes through here before it is shown."""

import difflib
import re
from collections.abc import Iterable

# Control codes, lone surrogates and marks that reorder text.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


def printable(text: str) -> str:
    """Users' text on one line, with nothing left in it that a terminal would obey."""
    return _UNPRINTABLE.sub(lambda match: " " if match[0].isspace() else "?", text)


def quoted(value: object) -> str:
    """A value as a message shows it: short, on one line, and in quotes if it is text."""
    try:
        text = printable(str(value))
    except (ValueError, RecursionError):  # a number of thousands of digits, or endless nesting
        text = "..."
    if len(text) > 60:
        text = text[:57] + "..."
    return f'"{text}"' if isinstance(value, str) and not re.fullmatch(r"[-+]?[\d.]+", text) else text


def suggestion(word: str, known: Iterable[str]) -> str:
    """A sentence that offers the nearest known word, or else all of them."""
    known = list(known)
    nearest = difflib.get_close_matches(word[:100].lower(), known, n=1, cutoff=0.55)
    return f'Did you mean "{nearest[0]}"?' if nearest else f"Choose from {', '.join(known)}."


def some_of(names: Iterable[object], most: int = 4) -> str:
    """List a few names, and say how many more there are.

    >>> some_of("abc"), some_of("abcdef", 3)
    ('"a", "b", "c"', '"a", "b" and 4 more')
    """
    shown = list(map(quoted, names))
    if len(shown) > most:
        return f"{', '.join(shown[: most - 1])} and {len(shown) - most + 1:,} more"
    return ", ".join(shown)


def counted(number: int, noun: str) -> str:
    """Write a number with its noun, in the plural if need be.

    >>> counted(1, "slot"), counted(12000, "user")
    ('1 slot', '12,000 users')
    """
    return f"{number:,} {noun}" + ("" if number == 1 else "s")
