"""The decode command."""

from dataclasses import replace

from aloha_tui.cli.console import tell
from aloha_tui.cli.delivery import Delivery, delivered_as
from aloha_tui.cli.given import DECODER, Given
from aloha_tui.cli.inputs import NO_DEVICES, warn_of_a_lesson, warn_of_idle_units
from aloha_tui.cli.options import SCENARIO, ForStudents, SourceName, with_options
from aloha_tui.decoding.exercises import EXERCISES, exercises_of
from aloha_tui.display.export.rendering import TABLES
from aloha_tui.files.presets import DEFAULT_FRAME, DEFAULT_SCENARIO
from aloha_tui.files.writing import write_files
from aloha_tui.lessons.lesson import Lesson, LessonPage
from aloha_tui.model import limits
from aloha_tui.model.decoders import read_decoders
from aloha_tui.model.editing import FRAME_PARAMETERS
from aloha_tui.model.idle import warn_of_idle_keys
from aloha_tui.model.parameters import ARRIVALS, EPSILON, LOAD, LOADS, MAX_ROUNDS, RUN, RUNS, STATIONS, USERS
from aloha_tui.model.places.square import Point
from aloha_tui.model.random_frames import draw_frame, users_in_run
from aloha_tui.model.scenario import PARAMETERS
from aloha_tui.model.units import UNITS
from aloha_tui.opening.sources import open_source
from aloha_tui.scene.frames import ShownFrame
from aloha_tui.scene.scene import Scene
from aloha_tui.text import InputError, counted, quoted
from aloha_tui.views.decode.changes import go_to, last_step, trace_of
from aloha_tui.views.decode.exercises import ExercisesPage
from aloha_tui.views.decode.page import page_of
from aloha_tui.views.decode.slides import step_slides
from aloha_tui.views.decode.state import DecodeState

DECKS = ("html", "pdf")


@with_options(
    {"Frame": (USERS, LOAD, RUN, EXERCISES)},
    SCENARIO,
    {"Results": (DECODER,)},
    delivered_as((*TABLES, "svg", *DECKS)),
    idle=(LOADS, RUNS, EPSILON, *UNITS),
)
def decode(given: Given, source: SourceName = None, for_students: ForStudents = False) -> None:
    """Tell one frame's decoding step by step.

    Example: aloha-tui decode tour --decoder temporal

    A sweep's own frame: aloha-tui decode paper-delta3 --load 0.6 --run 2

    Its steps as a deck: aloha-tui decode --output steps.html

    A frame for each student: aloha-tui decode textbook --users 5 --exercises 30 --output class.pdf
    """
    delivery = Delivery(given, (*TABLES, *DECKS, *([] if given[EXERCISES] else ["svg"])))
    if for_students and not given[EXERCISES]:
        raise InputError(
            "One frame's decoding is a solution. For students, add --exercises 1 to a small source, such as tour."
        )
    if for_students and delivery.kind in ("csv", "json"):
        raise InputError(f"{delivery.kind.upper()} holds the solutions. For students, write text, HTML or PDF.")
    if number := given[EXERCISES]:
        _deliver_exercises(replace(_exercises(source, given, number), with_solutions=not for_students), delivery)
        return
    scene = _scene(source, given).updated(DecodeState, exercise=False)
    first, *others = read_decoders(given.repeated(DECODER) or scene[DecodeState].decoder)
    if others and delivery.kind != "text":
        raise InputError(f"{delivery.kind.upper()} holds one decoding. Give --decoder once.", "decoder")
    if delivery.kind in ("svg", *DECKS):
        limits.VIEW.check(limits.frame_size(scene.frame))
    page = page_of(scene.updated(DecodeState, decoder=first))
    if delivery.path and delivery.kind == "svg":
        slides = step_slides(page, delivery.path, delivery.look)
        write_files(slides)
        tell(f"Saved {counted(len(slides), 'slide')}, from {min(slides)} to {max(slides)}")
    elif delivery.kind in DECKS:
        _deliver_steps(scene.updated(DecodeState, decoder=first), delivery)
    else:
        delivery.deliver(replace(page, others=tuple(trace_of(scene.frame, other) for other in others)))


