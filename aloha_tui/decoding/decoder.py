"""The step-by-step decoder. It follows the model's definition word for word, and the kernel is tested against it."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import count, islice

from aloha_tui.decoding.trace import Event, Message, Step, Trace
from aloha_tui.model import limits
from aloha_tui.model.decoders import Decoder, read_decoder
from aloha_tui.model.frame import Frame
from aloha_tui.model.radio.links import Check, Link
from aloha_tui.text import InputError


def decode(frame: Frame, decoder: str = "spatio-temporal") -> Trace:
    """Decode one frame and record every step."""
    if not isinstance(frame, Frame):
        raise InputError(f"decode needs a Frame, not a {type(frame).__name__}. Use draw_frame on a scenario.")
    limits.DECODE.check(limits.frame_size(frame))
    network = _Network(frame, read_decoder(decoder))
    steps = [Step("start", cleaned=tuple(sorted(network.clean_checks)))]
    for iteration in islice(count(1), frame.max_iterations):
        if not network.clean_checks:
            break
        rounds = list(islice(network.rounds(iteration), frame.max_rounds))
        steps += rounds
        if network.decoder.cancels_in_space:
            exchange = network.exchange(iteration, [event for step in rounds for event in step.events])
            if exchange.messages:
                steps.append(exchange)
    steps.append(Step("end", steps[-1].iteration))
    return Trace(frame, network.decoder, tuple(steps), cut_short=bool(network.clean_checks))


def decode_by_hand(frame: Frame, decoder: Decoder, picks: Iterable[Check], *, ended: bool = False) -> Trace:
    """A step for each clean check that is picked. What it yields is cancelled and passed on at once."""
    network, steps = _Network(frame, decoder), [Step("start")]
    for number, check in enumerate(picks, 1):
        step = network.read([check], 1, number)
        if decoder.cancels_in_space:
            passed = network.exchange(1, list(step.events))
            step = replace(step, messages=passed.messages, subtracted=step.subtracted + passed.subtracted)
        steps.append(step)
    return Trace(frame, decoder, (*steps, *([Step("end", 1)] if ended else [])), cut_short=False)


class _Network:
    """What the stations still hear."""

    def __init__(self, frame: Frame, decoder: Decoder) -> None:
        self.frame = frame
        self.decoder = decoder
        self.holds = {check: set(users) for check, users in frame.checks.items()}
        self.clean_checks = {check for check in self.holds if self._is_clean(check)}
        self.links_left = Counter(link.station for links in frame.links.values() for link in links)

    def rounds(self, iteration: int) -> Iterator[Step]:
        for number in count(1):
            if not self.clean_checks:
                return
            yield self.read(sorted(self.clean_checks), iteration, number)

    def read(self, checks: list[Check], iteration: int, number: int) -> Step:
        """One round, in which these clean checks are read at once."""
        events = tuple(
            Event(iteration, number, *check, user)
            for check in checks
            for user in self.frame.receiver.readable(check, self.holds[check])
        )
        self.clean_checks -= set(checks)
        read = [(event.link, event) for event in events]
        cancelled = [(link, event) for event in events for link in self._known_links(event, event.station)]
        return Step("round", iteration, number, events, (), *self._subtract(read + cancelled))

    def exchange(self, iteration: int, events: list[Event]) -> Step:
        deliveries = [
            (event, station)
            for event in events
            for station in self.frame.hearers(event.user)
            if station != event.station
        ]
        messages = sorted({Message(iteration, event.station, station, event.user) for event, station in deliveries})
        cancelled = [(link, event) for event, station in deliveries for link in self._known_links(event, station)]
        return Step("exchange", iteration, 0, (), tuple(messages), *self._subtract(cancelled))

    def _known_links(self, event: Event, station: int) -> list[Link]:
        """The links that a station can subtract once it knows of a reading."""
        slots = self.frame.users[event.user - 1].slots if self.decoder.cancels_in_time else (event.slot,)
        return [Link(event.user, station, slot) for slot in slots]

    def _subtract(
        self, links: Iterable[tuple[Link, Event]]
    ) -> tuple[tuple[tuple[Link, Event], ...], tuple[Check, ...], tuple[int, ...]]:
        """Remove links. Return those that were still there, the checks made clean and the stations finished."""
        subtracted = []
        for link, cause in links:
            if link.user in self.holds.get(link.check, ()):
                self.holds[link.check].remove(link.user)
                self.links_left[link.station] -= 1
                subtracted.append((link, cause))
        touched = {link.check for link, _ in subtracted}
        clean = set(filter(self._is_clean, touched))
        cleaned = clean - self.clean_checks
        self.clean_checks = (self.clean_checks - touched) | clean
        finished = {check.station for check in touched if not self.links_left[check.station]}
        return tuple(subtracted), tuple(sorted(cleaned)), tuple(sorted(finished))

    def _is_clean(self, check: Check) -> bool:
        return bool(self.frame.receiver.readable(check, self.holds[check]))
