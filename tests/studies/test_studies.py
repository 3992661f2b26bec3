"""Studies, the search for Λ, and the paper's claims."""

import numpy as np
import pytest

from aloha_tui import Degrees, Scenario, Theory, sweep
from aloha_tui.studies.search import simulated_search
from aloha_tui.studies.study import crossing


@pytest.fixture
def brisk(monkeypatch):
    """The search on a quarter of its frames."""
    monkeypatch.setattr(simulated_search, "EFFORT", simulated_search.EFFORT / 4)


def test_the_best_reach_for_95_percent_is_6(run):
    assert (
        "Best for 95% delivery: δ = 6"
        in run("study delta 5:7:1 --epsilon 0.05 --runs 8000 --decoder spatio-temporal --loads 0.3:0.5:0.01").out
    )


def test_a_study_row_is_that_sweep(run):
    (row,) = run("study stations 20 --runs 50 --decoder spatial --format json").json["rows"]
    curve = sweep(Scenario(stations=20, runs=50))["spatial"]
    assert row == {
        "value": 20,
        "decoder": "spatial",
        "peak_throughput": curve.peak_throughput,
        "peak_load": curve.peak_load,
        "max_load": curve.max_load,
        "total_throughput": 20 * curve.peak_throughput,
        "runs": 50,
        "max_users": round(curve.max_load * 800),
        "max_devices": None,
        "cut_off": False,
    }


@pytest.mark.parametrize(("words", "direction"), [("mpr 1,2", 1), ("erasure 0,0.95", -1), ("max-iterations 1,5", 1)])
def test_the_receiver_can_be_studied(run, words, direction):
    first, last = run(f"study {words} --runs 10 --loads 0.1:1:0.1 --decoder spatio-temporal --format json").json["rows"]
    assert direction * (last["peak_throughput"] - first["peak_throughput"]) > 0.1


def test_the_threshold_of_one_station_reaches_livas(run):
    row = run("optimize single-station --objective threshold --max-degree 8 --format json").json["rows"][0]
    assert row["value"] >= 0.938
    assert Theory(Scenario(degrees=row["degrees"])).single_station_threshold == row["value"]


@pytest.mark.slow
def test_the_search_matches_the_coarse_scan(run, brisk):
    rows = run("optimize --max-degree 4 --decoder spatio-temporal --decoder spatial --format json").json["rows"]
    both, spatial = rows
    assert (spatial["degrees"], spatial["value"]) == ("x", pytest.approx(0.324, abs=0.003))
    assert both["starting_value"] == pytest.approx(0.462, abs=0.003)
    assert both["value_low"] < both["value"] < both["value_high"]
    assert len(both["degrees"]) < 45
    fresh = sweep(Scenario(degrees=both["degrees"], seed=99), decoders="spatio-temporal")
    assert fresh["spatio-temporal"].peak_throughput > 0.471


@pytest.mark.parametrize("objective", ["peak", "max-load", "threshold"])
def test_the_cap_on_energy_holds(run, brisk, objective):
    words = f"optimize irsa --objective {objective} --max-replicas 2.5 --max-degree 3 --loads 0.1:1:0.05 --runs 300"
    (row,) = run(words, "--decoder", "temporal", "--format", "json").json["rows"]
    assert 2.3 < Degrees.parse(row["degrees"]).mean <= 2.5 + 1e-9


def test_the_search_takes_every_option(run, brisk):
    options = "--mpr 2 --erasure 0.1 --max-iterations 2 --max-rounds 2 --arrivals poisson --layout hex"
    words = f"optimize --stations 6 --slots 8 --loads 0.5:2:0.5 --max-degree 2 --decoder spatio-temporal {options}"
    (row,) = run(words, "--format", "json").json["rows"]
    assert row["value_high"] >= row["starting_value"] > 0


def test_the_paper_with_the_claims_that_fail(run):
    rows = run("paper --runs 400 --format json").json["rows"]
    assert len(rows) >= 10
    # The model's own values, 18.5 / 0.523, put this claim on the edge of the tolerance.
    (gain,) = (row for row in rows if row["claim"].startswith("Gain of 40"))
    assert gain["measured"] == pytest.approx(35.3, abs=0.6)
    assert {row["claim"]: round(row["measured"], 1) for row in rows if not row["holds"] and row is not gain} == {
        "Total throughput of the next best decoder": pytest.approx(9.5, abs=0.11),
        "Coverage at δ = 3": 0.9,
        "Heuristic over simulated peak, δ = 3": pytest.approx(1.45, abs=0.06),
    }


@pytest.mark.parametrize("words", ["study mpr 1,3", "optimize --mpr 3 --max-degree 2 --stations 10 --slots 10"])
def test_a_figure_at_the_end_of_loads_that_were_set_is_marked(run, brisk, words):
    words += " --runs 20 --decoder spatio-temporal"
    for loads, cut_off in (("--loads 0.1:1:0.1", True), ("--loads 0.1:3:0.1", False), ("", False)):
        _, out, err = run(f"{words} {loads}")
        assert ("*" in out, "Widen" in out, err) == (cut_off, cut_off, "")
        assert run(f"{words} {loads} --format json").json["rows"][-1]["cut_off"] is cut_off


def test_the_maximal_load_is_interpolated_between_loads():
    curve = sweep(Scenario(loads="0.1,0.2,0.3", epsilon=0.1, runs=1))["spatial"]
    assert round(crossing(curve, np.array([0.99, 0.95, 0.85])), 3) == 0.25


@pytest.mark.slow
def test_the_search_reaches_what_a_scan_finds_at_a_long_reach(run):
    (row,) = run(
        "optimize --delta 7 --decoder spatio-temporal --max-degree 4 --loads 0.3:0.5:0.01 --runs 100 --format json"
    ).json["rows"]
    fresh = Scenario(delta=7, loads="0.3:0.5:0.01", runs=10_000, seed=99)
    ours, scan = (
        sweep(fresh.replace(degrees=d), decoders="spatio-temporal")["spatio-temporal"]
        for d in (row["degrees"], "0.2x + 0.7x^2 + 0.1x^4")
    )
    assert ours.peak_throughput > scan.peak_throughput - 0.0005
