"""Text with roles, and numbers with no more digits than they deserve."""

import math
import re
from collections.abc import Iterable, Sequence

from rich.cells import cell_len, chop_cells, set_cell_size

from aloha_tui.display.look import Look
from aloha_tui.simulation.curves import Curve

Span = tuple[str, str]
Words = str | Sequence[str | Span]
"""Plain text, or pieces that are each plain or a (text, role) pair."""


def spans(words: Words, look: Look, role: str = "text") -> list[Span]:
    pieces = [words] if isinstance(words, str) else words
    return [
        (look.spell(piece), role) if isinstance(piece, str) else (look.spell(piece[0]), piece[1]) for piece in pieces
    ]


def width_of(words: Words, look: Look) -> int:
    return sum(cell_len(text) for text, _ in spans(words, look))


def clipped(words: Words, look: Look, width: int, role: str = "text") -> list[Span]:
    """Words that fit a width, ending in an ellipsis if they were cut."""
    pieces = spans(words, look, role)
    if width_of(pieces, look) <= width:
        return pieces
    dots = look.spell("…")
    room, kept = width - len(dots), []
    for text, own in pieces:
        if room > 0:
            kept.append((set_cell_size(text, min(cell_len(text), room)), own))
            room -= cell_len(text)
    return [*kept, (dots, kept[-1][1])] if kept else []


def wrapped(words: Words, look: Look, width: int, role: str = "text") -> list[list[Span]]:
    lines: list[list[Span]] = [[]]
    used, width = 0, max(width, 2)
    # Each word is a list of spans, so that "U5," stays whole although it has two roles.
    grouped: list[list[Span]] = [[]]
    for text, own in spans(words, look, role):
        for piece in re.findall(r"[^ ]+ *| +", text):
            for part in chop_cells(piece, width) if cell_len(piece.rstrip()) > width else [piece]:
                grouped[-1].append((part, own))
                if part.endswith(" ") or cell_len(part) >= width - 1:
                    grouped.append([])
    for word in filter(None, grouped):
        whole = "".join(text for text, _ in word)
        if used and used + cell_len(whole.rstrip()) > width:
            lines.append([])
            used = 0
        lines[-1] += word
        used += cell_len(whole)
    return lines


def listed(items: Iterable[object], *, most: int = 8) -> str:
    """
    >>> listed("abc"), listed(range(1, 6), most=3)
    ('a, b and c', '1, 2 and 3 more')
    """
    names = list(map(str, items))
    if len(names) > most:
        names = [*names[: most - 1], f"{len(names) - most + 1:,} more"]
    return " and ".join(filter(None, (", ".join(names[:-1]), *names[-1:])))


def decimals_for(half_width: float) -> int:
    """The decimals that reach the first digit of an uncertainty."""
    return min(max(-math.floor(math.log10(float(f"{half_width:.0e}"))), 0), 12) if half_width > 0 else 3


def rounded(value: float, half_width: float, *, most: int = 12) -> str:
    """
    >>> rounded(0.46231, 0.003), rounded(18.49, 0.12)
    ('0.462', '18.5')
    """
    return f"{value:.{min(decimals_for(half_width), most)}f}"


def with_error(value: float, half_width: float) -> list[str | Span]:
    return [rounded(value, half_width), (f" ± {rounded(half_width, half_width)}", "dim")]


def percent(share: float, half_width: float) -> str:
    return rounded(100 * share, 100 * half_width, most=4) + "%"


def small(value: float, half_width: float) -> str:
    """A loss, which may be tiny. It then gets one digit more if its uncertainty starts with 1 or 2.

    >>> small(0.2301, 0.004), small(3.21e-6, 6e-7)
    ('0.230', '3.2e-6')
    """
    if not 0 < value < 1e-3:
        return rounded(value, half_width)
    digits = min(max(decimals_for(half_width / 3) + math.floor(math.log10(value)), 0), 3)
    return f"{value:.{digits}e}".replace("e-0", "e-")


def peak_text(curve: Curve, factor: int = 1, *, most: int = 3) -> str:
    peak = rounded(factor * curve.peak_throughput, factor * curve.peak_half_width, most=most)
    return peak + "*" * curve.peak_is_at_an_end


def max_load_text(curve: Curve) -> str:
    return load_text(curve.max_load) + "*" * curve.max_load_is_at_the_end


def load_text(load: float) -> str:
    """
    >>> load_text(0.6), load_text(0.025), load_text(1 / 3)
    ('0.60', '0.025', '0.3333')
    """
    return f"{load:.2f}" if abs(load - round(load, 2)) < 1e-9 else f"{load:.{3 if load < 0.1 else 4}g}"
