"""Peak throughput and maximal load as one parameter varies."""

from collections.abc import Generator
from contextlib import closing
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from aloha_tui.model.declaration import SYMBOLS, Parameter, key_name
from aloha_tui.model.decoders import DECODERS, Decoder
from aloha_tui.model.errors import InputError
from aloha_tui.model.numbers import series
from aloha_tui.model.phrases import quoted, suggestion
from aloha_tui.model.scenario import PARAMETERS, Scenario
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
        try:
            listed = series(values)
            if len(listed) > MOST_STUDIED:
                raise InputError(f"has more than {MOST_STUDIED} values. Use a larger step.")
        except InputError as error:
            raise InputError(f"values = {quoted(values)} {error}", "values") from None
        listed = tuple(parameter.read(int(value) if value.is_integer() else value) for value in listed)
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

    def best(self, decoder: Decoder, figure: str = "max_load") -> int | None:
        """The position of the value with the largest figure; None while all are 0."""
        figures = self.figures(decoder, figure)
        if not any(figures.values()):
            return None
        # G• moves in steps of the load grid, so ties are common. Where the curves cross 1 − ε settles them.
        return max(figures, key=lambda index: (figures[index], crossing(self.sweeps[index][decoder])))


def figure_of(curves: Curves, decoder: str, figure: str) -> float:
    if figure == "total_throughput":
        return curves[decoder].peak_throughput * curves.scenario.stations
    return float(getattr(curves[decoder], figure))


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
