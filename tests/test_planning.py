"""A planner's answer: how many devices, and which plan is better."""

import csv
import json
import re
import shlex
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from aloha_tui import InputError, Scenario, Theory, load, loss_map, save, study, sweep
from aloha_tui.display.cells import plain_text
from aloha_tui.display.charts.axes import Axis, fit_scale
from aloha_tui.display.charts.capacity import capacity_sentence
from aloha_tui.model import planning
from aloha_tui.model.decoders import Decoder
from aloha_tui.model.places.square import Point
from aloha_tui.model.units import devices_of, users_for
from aloha_tui.simulation.intervals import Estimate
from aloha_tui.simulation.sweeps.curves import Curves
from aloha_tui.views.curves.page import page_of
from aloha_tui.views.curves.question import Sweeps
from aloha_tui.views.curves.state import CurvesState
from aloha_tui.views.map.state import MapState
from aloha_tui.views.map.summary import MapSummary
from aloha_tui.views.study.page import StudyPage
from aloha_tui.views.table import new_scene
from support.reading import MASTS, PEOPLE, table, write

UNITS = {"slot_ms": 50, "period_s": 600, "channels": 8}
BOTH = Decoder.SPATIO_TEMPORAL
PLANS = "sweep town --compare layout=plan3.toml --epsilon 0.2 --runs 100 --decoder spatio-temporal"


@pytest.fixture
def plan(run, quick):
    assert run("map town --runs 100 --add 3 --output plan3.toml").status == 0
    return load("plan3.toml")


def words(text):
    return " ".join(text.split())


def test_the_contracts_example(run):
    document = run(
        "sweep --slot-ms 50 --period-s 600 --channels 8 --users 240,2000 --epsilon 0.2 --runs 5 --format json"
    ).json
    assert [(p["users"], p["devices"], p["load"]) for p in document["points"][:2]] == [
        (240, 576_000, 0.15),
        (2000, 4_800_000, 1.25),
    ]
    plain = run("sweep --loads 0.15,1.25 --epsilon 0.2 --runs 5 --format json").json
    assert [point | {"devices": None, "device_loss": None} for point in document["points"]] == plain["points"]
    assert {own["max_devices"] for own in plain["summary"].values()} == {None}
    assert [document["summary"][BOTH][key] for key in ("max_load", "max_users")] == [0.15, 240]
    fine = sweep(Scenario(loads="0.4:0.7:0.005", epsilon=0.2, runs=100), decoders=BOTH)[BOTH]
    assert document["summary"][BOTH]["max_devices"] == pytest.approx(2400 * fine.max_users, rel=0.1)


@given(st.integers(1, 10**6), st.integers(1, 200), st.floats(0.1, 500), st.floats(100, 1e5), st.integers(1, 64))
def test_devices_and_users_stand_for_each_other(users, slots, slot_ms, period_s, channels):
    scenario = Scenario(slots=slots, degrees=1, slot_ms=slot_ms, period_s=period_s, channels=channels)
    assert devices_of(scenario, users) == pytest.approx(
        users * channels * 1000 * period_s / (slots * slot_ms), abs=0.51
    )
    assert users_for(scenario, devices_of(scenario, users)) == users


@pytest.mark.parametrize(
    ("options", "named"),
    [
        ("--slot-ms -5 --period-s 60", "slot_ms = -5"),
        ("--slot-ms 5 --period-s 0", "period_s = 0"),
        ("--slot-ms 50", "slot_ms needs period_s"),
        ("--period-s 50", "period_s needs slot_ms"),
        ("--slot-ms 50 --period-s 1.999", "period_s = 1.999 is shorter than a frame, which takes 2 s"),
        ("--devices 100", "slot_ms and period_s"),
        ("--along devices", "slot_ms and period_s"),
        ("--users 10 --loads 0.1", "--users stands for --loads"),
        ("town --users 10 --devices 100", "users and devices"),
        ("--users 2.5", "whole numbers"),
        ("town --devices 1e12", "too many"),
    ],
)
def test_what_is_refused(run, options, named):
    status, _, err = run(f"sweep {options} --runs 1")
    assert (status, named in err) == (2, True), err


