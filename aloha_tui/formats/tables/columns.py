"""Which columns of a block are x, which are curves, and which tell one curve's rows from another's."""

import re
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from functools import cached_property

from aloha_tui.formats.cells import words_of
from aloha_tui.formats.tables.blocks import Block, is_gap, number_in
from aloha_tui.formats.user_file import UserFile
from aloha_tui.text import InputError, quoted

MOST_COLUMNS = 100
_ASIDES = {
    *("std", "stdev", "stddev", "sd", "se", "sem", "stderr", "err", "ci", "margin"),
    *("runs", "frames", "samples", "trials", "seed", "index", "unnamed", "id"),
}
"""Words for a column that goes with a curve, and is none itself."""
_BOUNDS = {"low", "high", "lower", "upper", "lo", "hi", "min", "max"}
"""Words that mean the same, but only alone or with another column's name."""
_GROUPS = {"mcs", "scheme", "curve", "series", "case", "cqi", "sf", "code", "delta", "stations", "slots", "replicas"}


@dataclass(frozen=True)
class Axis:
    """What a caller knows about the names of an axis."""

    name: str
    rank: Callable[[str], int]
    """How well a header fits: the higher the better, 0 if it is unknown, and below 0 if it means something else."""
    refusal: str = ""
    """What is wrong with a header that means something else."""
    is_likely: Callable[[Sequence[float]], bool] = lambda values: len(values) < 2 or len(set(values)) > 1
    """Whether a column without a telling header could hold this axis."""


@dataclass(frozen=True)
class Columns:
    block: Block
    x: Axis
    y: Axis

    @cached_property
    def cells(self) -> list[list[str]]:
        rows = [row.cells for row in self.block.rows]
        if (width := max(map(len, rows))) > MOST_COLUMNS:
            raise InputError(f"it has more than {MOST_COLUMNS} columns. Keep those that you need.")
        return [[row[column] if column < len(row) else "" for row in rows] for column in range(width)]

    @cached_property
    def headers(self) -> list[str]:
        given = self.block.header or []
        return [" ".join("".join(given[column : column + 1]).split()) for column in range(len(self.cells))]

    def name(self, column: int) -> str:
        return self.headers[column] or f"column {column + 1}"

    @cached_property
    def numeric(self) -> list[int]:
        columns = []
        for column, cells in enumerate(self.cells):
            filled = [
                cell for cell in cells[:: len(cells) // 200 + 1] if number_in(cell) is not None or not is_gap(cell)
            ]
            if 2 * sum(number_in(cell) is not None for cell in filled) >= max(len(filled), 1):
                columns.append(column)
        return columns

    def _is_aside(self, column: int) -> bool:
        words = words_of(self.headers[column])
        rest = tuple(word for word in words if word not in _BOUNDS)
        if rest != words and (not rest or rest in map(words_of, self.headers)):
            return True
        is_index = not words and column == 0 and any(self.headers)
        return bool(_ASIDES & set(words)) or words == ("n",) or is_index or column == self.gnuplot_type

    @cached_property
    def gnuplot_type(self) -> int | None:
        """The column in which gnuplot says whether a point is in range, out of it, or undefined."""
        return len(self.cells) - 1 if set(self.cells[-1]) <= set("iou") else None

    def _best(self, axis: Axis, columns: Sequence[int]) -> list[int]:
        """The columns whose headers fit an axis best, or all if no header is known."""
        ranks = {column: axis.rank(self.headers[column]) for column in columns}
        if max(ranks.values()) <= 0 and (wrong := [column for column in columns if ranks[column] < 0]):
            raise InputError(f"its column {quoted(self.headers[wrong[0]])} {axis.refusal}")
        return [column for column in columns if ranks[column] == max(ranks.values())]

    def xs(self, picked: Collection[str], file: UserFile) -> list[int]:
        """The columns that hold x: one, or several where curves stand side by side. None if the file does not say."""
        self._check_delimiters()
        if chosen := [column for column in self.numeric if self.name(column) in picked]:
            return [best for column in chosen for best in self._best(self.x, [column])]
        if not (named := [column for column in self.free if self.x.rank(self.headers[column]) > 0]):
            first = self._best(self.x, self.free or self.numeric)[:1]
            return first if re.fullmatch(r"(row )?\d*", self.headers[first[0]]) else []
        best = self._best(self.x, named)
        if len(best) == 1 or all(self._columns_with(column, best) for column in best):
            return best
        names = [self.name(column) for column in best]
        return [best[names.index(file.one_of(list(dict.fromkeys(names)), f"the {self.x.name}"))]]

    @cached_property
    def free(self) -> list[int]:
        """The columns of numbers that could be x, as their headers name nothing else."""
        ranks = {
            column: (self.x.rank(self.headers[column]), self.y.rank(self.headers[column])) for column in self.numeric
        }
        return [column for column, (x, y) in ranks.items() if x >= max(y, 1) or (y <= 0 and not self._is_aside(column))]

    def _check_delimiters(self) -> None:
        first = self.block.rows[0]
        odd = [cell for cell in first.cells if re.fullmatch(r"[\W\d]*\d\W+\d[\W\d]*", cell) and number_in(cell) is None]
        if odd and not self.block.header:
            raise InputError(
                f"{first.where} has {quoted(odd[0])}, which is not one number. Use one delimiter throughout."
            )

    def _columns_with(self, x: int, xs: Sequence[int]) -> list[int]:
        """The columns of numbers that belong to one x."""
        if len(xs) == 1:
            return [column for column in self.numeric if column != x]
        end = min((other for other in xs if other > x), default=len(self.cells))
        return [column for column in self.numeric if x < column < end]

    def groups(self, x: int, picked: Collection[str]) -> list[int]:
        """The columns that name each row's curve: those that set apart rows of the same x, or whose kind says so."""
        rows = len(self.cells[x])
        others = [column for column in range(len(self.cells)) if column != x and not self._is_aside(column)]
        ranks = {column: self.y.rank(self.headers[column]) for column in others}
        others = [column for column in others if column not in self.numeric or not ranks[column]]
        others = [column for column in others if all(self.cells[column]) and self.name(column) not in picked]
        named = {column for column in others if _GROUPS & set(words_of(self.headers[column]))}
        named |= set(others) - set(self.numeric)
        others.sort(key=lambda column: (column in self.numeric, column not in named, len(set(self.cells[column]))))
        grouping: list[int] = []
        for column in others:
            kinds, before = len(set(self.cells[column])), self._distinct([x, *grouping])
            if column in self.numeric and not set(self.numeric) - {x, column, *grouping}:
                break  # one must be left to draw
            parts = before <= 0.75 * self._distinct([x, *grouping, column]) and (column in named or 2 * kinds <= rows)
            if parts or (column in named and not grouping and 1 < kinds <= rows / 2):
                grouping.append(column)
        return sorted(grouping)

    def _distinct(self, columns: Sequence[int]) -> int:
        return len(set(zip(*(self.cells[column] for column in columns), strict=True)))

    def ys(self, x: int, xs: Sequence[int], groups: Collection[int], picked: Collection[str]) -> list[int]:
        """The curves that go with one x. `picked` names any that the user has chosen."""
        columns = [column for column in self._columns_with(x, xs) if column not in groups]
        if picked:
            columns = [column for column in columns if self.name(column) in picked]
            return [best for column in columns for best in self._best(self.y, [column])]
        if not columns:
            raise InputError(f"{self.block.rows[0].where} is not two numbers. Write one pair on each line.")
        return self._best(self.y, [column for column in columns if not self._is_aside(column)] or columns)
