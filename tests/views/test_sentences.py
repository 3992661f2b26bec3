"""What is said about results is true of them."""

import json
import math
from pathlib import Path

import pytest

from aloha_tui import Scenario, Theory


def said(run, words):
    return " ".join(run(words).out.replace("│", " ").split())


@pytest.mark.parametrize(
    ("words", "true", "untrue"),
    [
        ("study delta 5:8:1 --runs 20", "40 slots · Λ x²", "· δ 3"),
        ("sweep paper-reach --runs 5", "40 slots · Λ x²", "· δ 3"),
        ("optimize --objective threshold", "δ 3 · square", "simulation carries less"),
        ("study epsilon 0.05:0.3:0.05 --runs 50", "none is best", "90%"),
        ("study delta 5:8:1 --epsilon 0.2 --runs 300", "highest at the edge of these values", "▼"),
        ("study max_iterations 1:4:1 --decoder temporal --runs 20", "at every value", "▼"),
        ("study delta 5.9,6,6.1 --epsilon 0.05 --runs 20", "No clear best for 95% delivery", "▼"),
        ("study delta 6:8:1 --loads 0.5:1:0.1 --runs 20", "Try lower loads", "more reach"),
        ("study delta 1,1.5 --runs 20", "or more reach", "lower loads"),
        ("study slots 10,20 single-station --erasure 0.9 --metric max-load --runs 20", "Allow more loss ε.", "reach"),
        ("study mpr 1,2 --erasure 1 --runs 2", "there is no peak", "may be higher"),
        ("sweep --erasure 1 --runs 2", "none", "beyond these loads"),
        ("study stations 5,40 --runs 20 --radius 0.2 --loads 0.1:3:0.1", "times what one", "proved"),
        ("theory single-station --loads 0.1,0.2 --runs 50", "peak T in the limit 0.541", "above the simulated"),
        ("theory single-station --runs 5", "for all users", "edge,"),
        ("theory --epsilon 0.01 --runs 5", "δ = ln(1/ε) = 4.61", "at ε = 0.01"),
        ("theory slotted-aloha --runs 100", "within the noise of the simulated", "% below"),
        ("optimize --max-degree 1 --runs 20 --decoder spatio-temporal", "past the limits, and so no candidate", "luck"),
        ("optimize --max-degree 1 --erasure 1 --runs 2 --decoder spatio-temporal", "none is best", "G• is 0"),
        ("sweep irsa --runs 1e11 --max-seconds 0.01", "Unfinished: ", "100,000,000,000"),
    ],
)
def test_what_a_command_says(run, words, true, untrue):
    text = said(run, words)
    assert (true in text, untrue in text) == (True, False), text


@pytest.mark.parametrize(
    ("changes", "peak"),
    [
        ({"stations": 1, "radius": 2, "degrees": "x"}, 1 / math.e),
        ({"stations": 1, "radius": 2}, 0.541),
        ({}, 0.669),
        ({"delta": 7}, 0.374),
    ],
)
def test_the_recursions_peak_needs_no_loads(changes, peak):
    assert Theory(Scenario(loads=0.1, **changes)).recursion.peak == pytest.approx(peak, abs=6e-4)


def test_an_unfinished_study_says_so_in_every_file(app):
    session = app(view="study", runs="200000").until("So far: ").press("e 1 enter e 5 enter")
    assert "Unfinished: " in Path("paper-delta3.svg").read_text("utf-8")
    document = json.loads(Path("paper-delta3.json").read_text())
    assert (document["finished"], max(row["runs"] for row in document["rows"]) < 200_000) == (False, True)
    assert session.state.page.caveat.startswith("unfinished")


def test_a_stopped_search_does_not_call_its_values_measured(app):
    session = app().press("5").until("mean λ").press("space")
    assert ("may flatter" in session.words, "Each winner" in session.words) == (True, False)
    assert session.state.page.report().document["finished"] is False


def test_a_frame_that_was_not_drawn_has_its_own_degrees_and_no_seed(app):
    assert "1 replica · square · more…" in app("only-space", size=(100, 24)).text
    assert "seed 1" in app("only-space", size=(100, 24)).press("r").text


def test_a_figure_names_its_upper_bounds(app):
    chart = app("irsa", runs="20", metric="loss").settle().state.page.chart
    assert {series.label for series in chart.series if series.stroke == "marks"} == {"no loss seen: upper bound"}


@pytest.mark.parametrize(
    ("keys", "phrases"),
    [
        ("right", ["[U1] read", "readable next", "slot 3", "∅ uncovered"]),
        ("end / 8 enter", ["[U1] read", "! stuck", "none can be read first."]),
        ("3", ["the simulation collects"]),
        ("3 m m", ["times as much.", "carries c·m or more", "it ignores geometry"]),
        ("4", ["covered", "Add runs."]),
    ],
)
def test_a_larger_terminal_shows_no_less(app, keys, phrases):
    session = app("tour", runs="20").press(keys).settle()
    for size in [(80, 24), (80, 34), (90, 28), (100, 30), (106, 24), (106, 32), (120, 36), (130, 31), (160, 45)]:
        session.resize(*size)
        assert [phrase for phrase in phrases if phrase not in session.words] == [], session.text