def test_units_change_no_formula_and_no_saved_sum(run):
    assert Scenario(slot_ms=50, period_s=2).has_units
    assert Theory(Scenario(**UNITS)).coverage == Theory(Scenario()).coverage
    assert load("town").replace(period_s=None).as_table().items() >= {"slot_ms": None, "channels": 1}.items()
    assert "channels = 8 has no effect" in run("sweep --channels 8 --runs 1 --loads 0.1").err
    assert run("sweep --runs 9 --loads 0.1 --output a.json").status == 0
    point = run("sweep a.json --slot-ms 50 --period-s 600 --format json").json["points"][0]
    assert (point["runs"], point["devices"]) == (9, 48_000)


def test_compared_scenarios_get_the_same_users_or_devices_and_else_keep_their_loads(run, plan):
    def points(options):
        rows = csv.DictReader(run(f"{PLANS} --format csv {options}").out.splitlines())
        return [(row["layout"], row["users"], row["devices"], row.get("loads")) for row in rows]

    assert points("--loads 0.6") == [("town.csv", "240", "576000", None), ("plan3.toml", "312", "748800", None)]
    assert (
        points("--users 240")
        == points("--devices 577000")
        == [(n, "240", "576000", None) for n in ("town.csv", "plan3.toml")]
    )
    document = run(
        "sweep town --compare slots=20 --compare channels=4 --devices 0:96000:48000 --runs 1 --format json"
    ).json
    found = [[(p["users"], p["devices"]) for p in own["points"][:2]] for own in (document, *document["compare"])]
    assert found == [[(users, 48_000), (2 * users, 96_000)] for users in (20, 10, 40)]


def test_plans_stand_side_by_side_at_equal_users(run, plan):
    ours, theirs = (
        own["collected"]
        for own in sweep(
            plan.replace(layout="town"), users=240, compare=[{"layout": "plan3.toml"}], decoders=BOTH
        ).rows()
    )
    assert (ours, theirs > ours + 0.1) == (pytest.approx(0.75, abs=0.03), True)
    lines = [
        line.split()
        for line in run(f"{PLANS} --loads 0.6").out.splitlines()
        if re.match("(town.csv|plan3.toml) +240", line)
    ]
    assert [float(line[4][:-1]) for line in lines] == pytest.approx([100 * ours, 100 * theirs], abs=0.6)
    text = run(f"{PLANS} --loads 0.3,0.6,0.9").out
    assert ("users in a frame ─╯" in text, "T at 240 users" in text, " at 312" in text) == (True, True, False)
    assert [float(share) for share in re.findall(r"━.━ .*? ([\d.]+)%", text)] == pytest.approx(
        [100 * ours, 100 * theirs], abs=0.6
    )
    assert "load G: users per station and slot ─╯" in run(f"{PLANS} --loads 0.3,0.6,0.9 --along load").out


@pytest.mark.parametrize("along", ["load", "users", "devices"])
def test_a_figure_plots_the_rows(along):
    curves = sweep(Scenario(**UNITS, runs=3, loads="0.2,0.4"), compare=[{"stations": 20}], decoders=BOTH)
    scene = new_scene(scenario=curves.scenario).updated(
        CurvesState, along=along, decoders=BOTH, metric="stuck", cursor=0.4
    )
    page = page_of(scene, Sweeps((curves, *curves.compare)))
    (chart,) = page.charts()
    assert [point for line in chart.series for point in zip(line.x, line.y, strict=True)] == [
        (row[along], pytest.approx(row["device_loss" if along == "devices" else "loss"] - (1 - row["covered"])))
        for row in curves.rows()
    ]
    assert (chart.x.label.split()[0], chart.x.high) == (along, curves.rows()[1][along])


