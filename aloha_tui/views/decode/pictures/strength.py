"""Why a packet can be read through others, or cannot, in dB."""

from collections.abc import Iterable

from aloha_tui.decoding.trace import Trace
from aloha_tui.display.cells import listed
from aloha_tui.model.frame import Frame
from aloha_tui.model.radio.decibels import NEVER_DB
from aloha_tui.model.radio.links import Link
from aloha_tui.model.radio.receiver import Capture
from aloha_tui.views.decode.pictures.step_state import slot_name

_IN_THE_WAY = {"residue": "what cancelling left", "beyond": "users out of reach"}


def levels_key(capture: Capture) -> str:
    return "dB over the noise" + (" and far users" if capture.has_far_noise else "")


def margin(trace: Trace, link: Link, step: int, *, rest: str = "the rest") -> str:
    """Say by how many dB a link stands out from the rest of its check after a step."""
    capture, left = trace.frame.capture, trace.left_in(link.check, step)
    assert capture
    quiet = sum(capture.in_the_way(link, left).values()) == 1
    return _against(capture.sinr_db(link, left), "the noise" if quiet else rest)


def nearest_to_reading(trace: Trace, links: Iterable[Link], step: int) -> Link:
    """The link that misses its threshold by least after a step."""
    capture = trace.frame.capture
    assert capture
    return max(
        links, key=lambda link: capture.sinr_db(link, trace.left_in(link.check, step)) - capture.thresholds[link]
    )


def shortfall(trace: Trace, link: Link, step: int) -> str:
    """Say why a link cannot be read under capture. The noise is named, as it may be what tips a close call."""
    assert trace.frame.capture
    return f"{margin(trace, link, step, rest='the rest plus noise')}, and {need(trace.frame.capture, link)}"


def _against(level: float, what: str) -> str:
    return f"{abs(level):.1f} dB {'above' if round(level, 1) >= 0 else 'below'} {what}"


def need(capture: Capture, link: Link) -> str:
    threshold = capture.thresholds[link]
    return "the error curve loses this copy at any level" if threshold >= NEVER_DB else f"it needs {threshold:.3g} dB"


def too_weak(capture: Capture, user: int) -> str:
    link = max(capture.frame.links[user], key=lambda link: capture.snr_db(link) - capture.thresholds[link])
    level = _against(capture.snr_db(link), "the noise")
    return (
        f"U{user} is too weak, and so uncovered: at best, at B{link.station}, it is {level}, and {need(capture, link)}."
    )


def drowned(trace: Trace, users: Iterable[int]) -> str:
    """Say why users stay stuck under capture, told by the link that comes nearest to being read."""
    capture, end = trace.frame.capture, len(trace.steps)
    assert capture
    links = filter(capture.could_read, (link for user in users for link in trace.frame.links[user]))
    link = nearest_to_reading(trace, links, end)
    left = trace.left_in(link.check, end)
    parts = capture.in_the_way(link, left)
    rivals = sorted(set(left) - {link.user}, key=lambda other: -capture.snr_db(Link(other, *link.check)))
    # Levels are shown over the far users, so those are to blame only if the link fails against them alone.
    blameless = {"noise", *(["beyond"] if capture.level_db(link) >= capture.thresholds[link] else [])}
    worst = max(parts.keys() - blameless, key=parts.__getitem__)
    by = _IN_THE_WAY.get(worst) or listed((f"U{other}" for other in rivals), most=3)
    where = slot_name(trace.frame, link.check)
    return f"U{link.user} is drowned by {by}: at best, in {where}, it is {shortfall(trace, link, end)}."


def standing_out(frame: Frame) -> str:
    """Say what a packet must do to be read under capture."""
    needed = "as far as its error curve asks" if frame.error_curve else f"{frame.capture_db:g} dB or more"
    return f"stands {needed} above the rest of its slot and the noise"
