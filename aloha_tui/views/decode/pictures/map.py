"""The map: reach discs, users by state, and this step's messages."""

import math
from collections import Counter
from functools import lru_cache
from itertools import product

from aloha_tui.display.cells import Canvas, Cell, Span, Words
from aloha_tui.display.cells.strokes import Dot, Strokes
from aloha_tui.display.charts.projection import Name, Projection, draw_names, scale_bar
from aloha_tui.model.editing import Node, place_of
from aloha_tui.model.frame import Frame
from aloha_tui.model.places.square import Point
from aloha_tui.views.decode.pictures.step_state import USER_MARKS, StepState, UserState

CELLS_PER_LABEL = 7
MOST_LABELS = 99
MOST_DISCS = 12
MOST_MESSAGES = 25
CROWD_MARKS: dict[UserState, Span] = {
    "stuck": USER_MARKS["stuck"],
    "new": USER_MARKS["new"],
    "waiting": USER_MARKS["waiting"],
    "collected": ("·", "collected"),
    "uncovered": ("×", "faint"),
}
"""The marks of users in a crowd. Where several share a cell, the earliest here is shown."""
_ARROWS = "→↘↓↙←↖↑↗"


def draw_map(canvas: Canvas, state: StepState) -> None:
    frame = state.frame
    rows = min(canvas.height - 2, (canvas.width - 2) // 2)
    if rows < 2:
        return
    labelled = (len(frame.users) + 2 * len(frame.stations)) * CELLS_PER_LABEL <= 2 * rows * rows
    labelled &= len(frame.users) <= MOST_LABELS
    frame_box = canvas.part(0, 0, 2 * rows + 2, rows + 2)
    title, foot = _key(state, Canvas(2 * rows - 4, 1, canvas.look), labelled)
    area = frame_box.box(title, foot_left=foot)
    projection = Projection(rows)
    area.aim(projection)
    _draw_discs(area, projection, state)
    if labelled:
        _draw_links(area, projection, state)
        _draw_labelled(area, state)
    else:
        _draw_crowd(area, projection, state)
    _draw_names(area, projection, state, labelled)


def _key(state: StepState, line: Canvas, labelled: bool) -> tuple[Words, Words]:
    """The words for the map's upper and lower border: the scale, and the marks that are on it now."""
    frame, marks = state.frame, USER_MARKS if labelled else CROWD_MARKS
    present = set(map(state.user_state, range(1, len(frame.users) + 1)))
    keys: list[list[str | Span]] = [[marks[name], f" {name}"] for name in USER_MARKS if name in present]
    extras: list[list[str | Span]] = [[scale_bar(frame.side_km, line.width + 4)]] if frame.side_km else []
    extras += [["torus"]] if frame.torus else []
    extras += [] if labelled else [[("■", "station"), " station"]]
    # The first way to share them out that fits, with as few as possible left out from the end.
    for count in range(len(keys) + len(extras), 0, -1):
        for on_top in product((False, True), repeat=count):
            top, foot = (
                [part for key, up in zip(keys + extras, on_top, strict=False) if up == side for part in (" ", *key)][1:]
                for side in (True, False)
            )
            if max(line.measure(top), line.measure(foot)) <= line.width:
                return ["Map", "  " if top else "", *top] if line.measure(top) + 5 <= line.width else top, foot
    return "Map", ""


def _draw_discs(area: Canvas, projection: Projection, state: StepState) -> None:
    frame = state.frame
    plain, lit = (Strokes(area.width, area.height, wrap=frame.torus) for _ in range(2))
    hearing = {link.station for link in state.own_links}
    central = min(frame.stations, key=lambda station: math.hypot(*station))  # among many, one disc shows the reach
    for number, station in enumerate(frame.stations, 1):
        chosen = state.focus == ("B", number) or (number in hearing and len(hearing) <= MOST_DISCS)
        if chosen or station == central or len(frame.stations) <= MOST_DISCS:
            (lit if chosen else plain).circle(
                projection.dot(station), frame.hearing_radius * 4 * projection.rows, spacing=1.9
            )
    area.dots(plain.cells, "faint", light=True)
    area.dots(lit.cells, "dim", light=True)


def _draw_links(area: Canvas, projection: Projection, state: StepState) -> None:
    """Draw the inspected node's links, and the messages with an arrow half way."""
    frame = state.frame

    def ends(start: Point, end: Point) -> tuple[Dot, Dot]:
        (x, y), (to_x, to_y), side = projection.dot(start), projection.dot(end), 4 * projection.rows
        if frame.torus:  # the short way round
            to_x, to_y = to_x - side * round((to_x - x) / side), to_y - side * round((to_y - y) / side)
        return (x, y), (to_x, to_y)

    lit, sent = (Strokes(area.width, area.height, wrap=frame.torus) for _ in range(2))
    for user, station in {link[:2] for link in state.own_links}:
        lit.line(*ends(frame.users[user - 1].place, frame.stations[station - 1]))
    area.dots(lit.cells, "lit", light=True)
    pairs = sorted({(message.sender, message.receiver) for message in state.step.messages})
    routes = [ends(frame.stations[a - 1], frame.stations[b - 1]) for a, b in pairs if len(pairs) <= MOST_MESSAGES]
    for route in routes:
        sent.line(*route)
    area.dots(sent.cells, "exchange", light=True)
    for (x, y), (to_x, to_y) in routes:
        arrow = _ARROWS[round(math.atan2(to_y - y, to_x - x) / (math.pi / 4)) % 8]
        column, row = int((0.32 * x + 0.68 * to_x) // 2), int((0.32 * y + 0.68 * to_y) // 4)
        area.write(column % area.width, row % area.height, arrow, "exchange bold")


def _draw_names(area: Canvas, projection: Projection, state: StepState, labelled: bool) -> None:
    """Write names beside their stations, where they hide no station, no label and no stuck user."""
    frame = state.frame
    if not frame.names:
        return
    if labelled:
        places = label_places(frame, area.height)
        starts = {node.number: (x, y) for node, (x, y), _ in places if node.kind == "B"}
        taken = {
            (column, y)
            for node, (x, y), at in places
            for column in (x, *(range(at[0], at[0] + len(str(node))) if at else ()))
        }
    else:
        starts = {number: projection.cell(place) for number, place in enumerate(frame.stations, 1)}
        stuck = set(state.trace.stuck)
        lost = (user for number, user in enumerate(frame.users, 1) if number in stuck)
        taken = {*starts.values(), *(projection.cell(user.place) for user in lost)}
    room = area.width * area.height // (2 if labelled else 12)
    beside = {number: len(f"■B{number} ") if labelled else 1 for number in starts}
    draw_names(
        area, [Name(frame.name_of(n), start, Node("B", n), beside[n]) for n, start in starts.items()], taken, room
    )


def _draw_labelled(area: Canvas, state: StepState) -> None:
    for node, (x, y), label_at in label_places(state.frame, area.height):
        if node.kind == "B":
            mark, role, label = "■", state.station_role(node.number), str(node)
        else:
            mark, role = USER_MARKS[state.user_state(node.number)][0], state.user_role(node.number)
            label = str(node.number)
        area.write(x, y, mark, role, target=node)
        if label_at:
            area.write(*label_at, label, role, target=node)


@lru_cache(maxsize=8)
def label_places(frame: Frame, rows: int) -> list[tuple[Node, Cell, Cell | None]]:
    """For each node, a cell for its mark and the start of its label, such that nothing hides anything else."""
    nodes = [Node("B", n + 1) for n in range(len(frame.stations))] + [Node("U", n + 1) for n in range(len(frame.users))]
    free = {(x, y) for x in range(2 * rows) for y in range(rows)}
    places: list[tuple[Node, Cell, Cell | None]] = []
    for node in nodes:
        x, y = Projection(rows).cell(place_of(frame, node))
        length = len(str(node if node.kind == "B" else node.number))
        # The mark moves as little as it must for its label to fit right or left of it.
        for mark, first in (((x + dx, y + dy), x + dx - length * left) for dx, dy, left in _steps(rows)):
            cells = {(column, mark[1]) for column in range(first, first + length + 1)}
            if cells <= free:
                free -= cells | {(first - 1, mark[1]), (first + length + 1, mark[1])}
                places.append((node, mark, (first + (first == mark[0]), mark[1])))
                break
        else:
            places.append((node, (x, y), None))
    return places


@lru_cache(maxsize=4)
def _steps(rows: int) -> list[tuple[int, int, bool]]:
    """Every shift of a mark, with its label right or left, best first."""
    return sorted(product(range(-2 * rows, 2 * rows), range(-rows, rows), (False, True)), key=_cost)


def _cost(step: tuple[int, int, bool]) -> int:
    """How bad a label's shift is. One to the left is worse than a shift by a column, as the eye looks to the right."""
    return step[0] ** 2 + 4 * step[1] ** 2 + 2 * step[2]


def _draw_crowd(area: Canvas, projection: Projection, state: StepState) -> None:
    """Draw many users on the map. A cell shows the one that is furthest from done, so that stuck patches remain."""
    frame = state.frame
    cells: dict[Cell, list[int]] = {}
    for number, user in enumerate(frame.users, 1):
        cells.setdefault(projection.cell(user.place), []).append(number)
    for (x, y), users in cells.items():
        states = {state.user_state(user): user for user in users}
        shown = next(name for name in CROWD_MARKS if name in states)
        area.write(x, y, *CROWD_MARKS[shown], target=Node("U", states[shown]))
    _draw_links(area, projection, state)
    for number, station in enumerate(frame.stations, 1):
        if len(frame.stations) * 4 <= area.width * area.height:
            area.write(*projection.cell(station), "■", "station", target=Node("B", number))
    if state.focus:
        x, y = projection.cell(place_of(frame, state.focus))
        role = (
            state.user_role(state.focus.number) if state.focus.kind == "U" else state.station_role(state.focus.number)
        )
        area.write(min(x, area.width - len(str(state.focus))), y, str(state.focus), role, target=state.focus)


def draw_tally(canvas: Canvas, state: StepState) -> None:
    """Draw bars of how many users are in each state, in the rows that a square map leaves."""
    counts = Counter(map(state.user_state, range(1, len(state.frame.users) + 1)))
    names = [name for name in USER_MARKS if counts[name]]
    if len(names) > canvas.height:
        names = [name for name in names if name != "new"]
        counts["collected"] += counts["new"]
    for y, name in enumerate(names if len(names) <= canvas.height else ()):
        row = canvas.padded().part(y=y, height=1)
        x = row.write(0, 0, f"{name:10}{counts[name]:>6,} ")
        length = round(counts[name] / len(state.frame.users) * (row.width - x))
        row.write(x, 0, "━" * length, USER_MARKS[name][1])
