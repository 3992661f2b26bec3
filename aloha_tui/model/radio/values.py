"""The two values of the radio that are more than a number: levels of power, and an error curve."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace

from aloha_tui.formats.reading import names_file
from aloha_tui.formats.tables.error_rates import error_rates_in
from aloha_tui.formats.user_file import UserFile
from aloha_tui.model.declaration import Kind, optional, real
from aloha_tui.model.radio.draws import threshold_db
from aloha_tui.text import InputError, blaming, located, log, numbers, prefixed, printable, quoted

OFFSET = real(-150, 150, step=3)
THRESHOLD = real(-60, 60, step=1)
MOST_LEVELS = MOST_ROWS = 1000
MOST_RISE = 0.01
"""A measured curve may rise by so much through noise alone."""


@dataclass(frozen=True)
class Levels:
    """Offsets in dB that are equally likely, or with `between` the two ends of a range."""

    values: tuple[float, ...] = (0.0,)
    between: bool = False

    @property
    def vary(self) -> bool:
        return len(set(self.values)) > 1

    def __str__(self) -> str:
        return (".." if self.between else ",").join(map(numbers.shortest, self.values))


def read_levels(value: object) -> Levels:
    if isinstance(value, Levels):
        return value
    items = list(value) if isinstance(value, Iterable) and not isinstance(value, str) else [value]
    text = numbers.tidy(value).replace("db", "").strip("[]() ") if isinstance(value, str) else None
    if text is not None:
        items = list(re.split(r"\s*\.{2,3}\s*" if ".." in text else r"\s*[,;\s]\s*", text))
    if not 0 < len(items) <= MOST_LEVELS or (text and ".." in text and len(items) > 2) or ":" in (text or ""):
        raise InputError("is not a level, a list of levels or a range. Write 3, or 0,6 or 3..12.")
    values = tuple(OFFSET.read(item) + 0.0 for item in items)
    if len(set(values)) == 1:
        return Levels(values[:1])
    return Levels(tuple(sorted(values)), ".." in (text or ""))


def _nudge_levels(levels: Levels, direction: int) -> Levels:
    """Nudge power levels: make two, 3 dB further apart or closer."""
    span = max(levels.values) - min(levels.values) + 3 * direction
    return read_levels([min(levels.values), min(levels.values) + max(span, 0)])


LEVELS = Kind(read_levels, str, _nudge_levels, "DB")


@dataclass(frozen=True)
class ErrorCurve:
    sinrs: tuple[float, ...]
    rates: tuple[float, ...]

    @classmethod
    def of(
        cls, rows: Sequence[tuple[str, object, object]], warn: Callable[[str], object] = log.warning
    ) -> "ErrorCurve":
        """Make an error curve from rows of a line's name, an SINR in dB and a packet error rate."""
        if not 0 < len(rows) <= MOST_ROWS:
            raise InputError(f"has {len(rows):,} rows. Give 1 to {MOST_ROWS:,}.")
        table = []
        for where, sinr, rate in rows:
            try:
                table.append((THRESHOLD.read(sinr), -real(0, 1).read(rate), where))
            except InputError:
                raise InputError(
                    f"has {quoted(sinr)} and {quoted(rate)} in {where}. Write an SINR from -60 to 60 dB, "
                    f"and then a rate from 0 to 1."
                ) from None
        table.sort()
        levelled, lowest = [], 1.0
        for index, (sinr, negated, where) in enumerate(table):
            if -negated > lowest + MOST_RISE + 1e-12:
                raise InputError(
                    f"rises in {where}, from {lowest:g} to {-negated:g} at {sinr:g} dB. Make it fall or stay."
                )
            levelled += [where] if -negated > lowest else []
            lowest = min(lowest, abs(negated))
            table[index] = sinr, -lowest, where
        if levelled:
            warn(f"the error curve rises by {MOST_RISE:g} or less, and was levelled: {', '.join(levelled[:10])}.")
        return cls(tuple(row[0] for row in table), tuple(max(-row[1], 1e-30) if row[1] else 0.0 for row in table))

    def threshold(self, share: float = 0.5) -> float:
        return threshold_db(share, self.sinrs, self.rates, len(self.sinrs))

    def as_table(self) -> list[list[float]]:
        return [list(row) for row in zip(self.sinrs, self.rates, strict=True)]

    def __str__(self) -> str:
        return " ".join(":".join(map(numbers.shortest, row)) for row in self.as_table())

    def pretty(self) -> str:
        return f"½ at {self.threshold():.3g} dB" if self.rates[-1] <= 0.5 else f"{self.rates[-1]:.2g} at best"


def _read_curve(value: object) -> ErrorCurve:
    if isinstance(value, ErrorCurve):
        return value
    if names_file(value):
        with blaming("error_curve"):
            pairs_read, account = error_rates_in(file := UserFile(str(value)))
            with located(printable(str(file.path))), prefixed("the error curve "):
                curve = ErrorCurve.of(pairs_read, file.warn)
        file.finish(account)
        return curve
    rows = [pair.split(":") for pair in re.split(r"[\s,]+", value.strip())] if isinstance(value, str) else value
    pairs = [list(row) if isinstance(row, Iterable) else [] for row in rows] if isinstance(rows, Iterable) else [[]]
    if any(len(pair) != 2 for pair in pairs):
        raise InputError("is not a table of SINR and error rate. Name its file, or write pairs such as 0:1 3:0.1 6:0.")
    return ErrorCurve.of([(f"row {number}", sinr, rate) for number, (sinr, rate) in enumerate(pairs, 1)])


ERROR_CURVES = replace(
    optional(Kind(_read_curve, str, lambda curve, _: curve, "FILE", ErrorCurve.pretty), first=ErrorCurve((0,), (0,))),
    nudge=lambda curve, direction: curve if direction > 0 else None,
)
