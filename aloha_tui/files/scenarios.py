"""A scenario as a table of keys, whole or as a variation of another."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from aloha_tui.formats.reading import names_file, user_path
from aloha_tui.formats.sites.systems import sites_in
from aloha_tui.model.parameters import LOADS, REACHES, SITE_UNITS, WORDS
from aloha_tui.model.scenario import BEYOND_THE_PAPER, KEYS, Scenario
from aloha_tui.text import known_keys

AUTO_LOADS = "auto_loads"
CARRIED = ("layout", "population")
FILE_KEYS = (*CARRIED, "degrees", "error_curve")
"""The keys that may name a file."""


def varied(scenario: Scenario, table: Mapping[str, Any], folder: Path) -> Scenario:
    changes = known_keys(table.items(), (*KEYS, SITE_UNITS.name))
    for key in FILE_KEYS:
        if isinstance(name := changes.get(key), str) and ("." in name if key in CARRIED else names_file(name)):
            changes[key] = str(folder / user_path(name))  # beside the file that names it
    with sites_in(SITE_UNITS.read(changes.pop(SITE_UNITS.name, None)), unless_said=True):
        return scenario.replace(**changes)


def scenario_table(scenario: Scenario) -> dict[str, object]:
    """A scenario's keys for a file: the paper's, and the others that are in use, with the contents of its files."""
    unused = {*WORDS, *(parameter.name for parameter in (*BEYOND_THE_PAPER, *REACHES, LOADS))}
    return _written(scenario, [k for k in KEYS if k not in unused or getattr(scenario, k) != getattr(Scenario, k)])


def scenario_keys(scenario: Scenario) -> dict[str, object]:
    """A result's keys for its scenario. That lists the loads in any case, so another key says if they were not set."""
    return {"scenario": scenario.as_table()} | ({AUTO_LOADS: True} if scenario.loads == LOADS.default else {})


def variation_table(other: Scenario, scenario: Scenario) -> dict[str, object]:
    words = [key for key in WORDS if getattr(other, key) != getattr(scenario, key)]
    return _written(other, [*words, *(parameter.name for parameter in other.differences(scenario))])


def _written(scenario: Scenario, keys: list[str]) -> dict[str, object]:
    table = scenario.as_table() | {"loads": scenario.written("loads")}
    return {key: "none" if table[key] is None else table[key] for key in keys}
