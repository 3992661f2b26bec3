"""What Traffic leaves unmarked holds at ten times the frames, and its time to a jam is the true one."""

from collections import Counter

import numpy as np
import pytest
from scipy.stats import binom

from aloha_tui import Scenario, load, traffic
from aloha_tui.simulation.intervals import Estimate
from aloha_tui.studies.traffic import jams
from aloha_tui.studies.traffic.figures import _allowed
from aloha_tui.views.traffic.pictures import sentences
from aloha_tui.views.traffic.pictures.best_rule import best_rule
from aloha_tui.views.traffic.pictures.lines import lines_of

ALOHA = Scenario(stations=1, radius=2, slots=1, degrees="x")
ENDS = ("frames_to_jam_low", "frames_to_jam", "frames_to_jam_high")


def markov_chain(retry, line, devices=100, chance=0.003):
    """The exact mean number of frames until so many devices wait, in one slot and with no limit on attempts."""
    steps = np.zeros((line, devices + 2))
    for waiting in range(line):
        new = binom.pmf(np.arange(devices - waiting + 1), devices - waiting, chance)
        none, one = binom.pmf([0, 1], waiting, retry)
        steps[waiting, waiting : devices + 1] = new
        for after, before, share in ((waiting - 1, waiting, new[0] * one), (waiting, waiting + 1, new[1] * none)):
            steps[waiting, after] += share
            steps[waiting, before] -= share
    return np.linalg.solve(np.eye(line) - steps[:, :line], np.ones(line))[0]


def life(scenario=ALOHA, **keys):
    keys = {"load": 0.3, "devices": 100, "attempts": None} | keys if scenario is ALOHA else keys
    (point,) = traffic(scenario, **keys).points
    return [point[end] for end in ENDS]


def test_the_chain_gives_the_published_values():
    assert [markov_chain(0.15, 50), markov_chain(0.08, 70)] == pytest.approx([3529, 244_000], rel=0.01)


@pytest.mark.parametrize(
    ("frames", "runs"),
    [(3000, 300), *(pytest.param(*own, marks=pytest.mark.slow) for own in ((500, 20_000), (8000, 1500)))],
)
def test_the_time_to_a_jam_is_the_markov_chains(frames, runs):
    low, mean, high = life(retry=0.15, frames=frames, runs=runs)
    assert (low < markov_chain(0.15, 70), high > markov_chain(0.15, 30)) == (True, True), mean
    assert (low < mean < high, high / low < 1.5) == (True, True)


def test_a_short_trial_gives_only_a_lower_bound():
    low, *others = life(retry=0.08, frames=600, runs=20)
    assert (low, others) == (pytest.approx(20 * (600 - 100) / -np.log(0.025)), [None, None])


def test_irsa_near_its_cliff_lasts_as_long_as_an_independent_simulation_says():
    low, _, high = life(load("irsa"), load=0.68, frames=2500)
    assert (low < 5900 < high, high < 2.5 * low) == (True, True)


@pytest.mark.parametrize(
    ("scenario", "keys"),
    [
        (ALOHA, {"retry": 0.15, "burst": 0.5, "frames": 2000}),
        (ALOHA, {"attempts": 1, "load": 2}),
        (ALOHA, {"retry": 0.02, "frames": 4000}),
        (ALOHA, {"retry": 0.0005, "frames": 1000}),
        (ALOHA, {"retry": 0.15, "frames": 90}),
        (Scenario(stations=4, slots=10, erasure=0.95), {"load": 0.2}),
        (Scenario(stations=4, slots=10, delta=0.5), {"load": 0.02, "attempts": None, "retry": 0.01}),
    ],
    ids=["a burst", "one attempt", "stable", "idle, as all wait", "too short", "weak links", "out of reach"],
)
def test_without_a_jam_to_fall_into_there_is_no_time(scenario, keys):
    assert life(scenario, **keys, runs=20) == [None] * 3


@pytest.mark.parametrize(("at", "settled"), [(0.3, True), (0.68, False), (0.7, False), (1.5, True)])
def test_a_figure_is_settled_only_if_both_starts_agree(at, settled):
    found = traffic(load("irsa"), load=at, runs=20)
    assert ("loss" not in found.figures(found.request.front.case).moving) == settled


def test_a_burst_that_stays_is_not_settled_though_a_jammed_start_agrees():
    assert not traffic(load("irsa"), load=0.6, burst=0.5, runs=10).points[0]["settled"]


def test_the_headline_is_the_calm_loss_and_the_time_also_in_seconds(run):
    words = "traffic irsa --slot-ms 10 --period-s 60 --load 0.7"
    point, text = run(words, "--format", "json").json["points"][0], " ".join(run(words).out.split())
    frames, seconds = (f"{float(f'{point[ENDS[1]] * factor:.2g}'):,.0f}" for factor in (1, 2))
    assert f"% while calm, and jams after about {frames} frames ({seconds} s)" in text


def test_a_ranking_is_of_the_rules_that_have_settled(run):
    out = run("traffic irsa --load 0.7 --compare attempts=1 --compare attempts=2 --compare retry=0.05").out
    said = "Of the losses that have settled, [1 attempt] loses least, 1.5%. [2 attempts, retry 0.25] can jam."
    assert said in " ".join(out.split())


