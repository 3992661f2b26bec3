"""Starting a lesson, and adding the present scene to one."""

from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path

from aloha_tui.files.presets import DEFAULT_LESSON, preset_file
from aloha_tui.files.writing import check_writable, write_files
from aloha_tui.formats.reading import user_path
from aloha_tui.opening.recording import with_page
from aloha_tui.scene.handmade import FRAME, PAGE, PLAN
from aloha_tui.scene.key_bindings import key_for
from aloha_tui.scene.scene import Scene
from aloha_tui.text import InputError
from aloha_tui.tui.dialogs.opening import open_named
from aloha_tui.tui.dialogs.prompt import Prompt
from aloha_tui.tui.state import State
from aloha_tui.tui.turns import SAVING, WORKING
from aloha_tui.views.decode.changes import last_step, step_of
from aloha_tui.views.decode.state import DecodeState
from aloha_tui.views.traffic.question import shown_picture

_WORDS = {
    "title": ("The page's title", "A few words."),
    "say": ("What to say", "A sentence for under the picture, or nothing."),
    "ask": ("A question first", "It takes a click of its own, before the picture. Or nothing."),
    "notes": ("Your notes", "The room does not see them. Or nothing."),
}


def give_lesson(state: State) -> None:
    """Go back to the open lesson, or else open the default one."""
    if state.player.lesson:
        state.player.presenting = True
    else:
        open_named(state, DEFAULT_LESSON)


def _questions(scene: Scene, draft: Mapping[str, str]) -> list[tuple[str, str, str, str]]:
    """Each key of a page that is asked for, with its prompt's title, usual answer and advice."""
    questions = [(key, title, draft.get(key, ""), advice) for key, (title, advice) in _WORDS.items()]
    if scene.of_frame and not scene[DecodeState].exercise:
        advice = f"A click for each, from 0 to {last_step(scene)}. For a walk, type all, 1-3, or 0 2 end."
        questions.append(("steps", "Steps to show", str(step_of(scene)), advice))
    elif scene.view == "traffic" and shown_picture(scene) in ("time", "balance"):
        questions.append(
            ("steps", "Frames to show", "", "A click for each, such as 49 50 80 end. Or nothing, for this one.")
        )
    return questions


def ask_for_page(state: State, then: Callable[[], object] = lambda: None) -> None:
    """Ask for the lesson's file and the page's text. What is typed stays in `state.draft` until the page is added."""
    questions = state.aside(WORKING, _questions, state.scene, state.draft)

    def name_given(typed: str) -> None:
        if not (path := user_path(typed if typed.lower().endswith(".toml") else f"{typed}.toml")).stem.strip("."):
            raise InputError("The name is missing. Type one such as talk.toml.")
        check_writable(path, "lesson")
        ask_next(path, {})

    def draft(key: str, typed: str) -> None:
        state.draft = state.draft | ({key: typed.strip()} if key in _WORDS else {})

    def ask_next(path: Path, answers: dict[str, str], typed: str | None = None) -> None:
        """Take the answer to the last question, and ask the next."""
        answers = answers if typed is None else answers | {questions[len(answers)][0]: typed}
        if len(answers) == len(questions):
            _add(state, path, answers)
            then()
            return
        key, title, usual, advice = questions[len(answers)]
        title = f"{title} ({len(answers) + 1} of {len(questions)})"
        state.ask(prompt := Prompt(title, usual, advice, partial(ask_next, path, answers), on_edit=partial(draft, key)))
        if key in _WORDS:
            prompt.line.press("end")  # typing goes on with a draft, and does not replace it

    open_file = state.player.name if state.player.lesson and not preset_file(state.player.name) else "talk.toml"
    state.ask(
        Prompt("Add a page to a lesson", open_file, "The lesson's file. It is made if there is none.", name_given)
    )


def _add(state: State, path: Path, answers: Mapping[str, str]) -> None:
    player, scene, words = state.player, state.scene, {key: answers[key] for key in _WORDS}
    is_open = player.name == str(path)
    known = player.lesson if is_open and not player.is_stale else None
    text, lesson = state.aside(WORKING, with_page, path, scene, words, answers.get("steps", ""), known)
    state.aside(SAVING, partial(write_files, {path: text}, "lesson", growing=True))
    player.open(str(path), lesson, player.position if is_open else 0)
    player.presenting = False
    state.settle(PAGE, FRAME if scene.of_frame else PLAN, saved=True)
    state.draft, number = {}, len(lesson.pages)
    moving = " If you move it, give the page after it a source." if number > 1 else ""
    state.say(f"That is page {number} of {path}. {key_for('lesson', 'L')} presents it.{moving}", "collected")
