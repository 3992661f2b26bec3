"""A map's gain, over another plan or another decoder, against the step-by-step decoder."""

import numpy as np
import pytest

from aloha_tui import Scenario, decode, draw_frame, loss_map
from aloha_tui.model import planning
from aloha_tui.model.places.square import Point

RUNS, USERS, CELLS = 6, 40, 3
OPTIONS = [
    {},
    {"mpr": 2, "erasure": 0.2},
    {"max_iterations": 2, "max_rounds": 1},
    {"capture_db": 3, "fading": "rayleigh", "path_loss": 3, "max_iterations": 2},
    {"stations": 63, "slots": 2, "boundary": "torus"},
]


def collected(scenario, decoder):
    """The set of each run's collected users, with their cells."""
    frames = (draw_frame(scenario, users=USERS, run=run) for run in range(1, RUNS + 1))
    return {
        (run, user, *(min(int((own + 0.5) * CELLS), CELLS - 1) for own in frame.users[user - 1].place))
        for run, frame in enumerate(frames)
        for user in decode(frame, decoder).collected
    }


def by_cell(users):
    counts = np.zeros((CELLS, CELLS), dtype=int)
    for *_, column, row in users:
        counts[row, column] += 1
    return counts.tolist()


def assert_gain(found, ours, theirs):
    won, forfeited = (np.array(by_cell(own)) for own in (ours - theirs, theirs - ours))
    assert (found.collected.tolist(), found.gained.tolist()) == (by_cell(ours), (won - forfeited).tolist())
    gain = found.gain()
    assert gain.low < gain.value == pytest.approx((len(ours) - len(theirs)) / (RUNS * USERS))
    assert gain.value < gain.high


@pytest.mark.parametrize("decoder", ["spatio-temporal", "temporal"])
@pytest.mark.parametrize("options", OPTIONS, ids=range(len(OPTIONS)))
def test_over_another_plan(options, decoder):
    before = planning.pinned(Scenario(**{"stations": 5, "slots": 10, "runs": RUNS, "delta": 2} | options))
    after = planning.with_station_at(planning.without_station(before, 2), 1, Point(0.3, -0.2))
    after = planning.with_station(planning.with_station(after, Point(-0.3, 0.3)), Point(0.1, 0.1))
    found = loss_map(after, users=USERS, cells=CELLS, against=before, decoder=decoder, worth=True)
    assert_gain(found, collected(after, decoder), collected(before, decoder))
    alone = loss_map(after, users=USERS, cells=CELLS, decoder=decoder, worth=True)
    assert (found.uncovered.tolist(), found.worth) == (alone.uncovered.tolist(), alone.worth)


def test_over_a_decoder_that_both_wins_and_loses():
    scenario = Scenario(stations=5, slots=10, runs=RUNS)
    ours, theirs = collected(scenario, "spatial"), collected(scenario, "temporal")
    assert (bool(ours - theirs), bool(theirs - ours)) == (True, True)
    assert_gain(loss_map(scenario, users=USERS, cells=CELLS, decoder="spatial", against="temporal"), ours, theirs)


def test_more_stations_forfeit_nobody_and_fewer_win_nobody():
    before = planning.pinned(Scenario(stations=5, slots=10, runs=RUNS))
    after = planning.with_station(before, Point(0.4, 0.4))
    more, fewer = (
        loss_map(one, users=USERS, against=other).gain() for one, other in ((after, before), (before, after))
    )
    assert (more.low >= 0, fewer.high <= 0, more.value) == (True, True, -fewer.value)
