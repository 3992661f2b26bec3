"""The lesson command."""

from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from aloha_tui.cli import opening
from aloha_tui.cli.console import progress
from aloha_tui.cli.delivery import Delivery, delivered_as
from aloha_tui.cli.given import FORMAT, OUTPUT, Given
from aloha_tui.cli.inputs import executor_of
from aloha_tui.cli.options import MACHINES, ForStudents, SourceName, with_options
from aloha_tui.display.export.rendering import TABLES
from aloha_tui.display.pages.page import Page
from aloha_tui.files.presets import DEFAULT_LESSON, preset_file
from aloha_tui.files.writing import as_bytes
from aloha_tui.formats.reading import read_text, user_path
from aloha_tui.lessons.lesson import Lesson
from aloha_tui.lessons.slides import ScriptPage
from aloha_tui.opening.sources import open_source, source_from_text
from aloha_tui.scene.question import final_answer
from aloha_tui.scene.scene import Scene
from aloha_tui.simulation.sweeps.simulator import Simulator
from aloha_tui.text import InputError, log, prefixed, printable, quoted, warnings_to
from aloha_tui.text.warnings import note
from aloha_tui.views.table import new_scene, picture_of, question_of

if TYPE_CHECKING:
    from aloha_tui.lessons.handout import Slide

KINDS = (*TABLES, "html", "pdf", "toml")
Notes = Annotated[
    bool, typer.Option("--notes", help="Put the speaker's notes into the HTML.", rich_help_panel="Results")
]


@with_options(delivered_as(KINDS), MACHINES)
def lesson(given: Given, source: SourceName = None, for_students: ForStudents = False, notes: Notes = False) -> None:
    """Present a lesson, or write it as html, pdf or a speaker's script.

    Example: aloha-tui lesson lesson-retries

    To hand out: aloha-tui lesson --output talk.html --for-students

    A copy to edit: aloha-tui lesson lesson-intro --output mine.toml

    A lesson is a TOML file with a table named page for each page, in double brackets. A page's keys:

    \b
    title, say  the words above and below the picture
    ask         a question, which takes a click of its own
    notes       for the speaker; n shows them
    text        words in Markdown, in place of a picture
    source      a preset or a file; without it the page before goes on
    view        decode, curves, theory, study, optimize, map or traffic
    steps       a click for each step, or in traffic for each frame: "all", "1-4"
    exercise    true: the frame without hints, and then its solution
    users, load, run  in decode, which of a scenario's frames
    any other   a key of the scenario or the view, such as delta or compare
    """
    name = DEFAULT_LESSON if source is None else source
    if (talk := open_source(name).lesson) is None:
        raise InputError(f"{quoted(name)} is no lesson: it has no [[page]]. `aloha-tui presets` lists three.")
    if notes and for_students:
        raise InputError("--notes puts the speaker's notes in, and --for-students leaves them out. Keep one.")
    if notes and not str(given[OUTPUT]).lower().endswith(".html"):
        log.warning("--notes has no effect except on HTML. Add --output, such as talk.html.")
    if OUTPUT not in given and FORMAT not in given:
        if for_students:
            log.warning("--for-students has no effect on the screen. Add --output, such as handout.pdf.")
        if not opening.has_terminal():
            raise InputError("A talk needs a terminal (over SSH: ssh -t). Without one, add --format text or --output.")
        opening.open_app(name, given)
        return
    delivery = Delivery(given, KINDS)
    if for_students and delivery.kind == "toml":
        raise InputError("A copy to edit holds the notes and solutions. For students, write text, HTML or PDF.")
    if close := talk.close_calls():
        log.warning(f"On page {', '.join(map(str, close))}, an exercise turns on less than 1 dB. Try another run.")
    if for_students:
        if spoilers := talk.spoilers():
            note(f"Left out, as they give an exercise away: page {', '.join(map(str, spoilers))}.")
        talk = talk.for_students()
        if asking := [str(number) for number, page in enumerate(talk.pages, 1) if page.ask and not page.exercise]:
            log.warning(f"Questions that are no exercise keep their answers, on page {', '.join(asking)}.")
    if delivery.path is None or delivery.kind in TABLES:
        delivery.deliver(ScriptPage(talk))
    elif delivery.kind == "toml":
        delivery.save(_copy_of(name, delivery.path))
    else:
        delivery.save_deck(_slides(talk, given, delivery, with_notes=notes), talk.title)


def _copy_of(name: str, target: Path) -> str:
    """The lesson's own text, if it will open there and replaces nobody's work."""
    text = read_text(preset_file(name) or user_path(name))
    if target.is_file() and target.stat().st_size and target.read_bytes() != as_bytes(text):
        raise InputError(f"{printable(str(target))} is there already, and may hold your edits. Choose another name.")
    with prefixed(f"A copy in {printable(str(target.parent))} would not open: "), warnings_to(lambda _: None):
        source_from_text(text, target, new_scene())
    return text


def _slides(lesson: Lesson, given: Given, delivery: Delivery, *, with_notes: bool) -> "Iterator[Slide]":
    """Yield a lesson's slides, each as soon as its page is worked out."""
    from aloha_tui.lessons.handout import lesson_slides

    scenes = list(dict.fromkeys(click.scene for click in lesson.clicks if click.scene))
    with executor_of(given) as executor, progress("Working out the pages") as show:
        simulator = Simulator(executor)
        simulator.take_saved(lesson.results)

        @cache
        def picture(scene: Scene) -> Page:
            question, share = question_of(scene), scenes.index(scene) / len(scenes)
            return picture_of(scene, question and final_answer(question, simulator, lambda _: show(share, "")))

        yield from lesson_slides(lesson, picture, delivery.deck_theme, delivery.kind, with_notes=with_notes)
