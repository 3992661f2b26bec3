"""What a step did, in plain sentences made from the trace."""

import re
from collections.abc import Callable, Iterable
from itertools import groupby

from aloha_tui.decoding.causes import too_late, without_cap
from aloha_tui.decoding.trace import Event, Step, Trace
from aloha_tui.display.cells import Span, listed
from aloha_tui.model.radio.links import Check, Link
from aloha_tui.text import counted
from aloha_tui.views.decode.pictures.step_state import step_role
from aloha_tui.views.decode.pictures.strength import drowned, margin, standing_out

MOST_IN_DETAIL = 8


def users(numbers: Iterable[int], *, most: int = MOST_IN_DETAIL) -> str:
    return listed((f"U{number}" for number in numbers), most=most)


def stations(numbers: Iterable[int], *, most: int = MOST_IN_DETAIL) -> str:
    return listed((f"B{number}" for number in numbers), most=most)


def slots(numbers: Iterable[int]) -> str:
    chosen = sorted(set(numbers))
    return f"slot{'s' if len(chosen) > 1 else ''} {listed(chosen)}"


def tinted(text: str, role: str) -> list[str | Span]:
    """The text with its users in `role` and its stations in theirs."""
    pieces = re.split(r"\b([UB]\d+)\b", text)
    return [piece if i % 2 == 0 else (piece, "station" if piece[0] == "B" else role) for i, piece in enumerate(pieces)]


def headline(trace: Trace, index: int) -> list[str | Span]:
    step = trace.steps[index]
    if step.kind in ("start", "end"):
        return [("Before decoding" if step.kind == "start" else "Decoding has ended", "bright bold")]
    doing = "reading clean slots" if step.round == 1 else "temporal cancellation"
    if trace.frame.capture:  # a packet is read through others, and cancelling in its own slot may free the next
        doing = "reading what stands out" if step.round == 1 else "cancelling, and reading on"
    what = "exchange: spatial cancellation" if step.kind == "exchange" else f"round {step.round}: {doing}"
    if trace.iterations == 1 == len(trace.frame.stations):
        return [(f"Round {step.round}", "bright bold"), (" · ", "dim"), (doing, f"{step_role(step)} bold")]
    return [
        (f"Iteration {step.iteration} of {trace.iterations}", "bright bold"),
        (" · ", "dim"),
        (what, f"{step_role(step)} bold"),
    ]


def skips(trace: Trace, since: int | None, index: int) -> bool:
    """Whether the account after `since` is of several steps, and so names them itself."""
    return since is not None and since + 1 < index and trace.steps[index].kind != "end"


def narrate(
    trace: Trace,
    index: int,
    fits: Callable[[str], bool] = lambda _: True,
    *,
    about: str = "",
    since: int | None = None,
    by_hand: bool = False,
) -> str:
    """Describe a step, or all after `since`, in the longest account that fits.

    By hand, iterations are not mentioned.
    """
    step = trace.steps[index]
    if step.kind == "start":
        accounts = _start(trace, about)
    elif step.kind == "end":
        accounts = [_end(trace, most, by_hand) for most in (20 if by_hand else MOST_IN_DETAIL, 3, 0)]
    elif since is not None and skips(trace, since, index):
        accounts = [_skipped(trace, since, index)]
    else:
        deeds = _round(trace, step) if step.kind == "round" else _exchange(trace, step)
        freed, finished = _freed(trace, index), _finished(step)
        accounts = [f"{deed} {result}{finished}" for deed in deeds for result in freed]
    return next((account for account in accounts if fits(account)), min(accounts, key=len))


def _skipped(trace: Trace, since: int, index: int) -> str:
    kinds = [step.kind for step in trace.steps[since + 1 : index + 1]]
    work = listed(counted(kinds.count(kind), kind) for kind in ("round", "exchange") if kind in kinds)
    more, clean = (
        trace.collected_by(index) - trace.collected_by(since),
        sum(bool(trace.readable(c, index)) for c in trace.frame.checks),
    )
    who = f"{more:,} more" if trace.collected_by(since) else f"{more:,}"
    return (
        f"Steps {since + 1} to {index}: in {work}, {who} user{' is' if more == 1 else 's are'} collected. "
        f"{counted(clean, 'slot') if clean else 'No slot'} can be read now."
    )


