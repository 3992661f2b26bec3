"""A closer look gives the numbers of a plain sweep, and simulates only what is new."""

import shlex
from unittest import mock

import pytest
from hypothesis import given
from hypothesis import strategies as st
from textual import events

from aloha_tui import Scenario, load, sweep
from aloha_tui.model.decoders import DECODERS
from aloha_tui.simulation.executors import open_executor
from aloha_tui.simulation.sweeps.curves import Curves
from aloha_tui.simulation.sweeps.sweeping import refine

THREADS = open_executor(workers=2, scheduler=None)


def test_zooming_in_and_back(app):
    session = app("paper-delta3", runs="40", loads="0.01:1:0.01").settle()
    before, executor = session.text, session.state.simulator.executor
    old = session.scene.scenario.users
    with mock.patch.object(executor, "submit", wraps=executor.submit) as submit:
        closer = session.press(">").settle().state.page.sweeps[0]
        assert not {users for call in submit.call_args_list for users in call.args[0].users} & set(old)
        assert closer.tally == sweep(closer.scenario).tally
        assert (len(closer.scenario.loads), closer.scenario.loads[-1] - closer.scenario.loads[0]) == (
            97,
            pytest.approx(0.24),
        )
        submit.reset_mock()
        assert session.press("<").settle().text == before
        assert not submit.called
    assert "all the loads" in session.press("<").words
    assert "one user apart" in session.press("> > > > > > >").words


def test_a_drag_zooms_and_a_click_does_not(app):
    session = app("paper-delta3", runs="5").settle()
    (left, _), (right, _) = (divmod(session.text.split("\n")[-8].index(tick) + 1, 1) for tick in ("0.2", "0.6"))
    assert len(session.click((left, 6)).click((left, 6), kind=events.MouseUp).scene.scenario.loads) == 100
    assert "Let go to zoom" in session.click((right, 6)).drag_to((left, 6)).words
    loads = session.click((left, 6), kind=events.MouseUp).scene.scenario.loads
    assert (loads[0], loads[-1], len(loads)) == (0.2, 0.6, 81)


def test_more_runs_at_the_cursor_are_shown_saved_and_copied(app, run):
    session = app("paper-delta3", runs="10", loads="0.2:0.8:0.2").settle().press("r r").settle()
    curve = session.state.page.sweeps[0]["spatial"]
    assert curve.runs.tolist() == [10, 10, 160, 10]
    assert curve.loss[2] == sweep(Scenario(runs=160, loads=0.6))["spatial"].loss[0]
    assert run("", *shlex.split(session.press("e c").app.clipboard)[1:], "--output", "out.json").status == 0
    assert (
        load("out.json").tally
        == session.state.page.sweeps[0].tally
        == app("out.json").settle().state.page.sweeps[0].tally
    )
    assert session.press("escape z z").settle().state.page.sweeps[0].runs == 10


loads = st.lists(st.sampled_from([0.1, 0.3, 0.5, 0.7]), min_size=1, unique=True)
runs = st.integers(1, 3000)


@given(loads, loads, runs, runs, st.dictionaries(st.sampled_from([0.1, 0.5]), runs))
def test_every_point_holds_exactly_its_first_runs(before, after, had, asked, more):
    small = Scenario(stations=3, slots=10)
    start = Curves.blank(small.replace(loads=after, runs=asked), DECODERS, more_runs=tuple(more.items()))
    *_, curves = refine(start.with_points_of(sweep(small.replace(loads=before, runs=had))), THREADS)
    for column, at in enumerate(sorted(after)):
        alone = sweep(small.replace(loads=at, runs=max(asked, more.get(at, 0))))
        assert curves.tally.at(column) == alone.tally.at(0)
