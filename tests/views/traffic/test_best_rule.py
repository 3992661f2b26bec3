"""The sentence that compares rules, against the figures that the same command gives as data."""

import re

import pytest

NET = "traffic --stations 8 --slots 10 --runs 30 --frames 120"


def words(text):
    return " ".join(text.split())


def said_and_points(run, options, *more):
    found = run(f"{NET} --format json {options}", *more).json
    return words(run(f"{NET} {options}", *more).out), [own["points"][0] for own in (found, *found["compare"])]


@pytest.mark.parametrize(("load", "best", "label"), [(0.6, 1, "1 attempt"), (0.2, 0, "4 attempts")])
def test_the_rule_that_loses_least_is_named(run, load, best, label):
    said, points = said_and_points(run, f"--load {load} --delta 6 --compare attempts=1")
    assert points[best]["loss_high"] < points[1 - best]["loss_low"]
    figure = said.partition(f"At this load [{label}] loses least, ")[2].partition("%")[0]
    assert float(figure) == round(100 * points[best]["loss"], len(figure.partition(".")[2]))


def test_rules_within_the_noise_are_not_ranked(run):
    said, points = said_and_points(run, "--load 0.1 --compare attempts=5")
    assert max(own["loss_low"] for own in points) < min(own["loss_high"] for own in points)
    assert "At this load these runs cannot tell which rule loses least" in said
    said, points = said_and_points(run, "--load 0.2 --delta 6 --compare attempts=5 --compare attempts=1")
    assert "cannot tell which of [4 attempts] and [5 attempts] loses least" in said


@pytest.mark.parametrize("other", ["slots=20", "load=0.2", "burst=0.5", "attempts=1 --decoder spatial,temporal"])
def test_only_rules_under_the_same_conditions_are_ranked(run, other):
    assert "least" not in words(run(f"{NET} --runs 3 --compare {other}").out)


def test_one_run_ranks_nothing(run):
    assert "least" not in words(run(f"{NET} --runs 1 --compare attempts=1").out)


def test_a_loss_that_has_not_settled_ranks_nothing(run):
    """Devices out of reach lose all under any rule, but a slow one has not given up yet."""
    said, (quick, slow) = said_and_points(run, "--load 0.025 --compare", "attempts=8 backoff=2")
    assert slow["loss"] < 0.5 * quick["loss"]
    assert "Only the loss of [4 attempts] has settled, so these rules cannot be ranked." in said
    assert "least" not in said


BURST = "--load 0.1 --devices 100 --delta 6 --burst 1 --burst-frame 5 --attempts 1 --compare"


def test_the_ranking_under_a_burst_is_of_the_time_after_it(run):
    said, (once, patient) = said_and_points(run, BURST, "attempts=8 retry=0.1")
    assert (once["burst_collected"] < 0.3, patient["burst_collected"] > 0.5) == (True, True)
    assert "[8 attempts, retry 0.1] gets the largest share of the burst through" in said
    said, points = said_and_points(run, BURST, "attempts=2 retry=1")
    assert abs(points[0]["burst_collected"] - points[1]["burst_collected"]) < 0.05
    assert ("Once the burst is past," in said, "largest share" in said) == (True, False)


def test_a_share_of_the_burst_that_may_still_grow_is_not_beaten(run):
    said, (once, slow) = said_and_points(run, BURST, "attempts=8 retry=0.00001")
    assert ("largest share" in said, slow["burst_collected"] == pytest.approx(once["burst_collected"], abs=0.05)) == (
        False,
        True,
    )
    said, (quick, slow) = said_and_points(run, BURST.replace("attempts 1", "attempts 4"), "retry=0.002")
    assert (quick["burst_collected"] > slow["burst_collected"] + 0.1, "largest share" in said) == (True, False)


def test_a_rule_that_drops_the_burst_is_not_praised_alone(run):
    options = "--load 0.3 --devices 100 --burst 1 --burst-frame 5 --attempts 1 --compare"
    said, (once, other) = said_and_points(run, options, "attempts=2 retry=0.1")
    assert once["loss"] < other["loss"]
    assert (
        f"[2 attempts, retry 0.1] gets the largest share of the burst through, {other['burst_collected']:.0%} by"
        in said
    )


