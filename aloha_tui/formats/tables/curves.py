"""The curves in a table of points. Each is kept apart from the others, under its name."""

from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import islice, permutations, zip_longest
from typing import NamedTuple

from aloha_tui.formats.cells import is_no_data, words_of
from aloha_tui.formats.reading import read_text
from aloha_tui.formats.tables.blocks import MOST_TABLE_BYTES, Line, is_gap, not_numbers, number_in, read_blocks
from aloha_tui.formats.tables.columns import Axis, Columns
from aloha_tui.formats.user_file import UserFile
from aloha_tui.text import InputError, counted, located, printable, quoted, some_of

MOST_CURVES = 200
MOST_TRIED = 60
"""Pairs of columns that are tried, to offer those that fit."""


class Pair(NamedTuple):
    where: str
    x: float
    y: float


@dataclass(frozen=True)
class Curve:
    pairs: tuple[Pair, ...]
    skipped: tuple[str, ...]
    columns: tuple[str, str]
    """The names of its x and y."""
    evidence: tuple[str, str]
    """What the file says that its x and y are: their headers, or else its title."""
    unused: tuple[str, ...]
    title: str
    group: tuple[str, ...]
    name: str = ""
    """What tells it from the file's other curves, if there are any."""


Fault = Callable[[Curve], str]
"""Why a curve's numbers cannot be what the caller wants, or nothing."""


def read_curves(file: UserFile, x: Axis, y: Axis, *, most: int, fault: Fault = lambda curve: "") -> list[Curve]:
    """The curves that the file's name picks, or else all that have no `fault`. More than `most` is a choice."""
    text = read_text(file.path, most=MOST_TABLE_BYTES)
    with located(printable(str(file.path))):
        blocks = read_blocks(text, file, lambda name: x.rank(name) > 0, lambda name: bool(x.rank(name) or y.rank(name)))
        _check_count(len(blocks))
        tables = [Columns(block, x, y) for block in blocks]
        picked_x, picked = _picked_columns(tables, file)
        curves = _named([curve for table in tables for curve in _plain_curves(table, picked_x, picked, file, fault)])
        if wanted := set(file.picked(curve.name for curve in curves)):
            curves = [curve for curve in curves if curve.name in wanted]
        parts = set(file.picked((part for curve in curves for part in (curve.title, *_bare(curve))), offer=False))
        curves = [curve for curve in curves if parts <= {curve.title, *_bare(curve)}]
        file.check_picks()
        if not curves:
            raise InputError("no curve in it has a point, or fits all that is picked. Check its columns.")
        faults = {curve.name: problem for curve in curves if (problem := fault(curve))}
        if len(faults) == len(curves):
            raise InputError(faults[curves[0].name])
        if len(curves := [curve for curve in curves if curve.name not in faults]) > most:
            problem = f"It holds {len(curves)} curves, but there is room for {most}"
            raise file.choice(problem, [curve.name for curve in curves])
    if faults:
        file.warn(f"{some_of(faults)} left out. In the first, {next(iter(faults.values()))}")
    _give_account(curves, file)
    return curves


def _picked_columns(tables: Sequence[Columns], file: UserFile) -> tuple[list[str], list[str]]:
    """The columns that are picked as x, and as y. Y@X picks both."""
    names, x, y = [table.name(column) for table in tables for column in table.numeric], tables[0].x, tables[0].y
    xs = file.picked((name for name in names if x.rank(name) > max(y.rank(name), 0)), offer=False)
    ys = file.picked(name for name in names if x.rank(name) <= max(y.rank(name), 0))
    pairs = {"@".join(pair): pair for pair in permutations(dict.fromkeys(names), 2) if "@" in file.picks}
    both = [pairs[pick] for pick in file.picked(pairs, offer=False)]
    return [*xs, *(pair[1] for pair in both)], [*ys, *(pair[0] for pair in both)]


