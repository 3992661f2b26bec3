"""Keeps the background work in line with the scene. The old results stay until the new ones are there."""

from collections.abc import Callable
from functools import partial
from typing import Any

from aloha_tui.model.errors import InputError, WorkError
from aloha_tui.scene.scene import Scene
from aloha_tui.scene.work import Answers, Question, question_of
from aloha_tui.simulation.simulator import Simulator
from aloha_tui.tui.jobs import Job, Post

WAITING = object()


class Worker:
    def __init__(self, simulator: Simulator, post: Post, complain: Callable[[str], object]) -> None:
        self.problem = ""
        """Why the present question could not be answered."""
        self._simulator, self._complain = simulator, complain
        self._job: Job[Any] = Job(post, self._take, self._fail)
        self._answers = Answers()
        self._shown: dict[str, Any] = {}
        self._scene: Scene | None = None
        self._asked: Question[Any] | None = None
        self._paused: Question[Any] | None = None

    @property
    def busy(self) -> bool:
        return self._job.busy

    @property
    def paused(self) -> bool:
        return self._paused == self._asked

    def results(self, scene: Scene) -> Any:
        """For the scene's view: None if it needs none, and WAITING if there are none yet."""
        self.follow(scene)
        return self._shown.get(scene.view, WAITING) if self._asked else None

    def follow(self, scene: Scene) -> None:
        if scene is not self._scene:
            self._scene, before, self._asked = scene, self._asked, question_of(scene)
            if self._asked != before:
                self._begin()

    def pause(self) -> None:
        """Stop, or go on."""
        self._paused = None if self.paused else self._asked
        self._begin()

    def stop(self) -> None:
        self._job.stop()

    def _begin(self) -> None:
        self.problem = ""
        self._job.stop()
        if not (self._scene and (question := self._asked)):
            return
        try:
            known = self._answers.get(question) or question.at_once(self._simulator, self._shown.get(self._scene.view))
        except InputError as error:
            self._give_up(error)
            return
        if known:
            self._take(known)
        if not self.paused:
            self._job.start(partial(question.work, self._simulator, known))

    def _take(self, answer: object) -> None:
        if self._scene and self._asked:
            self._answers.put(self._asked, answer)
            self._shown[self._scene.view] = answer

    def _fail(self, error: Exception) -> None:
        if not isinstance(error, InputError | WorkError):
            raise error
        self._give_up(error)
        self._complain(self.problem)

    def _give_up(self, error: Exception) -> None:
        self.problem = str(error)
        if self._scene and self._asked and not self._answers.get(self._asked):
            self._shown.pop(self._scene.view, None)