def _start(trace: Trace, about: str) -> list[str]:
    frame, clean = trace.frame, trace.steps[0].cleaned
    several = sum(len(user.slots) > 1 for user in frame.users)
    who = "Users" if several == len(frame.users) else "Most users" if 2 * several > len(frame.users) else "Some users"
    sending = f"{who} send copies of their packets in several slots."
    if not several:
        sending = "Each user sends its packet in one slot."
    rule = "A station can read a user that is alone in a slot; two or more collide."
    if frame.mpr > 1:
        rule = f"A station can read a slot that holds up to {frame.mpr} users; more collide."
    if frame.capture:
        rule = f"A station can read a packet that {standing_out(frame)}."
    faded = sum(len(near) * len(user.slots) for near, user in zip(frame.in_reach, frame.users, strict=True)) - sum(
        map(len, frame.links.values())
    )
    fading = f" {counted(faded, 'link')} faded out: neither heard nor in the way." if faded else ""
    now = f"{counted(len(clean), 'slot')} can be read." if clean else "No slot can be read."
    framed = [f"{sending} {rule}{fading} {about}", f"{rule} {about}"] if about else []
    return [*framed, f"{sending} {rule}{fading} {now}", f"{rule}{fading} {now}", now]


def _round(trace: Trace, step: Step) -> list[str]:
    read = {event.link for event in step.events}
    cancelled = [link for link, _ in step.subtracted if link not in read]
    who, where = {event.user for event in step.events}, {event.station for event in step.events}
    new = sum(trace.steps[trace.collected_at[user]] is step for user in who)
    novelty = "" if new == len(who) else f" ({new:,} new)"
    if cancelled:
        after = f" {_copies(len(cancelled))} subtracted from other slots."
    else:
        left = not trace.decoder.cancels_in_time and any(len(trace.frame.users[user - 1].slots) > 1 for user in who)
        after = " This decoder leaves any copies in other slots." if left else ""
    verb = "reads" if len(where) == 1 else "read"
    readers = counted(len(where), "station") if len(trace.frame.stations) > 1 else "The station"
    summary = f"{readers} {verb} {counted(len(who), 'user')}{novelty}.{after}"
    if len(step.events) > MOST_IN_DETAIL:
        return [summary]
    reading = "; ".join(
        f"B{station} reads {_readings(trace, list(events))}"
        for station, events in groupby(step.events, lambda e: e.station)
    )
    # Only if every reading has a copy to subtract can that be said of them all.
    if {link[:2] for link in cancelled} == {link[:2] for link in read}:
        copies = "its copy" if len(cancelled) == 1 else "its copies" if len(who) == 1 else "their copies"
        packet = "packet" if len(who) == 1 else "packets"
        alone = f" Knowing the {packet}, it subtracts {copies} from {slots(link.slot for link in cancelled)}."
        after = alone if len(where) == 1 else " Each subtracts what it read from its other slots."
    elif cancelled:
        after = f" {_subtracting(cancelled)} from other slots."
    return [f"{reading}.{after}", *([f"{reading}."] if trace.frame.capture else []), summary]


def _subtracting(links: Iterable[Link]) -> str:
    by_station = groupby(sorted({(link.station, link.user) for link in links}), lambda pair: pair[0])
    return listed(f"B{station} subtracts {users(user for _, user in readings)}" for station, readings in by_station)


def _copies(number: int) -> str:
    return "1 copy is" if number == 1 else f"{number:,} copies are"


def _readings(trace: Trace, events: list[Event]) -> str:
    if trace.frame.capture:
        before = trace.gone_at(events[0].link) - 1
        return listed(f"U{event.user} in slot {event.slot} ({margin(trace, event.link, before)})" for event in events)
    return listed(
        f"{users(event.user for event in group)} in slot {slot}" for slot, group in groupby(events, lambda e: e.slot)
    )


