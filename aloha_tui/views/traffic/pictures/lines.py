"""What a picture of traffic has a line for, and a row in its table."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from aloha_tui.display.cells import Span
from aloha_tui.display.cells.labels import brief, telling_apart, twins_name
from aloha_tui.display.cells.numbers import load_text
from aloha_tui.display.charts.chart import MARKS, Series
from aloha_tui.model.declaration import Parameter
from aloha_tui.model.decoders import Decoder
from aloha_tui.model.traffic import (
    ATTEMPTS,
    BACKOFF,
    BURST,
    BURST_FRAME,
    DEVICES,
    LOAD,
    RETRY,
    RULE,
    RUNS,
    Setup,
    load_of,
    of_traffic,
    size_of,
)
from aloha_tui.simulation.intervals import Floats
from aloha_tui.studies.traffic.request import Case, Point, TrafficRequest
from aloha_tui.text import counted

_KEPT_ROLES = ("kept1", "kept2", "kept3", "accent", "exchange")


@dataclass(frozen=True)
class Line:
    label: str
    role: str
    mark: str
    points: tuple[Point, ...]
    """One, or against the load one for each. Their cases may be without the burst, or with one."""
    dotted: bool = False

    def series(self, x: Floats, y: Floats, band: tuple[Floats, Floats] | None = None) -> Series:
        return Series(x, y, self.role, self.label, self.mark, "dotted" if self.dotted else "solid", band)

    @property
    def sample(self) -> list[str | Span]:
        return self.series(np.zeros(0), np.zeros(0)).sample()

    def point_at(self, load: float) -> Point:
        return min(self.points, key=lambda point: abs(point.load - load))

    def of_cases(self, cases: Sequence[Case | None], label: str) -> "Line":
        """The same line of other cases, with more words in its label."""
        points = tuple(point._replace(case=case) for point, case in zip(self.points, cases, strict=True) if case)
        return replace(self, points=points, label=", ".join(filter(None, (self.label, label))))


def compared_lines(request: TrafficRequest) -> list[Line]:
    """A line for each setup and decoder, labelled by what differs. Decoders that cannot differ share one."""
    groups: dict[object, list[Point]] = {}
    for point in sorted(request.points, key=lambda point: (point.number, -request.decoders.index(point.decoder))):
        groups.setdefault((point.number, point.case.decoder), []).append(point)
    names, lines = _setup_names(request), []
    for points in groups.values():
        number, decoder = points[0].number, points[0].decoder
        several = len(request.decoders) > 1
        decoders = twins_name(list(dict.fromkeys(point.decoder for point in points))) if several else ""
        label = ", ".join(filter(None, (names[number], decoders)))
        role, mark = (
            (_KEPT_ROLES[number - 1], "ABCDE"[number - 1]) if number else (decoder, MARKS[decoder] if several else "")
        )
        of_decoder = tuple(point for point in points if point.decoder == decoder)
        lines.append(Line(label, role, MARKS[decoder] if several else mark, of_decoder))
    return lines


def lines_of(request: TrafficRequest) -> list[Line]:
    """The lines that are compared, and those that the picture sets beside them. The first is the one in front."""
    lines = compared_lines(request)
    if request.beside == "loads":
        return [start for line in lines for start in _both_starts(line, alone=len(lines) == 1)]
    front = lines[0]
    if request.beside == "frames" and front.points[0].case.demand.burst and len(lines) == 1:
        calm = front.of_cases([front.points[0].case.calm], "without")
        return [replace(front, label="with burst"), replace(calm, role="lit", mark="○")]
    return list(map(_named, lines))


def decoder_name(point: Point) -> str:
    """The name of a point's decoder, or "no cancelling" where it has nothing to cancel and its name would mislead."""
    idle = point.case.decoder == Decoder.NON_COOPERATIVE != point.decoder
    return "no cancelling" if idle else point.decoder


def _named(line: Line) -> Line:
    return replace(line, label=line.label or decoder_name(line.points[0]))


def _both_starts(line: Line, *, alone: bool) -> list[Line]:
    calm = line.of_cases([point.case.calm for point in line.points], "calm start" if alone else "calm")
    after = line.of_cases([point.case.after_burst for point in line.points], "after a burst" if alone else "burst")
    after = replace(after, role="stuck", mark="▲") if alone else replace(after, dotted=True)
    return [calm, after] if after.points else [_named(line)]


def _setup_names(request: TrafficRequest) -> list[str]:
    """For each setup, its values of the keys in which any differs from the first."""
    first, *others = setups = request.setups
    differing = {key for other in others for key in other.differences(first)} - {*([LOAD] if request.loads else [])}
    differing = differing - {RUNS} or differing
    if BURST_FRAME in differing:  # the burst's words name its frame
        differing = differing - {BURST_FRAME} | {BURST}
    keys = [key for key in RULE.values() if key in differing]
    plain = [of_traffic(setup.scenario) for setup in setups]
    return [
        ", ".join(filter(None, (of_scenario, *(rule_text(setup, key) for key in keys if _tells(setup, key, keys)))))
        for setup, of_scenario in zip(setups, telling_apart(plain), strict=True)
    ]


def _tells(setup: Setup, key: Parameter[Any], keys: Sequence[Parameter[Any]]) -> bool:
    """Whether a key belongs in a setup's label. Beside other keys, one that has no effect is left out."""
    idle = (key is BACKOFF and setup.rule.backoff == 1) or key.name in setup.rule.idle_keys
    return not (idle and set(keys) - {RETRY, BACKOFF})


def rule_text(setup: Setup, key: Parameter[Any]) -> str:
    """One key of the rule in a few words."""
    rule = setup.rule
    if key is LOAD:
        return f"G {load_text(load_of(setup))}"
    if key is DEVICES:
        return counted(size_of(setup)[0] * setup.channels, "device")
    if key is ATTEMPTS:
        return counted(rule.attempts, "attempt") if rule.attempts else "unlimited attempts"
    if key is BURST:
        return f"burst {rule.burst:g} at {rule.burst_frame}" if rule.burst else "no burst"
    return brief(key, getattr(rule, key.name))


def shared_rule(request: TrafficRequest, *names: str) -> str:
    """Describe those of these keys of the rule that all setups share, and that have an effect."""
    first, rule = request.setups[0], request.setups[0].rule
    left_out = {key.name for other in request.setups for key in other.differences(first)}
    left_out |= {"burst"} if "burst_frame" in left_out or not rule.burst else set()
    left_out |= {"backoff"} if rule.backoff == 1 else set()
    left_out |= set.intersection(*(setup.rule.idle_keys for setup in request.setups))
    if request.loads or (first.scenario.has_units and left_out & {"load", "devices"}):
        left_out |= {"load", "devices"} if first.scenario.has_units else {"load"}
    if len({point.devices for point in request.points}) > 1:
        left_out.add("devices")
    return " · ".join(rule_text(first, RULE[name]) for name in names if name not in left_out)
