"""Numbers with no more digits than they deserve."""

import math

from aloha_tui.display.cells.words import Span
from aloha_tui.simulation.sweeps.curve import Curve


def decimals_for(half_width: float) -> int:
    """The decimals that reach the first digit of an uncertainty."""
    return min(max(-math.floor(math.log10(float(f"{half_width:.0e}"))), 0), 12) if half_width > 0 else 3


def rounded(value: float, half_width: float, *, most: int = 12) -> str:
    """Write a value to the first digit of its uncertainty.

    >>> rounded(0.46231, 0.003), rounded(18.49, 0.12)
    ('0.462', '18.5')
    """
    return f"{value:.{min(decimals_for(half_width), most)}f}"


def with_error(value: float, half_width: float) -> list[str | Span]:
    return [rounded(value, half_width), (f" ± {rounded(half_width, half_width)}", "dim")]


def percent(share: float, half_width: float) -> str:
    return rounded(100 * share, 100 * half_width, most=4) + "%"


def small(value: float, half_width: float) -> str:
    """Write a loss, with an exponent if it is tiny. It then gets one digit more if its uncertainty starts with 1 or 2.

    >>> small(0.2301, 0.004), small(3.21e-6, 6e-7), small(0.0245, 0.1)
    ('0.230', '3.2e-6', '0.02')
    """
    if not 0 < value < 1e-3:
        return rounded(value, min(half_width, value) or half_width)  # a loss never reads as 0
    digits = min(max(decimals_for(half_width / 3) + math.floor(math.log10(value)), 0), 3)
    return f"{value:.{digits}e}".replace("e-0", "e-")


def peak_text(curve: Curve, factor: float = 1, *, most: int = 3) -> str:
    if not curve.peak_throughput:
        return "none"
    peak = rounded(factor * curve.peak_throughput, factor * curve.peak_margin, most=most)
    return peak + ("*" if curve.peak_is_at_an_end else "")


def peak_load_text(curve: Curve) -> str:
    return load_text(curve.peak_load) if curve.peak_throughput else ""


def max_load_text(curve: Curve) -> str:
    if curve.max_load_is_below:
        return f"< {load_text(curve.load[0])}"
    return load_text(curve.max_load) + ("*" if curve.max_load_is_at_the_end else "")


def load_text(load: float) -> str:
    """Write a load with two decimals, or with more digits if it needs them.

    >>> load_text(0.6), load_text(0.025), load_text(1 / 3)
    ('0.60', '0.025', '0.3333')
    """
    return f"{load:.2f}" if abs(load - round(load, 2)) < 1e-9 else f"{load:.{3 if load < 0.1 else 4}g}"


def count_text(count: float) -> str:
    """Write a number of users or devices. A large one keeps three digits.

    >>> count_text(1234), count_text(537_600), count_text(2.5)
    ('1,234', '538,000', '2.5')
    """
    return f"{count:,.4g}" if count < 1000 else f"{count if count < 10_000 else float(f'{count:.3g}'):,.0f}"


def most_text(curve: Curve, along: str) -> str:
    """Write the maximal load G• as a load, or as users or devices."""
    if along == "load":
        return max_load_text(curve)
    counts, most = (curve.users, curve.max_users) if along == "users" else (curve.devices, curve.max_devices)
    assert counts is not None
    if not most and curve.max_load_is_below:
        return f"< {count_text(counts[0])}"
    return count_text(most or 0) + ("*" if curve.is_cut_off(f"max_{along}") else "")
