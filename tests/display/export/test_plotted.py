"""What PDF, PNG and TeX figures plot equals the rows of their results, on the right scales and the right way up."""

from functools import cache
from pathlib import Path

import numpy as np
import pytest

from aloha_tui import Scenario, Theory, load, loss_map, optimize, save, study, sweep
from aloha_tui.display.charts.axes import Axis
from aloha_tui.display.charts.chart import Chart, Series
from aloha_tui.display.export.thinning import MOST_MARKS, MOST_POINTS, MOST_RECTANGLES, thinned_chart
from support.figures import KINDS, panels_of

SMALL = Scenario(stations=6, slots=10, runs=60, loads="0.1:1:0.1", epsilon=0.3)
CUT = "true value may lie beyond these loads"


@pytest.fixture(params=KINDS)
def drawn(request):
    def draw(result, **shown):
        return panels_of(lambda: save(result, f"figure.{request.param}", **shown), f"figure.{request.param}")

    return draw


def table(rows, *columns, **where):
    chosen = [row for row in rows if all(row[key] == value for key, value in where.items())]
    return pytest.approx(np.array([[row[column] for column in columns] for row in chosen], dtype=float), rel=1e-6)


def assert_all_seen(panel):
    rows = np.concatenate(list(panel.lines.values()))
    for (low, high), values in zip((panel.x, panel.y), rows[np.isfinite(rows).all(axis=1)].T, strict=True):
        assert low <= values.min() + 1e-9 < values.max() <= high + 1e-6


@pytest.mark.parametrize(
    ("metric", "label"),
    [
        ("throughput", "Throughput T"),
        ("collected", "Share P"),
        ("loss", "loss"),
        ("total", "Total"),
        ("messages", "Backhaul"),
    ],
)
def test_curves(drawn, metric, label):
    curves = sweep(SMALL, messages=True, decoders=["spatial", "spatio-temporal"])
    rows = [row | {"total": 6 * row["throughput"]} for row in curves.rows()]
    (panel,) = drawn(curves, metric=metric)
    assert (panel.labels[0], panel.labels[1].startswith(label), panel.log) == ("load G", True, metric == "loss")
    for decoder in curves:
        assert panel.line(decoder) == table(rows, "load", metric, decoder=decoder)
    assert_all_seen(panel)


def test_intervals_and_the_bounds_of_unseen_losses(drawn):
    curves = sweep(load("irsa").replace(runs=40, loads="0.1,0.2,0.8,0.9"), decoders="temporal")
    curve = curves["temporal"]
    (panel,) = drawn(curves, metric="loss", show="intervals")
    unseen = curve.loss == 0
    assert panel.line("no loss seen: upper bound") == pytest.approx(np.c_[curve.load, curve.loss_high][unseen])
    (band,) = panel.bands
    for load_, low, high in np.c_[curve.load, curve.loss_low, curve.loss_high][~unseen]:
        heights = band[np.isclose(band[:, 0], load_), 1]
        assert (max(heights.min(), panel.y[0]), heights.max()) == pytest.approx((max(low, panel.y[0]), high))
    assert (unseen.any(), panel.says("95% interval")) == (True, True)


def test_twins_are_one_line_and_a_cut_off_peak_has_a_star(drawn):
    curves = sweep(load("single-station").replace(runs=50, loads="0.1:0.6:0.1"))
    (panel,) = drawn(curves)
    assert list(panel.lines) == list(map(panel.spell, ["spatio-temporal = temporal", "spatial = non-cooperative", CUT]))
    cut = [curves[name] for name in ("temporal", "spatial") if curves[name].peak_load == 0.6]
    assert panel.line(CUT) == pytest.approx(np.array([[0.6, curve.peak_throughput] for curve in cut]))


@pytest.mark.parametrize(
    ("metric", "column"), [("peak", "peak_throughput"), ("max-load", "max_load"), ("total", "total_throughput")]
)
def test_a_study(drawn, metric, column):
    found = study(SMALL, "delta", [1, 3, 9])
    (panel,) = drawn(found, metric=metric)
    for decoder in found.decoders:
        assert panel.line(decoder) == table(found.rows(), "value", column, decoder=decoder)
    stars = [
        row
        for row in found.rows()
        if row["max_load" if metric == "max-load" else "peak_load"] in (0.1, 1)[metric == "max-load" :]
    ]
    assert sorted(panel.lines.get(CUT, np.zeros((0, 2)))[:, 0]) == sorted(row["value"] for row in stars)
    assert_all_seen(panel)


