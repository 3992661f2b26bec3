"""What is said to a student who decodes by hand."""

from collections.abc import Callable

from aloha_tui.decoding.trace import Trace
from aloha_tui.model.decoders import Decoder
from aloha_tui.model.frame import Frame
from aloha_tui.model.radio.links import Check, Link
from aloha_tui.scene.key_bindings import key_for
from aloha_tui.text import counted
from aloha_tui.views.decode.pictures.narration import narrate, slots, stations, users
from aloha_tui.views.decode.pictures.step_state import slot_name
from aloha_tui.views.decode.pictures.strength import nearest_to_reading, shortfall, standing_out
from aloha_tui.views.decode.state import Turn
from aloha_tui.views.decode.your_turn import is_finished, readable_checks, trace_so_far


def rules(frame: Frame, decoder: Decoder) -> str:
    """Say when a slot can be read under a decoder, and what that cancels."""
    reading = "A slot can be read if one user is left in it."
    if frame.mpr > 1:
        reading = f"A slot can be read if up to {frame.mpr} users are left in it."
    if frame.capture:
        reading = f"A packet can be read if it {standing_out(frame)}."
    in_space = decoder.cancels_in_space and len(frame.stations) > 1
    where = {
        (True, True): "in all its slots, at every station",
        (True, False): "in all its slots" + (", at that station only" if len(frame.stations) > 1 else ""),
        (False, True): "in that slot only, at every station",
        (False, False): "there, and nowhere else",
    }[decoder.cancels_in_time, in_space]
    return f"{reading} A read user is cancelled {where}."


def rules_on_paper(frame: Frame, decoder: Decoder) -> str:
    """The rules, with what else a student needs who gets no answer to a wrong move."""
    said = [rules(frame, decoder)]
    if frame.capture and frame.residual:
        said.append(f"Cancelling leaves {100 * frame.residual:g}% of its power.")
    if frame.capture:
        said.append("Add powers, not dB: 10 dB, 10 dB and the noise at 0 dB are 10 + 10 + 1 = 21, or 13.2 dB.")
    if frame.max_iterations:
        said.append("In an iteration each station reads in rounds, and only then tells the others.")
        said.append(f"Stop after {counted(frame.max_iterations, 'iteration')}.")
        if frame.max_rounds:
            said.append(f"An iteration has at most {counted(frame.max_rounds, 'round')}.")
    if unheard := [user for user, links in frame.links.items() if not links]:
        said.append(f"No station hears {users(unheard)}.")
    return " ".join(said)


def question(turn: Turn) -> str:
    return "Solved." if turn.outcome == "solved" else "Your turn: pick or click a slot that can be read."


def remark(turn: Turn, fits: Callable[[str], bool]) -> str:
    """The answer to the student's last move. It never tells what can be read next, unless asked."""
    trace = trace_so_far(turn)
    match turn.outcome:
        case "read":
            return _reading(trace)
        case "wrong":
            return f"Not {slot_name(turn.frame, turn.chosen)}: {_why_not(trace, turn.chosen)}."
        case "hinted":
            return _hint(turn)
        case "shown":
            return f"Hint: try {slot_name(turn.frame, turn.chosen)}."
        case "early":
            return "Not yet: more users can be collected."
        case "solved":
            end = len(trace.steps) - 1
            return "Right. " + narrate(trace, end, lambda text: fits(f"Right. {text}"), by_hand=True)
    return rules(turn.frame, turn.decoder)


def _reading(trace: Trace) -> str:
    step, index = trace.steps[-1], len(trace.steps) - 1
    station, read = step.events[0].station, [event.user for event in step.events]
    known = ", already collected" if all(trace.collected_at[user] < index for user in read) else ""
    gone = [link for link, event in step.subtracted if link != event.link]
    here, elsewhere = (
        [link.slot for link in gone if link.station == station],
        {link.station for link in gone} - {station},
    )
    places = ([f"in {slots(here)}"] if here else []) + ([f"at {stations(sorted(elsewhere))}"] if elsewhere else [])
    cancelled = f" Also cancelled {', and '.join(places)}." if places else ""
    return f"Yes: {slot_name(trace.frame, step.events[0].link.check)} gives {users(read)}{known}.{cancelled}"


def _why_not(trace: Trace, check: Check) -> str:
    frame, step = trace.frame, len(trace.steps) - 1
    if not (left := trace.left_in(check, step)):
        return "nobody is left in it" if check in frame.checks else "nobody was heard in it"
    if frame.capture:
        best = nearest_to_reading(trace, (Link(user, *check) for user in left), step)
        return f"U{best.user} is {shortfall(trace, best, step)}"
    most = f", and {frame.mpr} is the most" if frame.mpr > 1 else ""
    return f"{users(left)} are {'both' if len(left) == 2 else 'all'} still there{most}"


def _hint(turn: Turn) -> str:
    if is_finished(turn):
        return f"Hint: can any slot still give a new user? If not, press {key_for('nothing-left', 'n')}."
    check, frame = readable_checks(turn)[0], turn.frame
    half = (frame.slots + 1) // 2
    near = f"slots 1 to {half}" if check.slot <= half else f"slots {half + 1} to {frame.slots}"
    where = f"B{check.station}" if len(frame.stations) > 1 else near if frame.slots > 3 else "each slot in turn"
    return f"Hint: look at {where}. {key_for('hint', 'h')} again shows the slot."
