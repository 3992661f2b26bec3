"""What there is to say about one user or station."""

from collections.abc import Callable

from aloha_tui.decoding.causes import blockers, chain, without_cap
from aloha_tui.decoding.trace import NEVER, Event, Trace
from aloha_tui.display.cells import listed
from aloha_tui.model.editing import Node
from aloha_tui.text import counted
from aloha_tui.views.decode.pictures.narration import slots, stations, users
from aloha_tui.views.decode.pictures.step_state import StepState
from aloha_tui.views.decode.pictures.strength import drowned, margin, too_weak


def describe(state: StepState, node: Node) -> str:
    """One line on whom a station hears, or on where a user sends and is heard."""
    if node.kind == "B":
        name = state.frame.name_of(node.number)
        return (
            f"{name} · " if name else ""
        ) + f"hears {users(sorted({link.user for link in state.own_links})) or 'nobody'}"
    user = state.frame.users[node.number - 1]
    faded = f" · {counted(len(user.faded), 'link')} faded" if user.faded else ""
    levels = ", ".join(f"{level:+.3g}" for level in state.frame.powers_of(node.number).power_db)
    faded += f" · power {levels} dB" if state.frame.capture else ""
    hearers = stations(state.frame.hearers(node.number), most=5) or "nobody"
    return f"sends in {slots(user.slots)} · heard by {hearers}{faded}"


def explain(state: StepState, node: Node, fits: Callable[[str], bool] = lambda _: True) -> str:
    """Explain why a user or a station fared as it did, in the longest account that fits."""
    trace = state.trace
    if node.kind == "B":
        accounts = [_station(state, node.number, most) for most in (12, 4)]
    elif node.number in trace.collected_at:
        accounts = _collected(trace, node.number)
    elif state.own_links and state.frame.capture and not state.frame.covers(node.number):
        accounts = [too_weak(state.frame.capture, node.number)]
    elif state.own_links:
        accounts = [_stuck(state, node.number, most) for most in (12, 6, 3)]
    elif state.frame.in_reach[node.number - 1]:
        accounts = [f"{node} is uncovered: all its copies faded out."]
    else:
        accounts = [f"{node} is uncovered: no station is within reach, so no decoder can collect it."]
    return next((account for account in accounts if fits(account)), accounts[-1])


def _collected(trace: Trace, user: int) -> list[str]:
    *earlier, final = chain(trace, user)
    when = f"Collected in step {trace.collected_at[user]}"
    level = f", {margin(trace, final.link, trace.collected_at[user] - 1)}" if trace.frame.capture else ""
    if not earlier:
        alone = "alone" if len(trace.frame.checks[final.link.check]) == 1 else "readable"
        return [
            f"{when}. It needed nothing: it was {alone} in slot {final.slot} at B{final.station} from the start{level}."
        ]
    last = f"With {users(link.user for link in blockers(trace, final))} cancelled, {_reading(final)}{level}."
    readings = list(map(_reading, earlier))
    needed = f"{when}, after {counted(len(earlier), 'earlier reading')}"
    return [
        f"{needed}: {'; '.join(readings)}. {last}",
        f"{needed}: {', '.join(f'U{event.user} at B{event.station}' for event in earlier)}. {last}",
        *(f"{needed}, the latest: {'; '.join(readings[-count:])}. {last}" for count in (12, 8, 5, 3, 2, 1)),
        f"{needed}. {last}",
    ]


def _reading(event: Event) -> str:
    return f"B{event.station} reads U{event.user} in slot {event.slot}"


def _stuck(state: StepState, user: int, most: int) -> str:
    trace, held = state.trace, state.related_links
    if (step := without_cap(trace).collected_at.get(user)) is not None:
        iteration = without_cap(trace).steps[step].iteration
        return f"U{user} is stuck only by the cap on iterations. Without it, iteration {iteration} would collect it."
    if trace.frame.capture:
        return drowned(without_cap(trace), [user])
    members, checks = sorted({link.user for link in held}), sorted({link.check for link in held})
    hearers = sorted({check.station for check in checks})
    where = f"{counted(len(checks), 'slot')} at {counted(len(hearers), 'station')}"
    if len(checks) <= most:
        where = listed(f"{slots(c.slot for c in checks if c.station == b)} at B{b}" for b in hearers)
    least = "two" if trace.frame.mpr == 1 else str(trace.frame.mpr + 1)
    text = f"Stuck in a stopping set: {users(members, most=most)} fill {where}, "
    text += f"at least {least} in each, so none can be read first."
    if known := [member for member in members if member in trace.collected_at]:
        verb = "is" if len(known) == 1 else "are"
        text += f" {users(known, most=most)} {verb} read elsewhere, but this decoder does not cancel that here."
    return text


def _station(state: StepState, station: int, most: int) -> str:
    trace = state.trace
    read = dict.fromkeys(event.user for event in trace.events if event.station == station)
    sent = sum(message.sender == station for message in trace.messages)
    received = sum(message.receiver == station for message in trace.messages)
    left = sorted({link.user for link in state.own_links if trace.gone_at(link) == NEVER})
    finished = next((index for index, step in enumerate(trace.steps) if station in step.finished), None)
    if not state.own_links:
        return "It has nothing to decode."
    ending = f"It is left with {users(left, most=most)}." if left else f"It is finished in step {finished}."
    traffic = f"sends {counted(sent, 'message')} and receives {received:,}"
    return f"It reads {users(read, most=most) or 'nobody'}, {traffic}. {ending}"
