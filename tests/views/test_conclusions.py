"""What is made of the counts: intervals, differences, rankings and their words."""

import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from aloha_tui import Scenario, Theory, load, loss_map, study, sweep
from aloha_tui.display.cells.canvas import Canvas
from aloha_tui.display.cells.look import Look
from aloha_tui.display.charts.map_chart import MapChart, draw_map_chart
from aloha_tui.display.charts.projection import Projection
from aloha_tui.model.decoders import Decoder
from aloha_tui.model.places.square import Point
from aloha_tui.simulation.intervals import Estimate
from aloha_tui.studies.search.goal import Finding, Goal, Search
from aloha_tui.studies.search.optimize import plan_search
from aloha_tui.views.curves.state import CurvesState
from aloha_tui.views.map.summary import MapSummary
from aloha_tui.views.optimize.page import SearchPage, gain_text
from aloha_tui.views.study.family import FamilyPage

RAYLEIGH = "single-station --capture-db 3 --fading rayleigh --degrees x^3"


def words(outcome):
    assert outcome.status == 0, outcome.err
    return " ".join(outcome.out.replace("│", " ").split())


@pytest.fixture
def city():
    """A hundred sites, most of them in one city."""
    dice = np.random.default_rng(1)
    sites = np.concatenate([dice.normal(5, 0.6, (80, 2)), dice.uniform(0, 10, (20, 2))])
    np.savetxt("city.csv", sites, delimiter=",", header="x,y", comments="")
    return "city.csv"


def test_a_useless_stations_bound_is_far_below_the_best_ones_worth(run, city):
    stations = run(f"map {city} --worth --runs 200 --format json").json["stations"]
    best = max(stations, key=lambda station: station["worth"])
    assert max(station["worth_high"] for station in stations if not station["worth"]) < best["worth"] / 10
    rows = re.findall(r"(?m)^B(\d+) +(?:([\d.]+) ± ([\d.]+)|< ([\d.]+))$", run(f"map {city} --worth --runs 200").out)
    assert (len(rows), int(rows[0][0]), float(rows[0][2]) <= 0.2) == (100, best["station"], True)
    for number, value, margin, bound in rows:
        station = stations[int(number) - 1]
        assert 100 * station["worth_high"] <= float(bound) <= 140 * station["worth_high"] if bound else float(value) > 0
        assert bound or float(value) == pytest.approx(100 * station["worth"], abs=float(margin) / 2 + 1e-9)


@pytest.mark.slow
@pytest.mark.parametrize(("decoder", "load_"), [("spatio-temporal", 0.45), ("non-cooperative", 0.1)])
def test_worths_intervals_hold_the_truth(decoder, load_):
    dice = np.random.default_rng(2)
    sites = np.concatenate([dice.normal(0, 0.06, (9, 2)), dice.uniform(-0.5, 0.5, (7, 2))])
    scenario = Scenario(layout={"sites": sites.tolist()}, slots=12, delta=4)

    def worth(**keys):
        return loss_map(scenario.replace(**keys), load=load_, cells=1, decoder=decoder, worth=True).worth

    truth = [estimate.value for estimate in worth(runs=30_000)]
    held = [
        [one.low <= true <= one.high for one, true in zip(worth(runs=60, seed=seed), truth, strict=True)]
        for seed in range(2, 152)
    ]
    assert (np.mean(held) >= 0.94, np.mean(held, axis=0).min() >= 0.9) == (True, True)


def changes_in(out):
    return [float(change) for change in re.findall(r"(?m)^ ━\d━ with .* ([-+]\d\.\d+)$", out)]


def test_no_change_is_taken_from_a_peak_that_the_loads_cut_off(run):
    assert changes_in(run(f"theory {RAYLEIGH} --runs 200 --loads 0.025:1:0.025").out) == []
    assert changes_in(run("theory single-station --loads 0.1,0.2 --runs 20").out) == []
    wide = run(f"theory {RAYLEIGH} --runs 2000").out
    assert changes_in(wide) == pytest.approx([-0.11, -0.26], abs=0.025)


def test_no_gain_is_taken_from_a_benchmark_that_the_loads_cut_off(run):
    said = words(run("study stations 10,20 --delta 9 --loads 0.05:0.5:0.05 --runs 50"))
    assert ("times what one" in said, "At one station that hears everyone: A figure lies at" in said) == (False, True)


def test_a_gain_on_the_map_is_in_points(run):
    gained, offered = (
        sum(cell[key] for cell in run("map town --against spatial --format json").json["cells"])
        for key in ("gained", "offered")
    )
    said = words(run("map town --against spatial"))
    assert re.search(r"gain \+([\d.]+) ± [\d.]+ points", said)[1] == f"{100 * gained / offered:.1f}"
    assert not re.search(r"\+[\d.]+%", said)


