"""Results as the JSON objects and CSV tables that scripts rely on."""

import csv
import io
import json
import re
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass
from typing import Any

from aloha_tui.decoding.trace import Trace
from aloha_tui.files.frames import frame_table
from aloha_tui.files.scenarios import scenario_keys
from aloha_tui.files.writing import FORMAT
from aloha_tui.model.result import Table
from aloha_tui.studies.family import Family
from aloha_tui.studies.paper import Claim
from aloha_tui.studies.search.goal import Search
from aloha_tui.studies.study import Study
from aloha_tui.text import printable
from aloha_tui.theory.summary import FIGURES, Theory


@dataclass(frozen=True)
class Report:
    """A JSON object, and the one tidy table of it that CSV holds."""

    document: Mapping[str, Any]
    table: Table

    def as_json(self) -> str:
        return _json({"format": FORMAT, **self.document}, 0) + "\n"

    def as_csv(self) -> str:
        text = io.StringIO()
        writer = csv.writer(text, lineterminator="\n")
        writer.writerow(self.table.columns)
        writer.writerows(map(_cell, row) for row in self.table.cells())
        return text.getvalue()


def _json(value: Any, depth: int) -> str:
    """Write JSON, indented down to the rows, each of which keeps to one line."""
    pad = "\n" + "  " * depth
    if isinstance(value, Mapping) and value and depth < 2:
        return "{" + ",".join(f"{pad}  {json.dumps(k)}: {_json(v, depth + 1)}" for k, v in value.items()) + pad + "}"
    if isinstance(value, list) and value and isinstance(value[0], Mapping):
        return "[" + ",".join(f"{pad}  {json.dumps(row, allow_nan=False)}" for row in value) + pad + "]"
    return json.dumps(value, allow_nan=False)


def _cell(value: object) -> object:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, str):  # a spreadsheet would run text that starts like a formula, and may split at ;
        return re.sub(r"""(^|;)(?=[\s"]*[-=+@])""", r"\1'", printable(value))
    return value


def report_with(document: Mapping[str, Any], key: str, table: Table) -> Report:
    """A report whose JSON ends with its table, under `key`."""
    return Report({**document, key: table.records()}, table)


def trace_report(trace: Trace) -> Report:
    document = {
        "decoder": trace.decoder,
        "iterations": trace.iterations,
        "collected": trace.collected,
        "stuck": trace.stuck,
        "uncovered": trace.uncovered,
        "messages": [dict(zip(("iteration", "from", "to", "user"), sent, strict=True)) for sent in trace.messages],
    }
    return report_with(document, "events", trace.table())


def theory_report(theory: Theory) -> Report:
    document = {
        **scenario_keys(theory.scenario),
        **{figure: getattr(theory, figure) for figure in FIGURES},
        "not_covered": {figure: f"The formula {gap}." for figure in (*FIGURES, "floor") if (gap := theory.gap(figure))},
    }
    return report_with(document, "points", theory.table())


def study_report(study: Study | Family) -> Report:
    second = {"second_parameter": study.second.name} if isinstance(study, Family) else {}
    document = {**scenario_keys(study.scenario), "parameter": study.parameter.name, **second}
    return report_with(document | {"finished": study.share_done == 1}, "rows", study.table())


def search_report(search: Search) -> Report:
    document = {**scenario_keys(search.scenario), **asdict(search.goal), "finished": search.done}
    document["cut_off"] = search.cut_off
    return report_with(document, "rows", search.table())


def paper_report(claims: Sequence[Claim], *, finished: bool) -> Report:
    rows = [(claim.claim, claim.paper, claim.measured, claim.holds, claim.tolerance) for claim in claims]
    return report_with(
        {"finished": finished}, "rows", Table(("claim", "paper", "measured", "holds", "tolerance"), rows)
    )


def exercises_report(traces: Sequence[Trace]) -> Report:
    """The solutions of exercises as a report. In CSV each list is one cell, with spaces between its users."""
    fates = ("collected", "stuck", "uncovered")
    exercises = [
        {"number": number, "frame": frame_table(trace.frame), **{fate: getattr(trace, fate) for fate in fates}}
        for number, trace in enumerate(traces, 1)
    ]
    rows = [(exercise["number"], *(" ".join(map(str, exercise[fate])) for fate in fates)) for exercise in exercises]
    return Report({"decoder": traces[0].decoder, "exercises": exercises}, Table(("number", *fates), rows))
