"""Your turn: the student decodes, one slot at a time."""

from dataclasses import replace
from functools import lru_cache

from aloha_tui.decoding.decoder import decode_by_hand
from aloha_tui.decoding.trace import Trace
from aloha_tui.model.radio.links import Check
from aloha_tui.scene.key_bindings import key_for
from aloha_tui.scene.scene import Scene
from aloha_tui.text import InputError
from aloha_tui.views.decode.changes import trace_of
from aloha_tui.views.decode.state import DecodeState, Turn

MOST_STATIONS, MOST_SLOTS, MOST_USERS = 8, 20, 40


def check_size(scene: Scene, advice: str) -> None:
    frame = scene.frame
    if len(frame.stations) > MOST_STATIONS or frame.slots > MOST_SLOTS or len(frame.users) > MOST_USERS:
        raise InputError(
            f"By hand a frame has at most {MOST_STATIONS} stations, {MOST_SLOTS} slots and {MOST_USERS} users. "
            + advice
        )


def switch(scene: Scene) -> Scene:
    """Start the student's turn at decoding, or end it."""
    if not scene[DecodeState].exercise:
        check_size(scene, f"Lower those, or press {key_for('demo', 'f')} for a small one.")
    return scene.updated(
        DecodeState, exercise=not scene[DecodeState].exercise, turn=None, step=0, inspect=None, editing=False
    )


def turn_of(scene: Scene) -> Turn:
    """The student's turn so far.

    Another frame or decoder begins anew, on the fullest slot, which gives no answer away.
    """
    turn, frame, decoder = scene[DecodeState].turn, scene.frame, scene[DecodeState].decoder
    if turn and (turn.frame, turn.decoder) == (frame, decoder):
        return turn
    return Turn(frame, decoder, max(frame.checks, key=lambda check: len(frame.checks[check]), default=Check(1, 1)))


@lru_cache(maxsize=4)
def trace_so_far(turn: Turn) -> Trace:
    return decode_by_hand(turn.frame, turn.decoder, turn.picks, ended=turn.outcome == "solved")


def readable_checks(turn: Turn) -> list[Check]:
    """The checks that the student can read now. First come those that give a new user."""
    trace, step = trace_so_far(turn), len(turn.picks)
    users = {check: trace.readable(check, step) for check in turn.frame.checks}
    return sorted(filter(users.__getitem__, users), key=lambda check: set(users[check]) <= trace.collected_at.keys())


def is_finished(turn: Turn) -> bool:
    """Whether nobody more can be collected. The order of reading cannot change who is, and a cap does not apply."""
    whole = trace_of(replace(turn.frame, max_iterations=None), turn.decoder)
    return trace_so_far(turn).collected == whole.collected


def _with(scene: Scene, **changes: object) -> Scene:
    turn = turn_of(scene)
    return scene if turn.outcome == "solved" else scene.updated(DecodeState, turn=replace(turn, **changes))  # type: ignore[arg-type]


def move(scene: Scene, stations: int, slots: int) -> Scene:
    (station, slot), frame = turn_of(scene).chosen, scene.frame
    return choose(
        scene, Check((station + stations - 1) % len(frame.stations) + 1, (slot + slots - 1) % frame.slots + 1)
    )


def choose(scene: Scene, check: Check) -> Scene:
    """Choose a check. The remark on a wrong or revealed slot goes, but a hint or a reading stays."""
    outcome = turn_of(scene).outcome
    return _with(scene, chosen=check, outcome="" if outcome in ("wrong", "shown") else outcome)


def read(scene: Scene) -> Scene:
    turn = turn_of(scene)
    if turn.chosen in readable_checks(turn):
        return _with(scene, picks=(*turn.picks, turn.chosen), outcome="read")
    return _with(scene, outcome="wrong")


def hint(scene: Scene) -> Scene:
    """Give the student a hint: first where to look, and then the slot itself."""
    turn = turn_of(scene)
    if turn.outcome in ("hinted", "shown") and not is_finished(turn):
        return _with(scene, chosen=readable_checks(turn)[0], outcome="shown")
    return _with(scene, outcome="hinted")


def claim_the_end(scene: Scene) -> Scene:
    return _with(scene, outcome="solved" if is_finished(turn_of(scene)) else "early")