def test_a_backlog_that_still_drains_is_no_second_fate(run):
    options = "traffic town --slots 10 --loads 0.02,0.1 --attempts 8 --backoff 2 --runs 4"
    said = words(run(f"{options} --burst 1").out)
    assert ("0.10 a burst still shows in frames 101 to 200." in said, "recovers" in said) == (True, False)
    said = words(run(f"{options} --burst 1 --frames 6000").out)
    assert ("still shows" in said, "Up to G = 0.10, or 96,000 devices, it recovers." in said) == (False, True)


def test_plans_with_other_devices_show_them(run):
    said = words(run("traffic town --load 0.1 --runs 2 --frames 10 --compare channels=4").out)
    assert ("8 channels 96,000" in said, "4 channels 48,000" in said) == (True, True)


def test_lines_are_named_by_their_burst_if_any_has_one(run):
    said = words(run(f"{NET} --runs 1 --compare burst=0.5").out)
    assert ("━━━ no burst" in said, "━A━ burst 0.5 at 1" in said) == (True, True)


def test_a_jam_that_stays_is_not_said_to_drain(run):
    options = "traffic town --devices 400000 --burst 1 --burst-frame 70 --runs 10 --compare attempts=1"
    said = words(run(options).out)
    assert run(f"{options} --runs 2 --frames 2000 --format json").json["points"][0]["loss"] > 0.6
    assert ("4 attempts 0% < 1% " in said, "not yet" in said) == (True, False)


def test_plans_say_if_they_do_not_share_their_devices(run):
    run("map town --add 1 --runs 4 --output more.toml")
    options = "traffic town --runs 2 --frames 8 --compare layout=more.toml"
    assert "more stations get more packets here. Set devices" in words(run(options).out)
    assert "more stations get more packets here. Set" not in words(run(f"{options} --loads 0.1,0.2").out)
    assert "more stations get more" in words(run(f"{options} --loads 0.1,0.2").out)
    assert "more stations get more" not in words(run(f"{options} --devices 90000").out)


def test_the_frames_that_are_proposed_settle_the_age(run):
    options = "traffic town --runs 4 --load 0.05"
    frames = words(run(options).out).partition("try --frames ")[2].partition(".")[0]
    assert run(f"{options} --frames {frames} --format json").json["points"][0]["settled"]


def test_a_variation_that_can_jam_is_named_whichever_comes_first(run):
    options = "traffic single-station --slots 50 --devices 400 --load 0.4 --attempts none --runs 4 --degrees x^2"
    assert run(f"{options} --degrees x^3 --burst 1 --format json").json["points"][0]["loss"] > 0.9
    assert "[Λ x³] can jam." in words(run(f"{options} --compare degrees=x^3").out)
    assert "can jam" not in words(run(f"{options} --compare attempts=1").out)


@pytest.mark.parametrize("loads", ["--load 0.1", "--loads 0.05,0.1"])
def test_a_recovery_that_drops_the_burst_says_so(run, loads):
    (point,) = run(f"{NET} --load 0.1 --burst 1 --burst-frame 5 --format json").json["points"]
    said = words(run(f"{NET} {loads} --burst 1 --burst-frame 5").out)
    assert f". Only {point['burst_collected']:.0%} of the burst gets through" in said
    assert "Only" not in words(run(f"{NET} {loads} --burst 0.02 --burst-frame 5").out)


MORNING = "traffic town --devices 200000 --burst 1 --runs 4"


def test_the_delay_of_a_backlog_that_drains_has_not_settled(run):
    (early,), (late,) = (
        run(f"{MORNING} --retry 0.01 --frames {frames} --format json").json["points"] for frames in (200, 3000)
    )
    assert early["delay"] > 20 * late["delay"]
    row = words(run(f"{MORNING} --retry 0.01").out).partition("with burst")[2].partition("━")[0]
    assert re.search(rf" {early['delay']:.0f} ± [.\d]+~", row)


def test_a_rule_that_jams_for_good_does_not_hold_up_the_ranking(run):
    said = words(run(f"{MORNING} --frames 4000 --runs 2 --compare attempts=none --compare retry=0.01").out)
    assert "Of the losses that have settled," in said
    assert "try --frames" not in said
