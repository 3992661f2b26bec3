"""The search for Λ against another build's: python benchmarks/search.py --against PYTHON [--seeds N]"""

import json
import resource
import subprocess
import sys
from statistics import mean

from measuring import command, options, show

from aloha_tui import Scenario, sweep

TIMED = {
    "the default optimize": "",
    "one station's maximal load": "single-station --slots 100 --objective max-load --epsilon 0.001 --decoder temporal",
}
CASES = [
    ("δ = 3", {}, "spatio-temporal", "0.5:0.7:0.01", 20_000),
    ("δ = 7", {"delta": 7}, "spatio-temporal", "0.3:0.46:0.01", 20_000),
    ("δ = 3", {}, "temporal", "0.25:0.45:0.01", 8000),
    ("one station", {"stations": 1, "radius": 2}, "temporal", "0.5:0.95:0.025", 300_000),
    (
        "10 stations, erasure 0.2",
        {"stations": 10, "slots": 20, "erasure": 0.2},
        "spatio-temporal",
        "0.4:0.95:0.01",
        80_000,
    ),
]
"""Each with the loads and runs on which the winners are judged."""


def optimized(python: str, words: str) -> tuple[str, float]:
    """The first winner, and the processor time."""
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    output = subprocess.check_output([*command(python), "optimize", *words.split(), "--format", "json"])
    return json.loads(output)["rows"][0]["degrees"], sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before


def main() -> None:
    parser = options(__doc__)
    parser.add_argument("--seeds", type=int, default=10)
    given = parser.parse_args()
    sides = (sys.executable, given.against)
    for python in sides:  # so that both are compiled
        subprocess.check_output([*command(python), "sweep", "--erasure", "0.1", "--runs", "3000"])
    for name, words in TIMED.items():
        ours, theirs = (optimized(python, words)[1] for python in sides)
        show(f"Processor time of {name}", [ours / theirs], "x")
    for name, keys, decoder, loads, runs in CASES:
        words = " ".join(f"--{key} {value}" for key, value in keys.items())
        gaps = []
        for seed in range(1, given.seeds + 1):
            winners = [optimized(python, f"{words} --decoder {decoder} --seed {seed}")[0] for python in sides]
            fresh = (Scenario(**keys, loads=loads, runs=runs, seed=999, degrees=winner) for winner in winners)
            ours, theirs = (sweep(scenario, decoders=decoder)[decoder].peak_throughput for scenario in fresh)
            gaps.append(theirs - ours)
        if gaps:
            print(
                f"{name}, {decoder}: below the other's peak by {mean(gaps):+.4f} on average, {max(gaps):+.4f} at most"
            )


if __name__ == "__main__":
    main()