def test_the_ticks_of_many_devices_are_short():
    ticks = fit_scale(Axis("devices", 0, 1.5e6, whole=True), 61, gap=15).ticks(61)
    assert [label for _, label in ticks] == ["0", "500k", "1M", "1.5M"]


def test_the_sentence_gives_the_summarys_devices(run, plan):
    document = run(PLANS, "--format", "json").json
    ours, theirs = (round(own["summary"][BOTH]["max_devices"], -3) for own in (document, *document["compare"]))
    assert words(run(PLANS).out).endswith(
        f"With a loss of at most 20%, these 10 stations carry {ours:,} devices, and the 13 of plan3 carry {theirs:,} "
        "(spatio-temporal, 50 ms slots, 1.7 km range, no retries). "
        "With 10 stations, 13% of users are uncovered at any load. Retries can jam it with fewer: see Traffic."
    )


def sentence(along="load", compare=(), **keys):
    scenario = Scenario(**{"stations": 1, "radius": 2, "runs": 50, "loads": "0.1,0.2,2"} | keys)
    curves = sweep(scenario, decoders=BOTH, compare=compare)
    return capacity_sentence((curves, *curves.compare), BOTH, along)


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        ({}, ""),
        ({"epsilon": 1e-4, "loads": "0.8,0.9"}, ""),
        (
            UNITS,
            "at most 10%, this station carries 45,500 devices (spatio-temporal, 50 ms slots, no retries).",
        ),
        ({"along": "users"}, "carries 8 users in a frame (spatio-temporal)."),
        (UNITS | {"loads": "0.1,0.2"}, "at least 19,200 devices (spatio-temporal, 50 ms slots, no retries)."),
        (UNITS | {"loads": "1,2"}, "carries 45,500 devices (spatio-temporal, 50 ms slots, no retries)."),
        (
            UNITS | {"compare": [{"channels": 4}]},
            "45,500 devices, and with 4 channels 22,700 (spatio-temporal, 50 ms slots, no retries).",
        ),
        (
            UNITS | {"compare": [{"epsilon": 0.999}]},
            "at least 192,000 at 99.9% (spatio-temporal, 50 ms slots, no retries).",
        ),
        ({"radius": 0.4, "boundary": "torus", "runs": 2000}, "G• is 0: 50% of users are uncovered at any load."),
        (
            UNITS | {"boundary": "torus", "runs": 2000, "compare": [{"radius": 0.4}]},
            "with r 0.4 none (spatio-temporal, 50 ms slots, no retries). Up to 50% of users are uncovered at any load.",
        ),
    ],
)
def test_the_sentence_is_true_of_each_case(keys, expected):
    found, *after = sentence(**keys).split(" Retries can jam it with fewer: see Traffic.")
    assert after == ([""] if "no retries" in expected and "fewer than" not in expected else [])
    assert (found.endswith(expected), bool(found)) == (True, bool(expected)), found


@pytest.mark.parametrize(
    ("loads", "runs", "width"),
    [("0.1:0.3:0.05", 2000, 0.2), ("0.05,0.9", 10, 9), ("0.3,0.4", 2000, 0.2), ("0.05,0.1", 2000, None)],
)
def test_the_capacity_has_its_interval_unless_it_lies_beyond_the_loads(run, loads, runs, width):
    """Slotted Aloha loses 1 − exp(−n/40), which is 10% at 4.21 users. A user is 2,400 devices."""
    options = f"--degrees 1 --slot-ms 50 --period-s 600 --channels 8 --loads {loads} --runs {runs}"
    said = words(run(f"sweep single-station --slots 40 --epsilon 0.1 {options}").out)
    ends = [int(end.replace(",", "")) for end in re.findall(r"\d[\d,]*", said.partition("the limit lies ")[2])]
    exact = -40 * np.log(0.9) * 2400
    assert ends[0] <= exact <= ends[1] <= ends[0] + width * exact if width else ends == []