def test_times_are_in_slots_where_frames_differ(run):
    words = "traffic age-of-information --load 0.6 --devices 4000 --compare slots=1000 --runs 10"
    document, text = run(words, "--format", "json").json, run(words).out
    ages = [50 * document["points"][0]["age"], 1000 * document["compare"][0]["points"][0]["age"]]
    shown = [
        float(line.split("±")[0].split()[-1].replace(",", "")) for line in text.split("age, slots")[1].split("\n")[1:3]
    ]
    assert shown == pytest.approx(ages, rel=0.02)
    assert "delay in slots" in run(words, "--picture", "delays").out


def random_setup(seed):
    random = np.random.default_rng(seed)

    def pick(*values):
        return values[random.integers(len(values))]

    network = pick({"stations": 1, "radius": 2}, {"stations": 4, "layout": "grid"}, {"stations": 6})
    scenario = Scenario(**network, slots=pick(5, 10, 30), degrees=pick(1, 2, 3), erasure=pick(0, 0, 0.2), seed=seed)
    rule = {"load": round(random.uniform(0.05, 0.7), 2), "retry": pick(0.02, 0.1, 0.25, 0.5), "runs": 30}
    rule |= {"attempts": pick(2, 3, 4, 8, None), "backoff": pick(1, 1, 1, 2), "burst": pick(0, 0, 0, 0.5)}
    return scenario, rule | {"compare": [{"attempts": 1}], "decoders": pick("spatio-temporal", "temporal")}


def overlap(one, other):
    return one.low <= other.high + 1e-9 and other.low <= one.high + 1e-9


@pytest.mark.slow
def test_unmarked_figures_and_sentences_hold_at_ten_times_the_frames():
    counts, false = Counter(), []
    for seed in range(60):
        scenario, rule = random_setup(seed)
        short, long = (traffic(scenario, **rule, frames=frames) for frames in (200, 2000))
        ours, later = (found.figures(found.request.front.case) for found in (short, long))
        at_cliff = jams.can_jam(ours) or jams.can_jam(later)
        for name, estimate in ours.estimates.items():
            if estimate and name not in ours.moving:
                counts["unmarked"] += 1
                counts["held"] += bool(later.estimates[name]) and overlap(estimate, later.estimates[name])
            counts["away"] += not at_cliff
            counts["unmarked away"] += not at_cliff and name not in ours.moving

        said = " ".join([*best_rule(short, lines_of(short.request)), *sentences.outcome(short)])
        losses = [
            [found.figures(point.case).estimates["loss"] for point in found.request.points] for found in (short, long)
        ]
        lives = jams.life_of(ours), jams.life_of(later)
        claims = {
            "] loses least": lambda: np.argmin(losses[0], axis=0)[0] == np.argmin(losses[1], axis=0)[0],  # noqa: B023
            "packets are lost.": lambda: overlap(losses[0][0], losses[1][0]),  # noqa: B023
            "jams after": lambda: lives[1] and overlap(lives[0].frames, lives[1].frames),  # noqa: B023
            "lasts over": lambda: not lives[1] or lives[1].frames.high >= lives[0].frames.low,  # noqa: B023
            "% while calm": lambda: not later.calm_loss or overlap(ours.calm_loss[0], later.calm_loss[0]),  # noqa: B023
            "gets through": lambda: abs(ours.of_the_burst[0] - later.of_the_burst[0]) < 0.02,  # noqa: B023
        }
        counts["claims"] += sum(words in said for words in claims)
        false += [(seed, words, said) for words, holds in claims.items() if words in said and not holds()]
    assert (false, counts["claims"] > 60) == ([], True)
    assert (counts["held"] / counts["unmarked"] > 0.95, counts["unmarked away"] / counts["away"] > 0.8) == (
        True,
        True,
    ), counts


METERS = "traffic single-station --slot-ms 50 --period-s 900"


@pytest.mark.slow
def test_jams_that_clear_again_are_timed_too(run):
    """An independent simulation of 20 runs gave a mean of 28,000 frames."""
    (point,) = run(f"{METERS} --devices 8000 --frames 20000 --runs 20 --format json").json["points"]
    assert point["frames_to_jam_low"] < 28_000 < point["frames_to_jam_high"]


def test_a_backlog_that_still_drains_is_not_called_a_jam(run):
    said = " ".join(run(f"{METERS} --devices 8000 --retry 0.05 --runs 10").out.split())
    assert ("before a jam" in said, "try --frames" in said) == (False, True)


def test_the_time_to_a_jam_is_said_to_be_one_channels(run):
    assert "and each channel jams" in " ".join(run(f"{METERS} --devices 68000 --channels 8 --runs 20").out.split())


def test_a_loss_below_the_share_out_of_reach_is_said_to_rise(run):
    words = "traffic town --devices 30000 --runs 3"
    said = [" ".join(run(f"{words} {more}").out.split()) for more in ("--attempts 8 --backoff 2", "")]
    assert ["the loss will rise" in own for own in said] == [True, False]


def test_starts_that_differ_by_less_than_the_interval_agree():
    assert [_allowed(Estimate(1, 1 - margin, 1 + margin)) for margin in (0.25, 0.001)] == [0.25, 0.01]


def test_the_axis_of_short_delays_reaches_five_frames(app):
    page = app(view="traffic", attempts="1", runs="2", stations="4").settle().press("M").settle().state.page
    assert (page.picture, page.charts()[0].x.high) == ("delays", 5)