def _exchange(trace: Trace, step: Step) -> list[str]:
    messages = step.messages
    sent = len({message.user for message in messages})
    summary = f"Stations pass on {counted(sent, 'user')} in {counted(len(messages), 'message')}."
    if step.subtracted:
        summary += f" {_copies(len(step.subtracted))} subtracted."
    if len(messages) > MOST_IN_DETAIL:
        return [summary]
    telling = "; ".join(
        f"B{sender} sends "
        + listed(
            f"{users(m.user for m in group)} to B{receiver}" for receiver, group in groupby(sent, lambda m: m.receiver)
        )
        for sender, sent in groupby(messages, lambda message: message.sender)
    )
    one = len({message.receiver for message in messages}) == 1
    subtracted = [link for link, _ in step.subtracted]
    scope = "" if trace.decoder.cancels_in_time else ", in that slot only"
    if not subtracted:
        effect = f", which {'has' if one else 'have'} nothing left to subtract"
    elif {link[:2] for link in subtracted} == {(message.user, message.receiver) for message in messages}:
        effect = f", which subtract{'s' if one else ''} {'it' if sent == 1 else 'them'}{scope}"
    else:
        effect = f". {_subtracting(subtracted)}{scope}"
    return [f"{telling}{effect}.", summary]


def _freed(trace: Trace, index: int) -> list[str]:
    step, frame = trace.steps[index], trace.frame
    clean = "readable" if frame.capture else "clean"
    if not step.cleaned:
        return [f"No slot becomes {clean}."]
    waiting = step.round == frame.max_rounds and step.iteration != frame.max_iterations
    waits = f" The cap on rounds makes {'it' if len(step.cleaned) == 1 else 'them'} wait." if waiting else ""
    summary = f"That makes {counted(len(step.cleaned), 'slot')} {clean}.{waits}"
    if len(step.cleaned) > MOST_IN_DETAIL:
        return [summary]

    def at(check: Check) -> str:
        return f" at B{check.station}" if len(frame.stations) > 1 else ""

    def alone(check: Check) -> str:
        how = "alone" if len(trace.left_in(check, index)) == 1 and not frame.capture else "readable"
        return f"{users(trace.readable(check, index))} {how} in slot {check.slot}{at(check)}"

    return [f"That leaves {listed(map(alone, step.cleaned))}.{waits}", summary]


def _finished(step: Step) -> str:
    if not step.finished:
        return ""
    who = stations(step.finished) if len(step.finished) <= 4 else counted(len(step.finished), "station")
    return f" {who} {'is' if len(step.finished) == 1 else 'are'} finished."


def _end(trace: Trace, most: int, by_hand: bool) -> str:
    def who(numbers: tuple[int, ...]) -> str:
        named = users(numbers, most=most) if len(numbers) <= most else counted(len(numbers), "user")
        return f"{named} {'is' if len(numbers) == 1 else 'are'}"

    def why(reason: str) -> str:
        return f": {reason}." if most else "."

    text = (
        f"Collected {len(trace.collected):,} of {len(trace.frame.users):,} "
        f"in {counted(trace.iterations, 'iteration')}, with {counted(len(trace.messages), 'message')}."
    )
    if len(trace.frame.stations) == 1:
        rounds = counted(sum(step.kind == "round" for step in trace.steps), "round")
        text = f"Collected {len(trace.collected):,} of {len(trace.frame.users):,} in {rounds}."
    if by_hand:
        text = f"Collected {len(trace.collected):,} of {len(trace.frame.users):,}."
    if late := too_late(trace):
        text += f" {who(late)} stuck" + why("the cap on iterations ended decoding")
    if held := tuple(user for user in trace.stuck if user not in without_cap(trace).collected_at):
        shared = f"each of {'its' if len(held) == 1 else 'their'} slots still holds "
        shared += "somebody else" if trace.frame.mpr == 1 else f"more than {trace.frame.mpr} users"
        shared = "in every slot, too little stands out from the rest" if trace.frame.capture else shared
        text += f" {who(held)} stuck{' for good' if late else ''}" + why(shared)
        if trace.frame.capture and most >= MOST_IN_DETAIL >= len(held):
            text = f"{text.removesuffix(why(shared))}. {drowned(without_cap(trace), held)}"
    if trace.uncovered:
        text += f" {who(trace.uncovered)} uncovered" + why(
            f"no station hears {'it' if len(trace.uncovered) == 1 else 'them'}"
            + (" well enough" if trace.frame.capture else "")
        )
    return text
