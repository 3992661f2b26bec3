"""The simulated search for Λ: its pieces, and what it promises."""

from contextlib import closing
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from aloha_tui import Degrees, Scenario, optimize, sweep
from aloha_tui.display.cells import Canvas, Look
from aloha_tui.model.decoders import DECODERS, Decoder
from aloha_tui.simulation.executors import Threads
from aloha_tui.studies.search import simulated_search
from aloha_tui.studies.search.candidates import cloud, degrees_to_mix, first_field, in_tenths, with_a_term_less, within
from aloha_tui.studies.search.goal import Finding, Goal, Search
from aloha_tui.studies.search.measuring import _simplest
from aloha_tui.studies.search.optimize import plan_search, run_search
from aloha_tui.studies.search.surface import Stage, Surface
from aloha_tui.studies.search.trials import Window
from aloha_tui.views.optimize.page import SearchPage
from support.searching import shorten_searches

SMALL = Scenario(stations=6, slots=12, loads="0.05:1:0.05", runs=200)
ONE = Scenario(stations=1, radius=2)
BOTH = Decoder.SPATIO_TEMPORAL


class Watched(Threads):
    def __init__(self):
        super().__init__(1)
        self.batches = []

    def submit(self, batch):
        self.batches.append(batch)
        return super().submit(batch)


@given(st.integers(1, 32), st.floats(0, 1), st.integers(0, 99))
def test_every_candidate_is_a_distribution_within_the_limits(largest, share, seed):
    cap, dice = 1 + share * (largest - 1), np.random.default_rng(seed)
    field = np.array(list(first_field(largest, cap)))
    points = np.vstack([field, cloud(field[seed % len(field)], np.full(largest, 0.5), cap, 20, dice)])
    assert points.sum(axis=1) == pytest.approx(1)
    assert (points.min() >= 0, (points @ np.arange(1, largest + 1)).max() <= cap + 1e-9) == (True, True)


def test_the_cap_moves_weight_to_the_lowest_degree_in_use():
    assert within(np.array([0, 0.5, 0, 0.5]), 2.5).tolist() == [0, 0.75, 0, 0.25]
    assert within(np.array([0, 0, 1.0]), 2.5).tolist() == [0, 0.5, 0.5]
    assert within(np.array([0.5, 0.5, 0]), 2.5).tolist() == [0.5, 0.5, 0]


def test_the_field_has_the_ridge_of_a_few_high_degrees():
    field = [tuple(point.round(9)) for point in first_field(8, 8)]
    assert {(0, 0.95, 0, 0, 0, 0, 0, 0.05), (0.176, 0.704, 0, 0, 0, 0, 0, 0.12), (0, 0.5, 0.5, 0, 0, 0, 0, 0)} < {
        *field
    }
    assert (degrees_to_mix(3), degrees_to_mix(20, 5)) == ([1, 2, 3], [1, 2, 3, 4, 5, 8, 16, 20])
    assert [point.tolist() for point in in_tenths([1, 3], 3, 2)] == [[n / 10, 0, (10 - n) / 10] for n in range(1, 10)]


def test_a_term_goes_to_its_neighbours_and_the_one_that_is_missed_least_goes_first():
    weights = np.array([0.25, 0.375, 0, 0.375])
    less = [[0, 0.625, 0, 0.375], [0.5, 0, 0, 0.5], [0.25, 0.75, 0, 0]]
    assert np.allclose(list(with_a_term_less(weights)), less)
    surface = Surface(weights, np.array([1.0, 0, 0, 0]), np.array([1.0, 0]), 0)
    assert np.allclose(surface.shortest_versions(3), [weights, less[1]])
    assert np.allclose(surface.shortest_versions(2), [less[1]])


def test_a_cloud_has_the_spread_asked_for_in_opposite_pairs():
    spreads, degrees = np.array([0.02, 0.02, 0.02, 0]), np.arange(1, 5)
    points = cloud(np.array([0.3, 0.4, 0.3, 0]), spreads, 4, 4000, np.random.default_rng(1))
    assert points.mean(axis=0) == pytest.approx([0.3, 0.4, 0.3, 0], abs=5e-4)
    # The middle degree moves along the ridge, and the mean half as far as it would by itself.
    assert points[:, 1].std() == pytest.approx(0.02 * (0.6**2 + 2 * 0.4**2) ** 0.5, rel=0.04)
    assert (points @ degrees).std() == pytest.approx(0.02 * 2**0.5 / 2, rel=0.04)


