"""The radio's parameters, and which of them go together."""

from collections.abc import Mapping
from typing import Any, Protocol

from aloha_tui.model.declaration import Parameter, choice, optional, real
from aloha_tui.model.radio.values import ERROR_CURVES, LEVELS, THRESHOLD, ErrorCurve, Levels
from aloha_tui.text import InputError

# fmt: off
CAPTURE_DB = Parameter(
    "capture_db", "capture dB", None, optional(THRESHOLD, first=3.0),
    "A packet is read if it is so far above the rest and the noise. Without it, every collision is lost.")
ERROR_CURVE = Parameter(
    "error_curve", "error curve", None, ERROR_CURVES,
    "A file with a table of SINR in dB and packet error rate. Stands for capture_db.")
SNR_DB = Parameter(
    "snr_db", "SNR dB", 20.0, real(-150, 150, step=2), "Mean power over noise, at distance r if there is path loss.")
PATH_LOSS = Parameter(
    "path_loss", "path loss α", 0.0, real(0, 8, step=0.5), "Power falls with distance to this exponent, such as 3.5.")
HORIZON = Parameter(
    "horizon", "horizon", 3.0, real(1, 1000, step=1), "With path loss, users within so many times r interfere.")
FAR_LINKS = Parameter(
    "far_links", "far links", "noise", choice("noise", "usable"),
    "With path loss, whether a link between r and the horizon is only noise, or is usable: read and cancelled.")
FADING = Parameter(
    "fading", "fading", "none", choice("none", "rayleigh"), "Whether each replica's power varies at each station.")
SHADOWING_DB = Parameter(
    "shadowing_db", "shadowing dB", 0.0, real(0, 40, step=2),
    "The standard deviation of an offset for each user and station, the same in every slot.")
POWER_DB = Parameter(
    "power_db", "power dB", Levels(), LEVELS,
    "A user's offset: one level, equally likely ones such as 0,6, or uniform over a range such as 3..12.")
POWER_PER = Parameter(
    "power_per", "power per", "user", choice("user", "replica"), "Whether that offset is drawn once, "
    "or for each replica.")
RESIDUAL = Parameter(
    "residual", "residual", 0.0, real(0, 1, step=0.01), "The share of a cancelled signal's power that stays in "
    "the way.")
# fmt: on

THRESHOLDS: tuple[Parameter[Any], ...] = (CAPTURE_DB, ERROR_CURVE)
DEPENDENT: tuple[Parameter[Any], ...] = (
    SNR_DB,
    PATH_LOSS,
    HORIZON,
    FAR_LINKS,
    FADING,
    SHADOWING_DB,
    POWER_DB,
    POWER_PER,
    RESIDUAL,
)
RADIO = (*THRESHOLDS, *DEPENDENT)

MOST_DB, MOST_BY_CHANCE_DB = 150, 165


class Radio(Protocol):
    """The keys of the receiver, which a scenario and a frame both have."""

    @property
    def mpr(self) -> int: ...
    @property
    def capture_db(self) -> float | None: ...
    @property
    def error_curve(self) -> ErrorCurve | None: ...
    @property
    def snr_db(self) -> float: ...
    @property
    def path_loss(self) -> float: ...
    @property
    def horizon(self) -> float: ...
    @property
    def far_links(self) -> str: ...
    @property
    def residual(self) -> float: ...


def captures(owner: Radio) -> bool:
    """Whether packets are read by their power, and not by the paper's rule."""
    return owner.capture_db is not None or owner.error_curve is not None


def _stated(owner: object, parameter: Parameter[Any]) -> str:
    """A key with its value, for a message. Empty if the key is at its default."""
    value = getattr(owner, parameter.name, parameter.default)
    return f"{parameter.name} = {parameter.show(value)}" if value != parameter.default else ""


def check_radio(owner: Radio, *, highest_offset: float, by_chance: float = 0) -> None:
    if not captures(owner):
        if parameter := next((parameter for parameter in DEPENDENT if _stated(owner, parameter)), None):
            raise InputError(
                f"{_stated(owner, parameter)} needs capture_db or error_curve: the paper's receiver knows no power. "
                "Set one, such as capture_db = 3.",
                parameter.name,
            )
        return
    if all(_stated(owner, parameter) for parameter in THRESHOLDS):
        raise InputError("capture_db and error_curve both set the threshold. Keep one.", ERROR_CURVE.name)
    if owner.mpr > 1:
        raise InputError(f"mpr = {owner.mpr} and capture are two different receivers. Keep one.", "mpr")
    if owner.far_links == "usable" and not owner.path_loss:
        raise InputError(
            "far_links = usable needs path_loss: without it there is no link beyond r. Add path_loss = 3.5.",
            FAR_LINKS.name,
        )
    highest = owner.snr_db + highest_offset + 20 * owner.path_loss
    if highest > MOST_DB or highest + by_chance > MOST_BY_CHANCE_DB:
        keys = "snr_db, power_db, path_loss" + (", shadowing_db and fading" if highest <= MOST_DB else "")
        reached, most = (highest, MOST_DB) if highest > MOST_DB else (highest + by_chance, MOST_BY_CHANCE_DB)
        raise InputError(
            f"{keys} let a link reach {reached:g} dB over the noise, but the most is {most}. Lower one.", SNR_DB.name
        )


def with_consequences(owner: Radio, changes: Mapping[str, Any]) -> dict[str, Any]:
    """Complete changes to the radio's keys: a new threshold replaces the old one, and a key goes with the one
    it needs.
    """
    new = dict(changes) | {p.name: p.read(changes[p.name]) for p in THRESHOLDS if p.name in changes}
    if PATH_LOSS.name in new and not PATH_LOSS.read(new[PATH_LOSS.name]):
        new = {FAR_LINKS.name: FAR_LINKS.default} | new
    if any(new.get(parameter.name) is not None for parameter in THRESHOLDS):
        return {parameter.name: None for parameter in THRESHOLDS} | new
    if captures(owner) and all(new.get(p.name, getattr(owner, p.name)) is None for p in THRESHOLDS):
        return {p.name: p.default for p in DEPENDENT if hasattr(owner, p.name)} | new
    return new


def reach_of_interference(owner: Radio) -> float:
    """How far a user interferes, in units of r."""
    return owner.horizon if owner.path_loss else 1.0


def reach_of_reading(owner: Radio) -> float:
    """How far a station can read and cancel a user, in units of r."""
    return owner.horizon if owner.far_links == "usable" else 1.0


def has_noise_links(owner: Radio) -> bool:
    """Whether some links interfere that can be neither read nor cancelled."""
    return reach_of_interference(owner) > reach_of_reading(owner)
