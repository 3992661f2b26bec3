"""The bipartite graph of the paper's figure 1: users above, checks below."""

from aloha_tui.display.cells import Canvas, Words
from aloha_tui.display.cells.strokes import Strokes, slanted
from aloha_tui.model.editing import Node
from aloha_tui.model.frame import Frame
from aloha_tui.model.radio.links import Check, Link
from aloha_tui.views.decode.pictures.step_state import StepState, step_role

_KEY: Words = [("━", "first"), " first round  ", ("━", "later"), " later round  ", ("━", "exchange"), " exchange"]
_SHORT_KEY: Words = [("━", "first"), " first ", ("━", "later"), " later ", ("━", "exchange"), " exchange"]


def graph_fits(frame: Frame, width: int) -> bool:
    """Whether the whole graph fits a box so wide."""
    return _fits(list(range(1, len(frame.users) + 1)), list(frame.checks), width - 2)


def _fits(users: list[int], checks: list[Check], width: int) -> bool:
    stations = len({check.station for check in checks})
    per_check = max((len(str(check.slot)) for check in checks), default=0) + 1
    return len(users) * (len(str(max(users, default=0))) + 1) <= width and len(checks) * per_check + stations <= width


def _shown(state: StepState, width: int) -> tuple[list[int], list[Check]] | None:
    """The users and checks that the graph draws: all if they fit, else the checks in use, else the inspected node's
    own.
    """
    frame = state.frame
    users = list(range(1, len(frame.users) + 1))
    if len(frame.stations) * (3 * frame.slots + 1) <= width and _fits(users, [], width):
        return users, [Check(b + 1, t + 1) for b in range(len(frame.stations)) for t in range(frame.slots)]
    if _fits(users, list(frame.checks), width):
        return users, list(frame.checks)
    checks = sorted({link.check for link in state.own_links})
    near = sorted({user for check in checks for user in frame.checks[check]})
    for part in (near, sorted({link.user for link in state.own_links})):
        if checks and _fits(part, checks, width):
            return part, checks
    return None


def draw_graph(canvas: Canvas, state: StepState, *, corner: Words = "") -> None:
    shown = _shown(state, canvas.width - 2)
    whole = shown is None or len(shown[0]) == len(state.frame.users)
    key = _KEY if canvas.width > 50 else _SHORT_KEY
    area = canvas.box("Graph" if whole else f"Graph around {state.focus}", corner=corner, foot=key)
    if shown is None:
        area.note("The whole graph is too large for this window. Inspect a user to see its part.")
        return
    users, checks = shown
    user_at = {user: int((index + 0.5) * area.width / len(users)) for index, user in enumerate(users)}
    stations = sorted({check.station for check in checks})
    per_check = max((len(str(check.slot)) for check in checks), default=0) + 1
    gap = min(max((area.width / max(len(checks), 1) - per_check) / 3, 1 / per_check), 0.8)
    pitch = area.width / max(len(checks) + gap * len(stations), 1)
    check_at = {
        check: int((index + 0.5 + gap * (stations.index(check.station) + 0.5)) * pitch)
        for index, check in enumerate(checks)
    }
    _draw_edges(area.part(0, 1, height=area.height - 3), state, user_at, check_at)

    prefix = "U" if users and area.width / len(users) >= len(str(users[-1])) + 2 else ""
    for user, x in user_at.items():
        label = f"{prefix}{user}"
        area.write(x - len(label) // 2, 0, label, state.user_role(user), target=Node("U", user))
    for check, x in check_at.items():
        states = {state.link_state(Link(user, *check)) for user in state.frame.checks.get(check, ())}
        role = "collected bold" if "read" in states else "text" if "there" in states else "faint"
        label = f"[{check.slot}]" if pitch >= per_check + 1 else str(check.slot)
        area.write(x - len(label) // 2, area.height - 2, label, role, target=check)
    for station in stations:
        xs = [x for check, x in check_at.items() if check.station == station]
        middle = (xs[0] + xs[-1] + 1 - len(f"B{station}")) // 2
        area.write(middle, area.height - 1, f"B{station}", state.station_role(station), target=Node("B", station))


def _draw_edges(area: Canvas, state: StepState, user_at: dict[int, int], check_at: dict[Check, int]) -> None:
    """Draw the edges that are still there, with those of the inspected node and those that go in this step on top.

    The end sums up: every edge is back, in the colour of the step in which it went.
    """
    summing_up = state.step.kind == "end" and not state.focus
    waiting = "stuck" if summing_up else "faint"
    roles = (waiting, "dim", "lit", "exchange", "later", "first")
    layers: dict[str, list[tuple[int, int]]] = {role: [] for role in roles}
    for check, x in check_at.items():
        for user in filter(user_at.__contains__, state.frame.checks.get(check, ())):
            link = Link(user, *check)
            fate = state.link_state(link)
            if fate != "there" and (fate != "gone" or summing_up):
                role = step_role(state.trace.steps[state.trace.gone_at(link)])
            elif link in state.own_links or link in state.related_links:
                role = "lit" if link in state.own_links else "dim"
            else:
                role = waiting if fate == "there" else ""
            if role:
                layers[role].append((user_at[user], x))
    for role, edges in layers.items():
        strokes = Strokes(area.width, area.height)
        sparse = area.look.colours == "none" and role == waiting
        for top, bottom in edges:
            if area.look.glyphs == "braille":
                strokes.line((2 * top + 0.5, 0), (2 * bottom + 0.5, 4 * area.height - 1), spacing=3 if sparse else 1)
            else:
                for x, y, character in slanted(top, bottom, area.height):
                    area.put(x, y, "." if sparse else character, role)
        area.dots(strokes.cells, role)
