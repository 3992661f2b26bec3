"""Frames to decode on paper, and then their solutions."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from aloha_tui.decoding.trace import Trace
from aloha_tui.display.cells import Canvas, Look, Printout, listed
from aloha_tui.display.pages.page import TextPage
from aloha_tui.files.reports import Report, exercises_report
from aloha_tui.views.decode.page import draw_by_name, rows_by_name
from aloha_tui.views.decode.pictures.coaching import rules_on_paper
from aloha_tui.views.decode.pictures.narration import narrate, tinted
from aloha_tui.views.decode.pictures.step_state import StepState, slot_name

TASK = "Who is collected, in which order, and who is left stuck?"


@dataclass(frozen=True)
class ExercisesPage(TextPage):
    traces: Sequence[Trace]
    with_solutions: bool = True

    def report(self) -> Report:
        return exercises_report(self.traces)

    def sheets(self, width: int, look: Look) -> Iterator[tuple[str, Printout]]:
        """Yield a titled sheet for each exercise, and only then one for each solution."""
        for kind, write in (("Exercise", _write_exercise), ("Solution", _write_solution))[: 1 + self.with_solutions]:
            for number, trace in enumerate(self.traces, 1):
                (sheet := Printout(width, look)).paragraph(title := f"{kind} {number}", "accent bold")
                write(trace, sheet)
                yield title, sheet

    def print_on(self, out: Printout) -> None:
        for index, (_, sheet) in enumerate(self.sheets(out.width, out.look)):
            if index == len(self.traces):
                out.block(2).write(0, 0, " Solutions ".center(out.width, "─"), "dim")
            out.extend(sheet)
            out.block(1)


def print_unsolved(trace: Trace, out: Printout) -> None:
    """Print a frame without hints, and its rules."""
    draw_by_name(out.block(rows_by_name(trace.frame, out.width)), StepState(trace, 0, hints=False, keyed=False))
    out.paragraph(rules_on_paper(trace.frame, trace.decoder))


def _write_exercise(trace: Trace, out: Printout) -> None:
    print_unsolved(trace, out)
    out.paragraph(TASK, "key bold")


def _write_solution(trace: Trace, out: Printout) -> None:
    firsts = {
        user: next(e for e in trace.steps[at].events if e.user == user) for user, at in trace.collected_at.items()
    }
    for number, at in enumerate(sorted(set(trace.collected_at.values())), 1):
        read = (
            f"U{user} in {slot_name(trace.frame, event.link.check)}"
            for user, event in firsts.items()
            if trace.collected_at[user] == at
        )
        out.paragraph([(f"{number}. ", "dim"), *tinted(f"{listed(read, most=len(firsts))}.", "bright bold")], indent=2)
    out.paragraph(tinted(narrate(trace, len(trace.steps) - 1, by_hand=True), "bright bold"))
    if not trace.frame.max_iterations:
        out.paragraph("Any other order that follows the rules collects the same users.", "dim")


def slide_of(sheet: Printout, least_rows: int) -> Canvas:
    """Put a sheet on a canvas of its own, with a margin."""
    canvas = Canvas(sheet.width + 2, max(sheet.height + 1, least_rows), sheet.look)
    sheet.draw_on(canvas.padded())
    return canvas
