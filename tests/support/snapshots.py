"""Pictures as text that also holds their colours and emphasis, and the files that keep them.

To accept new pictures, set UPDATE_SNAPSHOTS=1, and read the difference before you commit it.
"""

import os
import string

from rich.cells import cell_len


def assert_as_kept(path, text):
    assert path.exists() or "UPDATE_SNAPSHOTS" in os.environ, f"UPDATE_SNAPSHOTS=1 makes {path.name}"
    if os.environ.get("UPDATE_SNAPSHOTS"):
        path.parent.mkdir(exist_ok=True)
        path.write_text(text, "utf-8")
    assert text.split("\n") == path.read_text("utf-8").split("\n")


def with_styles(lines):
    """Lines of segments as their text, the same with a letter for each cell's style, and what the letters mean."""
    letters, texts, marked = {}, [], []
    for line in map(list, lines):
        texts.append("".join(segment.text for segment in line).rstrip())
        cells = []
        for text, style, _ in line:
            for character in text:
                seen = character != " " or (style and (style.reverse or style.underline or _has_own_ground(style)))
                letter = letters.setdefault(str(style), _LETTERS[len(letters) % len(_LETTERS)]) if seen else " "
                cells.append(letter * cell_len(character))
        marked.append("".join(cells).rstrip())
    return "\n".join([*texts, *marked, *(f"{letter}: {style}" for style, letter in letters.items())]) + "\n"


_LETTERS = string.ascii_letters + string.digits


def _has_own_ground(style):
    return style.bgcolor is not None and style.bgcolor.name not in ("#121212", "#ffffff", "#000000", "default")
