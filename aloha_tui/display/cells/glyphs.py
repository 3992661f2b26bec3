"""Which characters a terminal can show, and what stands in for the others."""

import re
import unicodedata
from collections.abc import Mapping
from functools import lru_cache

from aloha_tui.model.declaration import Parameter, choice
from aloha_tui.text import printable
from aloha_tui.text.numbers import POWER

GLYPHS = Parameter(
    "glyphs", "glyphs", "auto", choice("auto", "braille", "blocks", "ascii"),
    "What pictures are drawn with. Default: chosen from the locale and TERM.")  # fmt: skip

_MARKS = {
    "|": "│┊┃▏▎▊▌▐║",
    "-": "─–—−▔▁▂",
    "=": "━▒",
    "+": "╭╮╰╯┌┐└┘├┤┬┴┼✓√",
    "*": "●•",
    "o": "○",
    "@": "◉◆",
    "#": "■█▀▄▅▆▇",
    "%": "▓",
    "x": "×",
    "X": "∅",
    "^": "▲↑",
    "v": "▼↓▾",
    "<": "←«◂◄",
    ">": "→»▸►",
    ".": "·",
    ":": "░▃",
    "~": "≈",
    "'": "’′",
    "/": "↗↙",
    "\\": "↖↘",
}
ASCII_MARKS = {ord(mark): plain for plain, marks in _MARKS.items() for mark in marks}
_WORDS = {
    "α": "alpha", "θ": "theta", "δ": "delta", "τ": "tau", "Λ": "Lambda", "λ": "lambda", "ε": "eps",
    "Γ": "Gamma", "γ": "gamma", "π": "pi", "±": "+/-", "≥": ">=", "≤": "<=", "…": "...", "½": "1/2",
}  # fmt: skip
_ASCII = ASCII_MARKS | str.maketrans(_WORDS)
# Fonts without braille, such as the Linux console's, lack these too.
_BLOCKS = str.maketrans("╭╮╰╯━┊✓◉▸◂▾−∅", "┌┐└┘═│√☼►◄▼-φ")


def detect_glyphs(environment: Mapping[str, str]) -> str:
    locale = next((environment[name] for name in ("LC_ALL", "LC_CTYPE", "LANG") if environment.get(name)), "UTF-8")
    if locale == "C.UTF-8" and not environment.get("LC_ALL") and environment.get("LANG") in ("C", "POSIX"):
        locale = "C"  # Python itself sets LC_CTYPE in that case
    terminal = environment.get("TERM", "")
    if "utf" not in locale.lower() or re.match(r"vt\d|dumb|ansi", terminal):
        return "ascii"
    return "blocks" if re.match(r"linux|cons|screen\.linux", terminal) else "braille"


@lru_cache(maxsize=4096)
def spelled(text: str, glyphs: str) -> str:
    """Convert a line of text to a set of glyphs, so that it is safe to send to a terminal.

    >>> spelled("δ = 3, Λ = x²", "ascii")
    'delta = 3, Lambda = x^2'
    """
    text = unicodedata.normalize("NFC", printable(text))  # terminals show a composed letter best
    if glyphs != "ascii":
        return text.translate(_BLOCKS) if glyphs == "blocks" else text
    text = POWER.sub(
        lambda power: "^" + unicodedata.normalize("NFKC", power[0]),
        re.sub(r"(?<=\w)·(?=\w)", "*", text).replace("G•", "Gmax"),
    )
    letters = unicodedata.normalize("NFKD", text.translate(_ASCII))
    return (
        "".join(letter for letter in letters if not unicodedata.combining(letter)).encode("ascii", "replace").decode()
    )


DOT_BITS = ((0x01, 0x08), (0x02, 0x10), (0x04, 0x20), (0x40, 0x80))
"""Braille's bit for each (row, column) of a cell."""
_UPPER_HALF, _LOWER_HALF = 0x1B, 0xE4


def dot_glyph(bits: int, glyphs: str, *, light: bool) -> str:
    """The character for a cell's dots. Light strokes stay thin where blocks would be heavy."""
    if glyphs == "braille":
        return chr(0x2800 + bits)
    upper, lower = bits & _UPPER_HALF, bits & _LOWER_HALF
    if light:
        return "'" if not lower else "·" if upper and glyphs == "blocks" else "."
    if glyphs == "blocks":
        return "█" if upper and lower else "▀" if upper else "▄"
    return ":" if bits & 0x09 and bits & 0xC0 else "-" if upper and lower else "'" if upper else "."