def test_a_plans_devices_are_not_taken_for_traffics_in_silence(run, app):
    run("map town --add 1 --runs 5 --output plan.toml")
    quick = "--runs 1 --frames 2"
    assert "or 422,400 devices. For those of the map, add --devices 576000." in run(f"traffic plan.toml {quick}").err
    for option in ("--devices 576000", "--load 0.3", "--loads 0.1,0.2"):
        assert "of the map" not in run(f"traffic plan.toml {quick} {option}").err
    session = app("plan.toml", runs="2")
    assert "For those of the map, set devices to 576,000." in session.press("7").words
    assert "of the map" not in session.set("devices", "1000").press("6 7").words


def test_the_load_that_recovers_is_also_said_in_devices(run):
    said = words(run("traffic town --loads 0.1,0.4 --runs 4 --frames 100 --burst 0.1").out)
    assert "Up to G = 0.10, or 96,000 devices, it recovers." in said


def test_a_zero_says_that_reach_is_the_cause(run):
    assert (
        "carry no devices (spatio-temporal, 50 ms slots, 1.7 km range, no retries). 13% of users are uncovered"
        in words(run("sweep town --epsilon 0.05 --runs 100").out)
    )
    assert "At best, 13% of users are uncovered at any load" in words(
        run("study slots 20,40 town --epsilon 0.05 --runs 100").out
    )


def test_a_study_of_layouts_ranks_whole_networks(run, plan):
    command = ("study layout town;plan3.toml town --runs 100 --decoder spatio-temporal", "--loads", "0.02:1:0.02")
    rows = run(*command, "--format", "json").json["rows"]
    for row, name, m in zip(rows, ("town.csv", "plan3.toml"), (10, 13), strict=True):
        assert (row["value"], row["max_users"]) == (name, round(row["max_load"] * 40 * m))
        assert row["max_devices"] == pytest.approx(row["max_users"] * 2400, abs=0.02 * 40 * m * 2400)
    best = f"Best for 70% delivery: layout = plan3.toml, with capacity = {round(rows[1]['max_devices'], -3):,} devices"
    assert best in words(run(*command).out)
    assert f"capacity = {rows[1]['max_users']} users" in words(run(*command, "--slot-ms", "none").out)
    Path("lab.toml").write_text('population = "town-people"\nrange_km = 1.7')
    assert "Best by total throughput: layout = plan3.toml" in words(
        run("study layout town;plan3.toml lab.toml --runs 100").out
    )


def test_a_study_speaks_in_devices(run):
    (row,) = run("study range_km 2 town --runs 50 --decoder spatio-temporal --format json").json["rows"]
    assert f"The highest is {round(row['max_devices'], -3):,} devices" in words(
        run("study range_km 2 town --runs 50").out
    )
    assert "Most devices" in run("study period_s 60,600 town --runs 5").out
    header = run("study slots 20,40 town --and mpr=1,2 --runs 1 --format csv").out.splitlines()[0]
    assert header.endswith("runs,second_value,max_users,max_devices,cut_off")


def test_a_map_takes_devices_and_a_plan(run, plan):
    document = run("map plan3.toml --against town --devices 480000 --format json").json
    before = run("map town --devices 480000 --runs 100 --format json").json
    assert (document["users"], document["devices"], document["against"]) == (200, 480_000, "town")
    assert [cell["gained"] for cell in document["cells"]] == [
        ours["collected"] - theirs["collected"] for ours, theirs in zip(document["cells"], before["cells"], strict=True)
    ]
    assert document["gain"] == pytest.approx(document["collected"] - before["collected"])
    assert loss_map(plan, devices=480_000, against=load("town")).gain().value == document["gain"]
    assert (
        run("map town --runs 100 --devices 480000 --against plan3.toml --format json").json["gain"] == -document["gain"]
    )
    assert (
        "Its own slots is left out"
        in run(
            "map --against plan3.toml",
            write("a.toml", Path("plan3.toml").read_text().replace("slots = 40", "slots = 20")),
        ).err
    )
    assert "the same stations" in run("map town --runs 1 --against town").err


