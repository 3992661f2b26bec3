"""The error floor and the heuristic's miss, against tables from an independent program."""

import pytest

from aloha_tui import Scenario, Theory, sweep
from aloha_tui.scene.question import final_answer
from aloha_tui.simulation.executors import open_executor
from aloha_tui.simulation.sweeps.simulator import Simulator
from aloha_tui.studies.heuristic_stages import stages
from aloha_tui.views.theory.question import TheoryQuestion

ALONE = Scenario(stations=1, radius=2, slots=200, loads="0.1:0.4:0.1")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("degrees", "formula", "simulated"),
    [
        ("x^2", [1.16e-3, 3.07e-3, 6.17e-3, 0.0112], [1.2e-3, 3.1e-3, 6.66e-3, 0.0147]),
        ("x^3", [1.46e-5, 3.02e-5, 4.62e-5, 6.24e-5], [1.57e-5, 3.03e-5, 4.78e-5, 6.8e-5]),
        ("0.5x^2+0.28x^3+0.22x^8", [2.64e-4, 6.12e-4, 1.06e-3, 1.63e-3], [2.69e-4, 6.11e-4, 1.07e-3, 1.71e-3]),
    ],
)
def test_the_floor(degrees, formula, simulated):
    scenario = ALONE.replace(degrees=degrees, runs=500_000)
    assert [float(f"{loss:.3g}") for loss in Theory(scenario).floor] == formula
    assert sweep(scenario, decoders="temporal")["temporal"].loss == pytest.approx(simulated, rel=0.05, abs=6e-6)


@pytest.mark.parametrize(("degrees", "slots", "chance"), [("x", 17, 1 / 17), ("x^2", 6, 1 / 15), ("x^6", 8, 1 / 28)])
def test_two_users_are_lost_if_they_choose_the_same_slots(degrees, slots, chance):
    assert Theory(ALONE.replace(degrees=degrees, slots=slots, loads=2 / slots)).floor == pytest.approx([chance])


@pytest.mark.slow
def test_poisson_arrivals_at_a_low_load():
    scenario = ALONE.replace(arrivals="poisson", loads=0.02, runs=2_000_000)
    assert sweep(scenario, decoders="temporal")["temporal"].loss == pytest.approx(Theory(scenario).floor, rel=0.1)


@pytest.mark.parametrize(
    ("option", "reason"),
    [("--stations 2", "one station"), ("--mpr 2", "mpr"), ("--erasure 0.1", "erasure"), ("--capture-db 3", "capture")],
)
def test_it_is_left_out_with_the_reason(run, option, reason):
    document = run(f"theory irsa {option} --format json").json
    assert reason in document["not_covered"]["floor"]
    assert all(point["floor"] is None for point in document["points"])
    assert "error floor: not drawn" in run(f"sweep irsa {option} --runs 2 --metric loss --show floor").out


def test_theory_draws_the_sets_with_their_shares(app):
    # x² at τ = 200 and n = 40: pairs lose 39/C(200,2) = 1.96e-3 of the floor's 3.07e-3.
    session = app("crdsa", view="theory", slots="200", runs="20").press("m m m").set("load G", "0.2").settle()
    assert all(words in session.words for words in ("an approximation", "63.9% 2 slots", "about 0.0031"))


@pytest.mark.parametrize(("delta", "peaks"), [(3, [0.669, 0.565, 0.498, 0.462]), (7, [0.374, 0.380, 0.410, 0.385])])
def test_why_the_heuristic_misses(delta, peaks):
    scenario = Scenario(delta=delta, loads="0.3:0.75:0.01")
    found = [
        sweep(stage.scenario, decoders="spatio-temporal")["spatio-temporal"].peak_throughput
        for stage in stages(scenario)
    ]
    assert [Theory(scenario).heuristic_peak, *found] == pytest.approx(peaks, abs=0.007)


def test_theory_names_the_largest_step(run):
    assert "The peak falls most with neighbourhoods." in " ".join(run("theory --runs 30").out.split())


def test_a_large_network_gets_shorter_long_frames():
    """At G = 1, a slot has 2,000 users with 3 stations and 2 replicas each, and a frame may have 4 million edges."""
    assert stages(Scenario(stations=2000))[0].scenario.slots == 4_000_000 // 12_000


def test_the_counted_degrees_of_another_scenario_are_not_kept():
    small, simulator = Scenario(stations=4, slots=5, runs=2, loads=0.5), Simulator(open_executor(workers=1))
    before = final_answer(TheoryQuestion(small, 0.5), simulator, lambda _: None)
    assert TheoryQuestion(small, 0.6).at_once(simulator, before).histograms is before.histograms is not None
    assert TheoryQuestion(small.replace(degrees=3), 0.5).at_once(simulator, before).histograms is None


def test_there_is_no_floor_where_losses_are_too_common_for_the_formula(run):
    points = run("theory slotted-aloha --loads 0.05,0.75 --runs 1 --format json").json["points"]
    assert [point["floor"] is None for point in points] == [False, True]
