"""How often the 95% intervals hold the truth: python benchmarks/intervals.py [--against PYTHON]"""

import json
import subprocess
import sys
from typing import cast

import numpy as np
from measuring import command, options
from numpy.typing import NDArray

from aloha_tui import Scenario, load, loss_map, sweep
from aloha_tui.display.cells.labels import summary

SEEDS, WORTH_SEEDS = 1000, 200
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
    curves = (sweep(one, decoders="spatio-temporal", precision=precision)["spatio-temporal"] for one in seeded)
    return np.mean([(curve.loss_low <= truth) & (truth <= curve.loss_high) for curve in curves], axis=0)


def worth_cases() -> list[tuple[str, Scenario, float, str]]:
    """Networks with useless stations, and one at the load where a missing check stops an avalanche."""
    dice = np.random.default_rng(1)
    sites = np.concatenate([dice.normal(0, 0.06, (80, 2)), dice.uniform(-0.5, 0.5, (20, 2))])
    city = Scenario(layout={"sites": sites.tolist()})
    return [
        ("a city", city, 0.5, "both"),
        ("a city", city, 0.1, "both"),
        ("a city", city, 0.1, "non-cooperative"),
        ("town", cast(Scenario, load("town")), 0.6, "both"),
        ("gateways", cast(Scenario, load("gateways")), 0.3, "both"),
        ("a lattice", Scenario(layout="hex", delta=7), 0.38, "both"),
    ]


def report_worth(name: str, scenario: Scenario, at: float, decoder: str) -> None:
    def worth(runs: int, seed: int) -> NDArray[np.float64]:
        found = loss_map(scenario.replace(runs=runs, seed=seed), load=at, cells=1, decoder=decoder, worth=True)
        return np.array(found.worth).T

    truth = worth(30_000, 1)[0]
    samples = np.array([worth(200, seed) for seed in range(2, 2 + WORTH_SEEDS)])
    shares = ((samples[:, 1] <= truth) & (truth <= samples[:, 2])).mean(axis=0)
    bound = np.median(samples[:, 2, truth.argmin()]) / truth.max()
    print(
        f"Worth in {name}, G = {at}, {decoder}: held {shares.mean():.1%}, at the worst station {shares.min():.1%}; "
        f"the least station's bound is {bound:.2f} of the best one's worth",
        flush=True,
    )


def widths(python: str) -> NDArray[np.float64]:
    points = json.loads(subprocess.check_output([*command(python), "sweep", "--format", "json"]))["points"]
    return np.array([point["collected_high"] - point["collected_low"] for point in points])


def main() -> None:
    if other := options(__doc__).parse_args().against:
        growth = widths(sys.executable) / widths(other) - 1
        print(f"Wider at the paper's size: median {np.median(growth):.1%}, at most {growth.max():.1%}")
    for case in worth_cases():
        report_worth(*case)
    for scenario in CASES:
        truth = sweep(scenario.replace(runs=2_000_000), decoders="spatio-temporal")["spatio-temporal"].loss
        print(summary(scenario, "loads"))
        for runs in (100, 300, 1000):
            print(f"  {runs:5} runs     ", *(f"{share:6.1%}" for share in held(scenario.replace(runs=runs), truth)))
        highest = scenario.replace(loads=scenario.loads[-2:], runs=10**9)
        print("  precision 0.5  ", *(f"{share:6.1%}" for share in held(highest, truth[-2:], 0.5)), flush=True)


if __name__ == "__main__":
    main()
