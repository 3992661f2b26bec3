"""The one rule of every receiver: a link can be read when its check's total power is at most the link's tolerance."""

from collections.abc import Collection
from functools import cached_property
from typing import NamedTuple, Protocol

from aloha_tui.model.radio.decibels import NOISE, decibels, residue_of, tolerance_of, units_of
from aloha_tui.model.radio.floats import whole_part
from aloha_tui.model.radio.links import Check, Link, User
from aloha_tui.model.radio.parameters import Radio

Draws = tuple[tuple[int, int, float], ...]
"""Levels of single links, each as (station, slot, dB)."""


class Powers(NamedTuple):
    """A user's part of the radio. A link without a draw has no gain, and the error curve's median threshold."""

    power_db: tuple[float, ...] = (0.0,)
    """One level, or one for each of its slots."""
    gain_db: Draws = ()
    threshold_db: Draws = ()


NO_POWERS = Powers()


class Signals(Radio, Protocol):
    """What a receiver needs to know of a frame."""

    @property
    def users(self) -> tuple[User, ...]: ...
    @property
    def links(self) -> dict[int, tuple[Link, ...]]: ...
    @property
    def noise_links(self) -> dict[int, tuple[Link, ...]]: ...
    @property
    def checks(self) -> dict[Check, tuple[int, ...]]: ...
    def powers_of(self, user: int) -> Powers: ...
    def path_db(self, link: Link) -> float: ...


class Receiver:
    """The paper's receiver: every power is 1, and every tolerance is `mpr`."""

    def __init__(self, frame: Signals) -> None:
        self.frame = frame

    def readable(self, check: Check, left: Collection[int]) -> list[int]:
        """The users that can be read from a check in which `left` are not yet cancelled."""
        return sorted(left) if len(left) <= self.frame.mpr else []

    def could_read(self, link: Link) -> bool:
        """Whether the link could be read without interference."""
        return True


class Capture(Receiver):
    """A receiver that reads each packet whose SINR reaches its threshold."""

    def __init__(self, frame: Signals) -> None:
        super().__init__(frame)
        self._powers: dict[tuple[int, int, int], float] = {}
        self._tolerances: dict[tuple[int, int, int], float] = {}
        self.thresholds: dict[Link, float] = {}
        self._beyond: dict[Check, int] = {}
        usual = frame.error_curve.threshold() if frame.error_curve else frame.capture_db or 0.0
        for number, user in enumerate(frame.users, 1):
            user_powers, near = frame.powers_of(number), len(frame.links[number])
            offsets = dict(zip(user.slots, user_powers.power_db * len(user.slots), strict=False))
            gains, thresholds = ({(b, t): level for b, t, level in draws} for draws in user_powers[1:])
            for index, link in enumerate((*frame.links[number], *frame.noise_links[number])):
                units = units_of(frame.snr_db + offsets[link.slot], gains.get(link.check, 0.0), frame.path_db(link))
                if index < near:
                    self.thresholds[link] = thresholds.get(link.check, usual) if frame.error_curve else usual
                    self._powers[link], self._tolerances[link] = (
                        whole_part(units),
                        tolerance_of(units, self.thresholds[link]),
                    )
                else:
                    self._beyond[link.check] = self._beyond.get(link.check, 0) + int(units)

    def _parts(self, check: Check, left: Collection[int]) -> tuple[int, int, int]:
        """A check's power in three parts: the users that are left, the residue of the cancelled, and those beyond
        reach.
        """
        powers = {user: self._powers[user, *check] for user in self.frame.checks[check]}
        cancelled = powers.keys() - set(left) if self.frame.residual else ()
        residue = sum(int(residue_of(powers[user], self.frame.residual)) for user in cancelled)
        return sum(int(powers[user]) for user in left), residue, self._beyond.get(check, 0)

    def readable(self, check: Check, left: Collection[int]) -> list[int]:
        total = float(sum(self._parts(check, left))) if left else 0
        return [user for user in sorted(left) if total <= self._tolerances[user, *check]]

    def could_read(self, link: Link) -> bool:
        return self._powers[link] <= self._tolerances[link]

    def snr_db(self, link: Link) -> float:
        return decibels(max(self._powers[link], 1) / NOISE)

    def level_db(self, link: Link) -> float:
        """A link's power over all in its check that no reading can remove: the noise, and users beyond reach."""
        return self.snr_db(link) - decibels(1 + self._beyond.get(link.check, 0) / NOISE)

    @cached_property
    def has_far_noise(self) -> bool:
        return any(self._beyond.get(check) for check in self.frame.checks)

    def in_the_way(self, link: Link, left: Collection[int]) -> dict[str, float]:
        """The interference in a link's check by its source, each as a multiple of the noise."""
        others, residue, beyond = self._parts(link.check, left)
        parts = {"noise": NOISE, "others": others - int(self._powers[link]), "residue": residue, "beyond": beyond}
        return {name: power / NOISE for name, power in parts.items()}

    def sinr_db(self, link: Link, left: Collection[int]) -> float:
        return self.snr_db(link) - decibels(sum(self.in_the_way(link, left).values()))
