"""The kernel's speed and memory: python benchmarks/kernel.py [--baseline PROGRAM] [--against PYTHON]"""

import json
import os
import subprocess
import sys
import tempfile
from functools import partial

from measuring import ROUNDS, command, options, ratio, show, timed

PAPER = {"loads": "0.025:1:0.025", "runs": 4000}
SMALL = {"stations": 1, "radius": 2, "slots": 200, "degrees": "x^3", "loads": 0.4, "runs": 200_000}
LARGE = PAPER | {"stations": 4000, "runs": 20}
HUGE = PAPER | {"stations": 40_000, "runs": 3}
_TIMING = """
import json, sys, time
from aloha_tui import Scenario, sweep
keys, options = json.loads(sys.argv[1])
sweep(Scenario(**keys | {"runs": 1}), **options)
started = time.perf_counter()
sweep(Scenario(**keys), **options)
print((time.perf_counter() - started) / keys["runs"])
"""


def seconds_a_run(keys: dict[str, object], python: str = sys.executable, **options: object) -> float:
    order = json.dumps([keys, {"workers": 1} | options])
    return float(subprocess.check_output([python, "-P", "-c", _TIMING, order]))


def baseline_seconds(program: str) -> float:
    runs = 300
    return float(json.loads(subprocess.check_output([program, str(runs)]))["seconds"]) / runs


def peak_megabytes(runs: int, python: str = sys.executable) -> float:
    words = f"sweep --stations {HUGE['stations']} --loads {HUGE['loads']} --runs {runs} --workers 1 --format csv"
    child = subprocess.Popen([*command(python), *words.split()], stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(child.pid, 0)
    assert status == 0
    return usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6


def cold_seconds(words: str, python: str = sys.executable) -> float:
    with tempfile.TemporaryDirectory() as empty:
        environment = os.environ | {"NUMBA_CACHE_DIR": empty}
        return timed(lambda: subprocess.check_output([*command(python), *words.split()], env=environment))


def warm(python: str, baseline: str | None) -> None:
    run = partial(seconds_a_run, python=python)
    others = {
        "mpr = 2": partial(run, PAPER | {"mpr": 2}),
        "erasure = 0.2": partial(run, PAPER | {"erasure": 0.2}),
        "max_iterations = 3": partial(run, PAPER | {"max_iterations": 3, "runs": 1000}),
        "the count of messages": partial(run, PAPER | {"runs": 1000}, messages=True),
    }
    for other in (*others.values(), partial(run, LARGE)):  # everything is compiled before anything is timed
        other()
    few, many = peak_megabytes(2, python), peak_megabytes(12, python)
    print(f"Peak memory at 1.6 million users: {few:.0f} MB for 2 runs, {many:.0f} MB for 12")
    show("The paper's figure on one thread", [1 / run(PAPER) / 1000 for _ in range(ROUNDS)], "thousand runs a second")
    if baseline:
        ratio("Speed against the baseline", partial(baseline_seconds, baseline), partial(run, PAPER))
    ratio("Speed of two threads against one", partial(run, PAPER), partial(run, PAPER, workers=2))
    ratio("Cost per user, 1.6 million users against 160,000", lambda: run(HUGE) / 10, partial(run, LARGE))
    ratio("Cost per edge, one station against the paper's figure", lambda: run(SMALL) / 240, lambda: run(PAPER) / 9600)
    for name, other in others.items():
        ratio(f"Cost with {name} against the default", other, partial(run, PAPER))


def main() -> None:
    parser = options(__doc__)
    parser.add_argument("--baseline", help='a program that takes a number of runs and prints {"seconds": ...}')
    given = parser.parse_args()
    warm(sys.executable, given.baseline)
    if other := given.against:
        print("\nThe release, in the same way")
        warm(other, given.baseline)
        print("\nAgainst the release")
        for name, keys in {"the paper's figure": PAPER, "a run with 1.6 million users": HUGE}.items():
            ratio(f"Cost of {name}", partial(seconds_a_run, keys), partial(seconds_a_run, keys, other))
        for words in ("sweep", "sweep --runs 5"):
            ratio(f"Cold: `{words}`", partial(cold_seconds, words), partial(cold_seconds, words, other))


if __name__ == "__main__":
    main()
