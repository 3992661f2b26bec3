"""One step of one decoding. The map, the signals and the graph all ask this, so they always agree."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from aloha_tui.decoding.causes import blockers, chain, stopping_set
from aloha_tui.decoding.trace import NEVER, Step, Trace
from aloha_tui.model.editing import Node
from aloha_tui.model.frame import Frame
from aloha_tui.model.radio.links import Check, Link

UserState = Literal["waiting", "new", "collected", "stuck", "uncovered"]
LinkState = Literal["there", "read", "cancelled", "received", "gone"]

USER_MARKS: dict[UserState, tuple[str, str]] = {
    "waiting": ("○", "text"),
    "new": ("◉", "collected bold"),
    "collected": ("●", "collected"),
    "stuck": ("!", "stuck bold"),
    "uncovered": ("∅", "dim"),
}
FOCUS = "lit bold reverse"


@dataclass(frozen=True, eq=False)
class StepState:
    trace: Trace
    index: int
    focus: Node | None = None
    foresee: bool = False
    """Show each user's fate already, as the editor does."""
    hints: bool = True
    """Whether what can be read next is marked."""
    chosen: Check | None = None
    """Where a student's cursor stands."""
    keyed: bool = True
    """Whether the marks of later steps are explained."""

    @property
    def frame(self) -> Frame:
        return self.trace.frame

    @property
    def step(self) -> Step:
        return self.trace.steps[self.index]

    def user_state(self, user: int) -> UserState:
        if not self.frame.covers(user):
            return "uncovered"
        at = self.trace.collected_at.get(user, NEVER)
        if self.foresee or self.step.kind == "end":
            return "stuck" if at == NEVER else "collected"
        return "waiting" if at > self.index else "new" if at == self.index else "collected"

    def link_state(self, link: Link) -> LinkState:
        at = self.trace.gone_at(link)
        if at != self.index:
            return "there" if at > self.index else "gone"
        return "read" if link in self._read else "received" if link in self._received else "cancelled"

    def marked_readable(self, check: Check) -> list[int]:
        """The users of a check that are shown as readable next."""
        shown = self.hints and self.step.kind != "end" and not self.foresee
        return self.trace.readable(check, self.index) if shown else []

    @cached_property
    def _received(self) -> set[Link]:
        return {link for link, cause in self.step.subtracted if link.station != cause.station}

    @cached_property
    def _read(self) -> set[Link]:
        return {event.link for event in self.step.events}

    @cached_property
    def own_links(self) -> set[Link]:
        """The links of the inspected user or station."""
        if self.focus is None:
            return set()
        if self.focus.kind == "U":
            return set(self.frame.links[self.focus.number])
        checks = (check for check in self.frame.checks if check.station == self.focus.number)
        return {Link(user, *check) for check in checks for user in self.frame.checks[check]}

    @cached_property
    def related_links(self) -> set[Link]:
        """The chain that the inspected user needed, or the stopping set that holds it."""
        if self.focus is None or self.focus.kind == "B":
            return set()
        if self.focus.number not in self.trace.collected_at:
            return stopping_set(self.trace, self.focus.number)
        events = chain(self.trace, self.focus.number)
        return {link for event in events for link in (event.link, *blockers(self.trace, event))}

    @cached_property
    def lit_users(self) -> set[int]:
        return set() if self.foresee else {link.user for link in self.own_links | self.related_links}

    def user_role(self, user: int) -> str:
        if self.focus == ("U", user):
            return FOCUS
        role = USER_MARKS[self.user_state(user)][1]
        return f"{'lit' if role == 'text' else role} underline" if user in self.lit_users else role

    def station_role(self, station: int) -> str:
        return FOCUS if self.focus == ("B", station) else "station bold"


def step_role(step: Step) -> str:
    """The colour of a step, as in the paper: for an iteration's first round, its later rounds, or the exchange."""
    if step.kind == "round":
        return "first" if step.round == 1 else "later"
    return "exchange" if step.kind == "exchange" else "text"


def slot_name(frame: Frame, check: Check) -> str:
    return f"slot {check.slot}" + (f" at B{check.station}" if len(frame.stations) > 1 else "")