def _plain_curves(
    table: Columns, picked_x: Collection[str], picked: Collection[str], file: UserFile, fault: Fault
) -> list[Curve]:
    """A block's curves, if it is plain which columns hold them. Otherwise stop, and offer the pairs that could."""
    xs, name = table.xs(picked_x, file), table.x.name
    curves = list(_curves_in(table, xs, picked))

    def are_likely(curves: Sequence[Curve]) -> bool:
        return all(table.x.is_likely([pair.x for pair in curve.pairs]) for curve in curves)

    def fits(y: int, x: int) -> bool:
        with suppress(InputError):
            fitting = list(_curves_in(table, table.xs([table.name(x)], file), [table.name(y)]))
            return bool(fitting) and (are_likely(fitting) or len(table.numeric) == 2) and not any(map(fault, fitting))
        return False

    is_named = picked_x or (xs and table.x.rank(table.headers[xs[0]]) > 1)
    has_values = picked or any(table.headers) or len({curve.columns for curve in curves}) < 2
    if xs and has_values and (is_named or are_likely(curves)):
        return curves
    pairs = ((y, x) for x in table.free for y in table.numeric if x != y and (not picked or table.name(y) in picked))
    if ways := [f"{table.name(y)}@{table.name(x)}" for y, x in islice(pairs, MOST_TRIED) if fits(y, x)]:
        raise file.choice(f"It does not say which columns hold the values and the {name}", ways)
    raise InputError(next(filter(None, map(fault, curves)), f"it has no {name}. Name that column so in a header."))


def _check_count(curves: int) -> None:
    if curves > MOST_CURVES:
        raise InputError(f"it holds more than {MOST_CURVES} curves. Keep those that you need.")


def _bare(curve: Curve) -> list[str]:
    """A curve's groups, such as `mcs 2`, and their values alone."""
    return [*curve.group, *(part.rpartition(" ")[2] for part in curve.group)]


def _give_account(curves: Sequence[Curve], file: UserFile) -> None:
    xs, ys = (dict.fromkeys(curve.columns[side] for curve in curves) for side in (0, 1))
    values = "each" if len(ys) > 1 and list(ys) == [curve.name for curve in curves] else some_of(ys, 5)
    file.say(f"{values} against {some_of(xs)}")
    if unused := dict.fromkeys(name for curve in curves for name in curve.unused if name not in (*xs, *ys)):
        file.say(f"not used: {some_of(unused)}")
    if skipped := list(dict.fromkeys(where for curve in curves for where in curve.skipped)):
        file.say(f"{len(skipped):,} skipped")
        file.warn_of_rows(skipped, "row", "without a value skipped")


def _curves_in(table: Columns, xs: Sequence[int], picked: Collection[str]) -> Iterator[Curve]:
    block = table.block
    groups = table.groups(xs[0], picked) if len(xs) == 1 else []
    members: dict[tuple[str, ...], list[int]] = {}
    for index, row in enumerate(block.rows):
        is_regular = len(row.cells) <= len(block.header) if block.header else len(row.cells) <= len(block.rows[0].cells)
        if not is_regular and (not block.header or number_in(row.cells[-1]) is not None):
            raise not_numbers(row)
        members.setdefault(tuple(_group(table, column, index) for column in groups), []).append(index)
    unused = tuple(table.name(column) for column in table.numeric if column not in groups)
    for x in xs:
        for y in table.ys(x, xs, groups, picked):
            for group, indices in members.items():
                pairs, skipped = _pairs(table, x, y, indices)
                for number, part in enumerate(parts := _parted(pairs, table)):
                    _check_count(len(members) * len(parts))
                    above = [line for index, line in block.titles.items() if index <= next(iter(part))]
                    title = _title(above[-1], x, y, side_by_side=len(xs) > 1) if above else ""
                    said = (table.headers[x], table.headers[y]) if block.header else (title, title)
                    names, gaps = (table.name(x), table.name(y)), () if number else tuple(skipped)
                    yield Curve(tuple(part.values()), gaps, names, said, unused, title, group)


