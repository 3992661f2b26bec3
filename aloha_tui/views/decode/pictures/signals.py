"""What each station still hears in each slot: by name while that fits, and then as a heat grid of counts."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from aloha_tui.decoding.trace import Trace
from aloha_tui.display.cells import Canvas, Look, Words
from aloha_tui.display.charts.heat import draw_heat, heat_key
from aloha_tui.model.editing import Node
from aloha_tui.model.frame import Frame
from aloha_tui.model.radio.links import Check, Link
from aloha_tui.model.radio.receiver import Capture
from aloha_tui.views.decode.pictures.step_state import FOCUS, StepState
from aloha_tui.views.decode.pictures.strength import levels_key

TITLE = "What each station hears"
_READ: Words = [("[U1]", "collected bold"), " read   "]
_CANCELLED: Words = [("-U1", "later bold"), " cancelled   "]
_DONE: Words = [("✓", "collected"), " all gone"]
_RECEIVED: Words = [("«U1", "exchange bold"), " from a neighbour   "]
_NEXT: Words = [("U1", "bright bold underline"), " readable next"]
_KEY_ROWS = 2
_LEVEL_WIDTHS = (10, 6, 4)
"""The columns that a signal's strength takes: with a bar and a decimal, with the decimal, or in whole dB."""


class _Grid(NamedTuple):
    prefix: str
    token: int
    lines: int
    per_line: tuple[int, ...]
    level: int
    """Columns for a signal's strength."""

    def column_width(self, slot: int) -> int:
        return max(self.per_line[slot - 1] * self.token, len(str(slot)) + 1) + 1


def table_rows(frame: Frame, width: int, height: int) -> int | None:
    """The height of the box that the table would like, or None if only the heat grid fits."""
    grid = _fit(frame, width - 2, height - 2)
    return grid and len(frame.stations) * (grid.lines + 1) + 4 + _KEY_ROWS