@pytest.mark.parametrize(
    ("value", "start", "text"),
    [
        ((0.483, 0.482, 0.484), (0.461, 0.460, 0.462), "+4.8%"),
        ((0.6, 0.59, 0.61), (0.4, 0.38, 0.42), "+50% ± 8"),
        ((0.52, 0.5, 0.54), (0.0375, 0.03, 0.045), "+1,300% ± 300"),
        ((0.52, 0.5, 0.54), (0.0375, 0.0, 0.06), "≥ +730%"),
        ((0.52, 0.5, 0.54), (0, 0, 0.06), "from 0"),
        ((0.3, 0.299, 0.301), (0.4, 0.399, 0.401), "-25.0%"),
        ((0.1, 0.09, 0.11), (0.4, 0.2, 0.6), "lower"),
        ((0.5, 0.45, 0.55), (0.4, 0.35, 0.45), "unclear"),
        ((0.4, 0.35, 0.45), (0.5, 0.45, 0.55), "unclear"),
        ((0.9407,) * 3, (0.9386,) * 3, "+0.2%"),
        ((0.5,) * 3, (0.5,) * 3, "none"),
    ],
)
def test_a_gain_over_the_start_has_the_digits_of_both_intervals(value, start, text):
    assert gain_text(Estimate(*value), Estimate(*start)) == text


def test_the_starts_interval_is_that_of_its_sweep(run, quick):
    (row,) = run("optimize --runs 40 --decoder spatial --format json").json["rows"]
    curve = sweep(Scenario(runs=40))["spatial"]
    ends = [(curve.load * share).max() for share in (curve.collected_low, curve.collected, curve.collected_high)]
    assert [row["starting_low"], row["starting_value"], row["starting_high"]] == pytest.approx(ends)


@pytest.mark.parametrize(
    ("options", "verdict"),
    [
        ("--epsilon 0.001", "Best for 99.9% delivery: Λ = x³"),
        ("--epsilon 0.1", "Best for 90% delivery: Λ = 0.5x²+0.28x³+0.22x⁸"),
        ("--epsilon 0.001 --metric peak", "Best by peak T: Λ = 0.5x²+0.28x³+0.22x⁸"),
        ("", "Best by peak T: Λ = 0.5x²+0.28x³+0.22x⁸"),
    ],
)
def test_the_best_is_by_the_measure_that_was_asked(run, options, verdict):
    degrees = "x^2;x^3;0.5x^2+0.28x^3+0.22x^8"
    assert verdict in words(
        run(f"study degrees {degrees} irsa --runs 20000 --loads 0.05:1:0.05 --decoder temporal {options}")
    )


@pytest.mark.parametrize("seed", range(6))
def test_the_pair_that_goes_to_curves_is_the_one_that_the_sentence_names(seed):
    coarse = Scenario(stations=8, runs=30, loads="0.1:0.7:0.2", epsilon=0.3, seed=seed)
    found = study(coarse, "delta", [3, 4], second_parameter="slots", second_values=[10, 20, 40])
    down, across = divmod(found.whole.highest("spatial", "max_load"), 2)
    page = FamilyPage(found, "max_load", "spatial", cursor=across)
    assert page.chosen == {"delta": (3, 4)[across], "slots": (10, 20, 40)[down]}


places = st.lists(st.builds(Point, *[st.floats(-0.5, 0.5)] * 2), min_size=1, max_size=14, unique=True)


def named(stations):
    names = tuple(letter * (3 + number % 4) for number, letter in enumerate("ABCDEFGHIJKLMN"[: len(stations)]))
    return MapChart("", np.ones((1, 1), int), np.zeros((1, 1), int), np.zeros((1, 1), int), tuple(stations), names)


@given(places)
def test_on_screen_a_name_touches_its_own_station_and_no_other(stations):
    draw_map_chart(canvas := Canvas(38, 20, Look()), named(stations))
    cells = [Projection(18).cell(station) for station in stations]
    for y, line in enumerate(canvas.plain().split("\n"), -1):
        for name in re.finditer(r"([A-N])\1+", line):
            span = range(name.start() - 1, name.end() - 1)
            touched = {cell for cell in cells if min(abs(cell[0] - x) + abs(cell[1] - y) for x in span) <= 1}
            assert touched == {cells[ord(name[1]) - ord("A")]}


