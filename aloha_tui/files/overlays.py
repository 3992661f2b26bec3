"""Somebody else's points in a file."""

import os
import re
from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path

from aloha_tui.formats.cells import words_of
from aloha_tui.formats.reading import read_text, user_path
from aloha_tui.formats.tables.blocks import MOST_TABLE_BYTES
from aloha_tui.formats.tables.columns import Axis
from aloha_tui.formats.tables.curves import Curve, found_in, read_curves
from aloha_tui.formats.user_file import UserFile, split_name
from aloha_tui.model.parameters import MOST_LOAD
from aloha_tui.studies.metrics import METRICS, THROUGHPUT
from aloha_tui.studies.overlay import MOST_OVERLAYS, MOST_POINTS, SLACK, Overlay
from aloha_tui.text import InputError, quoted

TABLE_EXTENSIONS = (".csv", ".tsv", ".txt", ".dat")
LIKELY_LOAD = 20
"""A column that is not named as the load and goes beyond this more likely counts users."""
_LOADS = {"load", "traffic", "offered", "last", "carga", "carico", "нагрузка"}
_NO_METRICS = {"ber", "delay", "latency", "energy", "age", "collision", "collisions", "idle"}
_NO_LOADS = {"snr", "sinr", "db", "eb", "es", "users", "devices", "nodes", *_NO_METRICS}


def _rank_load(header: str) -> int:
    words = words_of(header)
    if _LOADS & set(words) or words[:1] == ("g",):
        return 3 if words == ("load",) else 2
    return 1 if words[:1] == ("x",) else -1 if _NO_LOADS & set(words) else 0


def _could_be_loads(values: Sequence[float]) -> bool:
    return max(values) <= LIKELY_LOAD and (len(values) < 2 or len(set(values)) > 1)


def _metric_named(header: str) -> str | None:
    """The metric that a header names, by the longest of its names that fits, unless two fit as well."""
    header = re.sub(r"(?i)(path|return|insertion)[-_ ]?loss", "radio", header)
    words = " ".join(words_of(re.sub(r"\(.*\)|\[.*\]", "", header) or header))
    everything = " ".join(words_of(re.sub(r"(?<=\w[ _(])per(?=[ _]\w)", " ", header)))  # "per slot" is no error rate
    fits = [
        (len(name.split()), metric.name)
        for metric in METRICS.values()
        for name in (metric.name, *metric.headers)
        if (words == name if len(name) == 1 else f" {name} " in f" {everything} ")
    ]
    best = {name for length, name in fits if length == max(fits)[0]}
    return best.pop() if len(best) == 1 else None


def _rank_value(metric: str, header: str) -> int:
    if named := _metric_named(header):
        return 4 if named == metric else 3 if named == "throughput" else 2
    words = words_of(header)
    return -1 if _NO_METRICS & set(words) else int(words in (("y",), ("value",)))


def overlays_of(name: str | os.PathLike[str], metric: str, *, most: int = MOST_OVERLAYS) -> list[Overlay]:
    """An overlay for each curve in a file. Its values are the chosen metric's, unless its header names another."""
    file = UserFile(name)
    loads = Axis(
        "load",
        _rank_load,
        "is no load. Give the load G, in users per station and slot, and name it load.",
        _could_be_loads,
    )
    values = Axis("value", partial(_rank_value, metric), f"is none of the metrics: {', '.join(METRICS)}.")
    curves = read_curves(file, loads, values, most=most, fault=partial(_fault, metric))
    overlays = [_overlay(curve, file, metric) for curve in curves]
    file.say(f"as {' and '.join(dict.fromkeys(overlay.metric for overlay in overlays))}")
    file.finish(found_in(curves))
    return overlays


def _metric_of(curve: Curve, chosen: str) -> str:
    return next(filter(None, map(_metric_named, (curve.evidence[1], *curve.group, curve.title))), chosen)


def _fault(chosen: str, curve: Curve) -> str:
    if len(curve.pairs) > MOST_POINTS:
        return f"it has {len(curve.pairs):,} points, but an overlay takes {MOST_POINTS:,}. Thin them out."
    if len(curve.pairs) > 1 and len({pair.x for pair in curve.pairs}) == 1:
        return (
            f"{quoted(curve.columns[0])} is the same at every point, so it is no load. Pick a curve of several loads."
        )
    metric = _metric_of(curve, chosen)
    aim = min(SLACK, 0.02 * max(pair.x for pair in curve.pairs))  # by which a digitiser may miss
    for where, load, value in curve.pairs:
        most = load + aim if metric == THROUGHPUT.name else METRICS[metric].most + SLACK  # no more than is sent
        if not (-SLACK <= load <= MOST_LOAD and -SLACK <= value <= min(most, 1e12)):
            return (
                f"{where} has {load:g} and {value:g}, which is no load with its {metric}. Mend it, or say in the "
                f"header what {quoted(curve.columns[1])} holds: a metric's name, with % if it is in per cent."
            )
    return ""


def _overlay(curve: Curve, file: UserFile, chosen: str) -> Overlay:
    """Make an overlay from a file's curve. If its header names no metric, the header becomes its name in the legend."""
    header = curve.columns[1]
    is_telling = (
        header == curve.evidence[1] and not re.fullmatch(r"(row )?\d*", header) and not _rank_value(chosen, header)
    )
    name = curve.name or (header if file.picks or is_telling else file.path.stem)
    return Overlay(name, _metric_of(curve, chosen), tuple(sorted((pair.x, pair.y) for pair in curve.pairs)), file.name)


def overlays_in(value: object, metric: str, folder: Path = Path()) -> list[object]:
    """The value of the key `overlay`, with each file's name replaced by its curves."""
    overlays: list[object] = []
    for one in value if isinstance(value, list | tuple) else [value]:
        overlays += overlays_of(folder / user_path(str(one)), metric) if isinstance(one, str | Path) else [one]
    return overlays


def may_be_points(name: str) -> bool:
    """Whether a file is a table whose header names no coordinates, so that it may hold a curve's points."""
    with suppress(InputError):
        if (path := split_name(name)[0]).suffix.lower() in TABLE_EXTENSIONS:
            start = read_text(path, most=MOST_TABLE_BYTES)[:2000].lower()
            return not re.search(r"\b(lat|lon|lng|wkt|easting|point \()", start)
    return False
