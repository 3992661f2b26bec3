"""Text with roles, cut or wrapped to a width."""

from collections.abc import Iterable, Sequence
from functools import lru_cache

from rich.cells import cell_len, set_cell_size, split_graphemes
from rich.console import Console
from rich.text import Text

from aloha_tui.display.cells.look import Look

Span = tuple[str, str]
Words = str | Sequence[str | Span]
"""Plain text, or pieces that are each plain or a (text, role) pair."""
_CONSOLE = Console(width=80, height=24, color_system=None)
"""Rich asks for one to wrap text. Nothing is written to it."""


def spans(words: Words, look: Look, role: str = "text") -> list[Span]:
    pieces = [words] if isinstance(words, str) else words
    return [
        (look.spell(piece), role) if isinstance(piece, str) else (look.spell(piece[0]), piece[1]) for piece in pieces
    ]


@lru_cache(maxsize=4096)
def clusters(text: str) -> tuple[tuple[str, int], ...]:
    """Each letter together with its combining marks and joiners, and how many cells it takes."""
    if max(text, default="") < "\u0300":
        return tuple((letter, 1) for letter in text)
    return tuple((text[start:end], cells) for start, end, cells in split_graphemes(text)[0])


def plain_text(words: Words) -> str:
    """The words without their roles."""
    return "".join(text for text, _ in spans(words, Look()))


def width_of(words: Words, look: Look) -> int:
    return sum(cell_len(text) for text, _ in spans(words, look))


def clipped(words: Words, look: Look, width: int, role: str = "text") -> list[Span]:
    """Words that fit a width, ending in an ellipsis if they were cut."""
    pieces = spans(words, look, role)
    if width_of(pieces, look) <= width:
        return pieces
    dots = look.spell("…")
    room, kept = width - len(dots), []
    for text, span_role in pieces:
        if room > 0:
            kept.append((set_cell_size(text, min(cell_len(text), room)), span_role))
            room -= cell_len(text)
    return [*kept, (dots, kept[-1][1])] if kept else []


def wrapped(words: Words, look: Look, width: int, role: str = "text") -> list[list[Span]]:
    lines = Text.assemble(*spans(words, look, role)).wrap(_CONSOLE, max(width, 2))
    return [[(line.plain[start:end], str(style)) for start, end, style in line.spans] for line in lines]


def listed(items: Iterable[object], *, most: int = 8) -> str:
    """Join items as in a sentence, with "and" before the last.

    >>> listed("abc"), listed(range(1, 6), most=3)
    ('a, b and c', '1, 2 and 3 more')
    """
    names = list(map(str, items))
    if len(names) > most:
        names = [*names[: most - 1], f"{len(names) - most + 1:,} more"]
    return " and ".join(filter(None, (", ".join(names[:-1]), *names[-1:])))
