"""Peak throughput and maximal load as one parameter varies."""

import math
import re
from collections.abc import Generator
from contextlib import closing, suppress
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from aloha_tui.model.declaration import SYMBOLS, Parameter, key_name
from aloha_tui.model.decoders import DECODERS, Decoder
from aloha_tui.model.errors import InputError
from aloha_tui.model.numbers import PAIR_OR_DECIMAL, series, series_text, tidy
from aloha_tui.model.phrases import quoted, suggestion
from aloha_tui.model.scenario import PARAMETERS, Scenario
from aloha_tui.model.warnings import log
from aloha_tui.simulation.curves import Curve, Curves
from aloha_tui.simulation.intervals import Floats
from aloha_tui.simulation.simulator import Simulator, furthest
from aloha_tui.simulation.stopping import share_done

USUAL_VALUES = {
    "delta": "1:12:1",
    "stations": "1,5,10,20,40,80,160",
    "slots": "10,20,40,80,160",
    "radius": "0.05:0.4:0.05",
    "range_km": "1:8:1",
    "mpr": "1:4:1",
    "erasure": "0:0.8:0.1",
    "max_iterations": "1:8:1",
    "epsilon": "0.05:0.3:0.05",
}
"""The parameters that can be studied, each with values to start from."""

MOST_STUDIED = 200


def studied_parameter(name: str) -> Parameter[Any]:
    key = SYMBOLS.get(key_name(name), key_name(name))
    if key not in USUAL_VALUES:
        raise InputError(f"{quoted(name)} cannot be studied. {suggestion(name, USUAL_VALUES)}", "parameter")
    return PARAMETERS[key]


def _values(parameter: Parameter[Any], values: object) -> tuple[float, ...]:
    try:
        listed = series(values)
        if len(listed) > MOST_STUDIED:
            raise InputError(f"has more than {MOST_STUDIED} values. Use a larger step.")
    except InputError as error:
        raise InputError(f"values = {quoted(values)} {error}", "values") from None
    return tuple(parameter.read(int(value) if value.is_integer() else value) for value in listed)


def plain_values(parameter: Parameter[Any], typed: str) -> str:
    """The values in a form with only one reading. Where there were two, a warning says which was taken."""

    def valid(text: str) -> bool:
        with suppress(InputError):
            return bool(_values(parameter, text))
        return False

    if PAIR_OR_DECIMAL.fullmatch(text := tidy(typed)):
        pair, decimal = text.replace(",", "; "), text.replace(",", ".")
        if not valid(decimal) and not text.startswith("0,"):
            return typed
        if re.search(r",0\d", text) or not valid(pair):
            return decimal
        if valid(decimal):
            log.warning(f"{text} was read as two values of {parameter.name}. For one, write {decimal}.")
        return text.replace(",", ", ")
    return series_text([float(value) for value in _values(parameter, typed)]) if ":" in typed else typed


