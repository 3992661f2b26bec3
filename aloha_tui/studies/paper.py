"""The paper's figure 2 and its claims, recomputed."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from aloha_tui.model.decoders import DECODERS, Decoder
from aloha_tui.model.parameters import MOST_RUNS
from aloha_tui.model.scenario import Scenario
from aloha_tui.simulation.sweeps.curve import Curve
from aloha_tui.simulation.sweeps.curves import Curves
from aloha_tui.simulation.sweeps.simulator import Simulator
from aloha_tui.simulation.sweeps.stopping import share_done
from aloha_tui.theory.summary import Theory

BOTH = Decoder.SPATIO_TEMPORAL
ABOUT = 0.10
"""The paper's "about": it reads two digits off plots of 30 runs."""
DELTAS = (3, 5, 7, 12)
STATIONS = (10, 160)
_REMARKS = {
    "Total throughput of the next best decoder": "The paper's own peak of about 0.23 already gives 40 stations 9.2.",
    "Gain of 40 stations over one": "The gain is larger than claimed: at 40 slots one station stays below 0.55.",
    "Coverage at δ = 3": "95% is the limit for many stations. With 40, the square's edge cuts discs off.",
    "Heuristic over simulated peak, δ = 3": "The heuristic ignores geometry: it follows the trend, but not this peak.",
}


@dataclass(frozen=True)
class Claim:
    claim: str
    paper: float
    measured: float
    tolerance: str
    holds: bool
    remark: str = ""
    """What lies behind it, for when it does not hold."""


@dataclass(frozen=True)
class Reproduction:
    sweeps: tuple[Curves, ...]
    """One for each of DELTAS, one for each of STATIONS, and that of a single station."""

    @property
    def by_delta(self) -> dict[int, Curves]:
        return dict(zip(DELTAS, self.sweeps, strict=False))

    @property
    def share_done(self) -> float:
        return sum(map(share_done, self.sweeps)) / len(self.sweeps)

    def claims(self) -> list[Claim]:
        claims = (*self._peaks(), *self._reach(), *self._theory())
        return [replace(claim, remark=_REMARKS.get(claim.claim, "")) for claim in claims]

    def _peaks(self) -> Iterator[Claim]:
        peaks = {name: curve.peak_throughput for name, curve in self.by_delta[3].items()}
        for decoder, figure in zip(DECODERS[::-1], (0.45, 0.22, 0.23, 0.16), strict=True):
            yield _about(f"Peak T at δ = 3, {decoder}", figure, peaks[decoder])
        total, alone = 40 * peaks[BOTH], self.sweeps[-1][BOTH].peak_throughput
        yield _about("Total throughput of 40 stations", 18, total)
        yield _at_most("Total throughput of the next best decoder", 9, 40 * sorted(peaks.values())[-2])
        yield _about("Peak of one station", 0.55, alone)
        yield _about("Gain of 40 stations over one", 32, total / alone)
        few, many = (curves.scenario.stations * curves[BOTH].peak_throughput for curves in self.sweeps[-3:-1])
        yield _about("Linear gain: total at m = 160 over m = 10", 16, many / few)

    def _reach(self) -> Iterator[Claim]:
        curves = {delta: self.by_delta[delta][BOTH] for delta in DELTAS}
        for delta in (3, 7):
            yield _at_least(f"Coverage at δ = {delta}", 0.95, Theory(self.by_delta[delta].scenario).coverage or 0)
        yield _at_most("Peak T at δ = 7 over δ = 3", 1, curves[7].peak_throughput / curves[3].peak_throughput)
        yield _at_least("Highest P at δ = 12 over δ = 3", 1, curves[12].collected.max() / curves[3].collected.max())
        yield _at_most("Load at which P halves, δ = 12 over δ = 3", 1, _halving(curves[12]) / _halving(curves[3]))
        best = {delta: curve.load[curve.loss <= 0.05].max(initial=0) for delta, curve in curves.items()}
        yield _at_least("A best δ: G• (ε = 0.05) at δ = 5 over 3 and 12", 1, best[5] / max(best[3], best[12], 0.01))

    def _theory(self) -> Iterator[Claim]:
        for delta in (3, 7):
            curves = self.by_delta[delta]
            ratio = (Theory(curves.scenario).heuristic_peak or 0) / curves[BOTH].peak_throughput
            yield _about(f"Heuristic over simulated peak, δ = {delta}", 1, ratio)
        bound = Theory(self.by_delta[3].scenario).peak_bound or 0
        yield _at_least("Peak T at δ = 3 against Theorem 1", round(bound, 4), self.by_delta[3][BOTH].peak_throughput)


def _halving(curve: Curve) -> float:
    return float(curve.load[np.flatnonzero(curve.collected >= curve.collected.max() / 2)[-1]])


def _about(claim: str, paper: float, measured: float) -> Claim:
    return Claim(claim, paper, float(measured), f"within {ABOUT:.0%}", bool(abs(measured - paper) <= ABOUT * paper))


def _at_least(claim: str, paper: float, measured: float) -> Claim:
    return Claim(claim, paper, float(measured), "at least", bool(measured >= paper))


def _at_most(claim: str, paper: float, measured: float) -> Claim:
    return Claim(claim, paper, float(measured), "at most", bool(measured <= paper))


def reproduce(simulator: Simulator, *, runs: int, seed: int) -> Iterator[Reproduction]:
    """Yield ever better versions of the paper's figures.

    All sweeps first get a rough shape, in case the work is stopped.
    """
    paper = Scenario(runs=runs, seed=seed)
    scenarios = [
        *(paper.replace(delta=delta) for delta in DELTAS),
        *(paper.replace(stations=stations) for stations in STATIONS),
        paper.single_station().replace(runs=min(40 * runs, MOST_RUNS)),  # as many users as the others
    ]
    for sweeps in simulator.sweep_all([simulator.known(scenario) for scenario in scenarios]):
        if all(sweeps):
            yield Reproduction(sweeps)
