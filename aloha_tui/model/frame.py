"""One frame: where everyone stands and who sends when."""

from dataclasses import dataclass
from functools import cached_property

from aloha_tui.model import parameters as declared
from aloha_tui.model.declaration import Parameter, declared_in
from aloha_tui.model.places.geometry import delta_of, squared_distance, stations_in_reach
from aloha_tui.model.places.square import Point
from aloha_tui.model.radio import parameters as radio
from aloha_tui.model.radio.decibels import path_db
from aloha_tui.model.radio.links import Check, Link, User
from aloha_tui.model.radio.receiver import NO_POWERS, Capture, Powers, Receiver
from aloha_tui.model.radio.values import ErrorCurve
from aloha_tui.text import InputError, counted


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
    capture_db: Parameter[float | None] = radio.CAPTURE_DB
    error_curve: Parameter[ErrorCurve | None] = radio.ERROR_CURVE
    snr_db: Parameter[float] = radio.SNR_DB
    path_loss: Parameter[float] = radio.PATH_LOSS
    horizon: Parameter[float] = radio.HORIZON
    far_links: Parameter[str] = radio.FAR_LINKS
    residual: Parameter[float] = radio.RESIDUAL
    powers: tuple[Powers, ...] = ()
    """Each user's powers, up to the last user that has any."""
    side_km: float | None = None
    names: tuple[str, ...] = ()
    """A name for each station, or none at all."""
    title: Parameter[str] = declared.TITLE
    about: Parameter[str] = declared.ABOUT

    def __post_init__(self) -> None:
        if not self.stations:
            raise InputError("stations is empty, but a frame needs at least one. Add a station.", "stations")
        for number, user in enumerate(self.users, 1):
            if problem := self._problem_with(user) or self._problem_with_powers(user, self.powers_of(number)):
                raise InputError(f"user {number} {problem}", f"users {number}")
        radio.check_radio(self, highest_offset=max((max(powers.power_db) for powers in self.powers), default=0))
        used = max(
            (number for number, powers in enumerate(self.powers[: len(self.users)], 1) if powers != NO_POWERS),
            default=0,
        )
        object.__setattr__(self, "powers", self.powers[:used])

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

    def _problem_with_powers(self, user: User, powers: Powers) -> str | None:
        if powers == NO_POWERS:
            return None
        if not radio.captures(self):
            return "has a power, which needs capture_db or error_curve. Set one, such as capture_db = 3."
        if powers.threshold_db and not self.error_curve:
            return "has threshold_db, which needs error_curve. Remove it, or add the curve."
        if len(powers.power_db) not in (1, len(user.slots)):
            return (
                f"has {len(powers.power_db)} levels in power_db, and {counted(len(user.slots), 'slot')}. "
                f"Give one, or one for each."
            )
        for station, slot, _ in (*powers.gain_db, *powers.threshold_db):
            if not 1 <= station <= len(self.stations) or slot not in user.slots:
                return f"has a draw for station {station} in slot {slot}, which is none of its links. Remove it."
        return None

    def powers_of(self, user: int) -> Powers:
        return self.powers[user - 1] if user <= len(self.powers) else NO_POWERS

    def path_db(self, link: Link) -> float:
        """A link's gain by its length, which is 0 at distance r."""
        distance = squared_distance(self.users[link.user - 1].place, self.stations[link.station - 1], torus=self.torus)
        return path_db(distance, self.radius * self.radius, self.path_loss) if self.path_loss else 0.0

    def name_of(self, station: int) -> str:
        return "".join(self.names[station - 1 : station])

    @cached_property
    def receiver(self) -> Receiver:
        return Capture(self) if radio.captures(self) else Receiver(self)

    @property
    def capture(self) -> Capture | None:
        return self.receiver if isinstance(self.receiver, Capture) else None

    def covers(self, user: int) -> bool:
        return any(map(self.receiver.could_read, self.links[user]))

    @property
    def torus(self) -> bool:
        return self.boundary == "torus"

    @property
    def hearing_radius(self) -> float:
        """How far a station can read a user: r, or the horizon where far links are usable."""
        return self.radius * radio.reach_of_reading(self)

    @property
    def delta(self) -> float:
        return delta_of(self.radius, len(self.stations))

    @property
    def load(self) -> float:
        return len(self.users) / (len(self.stations) * self.slots)

    @cached_property
    def in_reach(self) -> list[list[int]]:
        """For each user in order, the stations that have it in reach."""
        places = [user.place for user in self.users]
        return stations_in_reach(self.stations, places, self.hearing_radius, torus=self.torus)

    @cached_property
    def links(self) -> dict[int, tuple[Link, ...]]:
        """Each user's links within reach, by station and slot."""
        return self._links_to(self.in_reach)

    @cached_property
    def noise_links(self) -> dict[int, tuple[Link, ...]]:
        """Each user's links beyond reach, which only interfere."""
        horizon, places = self.radius * radio.reach_of_interference(self), [user.place for user in self.users]
        within = stations_in_reach(self.stations, places, horizon, torus=self.torus)
        return self._links_to([sorted({*wide} - {*near}) for wide, near in zip(within, self.in_reach, strict=True)])

    def _links_to(self, stations_by_user: list[list[int]]) -> dict[int, tuple[Link, ...]]:
        return {
            number: tuple(
                Link(number, station, slot)
                for station in stations
                for slot in sorted(user.slots)
                if (station, slot) not in user.faded
            )
            for number, (user, stations) in enumerate(zip(self.users, stations_by_user, strict=True), 1)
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
