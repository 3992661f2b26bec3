"""Why a user was collected, or why not."""

from bisect import bisect_left
from dataclasses import replace
from functools import lru_cache

from aloha_tui.decoding.decoder import decode
from aloha_tui.decoding.trace import NEVER, Event, Trace
from aloha_tui.model.radio.links import Link


def chain(trace: Trace, user: int) -> list[Event]:
    """The readings that a collected user needed, in order. The last is its own."""
    cause = {link: event for step in trace.steps for link, event in step.subtracted}
    firsts = [event for event in trace.steps[trace.collected_at[user]].events if event.user == user]
    last_reading = min(firsts, key=lambda event: len(trace.frame.checks[event.link.check]))
    needed, open_events = {last_reading}, [last_reading]
    while open_events:
        for link in blockers(trace, open_events.pop()):
            if cause[link] not in needed:
                needed.add(cause[link])
                open_events.append(cause[link])
    return sorted(needed)


def blockers(trace: Trace, event: Event) -> list[Link]:
    """The links that had to go before an event's link could be read."""
    check = event.link.check
    links = sorted((Link(user, *check) for user in trace.frame.checks[check]), key=trace.gone_at)
    links.remove(event.link)

    def suffice(gone: int) -> bool:
        return event.user in trace.frame.receiver.readable(check, {event.user, *(link.user for link in links[gone:])})

    return links[: bisect_left(range(len(links)), True, key=suffice)]


@lru_cache(maxsize=4)
def without_cap(trace: Trace) -> Trace:
    """Decode a trace's frame again without its cap on iterations."""
    return decode(replace(trace.frame, max_iterations=None), trace.decoder) if trace.cut_short else trace


def too_late(trace: Trace) -> tuple[int, ...]:
    """The stuck users that only the cap on iterations keeps from being collected."""
    return tuple(user for user in trace.stuck if user in without_cap(trace).collected_at)


def stopping_set(trace: Trace, user: int) -> set[Link]:
    """The links that hold a stuck user: its own, those that share their checks, and so on outward.

    It spreads from a link only to those that this decoder would cancel along with it.
    """
    trace = without_cap(trace)
    if user in trace.collected_at:
        return set()
    decoder, end = trace.decoder, len(trace.steps) - 1
    held = {link for link in trace.frame.links[user] if trace.gone_at(link) == NEVER}
    frontier = list(held)
    while frontier:
        link = frontier.pop()
        neighbours = {Link(other, *link.check) for other in trace.left_in(link.check, end)} | {
            twin
            for twin in trace.frame.links[link.user]
            if (decoder.cancels_in_space or twin.station == link.station)
            and (decoder.cancels_in_time or twin.slot == link.slot)
            and trace.gone_at(twin) == NEVER
        }
        frontier += neighbours - held
        held |= neighbours
    return held
