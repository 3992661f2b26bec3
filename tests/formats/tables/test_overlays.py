"""Tables of two columns: somebody else's points, and error curves."""

import json
import shlex
from pathlib import Path

import pytest

from aloha_tui import InputError, Scenario, load
from aloha_tui.views.curves.state import CurvesState

SWEEP = "sweep --runs 50 --loads 0.1:0.5:0.1 --decoder spatial --overlay theirs.csv"
FORMS = [
    "0.15,0.13\n0.3,0.22\n0.9,0.08\n",
    "0,3; 0,22\r\n0,15; 0,13\r\n0,9; 0,08",
    "\ufeffload\tthroughput\n0.15\t0.13\n\n0.3\t0.22\n0.9\t0.08\n",
    "Figure 2, digitised\nx,Curve1\n1.5e-1,0.13\n.3,0.22\n0.9,0.08\n",
    "throughput,runs,load\n0.13,5,0.15\n0.22,5,0.3\n0.08,5,0.9\n",
    "# G T\n0.15  0.13\n0.30  0.22\n0.90  0.08\n",
]


@pytest.mark.parametrize("text", FORMS)
def test_points_as_people_get_them(run, text):
    Path("theirs.csv").write_text(text, "utf-8")
    document = run(SWEEP, "--format", "json").json
    ours = [point["throughput"] for point in document["points"]]
    assert document["overlays"][0]["name"] == ("Curve1" if "Curve1" in text else "theirs")
    assert document["overlays"][0]["points"] == [
        {"load": 0.15, "value": 0.13, "simulated": pytest.approx((ours[0] + ours[1]) / 2)},
        {"load": 0.3, "value": 0.22, "simulated": ours[2]},
        {"load": 0.9, "value": 0.08, "simulated": None},
    ]
    gaps = [abs(0.13 - (ours[0] + ours[1]) / 2), abs(0.22 - ours[2])]
    assert f"{sum(gaps) / 2:.2g} off spatial on average, {max(gaps):.2g} at most (2 of 3" in run(SWEEP).out


def test_a_header_that_names_another_metric_is_believed(run):
    Path("theirs.csv").write_text("G,PLR\n0.2,0.25\n")
    outcome = run(SWEEP, "--format", "json")
    assert outcome.json["overlays"][0]["points"][0]["value"] == pytest.approx(0.15)
    assert "as loss." in outcome.err


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "no line"),
        ("0.1,0.2\n0.2,x\n", "line 2"),
        ("1,0.2,0.3\n", "which columns"),
        ("load,loss\n(0.1),0.2\n0.2,0.3\n", "line 2"),
        ("about 0.1,0.2\n0.2,0.3\n", "line 1"),
        ("0\t1; 0\t2\n", "one delimiter"),
        ("0.1,35\n", "line 1"),
        ("1,1\n" * 5001, "5,000"),
    ],
    ids=lambda value: value[:12],
)
def test_what_is_refused(run, text, cause):
    Path("theirs.csv").write_text(text)
    status, _, err = run(SWEEP, "--metric", "loss")
    assert (status, cause in err) == (2, True)


def test_a_first_row_without_a_value_is_named_and_the_header_still_counts(run):
    Path("theirs.csv").write_text("throughput,load\nNaN,0.1\n0.22,0.3\n")
    outcome = run(SWEEP, "--format", "json")
    assert ([point["load"] for point in outcome.json["overlays"][0]["points"]], "line 2" in outcome.err) == (
        [0.3],
        True,
    )


def test_opened_in_curves_and_carried_by_scenes_results_and_lessons(app, run):
    Path("theirs.csv").write_text(FORMS[1])
    session = app("paper-delta3", runs="20").press("o").type("theirs.csv").settle()
    assert "off spatial" in session.words
    command = shlex.split(session.press("e c").app.clipboard)[1:]
    session.press("escape s").type("mine").add_page("Title", "Words")
    expected = run("", *command, "--format", "json").json["overlays"]
    assert run("sweep mine.toml --output mine.json").status == 0
    Path("theirs.csv").unlink()
    for source in ("mine.toml", "mine.json", "talk.toml"):
        assert run("sweep --format json", source).json["overlays"] == expected
    assert session.press("m m").state.page.entries[-1].series.y == pytest.approx([1 - 13 / 15, 1 - 22 / 30, 1 - 8 / 90])
    assert "theirs" not in session.press("x").words


def test_x_and_y_may_be_points_or_sites(app):
    Path("xy.csv").write_text("x,y\n0.2,0.1\n0.5,0.3\n")
    session = app("paper-delta3", runs="2")
    assert len(session.press("o").type("xy.csv").press("p").scene[CurvesState].overlay) == 1
    assert session.press("o").type("xy.csv").press("s").scene.scenario.stations == 2


@pytest.mark.parametrize(
    "text", ["SINR (dB);PER\n6;0\n0;0,8\n3;0,2\n", "per,snr_db\n80%,0\n20%,3\n0%,6\n", "0 8e-1\n3 2e-1\n6 0\n"]
)
def test_an_error_curve_is_read_and_carried(run, text):
    Path("curve.csv").write_text(text)
    assert run("sweep --error-curve curve.csv --runs 2 --loads 0.2 --output out.json").status == 0
    Path("curve.csv").unlink()
    assert json.loads(Path("out.json").read_text())["scenario"]["error_curve"] == [[0, 0.8], [3, 0.2], [6, 0]]
    assert load("out.json").scenario.error_curve == Scenario(error_curve="0:0.8 3:0.2 6:0").error_curve


def test_an_error_curve_that_rises_names_its_line():
    Path("curve.csv").write_text("snr,per\n0,0.1\n3,0.5\n")
    with pytest.raises(InputError, match="rises in line 3"):
        Scenario(error_curve="curve.csv")
