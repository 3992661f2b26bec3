"""What the formulas say about a scenario, and where they do not apply."""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from aloha_tui.model.result import Result, Table
from aloha_tui.model.scenario import Scenario, check_is_scenario
from aloha_tui.theory.coverage import Floats, coverage, coverage_limit
from aloha_tui.theory.floor import floor
from aloha_tui.theory.rayleigh import RayleighRecursion
from aloha_tui.theory.recursion import MOST_ITERATIONS, Recursion, single_station_threshold

FIGURES = (
    "coverage",
    "coverage_limit",
    "single_station_threshold",
    "threshold_bound",
    "peak_bound",
    "heuristic_threshold",
    "linear_gain",
)
_IN_WORDS = {
    "erasure": "erasure", "layout": "a fixed layout", "population": "a population", "mpr": "mpr above 1",
    "max_iterations": "a cap on iterations", "stations": "a single station",
    "error_curve": "an error curve", "capture_db": "a threshold below 0 dB", "path_loss": "path loss",
    "shadowing_db": "shadowing", "power_db": "power levels", "residual": "a residual",
    "fading": "capture without Rayleigh fading",  # last, or its "without" would seem to go on
}  # fmt: skip
"""How a message names what a formula leaves out. Any other key stands under its own name."""


@dataclass(frozen=True)
class Theory(Result):
    """A scenario's theory. A figure is None where its formula does not cover the scenario; `gap` says why."""

    scenario: Scenario

    def __post_init__(self) -> None:
        check_is_scenario(self.scenario, "Theory")

    def gap(self, figure: str) -> str | None:
        """The options that a figure's formula leaves out, in words, or None if it applies."""
        scenario, alone = self.scenario, self.scenario.is_single_station
        if figure == "floor":
            return self._floor_gap()
        geometric = figure.startswith("coverage")
        one_station = figure == "single_station_threshold" or (alone and figure == "heuristic_threshold")
        if scenario.captures and not (alone and one_station):
            return "does not cover capture"
        handled = ["arrivals", "max_rounds"]
        handled += ["layout", "population"] if one_station or alone else []
        handled += ["mpr"] if one_station or geometric else []
        handled += ["max_iterations"] if geometric else []
        handled += ["snr_db", "fading", "power_per", "horizon", "far_links"] if scenario.captures else []
        handled += ["capture_db"] if (scenario.capture_db or 0) >= 0 else []
        handled += [] if scenario.power_db.vary else ["power_db"]
        keys = scenario.options_beyond(*handled)
        keys += ["stations"] if alone and not one_station and figure != "coverage" else []
        keys += ["fading"] if scenario.captures and not scenario.rayleigh else []
        left_out = [_IN_WORDS.get(key, key) for key in dict.fromkeys([*_IN_WORDS, *keys]) if key in keys]
        return f"does not cover {' or '.join(left_out)}" if left_out else None

    def _floor_gap(self) -> str | None:
        scenario = self.scenario
        if not scenario.is_single_station:
            return "is for one station that hears everyone"
        if scenario.captures or scenario.mpr > 1:
            return f"does not cover {'capture' if scenario.captures else 'mpr above 1'}"
        return self.gap("heuristic_threshold")

    def _unless_gap(self, figure: str, value: float) -> float | None:
        return None if self.gap(figure) else value

    @cached_property
    def recursion(self) -> Recursion | None:
        scenario = self.scenario
        delta = None if scenario.is_single_station else scenario.reach_delta
        if self.gap("heuristic_threshold"):
            return None
        if scenario.capture_db is not None:
            snr_db = scenario.snr_db + scenario.power_db.values[0]
            return RayleighRecursion(scenario.degrees, None, 1, scenario.capture_db, snr_db, scenario.epsilon)
        return Recursion(scenario.degrees, delta, scenario.mpr)

    @property
    def iterations(self) -> int:
        """The most that the recursion takes: the paper's τm, but under capture as many as its limit needs."""
        return MOST_ITERATIONS if self.scenario.captures else self.scenario.checks

    @property
    def is_exact(self) -> bool:
        """Whether `collected` holds for this very frame length."""
        scenario = self.scenario
        return (
            isinstance(self.recursion, RayleighRecursion)
            and scenario.degrees.largest == 1
            and scenario.arrivals == "fixed"
        )

    @property
    def recursion_name(self) -> str:
        return "exact formula" if self.is_exact else self.recursion.name if self.recursion else "and-or heuristic"

    @property
    def coverage(self) -> float | None:
        scenario = self.scenario
        return self._unless_gap("coverage", coverage(scenario.stations, scenario.reach_radius, torus=scenario.torus))

    @property
    def coverage_limit(self) -> float | None:
        return self._unless_gap("coverage_limit", coverage_limit(self.scenario.reach_delta))

    @cached_property
    def single_station_threshold(self) -> float | None:
        if self.scenario.captures:
            return self.heuristic_threshold
        threshold = single_station_threshold(self.scenario.degrees, mpr=self.scenario.mpr)
        return self._unless_gap("single_station_threshold", threshold)

    def _theorem_1(self, delta: float) -> float:
        """The paper's lower bound on the load threshold of a large system, H* / (8e·δ)."""
        return single_station_threshold(self.scenario.degrees) / (8 * math.e * delta)

    @cached_property
    def threshold_bound(self) -> float | None:
        return self._unless_gap("threshold_bound", self._theorem_1(self.scenario.reach_delta))

    @cached_property
    def peak_bound(self) -> float | None:
        """The bound on peak throughput that follows from Theorem 1: H*(1 − e^−δ) / (8e·δ)."""
        delta = self.scenario.reach_delta
        return self._unless_gap("peak_bound", self._theorem_1(delta) * coverage_limit(delta))

    @cached_property
    def linear_gain(self) -> float | None:
        """The paper's c, which is that bound at δ = ln(1/ε): m stations that cover 1 − ε carry at least c·m a slot.

        >>> round(Theory(Scenario(epsilon=0.05)).linear_gain, 5)
        0.00729
        """
        delta = -math.log(self.scenario.epsilon)
        return self._unless_gap("linear_gain", self._theorem_1(delta) * coverage_limit(delta))

    @property
    def heuristic_threshold(self) -> float | None:
        return self.recursion.threshold if self.recursion else None

    @cached_property
    def load(self) -> Floats:
        """The loads of the scenario's sweep; none if the recursion does not apply."""
        return np.array(self.scenario.true_loads if self.recursion else ())

    @cached_property
    def collected(self) -> Floats:
        """The share collected by the recursion, at each of `load`."""
        if self.is_exact and isinstance(self.recursion, RayleighRecursion):
            return self.recursion.collected_alone(np.array(self.scenario.users), self.scenario.slots)
        return self.recursion.collected(self.load, iterations=self.iterations) if self.recursion else self.load

    @property
    def throughput(self) -> Floats:
        return self.load * self.collected

    @cached_property
    def floor(self) -> Floats | None:
        """The loss to small stopping sets at each of `load`. It is an approximation, and NaN beyond its range."""
        return None if self.gap("floor") else floor(self.scenario, np.array(self.scenario.users, dtype=float))

    @cached_property
    def fine_curve(self) -> tuple[Floats, Floats]:
        """Loads and P with a point on either side of the threshold, so that the cliff stands where it is."""
        if not self.recursion or self.is_exact:
            return self.load, self.collected
        cliff = self.recursion.threshold * np.array([0.9995, 1.0005])
        loads = np.union1d(self.load, cliff[(cliff > self.load[0]) & (cliff < self.load[-1])])
        return loads, self.recursion.collected(loads, iterations=self.iterations)

    def table(self) -> Table:
        floors = [math.nan] * len(self.load) if self.floor is None else self.floor.tolist()
        known = [None if math.isnan(floor_loss) else floor_loss for floor_loss in floors]
        points = zip(self.load.tolist(), self.collected.tolist(), self.throughput.tolist(), known, strict=True)
        return Table(("load", "collected", "throughput", "floor"), list(points))

    @property
    def heuristic_peak(self) -> float | None:
        loads, collected = self.fine_curve
        return float((loads * collected).max()) if self.recursion else None


def theory_of(scenario: Scenario) -> Theory:
    """The same `Theory` for the same scenario and loads, with what it has worked out."""
    return _theory_of(scenario, tuple(scenario.loads))


@lru_cache(maxsize=32)
def _theory_of(scenario: Scenario, loads: tuple[float, ...]) -> Theory:
    return Theory(scenario)