def test_plans_of_other_ground_are_refused_with_the_reason(run):
    for name, masts in (("a.csv", MASTS), ("b.csv", MASTS[:2]), ("far.csv", [("x", 10, 52), *MASTS])):
        write(name, table("name,lon,lat", "{0},{1},{2}", masts))
    write("flat.csv", "x,y\n0,0\n1,1")
    people = ("--population", write("p.csv", table("lon,lat,pop", "{0},{1},{2}")))
    for arguments, reason in (
        (("town", "--against", "gateways"), "another population"),
        (("a.csv", "--against", "b.csv"), "its square is another"),
        (("a.csv", "--against", "flat.csv"), "not in the same units"),
        (("a.csv", "--against", "far.csv", *people), "lie outside"),
    ):
        status, _, err = run("map --runs 1", *arguments)
        assert (status, "other ground" in err, reason in err) == (2, True, True), err
    common = ("--range-km", "0.5", "--runs", "5", "--users", "9", "--format", "json", *people)
    ours, theirs = (run("map", name, *common).json["collected"] for name in ("a.csv", "b.csv"))
    assert run("map a.csv --against b.csv", *common).json["gain"] == pytest.approx(ours - theirs)


def test_the_whole_task_in_the_app(app, run, quick):
    write("sites.csv", table("name,lon,lat", "{0},{1},{2}", MASTS[:2]))
    write("people.csv", table("lon,lat,pop", "{0},{1},{2}"))
    session = app("paper-delta3", runs="30")
    assert "slot ms" not in session.press("p").text
    assert "The range is now" in session.press("p o").type("sites.csv").set("population", "people.csv").words
    session.set("range km", "1").set("loss ε", "0.2")
    assert "slot ms, which is now 50" in session.set("period s", "600").words

    def carried():
        return [int(own.replace(",", "")) for own in re.findall(r"carry ([\d,]+)", session.press("f9").settle().words)]

    (before,) = carried()
    assert session.press("6 m").scene[MapState].against == "non-cooperative"  # as the stations are still those opened
    assert "still on" in session.press("M").settle().press("a a t").words
    session.settle().press("t s").type("mine")
    assert (session.press("m m").scene[MapState].against, session.press("M M").scene[MapState].against) == (
        "non-cooperative",
        None,
    )
    assert "Gain over sites" in session.press("m").settle().words
    assert session.state.page.result.gain().value > 0
    command = shlex.split(session.press("e c").app.clipboard)[1:]
    assert run("", *command, "--format", "json").json["gain"] == session.state.page.result.gain().value
    session.press("escape s").type("gain").press("c")
    after, again = carried()
    assert (again, after > before, "the 2 of sites carry" in session.words) == (before, True, True)
    assert app("gain.toml").settle().state.page.result.request.against_name == "sites"
    session.set("period s", "60")
    assert carried() == pytest.approx([after / 10, before / 10], rel=0.06)
    assert session.click((40, 8)).scene[CurvesState].cursor == pytest.approx(0.47, abs=0.06)


def test_python_compares_and_saves(run):
    curves = sweep(Scenario(runs=3, loads="0.2,0.4"), compare=[{"delta": 5}, {"slots": 20}])
    assert curves.compare[1] == sweep(Scenario(runs=3, loads="0.2,0.4", slots=20))
    save(curves, "a.csv")
    expected = run("sweep --runs 3 --loads 0.2,0.4 --compare delta=5 --compare slots=20 --format csv").out
    assert Path("a.csv").read_text() == expected
    with pytest.raises(InputError, match=r"compare.*slotz"):
        sweep(Scenario(), compare=[{"slotz": 3}])