@given(places)
def test_on_paper_a_name_is_nearer_to_its_own_station_than_to_any_other(stations):
    labels = named(stations).labels
    for label in labels:
        (left, right), y = label.span, label.place.y
        distances = [np.hypot(max(left - one.x, one.x - right, 0), one.y - y) for one in stations]
        assert (np.argmin(distances), left >= -0.5, right <= 0.5) == (ord(label.text[0]) - ord("A"), True, True)
    assert labels or len(stations) > 1


@pytest.mark.parametrize(
    ("words_", "names"),
    [
        ("slotted-aloha", ["all four decoders"]),
        ("single-station", ["spatio-temporal = temporal", "spatial = non-cooperative"]),
        ("--degrees x", ["spatio-temporal = spatial", "temporal = non-cooperative"]),
        ("--max-iterations 1", ["spatio-temporal = temporal", "spatial = non-cooperative"]),
        ("--decoder spatial --compare capture_db=3", ["no capture = capture 3 dB"]),
        (
            "--decoder spatial --metric total --radius 2 --stations 2 --slots 20 --compare stations=1",
            ["2 stations", "1 station"],
        ),
    ],
)
def test_twins_are_drawn_once_and_the_data_keep_them_all(run, words_, names):
    assert re.findall(r"(?m)^ [━·].[━·] (.*?)  ", run(f"sweep {words_} --runs 9").out) == names
    decoders = {point["decoder"] for point in run(f"sweep {words_} --runs 9 --format json").json["points"]}
    assert len(decoders) == (1 if "--decoder" in words_ else 4)


def test_a_click_on_twins_hides_both(app):
    session = app("single-station", runs="5").settle().click("spatial = non")
    assert session.scene[CurvesState].decoders == ("temporal", "spatio-temporal")


def test_under_capture_p_holds_up_to_the_threshold(run):
    theory = run(f"theory {RAYLEIGH} --loads 1.5:1.7:0.025 --format json").json
    threshold = theory["single_station_threshold"]
    assert (threshold, "single_station_threshold" in theory["not_covered"]) == (theory["heuristic_threshold"], False)
    assert [point["collected"] >= 0.9 for point in theory["points"]] == [
        p["load"] < threshold for p in theory["points"]
    ]
    assert Theory(load("single-station").replace(capture_db=3)).single_station_threshold is None


@pytest.mark.parametrize("size", [(60, 18), (80, 24)])
def test_a_long_notice_covers_no_row_of_the_legend(app, size):
    session = app("paper-delta3", size=size, runs="3").settle()
    plain = session.text.split("\n")[2:]
    session.set("capture", "3").settle()
    assert ("no packet stands out" in session.words, "non-cooperative" in session.text) == (True, True)
    box_ends = next(y for y, line in enumerate(session.text.split("\n")) if "non-cooperative" in line)
    assert session.text.split("\n")[box_ends + 1].strip()  # the notice follows, with no gap
    assert session.press("z").settle().text.split("\n")[2:] == plain


def test_a_warning_of_an_idle_key_comes_once_in_the_app(app):
    session = app("paper-delta3", runs="3", capture_db="3").settle()
    assert ["has no effect" in session.press(key).words for key in ("", "+")] == [True, False]
    assert "has no effect" in session.set("capture", "4").words


def test_an_old_picture_carries_no_command_of_the_new_scene(app):
    session = app("paper-delta3", runs="3").settle()
    old = session.state.work.results(session.scene)
    session.state.work.results = lambda scene: old
    session.state.history.now = replace(session.scene, scenario=Scenario(delta=5))
    session.press("e 6").type("old")
    assert "aloha-tui sweep" not in Path("old.tex").read_text("utf-8")


def test_a_comparison_of_many_curves_gets_a_panel_for_each_scenario(run):
    every = "--decoder spatio-temporal,spatial,temporal,non-cooperative"
    assert run(f"sweep capture --stations 6 --slots 8 --runs 4 {every} --output all.tex").status == 0
    text = Path("all.tex").read_text("utf-8")
    assert (text.count(r"\begin{axis}"), text.count("{{spatio-temporal}}")) == (4, 4)
    assert len(set(re.findall(r"ymax=[\d.]+", text))) == 1
    assert "Throughput T: no capture" in text


def test_a_gain_between_decoders_that_nearly_agree_is_bounded_by_what_they_collect(run):
    found = run("map gateways --delta 0.15 --runs 20 --load 0.1 --against non-cooperative --format json").json
    gained, offered = (sum(cell[key] for cell in found["cells"]) for key in ("gained", "offered"))
    assert found["gain"] == pytest.approx(gained / offered)
    assert 0 <= found["gain_low"] <= found["gain"] < found["gain_high"] < found["collected"] / 3
    assert "gain" not in run("map gateways --runs 2 --format json").json


