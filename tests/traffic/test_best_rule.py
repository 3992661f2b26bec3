"""The sentence that compares rules, against the figures that the same command gives as data."""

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
    assert "At this load no rule clearly loses least" in said
    said, points = said_and_points(run, "--load 0.2 --delta 6 --compare attempts=5 --compare attempts=1")
    assert "[4 attempts] and [5 attempts] lose least, with no clear difference" in said


@pytest.mark.parametrize("other", ["slots=20", "load=0.2", "burst=0.5", "attempts=1 --decoder spatial,temporal"])
def test_only_rules_under_the_same_conditions_are_ranked(run, other):
    assert "least" not in words(run(f"{NET} --runs 3 --compare {other}").out)


def test_one_run_ranks_nothing(run):
    assert "least" not in words(run(f"{NET} --runs 1 --compare attempts=1").out)


def test_a_rule_that_drops_the_burst_is_not_praised_alone(run):
    options = "--load 0.3 --burst 0.5 --burst-frame 10 --attempts 1 --compare"
    said, (once, patient) = said_and_points(run, options, "attempts=30 retry=0.01")
    assert (once["loss_high"] < patient["loss_low"], patient["settled"]) == (True, False)
    assert "; not all losses have settled" in said
    assert (
        f"[30 attempts, retry 0.01] gets the largest share of the burst through, {patient['burst_collected']:.0%}."
        in said
    )
    assert "largest share" not in words(run(f"{NET} --load 0.6 --runs 5 --compare attempts=1").out)
