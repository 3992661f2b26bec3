"""A latitude or longitude that a table spreads over several columns, or whose side its header gives."""

import re
from collections.abc import Callable, Sequence

from aloha_tui.formats.cells import words_of

_PARTS = (("°", {"deg", "degrees", "d"}), ("'", {"min", "minutes", "m"}), ('"', {"sec", "seconds", "s"}))
_SIDES = {"latitude": {"n", "s", "north", "south"}, "longitude": {"e", "w", "east", "west"}}
Cells = Callable[[str], list[str]]


def angle_parts(names: Sequence[str]) -> list[str]:
    """The columns of degrees, minutes and any seconds among those that name one axis, or none."""
    parts = [[name for name in names if words & set(words_of(name))] for _, words in _PARTS]
    return (
        [name for columns in parts for name in columns]
        if [len(columns) for columns in parts] in ([1, 1, 1], [1, 1, 0])
        else []
    )


def whole_angles(axis: str, parts: Sequence[str], names: Sequence[str], cells: Cells) -> tuple[list[str], list[str]]:
    """Each row's angle as one text, and the columns that went into it. A column of sides follows the others."""
    texts, used = cells(parts[0]), list(parts)
    if len(parts) > 1:
        rows = zip(*map(cells, parts), strict=True)
        texts = [
            "".join(f"{cell.strip() or 0}{sign}" for cell, (sign, _) in zip(row, _PARTS, strict=False))
            if row[0]
            else ""
            for row in rows
        ]
    after = max(map(names.index, parts)) + 1
    sides = [cell.strip().lower() for name in names[after : after + 1] for cell in cells(name)]
    if any(sides) and set(sides) - {""} <= _SIDES[axis]:
        used.append(names[after])
    elif len(parts) == 1 and len(stated := {word[0] for word in _SIDES[axis] & set(words_of(parts[0]))}) == 1:
        sides = [stated.pop()] * len(texts)
    else:
        return texts, used
    return [_on_side(text, side) for text, side in zip(texts, sides, strict=True)], used


def _on_side(text: str, side: str) -> str:
    """Negate an angle if its side is south or west, unless it has a sign or a letter already."""
    return f"-{text.strip()}" if side[:1] in ("s", "w") and re.fullmatch(r"\s*\d[^a-zA-Z]*", text) else text
