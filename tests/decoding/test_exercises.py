"""Frames for a class to decode on paper."""

import math
import re
from pathlib import Path

import pytest
from pypdf import PdfReader

from aloha_tui import Scenario, decode
from aloha_tui.files.frames import frame_from_table
from aloha_tui.model.random_frames import draw_frame
from aloha_tui.views.decode.page import rows_by_name


@pytest.mark.parametrize(
    ("words", "decoder"),
    [("textbook", "spatio-temporal"), ("tour", "spatio-temporal"), ("tour", "spatial"), ("near-far", "temporal")],
)
def test_each_is_different_takes_rounds_and_has_the_decoders_solution(run, words, decoder):
    exercises = run(f"decode {words} --decoder {decoder} --exercises 12 --format json").json["exercises"]
    traces = [decode(frame_from_table(own["frame"], Path()), decoder) for own in exercises]
    assert len({tuple(trace.frame.checks.items()) for trace in traces}) == 12
    for own, trace in zip(exercises, traces, strict=True):
        assert (own["collected"], own["stuck"]) == (list(trace.collected), list(trace.stuck))
        first = {event.user for event in trace.steps[1].events}
        assert set(trace.collected) > first


def test_of_each_two_one_ends_happily_and_the_place_does_not_tell_which(run):
    exercises = run("decode textbook --users 5 --exercises 20 --format json").json["exercises"]
    happy = [not own["stuck"] for own in exercises]
    assert all(a != b for a, b in zip(happy[::2], happy[1::2], strict=True))
    assert len(set(happy[::2])) == 2


def test_a_size_with_one_kind_of_end_says_so(run):
    """Six users with two replicas in six slots always hold a ring."""
    assert "Every exercise of this size leaves users stuck. --users 5 may" in run("decode textbook --exercises 2").err
    assert not run("decode textbook --users 5 --exercises 2").err


def test_a_seed_gives_the_same_set_and_more_students_keep_theirs(run):
    def frames(words):
        return run(f"decode textbook --format json {words}").json["exercises"]

    assert frames("--exercises 3") == frames("--exercises 5")[:3] != frames("--exercises 3 --seed 2")


def test_the_solutions_stand_apart_and_the_sheets_give_nothing_away(run):
    sheets, _, solutions = run("decode tour --exercises 3").out.partition(" Solutions ")
    assert re.findall(r"(?m)^(\w+ \d)$", sheets + solutions) == [
        f"{w} {n}" for w in ("Exercise", "Solution") for n in "123"
    ]
    assert not re.search(r"Collected|\[U|✓", sheets)
    assert len(re.findall(r"Collected \d+ of 10", solutions)) == 3


def test_a_solution_reads_each_user_where_the_decoder_does(run):
    (own,) = run("decode textbook --exercises 1 --format json").json["exercises"]
    trace = decode(frame_from_table(own["frame"], Path()))
    told = {(int(u), int(s)) for u, s in re.findall(r"U(\d+) in slot (\d+)", run("decode textbook --exercises 1").out)}
    assert told <= {(event.user, event.slot) for event in trace.events}
    assert sorted(user for user, _ in told) == own["collected"]


def test_a_deck_has_a_page_for_each_exercise_and_each_solution(run):
    assert run("decode textbook --exercises 2 --output a.pdf").status == 0
    assert run("decode textbook --exercises 2 --output a.html").status == 0
    firsts = [page.extract_text().split()[0] for page in PdfReader("a.pdf").pages]
    assert firsts == ["Exercise", "Exercise", "Solution", "Solution"]
    assert Path("a.html").read_text("utf-8").count("<section>") == 4


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("paper-delta3", "such as textbook"),
        ("slotted-aloha --slots 6 --users 5", "Add --degrees 2"),
        ("textbook --slots 13", "at most 12 slots, but this has 13 slots"),
        ("tour --decoder non-cooperative", "one round"),
        ("near-far --slots 9", "under capture has at most 8 slots"),
        ("textbook --error-curve 0:1,6:0", "Use --capture-db 3"),
        ("textbook --users 1", "No frame of this size"),
    ],
)
def test_what_has_nothing_to_find_is_refused(run, words, cause):
    status, _, err = run(f"decode {words} --exercises 2")
    assert (status, cause in " ".join(err.split())) == (2, True)