def test_two_parameters_as_lines_and_as_a_heat_map(drawn):
    found = study(
        SMALL,
        "degrees",
        ["x", "x^2", "x^4"],
        second_parameter="slots",
        second_values=[5, 20],
        decoders="spatio-temporal",
    )
    rows = [row | {"place": ["x", "x^2", "x^4"].index(row["value"]) + 1} for row in found.rows()]
    best = max(rows, key=lambda row: row["peak_throughput"])
    (lines,), (heat,) = drawn(found, metric="peak"), drawn(found, metric="peak", heat="metric")
    for slots in (5, 20):
        assert lines.line(f"τ {slots}") == table(rows, "place", "peak_throughput", second_value=slots)
    assert lines.line("highest") == table([best], "place", "peak_throughput")
    assert list(lines.lines).index("highest") > 1, "it lies on top of the curves"
    assert lines.names == heat.names == list(map(lines.spell, ["x", "x²", "x⁴"]))
    assert (heat.y, heat.x) == ((-0.5, 1.5), (0.5, 3.5))
    for row in rows:
        shade = heat.shade_at(row["place"], row["second_value"] == 20)
        assert shade == pytest.approx(row["peak_throughput"], abs=0.011 * np.ptp(heat.scale))
    assert heat.line("highest")[int(best["second_value"] == 20), 0] == best["place"]


@pytest.mark.parametrize("heat", ["collected", "throughput"])
def test_a_heat_map_over_the_load(drawn, heat):
    (panel,) = drawn(study(SMALL, "delta", [2, 9]), heat=heat, decoder="spatial")
    for row, delta in enumerate([2, 9]):
        curve = sweep(SMALL.replace(delta=delta))["spatial"]
        shades = [panel.shade_at(load_ - 0.001, row) for load_ in curve.load[1:]]
        assert shades == pytest.approx(getattr(curve, heat)[1:], abs=0.02 * panel.scale[1])
        assert np.nan_to_num(panel.line("G•")[row]).tolist() == pytest.approx([curve.max_load, row])
    assert (panel.x, panel.y) == ((0, 1), (-0.5, 1.5))


@cache
def town(**keys):
    return loss_map(load("town").replace(runs=150), cells=7, **keys)


def in_km(found, rows):
    return found.scenario.side_km * (np.array([[row["x"], row["y"]] for row in rows]) + 0.5)


def test_a_map_with_its_stations_their_worth_and_the_advice(drawn, quick):
    found = town(worth=True, add=1)
    panel, worth = drawn(found)
    assert np.array([panel.x, panel.y]) == pytest.approx(np.array([[0, found.scenario.side_km]] * 2))
    lost = [100 - 100 * row["collected"] / row["offered"] if row["offered"] else np.nan for row in found.rows()]
    assert [panel.shade_at(*place) for place in in_km(found, found.rows())] == pytest.approx(lost, abs=1.1, nan_ok=True)
    far = [
        row for row in found.rows() if 2 * row["uncovered"] > row["offered"] - row["collected"] >= 0.05 * row["offered"]
    ]
    assert panel.line("loses 5%+, mainly uncovered") == pytest.approx(in_km(found, far))
    assert panel.line("station") == pytest.approx(in_km(found, found.stations))
    (advice,) = (label for label in panel.lines if label.startswith("advised"))
    assert panel.lines[advice] == pytest.approx(in_km(found, found.advice))
    assert (
        f"P = {100 * found.advice[0]['collected']:.0f}" in advice
        or f"P = {100 * found.advice[0]['collected']:.1f}" in advice
    )
    places = {
        row.get("name", "+1"): place
        for row, place in zip(found.stations + found.advice, in_km(found, found.stations + found.advice), strict=True)
    }
    assert len(panel.notes) > 6
    for name, place in panel.notes.items():
        assert place == pytest.approx(places[name], abs=1e-3)

    ranked = sorted(found.stations, key=lambda row: -row["worth"])
    assert worth.names == [row["name"] for row in ranked]
    assert worth.line("worth") == pytest.approx(
        np.array([[at, 100 * row["worth"]] for at, row in enumerate(ranked, 1)])
    )
    ends = worth.line("95% interval").reshape(-1, 3, 2)[:, :2, 1]
    assert ends / 100 == table(ranked, "worth_low", "worth_high")


