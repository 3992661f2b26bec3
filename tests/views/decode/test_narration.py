"""Each sentence is read back, and held against a replay of the trace."""

import re
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from aloha_tui import decode, draw_frame, load
from aloha_tui.display.cells.canvas import Canvas
from aloha_tui.display.cells.look import Look
from aloha_tui.model.decoders import DECODERS
from aloha_tui.model.editing import Node
from aloha_tui.views.decode.pictures.inspection import explain
from aloha_tui.views.decode.pictures.map import draw_map
from aloha_tui.views.decode.pictures.narration import narrate
from aloha_tui.views.decode.pictures.step_state import StepState
from support.strategies import scenarios

frames = st.builds(lambda scenario, users: draw_frame(scenario, users=users), scenarios(radio=False), st.integers(0, 9))


def numbers(letter, text):
    return [int(number) for number in re.findall(rf"\b{letter}(\d+)", text)]


def gone_in(trace, index):
    """(user, station) of the links that a step took away, apart from those that it read."""
    read = {event.link for event in trace.steps[index].events}
    links = (link for own in trace.frame.links.values() for link in own)
    return {link[:2] for link in links if trace.gone_at(link) == index and link not in read}


@pytest.mark.slow
@settings(max_examples=500)
@given(frames, st.sampled_from(DECODERS))
def test_every_step(frame, decoder):
    trace = decode(frame, decoder)
    for index, step in enumerate(trace.steps[1:-1], 1):
        text, gone = narrate(trace, index), gone_in(trace, index)
        if "more" in text:  # a list that was cut short
            continue
        read = {(user, int(b)) for b, rest in re.findall(r"B(\d+) reads ([^;.]*)", text) for user in numbers("U", rest)}
        sent = {
            (user, int(b))
            for who, b in re.findall(r"((?:U\d+(?:, | and )?)+) to B(\d+)", text)
            for user in numbers("U", who)
        }
        named = {
            (user, int(b))
            for b, who in re.findall(r"B(\d+) subtracts ((?:U\d+(?:, | and )?)+)", text)
            for user in numbers("U", who)
        }
        assert read in (set(), {(event.user, event.station) for event in step.events})
        assert sent in (set(), {(message.user, message.receiver) for message in step.messages})
        if read or sent:
            of_all = re.search("which subtracts? |Each subtracts|it subtracts", text)
            assert gone == (read | sent if of_all else named), text
        for who, word, slot, station in re.findall(
            r"((?:U\d+(?:, | and )?)+) (alone|readable) in slot (\d+)(?: at B(\d+))?", text
        ):
            left = trace.left_in((int(station or 1), int(slot)), index)
            assert (numbers("U", who), word == "alone") == (left, len(left) == 1)


@settings(max_examples=300)
@given(frames, st.sampled_from(DECODERS))
def test_the_cap_is_blamed_only_for_those_whom_lifting_it_would_collect(frame, decoder):
    trace, free = decode(frame, decoder), decode(replace(frame, max_iterations=None), decoder)
    text = narrate(trace, len(trace.steps) - 1)
    for reason, expected in (("the cap", set(trace.stuck) - set(free.stuck)), ("each of", set(free.stuck))):
        said = re.search(rf"([^.]*) stuck[ a-z]*: {reason}", text)
        assert bool(said) == bool(expected)
        assert not said or "users" in said[1] or set(numbers("U", said[1])) == expected
    for user in trace.stuck:
        account = explain(StepState(trace, 0, Node("U", user)), Node("U", user))
        assert ("stopping set" in account, "only by the cap" in account) == (user in free.stuck, user not in free.stuck)


def test_the_two_cases_that_were_told_wrongly(run):
    capped = " ".join(run("decode tour --max-iterations 1").out.split())
    assert "U1, U3 and U4 are stuck: the cap on iterations ended decoding. U8 and U9 are stuck for good" in capped
    assert (
        "which subtract them" not in run("decode paper-delta3 --stations 3 --slots 4 --delta 2 --users 7 --run 4").out
    )


@settings(max_examples=100)
@given(scenarios(), st.sampled_from([5, 12, 150]), st.data())
def test_the_maps_key_has_every_mark_of_a_user(scenario, users, data):
    trace = decode(draw_frame(scenario, users=users))
    draw_map(canvas := Canvas(28, 15, Look()), StepState(trace, data.draw(st.integers(0, len(trace.steps) - 1))))
    top, *ground, foot = canvas.plain().split("\n")
    assert {mark for mark in "○◉●·!×" if mark in "".join(ground)} <= set(top + foot)


def test_a_presets_about_is_not_said_of_another_decoder(run):
    assert load("tour").about[:20] not in " ".join(run("decode tour --decoder non-cooperative").out.split())
