"""Text for LaTeX. Nothing in it is ever a command."""

import re
import unicodedata
from itertools import groupby

from aloha_tui.display.cells.words import clusters
from aloha_tui.text import printable
from aloha_tui.text.numbers import POWER

_MATH = {
    "α": r"\alpha", "δ": r"\delta", "ε": r"\varepsilon", "γ": r"\gamma", "Γ": r"\Gamma", "λ": r"\lambda",
    "Λ": r"\Lambda", "π": r"\pi", "τ": r"\tau", "θ": r"\theta", "·": r"\cdot", "−": "-", "×": r"\times", "±": r"\pm",
    "≤": r"\le", "≥": r"\ge", "≈": r"\approx", "•": r"^\bullet", "½": r"\frac12", "<": "<", ">": ">", "|": "|",
    "→": r"\rightarrow", "°": r"^\circ",
}  # fmt: skip
_SIGNS = {sign: f"\\{sign}" for sign in "#$%&_{}"} | {sign: f"${name}$" for sign, name in _MATH.items()}
_SIGNS |= {
    "\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}", '"': "''", "`": "'",
    "–": "--", "—": "---", "…": r"\ldots{}", "’": "'", "ß": r"\ss{}", "ø": r"\o{}", "Ø": r"\O{}", "æ": r"\ae{}",
    "Æ": r"\AE{}", "ł": r"\l{}", "Ł": r"\L{}",
}  # fmt: skip
NEEDS_UNICODE = r"\ifdefined\Umathcode"
"""Starts letters that pdfLaTeX would stop at, and that newer engines set."""
_ACCENTS = dict(
    zip("\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327", "`'^~=u.\"rHvc", strict=True)
)


def escaped(text: str) -> str:
    r"""Escape text for LaTeX, with Greek letters and powers set as mathematics.

    >>> print(escaped("δ 3, x² & 5% of Zürich"))
    $\delta$ 3, x$^{2}$ \& 5\% of Z\"{u}rich
    """
    pieces = re.split(f"({POWER.pattern})", unicodedata.normalize("NFC", printable(text)))
    return "".join(
        f"$^{{{unicodedata.normalize('NFKC', piece).replace('−', '-')}}}$" if index % 2 else _letters(piece)
        for index, piece in enumerate(pieces)
    ).replace("$$", "${}$")


def _letters(text: str) -> str:
    """Spell a text's letters for TeX. Words in another script stay whole, so that their letters can join."""
    words = []
    for known, letters in groupby((letter for letter, _ in clusters(text)), lambda letter: _letter(letter) is not None):
        if known:
            words += [_letter(letter) or "" for letter in letters]
        else:
            foreign = "".join(_SIGNS.get(sign, sign) for sign in "".join(letters))
            words.append(rf"{NEEDS_UNICODE} {foreign}\else ?\fi{{}}")
    return "".join(words)


def _letter(letter: str) -> str | None:
    """Spell a letter with its accents so that any TeX sets it, or return None if there is no such way."""
    if letter in _SIGNS or letter.isascii():
        return _SIGNS.get(letter, letter)
    base, *accents = list(unicodedata.normalize("NFD", letter))
    if len(accents) == 1 and accents[0] in _ACCENTS and (base.isascii() or base in _SIGNS):
        return f"\\{_ACCENTS[accents[0]]}{{{_SIGNS.get(base, base)}}}"
    return None


def comment(text: str) -> str:
    return f"% {printable(text)}"
