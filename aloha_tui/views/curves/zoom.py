"""A closer look at the curves: finer loads in a range, and more runs at one load."""

from decimal import Decimal
from itertools import pairwise

from aloha_tui.model.along import nearest_load
from aloha_tui.model.parameters import MOST_RUNS
from aloha_tui.model.scenario import Scenario
from aloha_tui.scene.key_bindings import key_for
from aloha_tui.scene.scenarios import with_loads
from aloha_tui.scene.scene import Scene
from aloha_tui.text import InputError
from aloha_tui.views.curves.state import CurvesState

POINTS = 100


def zoom(scene: Scene, scenario: Scenario, low: float, high: float) -> Scene:
    """Zoom in to a range of loads, with finer steps.

    The loads of `scenario` in the range stay, so that their runs count.
    """
    loads = scenario.loads
    first, last = sorted(nearest_load(loads, end) for end in (low, high))
    if first == last:
        first, last = max(first - 1, 0), min(last + 1, len(loads) - 1)
    kept = [Decimal(repr(load)) for load in loads[first : last + 1]]
    users = (loads[last] - loads[first]) * scenario.checks
    parts = next(n for n in (20, 10, 5, 4, 2, 1) if n == 1 or n * (last - first) <= min(POINTS, 2 * users))
    finer = [float(a + (b - a) * part / parts) for a, b in pairwise(kept) for part in range(parts)] + [loads[last]]
    if scenario.replace(loads=finer).users == scenario.users or users < 2:
        raise InputError(
            "There is nothing closer: these loads are one user apart." if users else "Add more loads first."
        )
    return with_loads(scene, finer).updated(
        CurvesState, wider=(*scene[CurvesState].wider, scene.scenario.loads), axis=None
    )


def zoom_in(scene: Scene, scenario: Scenario, around: float) -> Scene:
    """Zoom in to a quarter of the loads, around one of them."""
    loads = scenario.loads
    at, reach = nearest_load(loads, around), max(len(loads) // 8, 1)
    at = max(min(at, len(loads) - 1 - reach), reach)
    return zoom(scene, scenario, loads[max(at - reach, 0)], loads[min(at + reach, len(loads) - 1)])


def zoom_out(scene: Scene) -> Scene:
    if not (wider := scene[CurvesState].wider):
        raise InputError(f"These are all the loads. Press {key_for('widen', 'w')} to widen them.")
    return with_loads(scene, wider[-1]).updated(CurvesState, wider=wider[:-1], axis=None)


def sharpen(scene: Scene, load: float) -> Scene:
    """Give one load four times its runs, which halves its interval."""
    more = dict(scene[CurvesState].more_runs)
    more[load] = min(4 * max(more.get(load, 0), scene.scenario.runs), MOST_RUNS)
    return scene.updated(CurvesState, more_runs=list(more.items()), cursor=load)
