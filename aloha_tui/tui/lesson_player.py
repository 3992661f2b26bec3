"""The lesson that is being given: where it stands, and its pictures, worked out ahead."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from typing import Any

from aloha_tui.display.cells import Canvas, Look, Words
from aloha_tui.display.cells.words import spans
from aloha_tui.display.pages.page import Page
from aloha_tui.files.presets import preset_file
from aloha_tui.formats.reading import user_path
from aloha_tui.lessons.lesson import Click, Lesson
from aloha_tui.opening.last_scene import PlaceInLesson
from aloha_tui.opening.sources import Source
from aloha_tui.scene.question import Question, final_answer
from aloha_tui.scene.scene import Scene
from aloha_tui.simulation.sweeps.simulator import Simulator
from aloha_tui.text import InputError, WorkError, warnings_to
from aloha_tui.tui.jobs import Job, Post, wait_note
from aloha_tui.views.table import picture_of, question_of


class LessonPlayer:
    def __init__(self, simulator: Simulator, post: Post) -> None:
        self.lesson: Lesson | None = None
        self.name, self.position = "", 0
        self.presenting = self.blank = self.with_notes = False
        self.answers: dict[Question[Any], object] = {}
        """The finished answers."""
        self._unfinished: dict[Question[Any], object] = {}
        self._rough: tuple[Scene, object, Page] | None = None
        """The picture of an unfinished answer, with what it is of."""
        self._pictures: dict[Scene, Page | str] = {}
        self._simulator, self._post = simulator, post
        self._job: Job[bool] = Job(post, lambda _: None, self._fail)
        self._started = False
        self._stamp: object = None

    @property
    def click(self) -> Click:
        assert self.lesson
        return self.lesson.clicks[self.position]

    @property
    def place(self) -> PlaceInLesson | None:
        if not self.lesson:
            return None
        name = self.name if preset_file(self.name) else str(user_path(self.name).absolute())
        return PlaceInLesson(name, self.position, self.presenting)

    @property
    def busy(self) -> bool:
        return self._job.busy

    def open(self, name: str, lesson: Lesson, position: int = 0) -> None:
        self.name, self.lesson, self.presenting, self.blank = name, lesson, True, False
        self._stamp, self._started, self._pictures = self._file_stamp(), False, {}
        self._simulator.take_saved(lesson.results)
        self.go_to(position)

    def go_to(self, position: int) -> None:
        assert self.lesson
        self.position = min(max(position, 0), len(self.lesson.clicks) - 1)
        scene = self.click.scene
        self._started &= scene is None or scene in self._pictures  # what is on screen comes first

    def picture(self) -> Page | str:
        """The present click's page as far as it is worked out, or a sentence while there is nothing of it."""
        if (scene := self.click.scene) is None:
            return ""
        if scene in self._pictures:
            return self._pictures[scene]
        if (question := question_of(scene)) is None:
            return self._pictures.setdefault(scene, picture_of(scene, None))
        if (obstacle := self._simulator.executor.obstacle()) or not (answer := self._unfinished.get(question)):
            return obstacle or wait_note()
        if not (self._rough and self._rough[0] is scene and self._rough[1] is answer):
            self._rough = scene, answer, picture_of(scene, answer)
        return self._rough[2]

    def paired_picture(self) -> Page | str | None:
        """The picture that shares the present one's axes, once it is worked out."""
        return self._pictures.get(scene) if (scene := self.click.paired) else None

    def progress(self) -> Words:
        """What the slide's corner says while its picture is unfinished."""
        picture = self.picture()
        if isinstance(picture, str) or picture is not (self._rough and self._rough[2]):
            return ""
        return [("unfinished ", "key"), *spans(picture.status(True), Look(), "dim"), "  "]

    def follow(self) -> None:
        """Start working out the lesson's pages in the background, from the present one on."""
        if self.lesson and not self._started:
            self._started, clicks = (
                True,
                self.lesson.clicks[self.position :] + self.lesson.clicks[: self.position][::-1],
            )
            self._job.start(partial(self._work, [click.scene for click in clicks if click.scene], self._pictures))

    def stop(self) -> None:
        self._job.stop()

    def _work(
        self, scenes: Sequence[Scene], pictures: dict[Scene, Page | str], report: Callable[[bool | None], None]
    ) -> None:
        for scene in scenes:
            report(None)
            if scene in pictures:
                continue
            try:
                with warnings_to(lambda _: None):
                    if (question := question_of(scene)) and question not in self.answers:
                        known, meanwhile = self._unfinished.get(question), partial(self._keep, question, report)
                        self.answers[question] = final_answer(question, self._simulator, meanwhile, known)
                picture = picture_of(scene, question and self.answers[question])
                picture.draw_large(Canvas(80, 20, Look()))  # which works out its formulas
                pictures[scene] = picture
                if question:
                    self._unfinished.pop(question, None)
            except (InputError, WorkError) as error:
                pictures[scene] = str(error)
            if self.lesson and scene in (self.click.scene, self.click.paired):
                self._post(lambda: None)

    def _keep(self, question: Question[Any], report: Callable[[bool | None], None], answer: object) -> None:
        """Hold an unfinished answer, and have it drawn if its page is on screen."""
        report(None)
        if answer is not None:
            self._unfinished[question] = answer
            if self.presenting and (scene := self.click.scene) and question_of(scene) == question:
                report(True)

    def _fail(self, error: Exception) -> None:
        raise error

    def _file_stamp(self) -> object:
        with suppress(OSError):  # an editor may be about to put it back
            status = (preset_file(self.name) or user_path(self.name)).stat()
            return status.st_mtime_ns, status.st_size, status.st_ino
        return self._stamp

    @property
    def is_stale(self) -> bool:
        return self.lesson is not None and self._file_stamp() != self._stamp

    def has_changed(self) -> bool:
        """Whether the lesson's file has changed since this was last asked."""
        if self.is_stale:
            self._stamp = self._file_stamp()
            return True
        return False

    def reload(self, read: Callable[[str], Source]) -> None:
        """Read the file again, and stay on the same page even if it has moved. A bad file changes nothing."""
        assert self.lesson
        old, kept = self.click, (self.presenting, self.blank)
        try:
            if (lesson := read(self.name).lesson) is None:
                raise InputError("it has no [[page]] any more.")
        except InputError as error:
            # The line of a slip could be a note, which the room must not see.
            cause = re.sub(r' in ".*"\. Mend that line', ". Mend that line", str(error))
            raise InputError(f"The lesson was not reloaded. {cause}") from None
        same = [number for number, page in enumerate(lesson.pages, 1) if page.title == old.page.title]
        number = min(same or [min(old.number, len(lesson.pages))], key=lambda number: abs(number - old.number))
        within = min(
            self.position - self.lesson.start_of(old.number), sum(c.number == number for c in lesson.clicks) - 1
        )
        stamp = self._stamp  # the file may have changed again while it was read
        self.open(self.name, lesson, lesson.start_of(number) + within)
        (self.presenting, self.blank), self._stamp = kept, stamp
