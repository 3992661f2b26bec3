"""Sweeps that remember: going back to recent parameters costs nothing."""

import threading
from collections import OrderedDict
from collections.abc import Generator, Sequence
from contextlib import closing
from dataclasses import replace
from itertools import chain, repeat

from aloha_tui.model.decoders import DECODERS, Decoder
from aloha_tui.model.scenario import Scenario
from aloha_tui.simulation.curves import Curves
from aloha_tui.simulation.executors import Executor
from aloha_tui.simulation.sweeping import check_size, refine

REMEMBERED_POINTS = 200_000
ROUGH_RUNS = 50


class Simulator:
    def __init__(self, executor: Executor) -> None:
        self.executor = executor
        self._recent: OrderedDict[object, Curves] = OrderedDict()
        self._saved: list[Curves] = []
        self._lock = threading.Lock()

    def check(self, scenario: Scenario) -> None:
        check_size(scenario, self.executor)

    def take_saved(self, sweeps: Sequence[Curves]) -> None:
        """Results from a file. They may have cost hours, so they are never forgotten."""
        self._saved[:0] = [curves for curves in sweeps if curves and curves not in self._saved]

    def saved(self, scenario: Scenario, decoders: Sequence[Decoder], *, with_messages: bool) -> Curves | None:
        """Saved results for a scenario and at least these decoders. ε changes no frame."""
        for curves in self._saved:
            enough = set(decoders) <= set(curves.decoders) and curves.with_messages >= with_messages
            if enough and not {parameter.name for parameter in scenario.differences(curves.scenario)} - {"epsilon"}:
                return replace(curves, scenario=scenario)
        return None

    def known(
        self, scenario: Scenario, decoders: tuple[Decoder, ...] = DECODERS, *, with_messages: bool = False
    ) -> Curves:
        """The best curves at hand for a scenario, which may be blank."""
        blank = Curves.blank(scenario, decoders, with_messages=with_messages)
        with self._lock:
            found = self._recent.get(_key(blank))
        # Sums cannot be taken apart, so more runs than were asked for are of no use.
        return replace(found, scenario=scenario) if found is not None and found.runs <= scenario.runs else blank

    def remember(self, curves: Curves) -> None:
        key = _key(curves)
        with self._lock:
            if key not in self._recent or self._recent[key].runs <= curves.runs:
                self._recent[key] = replace(curves)  # without its cached estimates
            self._recent.move_to_end(key)
            while sum(known.tally["runs"].size for known in self._recent.values()) > REMEMBERED_POINTS:
                self._recent.popitem(last=False)

    def sweep(
        self, scenario: Scenario, decoders: tuple[Decoder, ...] = DECODERS, *, with_messages: bool = False
    ) -> Generator[Curves, None, Curves]:
        """Ever better curves, starting from what is remembered. The last is also the return value."""
        curves = self.known(scenario, decoders, with_messages=with_messages)
        try:
            with closing(refine(curves, self.executor)) as better:
                for curves in better:
                    yield curves
        finally:
            self.remember(curves)
        return curves

    def sweep_all(self, starts: Sequence[Curves]) -> Generator[tuple[Curves, ...], None, None]:
        """Ever better curves for several sweeps. All get a rough shape before any is refined."""
        sweeps = list(starts)
        yield tuple(sweeps)
        for rough in (True, False) if len(sweeps) > 1 else (False,):
            for index, start in enumerate(sweeps):
                scenario = start.scenario
                part = scenario.replace(runs=min(ROUGH_RUNS, scenario.runs)) if rough else scenario
                if start.runs >= part.runs:
                    continue
                with closing(self.sweep(part, start.decoders, with_messages=start.with_messages)) as better:
                    for curves in better:
                        if curves.runs > sweeps[index].runs:
                            sweeps[index] = replace(curves, scenario=scenario)
                        yield tuple(sweeps)


def _key(curves: Curves) -> object:
    return curves.scenario.replace(runs=1, epsilon=0.1, title="", about=""), curves.decoders, curves.with_messages


def furthest(starts: Sequence[Curves], earlier: Sequence[Curves | None]) -> list[Curves]:
    """For each sweep, the one with more runs. `earlier` are the same sweeps in the same order, or none."""
    return [
        max(start, other or start, key=lambda curves: curves.runs)
        for start, other in zip(starts, chain(earlier, repeat(None)), strict=False)
    ]
