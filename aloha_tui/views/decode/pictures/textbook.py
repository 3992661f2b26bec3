"""One station's frame as the textbooks draw it: users down and slots across, or for a crowd a stack in each slot."""

from aloha_tui.display.cells import Canvas, Span, Words
from aloha_tui.display.charts.bars import draw_bar
from aloha_tui.model.editing import Node
from aloha_tui.model.frame import Frame
from aloha_tui.model.radio.links import Check
from aloha_tui.views.decode.pictures.signals import users_left
from aloha_tui.views.decode.pictures.step_state import FOCUS, USER_MARKS, LinkState, StepState
from aloha_tui.views.decode.pictures.strength import levels_key

_MARKS: dict[LinkState, Span] = {
    "there": ("▓", "dim"),
    "read": ("█", "collected"),
    "cancelled": ("▒", "later"),
    "received": ("▒", "exchange"),
    "gone": ("·", "faint"),
}
_KEY: Words = [
    _MARKS["there"],
    " waiting  ",
    _MARKS["read"],
    " read  ",
    _MARKS["cancelled"],
    " cancelled now  ",
    _MARKS["gone"],
    " gone  ",
    ("✓", "collected"),
    " read here",
]
_STATES = {"waiting": "", "new": "read now", "collected": "collected", "stuck": "stuck", "uncovered": "uncovered"}
MARGIN, REMARKS = 6, 10
"""Columns for the users' names, and for their states."""


def has_rows(frame: Frame, width: int, height: int) -> bool:
    """Whether each user gets a row of its own."""
    return len(frame.users) + 5 <= height and 3 * frame.slots <= width - 4 - MARGIN - REMARKS


def draw_textbook(canvas: Canvas, state: StepState, *, corner: Words = "") -> None:
    if has_rows(state.frame, canvas.width, canvas.height):
        levels = levels_key(state.frame.capture) if state.frame.capture else ""
        area = canvas.box("Who sends when", corner=corner, foot_left=_KEY if state.keyed else levels)
        _draw_rows(area.padded(), state)
    else:
        _draw_stacks(canvas, state, corner)