@lru_cache(maxsize=16)
def _fit(frame: Frame, width: int, height: int) -> _Grid | None:
    if frame.slots > width:
        return None
    fullest = [1] * frame.slots
    for check, users in frame.checks.items():
        fullest[check.slot - 1] = max(fullest[check.slot - 1], len(users))
    longest = max((len(str(users[-1])) for users in frame.checks.values()), default=1)
    heights = range(1, (height - 1) // len(frame.stations) + 1)
    # Under capture, one under the other with their levels if there is room.
    rich = [(level, lines) for level in _LEVEL_WIDTHS for lines in reversed(heights[: max(fullest)]) if frame.capture]
    for level, lines in (*rich, *((0, lines) for lines in heights)):
        for prefix in ("U", ""):
            per_line = tuple(-(-most // lines) for most in fullest)
            grid = _Grid(prefix, len(prefix) + longest + 2 + level, lines, per_line, level)
            if _margin(frame) + sum(map(grid.column_width, range(1, frame.slots + 1))) <= width + 1:
                return grid
    return None


def _margin(frame: Frame) -> int:
    return len(str(len(frame.stations))) + 3


def draw_signals(canvas: Canvas, state: StepState, *, corner: Words = "") -> None:
    frame = state.frame
    grid = _fit(frame, canvas.width - 2, canvas.height - 2)
    if grid is None:
        _draw_counts(canvas, state, corner)
        return
    foot = "" if not frame.capture else levels_key(frame.capture) if grid.level else "strongest first"
    if not grid.prefix:
        foot = f"user, {foot}" if grid.level else ", ".join(filter(None, ("users by number", foot)))
    area = canvas.box(TITLE, corner=corner, foot_left=foot)
    stations, slots = len(frame.stations), range(1, frame.slots + 1)
    spare_rows = area.height - 1 - stations * grid.lines
    decoder = state.trace.decoder
    key: list[Words] = [
        [*_READ, *(_CANCELLED if decoder.cancels_in_time else []), *_DONE],
        [*(_RECEIVED if decoder.cancels_in_space else []), *(_NEXT if state.hints else [])],
    ]
    key = key if state.keyed and spare_rows > _KEY_ROWS and area.width > area.measure(key[0]) + 1 else []
    free = spare_rows - len(key)
    gap = min((free - 1) // stations, max(free // (stations + 2), 1), 6) if free > 0 else 0
    spare = min((area.width + 1 - _margin(frame) - sum(map(grid.column_width, slots))) // frame.slots, 16)
    worded = min(map(grid.column_width, slots)) + spare > len(f" slot {frame.slots}")
    x = _margin(frame)
    if not worded:
        area.write(0, 0, "slot", "dim")
    for slot in slots:
        chosen = state.chosen and state.chosen.slot == slot
        area.write(x + 1, 0, f"slot {slot}" if worded else str(slot), "accent bold" if chosen else "dim")
        for station in range(1, stations + 1):
            y = 1 + gap + (station - 1) * (grid.lines + gap)
            area.write(1, y, f"B{station}", state.station_role(station), target=Node("B", station))
            _draw_check(area.part(x, y, grid.column_width(slot) + spare, grid.lines), state, Check(station, slot), grid)
        x += grid.column_width(slot) + spare
        if max(grid.per_line) > 1 and spare < 2 and slot < frame.slots:  # gaps alone would not part the slots
            for y in range(1 + stations * (grid.lines + gap)):
                area.write(x - 1, y, "│", "faint")
    for y, line in enumerate(key, area.height - len(key)):
        area.write(1, y, line, "dim")


def _draw_check(cell: Canvas, state: StepState, check: Check, grid: _Grid) -> None:
    """Draw the users of one check.

    Each keeps its place in the cell from step to step, so that the eye can follow it.
    """
    cell.aim(check)
    users, capture = list(state.frame.checks.get(check, ())), state.frame.capture
    users.sort(key=lambda user: -capture.snr_db(Link(user, *check)) if capture else 0)
    fates = [state.link_state(Link(user, *check)) for user in users]
    readable = state.marked_readable(check)
    if users and all(fate == "gone" for fate in fates):
        cell.write(1, 0, "✓", "collected")
    for position, (user, fate) in enumerate(zip(users, fates, strict=True)):
        link, name = Link(user, *check), f"{grid.prefix}{user}"
        inspected, related = link in state.own_links, link in state.related_links
        before, after, role = {
            "read": ("[", "]", "collected bold"),
            "cancelled": ("-", "", "later bold"),
            "received": ("«", "", "exchange bold"),
            "gone": ("(", ")", "dim"),
            "there": ("", "", "bright bold underline" if user in readable else "text"),
        }[fate]
        if fate == "there" and (state.foresee or state.step.kind == "end"):
            role = "stuck bold" if state.user_state(user) == "stuck" else "collected" if state.foresee else role
        if fate != "gone" or inspected or related:
            y, column = divmod(position, grid.per_line[check.slot - 1])
            lit = FOCUS if inspected else "lit bold" if related and fate in ("there", "gone") else role
            words = [(before, role), (name, lit), (after, role)]
            cell.write(column * grid.token + (not before), y, words, target=Node("U", user))
            if capture and grid.level:
                _draw_level(cell.part((column + 1) * grid.token - grid.level, y), capture, link, grid.level, role)
    if check == state.chosen:
        cell.part(width=cell.width - 1).highlight()


def _draw_level(cell: Canvas, capture: Capture, link: Link, width: int, role: str) -> None:
    level, role = capture.level_db(link), role.split()[0]
    x = cell.write(0, 0, f"{level:4.1f} " if width > _LEVEL_WIDTHS[-1] else f"{level:3.0f}", "dim")
    if width == _LEVEL_WIDTHS[0]:
        cell.write(
            x, 0, "▆" * max(round(5 * level / max(_strongest(capture), 1)), 0), "faint" if role == "text" else role
        )


@lru_cache(maxsize=2)
def _strongest(capture: Capture) -> float:
    return max(map(capture.level_db, capture.thresholds))


@lru_cache(maxsize=4)
def _link_table(trace: Trace) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """For each link, the number of its check and the step at which it goes."""
    links = [link for links in trace.frame.links.values() for link in links]
    checks = [(link.station - 1) * trace.frame.slots + link.slot - 1 for link in links]
    return np.array(checks, dtype=np.int64), np.array([trace.gone_at(link) for link in links], dtype=np.int64)


def users_left(state: StepState) -> NDArray[np.int64]:
    """Check degrees after this step, by station and slot."""
    frame, (checks, gone_at) = state.frame, _link_table(state.trace)
    counts = np.bincount(checks[gone_at > state.index], minlength=len(frame.stations) * frame.slots)
    return counts.reshape(len(frame.stations), frame.slots)


def grid_rows(frame: Frame, look: Look, most: int) -> int:
    """The height of the heat grid, which gives every slot the same room if that leaves little unused."""
    per_row = 2 if look.has_ramp else 1
    per_slot = max(min(most * per_row // frame.slots, 2 * per_row), 1)
    even = -(-frame.slots * per_slot // per_row)
    return min(even if 5 * even >= 4 * most else 2 * frame.slots, most)


def _draw_counts(canvas: Canvas, state: StepState, corner: Words) -> None:
    """Draw the checks' degrees as a heat grid.

    Stations run across and slots down, so a finished one is an empty stripe.
    """
    counts = users_left(state).T
    slots, stations = counts.shape
    top = max(4, int(np.percentile(users_left(StepState(state.trace, 0)), 95)))
    key: Words = [("•" if state.focus.kind == "U" else "▲", FOCUS), f" {state.focus}"] if state.focus else ""
    area = canvas.box(
        "Users left in each slot", corner=corner, foot=heat_key(canvas.look, "1", f"{top}+"), foot_left=key
    )
    margin = len(str(slots)) + 2
    room = area.width - margin - 1
    width = stations * (room // stations)
    width = min(width if 5 * width >= 4 * room else room, 12 * stations)
    grid = area.part(margin, 0, width, grid_rows(state.frame, canvas.look, area.height - 1))
    draw_heat(grid, np.where(counts > 0, (counts - 1) / (top - 1), np.nan))
    area.write(margin - 2, 0, "1", "dim")
    area.write(1, grid.height - 1, str(slots), "dim")
    for y, letter in enumerate("slot" if grid.height > 7 else "", grid.height // 2 - 2):
        area.write(margin - 2, y, letter, "dim")
    labels = area.part(margin, grid.height, grid.width, 1)
    focus = state.focus.number if state.focus and state.focus.kind == "B" else None
    pointer = focus and (2 * focus - 1) * grid.width // (2 * stations)
    for x, name in [(0, "B1"), (grid.width - len(f"B{stations}"), f"B{stations}")][:stations]:
        if pointer not in range(x, x + len(name)):
            labels.write(x, 0, name, "station")
    for station in range(stations if grid.width else 0):
        grid.part(station * grid.width // stations, 0, max(grid.width // stations, 1)).aim(Node("B", station + 1))
    for _, station, slot in state.own_links if state.focus and state.focus.kind == "U" else ():
        grid.write((2 * station - 1) * grid.width // (2 * stations), (slot - 1) * grid.height // slots, "•", FOCUS)
    if pointer is not None:
        labels.write(pointer, 0, "▲", FOCUS)