def test_sites_and_people_may_be_arrays_or_data_frames():
    sites, people = (
        pd.DataFrame(MASTS, columns=["name", "lon", "lat"]),
        pd.DataFrame(PEOPLE, columns=["lon", "lat", "weight"]),
    )
    for name, frame in (("s.csv", sites), ("p.csv", people)):
        frame.to_csv(name, index=False)
    scenario = Scenario(layout=sites, population=people, range_km=1)
    assert (scenario, scenario.layout.names) == (
        Scenario(layout="s.csv", population="p.csv", range_km=1),
        ("Ash", "Elm", "Oak"),
    )
    assert Scenario().replace(layout=sites.to_records()).layout == scenario.layout
    plain = Scenario(layout=np.array([[0, 0], [4, 2]]), population=[(1, 1, 3), (2, 0, np.nan), (3, 1, 1)])
    assert (plain.layout.points, plain.population.places) == (((-0.5, -0.25), (0.5, 0.25)), "1 1 3; 3 1 1")
    for keys, message in (
        ({"layout": np.zeros((3, 3))}, "a row of x and y for each"),
        ({"population": np.zeros(3)}, "perhaps a weight"),
        ({"layout": sites[["name", "lon"]]}, "Name two of them"),
        ({"population": people.assign(users=[5, 9, 2, 7])}, "Pass a data frame of only"),
    ):
        with pytest.raises(InputError, match=message):
            Scenario(**keys)


def test_every_plan_of_a_study_has_a_name_of_its_own(run):
    assert run("map town --runs 1 --output base.toml").status == 0
    values = ["base.toml", np.array([[0, 0], [1, 1]]), np.array([[0, 0], [1, 0.5]]), load("gateways")]
    rows = study(Scenario(runs=1, loads=0.1), "layout", values, decoders=BOTH).rows()
    assert [row["value"] for row in rows] == ["base.toml", "sites 2", "sites 3", "gateways.csv"]


def test_a_plan_that_wins_nearly_every_frame_is_clearly_better():
    town = load("town").replace(runs=100)
    ours, theirs = (planning.with_station(town, place) for place in (Point(-0.35, 0.33), Point(0.45, -0.45)))
    found = loss_map(ours, users=150, against=theirs)
    gain, text = found.gain(), plain_text(MapSummary(found).gain_text(Estimate(0.032, 0.019, 0.036)))
    assert (0 < gain.low < gain.value < 0.06, text) == (True, "+3.2 (+1.9 to +3.6) points")


def test_along_the_devices_a_table_reads_each_curve_at_the_same_devices(run):
    text = run("sweep town --compare channels=4 --along devices --loads 0.1,0.2 --runs 7 --decoder spatio-temporal").out
    assert re.findall(r"(?m)^(\d) channels +([\d,]+) +(\d+)", text) == [
        (channels, devices, "7") for channels in "84" for devices in ("96,000", "192,000")
    ]
    assert " at " not in next(line for line in text.splitlines() if "━1━" in line)


def test_a_curve_with_other_loads_is_read_at_its_nearest_which_is_named():
    curves = sweep(Scenario(runs=3, loads="0.2,0.4,0.6"), compare=[{"loads": "0.2,0.45,0.6"}], decoders=BOTH)
    page = page_of(
        new_scene(scenario=curves.scenario).updated(CurvesState, cursor=0.4), Sweeps((curves, *curves.compare))
    )
    readouts = (plain_text(page.legend(page.entries)._readout(entry, 0.4)[0]) for entry in page.entries)
    assert [text.partition(" at ")[2] for text in readouts] == ["", "0.45"]


def test_the_table_of_an_unfinished_sweep_has_no_more_runs_than_that(run, plan):
    assert run(f"{PLANS} --loads 0.6 --output a.json").status == 0
    document = json.loads(Path("a.json").read_text())
    for own in (document, *document["compare"]):
        own["scenario"]["runs"] = 900
    assert re.findall(r" 240 +(\d+) ", run("sweep", write("a.json", document)).out) == ["100", "100"]