@pytest.mark.parametrize(("cap", "summit"), [(3, (0.3, 0.5, 0.2)), (1.8, (0.35, 0.5, 0.15))])
def test_a_surface_finds_a_known_summit_through_each_stages_luck_and_past_a_cliff(cap, summit):
    dice, spreads, centre = np.random.default_rng(1), np.full(3, 0.1), np.array([0.4, 0.45, 0.15])

    def height(points):
        return 0.5 - ((points - [0.3, 0.5, 0.2]) ** 2).sum(axis=-1)

    stages = []
    for luck, runs in ((0.03, 100), (-0.01, 300)):
        points = cloud(centre, spreads, 3, 200, dice)
        scores = height(points) + luck + dice.normal(0, 0.01 / runs**0.5, len(points))
        stages.append(Stage(points, scores - (np.arange(len(points)) == 7), runs))
    surface = Surface.fitted(stages, centre, spreads)
    assert surface.summit(cap, dice) == pytest.approx(summit, abs=0.01)
    assert surface.at(np.array([centre, summit])) == pytest.approx(height(np.array([centre, summit])), abs=0.002)


def test_a_surface_knows_the_noise_of_one_run():
    dice, spreads, centre = np.random.default_rng(1), np.full(3, 0.1), np.array([0.4, 0.3, 0.3])
    stages = [Stage(cloud(centre, spreads, 3, 400, dice), dice.normal(0.5, 0.03 / n**0.5, 400), n) for n in (50, 200)]
    assert Surface.fitted(stages, centre, spreads).noise == pytest.approx(0.03, rel=0.1)


@pytest.mark.parametrize(("noise", "level", "factor"), [(1e-6, 0.5, 3.5), (1.0, 0.5, 0.4), (1e-4, 2, 1.25)])
def test_the_runs_follow_the_noise_within_bounds(monkeypatch, noise, level, factor):
    shorten_searches(monkeypatch)
    for name, value in (("NOISE", noise), ("MOST_RUNS", 20), ("EFFORT", 1e5)):
        monkeypatch.setattr(simulated_search, name, value)
    monkeypatch.setattr(
        Surface, "fitted", lambda stages, centre, spreads: Surface(centre, spreads, np.zeros(9), level, 1e-3)
    )
    with closing(Watched()) as watched:
        run_search(plan_search(SMALL, Goal(max_degree=3), (BOTH,)), watched)
    runs = {batch.scenario.seed: batch.runs[-1] for batch in watched.batches}
    assert list(runs.values())[:5] == [1, 4, 24, 20, pytest.approx(20 * factor, abs=1)]


def test_a_surface_is_trusted_only_near_its_centre():
    surface = Surface(np.array([0.5, 0.5]), np.array([0.1, 0.1]), np.array([1.0, 0, 0, 0, 0]), 0)
    assert surface.summit(2, np.random.default_rng(1))[0] == pytest.approx(0.5 + 0.15 / 2**0.5, abs=0.002)


def test_a_window_holds_the_loads_that_decide():
    peak, most = (Window.whole(Scenario(loads="0.02:1:0.02"), objective) for objective in ("peak", "max-load"))
    curves = np.array([np.where(peak.loads <= edge, 0.95, 0.05) for edge in (0.4, 0.6)])
    assert [window.score(curves[0]) for window in (peak, most)] == pytest.approx([0.38, 0.4 + 0.02 / 18])
    assert (most.score(curves[0] - 0.1), peak.around(curves).loads[[0, -1]].tolist()) == (
        pytest.approx(-0.05),
        [0.3, 0.7],
    )
    loads = most.around(curves[:1]).loads
    assert (loads[0], loads[-1], len(loads)) == (0.02, 0.48, 18)
    assert most.around(curves[:1] - 0.1).loads[-1] == pytest.approx(0.46, abs=0.021)


def test_a_simpler_one_is_the_shortest_within_the_noise_or_else_the_best():
    winner, short, long, dear = map(Degrees.parse, ("1:0.2, 2:0.6, 8:0.2", "2:0.8, 4:0.2", "1:0.3, 2:0.6, 8:0.1", "4"))
    scores = {winner: 0.5, short: 0.494, long: 0.498, dear: 0.5}
    assert [_simplest(winner, scores, noise) for noise in (0.01, 0.005, 0.001)] == [short, long, long]
    assert _simplest(short, scores, 0.01) is None


@pytest.mark.parametrize("objective", ["peak", "max-load"])
def test_the_figures_are_a_sweeps_and_the_search_never_saw_its_frames(monkeypatch, objective):
    shorten_searches(monkeypatch)
    scenario = SMALL.replace(epsilon=0.3)
    with closing(Watched()) as watched:
        (found,) = run_search(plan_search(scenario, Goal(objective=objective), (BOTH,)), watched).findings
    seeds = list(dict.fromkeys(batch.scenario.seed for batch in watched.batches))
    measured = {batch.scenario.degrees for batch in watched.batches if batch.scenario.seed == scenario.seed}
    assert (len(seeds) >= 7, seeds[-1], measured) == (
        True,
        1,
        {found.degrees, scenario.degrees, found.simpler} - {None},
    )
    assert found.curve.is_twin_of(sweep(scenario.replace(degrees=found.degrees))[BOTH])
    assert len(found.degrees.terms) <= 4
    assert all(round(weight, 2) == weight for _, weight in found.degrees.terms)


