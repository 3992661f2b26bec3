"""The search for Λ against a brute-force scan: python benchmarks/search.py"""

from contextlib import closing
from itertools import combinations_with_replacement

from aloha_tui import Scenario, sweep
from aloha_tui.model.decoders import Decoder
from aloha_tui.model.degrees import Degrees
from aloha_tui.simulation.executors import Threads
from aloha_tui.studies.goal import Goal
from aloha_tui.studies.optimize import plan_search, run_search

SCANNED = (1, 2, 3, 4, 6, 8)
CASES = [
    ("δ = 3", Scenario(loads="0.4:0.8:0.01"), Decoder.SPATIO_TEMPORAL),
    ("δ = 7", Scenario(delta=7, loads="0.25:0.5:0.01"), Decoder.SPATIO_TEMPORAL),
    ("δ = 3", Scenario(loads="0.2:0.5:0.01"), Decoder.TEMPORAL),
    ("one station", Scenario(stations=1, radius=2, loads="0.4:1:0.025", runs=40_000), Decoder.TEMPORAL),
    (
        "10 stations, erasure 0.2",
        Scenario(stations=10, slots=20, erasure=0.2, loads="0.4:1:0.02", runs=8000),
        Decoder.SPATIO_TEMPORAL,
    ),
]


def peak(scenario: Scenario, decoder: Decoder, degrees: object, share_of_runs: float, seed: int) -> float:
    trial = scenario.replace(degrees=degrees, runs=int(scenario.runs * share_of_runs), seed=seed)
    return sweep(trial, decoders=decoder)[decoder].peak_throughput


def scanned(scenario: Scenario, decoder: Decoder) -> dict[int, float]:
    """Every mix of the degrees in tenths. The best go on to rounds with more runs."""
    mixes = combinations_with_replacement(SCANNED, 10)
    field = [{degree: mix.count(degree) / 10 for degree in set(mix)} for mix in mixes]
    for share_of_runs, kept in ((0.03, 300), (0.5, 20), (8, 1)):
        field = sorted(field, key=lambda degrees: -peak(scenario, decoder, degrees, share_of_runs, 7))[:kept]
    return field[0]


def main() -> None:
    for name, scenario, decoder in CASES:
        whole = scenario.replace(loads=Scenario.loads, runs=1000)
        with closing(Threads()) as threads:
            (found,) = run_search(plan_search(whole, Goal(), (decoder,)), threads).findings
        best = Degrees.parse(scanned(scenario, decoder))
        ours, theirs = (peak(scenario, decoder, degrees, 40, 99) for degrees in (found.degrees, best))
        print(
            f"{name}, {decoder}: {ours:.4f} with {found.degrees.pretty()}; scan {theirs:.4f} with {best.pretty()}",
            flush=True,
        )


if __name__ == "__main__":
    main()