@dataclass(frozen=True)
class Study:
    """One sweep for each value, and the single station to compare with when the number of stations varies."""

    scenario: Scenario
    parameter: Parameter[Any]
    values: tuple[float, ...]
    sweeps: tuple[Curves, ...]
    benchmark: Curves | None

    @classmethod
    def planned(
        cls, scenario: Scenario, name: str, values: object, decoders: tuple[Decoder, ...] = DECODERS
    ) -> "Study":
        parameter = studied_parameter(name)
        listed = _values(parameter, plain_values(parameter, values) if isinstance(values, str) else values)
        sweeps = tuple(Curves.blank(scenario.replace(**{parameter.name: value}), decoders) for value in listed)
        alone = Curves.blank(scenario.single_station(), (Decoder.TEMPORAL,)) if parameter.name == "stations" else None
        return cls(scenario, parameter, listed, sweeps, alone)

    @property
    def decoders(self) -> tuple[Decoder, ...]:
        return self.sweeps[0].decoders

    @property
    def all_sweeps(self) -> tuple[Curves, ...]:
        return self.sweeps if self.benchmark is None else (*self.sweeps, self.benchmark)

    @property
    def share_done(self) -> float:
        return sum(map(share_done, self.all_sweeps)) / len(self.all_sweeps)

    @property
    def single_station_peak(self) -> float | None:
        return self.benchmark[Decoder.TEMPORAL].peak_throughput if self.benchmark else None

    def figures(self, decoder: Decoder, figure: str) -> dict[int, float]:
        """One figure of a row, by position among the values, for those that have runs."""
        return {index: figure_of(curves, decoder, figure) for index, curves in enumerate(self.sweeps) if curves}

    def cut_off(self, decoder: Decoder, figure: str) -> list[int]:
        """The positions of the values whose figure may lie beyond the loads. Nothing collected is not among them."""
        figures = self.figures(decoder, figure)
        return [index for index in figures if figures[index] and self.sweeps[index][decoder].is_cut_off(figure)]

    def highest(self, decoder: Decoder, figure: str) -> int | None:
        """The position of the value with the largest figure; None while all are 0."""
        figures = self.figures(decoder, figure)
        if not any(figures.values()):
            return None
        # G• moves in steps of the load grid, so ties are common. Where the curves cross 1 − ε settles them.
        return max(figures, key=lambda index: (figures[index], crossing(self.sweeps[index][decoder])))

    def leaders(self, decoder: Decoder, figure: str) -> list[int]:
        """The highest, and those that differ from it by less than the noise. In the order of the values."""
        if (highest := self.highest(decoder, figure)) is None:
            return []
        estimates = {i: estimate_of(self.sweeps[i], decoder, figure) for i in self.figures(decoder, figure)}
        top, low, _ = estimates[highest]
        return [i for i, (value, _, high) in estimates.items() if top - value <= math.hypot(top - low, high - value)]

    def best(self, decoder: Decoder, figure: str) -> int | None:
        """The highest, if it stands out from the noise, with a value on either side and all of them simulated."""
        leaders = self.leaders(decoder, figure)
        clear = len(leaders) == 1 and all(self.sweeps) and not self.cut_off(decoder, figure)
        return leaders[0] if clear and 0 < leaders[0] < len(self.values) - 1 else None


def figure_of(curves: Curves, decoder: str, figure: str) -> float:
    if figure == "total_throughput":
        return curves[decoder].peak_throughput * curves.scenario.stations
    return float(getattr(curves[decoder], figure))


def estimate_of(curves: Curves, decoder: str, figure: str) -> list[float]:
    """A figure and the ends of its 95% interval. G• is taken between the loads."""
    curve = curves[decoder]
    shares = (curve.collected, curve.collected_low, curve.collected_high)
    if figure == "max_load":
        return [crossing(curve, share) for share in shares]
    factor = curves.scenario.stations if figure == "total_throughput" else 1
    return [factor * float((curve.load * share).max()) for share in shares]


def crossing(curve: Curve, collected: Floats | None = None) -> float:
    """G• between the loads of the grid, on a straight line, so that small gains show."""
    loads, shares, target = curve.load, curve.collected if collected is None else collected, 1 - curve.epsilon
    good = np.flatnonzero(shares >= target)
    if not len(good) or good[-1] == len(loads) - 1:
        return float(loads[good].max(initial=0))
    around = [good[-1] + 1, good[-1]]
    return float(np.interp(target, shares[around], loads[around]))


def run_study(study: Study, simulator: Simulator) -> Generator[Study, None, None]:
    """A rough pass over all values first, so that the shape shows at once, and then the full runs."""
    for curves in study.all_sweeps:
        simulator.check(curves.scenario)
    known, count = [simulator.known(curves.scenario, curves.decoders) for curves in study.all_sweeps], len(study.sweeps)
    with closing(simulator.sweep_all(furthest(known, study.all_sweeps))) as better:
        for sweeps in better:
            yield replace(study, sweeps=sweeps[:count], benchmark=sweeps[count] if sweeps[count:] else None)