def test_units_are_named_where_they_are_given_and_devices_only_if_all_have_them(run):
    headings = (words(run(f"sweep {source} --runs 1 --loads 0.1").out) for source in ("town", "paper-delta3"))
    assert [re.findall(r"slot \w+ ?m?s? ·", text) for text in headings] == [["slot 50 ms ·"], []]
    assert sentence("users", [{"slot_ms": None}], **UNITS).startswith(
        "With a loss of at most 10%, this station carries 8 users"
    )
    with pytest.raises(InputError, match="needs real units"):
        save(study(Scenario(runs=1, loads=0.1), "delta", [3]), "a.tex", metric="max-devices")


def test_the_best_layout_is_marked_by_its_total(plan):
    found = study(load("town").replace(runs=100), "layout", ["town", "plan3.toml"], decoders=BOTH)
    page = StudyPage(found, "total_throughput", BOTH)
    assert [(line.x.tolist(), line.label) for line in page.chart.series[:1]] == [([2], "best")]
    stations = study(Scenario(runs=100), "stations", [2, 40, 41], decoders=BOTH)
    stations = replace(stations, sweeps=(stations.sweeps[0], stations.sweeps[1], stations.sweeps[0]))
    assert StudyPage(stations, "total_throughput", BOTH).chart.series[0].label != "best"


def test_in_one_cell_all_users_may_hang_on_a_station():
    town = load("town").replace(runs=20)
    found = loss_map(planning.with_station(town, Point(0.45, -0.45)), users=400, against=town, cells=1)
    assert found.gain().high < found.gain((1, 1)).high
    by_decoder = loss_map(town, users=400, against="temporal", cells=1)
    assert by_decoder.gain() == by_decoder.gain((1, 1))


def test_a_data_frames_own_system_holds_for_its_geometry():
    class Frame(pd.DataFrame):
        crs = "EPSG:3857"

    assert Scenario(layout=Frame({"geometry": ["POINT (0 0)", "POINT (1000 0)"]})).side_km == pytest.approx(1, abs=0.01)
    assert Scenario(layout=Frame({"lon": [0, 1], "lat": [1, 1]})).side_km == pytest.approx(111.2, abs=0.1)
    assert Scenario(layout=pd.DataFrame({"geometry": ["POINT (0 1)", "POINT (1 1)"]})).side_km == pytest.approx(
        111.2, abs=0.1
    )


def test_compared_sweeps_share_the_seconds_and_pass_on_what_they_leave(monkeypatch):
    given = []
    monkeypatch.setattr(
        "aloha_tui.simulation.sweeps.simulator.refine",
        lambda start, _, max_seconds: given.append(max_seconds) or (c for c in [start]),
    )
    sweep(Scenario(), compare=[{"delta": 5}, {"delta": 7}], max_seconds=6)
    assert given == pytest.approx([2, 3, 6], rel=0.2)


def test_a_sweep_resumes_under_the_same_reach_however_that_is_given(run):
    common = "sweep --loads 0.1 --output a.json --resume"
    assert run(common, "--runs", 2, "--delta", 3).status == 0
    assert run(common, "--runs", 3, "--radius", repr(Scenario().reach_radius)).status == 0
    assert "cannot be resumed" in run(common, "--runs", 4, "--radius", 0.2).err


def test_no_capacity_is_claimed_while_a_variation_has_no_runs():
    curves = sweep(Scenario(**UNITS, runs=3, loads="0.2,0.4"), decoders=BOTH)
    waiting = Curves.blank(curves.scenario.replace(stations=20), (BOTH,))
    assert "devices" in capacity_sentence((curves,), BOTH, "devices")
    assert capacity_sentence((curves, waiting), BOTH, "devices") == ""


def test_along_the_users_unslotted_aloha_peaks_at_half_the_slots_of_one_station():
    curves = sweep(Scenario(stations=10, slots=40, runs=3, loads="0.1,1"), decoders=BOTH)
    scene = new_scene(scenario=curves.scenario).updated(CurvesState, along="users", decoders=BOTH, show="pure")
    (line,) = (line for line in page_of(scene, Sweeps((curves,))).chart.series if "unslotted" in line.label)
    assert (line.x[line.y.argmax()], line.y.max()) == pytest.approx((20, 1 / (2 * np.e)))
