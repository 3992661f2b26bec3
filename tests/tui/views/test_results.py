"""Curves, Theory, Study and Optimize, by keys."""

import json
import shlex
import threading
from pathlib import Path

import pytest

from aloha_tui import Scenario, sweep
from aloha_tui.simulation import executors
from aloha_tui.simulation.tally import SUMS
from aloha_tui.tui.jobs import Job
from aloha_tui.views.optimize.state import OptimizeState
from aloha_tui.views.study.state import StudyState
from support import PATIENCE

QUICK = {"runs": "40"}


def row(session, label):
    return next(line for line in session.text.split("\n") if f" {label}  " in line).split(label)[1].split()


def test_the_papers_peaks(app):
    session = app().press("2").settle()
    peaks = [float(row(session, name)[4]) for name in ("spatio-temporal", "spatial", "temporal", "non-cooperative")]
    assert peaks == pytest.approx([0.462, 0.237, 0.216, 0.156], abs=0.002)
    assert "T at G = 0.62" in session.press("right right").text


def test_the_newest_parameters_win_and_recent_ones_cost_nothing(app, monkeypatch):
    session = app(**QUICK).settle()
    first = session.text
    session.press("+ + + + + + + +").settle()
    peak = sweep(Scenario(delta=7, runs=40))["spatio-temporal"].peak_throughput
    assert float(row(session, "spatio-temporal")[4]) == pytest.approx(peak, abs=0.005)
    monkeypatch.setattr(executors, "count", None)
    assert session.set("reach", "3").settle().text == first


def test_holding_a_key_queues_no_work():
    started, shown, gate, done = [], [], threading.Event(), threading.Event()

    def work(number):
        def run(report):
            started.append(number)
            gate.wait()
            report(number)

        return run

    job = Job(lambda call: call(), lambda value: (shown.append(value), done.set()), pytest.fail)
    for number in range(50):
        job.start(work(number))
    gate.set()
    assert done.wait(PATIENCE)
    assert (len(started) <= 2, set(shown)) == (True, {49})


def test_keys_and_the_old_curve_do_not_wait_for_the_simulation(app, monkeypatch):
    session, gate, count = app(**QUICK).settle(), threading.Event(), executors.count
    monkeypatch.setattr(executors, "count", lambda batch: gate.wait() and count(batch))
    try:
        assert "old curves" in session.press("+ m").text
        assert "Share P of users collected" in session.text
    finally:
        gate.set()
    assert "40 runs ─╮" in session.settle().text


@pytest.mark.parametrize("size", [(80, 24), (120, 36)])
def test_a_bad_value_is_explained_beside_the_field_and_the_last_good_one_stays(app, size):
    session = app(size=size, **QUICK).press("down enter").type("x^41")
    assert "needs 41 slots, but slots = 40" in session.words
    assert abs(session.find("needs 41")[1] - session.find("x²")[1]) == 3
    assert session.press("escape").scene.scenario.differences(Scenario(runs=40)) == []
    assert "Lower the degree or add slots" in session.set("slots", "2").press("up").set("slots", "1").words


def test_metrics_and_upper_bounds(app):
    session = app("irsa", **QUICK).settle()
    assert "Share P" in session.press("m").text
    assert "no loss seen: upper bound" in session.press("m [ [ [ [ [ [ [ [ [").text
    assert row(session, "spatio-temporal = temporal")[0] == "<"
    assert "Total throughput" in session.press("m").text
    assert "Backhaul messages" in session.press("m").settle().text


def test_overlays_and_decoders_can_be_shown_and_hidden(app):
    session = app().press("2 h c b i d 2 escape").settle()
    assert row(session, "and-or heuristic") == ["0.570", "95.0%", "0.669", "0.70", "0.70"]
    assert row(session, "coverage ceiling") == ["0.552", "92.0%"]
    assert float(row(session, "one station")[4]) == pytest.approx(0.523, abs=0.01)
    assert " spatial " not in session.text
    assert "not drawn, as its formula does not cover erasure" in session.set("erasure", "0.1").settle().words


def test_kept_curves_are_labelled_by_what_differs(app):
    session = app(**QUICK).press("k + +").settle()
    assert ("spatio-temporal, δ 4" in session.text, "spatio-temporal, δ 3" in session.text) == (True, True)
    assert ", δ 3" not in session.press("x").settle().text
    reach = app("paper-reach", **QUICK).settle().text
    assert all(words in reach for words in ("Share P", "━ δ 3", "━ δ 5", "━ δ 12"))


