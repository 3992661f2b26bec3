"""Peak throughput and maximal load as one parameter varies."""

import math
from collections.abc import Container
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from aloha_tui.model.along import scale_of
from aloha_tui.model.declaration import Parameter
from aloha_tui.model.decoders import DECODERS, Decoder
from aloha_tui.model.result import Result, Table
from aloha_tui.model.scenario import Scenario, plain
from aloha_tui.simulation.intervals import Floats
from aloha_tui.simulation.sweeps.curve import AT_A_LOSS, Curve
from aloha_tui.simulation.sweeps.curves import Curves
from aloha_tui.simulation.sweeps.stopping import share_done
from aloha_tui.studies.values import read_values, studied_parameter


@dataclass(frozen=True, repr=False)
class Study(Result):
    """One sweep for each value, and the single station to compare with when the number of stations varies."""

    scenario: Scenario
    parameter: Parameter[Any]
    values: tuple[Any, ...]
    sweeps: tuple[Curves, ...]
    benchmark: Curves | None

    @classmethod
    def planned(
        cls, scenario: Scenario, name: str, values: object, decoders: tuple[Decoder, ...] = DECODERS
    ) -> "Study":
        parameter = studied_parameter(name)
        listed = read_values(parameter, values)
        sweeps = tuple(Curves.blank(scenario.replace(**{parameter.name: value}), decoders) for value in listed)
        alone = Curves.blank(scenario.single_station(), (Decoder.TEMPORAL,)) if parameter.name == "stations" else None
        return cls(scenario, parameter, listed, sweeps, alone)

    def with_sweeps(self, sweeps: tuple[Curves, ...]) -> "Study":
        count = len(self.sweeps)
        return replace(self, sweeps=sweeps[:count], benchmark=sweeps[count] if sweeps[count:] else None)

    @property
    def varied(self) -> list[Parameter[Any]]:
        return [self.parameter]

    @property
    def whole(self) -> "Study":
        """The study itself. A study of two parameters gives all its pairs this way."""
        return self

    @property
    def numeric(self) -> bool:
        return all(isinstance(value, int | float) for value in self.values)

    @property
    def names(self) -> list[str]:
        return list(map(self.parameter.show, self.values))

    @property
    def decoders(self) -> tuple[Decoder, ...]:
        return self.sweeps[0].decoders

    @property
    def all_sweeps(self) -> tuple[Curves, ...]:
        return self.sweeps if self.benchmark is None else (*self.sweeps, self.benchmark)

    @property
    def highest_load(self) -> float:
        return max(curves.scenario.loads[-1] for curves in self.sweeps)

    @property
    def share_done(self) -> float:
        return sum(map(share_done, self.all_sweeps)) / len(self.all_sweeps)

    @property
    def single_station(self) -> Curve | None:
        """The benchmark's curve, once it has runs."""
        return self.benchmark[Decoder.TEMPORAL] if self.benchmark else None

    def figures(self, decoder: Decoder, figure: str) -> dict[int, float]:
        """One figure, such as the peak, for each value that has runs, by the value's position."""
        return {index: figure_of(curves, decoder, figure) for index, curves in enumerate(self.sweeps) if curves}

    def cut_off(self, decoder: Decoder, figure: str) -> list[int]:
        """The positions of the values whose figure may lie beyond the loads. Nothing collected is not among them."""
        figures = self.figures(decoder, figure)
        return [index for index in figures if figures[index] and self.sweeps[index][decoder].is_cut_off(figure)]

    def highest(self, decoder: Decoder, figure: str, among: Container[int] | None = None) -> int | None:
        """The position of the value with the largest figure, of all or of some; None while those are all 0."""
        figures = {at: value for at, value in self.figures(decoder, figure).items() if among is None or at in among}
        if not any(figures.values()):
            return None
        # G• moves in steps of the load grid, so ties are common. Where the curves cross 1 − ε settles them.
        return max(figures, key=lambda index: (figures[index], _between_loads(self.sweeps[index], decoder, figure)))

    def leaders(self, decoder: Decoder, figure: str) -> list[int]:
        """The positions of the values whose figure is the highest, or differs from it by less than the noise."""
        if (highest := self.highest(decoder, figure)) is None:
            return []
        estimates = {i: estimate_of(self.sweeps[i], decoder, figure) for i in self.figures(decoder, figure)}
        top, low, _ = estimates[highest]
        return [i for i, (value, _, high) in estimates.items() if top - value <= math.hypot(top - low, high - value)]

    def best(self, decoder: Decoder, figure: str) -> int | None:
        """The position of the best value, if it stands out from the noise.

        A best number must lie between two others.
        """
        leaders = self.leaders(decoder, figure)
        clear = len(leaders) == 1 and all(self.sweeps) and not self.cut_off(decoder, figure)
        return leaders[0] if clear and not (self.numeric and leaders[0] in (0, len(self.values) - 1)) else None

    def table(self) -> Table:
        figures = ("peak_throughput", "peak_load", "max_load", "total_throughput")
        rows = [
            (
                cell_of(self.parameter, value),
                decoder,
                *(figure_of(curves, decoder, name) for name in figures),
                curves.runs,
                curves[decoder].max_users,
                curves[decoder].max_devices,
                curves[decoder].cut_off,
            )
            for value, curves in zip(self.values, self.sweeps, strict=True)
            for decoder in curves
        ]
        return Table(("value", "decoder", *figures, "runs", "max_users", "max_devices", "cut_off"), rows)

    def __repr__(self) -> str:
        return f"<Study of {self.parameter.name}: {len(self.values)} values>"


def cell_of(parameter: Parameter[Any], value: Any) -> object:
    """A parameter's value for a table: a number, or else text."""
    return cell if isinstance(cell := plain(value), int | float) else parameter.kind.write(value)


def figure_of(curves: Curves, decoder: str, figure: str) -> float:
    if figure == "total_throughput":
        return curves[decoder].peak_throughput * curves.scenario.stations
    return float(getattr(curves[decoder], figure) or 0)


def _between_loads(curves: Curves, decoder: str, figure: str) -> float:
    return estimate_of(curves, decoder, figure if figure in AT_A_LOSS else "max_load")[0]


def estimate_of(curves: Curves, decoder: str, figure: str) -> list[float]:
    """A figure and the ends of its 95% interval. G• is taken between the loads."""
    curve = curves[decoder]
    shares = (curve.collected, curve.collected_low, curve.collected_high)
    if figure == "max_devices" and curve.for_devices:
        return list(curve.for_devices.capacity)
    if figure in AT_A_LOSS:
        return [crossing(curve, share) * scale_of(curves.scenario, figure.removeprefix("max_")) for share in shares]
    factor = curves.scenario.stations if figure == "total_throughput" else 1
    return [factor * float((curve.load * share).max()) for share in shares]


def crossing(curve: Curve, collected: Floats | None = None) -> float:
    """G• between the loads of the grid, on a straight line, so that small gains show."""
    return crossing_of(curve.load, curve.collected if collected is None else collected, curve.epsilon)


def crossing_of(loads: Floats, shares: Floats, epsilon: float) -> float:
    target = 1 - epsilon
    good = np.flatnonzero(shares >= target)
    if not len(good) or good[-1] == len(loads) - 1:
        return float(loads[good].max(initial=0))
    around = [good[-1] + 1, good[-1]]
    return float(np.interp(target, shares[around], loads[around]))