def test_worth_is_said_to_hold_for_one_station_at_a_time(run):
    assert "all other stations stay" in words(run("map gateways --runs 5 --worth"))


def test_a_maximal_load_that_the_runs_cannot_confirm_is_a_range_with_advice(run, quick):
    said = words(run("optimize irsa --slots 40 --loads 0.025,0.5 --epsilon 0.01 --objective max-load --runs 30"))
    assert ("(0 to 0." in said, "±" in said, "30 runs cannot confirm" in said) == (True, False, True)


def test_values_with_the_same_figure_lead_together(run):
    said = words(run("study degrees x^3;x^4;x single-station --epsilon 0.05 --loads 0.3,0.9 --runs 20"))
    assert "Λ = x³ and x⁴ lead with G• = 0.30" in said


def test_an_exact_tie_asks_for_no_more_runs(run):
    said = words(run("study delta 1,7,8 slotted-aloha --runs 200"))
    assert ("δ = 7 and 8 lead with G• = 0.10" in said, "Add runs" in said) == (True, False)


def test_an_option_reaches_the_variations_that_can_take_it_and_names_the_others(run):
    small = "sweep capture --stations 5 --slots 8 --runs 2 --loads 0.5 --format json"
    found = run(f"{small} --snr-db 8").json
    assert [one["scenario"]["snr_db"] for one in (found, *found["compare"])] == [20, 8, 8, 8]
    err = run(f"{small} --capture-db 6").err
    assert ("--capture-db does not reach 3 of" in err, "capture_db = 6 has no effect" in err) == (True, True)


def test_python_says_that_a_scenario_leaves_its_variations_out(caplog):
    load("paper-delta3")
    assert caplog.text == ""
    load("capture")
    assert "also compares variations" in caplog.text


def test_a_reach_on_real_sites_is_also_given_in_kilometres(run):
    Path("sites.csv").write_text("x,y\n0,0\n10,10\n")
    assert "r 0.25 (2.5 km)" in words(run("sweep sites.csv --site-units km --radius 0.25 --runs 2 --loads 0.5"))


@pytest.mark.parametrize("side", ["cut_off", "start_cut_off"])
def test_a_search_is_cut_off_if_its_winner_or_its_start_is(side):
    finding = Finding(Decoder.SPATIAL, Scenario().degrees, 0.3, 0.2, (0.3,), **{side: True})
    assert Search(Scenario(), Goal(), (Decoder.SPATIAL,), (finding,)).cut_off


@pytest.mark.parametrize("size", [(60, 18), (66, 18), (70, 20), (80, 24)])
@pytest.mark.parametrize("keys", ["6", "6 m"])
def test_a_small_map_keeps_its_title_and_names_its_stations_once(app, size, keys):
    session = app("town", size=size, runs="3").press(keys).settle()
    top = next(line for line in session.text.split("\n") if "╭" in line).partition("╮")[0]
    assert ("…" in top, "Gain" in top, session.text.count("■ station")) == (False, keys == "6 m", 1)


@pytest.mark.parametrize(
    ("gained", "mark", "named"), [(-5, "−", True), (-4, "·", False), (4, "·", False), (5, "░", False), (20, "▒", False)]
)
def test_a_gains_marks_begin_where_their_key_says(gained, mark, named):
    chart = MapChart("Gain", np.array([[100]]), np.array([[gained]]), None)
    assert (chart.mark(gained / 100, False)[0], "worse by 5 points or more" in str(chart.key())) == (mark, named)


def test_one_unconfirmed_maximal_load_among_several_is_enough_for_the_advice():
    sure = Finding(Decoder.TEMPORAL, Scenario().degrees, 0.5, 0.5, (), value_low=0.4, value_high=0.6)
    doubtful = replace(sure, decoder=Decoder.SPATIAL, value_low=0)
    search = plan_search(Scenario(runs=30), Goal(objective="max-load"), (Decoder.TEMPORAL, Decoder.SPATIAL))
    remarks = [SearchPage(replace(search, findings=(sure, other)), sure.decoder).remark() for other in (doubtful, sure)]
    assert ["30 runs cannot confirm" in remark for remark in remarks] == [True, False]


def test_a_lopsided_gain_is_given_by_its_ends_and_no_rival_gains_nothing():
    found = loss_map(Scenario(stations=2, slots=2, runs=1), load=0.5, cells=4)
    assert found.gained.tolist() == [[0] * 4] * 4
    text = MapSummary(found).gain_text(Estimate(0.3, 0.29, 0.5))
    assert [part if isinstance(part, str) else part[0] for part in text] == ["+30", " (+29 to +50)", " points"]
