"""What is made of the runs: intervals, settling, jams and the load line."""

import numpy as np
import pytest
from scipy import stats

from aloha_tui import Scenario, traffic
from aloha_tui.model.traffic import Rule, Setup, demand_of
from aloha_tui.simulation.playing import count_runs
from aloha_tui.studies.traffic import jams
from aloha_tui.studies.traffic.figures import Figures
from aloha_tui.theory.load_line import LoadLine

ALONE = Scenario(stations=1, radius=2, degrees="x", slots=1)


def line_of(slots=1, **keys):
    keys = {"devices": 100, "load": 0.3, "retry": 0.08, "attempts": None} | keys
    return LoadLine(demand_of(Setup(ALONE.replace(slots=slots), Rule(**keys))), slots)


@pytest.mark.parametrize(
    ("keys", "sent"), [({}, [0.4690, 2.3948, 7.9265]), ({"attempts": 4}, [0.4551]), ({"retry": 0.02}, [0.4252])]
)
def test_the_points_of_balance(keys, sent):
    balances = line_of(**keys).balances(lambda load: np.exp(-load))
    assert [balance.sent for balance in balances] == pytest.approx(sent, abs=5e-5)
    assert [balance.throughput for balance in balances] == pytest.approx([h * np.exp(-h) for h in sent], abs=1e-4)
    assert [balance.stable for balance in balances] == [True, False, True][: len(sent)]


@pytest.mark.parametrize(("attempts", "backoff"), [(1, 1), (2, 3), (5, 2), (None, 1), (None, 1.5)])
def test_the_load_line_is_its_two_sums(attempts, backoff):
    success, terms = np.array([1, 0.9, 0.5, 0.4]), range(attempts or 400)
    sendings = sum((1 - success) ** k for k in terms)
    waited = sum((1 - success) ** k * backoff ** (k - 1) / 0.08 for k in terms[1:])
    expected = 100 * sendings / ((100 / (0.3 * 7) + waited) * 7)
    assert line_of(7, attempts=attempts, backoff=backoff).sent(success) == pytest.approx(expected)


def test_endless_backoff_sends_nothing_and_a_dead_station_is_a_jam():
    assert line_of(backoff=2).sent(np.array([0.5, 0.1])).tolist() == [0, 0]
    (jam,) = line_of().balances(lambda load: 0 * load)
    assert jam == pytest.approx((8, 0, True), abs=1e-6)


@pytest.mark.parametrize("waiting", [0, 7, 60, 100])
def test_the_present_state_is_what_so_many_waiting_devices_send(waiting):
    new = (100 - waiting) * 0.003
    assert line_of().state(waiting) == pytest.approx((new + 0.08 * waiting, new), rel=0.01, abs=1e-9)


def test_an_interval_is_students_over_the_runs():
    found = traffic(Scenario(stations=5, slots=8), attempts=1, frames=40, runs=12)
    each = found.counts[found.request.front.case].traces[:, 20:, 1].mean(axis=1) / 40
    low, high = stats.t.interval(0.95, 11, each.mean(), stats.sem(each))
    assert [found.points[0][f"throughput{end}"] for end in ("_low", "_high")] == pytest.approx([low, high])


def test_one_run_has_no_interval_and_nothing_collected_no_delay():
    (row,) = traffic(ALONE, runs=1, load=0.2).rows()
    assert (row["throughput_low"], row["loss_high"], row["settled"], row["throughput"] > 0) == (None, None, False, True)
    (row,) = traffic(ALONE.replace(erasure=1), runs=3).rows()
    assert [row[name] for name in ("throughput", "loss", "delay", "delay_95", "sends")] == [0, 1, None, None, None]


def test_no_loss_seen_is_only_a_bound():
    (row,) = traffic(ALONE.replace(slots=200, degrees="x^4"), load=0.05, attempts=1, runs=10).rows()
    assert (row["loss"], row["loss_low"]) == (0, 0)
    assert 3 / 10_000 < row["loss_high"] < 5 / 1000  # 10,000 packets in 1,000 frames


