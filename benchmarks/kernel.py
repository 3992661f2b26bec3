"""The kernel's speed and memory: python benchmarks/kernel.py [--baseline PROGRAM]"""

import argparse
import json
import os
import subprocess
import sys
import time
from collections.abc import Callable
from statistics import median

from aloha_tui import Scenario, sweep

ROUNDS = 5
PAPER = Scenario(loads="0.025:1:0.025", runs=4000)
SMALL = Scenario(stations=1, radius=2, slots=200, degrees="x^3", loads=0.4, runs=200_000)
LARGE = PAPER.replace(stations=4000, runs=20)
HUGE = PAPER.replace(stations=40_000, runs=3)


def seconds_a_run(scenario: Scenario, workers: int = 1) -> float:
    started = time.perf_counter()
    sweep(scenario, workers=workers)
    return (time.perf_counter() - started) / scenario.runs


def baseline_seconds(program: str) -> float:
    runs = 300
    return float(json.loads(subprocess.check_output([program, str(runs)]))["seconds"]) / runs


def seconds_an_edge(scenario: Scenario) -> float:
    """Edges of the frame at the highest load, as if no disc were cut off."""
    hearers = min(scenario.reach_delta, scenario.stations)
    return seconds_a_run(scenario) / (scenario.users[-1] * hearers * scenario.degrees.mean)


def ratio(name: str, target: str, above: Callable[[], float], below: Callable[[], float]) -> None:
    """The two sides take turns, so that a busy moment slows both."""
    found = [above() / below() for _ in range(ROUNDS)]
    print(f"{name:58}{median(found):7.2f}x  ({min(found):.2f} to {max(found):.2f}; target {target})", flush=True)


def peak_megabytes(runs: int) -> float:
    words = f"sweep --stations {HUGE.stations} --loads 0.025:1:0.025 --runs {runs} --workers 1 --format csv"
    child = subprocess.Popen([sys.executable, "-m", "aloha_tui", *words.split()], stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(child.pid, 0)
    assert status == 0
    return usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--baseline", help='a program that takes a number of runs and prints {"seconds": ...}')
    program = parser.parse_args().baseline
    sweep(PAPER.replace(runs=10))
    # First, while this process is small: a child's peak starts from its parent's size.
    few, many = peak_megabytes(2), peak_megabytes(12)
    print(f"Peak memory at 1.6 million users: {few:.0f} MB for 2 runs, {many:.0f} MB for 12 (target 600)")
    print(f"The paper's figure on one thread: {1 / seconds_a_run(PAPER):,.0f} runs a second")
    if program:
        ratio("Speed against the baseline", "6", lambda: baseline_seconds(program), lambda: seconds_a_run(PAPER))
    ratio("Speed of two threads against one", "1.6", lambda: seconds_a_run(PAPER), lambda: seconds_a_run(PAPER, 2))
    ratio(
        "Cost per user, 1.6 million users against 160,000",
        "2",
        lambda: seconds_a_run(HUGE) / 10,
        lambda: seconds_a_run(LARGE),
    )
    ratio(
        "Cost per edge, one station against the paper's figure",
        "2",
        lambda: seconds_an_edge(SMALL),
        lambda: seconds_an_edge(PAPER),
    )
    for name, changes in {
        "mpr = 2": {"mpr": 2},
        "erasure = 0.2": {"erasure": 0.2},
        "a cap": {"max_iterations": 3},
    }.items():
        other = PAPER.replace(runs=500, **changes)
        ratio(
            f"Cost with {name} against the default",
            "none",
            lambda s=other: seconds_a_run(s),
            lambda: seconds_a_run(PAPER),
        )


if __name__ == "__main__":
    main()
