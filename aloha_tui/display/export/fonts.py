"""Installed fonts for the letters that matplotlib's own do not have."""

import unicodedata
from collections.abc import Collection
from contextlib import suppress
from functools import cache
from typing import TYPE_CHECKING

from aloha_tui.text import log

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def give_fonts(figure: "Figure", family: str) -> set[str]:
    """Set all text in a family, with others to fall back on. Returns the letters that no installed font has."""
    from matplotlib import font_manager
    from matplotlib.text import Text

    texts = figure.findobj(Text)
    letters = {letter for text in texts for letter in text.get_text() if unicodedata.category(letter)[0] not in "CZ"}
    families, lacking = [family], letters - _letters_in(font_manager.findfont(family), letters)
    for path in _installed() if lacking else ():
        if offered := _letters_in(path, lacking):
            font_manager.fontManager.addfont(path)
            families.append(font_manager.get_font(path).family_name)
            if not (lacking := lacking - offered):
                break
    for text in texts if families[1:] else ():
        text.set_fontfamily(families)
    return lacking


def warn_of_lacking(letters: Collection[str]) -> None:
    if letters:
        log.warning(
            f"No installed font has {' '.join(sorted(letters)[:8])}{' and others' if len(letters) > 8 else ''}, which "
            "show as boxes. Install one that has them, such as Noto, or export as SVG or HTML."
        )


@cache
def _installed() -> list[str]:
    """List the installed fonts, plain sans-serif ones first.

    Fonts of coloured pictures or of placeholders are left out.
    """
    from matplotlib import font_manager

    paths = [
        path for path in font_manager.findSystemFonts() if not any(w in path.lower() for w in ("color", "lastresort"))
    ]
    unwanted = ("bold", "italic", "oblique", "thin", "light", "black", "serif")
    return sorted(
        paths, key=lambda path: (sum(word in path.lower() for word in unwanted), "sans" not in path.lower(), path)
    )


def _letters_in(path: str, letters: Collection[str]) -> set[str]:
    from matplotlib.ft2font import FT2Font

    with suppress(OSError, RuntimeError):  # a damaged font has no letters
        font = FT2Font(str(path))
        return {letter for letter in letters if font.scalable and font.get_char_index(ord(letter))}
    return set()
