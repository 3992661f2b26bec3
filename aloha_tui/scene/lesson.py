"""A lesson: a list of scenes, with words."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from aloha_tui.scene.scene import Scene
from aloha_tui.simulation.curves import Curves


@dataclass(frozen=True)
class LessonPage:
    title: str
    scenes: tuple[Scene, ...]
    """One for each click after the question."""
    say: str = ""
    ask: str = ""
    notes: str = ""
    narrated: bool = False
    """Whether each step of a decoding is told as well."""


class Click(NamedTuple):
    """One screen of a talk."""

    number: int
    """Of its page, from 1."""
    page: LessonPage
    scene: Scene | None
    """Under a question it is the one before, and before the first page there is none."""
    asking: bool = False


@dataclass(frozen=True)
class Lesson:
    title: str
    pages: tuple[LessonPage, ...]
    results: tuple[Curves, ...] = ()
    """Of the saved sweeps that its pages name."""

    @cached_property
    def clicks(self) -> list[Click]:
        clicks: list[Click] = []
        for number, page in enumerate(self.pages, 1):
            if page.ask:
                clicks.append(Click(number, page, clicks[-1].scene if clicks else None, asking=True))
            clicks += [Click(number, page, scene) for scene in page.scenes]
        return clicks

    def start_of(self, number: int) -> int:
        """The position of a page's first click."""
        return next(index for index, click in enumerate(self.clicks) if click.number == number)
