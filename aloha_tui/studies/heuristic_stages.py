"""Why the heuristic misses: its assumptions, taken away one at a time."""

import math
from typing import NamedTuple

from aloha_tui.model import limits
from aloha_tui.model.scenario import Scenario
from aloha_tui.text import counted

ENDLESS = 1000
"""Slots that stand for a frame without end."""
MOST_EDGES = 4_000_000
LEAST_RUNS = 100


class Stage(NamedTuple):
    added: str
    """What it has that the stage before has not."""
    scenario: Scenario


def stages(scenario: Scenario) -> list[Stage]:
    """Scenarios from the one nearest to the heuristic's assumptions to this one. Long frames need fewer runs."""
    affordable = scenario.slots * MOST_EDGES / limits.size_of(scenario, scenario.users[-1]).edges
    slots = max(min(ENDLESS, int(affordable)), scenario.slots)
    runs = min(max(math.ceil(scenario.runs * scenario.slots / slots), LEAST_RUNS), scenario.runs)
    long = scenario.replace(slots=slots, runs=runs)
    first = f"frames of {counted(slots, 'slot')}" if scenario.is_single_station else "neighbourhoods"
    steps = [Stage(first, long.replace(boundary="torus") if scenario.has_edge else long)]
    steps += [Stage("the edge", long)] if scenario.has_edge else []
    return steps + ([Stage(f"frames of {counted(scenario.slots, 'slot')}", scenario)] if slots > scenario.slots else [])
