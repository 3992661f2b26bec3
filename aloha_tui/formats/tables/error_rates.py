"""A measured error curve in a file: packet error rates against the SINR."""

import math
import re

from aloha_tui.formats.cells import words_of
from aloha_tui.formats.tables.columns import Axis
from aloha_tui.formats.tables.curves import Curve, Pair, found_in, read_curves
from aloha_tui.formats.user_file import UserFile
from aloha_tui.text import InputError, located, printable, quoted

_SUCCESS = {"success", "psr", "pdr", "prr", "delivery", "reception"}


def _is_per_bit(header: str) -> bool:
    return bool(re.search(r"\be ?b ?n ?[0o]\b", " ".join(words_of(header))))


def _rank_sinr(header: str) -> int:
    words = words_of(header)
    if {"dbm", "hz", "rssi", "distance", "load"} & set(words):
        return -1
    if {"sinr", "snr", "sir", "cnr", "cinr"} & set(words) or re.match(r"(e ?s|c) ?n ?[0o]?\b", " ".join(words)):
        return 3
    return 2 if _is_per_bit(header) else int(words in (("db",), ("x",)))


def _rank_rate(header: str) -> int:
    words = set(words_of(header))
    if words & {"per", "bler", "fer", "plr", "wer", "cer"} and not words & {"bit", "symbol"}:
        return 3
    if words & {"ber", "ser", "bit", "symbol", "pb"}:
        return -1
    if words & {"error", "loss", "outage", "failure"}:
        return 3 if words & {"packet", "frame", "block"} else 2
    return int(bool(words & _SUCCESS) or words in ({"rate"}, {"y"}))


_SINR = Axis("SINR", _rank_sinr, "is no plain ratio of signal to noise. Give the SINR in dB, in a column named snr_db.")
_RATE = Axis(
    "packet error rate",
    _rank_rate,
    "counts errors of bits or symbols (BER), but an error curve needs those of packets. Give the PER, FER or BLER.",
)


def _fault(curve: Curve) -> str:
    wrong = (
        f"{where} has an error rate of {rate:g}. Use 0 to 1." for where, _, rate in curve.pairs if not 0 <= rate <= 1
    )
    return next(wrong, "")


def error_rates_in(file: UserFile) -> tuple[list[Pair], str]:
    """Read pairs of an SINR in dB and a packet error rate. Also return the start of the note on the file."""
    (curve,) = read_curves(file, _SINR, _RATE, most=1, fault=_fault)
    pairs, (of_x, of_y) = list(curve.pairs), curve.evidence
    with located(printable(str(file.path))):
        if _rank_rate(of_y) < 0:
            raise InputError(f"{quoted(of_y)} {_RATE.refusal}")
        if _rank_sinr(of_x) == 2:
            raise InputError(
                f"{quoted(of_x)} is the energy of a bit, and not the SINR. Add 10·log₁₀ of the information bits "
                "per symbol to each value, and name that column sinr_db."
            )
        if {"linear", "lin"} & set(words_of(of_x)) and "db" not in words_of(of_x):
            if wrong := [pair for pair in pairs if pair.x <= 0]:
                raise InputError(f"{wrong[0].where} has a linear ratio of {wrong[0].x:g}, which has no dB. Remove it.")
            pairs = [pair._replace(x=round(10 * math.log10(pair.x), 9)) for pair in pairs]
            file.say("a linear ratio, converted to dB")
        else:
            file.say("in dB")
    if _SUCCESS & set(words_of(of_y)) and _rank_rate(of_y) == 1:
        pairs = [pair._replace(y=round(1 - pair.y, 15)) for pair in pairs]
        file.say("a rate of success, taken from 1")
    return pairs, found_in([curve])
