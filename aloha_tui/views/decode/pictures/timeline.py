"""Where a step stands in the whole decoding."""

from dataclasses import dataclass

from aloha_tui.display.cells import Canvas, Words
from aloha_tui.display.charts.bars import draw_bar
from aloha_tui.views.decode.pictures.step_state import StepState, step_role


@dataclass(frozen=True)
class StepTarget:
    index: int


def draw_timeline(canvas: Canvas, state: StepState, *, status: str = "") -> None:
    trace, last = state.trace, len(state.trace.steps) - 1
    total = len(trace.frame.users)

    def figures(index: int, collected: int) -> Words:
        return [(f"step {index} of {last}   collected ", "dim"), (f"{collected} of {total}", "collected bold")]

    room = canvas.width - canvas.measure(figures(last, total)) - 3
    status = f"   {status}" if status and room - canvas.measure(status) - 3 >= 2 else ""
    room -= canvas.measure(status)
    beads = 2 * last + 1 <= room
    width = 2 * last + 1 if beads else max(min(room, last + 1), 2)
    for x in range(width):
        index = (x + 1) // 2 if beads else round(x * last / (width - 1))
        here = x == (2 * state.index if beads else round(state.index * (width - 1) / last))
        passed = index <= state.index
        mark = "◉" if here else "○●"[passed] if beads and x % 2 == 0 else "─━"[passed]
        role = step_role(trace.steps[state.index if here else index]) if passed or here else "faint"
        canvas.write(x, 0, mark, role, target=StepTarget(index))
    end = canvas.write(width + 3, 0, figures(state.index, trace.collected_by(state.index)))
    canvas.write(end, 0, status, "accent")


def draw_progress(canvas: Canvas, state: StepState, *, corner: Words = "") -> None:
    """Draw bars of the users collected by the end of each iteration, or of each round of the only one."""
    trace = state.trace
    total, ends, unit = len(trace.frame.users), trace.iteration_ends, "iteration"
    if trace.iterations == 1:
        ends, unit = [index for index, step in enumerate(trace.steps) if step.kind == "round"], "round"
    area = canvas.box(f"Users collected by {unit}", corner=corner, foot=unit)
    margin = len(str(total)) + 2
    bars = area.part(margin, 1, area.width - margin - 1, area.height - 2)
    if not ends or bars.width < 1 or bars.height < 1:
        area.note("" if ends else "Nothing is collected.")
        return
    area.write(1, 1, str(total), "dim")
    area.write(margin - 2, bars.height, "0", "dim")
    shown = (
        ends if len(ends) <= bars.width else [ends[(x + 1) * len(ends) // bars.width - 1] for x in range(bars.width)]
    )
    pitch = min(bars.width // len(shown), 10)
    every = next(step for step in (1, 2, 5, 10, 20, 50, 100, 10**9) if step * pitch > len(str(len(ends))))
    for position, end in enumerate(shown):
        number = getattr(trace.steps[end], unit)
        begun = end <= state.index if unit == "round" else number <= state.step.iteration
        count = trace.collected_by(min(end, state.index) if begun else end)
        bar = bars.part(position * pitch, 0, max(pitch - 1 - (pitch > 5), 1))
        rows = draw_bar(bar, count / total, "collected" if begun else "faint")
        bar.aim(StepTarget(end))
        if len(str(count)) <= bar.width:
            x = margin + position * pitch + (bar.width - len(str(count))) // 2
            area.write(x, bar.height - rows, str(count), "text" if begun else "dim")
        if (position + 1) % every == 0:
            area.write(margin + position * pitch + (bar.width - 1) // 2, area.height - 1, str(number), "dim")
