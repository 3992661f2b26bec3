"""Changes to a scenario's stations. The square, the reach, the users and the draws of every other link stay."""

from dataclasses import replace
from pathlib import PurePath
from typing import Any

import numpy as np

from aloha_tui.model.places.layout import PLAN, Sites
from aloha_tui.model.places.square import Point, brought_inside, on_square
from aloha_tui.model.random_frames import stations_in_run
from aloha_tui.model.scenario import Scenario
from aloha_tui.text import InputError, quoted


def pinned(scenario: Scenario) -> Scenario:
    """The scenario with its stations fixed as sites, so that they can be edited. Of a random layout, those of run 1."""
    terrain, layout = scenario.terrain, scenario.layout
    if isinstance(layout, Sites) and layout.pinned and layout.square == terrain.square and not scenario.delta:
        return scenario
    names, numbers = (layout.names, layout.numbers) if isinstance(layout, Sites) else ((), ())
    sites = Sites(
        stations_in_run(scenario, 1), terrain.side_km, PLAN, names, square=terrain.square, pinned=True, numbers=numbers
    )
    reach = {"range_km": scenario.range_km} if scenario.range_km else {"radius": min(scenario.reach_radius, 100)}
    return scenario.replace(layout=sites, **reach)


def _sites(scenario: Scenario) -> Sites:
    assert isinstance(scenario.layout, Sites)
    return scenario.layout


def _with(scenario: Scenario, **changes: Any) -> Scenario:
    return scenario.replace(layout=replace(_sites(scenario), name=PLAN, path=None, by_hand=True, **changes))


def with_station(scenario: Scenario, place: Point, name: str = "") -> Scenario:
    sites = _sites(scenario := pinned(scenario))
    names = (*(sites.names or [""] * len(sites.points)), name)
    return _with(
        scenario,
        points=(*sites.points, brought_inside(place, torus=scenario.torus)),
        names=names if any(names) else (),
        numbers=sites.numbers and (*sites.numbers, max(sites.numbers) + 1),
    )


def with_station_at(scenario: Scenario, number: int, place: Point) -> Scenario:
    points = _sites(scenario := pinned(scenario)).points
    return _with(
        scenario, points=(*points[: number - 1], brought_inside(place, torus=scenario.torus), *points[number:])
    )


def without_station(scenario: Scenario, number: int) -> Scenario:
    if scenario.stations == 1:
        raise InputError("That is the last station. Add another first.")
    sites = _sites(scenario := pinned(scenario))
    points, names, numbers = (
        (*column[: number - 1], *column[number:])
        for column in (sites.points, sites.names, [draws + 1 for draws in scenario.draw_numbers])
    )
    in_order = numbers == tuple(range(1, len(points) + 1))
    return _with(scenario, points=points, names=names, numbers=() if in_order else numbers)


def called(scenario: Scenario, file: str) -> Scenario:
    """Name a scenario's plan of stations after the file that holds it."""
    if isinstance(sites := scenario.layout, Sites) and sites.pinned:
        return scenario.replace(layout=replace(sites, name=PurePath(file).name))
    return scenario


def on_same_ground(scenario: Scenario, other: Sites) -> tuple[Point, ...]:
    """Another plan's stations on this scenario's square. Raises InputError if they are of other ground."""
    square, refusal = scenario.terrain.square, f"{quoted(PurePath(other.name).name)} is a plan of other ground"
    if other.square == square or (other.square is None and other.side_km in (None, scenario.side_km) and other.pinned):
        return other.points
    if not (square and other.square and square.units == other.square.units):
        raise InputError(f"{refusal}: its coordinates are not in the same units, or not known.", "against")
    if not scenario.population:
        raise InputError(
            f"{refusal}: its square is another, and users are spread over the square. Give both one population.",
            "against",
        )
    rows = square.inward(other.square.outward(other.points))
    if np.abs(rows).max() > 0.5 + 1e-9:
        raise InputError(f"{refusal}: some of its stations lie outside this one's square.", "against")
    return on_square(rows)


def rival_of(scenario: Scenario, other: Scenario, name: str) -> Sites:
    """The stations of `other`, to set against those of `scenario`."""
    if other.population != scenario.population:
        raise InputError(f"{quoted(name)} is a plan of other ground: it has another population.", "against")
    if isinstance(other.layout, Sites):
        return replace(other.layout, name=name)
    return replace(_sites(pinned(other)), name=name)
