"""Loads that nobody has set extend until every figure lies inside them. Sweeps over wide, set loads are the judge."""

import json
from pathlib import Path

import numpy as np
import pytest

from aloha_tui import Scenario, load, study, sweep
from aloha_tui.views.curves.state import CurvesState

SMALL = {"stations": 8, "slots": 10, "runs": 60}
BOTH = "spatio-temporal"
FIRST = "0.01:1:0.01"


def test_one_station_with_several_packets_has_the_peak_of_the_binomial_formula():
    from scipy.stats import binom

    curve = sweep(Scenario(stations=1, radius=2, slots=50, degrees="x", mpr=4, runs=400), decoders=BOTH)[BOTH]
    users = np.arange(1, 400)
    exact = users / 50 * binom.cdf(3, users - 1, 1 / 50)
    assert (curve.peak_throughput, curve.cut_off) == (pytest.approx(exact.max(), rel=0.02), False)
    assert (curve.load[-1], curve.peak_load) == (4, pytest.approx(users[exact.argmax()] / 50, abs=0.4))


@pytest.mark.parametrize(
    "keys", [{"mpr": 4, "epsilon": 0.3}, {"mpr": 8, "epsilon": 0.6}, {"erasure": 0.9, "runs": 1500}]
)
def test_the_figures_are_those_of_wide_loads(keys):
    scenario = Scenario(**SMALL | keys)
    found, wide = (sweep(own)[BOTH] for own in (scenario, scenario.replace(loads="0.0125:16:0.0125")))
    assert (found.cut_off, found.load[-1] > 1) == (False, True)
    assert [found.peak_throughput, found.max_load] == pytest.approx([wide.peak_throughput, wide.max_load], rel=0.03)


def test_loads_extend_down_to_a_limit_that_lies_below_the_first(run):
    words = "sweep --radius 2 --epsilon 0.01 --decoder non-cooperative --runs 3000 --format json"
    (found,), (each,) = (run(own).json["summary"].values() for own in (words, f"{words} --users 1:16:1"))
    assert (found["max_users"], found["cut_off"]) == (each["max_users"], False)
    assert found["max_users"] > 1


def test_a_limit_of_zero_for_want_of_coverage_is_final():
    curve = sweep(Scenario(delta=3, epsilon=0.01, runs=20), decoders=BOTH)[BOTH]
    assert (curve.max_load, curve.cut_off, curve.load[0], curve.load[-1]) == (0, False, 0.01, 1)


def test_a_sweep_that_needs_no_extension_has_the_points_of_the_first_loads():
    assert sweep(Scenario(runs=60)).rows() == sweep(Scenario(runs=60, loads=FIRST)).rows()


def test_loads_that_were_set_stand_and_are_marked(run):
    document = run(f"sweep --stations 8 --slots 10 --runs 20 --mpr 4 --loads {FIRST} --format json").json
    assert (document["points"][-1]["load"], document["summary"][BOTH]["cut_off"]) == (1, True)
    assert "auto_loads" not in document


def test_the_extension_ends_at_sixteen_times_the_range():
    curve = sweep(Scenario(stations=1, radius=2, slots=4, degrees="x", mpr=40, runs=20), decoders=BOTH)[BOTH]
    assert (curve.load[-1], curve.cut_off) == (16, True)


def test_each_value_of_a_study_extends_on_its_own():
    rows = study(Scenario(**SMALL), "mpr", [1, 3, 5], decoders=BOTH).rows()
    wide = study(Scenario(**SMALL, loads="0.025:4:0.025"), "mpr", [1, 3, 5], decoders=BOTH).rows()
    assert [row["peak_throughput"] for row in rows] == pytest.approx([row["peak_throughput"] for row in wide], rel=0.02)
    assert not any(row["cut_off"] for row in rows)


def test_an_extended_sweep_resumes_and_is_the_same_on_any_number_of_threads(run):
    words = "sweep --stations 8 --slots 10 --mpr 4"
    assert run(f"{words} --runs 7 --workers 1 --output out.json").status == 0
    assert run("sweep --runs 200 --output out.json --resume").status == 0
    unbroken = run(f"{words} --runs 200 --workers 3 --format json").json
    assert json.loads(Path("out.json").read_text())["points"] == unbroken["points"]
    assert unbroken["points"][-1]["load"] > 1


def test_the_app_shows_the_extended_loads_and_saves_none(app):
    session = app(mpr="4", stations="8", slots="10", runs="60").press("2").settle()
    curve = sweep(Scenario(**SMALL, mpr=4))[BOTH]
    assert session.state.page.sweeps[0][BOTH].rows() == curve.rows()
    assert "*" not in session.text
    assert session.press("] " * 40).scene[CurvesState].cursor == curve.load[-1] > 1
    session.press("s").type("lab.toml")
    assert "loads" not in next(Path().glob("*lab.toml")).read_text("utf-8")
    assert load(next(Path().glob("*lab.toml"))).loads == Scenario().loads
    assert session.press(">").settle().scene.scenario.loads[-1] == curve.load[-1]
    assert session.press("<").scene.scenario.loads == Scenario().loads
    assert session.settle().press("w").scene.scenario.loads[-1] == 2 * curve.load[-1]


def test_a_precision_does_not_wait_for_a_loss_that_cannot_happen():
    alone = Scenario(stations=1, radius=2, slots=10, loads=[0.1], runs=20_000)
    runs = [sweep(one, precision=0.001)[BOTH].runs[0] for one in (alone, alone.replace(erasure=0.001))]
    assert runs[0] < 2000 < runs[1]


def test_saved_sums_that_cannot_be_are_refused(run):
    document = run("sweep --runs 2 --loads 0.5 --format json").json
    document["sums"][BOTH]["lost"] = [10**6]
    Path("bad.json").write_text(json.dumps(document))
    assert "is damaged" in run("sweep bad.json").err
