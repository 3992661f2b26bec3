"""Scenario files: the parameters, and optionally how to show them."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import tomli_w

from aloha_tui.files.parsing import MOST_TOML_BYTES
from aloha_tui.files.text import user_path
from aloha_tui.files.writing import FORMAT, check_format
from aloha_tui.model.declaration import Parameter, choice, known_keys
from aloha_tui.model.decoders import DECODERS, Decoder, read_decoders
from aloha_tui.model.errors import InputError, located
from aloha_tui.model.layout import PATTERNS
from aloha_tui.model.numbers import series_text
from aloha_tui.model.parameters import BEYOND_THE_PAPER, REACHES, RUNS
from aloha_tui.model.scenario import KEYS, Scenario
from aloha_tui.simulation.curves import Curves

METRIC = Parameter(
    "metric",
    "metric",
    "throughput",
    choice("throughput", "collected", "loss", "total", "messages"),
    "What the chart shows.",
)
MOST_COMPARED = 5


@dataclass(frozen=True)
class Setup:
    """A scenario with what to show of it, the scenarios to compare it with, and any results already at hand."""

    scenario: Scenario = field(default_factory=Scenario)
    decoders: tuple[Decoder, ...] = DECODERS
    metric: str = METRIC.default
    compare: tuple[Scenario, ...] = ()
    results: tuple[Curves, ...] = ()

    def as_done(self) -> "Setup":
        """With the runs that saved results hold, so that a sweep that was cut short is not taken up unasked."""
        if len(self.results) != 1 + len(self.compare):
            return self
        results = tuple(
            replace(
                curves, scenario=curves.scenario.replace(runs=curves.runs or min(curves.scenario.runs, RUNS.default))
            )
            for curves in self.results
        )
        first, *others = (curves.scenario for curves in results)
        return replace(self, scenario=first, compare=tuple(others), results=results)

    def saved(self, scenario: Scenario, *, with_messages: bool) -> Curves | None:
        """Results at hand for a scenario and all the decoders on show. ε changes no frame."""
        for curves in filter(None, self.results):
            enough = set(self.decoders) <= set(curves.decoders) and curves.with_messages >= with_messages
            if enough and not {parameter.name for parameter in scenario.differences(curves.scenario)} - {"epsilon"}:
                return replace(curves, scenario=scenario)
        return None

    def overridden(self, changes: Mapping[str, object]) -> "Setup":
        """With changes to the scenario, and to each compared one except where it differs on purpose."""

        def follow(other: Scenario) -> Scenario:
            own = {parameter.name for parameter in other.differences(self.scenario)}
            own |= {reach.name for reach in REACHES} if other.reach_key in own else set()
            return other.replace(**{key: value for key, value in changes.items() if key not in own})

        return replace(self, scenario=self.scenario.replace(**changes), compare=tuple(map(follow, self.compare)))


def setup_from_table(raw: Mapping[str, Any], folder: Path) -> Setup:
    table = known_keys(raw.items(), (*KEYS, "format", "decoders", "metric", "compare"))
    check_format(table.pop("format", FORMAT))
    decoders, metric = read_decoders(table.pop("decoders", None)), METRIC.read(table.pop("metric", METRIC.default))
    others = table.pop("compare", [])
    if not isinstance(others, list) or len(others) > MOST_COMPARED or not all(isinstance(o, dict) for o in others):
        raise InputError(
            f"compare is not a list of up to {MOST_COMPARED} tables. Write compare = [{{ delta = 5 }}].", "compare"
        )
    scenario = _changed(Scenario(), table, folder)
    with located("compare"):
        compare = tuple(_changed(scenario, known_keys(other.items(), KEYS), folder) for other in others)
    return Setup(scenario, decoders, metric, compare)


def _changed(scenario: Scenario, table: dict[str, Any], folder: Path) -> Scenario:
    layout = table.get("layout")
    if isinstance(layout, str) and layout.strip().lower() not in PATTERNS and "." in layout:
        table = table | {"layout": str(folder / user_path(layout))}  # beside the file that names it
    return scenario.replace(**table)


def setup_text(setup: Setup) -> str:
    """TOML that reads back as an equal setup. Sites are written into it, so it stands alone."""
    scenario = setup.scenario
    unused = {"title", "about", *(parameter.name for parameter in (*BEYOND_THE_PAPER, *REACHES))}
    keys = [key for key in KEYS if key not in unused or getattr(scenario, key) != getattr(Scenario, key)]
    table: dict[str, object] = {"format": FORMAT, **_written(scenario, keys)}
    if setup.decoders != DECODERS:
        table["decoders"] = list(map(str, setup.decoders))
    if setup.metric != METRIC.default:
        table["metric"] = setup.metric
    if setup.compare:
        table["compare"] = [_written(other, [p.name for p in other.differences(scenario)]) for other in setup.compare]
    if len((text := tomli_w.dumps(table)).encode()) > MOST_TOML_BYTES:
        raise InputError("These sites are too many for a scenario file. Export the results as JSON, which holds both.")
    return text


def _written(scenario: Scenario, keys: list[str]) -> dict[str, object]:
    table = scenario.as_table() | {"loads": series_text(scenario.loads)}
    return {key: "none" if table[key] is None else table[key] for key in keys}
