"""Traffic: frames in a row, in which devices try again. Its keys, and what they come to on one channel."""

import math
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache
from typing import Any, NamedTuple, Self

from aloha_tui.model import limits, parameters
from aloha_tui.model.declaration import Parameter, alternative, declared_in, optional, real, whole
from aloha_tui.model.scenario import Scenario
from aloha_tui.model.units import needed_scale
from aloha_tui.text import InputError, counted
from aloha_tui.text.numbers import shortest

USUAL_LOAD = 0.4
USUAL_DEVICES_A_CHECK = 10
MOST_DEVICES, MOST_FRAMES, MOST_RUNS = 100_000_000, 1_000_000, 100_000
JAMMING_LOAD = 20
"""Retries at this load jam any receiver that reads one packet at a time."""
OF_A_SWEEP = ("loads", "runs", "epsilon", "arrivals")
"""The keys of a scenario that do not apply."""

_CHANCE = real(1e-12, 1)
_LOADS = replace(parameters.LOADS.kind, read=lambda value: tuple(parameters.LOADS.kind.read(value)))
_ATTEMPTS = (1, 2, 3, 4, 6, 8, 12, 16)


def _nudge_attempts(attempts: int | None, direction: int) -> int | None:
    """Nudge the number of attempts up or down. No limit lies above every number."""
    if direction > 0:
        return next((more for more in _ATTEMPTS if attempts and more > attempts), None)
    return max((fewer for fewer in _ATTEMPTS if fewer < (attempts or math.inf)), default=1)


def _read_retry(value: object) -> float:
    if str(value).isdecimal() and int(str(value)[:9]) > 1:
        raise InputError("is a chance, of up to 1, such as 0.25. For a number of tries, set attempts.")
    return _CHANCE.read(value)


# fmt: off
LOAD = Parameter(
    "load", "load G", None, alternative(real(1e-9, parameters.MOST_LOAD, step=0.01)),
    f"New packets per station and slot. Retries come on top. Default: {USUAL_LOAD}.")
LOADS = Parameter(
    "loads", "loads", None, optional(_LOADS, first=tuple(parameters.LOADS.default)),
    "Several loads in place of one: first:last:step, or a list.")
DEVICES = Parameter(
    "devices", "devices", None, optional(whole(1, 10**15, ladder=True), first=1000),
    "How many devices share the load. With real units they stand for it. Default: 10 for each station and slot.")
ATTEMPTS = Parameter(
    "attempts", "attempts", 4,
    replace(optional(whole(1, 10**9), first=1), nudge=_nudge_attempts, pretty=lambda most: str(most or "unlimited")),
    "A packet is dropped once it has been lost so many times. none is no limit.")
RETRY = Parameter(
    "retry", "retry", 0.25, replace(_CHANCE, read=_read_retry),
    "The chance that a packet that was lost once is sent in a later frame.")
BACKOFF = Parameter(
    "backoff", "backoff", 1.0, real(1, 1e6, step=0.5),
    "Each further loss divides the chance of a retry by this. 2 is binary exponential backoff.")
BURST = Parameter(
    "burst", "burst", 0.0, real(0, 1, step=0.1), "The share of devices that wake in one frame, as after a power cut.")
BURST_FRAME = Parameter("burst_frame", "in frame", 1, whole(1, MOST_FRAMES), "The frame of the burst.")
FRAMES = Parameter(
    "frames", "frames", 200, whole(1, MOST_FRAMES, ladder=True),
    "The length of a run. The figures count its second half.")
RUNS = Parameter("runs", "runs", 100, whole(1, MOST_RUNS, ladder=True), "How many runs stand behind each figure.")
# fmt: on


@dataclass(frozen=True, kw_only=True)
class Rule:
    """The rule for retries: the devices' load and attempts, any burst, and how many frames and runs are simulated."""

    load: Parameter[float | None] = LOAD
    devices: Parameter[int | None] = DEVICES
    attempts: Parameter[int | None] = ATTEMPTS
    retry: Parameter[float] = RETRY
    backoff: Parameter[float] = BACKOFF
    burst: Parameter[float] = BURST
    burst_frame: Parameter[int] = BURST_FRAME
    frames: Parameter[int] = FRAMES
    runs: Parameter[int] = RUNS

    @property
    def idle_keys(self) -> set[str]:
        """The keys that cannot act, whatever their values."""
        return {
            *([RETRY.name, BACKOFF.name] if self.attempts == 1 else []),
            *([] if self.burst else [BURST_FRAME.name]),
        }

    def changed(self, changes: Mapping[str, Any], scenario: Scenario) -> Self:
        """A copy with other keys. With real units, a new load replaces the devices, and new devices the load."""
        stands_for = scenario.has_units and any(changes.get(key.name) is not None for key in (LOAD, DEVICES))
        return replace(self, **({LOAD.name: None, DEVICES.name: None} if stands_for else {}) | dict(changes))


RULE = declared_in(Rule)


class Setup(NamedTuple):
    """A scenario under a rule for retries, which is what Traffic compares."""

    scenario: Scenario
    rule: Rule

    @property
    def channels(self) -> int:
        return self.scenario.channels if self.scenario.has_units else 1

    @property
    def frame_seconds(self) -> float | None:
        return self.scenario.slot_ms and self.scenario.slots * self.scenario.slot_ms / 1000

    def at(self, load: float) -> "Setup":
        return self._replace(rule=self.rule.changed({LOAD.name: load}, self.scenario))

    def differences(self, other: "Setup") -> list[Parameter[Any]]:
        """The rule's parameters in which this setup differs from `other`."""
        return [key for name, key in RULE.items() if getattr(self.rule, name) != getattr(other.rule, name)]


