"""A scenario: everything that decides a sweep's numbers."""

import dataclasses
import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

from aloha_tui.formats.inputs import passing_on_inputs
from aloha_tui.model import parameters as declared
from aloha_tui.model import units
from aloha_tui.model.declaration import Parameter, declared_in
from aloha_tui.model.degrees import Degrees
from aloha_tui.model.parameters import REACHES, WORDS
from aloha_tui.model.places.geometry import delta_of, radius_of
from aloha_tui.model.places.globe import WIDEST_KM
from aloha_tui.model.places.layout import Layout, Sites
from aloha_tui.model.places.population import Population
from aloha_tui.model.places.terrain import Terrain, terrain_of
from aloha_tui.model.radio import parameters as radio
from aloha_tui.model.radio.values import ErrorCurve, Levels
from aloha_tui.text import InputError, counted, known_keys, log, quoted
from aloha_tui.text.numbers import shortest

DEFAULT_DELTA = 3.0


@dataclass(frozen=True, kw_only=True)
class Scenario:
    """Stations, slots, reach, Λ and loads. Every argument also takes the text that a file or an option would.

    Give one of `delta`, `radius` and `range_km`. The others stay None; `reach_delta` and `reach_radius` always answer.

    >>> round(Scenario(stations=40, delta=3).reach_radius, 4)
    0.1545
    """

    title: Parameter[str] = declared.TITLE
    about: Parameter[str] = declared.ABOUT
    stations: Parameter[int] = declared.STATIONS
    slots: Parameter[int] = declared.SLOTS
    delta: Parameter[float | None] = declared.DELTA
    radius: Parameter[float | None] = declared.RADIUS
    range_km: Parameter[float | None] = declared.RANGE_KM
    degrees: Parameter[Degrees] = declared.DEGREES
    boundary: Parameter[str] = declared.BOUNDARY
    loads: Parameter[tuple[float, ...]] = declared.LOADS
    runs: Parameter[int] = declared.RUNS
    seed: Parameter[int] = declared.SEED
    epsilon: Parameter[float] = declared.EPSILON
    # Beyond the paper, from here on. Each default changes no result.
    layout: Parameter[Layout] = declared.LAYOUT
    population: Parameter[Population | None] = declared.POPULATION
    mpr: Parameter[int] = declared.MPR
    erasure: Parameter[float] = declared.ERASURE
    max_iterations: Parameter[int | None] = declared.MAX_ITERATIONS
    max_rounds: Parameter[int | None] = declared.MAX_ROUNDS
    arrivals: Parameter[str] = declared.ARRIVALS
    capture_db: Parameter[float | None] = radio.CAPTURE_DB
    error_curve: Parameter[ErrorCurve | None] = radio.ERROR_CURVE
    snr_db: Parameter[float] = radio.SNR_DB
    path_loss: Parameter[float] = radio.PATH_LOSS
    horizon: Parameter[float] = radio.HORIZON
    far_links: Parameter[str] = radio.FAR_LINKS
    fading: Parameter[str] = radio.FADING
    shadowing_db: Parameter[float] = radio.SHADOWING_DB
    power_db: Parameter[Levels] = radio.POWER_DB
    power_per: Parameter[str] = radio.POWER_PER
    residual: Parameter[float] = radio.RESIDUAL
    slot_ms: Parameter[float | None] = units.SLOT_MS
    period_s: Parameter[float | None] = units.PERIOD_S
    channels: Parameter[int] = units.CHANNELS

    def __post_init__(self) -> None:
        if isinstance(self.layout, Sites):
            object.__setattr__(self, "stations", len(self.layout.points))
        if self.degrees.largest > self.slots:
            raise InputError(
                f'degrees = "{self.degrees}" needs {counted(self.degrees.largest, "slot")}, '
                f"but slots = {self.slots}. Lower the degree or add slots.",
                "degrees",
            )
        if self.range_km is not None and self.side_km is None:
            raise InputError(
                f"range_km = {shortest(self.range_km)} needs a layout file with latitude and longitude "
                "for two or more sites, or with site_units. Name one, or use delta.",
                "range_km",
            )
        self._settle_reach()
        if self.range_km and (square := self.terrain.square) and square.azimuthal and square.side > WIDEST_KM:
            raise InputError(
                f"range_km needs places within {WIDEST_KM:,} km, as no flat map of more keeps distances, "
                f"but these span {square.side:,.0f} km. Leave out the far ones, or use delta.",
                "range_km",
            )
        units.check_units(self)
        by_chance = 4 * self.shadowing_db + 10 * self.rayleigh
        radio.check_radio(self, highest_offset=max(self.power_db.values), by_chance=by_chance)
        if self.population:
            _ = self.terrain  # sites and a population that do not fit are refused now

    def _settle_reach(self) -> None:
        given = {p.name: getattr(self, p.name) for p in REACHES if getattr(self, p.name) is not None}
        if not given:
            object.__setattr__(self, "delta", DEFAULT_DELTA)
            return

        def doubt(typed: str) -> tuple[bool, int]:
            """Rank a key as the way in which the reach was typed.

            It gives the other ways exactly, and has few digits.
            """
            for name, value in given.items():
                object.__setattr__(self, name, value if name == typed else None)
            return any(self.reaches()[name] != value for name, value in given.items()), len(shortest(given[typed]))

        typed, *derived = sorted(given, key=doubt) if len(given) > 1 else given
        object.__setattr__(self, typed, given[typed])
        for name in derived:
            object.__setattr__(self, name, None)
        for name in derived:
            if not math.isclose(given[name], self.reaches()[name] or 0, rel_tol=1e-9):
                raise InputError(f"{typed} and {name} both set the reach, and disagree. Keep one.", name)

    @cached_property
    def terrain(self) -> Terrain:
        return terrain_of(self.layout, self.stations, self.population)

    @property
    def side_km(self) -> float | None:
        if self.population:
            return self.terrain.side_km
        return self.layout.side_km if isinstance(self.layout, Sites) else None

    @property
    def reach_radius(self) -> float:
        """r, however the reach was given."""
        if self.range_km is not None and self.side_km is not None:
            return self.range_km / self.side_km
        return self.radius or radius_of(self.delta or DEFAULT_DELTA, self.stations)

    @property
    def hearing_radius(self) -> float:
        """How far a station can read a user: r, or the horizon where far links are usable."""
        return self.reach_radius * radio.reach_of_reading(self)

    @property
    def reach_delta(self) -> float:
        """δ, however the reach was given."""
        return self.delta or delta_of(self.reach_radius, self.stations)

    @property
    def reach_key(self) -> str:
        """The key by which the reach was given."""
        return next(parameter.name for parameter in REACHES if getattr(self, parameter.name) is not None)

    def reaches(self) -> dict[str, float | None]:
        kilometres = self.range_km or (self.side_km and self.side_km * self.reach_radius)
        return {"delta": self.reach_delta, "radius": self.reach_radius, "range_km": kilometres}

    @property
    def draw_numbers(self) -> Sequence[int]:
        """For each station, the number from 0 by which its random draws are made."""
        numbers = self.layout.numbers if isinstance(self.layout, Sites) else ()
        return [number - 1 for number in numbers] or range(self.stations)

    @property
    def checks(self) -> int:
        return self.stations * self.slots

    @property
    def captures(self) -> bool:
        return radio.captures(self)

    @property
    def rayleigh(self) -> bool:
        return self.fading == "rayleigh"

    @property
    def torus(self) -> bool:
        return self.boundary == "torus"

    @property
    def hears_everyone(self) -> bool:
        """Whether every station hears every place on the square."""
        return self.hearing_radius >= math.sqrt(0.5 if self.torus else 2)

    @property
    def has_edge(self) -> bool:
        """Whether it matters how near to the edge a user stands."""
        return not self.torus and not self.hears_everyone

    @property
    def is_single_station(self) -> bool:
        return self.stations == 1 and self.hears_everyone

    def single_station(self) -> "Scenario":
        """The benchmark: the same slots, Λ and receiver at one station that hears everyone."""
        return self.replace(layout="random", stations=1, radius=2, boundary="square")

    def users_at(self, load: float) -> float:
        """n at a load: the whole number nearest Gτm, or the mean Gτm itself under Poisson arrivals."""
        mean = Fraction(repr(load)) * self.checks
        return float(mean) if self.arrivals == "poisson" else max(1, math.floor(mean + Fraction(1, 2)))

    @cached_property
    def users(self) -> tuple[float, ...]:
        """n at each point of a sweep. Loads that round to the same n are one point."""
        return tuple(sorted({self.users_at(load) for load in self.loads}))

    @cached_property
    def true_loads(self) -> tuple[float, ...]:
        """The load of each point's n, which results report."""
        return self.loads if self.arrivals == "poisson" else tuple(users / self.checks for users in self.users)

    @property
    def has_units(self) -> bool:
        """Whether loads are also numbers of devices."""
        return self.period_s is not None

    @passing_on_inputs
    def replace(self, /, **changes: object) -> "Scenario":
        """A copy with some keys changed. A new reach replaces the old one, whichever way that was given."""
        new = radio.with_consequences(self, units.with_both_cleared(known_keys(changes.items(), KEYS)))
        for name in new.keys() & {"layout", "population"}:
            new[name] = PARAMETERS[name].read(new[name])
        layout, population = new.get("layout", self.layout), new.get("population", self.population)
        if isinstance(layout, Sites) and "stations" in new:
            sites = len(layout.points)
            conflict = f"stations = {quoted(new['stations'])}, but {quoted(layout.name)} has {counted(sites, 'site')}"
            if declared.STATIONS.read(new["stations"]) != sites:
                if "layout" not in new:
                    raise InputError(f"{conflict}, and the file sets m. Choose another layout first.", "stations")
                log.warning(f"{conflict}. The file sets m.")
        if any(new.get(parameter.name) is not None for parameter in REACHES):
            new = {parameter.name: None for parameter in REACHES} | new
        elif self.range_km is not None and not terrain_of(layout, 1, population).side_km:
            new |= {"range_km": None, "delta": self.reach_delta}
        return dataclasses.replace(self, **new)

    def differences(self, other: "Scenario") -> list[Parameter[Any]]:
        """The parameters in which this scenario differs from `other`.

        Of the ways to give the reach, only its own counts.
        """
        return [
            parameter
            for name, parameter in PARAMETERS.items()
            if getattr(self, name) != getattr(other, name) and (parameter not in REACHES or name == self.reach_key)
        ]

    def options_beyond(self, *known: str) -> list[str]:
        """The keys beyond the paper that are in use and change frames, other than the `known` ones.

        A formula or a shortcut lists the keys that it handles, and so never applies under a key that is added later.
        """
        beyond = (parameter for parameter in BEYOND_THE_PAPER if parameter not in units.UNITS)
        return [p.name for p in beyond if p.name not in known and getattr(self, p.name) != p.default]

    def value(self, name: str) -> Any:
        """A key's value, with the reach resolved."""
        return self.reaches().get(name, getattr(self, name))

    def written(self, name: str) -> str:
        """A parameter's value as an option takes it."""
        return PARAMETERS[name].kind.write(self.value(name))

    def as_table(self) -> dict[str, object]:
        """Every key, resolved, in types that JSON holds. `Scenario(**table)` reads it back, with its loads set."""
        return {name: plain(self.value(name)) for name in KEYS}


def plain(value: Any) -> Any:
    """A key's value in types that JSON holds."""
    if isinstance(value, Levels) and not value.vary:
        return value.values[0]
    if isinstance(value, Degrees | Levels):
        return str(value)
    return list(value) if isinstance(value, tuple) else value.as_table() if hasattr(value, "as_table") else value


KEYS = tuple(declared_in(Scenario))
PARAMETERS = {name: parameter for name, parameter in declared_in(Scenario).items() if name not in WORDS}
_PAPERS_KEYS = "stations slots delta radius range_km degrees boundary loads runs seed epsilon"
OF_THE_PAPER = tuple(PARAMETERS[name] for name in _PAPERS_KEYS.split())
BEYOND_THE_PAPER = tuple(parameter for parameter in PARAMETERS.values() if parameter not in OF_THE_PAPER)
"""All other parameters, the radio's among them."""


def check_is_scenario(value: object, taker: str) -> None:
    if not isinstance(value, Scenario):
        kind = type(value).__name__
        raise InputError(f"{taker} needs a Scenario, not a {kind}. Use Scenario(...), load(name) or curves.scenario.")
