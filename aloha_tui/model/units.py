"""Real units: how many devices the users of a frame stand for."""

import math
from collections.abc import Mapping
from fractions import Fraction
from typing import Any, Protocol

from aloha_tui.model.declaration import Parameter, optional, real, whole
from aloha_tui.text import InputError
from aloha_tui.text.numbers import shortest

# fmt: off
SLOT_MS = Parameter(
    "slot_ms", "slot ms", None, optional(real(1e-6, 1e9), first=50.0),
    "A slot's length in milliseconds. With a period, loads are also numbers of devices.")
PERIOD_S = Parameter(
    "period_s", "period s", None, optional(real(1e-6, 1e9), first=600.0),
    "The mean time between a device's packets, in seconds: 600 for every ten minutes.")
CHANNELS = Parameter(
    "channels", "channels", 1, whole(1, 10**6), "Devices are spread evenly over so many channels, and keep to theirs.")
DEVICES = Parameter(
    "devices", "devices", None, optional(whole(1, 10**15, ladder=True), first=1000),
    "Stands for the load. It needs slot_ms and period_s.")
# fmt: on
UNITS = (SLOT_MS, PERIOD_S, CHANNELS)
"""They change no frame."""


class Timed(Protocol):
    @property
    def slots(self) -> int: ...
    @property
    def slot_ms(self) -> float | None: ...
    @property
    def period_s(self) -> float | None: ...
    @property
    def channels(self) -> int: ...


def check_units(owner: Timed) -> None:
    if (owner.slot_ms is None) != (owner.period_s is None):
        given, lacking = (SLOT_MS, PERIOD_S) if owner.period_s is None else (PERIOD_S, SLOT_MS)
        raise InputError(f"{given.name} needs {lacking.name} to count devices. Give both, or neither.", given.name)
    if owner.slot_ms and owner.period_s and (devices_per_user(owner) or 0) < owner.channels:
        seconds, slot = owner.slots * owner.slot_ms / 1000, shortest(owner.slot_ms)
        raise InputError(
            f"period_s = {shortest(owner.period_s)} is shorter than a frame, which takes {seconds:g} s at "
            f"slots = {owner.slots} and slot_ms = {slot}. Lengthen the period, or shorten the frame.",
            PERIOD_S.name,
        )


def with_both_cleared(changes: Mapping[str, Any]) -> dict[str, Any]:
    """Complete changes to the real units: taking away the slot's length or the period takes away all of them."""
    cleared = any(p.name in changes and p.read(changes[p.name]) is None for p in (SLOT_MS, PERIOD_S))
    return ({parameter.name: parameter.default for parameter in UNITS} if cleared else {}) | dict(changes)


def devices_per_user(owner: Timed) -> Fraction | None:
    """How many devices one user in a frame stands for: the frames in a period, on all channels.

    None without real units.
    """
    if owner.slot_ms is None or owner.period_s is None:
        return None
    return owner.channels * 1000 * Fraction(repr(owner.period_s)) / (owner.slots * Fraction(repr(owner.slot_ms)))


def devices_of(owner: Timed, users: float) -> int | None:
    """How many devices so many users in a frame stand for. None without real units.

    >>> from aloha_tui import Scenario
    >>> devices_of(Scenario(slots=40, slot_ms=50, period_s=600, channels=8), 240)
    576000
    """
    each = devices_per_user(owner)
    return None if each is None else math.floor(Fraction(users) * each + Fraction(1, 2))


def users_for(owner: Timed, devices: float, *, whole: bool = True) -> float:
    """The mean number of users in a frame of so many devices, or the whole number nearest to it, and at least 1."""
    mean = Fraction(devices) / needed_scale(owner)
    return max(math.floor(mean + Fraction(1, 2)), 1) if whole else float(mean)


def needed_scale(owner: Timed) -> Fraction:
    if (each := devices_per_user(owner)) is None:
        raise InputError("Counting devices needs real units. Give slot_ms and period_s.", DEVICES.name)
    return each
