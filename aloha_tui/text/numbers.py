"""Numbers, and lists of numbers, as people type them."""

import math
import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from itertools import pairwise

from aloha_tui.text.errors import InputError
from aloha_tui.text.phrases import quoted
from aloha_tui.text.warnings import log

MOST_VALUES = 2000
_PLAIN = re.compile(r"[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d{1,3})?", re.ASCII)
_GROUPED = re.compile(r"[1-9]\d{0,2}(([ '_])\d{3}(\2\d{3})*|([,.])\d{3}(\4\d{3})+)")
_SIGNS = str.maketrans({"−": "-", "–": "-", "—": "-", "’": "'", "⁄": "/", "\u200b": "", "\ufeff": ""})
PAIR_OR_DECIMAL = re.compile(r"\d+,\d+")
POWER = re.compile("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+")


def tidy(text: str) -> str:
    """Normalise typed or pasted mathematics to plain lower-case characters: x² becomes x^2."""
    text = POWER.sub(lambda power: "^" + power[0], text)
    return unicodedata.normalize("NFKC", text).translate(_SIGNS).strip().lower()


def exact(value: object, *, whole: bool = False) -> Decimal:
    """Read a value as an exact number, with no binary rounding.

    >>> [float(exact(text)) for text in ("0,25", "5%", "1/8", "10^6", "10 000")]
    [0.25, 0.05, 0.125, 1000000.0, 10000.0]
    """
    if isinstance(value, int) and abs(value) > 10**100:
        raise InputError("is too large. Use a smaller number.")
    text = "" if isinstance(value, bool | Mapping | list | tuple) else tidy(str(value)[:200])
    if isinstance(value, str) and re.fullmatch(r"[1-9]\d{0,2}[,.]\d{3}" if whole else r"[1-9]\d{0,2},\d{3}", text):
        raise InputError(
            f"could mean {re.sub('[,.]', '', text)} or {float(text.replace(',', '.')):g}. Write the one that you mean."
        )
    if _GROUPED.fullmatch(text):
        text = re.sub(r"\D", "", text)
    text = re.sub(r"^10(\^|\*\*)", "1e", text.replace(",", "."))
    if text.endswith("%"):
        text = text[:-1].strip() + "/100"
    parts = [part.strip() for part in text.split("/")]
    if len(parts) <= 2 and all(map(_PLAIN.fullmatch, parts)) and (len(parts) == 1 or Decimal(parts[1])):
        number = Decimal(parts[0]) / Decimal(parts[1]) if len(parts) == 2 else Decimal(parts[0])
        if math.isfinite(number):
            return number
    if re.fullmatch(r"[\d.]+ ?(m?s|sec|min|h|k?m|db)", text.lower()):
        raise InputError("is not a number. Write it without a unit, and in the one that the key's name ends in.")
    raise InputError(f"is not a number. Write one such as {'40' if whole else '0.5'}.")


def real(value: object) -> float:
    return float(exact(value))


def whole(value: object) -> int:
    number = exact(value, whole=True)
    if number != number.to_integral_value():
        raise InputError("is not a whole number. Leave out the fraction.")
    return int(number)


def are_several(value: object) -> bool:
    """Whether what could not be read as one number looks like a list or a range.

    >>> [are_several(value) for value in ("10,20", "1:5:1", [3, 7], "0.2, 0.4", "1,000", "0,5", "3")]
    [True, True, True, True, False, False, False]
    """
    if isinstance(value, list | tuple):
        return len(value) > 1
    text = tidy(value) if isinstance(value, str) else ""
    is_one = re.fullmatch(r"0,\d+|[1-9]\d{0,2}(,\d{3})+", text)
    return bool(re.fullmatch(r"-?[\d.]+([,;:] ?-?[\d.]+)+", text)) and not is_one


def shortest(number: float) -> str:
    """The fewest digits that read back as the same number."""
    return repr(number).removesuffix(".0")


def series(value: object) -> tuple[float, ...]:
    """Ascending numbers from `first:last:step`, a typed list or a sequence.

    >>> series("1:2:0.5"), series("0.5, 0.2"), series("0,2; 0,5")
    ((1.0, 1.5, 2.0), (0.2, 0.5), (0.2, 0.5))
    """
    items: list[object]
    if isinstance(value, str):
        text = tidy(value).strip("[]() ")
        if ":" in text or re.fullmatch(r"\d[\d.]*(-| - |\.\.| to )\d[\d.]*", text):
            return _range(text)
        items = list(_split(text))
    else:
        items = list(value) if isinstance(value, Iterable) and not isinstance(value, Mapping) else [value]
    if not items:
        raise InputError("holds no number. Write first:last:step, or a list such as 0.2,0.5.")
    _check_length(len(items))
    return tuple(sorted({float(_item(item)) for item in items}))


def series_text(values: Sequence[float]) -> str:
    """Write a list of numbers as `series` reads it: as first:last:step where the steps are even."""
    steps = {Decimal(repr(after)) - Decimal(repr(before)) for before, after in pairwise(values)}
    if len(values) > 3 and len(steps) == 1:
        return ":".join(map(shortest, (values[0], values[-1], float(steps.pop()))))
    text = ",".join(map(shortest, values))
    return ",".join(map(repr, map(float, values))) if PAIR_OR_DECIMAL.fullmatch(text) else text


def _split(text: str) -> list[str]:
    spaced = [part for part in re.split(r"[;\s]+", re.sub(r",\s", " ", text)) if part]
    # Commas are decimal where something else already separates, and in a lone "0,5".
    decimal_commas = "." not in text and (len(spaced) > 1 or re.fullmatch(r"0,\d+", text))
    return spaced if decimal_commas else [part for part in re.split(r"[,;\s]+", text) if part]


def _item(item: object) -> Decimal:
    try:
        return exact(item)
    except InputError as error:
        raise InputError(f"holds {quoted(item)}, which {error}") from None


def _range(text: str) -> tuple[float, ...]:
    parts = text.split(":")
    if len(parts) != 3:
        raise InputError("is not a whole range. Write first:last:step, such as 0.1:1:0.1.")
    first, last, step = map(_item, parts)
    if last - first < step and 0 < last <= step - first:  # one value or none, where the other reading is a range
        last, step = step, last
        log.warning(f"{text} was read as first:step:last, from {first} to {last}. As first:last:step it is no range.")
    if step <= 0 or last < first:
        raise InputError("does not rise. Write first:last:step with a step above 0, such as 0.1:1:0.1.")
    steps = (last - first) / step
    _check_length(steps + 1)
    return tuple(sorted({float(first + index * step) for index in range(int(steps + Decimal("1e-9")) + 1)}))


def _check_length(length: int | Decimal) -> None:
    if length >= MOST_VALUES + 1:
        raise InputError(f"has more than {MOST_VALUES:,} values. Use a larger step or a shorter list.")
