"""Traffic's result, as far as it is worked out."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from aloha_tui.model.result import Result, Table
from aloha_tui.model.scenario import PARAMETERS, Scenario, plain
from aloha_tui.model.traffic import DEVICES, LOAD, RULE, RUNS
from aloha_tui.simulation.kernel.traffic import COLLECTED, SENT, WAITING
from aloha_tui.simulation.playing import Watched
from aloha_tui.simulation.run_counts import Counts, RunCounts
from aloha_tui.simulation.sweeps.curve import Curve
from aloha_tui.studies.traffic.figures import Figures
from aloha_tui.studies.traffic.jams import life_of
from aloha_tui.studies.traffic.request import Case, Point, TrafficRequest, trial_runs
from aloha_tui.text import counted

COLUMNS = (
    "decoder", "load", "devices", "runs", "throughput", "throughput_low", "throughput_high", "loss", "loss_low",
    "loss_high", "delay", "delay_low", "delay_high", "delay_95", "sends", "waiting", "age", "age_low", "age_high",
    "settled", "burst_collected", "burst_delay",
)  # fmt: skip
OF_JAMS = ("frames_to_jam", "frames_to_jam_low", "frames_to_jam_high")


@dataclass(frozen=True, repr=False, eq=False)
class Traffic(Result):
    """The result of simulating traffic.

    `points` and `history` are lists of dicts, as in JSON. `compare` has a result for each variation.
    """

    request: TrafficRequest
    counts: Mapping[Case, RunCounts] = field(default_factory=dict)
    watched: Mapping[Case, Watched] = field(default_factory=dict)
    station: Curve | None = None
    """One station's own curve under Poisson arrivals, where no formula gives it."""
    _figures: dict[Case, Figures] = field(default_factory=dict, init=False)

    @property
    def scenario(self) -> Scenario:
        return self.request.setups[0].scenario

    def runs_of(self, case: Case) -> int:
        return self.counts[case].runs if case in self.counts else 0

    @cached_property
    def share_done(self) -> float:
        needs = self.request.needs
        return sum(map(self.runs_of, needs)) / sum(need.runs for need in needs.values())

    @property
    def finished(self) -> bool:
        return self.share_done == 1

    @property
    def figures_are_final(self) -> bool:
        """Whether all points have their runs and trials. Further runs that only a chart needs may be missing."""
        needs = replace(self.request, beside="").needs
        return all(self.runs_of(case) >= need.runs for case, need in needs.items())

    def figures(self, case: Case | None) -> Figures | None:
        """A case's figures, or None before its first run has ended."""
        if case is None or case not in self.counts:
            return None
        starts = {
            start: self.counts[start] for start in (case, case.calm, case.trial) if start and start in self.counts
        }
        # A picture has more runs of the other start than data has, and both must mark the same figures.
        runs = self.counts[case].runs
        paired = trial_runs(runs) if case in self._asked else runs
        return self._figures.setdefault(case, Figures(case, self.counts[case], starts, paired))

    @cached_property
    def _asked(self) -> set[Case]:
        return {point.case for point in self.request.points}

    @property
    def after_bursts(self) -> list[Figures] | None:
        """The front's figures after a burst at each load. None until both starts have all their runs."""
        points = self.request.front_points
        cases = [
            (start, point.setup.rule.runs) for point in points for start in (point.case.calm, point.case.after_burst)
        ]
        if not all(case and self.runs_of(case) >= runs for case, runs in cases):
            return None
        return [figures for point in points if (figures := self.figures(point.case.after_burst))]

    def first_run(self, case: Case) -> Counts | None:
        """Run 1 by frame and column, as far as it is played."""
        if case in self.counts and len(self.counts[case].traces):
            return np.asarray(self.counts[case].traces[0])
        return self.watched[case].history if case in self.watched else None

    def for_request(self, request: TrafficRequest) -> "Traffic":
        """What of this result another request can go on from."""
        counts = {
            case: known
            for case, need in request.needs.items()
            if (known := self.counts.get(case))
            and known.runs <= need.runs
            and len(known.traces) >= min(known.runs, need.traced)
        }
        watched = {case: run for case, run in self.watched.items() if case in request.watched and run.counts}
        return Traffic(request, counts, watched)

    @property
    def compare(self) -> list["Traffic"]:
        request = self.request
        return [Traffic(replace(request, setups=(setup,), beside=""), self.counts) for setup in request.setups[1:]]

    @property
    def points(self) -> list[dict[str, Any]]:
        return [self._row(point) for point in self.request.points if point.number == 0]

    def _row(self, point: Point) -> dict[str, Any]:
        runs, figures = self.runs_of(point.case), self.figures(point.case)
        row: dict[str, Any] = {
            "decoder": point.decoder.value,
            "load": point.load,
            "devices": point.devices,
            "runs": runs,
        }
        row |= {"delay_95": figures and figures.delay_95, "settled": bool(figures and figures.settled)}
        row["burst_collected"], row["burst_delay"] = figures.of_the_burst if figures else (None, None)
        for name, estimate in figures.estimates.items() if figures else ():
            scale = point.setup.channels if name == "waiting" else 1
            for end, value in zip(("", "_low", "_high"), estimate or (), strict=False):
                row[name + end] = None if math.isnan(value) else value * scale
        if life := figures and life_of(figures):
            row |= {name: end for name, end in zip(OF_JAMS, life.frames, strict=True) if math.isfinite(end)}
        return {column: row.get(column) for column in (*COLUMNS, *OF_JAMS)}

    @property
    def history(self) -> list[dict[str, Any]]:
        """A row for each decoder, load and frame of the present setup: the packets sent, collected and waiting.

        They count all channels, and are means over the runs.
        """
        rows = []
        for point in self.request.points:
            if point.number == 0 and (counts := self.counts.get(point.case)):
                means = counts.totals[:, [SENT, COLLECTED, WAITING]] * point.setup.channels / counts.runs
                labels = {"decoder": point.decoder.value, "load": point.load}
                rows += [
                    labels | {"frame": frame, "sent": sent, "collected": collected, "waiting": waiting}
                    for frame, (sent, collected, waiting) in enumerate(means.tolist(), 1)
                ]
        return rows

    def table(self) -> Table:
        """The points of all setups, with a column for each key in which those differ."""
        first, *others = self.request.setups
        differing = {key.name for other in others for key in other.scenario.differences(first.scenario)}
        of_scenario = [name for name in PARAMETERS if name in differing - {"runs", "loads"}]
        differing = {key.name for other in others for key in other.differences(first)}
        of_rule = [name for name in RULE if name in differing - {LOAD.name, DEVICES.name, RUNS.name}]
        rows = [
            (
                *(row[column] for column in COLUMNS),
                *(_cell(point.setup.scenario, name) for name in of_scenario),
                *("none" if (value := getattr(point.setup.rule, name)) is None else value for name in of_rule),
                *(row[column] for column in OF_JAMS),
            )
            for point in self.request.points
            for row in [self._row(point)]
        ]
        return Table((*COLUMNS, *of_scenario, *of_rule, *OF_JAMS), rows)

    def __repr__(self) -> str:
        request = self.request
        if len(request.points) > 1 or (row := self.points[0])["loss"] is None:
            return f"<Traffic: {counted(len(request.points), 'row')}>"
        figures = f"throughput {row['throughput']:.3g}, loss {row['loss']:.3g}"
        return f"<Traffic: load {row['load']:.4g}, {figures}{'' if row['settled'] else ', not settled'}>"


def _cell(scenario: Scenario, name: str) -> object:
    value = plain(scenario.value(name))
    return value if isinstance(value, int | float) else scenario.written(name)