@pytest.mark.parametrize("size", ["--stations 3 --slots 6 --users 10", "--stations 6 --slots 12 --users 20"])
def test_a_small_and_the_largest_size_work(run, size):
    assert run(f"decode paper-delta3 --exercises 2 {size}").status == 0


def test_the_students_copy_has_the_same_exercises_and_no_solution(run):
    whole, theirs = (run(f"decode tour --exercises 2 {option}").out for option in ("", "--for-students"))
    assert (whole.startswith(theirs.rstrip()), "Exercise 2" in theirs, "Solution" in theirs) == (True, True, False)


def test_only_one_frames_steps_are_written_as_svg(run):
    assert (run("decode --exercises 2 --output a.svg").status, run("decode --output a.svg").status) == (2, 0)


def levels_on(sheet):
    """What a sheet prints under capture: each user's level as a ratio, by station and slot."""
    head, *rows = [line for line in sheet.splitlines() if line.startswith("│")]
    starts, checks, station = [found.start() - 1 for found in re.finditer(r"slot \d", head)], {}, None
    for row in rows:
        station = row[2:4] if row[2] == "B" else station
        for found in re.finditer(r"U(\d+) +(-?[\d.]+)", row):
            slot = sum(start <= found.start() for start in starts)
            checks.setdefault((station, slot), {})[int(found[1])] = 10 ** (round(float(found[2])) / 10)
    return checks


def test_under_capture_a_sheet_can_be_solved_from_its_levels_in_whole_decibels(run):
    """Users out of reach interfere in this preset, and stand on no sheet."""
    sheets = run("decode near-far --exercises 20 --for-students").out.split("Exercise ")[1:]
    solutions = run("decode near-far --exercises 20 --format json").json["exercises"]
    assert "dB over the noise and far users" in "".join(sheets)
    for sheet, solution in zip(sheets, solutions, strict=True):
        collected = set()
        for _ in range(6):
            for levels in levels_on(sheet).values():
                left = {user: level for user, level in levels.items() if user not in collected}
                collected |= {
                    user for user, level in left.items() if level >= 10**0.3 * (1 + sum(left.values()) - level)
                }
        assert sorted(collected) == solution["collected"]


def test_the_widest_sheet_under_capture_has_every_level(run):
    words = "decode near-far --slots 8 --users 20 --exercises 1"
    sheet, (own,) = run(f"{words} --for-students").out, run(f"{words} --format json").json["exercises"]
    links = sum(map(len, frame_from_table(own["frame"], Path()).links.values()))
    assert len(re.findall(r"-?[\d.]+", "".join(re.findall(r"(?m)^│ (?:B\d|  )(.*)", sheet)[1:]))) == 2 * links


@pytest.mark.parametrize(
    ("words", "rule"),
    [
        ("near-far --residual 0.05", "Cancelling leaves 5% of its power."),
        ("tour --max-iterations 2", "Stop after 2 iterations. Who"),
        ("tour --max-iterations 3 --max-rounds 1", "An iteration has at most 1 round."),
    ],
)
def test_a_sheet_states_every_rule_that_its_solution_follows(run, words, rule):
    assert rule in " ".join(run(f"decode {words} --exercises 1").out.split())


def test_a_table_too_wide_for_the_terminal_still_gets_a_height():
    frame = draw_frame(Scenario(stations=2, slots=12), users=20)
    assert rows_by_name(frame, 40) == 2 * (max(map(len, frame.checks.values())) + 1) + 4


def test_a_solution_explains_the_stuck_user_that_came_nearest(run):
    said = " ".join(run("decode power-levels --slots 4 --users 6 --run 2").out.split())
    assert "U2 is drowned by" in said
    assert f"in slot 2, it is {16 - 10 * math.log10(21):.1f} dB above the rest plus noise" in said
    assert ("clean slots" in said, "reading what stands out" in said) == (False, True)


def test_a_solution_blames_only_users_of_the_sheet_where_those_are_in_the_way(run):
    assert "U2 is drowned by U5" in " ".join(run("decode near-far --exercises 3").out.split())