def test_every_decoder_has_an_answer_from_the_first_report_and_goes_on_after_a_stop(monkeypatch):
    shorten_searches(monkeypatch)
    reports, again = [], []
    with closing(Watched()) as whole, closing(Watched()) as rest:
        done = run_search(plan_search(SMALL, Goal(), DECODERS), whole, reports.append)
        reports = [search for search in reports if search]
        assert all(finding.value > 0 and finding.starting_value > 0 for finding in reports[0].findings)
        assert {len(search.findings) for search in reports} == {4}
        halfway = reports[len(reports) // 2]
        assert run_search(halfway, rest, again.append) == done
    shares = [search.share_done for search in (halfway, *filter(None, again))]
    assert (shares == sorted(shares), len(rest.batches) < len(whole.batches) / 2) == (True, True)
    for workers, decoders in ((3, None), (2, "temporal")):
        assert set(optimize(SMALL, workers=workers, decoders=decoders).findings) <= set(done.findings)


def test_a_clear_corner_ends_the_search_early(monkeypatch):
    monkeypatch.setattr(simulated_search, "EFFORT", 5e4)
    both, spatial = optimize(SMALL, decoders=["spatial", "spatio-temporal"]).findings
    assert (str(spatial.degrees), spatial.simpler, 2 * len(spatial.history) < len(both.history)) == ("x", None, True)


@pytest.mark.slow
def test_one_station_comes_within_a_thousandth_of_the_scans_best_and_says_how_flat_that_is(run):
    (row,) = run("optimize --stations 1 --radius 2 --decoder temporal --format json").json["rows"]
    fresh = ONE.replace(loads="0.6:0.9:0.025", runs=200_000, seed=99)
    ours, scan = (sweep(fresh.replace(degrees=d))["temporal"] for d in (row["degrees"], "1:0.1, 2:0.4, 4:0.4, 8:0.1"))
    assert ours.peak_throughput > scan.peak_throughput - 0.001
    simpler = Degrees.parse(row["simpler_degrees"])
    assert row["simpler_value"] == sweep(ONE.replace(degrees=simpler))["temporal"].peak_throughput > row["value_low"]
    assert row["simpler_replicas"] == pytest.approx(simpler.mean)
    assert simpler.mean < row["replicas"] == pytest.approx(Degrees.parse(row["degrees"]).mean)


@pytest.mark.slow
def test_at_a_rare_loss_it_leaves_out_the_degrees_that_make_a_floor():
    scenario = ONE.replace(slots=100, epsilon=0.001, runs=20_000)
    (found,) = optimize(scenario, objective="max-load", decoders="temporal").findings
    assert (found.degrees.weight(1), found.degrees.weight(2) < 0.1, found.value > 0.61) == (0, True, True)


def test_the_sentence_on_flatness_is_true_of_its_figures():
    found = Finding(BOTH, Degrees.parse(3), 0.48, 0.46, (0.48,), 0.477, 0.483, simpler=Degrees.parse("2:0.6, 3:0.4"))
    page = SearchPage(Search(SMALL, Goal(), (BOTH,), (found,)), BOTH)
    flat, steep = (page.flatness(replace(found, simpler_value=value)) for value in (0.477, 0.476))
    assert flat.startswith("The optimum is flat: 0.6x²+0.4x³ gives 0.477 with 20% fewer replicas (λ = 2.40)")
    assert steep.startswith("The simpler 0.6x²+0.4x³ gives 0.8% less, which is beyond the noise, with 20% fewer")
    unsure = [{"simpler_value": None}, {"cut_off": True}, {"value_low": 0}]
    assert {page.flatness(replace(found, **{"simpler_value": 0.48} | keys)) for keys in unsure} == {""}


@pytest.mark.parametrize(("size", "with_remark"), [((80, 21), True), ((60, 15), False)])
def test_a_small_screen_keeps_the_flatness_and_drops_the_remark(size, with_remark):
    found = Finding(
        BOTH, Degrees.parse(3), 0.48, 0.46, (0.48,), 0.477, 0.483, simpler=Degrees.parse(2), simpler_value=0.48
    )
    found = replace(found, starting_low=0.457, starting_high=0.463)
    SearchPage(Search(SMALL, Goal(), (BOTH,), (found,)), BOTH).draw(canvas := Canvas(*size, Look()))
    assert ("The optimum is flat" in canvas.plain(), "The start is" in " ".join(canvas.plain().split())) == (
        True,
        with_remark,
    )