@pytest.mark.slow
def test_the_intervals_hold_the_truth_where_a_jam_is_rare():
    scenario, keys = ALONE.replace(slots=50, degrees="x^3"), {"devices": 400, "attempts": None, "load": 0.52}
    samples = [traffic(scenario.replace(seed=seed), **keys) for seed in range(100)]
    every = [found.counts[found.request.front.case] for found in samples]
    counts = every[0]
    for more in every[1:]:
        counts = counts.joined(more, 0)
    truth = Figures(case := samples[0].request.front.case, counts, {case: counts}, 0)
    assert 0.003 < jams.jammed_runs(truth).mean() < 0.03
    for name in ("throughput", "loss", "delay", "age"):
        value = truth.estimates[name].value
        assert (
            sum(found.points[0][f"{name}_low"] <= value <= found.points[0][f"{name}_high"] for found in samples) >= 92
        )


def test_a_figure_that_stands_still_is_mostly_settled():
    scenario = ALONE.replace(slots=5)
    assert (
        sum(
            traffic(scenario.replace(seed=s), devices=30, load=0.3, frames=400, runs=20).points[0]["settled"]
            for s in range(60)
        )
        >= 54
    )


@pytest.mark.parametrize(
    ("keys", "moving"),
    [
        ({"devices": 5000, "attempts": 1}, ("age",)),
        (
            {"devices": 3000, "load": 1.5, "attempts": None, "retry": 1e-4},
            ("throughput", "loss", "delay", "sends", "waiting", "age"),
        ),
    ],
)
def test_a_figure_that_moves_is_named(keys, moving):
    found = traffic(ALONE.replace(slots=20), runs=100, **keys)
    assert (found.figures(found.request.front.case).moving, found.points[0]["settled"]) == (moving, False)


@pytest.mark.parametrize(("frame", "settled"), [(200, True), (201, False)])
def test_a_burst_in_the_second_half_is_never_settled(frame, settled):
    keys = {"devices": 30, "attempts": 1, "frames": 400, "burst": 1e-9, "burst_frame": frame}
    assert traffic(ALONE.replace(slots=5), **keys).points[0]["settled"] == settled


@pytest.mark.slow
@pytest.mark.parametrize(("load", "least", "most"), [(0.3, 0.6, 0.92), (0.33, 0.15, 0.42), (0.4, 0, 0.02)])
def test_how_often_the_jam_is_gone_by_frame_100(load, least, most):
    """An independent simulation has 81%, 28% and none."""
    case = traffic(Scenario(), load=load, burst=0.5, burst_frame=50, frames=130, runs=1).request.front.case
    traces = [count_runs(own.batch(range(1, 101))).traces for own in (case, case.calm)]
    gone_at = jams.gone_at(case, *traces)
    assert least <= ((gone_at > 0) & (gone_at <= 100)).mean() <= most


def test_the_loss_has_not_settled_while_a_bursts_backlog_drains():
    keys = {"load": 0.02, "devices": 2000, "attempts": None, "retry": 0.002, "burst": 0.02, "frames": 100, "runs": 20}
    found = traffic(ALONE.replace(slots=20), **keys)
    waiting = [row["waiting"] for row in found.history]
    assert waiting[99] < 0.97 * waiting[50]
    assert "loss" in found.figures(found.request.front.case).moving


def test_the_loss_of_a_slow_rule_is_marked_until_devices_out_of_reach_give_up():
    def loss_and_mark(frames):
        found = traffic(SMALL_NET, load=0.025, frames=frames, runs=10, attempts=8, backoff=2)
        figures = found.figures(found.request.front.case)
        return found.points[0]["loss"] / figures.unreached, "loss" in figures.moving

    assert loss_and_mark(200) == (pytest.approx(0.35, abs=0.15), True)
    assert loss_and_mark(6000) == (pytest.approx(1, abs=0.05), False)


SMALL_NET = Scenario(stations=10, slots=20)


def test_a_possible_jam_widens_an_interval_only_towards_it():
    (row,) = traffic(SMALL_NET, load=0.1, frames=1000, runs=10, attempts=None).points
    assert 90 < row["age_low"] < row["age"] < 2 * row["age"] < row["age_high"]


def test_a_loss_that_devices_out_of_reach_still_raise_is_marked(run):
    out = run("traffic --stations 10 --slots 20 --load 0.1 --frames 100 --runs 10 --attempts none").out
    found = traffic(SMALL_NET, load=0.1, frames=100, runs=10, attempts=None)
    assert "loss" in found.figures(found.request.front.case).moving
    assert "has not settled" in " ".join(out.split())
