"""The step-by-step decoder against the worked frame and the model's laws."""

from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from aloha_tui import decode, draw_frame, load
from aloha_tui.decoding import demo
from aloha_tui.decoding.causes import chain, stopping_set
from aloha_tui.model.decoders import DECODERS
from aloha_tui.views.decode.pictures.narration import narrate
from support import DATA
from support.strategies import scenarios

TOUR = load(DATA / "tour.toml")
frames = st.builds(draw_frame, scenarios(max_iterations=None), users=st.integers(0, 25))
without_radio = st.builds(draw_frame, scenarios(max_iterations=None, radio=False), users=st.integers(0, 25))


def collected(frame):
    return {decoder: set(decode(frame, decoder).collected) for decoder in DECODERS}


def test_the_preset_is_the_worked_frame():
    assert replace(load("tour"), about="") == TOUR


def test_the_tour_has_the_events_written_in_its_file():
    trace = decode(TOUR)
    assert trace.events == (
        (1, 1, 1, 1, 2), (1, 1, 3, 3, 5), (1, 2, 3, 2, 6), (1, 3, 3, 1, 7),
        (2, 1, 2, 3, 4), (2, 2, 2, 2, 3), (3, 1, 1, 2, 1),
    )  # fmt: skip
    assert trace.messages == ((1, 3, 2, 5), (1, 3, 4, 7), (2, 2, 1, 3))
    assert (trace.iterations, trace.stuck, trace.uncovered) == (3, (8, 9), (10,))
    assert list(collected(TOUR).values()) == [{2, 5}, {2, 4, 5}, {2, 5, 6, 7}, {1, 2, 3, 4, 5, 6, 7}]


@given(frames)
def test_more_cancellation_collects_a_superset(frame):
    none, space, time, both = collected(frame).values()
    assert none <= space & time
    assert space | time <= both <= {user for user, links in frame.links.items() if links}


@given(without_radio)
def test_graph_peeling_ends_with_the_same_users(frame):
    left = {check: set(users) for check, users in frame.checks.items()}
    peeled = set()
    while readable := {user for users in left.values() if len(users) <= frame.mpr for user in users}:
        peeled |= readable
        left = {check: users - readable for check, users in left.items()}
    assert set(decode(frame).collected) == set(decode(replace(frame, max_rounds=1)).collected) == peeled


@given(frames)
def test_one_iteration_of_both_is_temporal(frame):
    frame = replace(frame, max_rounds=None)
    assert decode(replace(frame, max_iterations=1)).collected == decode(frame, "temporal").collected


@given(without_radio, st.sampled_from(DECODERS))
def test_a_stopping_set_leaves_no_check_clean_and_a_chain_runs_forward(frame, decoder):
    trace = decode(frame, decoder)
    for user in trace.stuck:
        held = stopping_set(trace, user)
        assert set(frame.links[user]) <= held
        assert all(sum(other.check == link.check for other in held) > frame.mpr for link in held)
    for user in trace.collected:
        *earlier, own = chain(trace, user)
        assert own.user == user
        assert all(event[:2] < own[:2] for event in earlier)


def test_the_last_user_of_the_tour_needs_the_whole_chain_but_u6_and_u7():
    assert [event.user for event in chain(decode(TOUR), 1)] == [2, 5, 4, 3, 1]


def test_a_user_at_exactly_the_radius_is_heard():
    frame = replace(TOUR, users=(TOUR.users[0]._replace(x=0.05, y=0.2),), stations=TOUR.stations[:1])
    assert decode(frame).collected == (1,)


@pytest.mark.parametrize(
    ("step", "sentence"),
    [
        (1, "B1 reads U2 in slot 1; B3 reads U5 in slot 3."),
        (3, "B3 is finished."),
        (4, "B3 sends U5 to B2 and U7 to B4, which subtract them. That leaves U4 alone in slot 3 at B2."),
        (7, "B2 sends U3 to B1"),
        (9, "Collected 7 of 10 in 3 iterations, with 3 messages. U8 and U9 are stuck"),
        (9, "U10 is uncovered"),
    ],
)
def test_the_narration_names_who_did_what(step, sentence):
    assert sentence in narrate(decode(TOUR), step)


@pytest.mark.parametrize(
    ("options", "sentence"),
    [
        ("--mpr 2", "holds up to 2 users"),
        ("--max-iterations 1", "the cap on iterations ended decoding"),
        ("--max-rounds 1", "The cap on rounds makes it wait"),
        ("--erasure 0.5 --users 30", "faded out"),
    ],
)
def test_the_narration_knows_the_receiver(run, options, sentence):
    assert sentence in " ".join(run(f"decode {options}").out.split())


def test_teaching_presets_show_what_they_say():
    none, space, time, both = collected(load("only-space")).values()
    assert none == time < space == both
    none, space, time, both = collected(load("only-time")).values()
    assert none == space < time == both
    cascade = decode(load("cascade"))
    assert cascade.iterations == len(cascade.frame.stations) >= 5
    assert {event.station for event in cascade.steps[1].events} == {1}
    assert decode(load("stopping-set")).stuck == (1, 2)
    overload = load("overload")
    assert 0 < len(decode(overload).collected) < 18 == len(overload.users) / 2
    assert len(decode(replace(overload, users=overload.users[:24])).collected) == 24


def test_a_good_demo_is_deep_and_separates_the_decoders():
    frame = draw_frame(demo.SCENARIO, users=demo.USERS, run=demo.next_demo(after=0))
    assert decode(frame).iterations >= 3
    assert len({len(users) for users in collected(frame).values()}) == 4
