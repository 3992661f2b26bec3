"""How far loads that nobody has set extend: until every peak and every G• lies inside them.

A finished sweep's loads follow from its points alone, so they are the same on any number of threads and after a resume.
"""

from collections.abc import Sequence

import numpy as np

from aloha_tui.model import limits
from aloha_tui.model.decoders import Decoder
from aloha_tui.model.loads import FIRST_LOADS, HIGHEST, AutoLoads
from aloha_tui.model.scenario import Scenario
from aloha_tui.simulation.sweeps.curves import Curves
from aloha_tui.simulation.sweeps.stopping import open_points

LEAST_GAIN = 0.01
"""A peak that gains less than this from a doubling is on a plateau."""
RUNS_TO_JUDGE = 50
"""An unfinished sweep is extended as soon as it has so many runs."""


def with_needed_loads(curves: Curves) -> Curves:
    """Extend or trim a sweep's unset loads by what its figures need. The same object comes back if they stand."""
    present = curves.scenario.loads
    if not isinstance(present, AutoLoads):
        return curves
    finished = not open_points(curves).any()
    if not finished and curves.tally.runs.min() < RUNS_TO_JUDGE:
        return curves
    loads, part = (FIRST_LOADS, curves.at(FIRST_LOADS)) if finished else (present, curves)
    while len(wider := _next_loads(part, loads)) > len(loads):
        loads = wider
        if loads[0] < present[0] or loads[-1] > present[-1]:
            return curves.at(AutoLoads(sorted({*loads, *present})))
        part = curves.at(loads)
    return curves if len(loads) == len(present) else part


def narrowed(curves: Curves, decoders: Sequence[Decoder]) -> Curves:
    """A finished sweep without the loads that only its other decoders needed."""
    if not isinstance(curves.scenario.loads, AutoLoads) or len(curves.scenario.loads) == len(FIRST_LOADS):
        return curves
    loads = with_needed_loads(curves.only(decoders)).scenario.loads
    return curves.at(loads) if len(loads) < len(curves.scenario.loads) else curves


def can_go_higher(scenario: Scenario, loads: AutoLoads) -> bool:
    return loads[-1] < HIGHEST and not limits.SWEEP.excess(limits.size_of(scenario, scenario.users_at(2 * loads[-1])))


def _next_loads(curves: Curves, loads: AutoLoads) -> AutoLoads:
    """The loads with a doubling, a halving or both, where a figure lies at that end."""
    scenario = curves.scenario
    tally, load = curves.tally.at(curves.shown), np.array(scenario.true_loads)
    loss, covered = ((counts / np.maximum(tally.offered, 1)).astype(float) for counts in (tally.lost, tally.covered))
    throughput, within = load * (1 - loss), loss <= scenario.epsilon
    peak, at = throughput.max(axis=1), throughput.argmax(axis=1)
    before = throughput[:, load <= loads[-1] / 2].max(axis=1, initial=0) * (loads[-1] > FIRST_LOADS[-1])
    up = within[:, -1] | ((at == len(load) - 1) & (peak > (1 + LEAST_GAIN) * before))
    down = ((at == 0) & (peak > 0)) | (~within.any(axis=1) & (1 - covered[:, -1] <= scenario.epsilon))
    loads = loads.higher() if up.any() and can_go_higher(scenario, loads) else loads
    return loads.lower() if down.any() and scenario.users[0] > 1 else loads
