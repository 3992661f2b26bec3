"""A scenario in the plain numbers and arrays that compiled code takes."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from aloha_tui.model.geometry import squared_reach
from aloha_tui.model.layout import fixed_stations
from aloha_tui.model.scenario import Scenario

NO_LIMIT = 2**62


class Setting(NamedTuple):
    seed: int
    stations: int
    slots: int
    squared_reach: float
    torus: bool
    sites: NDArray[np.float64]
    """x and y of fixed stations; no rows if they are drawn."""
    degrees: NDArray[np.int64]
    cumulative: NDArray[np.float64]
    mpr: int
    erasure: float
    max_iterations: int
    max_rounds: int


@lru_cache(maxsize=8)
def setting_of(scenario: Scenario) -> Setting:
    return Setting(
        seed=scenario.seed,
        stations=scenario.stations,
        slots=scenario.slots,
        squared_reach=squared_reach(scenario.reach_radius),
        torus=scenario.torus,
        sites=np.array(fixed_stations(scenario.layout, scenario.stations), dtype=np.float64).reshape(-1, 2),
        degrees=np.array([degree for degree, _ in scenario.degrees.terms], dtype=np.int64),
        cumulative=np.array(scenario.degrees.cumulative(), dtype=np.float64),
        mpr=scenario.mpr,
        erasure=scenario.erasure,
        max_iterations=scenario.max_iterations or NO_LIMIT,
        max_rounds=scenario.max_rounds or NO_LIMIT,
    )
