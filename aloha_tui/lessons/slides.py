"""A lesson's slide: a title, one picture as large as there is room for, and a few words. Notes show only if asked."""

from collections import Counter
from dataclasses import dataclass
from itertools import groupby

from aloha_tui.display.cells import Canvas, Printout, Words
from aloha_tui.display.cells.markdown import draw_markdown, lines_of
from aloha_tui.display.cells.words import spans, wrapped
from aloha_tui.display.pages.page import Page, TextPage
from aloha_tui.files.reports import Report, report_with
from aloha_tui.lessons.lesson import Click, Lesson
from aloha_tui.model.result import Table
from aloha_tui.text import counted
from aloha_tui.views.decode.changes import step_of, trace_of
from aloha_tui.views.decode.exercises import print_unsolved
from aloha_tui.views.decode.page import DecodePage
from aloha_tui.views.decode.pictures.coaching import rules_on_paper
from aloha_tui.views.decode.pictures.inspection import explain
from aloha_tui.views.decode.pictures.narration import narrate, skips, tinted
from aloha_tui.views.decode.state import DecodeState

NO_NOTES = "This page has no notes."


def _step_before(click: Click) -> int | None:
    """The step that the room saw last, if that was of the same decoding."""
    scene, other = click.scene, click.other
    if (
        scene
        and other
        and other.of_frame
        and (other.frame, other[DecodeState].decoder) == (scene.frame, scene[DecodeState].decoder)
    ):
        return step_of(other)
    return None


def narration(click: Click) -> str:
    if click.asking or not click.page.narrated or not (click.scene and click.scene.of_frame):
        return ""
    trace = trace_of(click.scene.frame, click.scene[DecodeState].decoder)
    return narrate(trace, step_of(click.scene), since=_step_before(click))


def draw_slide(
    canvas: Canvas,
    lesson: Lesson,
    click: Click,
    picture: Page | str,
    corner: Words = "",
    *,
    paired: Page | str | None = None,
    with_notes: bool = False,
    sheet: int | None = None,
) -> bool:
    """Draw one click of a lesson, and return whether its words end here.

    `picture` is a sentence while there is none. `paired` is that of `click.paired`. In a handout, words that do not
    fit go on to further sheets, of which this draws number `sheet`, from 0. On screen they are cut off.
    """
    head, rest = canvas.split_rows(1)
    count: Words = [*spans(corner, canvas.look, "dim"), (f"{click.number} of {len(lesson.pages)}", "dim")]
    head.padded().write_right(0, count)
    head.part(1, 0, head.width - head.measure(count) - 4).write_line(0, click.page.title, "accent bold")
    if with_notes:
        notes = f"Notes: {click.page.notes or NO_NOTES}".split("\n")
        rest, below = rest.split_rows(-min(sum(map(rest.padded().rows_for, notes)), canvas.height // 3))
        _paragraphs(below.padded(), notes, "lit")

    # All of a page's clicks leave the same room for words, so that the picture holds still.
    lines, told = _words(click, picture), _rows_to_tell(click, canvas.width)
    rows = [row for line in lines for row in wrapped(line, canvas.look, canvas.width - 2, "bright bold")]
    area, text = rest.split_rows(-min(max(len(rows) + told, 1 if click.text else 2), canvas.height // 2))
    said, fits = len(rows), True
    if sheet is not None and said > (room := text.height - told):
        first = room * min(sheet, (said - 1) // room)
        lines, said, fits = list(rows[first : first + room]), room, first + room >= said
    if click.text:
        fits &= draw_markdown(area, click.text, sheet)
    elif isinstance(picture, str):
        area.note(picture)
    elif click.asking and isinstance(picture, DecodePage):  # or the answer would stand underlined
        picture.without_hints().draw_large(area)
    else:
        (picture.on_the_axes_of(paired) if isinstance(paired, Page) else picture).draw_large(area)
    _paragraphs(text.padded(), lines, "bright bold")
    if told:
        _tell(text.padded().part(y=said), click, picture)
    return fits


def _rows_to_tell(click: Click, width: int) -> int:
    if click.asking or not click.page.narrated:
        return 0
    return 1 if click.page.view != DecodeState.name else 3 if width < 130 else 2


def _words(click: Click, picture: Page | str) -> list[Words]:
    if not click.asking:
        return [tinted(line, "bright bold") for line in click.page.say.splitlines()]
    question: list[Words] = [[(line, "key bold")] for line in click.page.ask.splitlines()]
    if click.page.exercise and isinstance(picture, DecodePage):
        question.append([(rules_on_paper(picture.state.frame, picture.state.trace.decoder), "text")])
    return question


def _paragraphs(canvas: Canvas, lines: list[Words] | list[str], role: str) -> None:
    y = 0
    for line in lines:
        y = canvas.paragraph(line, role, y=y)


def _tell(body: Canvas, click: Click, picture: Page | str) -> None:
    def fits(words: str) -> bool:
        return body.rows_for(words) <= body.height

    if isinstance(picture, DecodePage):
        state = picture.state
        told = narrate(state.trace, state.index, fits, since=_step_before(click))
        body.paragraph(tinted(explain(state, state.focus, fits) if state.focus else told, "bright bold"))
    elif isinstance(picture, Page):
        body.paragraph(picture.step_words())


@dataclass(frozen=True)
class ScriptPage(TextPage):
    """The whole lesson as text, for the speaker."""

    lesson: Lesson

    def report(self) -> Report:
        return lesson_report(self.lesson)

    def print_on(self, out: Printout) -> None:
        lesson = self.lesson
        out.heading(lesson.title, f"{counted(len(lesson.pages), 'page')}, {counted(len(lesson.clicks), 'click')}")
        for number, clicks in groupby(lesson.clicks, lambda click: click.number):
            page = lesson.pages[number - 1]
            out.block(1)
            out.paragraph([(f"{number}. {page.title}", "bright bold"), (f" ({page.view})", "dim")])
            if page.exercise:
                print_unsolved(trace_of(page.scenes[0].frame, page.scenes[0][DecodeState].decoder), out)
            _print_words(out, "Ask", page.ask)
            for words, indent, bullet in lines_of(page.text):
                out.paragraph([bullet, *words], indent=5 + indent - len(bullet))
            _print_words(out, "Say", page.say)
            for click in clicks:
                if click.scene and (told := narration(click)):
                    trace, step = trace_of(click.scene.frame, click.scene[DecodeState].decoder), step_of(click.scene)
                    _print_words(out, "" if skips(trace, _step_before(click), step) else f"Step {step}", told)
            _print_words(out, "Notes", page.notes)


def _print_words(out: Printout, label: str, words: str) -> None:
    for index, line in enumerate(words.splitlines()):
        out.paragraph([(f"{label}: " if label and not index else "", "accent"), line], indent=5 if index else 3)


def lesson_report(lesson: Lesson) -> Report:
    clicks = Counter(click.number for click in lesson.clicks)
    rows = [(number, page.title, page.view, clicks[number]) for number, page in enumerate(lesson.pages, 1)]
    return report_with({"title": lesson.title}, "pages", Table(("page", "title", "view", "clicks"), rows))
