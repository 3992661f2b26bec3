"""Sweeps that remember: going back to recent parameters costs nothing."""

import threading
import time
from collections import OrderedDict
from collections.abc import Generator, Sequence
from contextlib import closing
from dataclasses import replace
from functools import reduce
from itertools import chain, repeat

from aloha_tui.model.decoders import DECODERS, Decoder
from aloha_tui.model.scenario import Scenario
from aloha_tui.model.units import UNITS
from aloha_tui.simulation.executors import Executor
from aloha_tui.simulation.sweeps.curves import Curves, MoreRuns
from aloha_tui.simulation.sweeps.extending import with_needed_loads
from aloha_tui.simulation.sweeps.stopping import open_points
from aloha_tui.simulation.sweeps.sweeping import check_size, refine

REMEMBERED_POINTS = 200_000
ROUGH_RUNS = 50
MOST_ALIKE = 8
"""Sweeps of the same frames, at other loads or runs."""
_NO_FRAME = {"epsilon", *(parameter.name for parameter in UNITS)}


class Simulator:
    def __init__(self, executor: Executor) -> None:
        self.executor = executor
        self._recent: OrderedDict[object, list[Curves]] = OrderedDict()
        self._saved: list[Curves] = []
        self._lock = threading.Lock()

    def check(self, scenario: Scenario) -> None:
        check_size(scenario, self.executor)

    def take_saved(self, sweeps: Sequence[Curves]) -> None:
        """Keep results from a file. They may have cost hours, so they are never forgotten."""
        self._saved[:0] = [curves for curves in sweeps if curves.runs and curves not in self._saved]

    def saved(
        self, scenario: Scenario, decoders: Sequence[Decoder], *, with_messages: bool, more_runs: MoreRuns = ()
    ) -> Curves | None:
        """A file's results for a scenario and at least these decoders, or None. They may differ in ε and real units."""
        for curves in self._saved:
            enough = set(decoders) <= set(curves.decoders) and curves.with_messages >= with_messages
            if enough and not {parameter.name for parameter in scenario.differences(curves.scenario)} - _NO_FRAME:
                wanted = replace(curves, scenario=scenario.replace(loads=curves.scenario.loads), more_runs=more_runs)
                if curves.precision or (curves.tally.runs <= wanted.asked).all():
                    return (
                        wanted if curves.scenario.has_units == scenario.has_units else wanted.at(wanted.scenario.loads)
                    )
        return None

    def known(
        self,
        scenario: Scenario,
        decoders: tuple[Decoder, ...] = DECODERS,
        *,
        with_messages: bool = False,
        more_runs: MoreRuns = (),
    ) -> Curves:
        """The best points at hand for a scenario, from sweeps at any loads. There may be none."""
        blank = Curves.blank(scenario, decoders, with_messages=with_messages, more_runs=more_runs)
        key = _key(blank)
        with self._lock:
            alike = self._recent.get(key, [])
        alike = [*alike, *(one for one in self._saved if _key(one) == key)]
        curves = reduce(Curves.with_points_of, alike, blank)
        while (wider := with_needed_loads(curves)) is not curves:
            if (wider := reduce(Curves.with_points_of, alike, wider)).effort <= curves.effort:
                break
            curves = wider
        return curves

    def remember(self, curves: Curves) -> None:
        key, users = _key(curves), curves.users
        with self._lock:
            others = [
                other
                for other in self._recent.pop(key, [])
                if other.users != users or (other.tally.runs > curves.tally.runs).any()
            ]
            self._recent[key] = [*others[-MOST_ALIKE:], replace(curves)]  # without its cached estimates
            while sum(one.tally.runs.size for alike in self._recent.values() for one in alike) > REMEMBERED_POINTS:
                self._recent.popitem(last=False)

    def sweep(self, scenario: Scenario) -> Generator[Curves, None, None]:
        """Yield ever better curves for a scenario, starting from what is remembered."""
        return self._refine(self.known(scenario))

    def _refine(self, curves: Curves, max_seconds: float | None = None) -> Generator[Curves, None, None]:
        try:
            with closing(refine(curves, self.executor, max_seconds=max_seconds)) as better:
                for curves in better:
                    yield curves
        finally:
            self.remember(curves)

    def sweep_all(
        self, starts: Sequence[Curves], *, on_screen: bool = True, max_seconds: float | None = None
    ) -> Generator[tuple[Curves, ...], None, None]:
        """Yield ever better curves for several sweeps, which share the time. What one leaves passes to the next.

        On screen, all get a rough shape before any is refined, and a file's sweep with a precision stays as it is.
        """
        sweeps, started = list(starts), time.monotonic()
        for curves in () if on_screen else sweeps:
            self.check(curves.scenario)
        yield tuple(sweeps)
        for rough in (True, False) if on_screen and len(sweeps) > 1 else (False,):
            for index, start in enumerate(sweeps):
                scenario, more_runs = start.scenario, start.more_runs
                if on_screen and (start.precision or not open_points(with_needed_loads(start)).any()):
                    continue
                left = max_seconds and max((started + max_seconds - time.monotonic()) / (len(sweeps) - index), 1e-3)
                start = start.with_points_of(self.known(scenario, start.decoders, with_messages=start.with_messages))
                if rough:
                    start = replace(start, scenario=scenario.replace(runs=min(ROUGH_RUNS, scenario.runs)), more_runs=())
                with closing(self._refine(start, left)) as better:
                    for curves in better:
                        if curves.tally is not sweeps[index].tally:
                            if curves.scenario.loads is not scenario.loads:
                                scenario = scenario.replace(loads=curves.scenario.loads)
                            sweeps[index] = replace(curves, scenario=scenario, more_runs=more_runs)
                        yield tuple(sweeps)


def _key(curves: Curves) -> object:
    frames = curves.scenario.replace(loads=[1], runs=1, epsilon=0.1, slot_ms=None, title="", about="")
    return frames, curves.decoders, curves.with_messages


def furthest(starts: Sequence[Curves], earlier: Sequence[Curves | None]) -> list[Curves]:
    """For each sweep, it or its earlier version, whichever has more runs. `earlier` has the same order, or is empty."""
    return [
        max(start, other or start, key=lambda curves: curves.effort)
        for start, other in zip(starts, chain(earlier, repeat(None)), strict=False)
    ]
