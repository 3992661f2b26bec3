"""One frame: where everyone stands and who sends when."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from aloha_tui.model import parameters as declared
from aloha_tui.model.declaration import Parameter, declared_in
from aloha_tui.model.errors import InputError
from aloha_tui.model.phrases import counted
from aloha_tui.model.places.geometry import delta_of, stations_in_reach
from aloha_tui.model.places.square import Point


class Check(NamedTuple):
    """What one station hears in one slot."""

    station: int
    slot: int


class Link(NamedTuple):
    """One replica at one station: an edge of the graph."""

    user: int
    station: int
    slot: int

    @property
    def check(self) -> Check:
        return Check(self.station, self.slot)


class User(NamedTuple):
    """A user's place and slots. `faded` holds the (station, slot) pairs that its replicas never reach."""

    x: float
    y: float
    slots: tuple[int, ...]
    faded: tuple[Check, ...] = ()

    @property
    def place(self) -> Point:
        return Point(self.x, self.y)


@dataclass(frozen=True, kw_only=True)
class Frame:
    """Stations, users and the receiver that decodes them. Users, stations and slots count from 1."""

    stations: tuple[Point, ...]
    users: tuple[User, ...]
    radius: float
    slots: Parameter[int] = declared.SLOTS
    boundary: Parameter[str] = declared.BOUNDARY
    mpr: Parameter[int] = declared.MPR
    max_iterations: Parameter[int | None] = declared.MAX_ITERATIONS
    max_rounds: Parameter[int | None] = declared.MAX_ROUNDS
    side_km: float | None = None
    names: tuple[str, ...] = ()
    """One for each station, or none."""
    title: Parameter[str] = declared.TITLE
    about: Parameter[str] = declared.ABOUT

    def __post_init__(self) -> None:
        if not self.stations:
            raise InputError("stations is empty, but a frame needs at least one. Add a station.", "stations")
        for number, user in enumerate(self.users, 1):
            if problem := self._problem_with(user):
                raise InputError(f"user {number} {problem}", f"users {number}")

    def _problem_with(self, user: User) -> str | None:
        if not user.slots:
            return "sends in no slot. Give it at least one."
        if len(set(user.slots)) < len(user.slots):
            return "lists a slot twice. Keep each slot once."
        if min(user.slots) < 1:
            return f"sends in slot {min(user.slots)}, but slots count from 1."
        if max(user.slots) > self.slots:
            return f"sends in slot {max(user.slots)}, but slots = {self.slots}. Add slots or change the user's."
        for station, slot in user.faded:
            if not 1 <= station <= len(self.stations) or slot not in user.slots:
                return f"fades at station {station} in slot {slot}, which is none of its links. Remove that pair."
        return None

    def name_of(self, station: int) -> str:
        return "".join(self.names[station - 1 : station])

    def is_clean(self, holding: int) -> bool:
        """Whether a check with so many users in it can be read."""
        return 1 <= holding <= self.mpr

    @property
    def torus(self) -> bool:
        return self.boundary == "torus"

    @property
    def delta(self) -> float:
        return delta_of(self.radius, len(self.stations))

    @property
    def load(self) -> float:
        return len(self.users) / (len(self.stations) * self.slots)

    @cached_property
    def in_reach(self) -> list[list[int]]:
        """For each user in order, the stations that have it in reach."""
        return stations_in_reach(self.stations, [user.place for user in self.users], self.radius, torus=self.torus)

    @cached_property
    def links(self) -> dict[int, tuple[Link, ...]]:
        """Each user's links, by station and slot."""
        return {
            number: tuple(
                Link(number, station, slot)
                for station in stations
                for slot in sorted(user.slots)
                if (station, slot) not in user.faded
            )
            for number, (user, stations) in enumerate(zip(self.users, self.in_reach, strict=True), 1)
        }

    @cached_property
    def checks(self) -> dict[Check, tuple[int, ...]]:
        """The users in each check that holds any."""
        members: dict[Check, list[int]] = {}
        for links in self.links.values():
            for link in links:
                members.setdefault(link.check, []).append(link.user)
        return {check: tuple(members[check]) for check in sorted(members)}

    def hearers(self, user: int) -> list[int]:
        """The stations that hear a user."""
        return sorted({link.station for link in self.links[user]})

    def __repr__(self) -> str:
        sizes = ((len(self.stations), "station"), (self.slots, "slot"), (len(self.users), "user"))
        return f"<Frame: {', '.join(counted(*size) for size in sizes)}>"


SHARED = tuple(name for name in declared_in(Frame) if name not in declared.WORDS)
"""The parameters that a frame takes from its scenario as they are."""