class Demand(NamedTuple):
    """The devices of one channel, as the kernel takes them."""

    devices: int
    chance: float
    """p: that a device makes a packet in a frame."""
    attempts: int | None
    retry: float
    backoff: float
    burst: float
    burst_frame: int
    frames: int

    @property
    def new_packets(self) -> float:
        """The mean number of new packets in a frame."""
        return self.devices * self.chance

    @property
    def first_age(self) -> int:
        """The age at the start: the whole number nearest 1/p.

        The tiny factor makes a half go up, though p is rounded.
        """
        return math.floor(1 / self.chance * (1 + 1e-14) + 0.5)

    @property
    def most_senders(self) -> int:
        """About how many send in the fullest frame, if every sending is lost."""
        retries = self.retry * min(self.devices, self.new_packets * self.frames)
        retries = min(retries, self.new_packets * (self.attempts - 1)) if self.attempts else retries
        return min(math.ceil(self.new_packets + retries + self.burst * self.devices), self.devices)

    @property
    def calm(self) -> "Demand":
        return self._replace(burst=0.0, burst_frame=1)

    def jammed_at_first(self, scenario: Scenario) -> "Demand":
        """The same demand with all devices woken in frame 1, or of very many enough to jam every slot."""
        enough = JAMMING_LOAD * scenario.mpr * scenario.checks / self.retry
        return self._replace(burst=min(enough / self.devices, 1.0), burst_frame=1)


def size_of(setup: Setup) -> tuple[int, Fraction]:
    """The number of devices N, and the chance p that one makes a packet in a frame.

    The load sets p, or with real units N.
    """
    scenario, rule = setup
    packets = Fraction(repr(rule.load or USUAL_LOAD)) * scenario.checks
    if not scenario.has_units:
        devices = rule.devices or USUAL_DEVICES_A_CHECK * scenario.checks
        return devices, packets / devices
    chance = scenario.channels / needed_scale(scenario)
    exact = Fraction(rule.devices, scenario.channels) if rule.devices else packets / chance
    return max(math.floor(exact + Fraction(1, 2)), 1), chance


def load_of(setup: Setup) -> float:
    """A setup's load G, once its devices are a whole number."""
    devices, chance = size_of(setup)
    return float(devices * chance / setup.scenario.checks)


def demand_of(setup: Setup) -> Demand:
    """A setup's devices as the kernel takes them.

    Keys that contradict each other, and sizes past the limits, are refused.
    """
    (scenario, rule), (devices, chance) = setup, size_of(setup)
    if scenario.has_units and rule.load and rule.devices:
        raise InputError("With slot_ms and period_s, devices and load stand for each other. Keep one.", DEVICES.name)
    if scenario.has_units and rule.devices and 2 * rule.devices < scenario.channels:
        raise InputError(
            f"devices = {rule.devices} leaves most of channels = {scenario.channels} empty. Lower channels.",
            DEVICES.name,
        )
    if chance > 1:
        raise InputError(
            f"load = {shortest(rule.load or USUAL_LOAD)} is {float(devices * chance):,.6g} new packets a frame, but "
            f"devices = {devices} can make only one each. Raise devices, or lower load.",
            LOAD.name,
        )
    if devices > MOST_DEVICES:
        advice = "Lower devices, the load or period_s, or add channels." if scenario.has_units else "Lower devices."
        raise InputError(
            f"There are {devices:,} devices on a channel, but traffic takes at most {MOST_DEVICES:,}. {advice}",
            DEVICES.name,
        )
    if rule.burst_frame > rule.frames:
        raise InputError(
            f"burst_frame = {rule.burst_frame} lies beyond the run, as frames = {rule.frames}. "
            "Lower burst_frame, or raise frames.",
            BURST_FRAME.name,
        )
    demand = Demand(devices, float(chance), *(getattr(rule, name) for name in Demand._fields[2:]))
    check_senders(scenario, demand.most_senders)
    return demand


def check_senders(scenario: Scenario, senders: int) -> None:
    if excess := limits.SWEEP.excess(limits.size_of(scenario, senders)):
        have, most, _ = excess
        raise InputError(
            f"With {counted(senders, 'device')} sending in the fullest frame, it would have {have}, but traffic takes "
            f"at most {most:,}. Lower the load, devices, burst or attempts, or the size of the network."
        )


def check_one_load(scenario: Scenario, given: Collection[str]) -> None:
    """Refuse several loads together with a key that sets one."""
    for name in (LOAD.name, *([DEVICES.name] if scenario.has_units else [])):
        if name in given and LOADS.name in given:
            raise InputError(f"{name} and loads both set the load. Keep one.", LOADS.name)


@lru_cache(maxsize=32)
def of_traffic(scenario: Scenario) -> Scenario:
    """The scenario without its words, and with the keys that only a sweep has at their defaults."""
    return scenario.replace(**{name: getattr(Scenario, name) for name in (*OF_A_SWEEP, *parameters.WORDS)})
