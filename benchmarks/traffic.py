"""What traffic costs, how often its intervals hold, and whether retries help: python benchmarks/traffic.py [PART]"""

import sys
import tracemalloc
from collections.abc import Callable
from dataclasses import replace
from functools import partial, reduce
from typing import Any

from measuring import ratio, timed

from aloha_tui import Scenario, sweep, traffic
from aloha_tui.api.calls import answer
from aloha_tui.model.decoders import STRONGEST_FIRST
from aloha_tui.studies.traffic import jams
from aloha_tui.studies.traffic.figures import Figures
from aloha_tui.views.traffic.question import TrafficQuestion

RARE_JAM = Scenario(stations=1, radius=2, slots=50, degrees="x^3"), {"devices": 400, "attempts": None, "load": 0.52}


def seconds(**keys: Any) -> Callable[[], float]:
    call = partial(traffic, Scenario(), workers=1, **{"attempts": 1, "runs": 40} | keys)
    call()  # so that it is compiled
    return partial(timed, call)


def memory(frames: int) -> float:
    """The peak, less the history: three 32-bit counts for each frame of each run."""
    tracemalloc.start()
    traffic(Scenario(), workers=1, attempts=1, devices=1_000_000, runs=2, frames=frames)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak - 12 * 2 * frames


def costs() -> None:
    swept = partial(sweep, Scenario(loads=0.4, runs=8000), decoders="spatio-temporal", workers=1)
    swept()
    ratio("A frame against a sweep's frame of its load and decoder", seconds(), partial(timed, swept))
    ratio("160,000 devices against 16,000", seconds(devices=160_000), seconds())
    long = partial(seconds, frames=10_000, runs=2)
    ratio("A million devices against 100,000, over 10,000 frames", long(devices=10**6), long(devices=10**5))
    ratio("2,000 frames against 200", seconds(frames=2000, runs=20), seconds(runs=20))
    ratio("Memory beyond the history, 10,000 frames against 1,000", partial(memory, 10_000), partial(memory, 1000))


def intervals() -> None:
    """The truth is taken from all runs of all seeds together."""
    for name, (scenario, keys), seeds in (("default", (Scenario(), {}), 100), ("rare jam", RARE_JAM, 1000)):
        rows, every = [], []
        for seed in range(seeds):
            found = traffic(scenario.replace(seed=seed), **keys)
            rows += found.points
            every.append(found.counts[case := found.request.front.case].joined(found.counts[case].without_runs(), 0))
        truth = Figures(case, reduce(lambda counts, more: counts.joined(more, 0), every), None).estimates
        for figure in ("throughput", "loss", "delay", "age"):
            estimate = truth[figure]
            assert estimate
            held = sum(row[f"{figure}_low"] <= estimate.value <= row[f"{figure}_high"] for row in rows)
            print(f"{name}, {seeds} seeds: the interval of {figure} holds the truth in {held / seeds:.1%}", flush=True)


def retries() -> None:
    for decoder in STRONGEST_FIRST:
        one = traffic(Scenario(), loads="0.05:0.35:0.01", decoders=decoder, burst=0.5, burst_frame=50, runs=1).request
        setups = tuple(setup._replace(rule=replace(setup.rule, runs=20)) for setup in one.setups)
        found = answer(TrafficQuestion(replace(one, setups=setups, beside="loads")))
        print(
            decoder,
            "recovers up to",
            survived := found.request.front_points[max(jams.survived(found.after_bursts) - 1, 0)].load,
            flush=True,
        )
        for row in traffic(Scenario(), loads=[0.1, survived, 0.4], decoders=decoder, compare={"attempts": 1}).rows():
            print(f"  G = {row['load']}, attempts = {row['attempts']}: loss {row['loss']:.1%}", flush=True)


if __name__ == "__main__":
    for part in [costs, intervals, retries]:
        if part.__name__ in (sys.argv[1:] or [part.__name__]):
            part()
