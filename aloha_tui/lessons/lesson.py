"""A lesson: a list of scenes, with words."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

from aloha_tui.decoding.decoder import decode
from aloha_tui.decoding.exercises import has_a_close_call
from aloha_tui.model.frame import Frame
from aloha_tui.scene.scene import Scene
from aloha_tui.simulation.sweeps.curves import Curves
from aloha_tui.views.decode.state import DecodeState


@dataclass(frozen=True)
class LessonPage:
    title: str
    scenes: tuple[Scene, ...]
    """A scene for each click after the page's question. A page of text has the one that the talk stands at."""
    say: str = ""
    ask: str = ""
    notes: str = ""
    text: str = ""
    """Markdown, in place of a picture."""
    narrated: bool = False
    """Whether each step of a decoding is told as well."""
    exercise: bool = False
    """Whether the question stands over the page's own frame, without hints."""

    @property
    def view(self) -> str:
        return "text" if self.text else self.scenes[0].view


class Click(NamedTuple):
    """One screen of a talk."""

    number: int
    """The number of its page, from 1."""
    page: LessonPage
    scene: Scene | None
    """The scene that is drawn. While a question is asked it stays that of the click before, or is None on page 1."""
    text: str = ""
    """What stands there instead."""
    asking: bool = False
    other: Scene | None = None
    """Of a question, the scene that answers it. Of any other click, the scene of the click before."""
    answering: bool = False

    @property
    def paired(self) -> Scene | None:
        """The scene that shares this one's axes: a question's answer, or an answer's question."""
        return self.other if self.asking or self.answering else None


@dataclass(frozen=True)
class Lesson:
    title: str
    pages: tuple[LessonPage, ...]
    results: tuple[Curves, ...] = ()
    """The saved sweeps that its pages name."""
    with_solutions: bool = True
    drawing: Mapping[str, object] | None = field(default=None, compare=False)
    """Which of the scenario's frames a further page would go on with, or None after a frame of its own."""

    def for_students(self) -> "Lesson":
        """The lesson without its notes, and without a solution to any exercise."""
        spoilers, pages = self.spoilers(), []
        for number, page in enumerate(self.pages, 1):
            if number not in spoilers:
                scenes = page.scenes
                if not page.exercise and self._shows_an_exercise(page):  # whose first step would hint at the next
                    scenes = (_unsolved(scenes[0]),)
                pages.append(replace(page, scenes=scenes, notes="", say="" if page.exercise else page.say))
        return replace(self, pages=tuple(pages), with_solutions=False)

    def close_calls(self) -> list[int]:
        """The numbers of the exercises under capture that printed levels may leave open."""
        scenes = {number: page.scenes[0] for number, page in enumerate(self.pages, 1) if page.exercise}
        return [
            number
            for number, scene in scenes.items()
            if has_a_close_call(decode(scene.frame, scene[DecodeState].decoder))
        ]

    def spoilers(self) -> list[int]:
        """The numbers of the pages that are no exercise, and decode or explain the frame of one."""
        return [
            number
            for number, page in enumerate(self.pages, 1)
            if not page.exercise
            and self._shows_an_exercise(page)
            and any(
                scene[DecodeState].step or scene[DecodeState].inspect or scene[DecodeState].editing
                for scene in page.scenes
            )
        ]

    def _shows_an_exercise(self, page: LessonPage) -> bool:
        """Whether a page's users send or are heard as an exercise's are, wherever they stand and under any rules."""
        frame, exercises = page.scenes[0].frame, (other.scenes[0].frame for other in self.pages if other.exercise)
        return page.view == "decode" and any(
            _senders(frame) == _senders(exercise) or frame.checks == exercise.checks for exercise in exercises
        )

    @cached_property
    def clicks(self) -> list[Click]:
        clicks: list[Click] = []
        for number, page in enumerate(self.pages, 1):
            scene, text = (clicks[-1].scene, clicks[-1].text) if clicks else (None, "")
            if page.exercise:
                scene, text = _unsolved(page.scenes[0]), ""
            answers = page.scenes if self.with_solutions or not page.exercise else ()
            if page.ask:
                answer = answers[0] if answers and not page.text else None
                clicks.append(Click(number, page, scene, text, asking=True, other=answer))
            for answering in answers:
                clicks.append(
                    Click(number, page, None if page.text else answering, page.text, False, scene, bool(page.ask))
                )
                scene = answering
        return clicks

    def start_of(self, number: int) -> int:
        """The position of a page's first click."""
        return next(index for index, click in enumerate(self.clicks) if click.number == number)


def _senders(frame: Frame) -> list[list[int]]:
    return [sorted(user.slots) for user in frame.users]


def _unsolved(scene: Scene) -> Scene:
    return scene.updated(DecodeState, exercise=True, step=0, inspect=None)
