"""The map against the sweep, the step-by-step decoder and the exact formula."""

from dataclasses import replace
from itertools import combinations, product
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from aloha_tui import InputError, Scenario, decode, draw_frame, load, loss_map, sweep
from aloha_tui.model import planning
from aloha_tui.model.decoders import DECODERS
from aloha_tui.model.places.square import Point
from support.strategies import scenarios

decoders = st.sampled_from(DECODERS)
places = st.builds(Point, *[st.floats(-0.5, 0.5)] * 2)


def collected(scenario, decoder, run=1, users=25):
    return set(decode(draw_frame(scenario, users=users, run=run), decoder).collected)


@settings(max_examples=60)
@given(scenarios(stations=(1, 3, 8, 70), runs=3), decoders, decoders, st.integers(1, 7))
def test_the_cells_are_the_step_by_step_decoders(scenario, decoder, other, cells):
    found, counts = (
        loss_map(scenario, users=25, cells=cells, decoder=decoder, against=other),
        np.zeros((4, cells, cells)),
    )
    for run in (1, 2, 3):
        trace = decode(draw_frame(scenario, users=25, run=run), decoder)
        others = collected(scenario, other, run)
        for number, user in enumerate(trace.frame.users, 1):
            row, column = (min(int((value + 0.5) * cells), cells - 1) for value in (user.y, user.x))
            own = number in trace.collected
            counts[:, row, column] += 1, own, number in trace.uncovered, own - (number in others)
    assert np.array_equal([found.offered, found.collected, found.uncovered, found.gained], counts)


@pytest.mark.parametrize("arrivals", ["fixed", "poisson"])
def test_the_cells_sum_to_the_sweep_on_any_number_of_threads(arrivals):
    scenario = load("town").replace(loads=0.4, runs=700, arrivals=arrivals)
    found, curves = loss_map(scenario, load=0.4, workers=3), sweep(scenario, decoders="spatio-temporal")
    tally = curves.tally.at(curves.shown)
    assert [found.offered.sum(), (found.offered - found.collected).sum(), (found.offered - found.uncovered).sum()] == [
        tally[kind][0, 0] for kind in ("offered", "lost", "covered")
    ]
    assert found.loss().high == sweep(scenario)["spatio-temporal"].loss_high[0]
    assert loss_map(scenario, load=0.4, workers=1).tally == found.tally


@settings(max_examples=40)
@given(scenarios(stations=(2, 3, 5), runs=2), decoders)
def test_a_stations_worth_is_what_removing_it_costs(scenario, decoder):
    found = loss_map(scenario, users=25, decoder=decoder, worth=True)
    for station in found.stations:
        fewer = planning.without_station(found.scenario, station["station"])
        lost = sum(len(collected(found.scenario, decoder, run) - collected(fewer, decoder, run)) for run in (1, 2))
        assert station["worth"] == pytest.approx(lost / 50)
        assert loss_map(fewer, users=25, decoder=decoder).collected.sum() == found.collected.sum() - lost


def test_worth_follows_the_stations_when_they_are_many():
    found = loss_map(Scenario(stations=70, slots=4, layout="hex", runs=3), users=200, worth=True)
    for station in found.stations[::23]:
        fewer = loss_map(planning.without_station(found.scenario, station["station"]), users=200)
        assert station["worth"] == pytest.approx(found.loss().rest.value - fewer.loss().rest.value)


@settings(max_examples=80)
@given(scenarios(), decoders, places)
def test_a_further_station_never_loses_a_user(scenario, decoder, place):
    more = planning.with_station(scenario, place)
    assert more.reach_radius == scenario.reach_radius
    assert collected(scenario, decoder) <= collected(more, decoder)


@pytest.fixture(name="lopsided")
def _lopsided():
    dice = np.random.default_rng(3)
    people = np.concatenate(
        [dice.normal((2, 2), 0.8, (150, 2)), dice.normal((7, 6), 1, (60, 2)), dice.uniform(0, 9, (60, 2))]
    )
    np.savetxt("people.csv", np.c_[people, dice.integers(1, 30, 270)], delimiter=",", header="x,y,weight", comments="")
    Path("sites.csv").write_text("x,y\n1,1\n3,2\n2,4\n8,1\n")
    return Scenario(layout="sites.csv", population="people.csv", radius=0.22, degrees="x", slots=30, runs=4000)


def exact(stations, users=40):
    """P of the non-cooperative decoder, from the files alone. Stations are in the files' coordinates."""
    table = np.loadtxt("people.csv", delimiter=",", skiprows=1)
    weights, side = table[:, 2] / table[:, 2].sum(), np.ptp(table[:, :2], axis=0).max()
    hears = [np.hypot(*(table[:, :2] - station).T) <= 0.22 * side for station in stations]
    return sum(
        (-1) ** (size + 1)
        * weights[np.all(some, axis=0)].sum()
        * (1 - weights[np.any(some, axis=0)].sum() / 30) ** (users - 1)
        for size in range(1, len(hears) + 1)
        for some in combinations(hears, size)
    )


SITES = [(1, 1), (3, 2), (2, 4), (8, 1)]


def test_p_worth_and_advice_agree_with_the_exact_formula(lopsided):
    found = loss_map(lopsided, users=40, decoder="non-cooperative", worth=True, add=1)
    assert found.loss().low < 1 - exact(SITES) < found.loss().high
    for station, site in zip(found.stations, SITES, strict=True):
        worth = exact(SITES) - exact([other for other in SITES if other != site])
        assert station["worth"] == pytest.approx(worth, abs=station["worth_high"] - station["worth_low"])
    (advice,) = found.advice
    reached = exact([*SITES, lopsided.terrain.square.outward([(advice["x"], advice["y"])])[0]])
    best = max(exact([*SITES, place]) for place in product(np.linspace(0, 9, 46), repeat=2))
    assert reached - exact(SITES) >= 0.95 * (best - exact(SITES))
    assert advice["collected"] == pytest.approx(reached, abs=0.005)
    assert advice["collected"] == loss_map(found.plan, users=40, decoder="non-cooperative").loss().rest.value


def test_changed_stations_keep_the_square_the_users_and_the_reach(lopsided):
    changed = planning.with_station_at(planning.without_station(lopsided, 4), 1, Point(0.5, -0.5))
    before, after = (draw_frame(scenario, users=30) for scenario in (lopsided, Scenario(**changed.as_table())))
    assert replace(after, stations=before.stations) == before
    assert after.stations == (Point(0.5, -0.5), *before.stations[1:3])


@pytest.mark.parametrize("keys", [{"cells": 201}, {"add": 11}, {"users": 1, "load": 1}, {"load": 1e4}])
def test_limits(keys):
    with pytest.raises(InputError, match=next(iter(keys))):
        loss_map(Scenario(), **keys)