def _deliver_steps(scene: Scene, delivery: Delivery) -> None:
    from aloha_tui.lessons.handout import lesson_slides

    scenes, title = tuple(go_to(scene, step) for step in range(last_step(scene) + 1)), scene.frame.title or "Decoding"
    lesson = Lesson(title, (LessonPage(title, scenes, narrated=True),))
    delivery.save_deck(lesson_slides(lesson, page_of, delivery.deck_theme, delivery.kind), title)


def _deliver_exercises(page: ExercisesPage, delivery: Delivery) -> None:
    if delivery.kind not in DECKS:
        delivery.deliver(page)
        return
    from aloha_tui.lessons.handout import exercise_slides

    delivery.save_deck(exercise_slides(page, delivery.deck_theme), "Exercises")


def _exercises(source: str | None, given: Given, number: int) -> ExercisesPage:
    """Draw a page of exercises from a scenario, or like a frame: with its stations, size, replicas and powers."""
    opened = open_source(source if source is not None else DEFAULT_SCENARIO if STATIONS in given else DEFAULT_FRAME)
    warn_of_a_lesson(source, opened)
    scene, users, stations = opened.scene, given.typed.get(USERS.name), tuple[Point, ...]()
    decoder, *others = read_decoders(given.repeated(DECODER) or scene[DecodeState].decoder)
    if others:
        raise InputError("Exercises have one decoder. Give --decoder once.", "decoder")
    scenario = scene.scenario
    if opened.is_frame:
        shown, levels = scene.shown, sorted({level for powers in scene.frame.powers for level in powers.power_db})
        scenario = shown.recipe.replace(degrees=shown.degrees if scene.frame.users else 1, power_db=levels or 0)
        users = len(scene.frame.users) if users is None and LOAD not in given else users
        stations = scene.frame.stations if given.changes.keys() <= {*FRAME_PARAMETERS, "seed", "degrees"} else ()
    scenario = scenario.replace(**given.changes)
    count = users_in_run(scenario.replace(arrivals="fixed"), users=users, load=given.typed.get(LOAD.name), run=1)
    given.warn_of(RUN, LOADS, RUNS, EPSILON, ARRIVALS, *UNITS, reason="on exercises")
    traces = exercises_of(scenario, decoder, number, users=count, stations=stations)
    if given.changes:
        warn_of_idle_keys(scenario, decoders=(decoder,), needed=(MAX_ROUNDS, ARRIVALS, *UNITS))
    return ExercisesPage(traces)


def _scene(source: str | None, given: Given) -> Scene:
    drawing = [PARAMETERS[name].option for name in given.changes if name not in FRAME_PARAMETERS]
    drawing += [parameter.option for parameter in (USERS, LOAD, RUN) if parameter in given]
    opened = open_source(source if source is not None else DEFAULT_SCENARIO if drawing else DEFAULT_FRAME)
    warn_of_a_lesson(source, opened)
    scene = opened.scene
    decoders = read_decoders(given.repeated(DECODER) or scene[DecodeState].decoder)
    if not opened.is_frame:
        users, load = (given.typed.get(parameter.name) for parameter in (USERS, LOAD))
        scenario = scene.scenario.replace(**given.changes)
        frame = draw_frame(scenario, users=users, load=load, run=given[RUN])
        warn_of_idle_keys(scenario, decoders=decoders, needed=(MAX_ROUNDS,))
        given.warn_of(LOADS, RUNS, EPSILON, reason="on one frame, which --load and --run choose")
        given.warn_of(*UNITS, reason=NO_DEVICES)
        if USERS in given:
            given.warn_of(ARRIVALS, reason="with --users, which fixes their number")
        warn_of_idle_units(given, scenario)
        return scene.updated(DecodeState, shown=ShownFrame.opened(frame, ""))
    if drawing:
        raise InputError(
            f"{drawing[0]} is for drawing a frame, but {quoted(source)} is one. Leave it out, or name a scenario."
        )
    scene = scene.updated(DecodeState, shown=scene.shown.with_parameters(**given.changes))
    if given.changes:
        warn_of_idle_keys(scene.frame, decoders=decoders)
    warn_of_idle_units(given)
    return scene
