"""Frames to decode on paper. Each has something to find: more than one round, and not always a happy end."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import count

from aloha_tui.decoding.decoder import decode
from aloha_tui.decoding.trace import Trace
from aloha_tui.model.declaration import Parameter, optional, whole
from aloha_tui.model.decoders import Decoder
from aloha_tui.model.frame import Frame
from aloha_tui.model.places.square import Point
from aloha_tui.model.random_frames import draw_frame
from aloha_tui.model.randomness import below, child
from aloha_tui.model.scenario import Scenario
from aloha_tui.text import InputError, counted, log

MOST = {"stations": 6, "slots": 12, "users": 20}
MOST_SLOTS_UNDER_CAPTURE = 8
"""With more, a sheet has no room for the levels."""
CLOSE_CALL_DB = 1
"""What levels that are printed in whole dB leave open."""
PATIENCE = 1500
"""After so many frames in a row without a find, there is taken to be none."""

# fmt: off
EXERCISES = Parameter(
    "exercises", "exercises", None, optional(whole(1, 500), first=3),
    "So many different frames of the source's size to decode on paper, and then their solutions. "
    "Up to 6 stations, 12 slots and 20 users.")
# fmt: on


def exercises_of(
    scenario: Scenario, decoder: Decoder, number: int, *, users: int, stations: tuple[Point, ...] = ()
) -> list[Trace]:
    """Draw frames for exercises, so that every other one leaves users stuck, as far as this size has both kinds.

    `stations` stand in for the scenario's, which then must draw nothing for a link.
    """
    sizes = {"stations": scenario.stations, "slots": scenario.slots, "users": users}
    limits = MOST | ({"slots": MOST_SLOTS_UNDER_CAPTURE} if scenario.captures else {})
    if over := [name for name in limits if sizes[name] > limits[name]]:
        most, has = (", ".join(f"{amounts[name]:,} {name}" for name in over) for amounts in (limits, sizes))
        advice = "Name a small source, such as textbook for one station, tour for four, or near-far for capture."
        advice += "" if "stations" in over else " Or lower --slots and --users."
        kind = "An exercise under capture" if scenario.captures else "An exercise"
        raise InputError(f"{kind} has at most {most}, but this has {has}. {advice}", over[0])
    if scenario.error_curve:
        raise InputError("An error curve decides by chance, which no student can work out. Use --capture-db 3.")
    if scenario.stations == scenario.degrees.largest == 1 and not scenario.captures:
        raise InputError("With one station and one replica, nothing can be cancelled. Add --degrees 2.", "degrees")
    if decoder == Decoder.NON_COOPERATIVE and not scenario.captures:
        raise InputError("The decoder non-cooperative reads all that it can in one round. Choose another.", "decoder")
    stock, exercises = _Stock(_finds(scenario, decoder, users, stations)), list[Trace]()
    for index in range(number):
        if (trace := stock.take(stuck=bool((below(child(scenario.seed, index // 2), 2) + index) % 2))) is None:
            some = (
                f"Only {counted(index, 'frame')} of this size {'was' if index == 1 else 'were'}"
                if index
                else "No frame of this size was"
            )
            wanted = "more than one round" + (" and no close call" if scenario.captures else "")
            raise InputError(f"{some} found with {wanted}. Change --users, --slots or --degrees.")
        exercises.append(trace)
    if number > 1 and len({bool(trace.stuck) for trace in exercises}) == 1:
        fewer = max(min(users - 1, scenario.checks - 1), 1)
        end, other = ("leaves users stuck", fewer) if exercises[0].stuck else ("ends with all collected", users + 2)
        log.warning(f"Every exercise of this size {end}. --users {other} may give both kinds.")
    return exercises


class _Stock:
    """Frames as they are found, in two piles: those that leave users stuck, and those that do not."""

    def __init__(self, finds: Iterator[Trace]) -> None:
        self._finds = finds
        self._piles: dict[bool, list[Trace]] = {False: [], True: []}
        self._scarce: set[bool] = set()

    def take(self, *, stuck: bool) -> Trace | None:
        """Take a frame that leaves users stuck or not, as asked, or else one of the other kind.

        A vain search is not repeated.
        """
        wanted, other = self._piles[stuck], self._piles[not stuck]
        for _ in range(PATIENCE):
            if wanted or (other and stuck in self._scarce) or (trace := next(self._finds, None)) is None:
                break
            self._piles[bool(trace.stuck)].append(trace)
        if not wanted:
            self._scarce.add(stuck)
        return (wanted or other).pop(0) if wanted or other else None


def _finds(scenario: Scenario, decoder: Decoder, users: int, stations: tuple[Point, ...]) -> Iterator[Trace]:
    """Yield the decodings of distinct random frames that collect new users in two rounds or more."""
    seen, last = set(), 0
    for run in count(1):
        frame = draw_frame(scenario, users=2 * users, run=run)
        trace = decode(_covered_first(replace(frame, stations=stations) if stations else frame, users), decoder)
        heard = tuple(trace.frame.checks.items())
        if len(set(trace.collected_at.values())) > 1 and heard not in seen and not has_a_close_call(trace):
            seen.add(heard)
            last = run
            yield trace
        elif run - last > PATIENCE:
            return


def has_a_close_call(trace: Trace) -> bool:
    """Whether the solution changes with a threshold that is a little higher or lower."""
    if (threshold := trace.frame.capture_db) is None:
        return False
    near = (replace(trace.frame, capture_db=threshold + off) for off in (-CLOSE_CALL_DB, CLOSE_CALL_DB))
    return any(decode(frame, trace.decoder).collected_at != trace.collected_at for frame in near)


def _covered_first(frame: Frame, users: int) -> Frame:
    """Keep so many of a frame's users, covered ones first.

    One that no station hears would stand nowhere on the sheet.
    """
    kept = sorted(frame.links, key=lambda user: not frame.covers(user))[:users]
    return replace(frame, users=tuple(frame.users[user - 1] for user in kept), powers=tuple(map(frame.powers_of, kept)))