def _group(table: Columns, column: int, index: int) -> str:
    cell = table.cells[column][index]
    return f"{table.name(column)} {cell}" if column in table.numeric else cell


def _title(line: Line, x: int, y: int, *, side_by_side: bool) -> str:
    return next(filter(None, line.cells[x : y + 1]), "") if side_by_side else line.words


def _pairs(table: Columns, x: int, y: int, indices: Sequence[int]) -> tuple[dict[int, Pair], list[str]]:
    """The points by the position of their rows, and where the rows with a gap stand."""
    headers = [table.headers[column] for column in (x, y)]
    scales = [100 if "%" in header or "percent" in words_of(header) else 1 for header in headers]
    pairs, skipped = {}, []
    for index in indices:
        row, cells = table.block.rows[index], (table.cells[x][index], table.cells[y][index])
        numbers = [
            float(number if "%" in cell else number / scale)
            for cell, scale in zip(cells, scales, strict=True)
            if (number := number_in(cell)) is not None
        ]
        is_undefined = table.gnuplot_type is not None and row.cells[-1] == "u"
        if len(numbers) == 2 and not is_undefined and not (numbers[1] < 0 and is_no_data(numbers[1] * scales[1])):
            pairs[index] = Pair(row.where, *numbers)
        elif not all(is_gap(cell) or number_in(cell) is not None for cell in cells):
            raise not_numbers(row)
        elif any(cells):
            skipped.append(row.where)
    return pairs, skipped


def _parted(pairs: dict[int, Pair], table: Columns) -> list[dict[int, Pair]]:
    """Split points into curves: at a new title, and where x starts over after a break or at a value that it had."""
    parts: list[dict[int, Pair]] = []
    xs: list[float] = []
    seen: set[float] = set()
    steps: set[bool] = set()
    for (index, pair), following in zip_longest(pairs.items(), list(pairs.values())[1:]):
        title = table.block.titles.get(index)
        titled = title is not None and (title.after_blank or not title.is_comment)
        turns = len(steps) == 1 and pair.x != xs[-1] and (pair.x > xs[-1]) not in steps
        goes_on = following is not None and (following.x > pair.x) in steps
        if not parts or titled or (turns and goes_on and (index in table.block.breaks or pair.x in seen)):
            parts.append({})
            xs, seen, steps = [], set(), set()
        if xs and pair.x != xs[-1]:
            steps.add(pair.x > xs[-1])
        xs.append(pair.x)
        seen.add(pair.x)
        parts[-1][index] = pair
    return parts


def _named(curves: Sequence[Curve]) -> list[Curve]:
    """Name the curves by as little as tells them apart: their groups and columns, then titles, then numbers."""
    _check_count(len(curves))
    if len(curves) < 2:
        return list(curves)
    by_column = len({curve.columns[1] for curve in curves}) > 1
    parts = [[*curve.group, *([curve.columns[1]] if by_column else [])] for curve in curves]
    if len(set(map(tuple, parts))) < len(curves):
        parts = [[curve.title, *words] for curve, words in zip(curves, parts, strict=True)]
    names = [printable(" ".join(filter(None, words)))[:60].strip() for words in parts]
    return [
        replace(curve, name=name if name and names.count(name) == 1 else f"{name or 'curve'} {number}")
        for number, (curve, name) in enumerate(zip(curves, names, strict=True), 1)
    ]


def found_in(curves: Sequence[Curve]) -> str:
    """Say how many points and curves were read, as the start of the note on a file."""
    points = counted(sum(len(curve.pairs) for curve in curves), "point")
    if len(curves) > 1:
        return f"{points} in {len(curves)} curves ({some_of((curve.name for curve in curves), 5)})"
    return f"{points} of {quoted(curves[0].name)}" if curves[0].name else points