def test_exports_reopen_and_the_command_line_reproduces_them(app, run, monkeypatch):
    session = app(**QUICK).press("+").settle().press("e 1 enter e 2 enter e 3 enter e 4 enter e 5 enter s enter e c")
    assert sorted(path.suffix for path in Path().iterdir()) == [".csv", ".json", ".pdf", ".png", ".svg", ".toml"]
    saved = json.loads(Path("paper-delta3.json").read_text())["points"]
    assert session.app.clipboard == "aloha-tui sweep --delta 3.5 --runs 40"
    assert run("", *shlex.split(session.app.clipboard)[1:], "--format", "json").json["points"] == saved
    assert run("sweep my-paper-delta3.toml --format json").json["points"] == saved
    monkeypatch.setattr(executors, "count", None)
    assert row(app("paper-delta3.json").settle(), "spatial") == row(session.press("escape"), "spatial")


def test_the_tunnel_closes_at_the_threshold(app):
    session = app(**QUICK).press("3 t")
    assert "G = 0.703" in session.text
    assert "tunnel between the curves is open" in session.words
    assert "tunnel between the curves is closed" in session.press("right").words
    assert "for nominal users" in session.press("m").settle().words
    assert "for all users" in session.press("n").words
    figures = session.press("m").settle().words
    assert all(words in figures for words in ("0.9205 exact", "0.7041 heuristic", "0.007664 proved", "simulated"))


def test_a_study_carries_its_point_to_curves(app):
    session = app(runs="200").press("4 -").settle()
    assert "No clear best for 95% delivery: δ = 6" in session.words
    assert "Share collected P by reach δ" in session.press("h").text
    scene = session.press("right c").scene
    assert (scene.view, scene.scenario.delta, scene.scenario.epsilon) == ("curves", 7, 0.05)
    words = session.press("4 h h v").settle().words
    assert all(part in words for part in ("one station", "proved as m grows", "160 stations carry"))
    assert "slots τ ─╯" in session.press("v").settle().text


def test_a_search_can_be_stopped_and_taken_to_curves(app):
    session = app().press("5").until("mean λ").press("space")
    assert ("stopped" in session.text, session.state.work.busy) == (True, False)
    session = app("single-station", view="optimize", **QUICK).press("+ +").settle()
    assert float(row(session, "spatio-temporal")[1]) >= 0.938
    assert session.press("c").scene.scenario.degrees.largest == 8
    assert "Λ x²" in session.settle().text


def test_sites_open_with_a_scale(app):
    Path("masts.csv").write_text("lat,lon\n47.5,8.25\n47.75,8.5\nNA,NA\n")
    session = app(**QUICK).press("o").type("masts")
    assert "1 site without a position skipped: line 4" in session.words
    assert len(session.frame.stations) == 2
    assert "┤ 5 km" in session.set("range", "12").settle().press("f").text


def test_the_options_beyond_the_paper_start_folded(app):
    session = app(size=(120, 36), **QUICK)
    assert "erasure" not in session.text
    assert "erasure e" in session.click("beyond the paper").text


def test_saved_results_open_as_far_as_they_got_and_gain_missing_decoders(app, run):
    run("sweep paper-reach --runs 30 --output cut.json")
    document = json.loads(Path("cut.json").read_text())
    for part in (document, *document["compare"]):
        part["scenario"]["runs"] = 10**9
    document["compare"][-1]["sums"] = {"spatio-temporal": {kind: [0] * 100 for kind in SUMS}}
    Path("cut.json").write_text(json.dumps(document))
    session = app("cut.json").settle()
    assert "30 to 1,000 runs ─╮" in session.text
    assert "spatial, δ 3" in session.press("d 2 escape").settle().text


def test_carrying_a_result_keeps_the_search_and_the_kept_curves(app):
    session = app("single-station", **QUICK).press("k").set("slots", "30").press("5 + +").settle()
    search = session.state.page.search
    assert len(session.press("c").scene.compare) == 2
    assert session.press("5").state.page.search.findings == search.findings


def test_the_command_line_names_the_file_that_carried_the_sites(app, run):
    Path("masts.csv").write_text("x,y\n0,0\n1,1\n0,1\n")
    run("sweep masts.csv --runs 5 --output saved.json")
    Path("masts.csv").unlink()
    _, *words = shlex.split(app("saved.json").settle().press("e c").app.clipboard)
    assert run("", *words, "--format", "json").json["points"] == json.loads(Path("saved.json").read_text())["points"]


def test_clicks_choose_a_decoder_and_a_value_and_press_a_hint(app, quick):
    session = app("paper-delta3", stations="5", slots="8", runs="3").press("5").settle()
    assert session.click("▲ spatial").scene[OptimizeState].decoder == "spatial"
    session.press("4").settle().click("━■━ temporal")
    assert session.scene[StudyState].decoder == "temporal"
    assert session.click((75, 6)).scene[StudyState].cursor == 12
    assert session.click("to Curves").scene.scenario.delta == 12
