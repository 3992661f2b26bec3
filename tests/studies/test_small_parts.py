"""Metrics, the zoom and the advice, against their definitions."""

from decimal import Decimal

import numpy as np
import pytest

from aloha_tui import InputError, Scenario, loss_map, sweep
from aloha_tui.model.planning import with_station
from aloha_tui.simulation.executors import Threads
from aloha_tui.studies import advice
from aloha_tui.studies.metrics import METRICS
from aloha_tui.studies.overlay import Overlay
from aloha_tui.views.curves import zoom
from aloha_tui.views.table import new_scene

AT_HALF = {"throughput": 0.4, "collected": 0.8, "loss": 0.2, "total": 2.8}
"""G = 0.5 and P = 0.8, with seven stations."""


@pytest.mark.parametrize("given", AT_HALF)
def test_each_metric_follows_from_each_other(given):
    overlay = Overlay("", given, ((0.5, AT_HALF[given]),))
    assert {name: overlay.values(METRICS[name], 7)[0] for name in AT_HALF} == pytest.approx(AT_HALF)
    assert np.isnan(overlay.values(METRICS["messages"], 7)).all()
    assert np.isnan(Overlay("", given, ((0, 0),)).values(METRICS["loss"], 7)[0]) == (given in ("throughput", "total"))


def test_a_metrics_interval_is_that_of_p():
    curve = sweep(Scenario(stations=1, radius=2, slots=3, degrees="x^3", runs=9, loads="0.3,1"), messages=True)[
        "spatial"
    ]
    low, high = curve.load * curve.collected_low * 7, curve.load * curve.collected_high * 7
    assert np.array(METRICS["total"].of_curve(curve, 7)[1:]) == pytest.approx(np.array([low, high]))
    assert np.isnan(METRICS["messages"].of_curve(curve, 1)[0]).tolist() == [False, True], (
        "none where nobody is collected"
    )


def series(first, last, step):
    first, last, step = map(Decimal, (first, last, step))
    return tuple(float(first + k * step) for k in range(int((last - first) / step) + 1))


@pytest.mark.parametrize(
    ("slots", "ends", "loads"),
    [
        (400, (0.4, 0.45), ("0.4", "0.45", "0.0005")),
        (400, (0.461, 0.399), ("0.4", "0.46", "0.001")),
        (400, (0.3, 0.55), ("0.3", "0.55", "0.0025")),
        (400, (0.3, 0.9), ("0.3", "0.9", "0.01")),
        (400, (0.5, 0.501), ("0.49", "0.51", "0.0005")),
        (400, (0, 0), ("0.01", "0.02", "0.0005")),
        (400, (2, 2), ("0.99", "1", "0.0005")),
        (5, (0.25, 0.5), ("0.25", "0.5", "0.0025")),
        (3, (0.25, 0.5), ("0.25", "0.5", "0.005")),
    ],
)
def test_a_zoom_has_up_to_100_steps_and_at_most_two_for_each_user(slots, ends, loads):
    scene = new_scene(scenario=Scenario(slots=slots))
    closer = zoom.zoom(scene, scene.scenario, *ends)
    assert (closer.scenario.loads, zoom.zoom_out(closer).scenario) == (series(*loads), scene.scenario)


@pytest.mark.parametrize(("around", "ends"), [(0.5, (0.38, 0.62)), (0.01, (0.01, 0.25)), (0.95, (0.76, 1))])
def test_zooming_in_shows_a_quarter_of_the_loads(around, ends):
    loads = zoom.zoom_in(new_scene(), Scenario(), around).scenario.loads
    assert (loads[0], loads[-1]) == ends


@pytest.mark.parametrize(("loads", "cause"), [("0.5", "Add more loads"), ("0.25,0.5,0.75", "one user apart")])
def test_there_is_an_end_to_zooming(loads, cause):
    scenario = Scenario(stations=1, slots=4, loads=loads)
    with pytest.raises(InputError, match=cause):
        zoom.zoom(new_scene(scenario=scenario), scenario, 0.25, 0.75)


def test_advice_is_searched_on_other_frames_than_those_that_measure_it(monkeypatch, quick):
    batches, submit = [], Threads.submit
    monkeypatch.setattr(Threads, "submit", lambda threads, batch: batches.append(batch) or submit(threads, batch))
    scenario = Scenario(stations=4, slots=6, layout="grid", delta=1, runs=25, seed=7)
    found = loss_map(scenario, users=12, add=2)
    own = {batch.scenario.layout for batch in batches if batch.scenario.seed == 7}
    first = with_station(scenario, found.advised[0].place)
    assert own == {"grid", first.layout, found.plan.layout}
    seeds = [{b.scenario.seed for b in batches if b.scenario.stations == m and not b.cells} - {7} for m in (5, 6)]
    assert (len(seeds[0]), len(seeds[1]), seeds[0] == seeds[1]) == (1, 1, False)
    trials = {len(batch.runs) for batch in batches if batch.scenario.seed != 7}
    assert trials == {-(-advice.USERS_A_STEP // 12)}
