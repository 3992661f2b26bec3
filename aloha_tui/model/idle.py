"""Keys that are set and change nothing, so that the user can be told why."""

import math
from collections.abc import Collection, Iterator, Sequence
from typing import Any

from aloha_tui.model.declaration import Parameter
from aloha_tui.model.decoders import DECODERS, Decoder
from aloha_tui.model.frame import Frame
from aloha_tui.model.parameters import BOUNDARY, LAYOUT, MAX_ITERATIONS, MAX_ROUNDS, POPULATION
from aloha_tui.model.radio.parameters import CAPTURE_DB, FAR_LINKS, HORIZON, POWER_PER, SNR_DB
from aloha_tui.model.scenario import Scenario
from aloha_tui.model.units import CHANNELS
from aloha_tui.text import log


def idle_keys(owner: Scenario | Frame, decoders: Sequence[Decoder] = DECODERS) -> dict[str, str]:
    """A warning for each key that is set but has no effect under these decoders."""
    reasons = [*_of_the_radio(owner), *_of_the_caps(owner, decoders), *_of_the_places(owner), *_of_the_units(owner)]
    return {
        parameter.name: f"{parameter.name} = {parameter.show(getattr(owner, parameter.name))} has no effect {reason}"
        for parameter, reason in reasons
        if _is_set(owner, parameter.name)
    }


def warn_of_idle_keys(
    *owners: Scenario | Frame, decoders: Sequence[Decoder] = DECODERS, needed: Collection[Parameter[Any]] = ()
) -> None:
    """Warn of each key that has no effect in any scenario with that value. The `needed` keys are known to have one."""
    idle_by_owner = [(owner, idle_keys(owner, decoders)) for owner in owners]
    messages: dict[str, str] = {}
    for owner, idle in idle_by_owner:
        for key in idle:
            if all(key in others for other, others in idle_by_owner if getattr(other, key) == getattr(owner, key)):
                messages.setdefault(key, idle[key])
    for key, message in messages.items():
        if key not in (parameter.name for parameter in needed):
            log.warning(message)


def _is_set(owner: Scenario | Frame, key: str) -> bool:
    return bool(getattr(owner, key) != getattr(Scenario, key))


def _of_the_radio(owner: Scenario | Frame) -> Iterator[tuple[Parameter[Any], str]]:
    if not owner.path_loss:
        yield HORIZON, "without path_loss."
    if owner.horizon == 1:
        yield FAR_LINKS, "at horizon = 1, where no link is far."
    if isinstance(owner, Scenario) and not owner.power_db.vary:
        yield POWER_PER, "without several levels in power_db."
    if _captures_nothing(owner):
        advice = "fading, path_loss or levels in power_db" if isinstance(owner, Scenario) else "path_loss or powers"
        if isinstance(owner, Scenario) and owner.power_db.vary:
            yield CAPTURE_DB, "while no level of power_db stands out by that much, with the noise. Part them further."
        else:
            yield CAPTURE_DB, f"while all powers are equal: no packet stands out from another. Add {advice}."
        yield SNR_DB, "while every lone packet passes the threshold, and no other does."


def _captures_nothing(owner: Scenario | Frame) -> bool:
    """Whether capture reads just what the paper's receiver does: every lone packet, and no other."""
    if owner.capture_db is None or owner.path_loss or owner.residual:
        return False
    if isinstance(owner, Frame):
        return not owner.powers and 0 <= owner.capture_db <= owner.snr_db
    weakest, strongest = (owner.snr_db + end(owner.power_db.values) for end in (min, max))
    stands_out = strongest - 10 * math.log10(1 + 10 ** (weakest / 10)) >= owner.capture_db
    return not (owner.rayleigh or owner.shadowing_db or stands_out) and 0 <= owner.capture_db <= weakest


def _of_the_caps(owner: Scenario | Frame, decoders: Sequence[Decoder]) -> Iterator[tuple[Parameter[Any], str]]:
    stations = owner.stations if isinstance(owner, Scenario) else len(owner.stations)
    if owner.max_rounds is None and (stations == 1 or not any(decoder.cancels_in_space for decoder in decoders)):
        advice = "Add max_rounds = 1 to make each round an iteration."
        yield MAX_ITERATIONS, f"without an exchange between stations: the first iteration has all rounds. {advice}"
    if isinstance(owner, Scenario) and owner.max_iterations is None:
        yield MAX_ROUNDS, "on who is collected without max_iterations: it only delays them."


def _of_the_places(owner: Scenario | Frame) -> Iterator[tuple[Parameter[Any], str]]:
    if isinstance(owner, Scenario) and not owner.path_loss and owner.reach_radius >= math.sqrt(2):
        for parameter in (BOUNDARY, LAYOUT, POPULATION):
            yield parameter, "while every station hears every user. Shorten the reach, or add path_loss."


def _of_the_units(owner: Scenario | Frame) -> Iterator[tuple[Parameter[Any], str]]:
    if isinstance(owner, Scenario) and not owner.has_units:
        yield CHANNELS, "without slot_ms and period_s."