def _draw_rows(area: Canvas, state: StepState) -> None:
    frame, trace = state.frame, state.trace
    pitch = (area.width - MARGIN - REMARKS) // frame.slots
    width = pitch - max(pitch // 4, 1)
    rise = max(min((area.height - 3) // max(len(frame.users), 1), 5), 1)
    height = max(rise - 1, 1)
    area = area.part(y=(area.height - 3 - rise * len(frame.users)) // 2)
    bottom, read_links = 1 + rise * len(frame.users), {event.link for event in trace.events}
    worded = width >= len(f"slot {frame.slots}")
    area.write(0, 0, "" if worded else "slot", "dim")
    area.write(MARGIN, bottom, "─" * (pitch * (frame.slots - 1) + width), "faint")
    area.write(0, bottom + 1, "left" if state.hints else "", "dim")
    for slot in range(1, frame.slots + 1):
        column, left = area.part(MARGIN + (slot - 1) * pitch, 0, width), len(trace.left_in(Check(1, slot), state.index))
        clean, chosen = state.marked_readable(Check(1, slot)), state.chosen == (1, slot)
        count = str(left) if state.hints else "▲" if chosen else ""
        for y, text, role in (
            (0, f"slot {slot}" if worded else str(slot), "accent bold reverse" if chosen else "dim"),
            (
                bottom + 1,
                count,
                "accent" if chosen else "bright bold underline" if clean else "text" if left else "faint",
            ),
        ):
            column.write((width - len(text)) // 2, y, text, role)
    for user, links in frame.links.items():
        band, now = area.part(0, 1 + (user - 1) * rise + (rise > 1), height=height), state.user_state(user)
        middle = (height - 1) // 2
        band.aim(Node("U", user))
        band.write(0, middle, f"U{user}", state.user_role(user))
        band.write_right(middle, _STATES[now], USER_MARKS[now][1])
        moving = [link.slot for link in links if state.link_state(link) in ("read", "cancelled")]
        if len(moving) > 1:
            band.write(MARGIN + (moving[0] - 1) * pitch, middle, "─" * (moving[-1] - moving[0]) * pitch, "later")
        for link in links:
            mark, role = _MARKS[fate := state.link_state(link)]
            if fate == "there":
                role = "lit" if link in state.own_links | state.related_links else "stuck" if now == "stuck" else role
            replica = band.part(MARGIN + (link.slot - 1) * pitch, 0, width)
            for y in range(height):
                replica.write(0, y, mark * width, role)
            if frame.capture and fate != "gone" and width >= 3:
                level = f"{frame.capture.level_db(link):.0f}" + (" dB" if width >= 7 else "")
                replica.write((width - len(level)) // 2, middle, level, f"{role} reverse")
            elif not state.hints and fate == "there" and rise == 1 and width > len(f"U{user}"):  # the bars touch
                replica.write(0, middle, f"U{user}".center(width), f"{role} reverse")
            if fate == "gone" and link in read_links:
                replica.write((width - 1) // 2, middle, "✓", "collected")
    for slot in range(1, frame.slots + 1) if state.chosen else ():
        area.part(MARGIN + (slot - 1) * pitch, 0, pitch).aim(Check(1, slot))


def _draw_stacks(canvas: Canvas, state: StepState, corner: Words) -> None:
    """Draw each slot as a stack of its users.

    The slots run on from one band to the next, each over its own base line.
    """
    frame, left = state.frame, users_left(state)[0]
    margin = len(str(frame.slots)) + 2
    room, rows = max(canvas.width - 3 - margin, 1), canvas.height - 2
    # The widest stacks that leave each band some height. Where even one column each is too much, they share one.
    pitch = next((p for p in (4, 3, 2) if -(-frame.slots * p // room) * 7 <= rows), 1)
    share = -(-frame.slots // max(room * (rows // 2), 1)) if pitch == 1 else 1
    bands = -(-frame.slots // (max(room // pitch, 1) * share))
    across, rise = -(-frame.slots // (bands * share)), max(rows // bands, 2)
    across = -(-across // 10) * 10 if -(-across // 10) * 10 * pitch <= room else across
    top = max(int(users_left(StepState(state.trace, 0)).max()), 1)
    ended, read = state.step.kind == "end", {event.slot for event in state.step.events}
    inspected_slots = {link.slot for link in state.own_links} if state.focus and state.focus.kind == "U" else set()
    key: list[str | Span] = [
        ("█", "stuck" if ended else "dim"),
        f" replicas {'stuck' if ended else 'left'}, up to {top}  ",
    ]
    key += (
        [] if ended or not state.hints else [("▲", "bright bold"), " clean  ", ("✓", "collected bold"), " read now  "]
    )
    key += [("•", FOCUS), f" {state.focus}"] if inspected_slots else []
    area = canvas.box(
        "Who sends when" if share == 1 else f"The fullest of every {share} slots",
        corner=corner,
        foot_left=key,
        foot="slot",
    )
    for index, first in enumerate(range(0, frame.slots, share)):
        band, place = divmod(index, across)
        slots = range(first + 1, min(first + share, frame.slots) + 1)
        column = area.part(margin + place * pitch, band * rise, max(pitch - 1, 1), rise)
        clean = any(state.marked_readable(Check(1, slot)) for slot in slots)
        role = "bright" if clean and share == 1 else "stuck" if ended else "dim"
        draw_bar(column.part(height=rise - 1), max(left[slot - 1] for slot in slots) / top, role)
        if inspected_slots.intersection(slots):
            base = "•", FOCUS
        elif read.intersection(slots):
            base = "✓", "collected bold"
        else:
            base = ("▲", "bright bold") if clean else ("─", "faint")
        area.write(margin + place * pitch, (band + 1) * rise - 1, [base, ("─" * (pitch - 1), "faint")])
        if not place:
            area.write(margin - 1 - len(str(first + 1)), (band + 1) * rise - 1, str(first + 1), "dim")
