"""Bounds and checks that a small slip would move unnoticed, each tried on both of its sides."""

from dataclasses import replace

import pytest

from aloha_tui import Degrees, Frame, InputError, Scenario, sweep
from aloha_tui.display.cells.numbers import max_load_text
from aloha_tui.files.reports import Report
from aloha_tui.files.results import resumed
from aloha_tui.model import editing, limits
from aloha_tui.model.places.square import Point
from aloha_tui.model.radio.links import Check, User
from aloha_tui.model.result import Table
from aloha_tui.scene.question import REMEMBERED_ANSWERS, Answers
from aloha_tui.simulation.executors import Threads
from aloha_tui.simulation.sweeps.curves import Curves
from aloha_tui.simulation.sweeps.simulator import Simulator
from aloha_tui.views.curves.question import CurvesQuestion

SMALL = Scenario(stations=2, slots=4, loads="0.5,1", runs=20)


def test_weights_may_miss_1_by_half_a_percent():
    assert Degrees.parse("0.5x^2 + 0.505x^3").weight(2) == pytest.approx(0.5 / 1.005)
    with pytest.raises(InputError, match=r"sum to 1\.006"):
        Degrees.parse("0.5x^2 + 0.506x^3")


def test_a_faded_link_follows_its_station_when_an_earlier_one_goes():
    frame = Frame(stations=(Point(0, 0),) * 3, users=(User(0, 0, (1,), (Check(1, 1), Check(3, 1))),), radius=1)
    assert editing.removed(frame, editing.Node("B", 2)).users[0].faded == ((1, 1), (2, 1))


def test_there_is_no_slot_0():
    with pytest.raises(InputError, match="count from 1"):
        Frame(stations=(Point(0, 0),), users=(User(0, 0, (0,)),), radius=1)


@pytest.mark.parametrize("field", ["stations", "checks", "users", "edges"])
def test_a_limit_is_the_last_that_passes(field):
    largest = limits.VIEW.largest
    limits.VIEW.check(largest)
    with pytest.raises(InputError, match=field):
        limits.VIEW.check(replace(largest, **{field: getattr(largest, field) + 1}))


def test_a_loss_of_just_epsilon_is_allowed_and_the_last_load_is_marked():
    curve = sweep(SMALL)["spatial"]
    assert max_load_text(replace(curve, epsilon=curve.loss[-1])) == "1.00*"
    assert max_load_text(replace(curve, epsilon=curve.loss[0])) == "0.50"


def test_more_runs_than_were_asked_for_are_never_used():
    simulator, fewer = Simulator(Threads(1)), SMALL.replace(runs=19)
    simulator.remember(done := sweep(SMALL))
    assert (simulator.known(SMALL).runs, simulator.known(fewer).runs) == (20, 0)
    with pytest.raises(InputError, match="already holds 20 runs"):
        resumed(done, Curves.blank(fewer, done.decoders))


@pytest.mark.parametrize("sign", "=+-@")
def test_no_text_starts_a_formula_in_csv(sign):
    assert Report({}, Table(["name"], [[f"{sign}A1"]])).as_csv() == f"name\n'{sign}A1\n"


def test_the_oldest_answer_is_forgotten():
    answers = Answers()
    questions = [CurvesQuestion(SMALL.replace(seed=seed)) for seed in range(REMEMBERED_ANSWERS + 1)]
    for question in questions:
        answers.put(question, "answer")
    assert [answers.get(question) for question in questions[:2]] == [None, "answer"]
