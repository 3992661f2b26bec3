"""The ways in which people write a degree distribution."""

import re
from collections.abc import Iterable, Mapping

from aloha_tui.text.errors import InputError
from aloha_tui.text.numbers import exact, real, tidy
from aloha_tui.text.phrases import quoted

Terms = list[tuple[int, float]]

MOST_CHARACTERS = 4000
_HOW = "Write a polynomial such as 0.5x^2 + 0.5x^3."
_NUMBER = r"(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:e[-+]?\d+)?"
EDGES = re.compile(r"λ|(?<![A-Za-z])lambda")
"""In lower case, this letter stands for the distribution as the edges see it."""
_TERM = re.compile(
    rf"(?P<sign>[-+]?)(?P<weight>{_NUMBER}(?:/{_NUMBER}|%)?)?\*?"
    rf"(?P<x>[xz](?:\^?(?P<degree>(?<=\^)-?[\d.,]+|[\d.,]+))?(?:/(?P<divisor>{_NUMBER}))?)?"
)


def read_terms(value: object) -> Terms:
    """Read a distribution's (degree, weight) pairs, neither merged nor checked."""
    if isinstance(value, Mapping):
        return [(_degree(degree), _weight(weight)) for degree, weight in value.items()]
    if isinstance(value, Iterable) and not isinstance(value, str):
        raise _bare_list(list(value))
    if not isinstance(value, str):
        return [(_degree(value), 1.0)]
    if len(value) > MOST_CHARACTERS:
        raise InputError(f"is longer than {MOST_CHARACTERS:,} characters. Use fewer terms.")
    text = _without_markup(tidy(value))
    if re.fullmatch(r"-?\d+(\.\d+)?", text):
        return [(_degree(text), 1.0)]
    if re.search(r"[:=]", text):
        return _pairs(text)
    if re.fullmatch(r"[\[(]?[\d.,;\s]+[\])]?", text) and len(items := re.findall(r"[\d.]+", text)) > 1:
        raise _bare_list(list(items))
    terms = _polynomial(text)
    if EDGES.search(value) and (total := sum(weight / (power + 1) for power, weight in terms)) > 0:
        users = " + ".join(f"{weight / (power + 1) / total:.4g}x^{power + 1}" for power, weight in terms)
        raise InputError(
            f"is a λ, which usually counts edges, and would then mean Λ = {users}. "
            "Give that, or leave out the λ if its weights are shares of users."
        )
    return terms


def _without_markup(text: str) -> str:
    text = text.strip("\"'“”‘’`").replace("**", "^")
    text = re.sub(r"\\[dt]?frac\{([^{}]*)\}\{([^{}]*)\}", r"\1/\2", text)
    text = re.sub(r"\\cdot|\\times|[·⋅×∗]|\.\*", "*", text).replace("x.^", "x^")
    text = re.sub(r"\\left|\\right|\\[,;! ()\[\]]|[$~]", "", text).strip()
    # The left side of "Λ(x) = ...", but not of "Λ2 = 0.5".
    text = re.sub(r"^(\\?lambda|λ|l)(_?\{?\d+\}?\s*\([xz]\)|\s*\([xz]\))?\s*=", "", text)
    return text.replace("{", "").replace("}", "").strip().rstrip(".,;")


def _pairs(text: str) -> Terms:
    text = re.sub(r"\\?lambda_?|λ_?|[\"'\[\]]", "", text)
    pieces = re.split(r"(?:^|[,;\s])(-?[\d.]+) ?[:=]", " ".join(text.split()))
    if pieces[0].strip() or len(pieces) == 1:
        raise InputError(f"is not a list of degree:weight pairs. {_HOW}")
    return [(_degree(q), _weight(weight.strip(",; "))) for q, weight in zip(pieces[1::2], pieces[2::2], strict=True)]


def _polynomial(text: str) -> Terms:
    if re.search(r"[\d.]\s+[\d.]", text):  # joining the digits would change the meaning
        raise InputError(f"has two numbers with no + between them. {_HOW}")
    if re.search(r"\([^()]*[\dx]\s*[-+]", text):
        raise InputError(f"has a sum in brackets. Multiply it out. {_HOW}")
    text = re.sub(r"[\s()]", "", text)
    terms: Terms = []
    position = 0
    while position < len(text) or not terms:
        term = _TERM.match(text, position)
        if not term or not (term["weight"] or term["x"]) or (terms and not term["sign"]):
            where = f"cannot be read at {quoted(text[position:])}" if text else "is empty"
            raise InputError(f"{where}. {_HOW}")
        weight = _weight(term["weight"] or 1) * _weight(f"1/{term['divisor'] or 1}")
        degree = _degree(term["degree"] or 1) if term["x"] else 0
        terms.append((degree, -weight if term["sign"] == "-" else weight))
        position = term.end()
    return terms


def _degree(value: object) -> int:
    try:
        number = exact(value)
    except InputError:
        number = None
    if number is None or number < 0 or number != number.to_integral_value():
        raise InputError(f"has the degree {quoted(value)}, but a degree is a whole number of replicas. {_HOW}")
    return int(number)


def _weight(value: object) -> float:
    try:
        return real(value.replace(",", ".") if isinstance(value, str) else value)
    except InputError:
        raise InputError(f"has the weight {quoted(value)}, which is not a number. {_HOW}") from None


def _bare_list(items: list[object]) -> InputError:
    weights = [_weight(item) for item in items[:16]]
    if sum(weights) not in (1, 100) and all(weight >= 1 and weight % 1 == 0 for weight in weights):
        return InputError("lists degrees without their shares. For two or three equally often, write 0.5x^2+0.5x^3.")
    start = 1 if weights and weights[0] else 0  # nobody sends no replica
    lower, higher = (
        "+".join(f"{weight:g}x^{degree}" for degree, weight in enumerate(weights, first) if weight) or "0"
        for first in (start, start + 1)
    )
    return InputError(
        f"is a bare list, which may start at degree {start} ({lower}) or at degree {start + 1} ({higher}). "
        "Write the polynomial that you mean."
    )
