"""How often the 95% intervals hold the truth: python benchmarks/intervals.py [--released PYTHON]"""

import json
import subprocess
import sys

import numpy as np
from measuring import command, options
from numpy.typing import NDArray

from aloha_tui import Scenario, sweep
from aloha_tui.display.cells.labels import summary

SEEDS = 1000
LIVA = "0.5x^2 + 0.28x^3 + 0.22x^8"
ALONE = Scenario(stations=1, radius=2)
CASES = [
    ALONE.replace(slots=200, degrees="x^3", loads="0.6,0.65,0.7,0.75"),
    ALONE.replace(slots=50, degrees="x^3", loads="0.3,0.5,0.6"),
    ALONE.replace(slots=100, degrees="x^2", loads="0.1,0.3,0.5"),
    ALONE.replace(slots=200, degrees=LIVA, loads="0.6,0.7,0.75"),
    ALONE.replace(slots=100, degrees="x^4", loads="0.5,0.6", arrivals="poisson"),
    Scenario(stations=10, slots=20, delta=7, boundary="torus", loads="0.2,0.3"),
]


def held(scenario: Scenario, truth: NDArray[np.float64], precision: float | None = None) -> NDArray[np.float64]:
    """For each load, over the seeds."""
    seeded = (scenario.replace(seed=seed) for seed in range(2, 2 + SEEDS))
    curves = (sweep(one, decoders="both", precision=precision)["spatio-temporal"] for one in seeded)
    return np.mean([(curve.loss_low <= truth) & (truth <= curve.loss_high) for curve in curves], axis=0)


def widths(python: str) -> NDArray[np.float64]:
    points = json.loads(subprocess.check_output([*command(python), "sweep", "--format", "json"]))["points"]
    return np.array([point["collected_high"] - point["collected_low"] for point in points])


def main() -> None:
    if released := options(__doc__).parse_args().released:
        growth = widths(sys.executable) / widths(released) - 1
        print(f"Wider at the paper's size: median {np.median(growth):.1%}, at most {growth.max():.1%}")
    for scenario in CASES:
        truth = sweep(scenario.replace(runs=2_000_000), decoders="both")["spatio-temporal"].loss
        print(summary(scenario, "loads"))
        for runs in (100, 300, 1000):
            print(f"  {runs:5} runs     ", *(f"{share:6.1%}" for share in held(scenario.replace(runs=runs), truth)))
        highest = scenario.replace(loads=scenario.loads[-2:], runs=10**9)
        print("  precision 0.5  ", *(f"{share:6.1%}" for share in held(highest, truth[-2:], 0.5)), flush=True)


if __name__ == "__main__":
    main()