@pytest.mark.parametrize(("decoder", "against"), [("spatio-temporal", "spatial"), ("temporal", "spatial")])
def test_a_gain_has_a_scale_that_is_neutral_at_zero(drawn, decoder, against):
    found = town(decoder=decoder, against=against)
    (panel,) = drawn(found)
    gained = [100 * row["gained"] / row["offered"] if row["offered"] else np.nan for row in found.rows()]
    top = np.nanmax(np.abs(gained))
    assert panel.scale == pytest.approx((-top, top), rel=1e-4)
    shades = [panel.shade_at(*place) for place in in_km(found, found.rows())]
    assert shades == pytest.approx(gained, abs=0.021 * top, nan_ok=True)
    assert (np.ptp(panel.colour_at(0)) < 0.02, np.ptp(panel.colour_at(top)) > 0.2) == (True, True)
    assert (panel.says("points"), panel.says("% of users")) == (True, False)


def test_theory_beside_the_simulation(drawn):
    theory = Theory(SMALL)
    (panel,) = drawn(theory)
    formula = panel.line("and-or heuristic")
    assert formula[np.isin(formula[:, 0].round(6), theory.load.round(6))] == table(theory.rows(), "load", "throughput")
    assert panel.line("spatio-temporal") == table(sweep(SMALL).rows(), "load", "throughput", decoder="spatio-temporal")


def test_the_best_degrees(drawn):
    found = optimize(load("irsa"), objective="threshold", decoders="temporal")
    bars, progress = drawn(found)
    (row,), ((label, heights),) = found.rows(), bars.lines.items()
    assert heights == pytest.approx(np.array(Scenario(degrees=row["degrees"]).degrees.terms))
    assert f"{row['value']:.4f}" in label
    assert (progress.line("temporal")[-1, 1], *set(progress.line("start")[:, 1])) == pytest.approx(
        (row["value"], row["starting_value"])
    )


def test_tex_keeps_true_points_and_each_peak_when_it_thins_them(run):
    words = "sweep --stations 30 --slots 70 --runs 2 --loads 0.0005:1:0.0005 --show intervals --compare delta=5"
    (panel,) = panels_of(lambda: run(words, "--output", "a.tex"), "a.tex")
    curve = sweep(Scenario(stations=30, slots=70, runs=2, loads="0.0005:1:0.0005"))["spatial"]
    x, y = panel.line("spatial, δ 3").T
    assert y == pytest.approx(np.interp(x, curve.load, curve.throughput), abs=1e-5)
    assert (x[0], x[-1], y.max()) == pytest.approx((curve.load[0], 1, curve.peak_throughput))
    assert MOST_POINTS / 2 < sum(map(len, [*panel.lines.values(), *panel.bands])) <= MOST_POINTS
    assert "each line keeps up to" in Path("a.tex").read_text("utf-8")


def test_marks_take_no_share_of_the_points_that_lines_may_keep():
    x = np.arange(float(MOST_POINTS))
    series = [Series(x, x, "text"), Series(x[:9], x[:9], "text", stroke="marks"), Series(x[:0], x[:0], "text")]
    chart, remarks = thinned_chart(Chart("", Axis("", 0, 1), Axis("", 0, 1), series))
    assert ([len(one.x) for one in chart.series], remarks) == ([MOST_POINTS, 9, 0], [])


@pytest.mark.slow
def test_tex_thins_a_tall_heat_map_and_a_crowd_of_stations(run):
    (heat,) = panels_of(
        lambda: run("study delta 0.1:20:0.1 --stations 5 --runs 2 --heat collected --output a.tex"), "a.tex"
    )
    assert MOST_RECTANGLES / 2 < heat.words.count("rectangle") < 1.1 * MOST_RECTANGLES
    for row in (1, 100, 199):
        curve = sweep(Scenario(delta=(row + 1) / 10, stations=5, runs=2))["spatio-temporal"]
        assert heat.shade_at(0.05, row) == pytest.approx(curve.collected[4], abs=0.15)
    for stations, label in ((MOST_MARKS, "station"), (MOST_MARKS + 1, "station (1 in 2 drawn)")):
        words = f"map --layout grid --stations {stations} --slots 2 --runs 1 --cells 60 --output a.tex"
        (panel,) = panels_of(lambda: run(words), "a.tex")  # noqa: B023
        assert len(panel.line(label)) == (stations if label == "station" else 501)
