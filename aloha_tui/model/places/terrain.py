"""A layout and a population on one square."""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from pathlib import PurePath

import numpy as np
from numpy.typing import NDArray

from aloha_tui.formats.sites.listing import Numbers
from aloha_tui.formats.sites.plausibility import FAR
from aloha_tui.formats.sites.systems import SWAPPED, UNSWAPPED, is_swapped, on_earth
from aloha_tui.formats.user_file import UserFile
from aloha_tui.model.places.layout import Layout, Sites, fixed_stations
from aloha_tui.model.places.population import Population
from aloha_tui.model.places.square import Point, Square, on_square
from aloha_tui.text import InputError, quoted

_CORNERS = (Point(-0.5, -0.5), Point(0.5, 0.5))


@dataclass(frozen=True, eq=False)
class People:
    """A population's places on the square."""

    points: Numbers
    cumulative: Numbers
    """Running sums of the weights. The last is exactly 1."""

    def at(self, shares: Numbers) -> Numbers:
        """The places that uniform numbers in [0, 1) draw, by the places' weights."""
        return self.points[np.searchsorted(self.cumulative, shares, side="right")]

    @cached_property
    def guide(self) -> NDArray[np.intp]:
        """A table that speeds up the draw: the first place in each of a power of two equal parts of [0, 1)."""
        parts = 1 << len(self.points).bit_length()
        return np.searchsorted(self.cumulative, np.arange(parts) / parts, side="right")


@dataclass(frozen=True, eq=False)
class Terrain:
    stations: tuple[Point, ...]
    """The stations' places. Empty for the layout `random`."""
    square: Square | None = None
    side_km: float | None = None
    people: People | None = None


def terrain_of(layout: Layout, stations: int, population: Population | None) -> Terrain:
    points, sites = fixed_stations(layout, stations), layout if isinstance(layout, Sites) else None
    if population is None:
        return Terrain(points, sites.square, sites.side_km) if sites else Terrain(points)
    square = _square_of(sites, population)
    if sites and square and not (sites.pinned and _holds(square, population)):
        site_places = square.outward(points)
        extent = square.outward(_CORNERS) if sites.pinned else site_places
        people = _in_units(population, square.units)
        if population.true_scale:
            _check_together(site_places, people, square, population)
        true_scale = population.true_scale or square.azimuthal
        square, _ = Square.fitting(np.concatenate([extent, people]), square.units, true_scale=true_scale)
        points = on_square(square.inward(site_places))
    square = square or population.square
    return Terrain(points, square, square.side_km, _people(population, square))


def _square_of(sites: Sites | None, population: Population) -> Square | None:
    """The sites' square, or None where the stations only form a pattern to lay over the population."""
    if sites is None:
        return None
    if sites.square is None:
        if not population.units and not sites.side_km and np.abs(population.rows[:, :2]).max() <= 0.5:
            return Square(Point(0, 0), 1, None)
        if sites.pinned:
            return None
        problem = "were saved without their place in the world. Name their own file as the layout."
    elif len(units := {sites.square.units, population.units}) == 1 or units == {"m", "km"}:
        return sites.square
    else:
        ours, theirs = (units or "plain x and y" for units in (sites.square.units, population.units))
        problem = f"are in {ours}, and the population in {theirs}. {_way_to_fit(sites, population)}"
    raise InputError(f"population = {quoted(population.name)} does not fit: the sites {problem}", "population")


def _way_to_fit(sites: Sites, population: Population) -> str:
    """Advise how to give the units of the sites or the population, whichever says less about its own."""
    assert sites.square
    order = (None, "km", "m", "degrees")
    units, wanted = sorted((sites.square.units, population.units), key=order.index)
    vaguer = population if units == population.units else sites
    name = quoted(PurePath(vaguer.name).name)
    if wanted != "degrees":
        problem, example = f"Say what the x and y of {name} are", wanted
    elif units or not on_earth(population.rows if vaguer is population else np.array([sites.square.centre])).all():
        problem, example = (
            f"Name the system that {name} is in, which may be the other file's. If it is the European grid's",
            "EPSG:3035",
        )
    else:
        problem, example = f"Say whether {name} is in degrees, or in a system such as EPSG:3035", "degrees"
    if not vaguer.path:
        return f"{problem}: name its own file again, with #{example} after it."
    return f"{problem}: add --site-units {example}, or #{example} to its name."


def _check_together(sites: Numbers, people: Numbers, square: Square, population: Population) -> None:
    """Refuse sites and people that lie far apart, as they are most likely in different coordinates."""

    def gap(places: Numbers) -> float:
        ours, theirs = square.inward(sites), square.inward(places)
        ways = np.maximum(ours.min(axis=0) - theirs.max(axis=0), theirs.min(axis=0) - ours.max(axis=0))
        return float(ways.max()) * (square.side or 1)

    people = people[:: len(people) // 1000 + 1]
    apart, extent = gap(people), max(square.side, population.square.side * (square.units == population.units))
    swapped = apart > 10 * max(extent, gap(people[:, ::-1])) > 0
    if swapped or apart > max(10 * extent, FAR["m" if square.units == "m" else "km"] if square.units else np.inf):
        problem = f"population = {quoted(population.name)} lies far from the sites"
        if swapped and population.path:
            file = UserFile(population.path)
            file.picked_like("[^#]+")  # which have all been used
            way = UNSWAPPED if is_swapped(file) else SWAPPED
            raise file.choice(f"{problem}, and would fit them with its x and y swapped", [way])
        raise InputError(
            f"{problem}. Check the coordinates of both, or set the population to none first.", "population"
        )


def _in_units(population: Population, units: str | None) -> Numbers:
    return population.rows[:, :2] * (1 if units == population.units else 1000 if units == "m" else 0.001)


@lru_cache(maxsize=4)
def _holds(square: Square, population: Population) -> bool:
    return bool(np.abs(square.inward(_in_units(population, square.units))).max() <= 0.5 + 1e-9)


@lru_cache(maxsize=4)
def _people(population: Population, square: Square) -> People:
    points = square.inward(_in_units(population, square.units)).round(12).clip(-0.5, 0.5)
    totals = np.cumsum(population.rows[:, 2])
    return People(points, totals / totals[-1])
