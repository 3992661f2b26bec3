"""Keeps the background work in line with the scene. The old results stay until the new ones are there."""

import time
from collections.abc import Callable
from functools import partial
from typing import Any

from aloha_tui.scene.question import Answers, Question, final_answer
from aloha_tui.scene.scene import Scene
from aloha_tui.simulation.sweeps.simulator import Simulator
from aloha_tui.text import InputError, WorkError, warnings_to
from aloha_tui.text.errors import UnreachableError
from aloha_tui.tui.jobs import Job, Post
from aloha_tui.views.table import question_of

WAITING = object()
SECONDS_TO_ANSWER = 0.03


class Worker:
    def __init__(self, simulator: Simulator, post: Post, complain: Callable[[str], object]) -> None:
        self.problem = ""
        """Why the present question could not be answered."""
        self.obstacle = ""
        """What the work is waiting for, if it is a cluster."""
        self._simulator, self._post, self._complain = simulator, post, complain
        self._job: Job[Any] = Job(post, self._take, self._fail)
        self._answers = Answers()
        self._shown: dict[str, Any] = {}
        self._scene: Scene | None = None
        self._asked: Question[Any] | None = None
        self._paused: Question[Any] | None = None
        self._due = 0.0

    @property
    def busy(self) -> bool:
        return self._job.busy

    @property
    def paused(self) -> bool:
        return self._paused == self._asked

    @property
    def answer_due_in(self) -> float:
        """Seconds for which the first answer to a change is worth waiting, before the old results are drawn again."""
        return max(0.0, self._due - time.monotonic()) * self.busy

    def results(self, scene: Scene) -> Any:
        """The results for the scene's view: None if it needs none, and WAITING if there are none yet."""
        self.follow(scene)
        return self._shown.get(scene.view, WAITING) if self._asked else None

    def follow(self, scene: Scene) -> None:
        if scene is not self._scene:
            same_view = self._scene is not None and self._scene.view == scene.view
            self._scene, before, self._asked = scene, self._asked, question_of(scene)
            if self._asked != before:
                self._due = time.monotonic() + SECONDS_TO_ANSWER * same_view
                self._begin()

    def pause(self) -> None:
        """Stop the work on the present question, or go on with it."""
        self._paused = None if self.paused else self._asked
        self._begin()

    def stop(self) -> None:
        self._job.stop()
        self._scene = self._asked = None

    def learn(self, question: Question[Any], answer: object) -> None:
        """Remember an answer that was worked out elsewhere."""
        self._answers.put(question, answer)

    def _begin(self) -> None:
        self.problem = self.obstacle = ""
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
            self._job.start(partial(self._work, question, known))

    def _work(self, question: Question[Any], known: object, report: Callable[[Any], None]) -> None:
        """Answer a question, on the job's thread. A scheduler that is lost is tried again until it is back."""
        shown = ""

        def relay(answer: object, lost: str = "") -> None:
            nonlocal known, shown
            report(answer)
            known = answer or known
            if shown != (shown := lost or self._simulator.executor.obstacle()):
                self._post(partial(self._hold, question, shown))

        while True:
            try:
                with warnings_to(lambda _: None):  # written to the terminal, they would spoil the screen
                    final_answer(question, self._simulator, relay, known)
                    return
            except UnreachableError as error:
                for _ in range(20):
                    relay(None, str(error))
                    time.sleep(0.05)

    def _hold(self, question: Question[Any], obstacle: str) -> None:
        if question == self._asked:
            self.obstacle = obstacle

    def _take(self, answer: object) -> None:
        if self._scene and self._asked:
            self._answers.put(self._asked, answer)
            self._shown[self._scene.view], self._due = answer, 0.0

    def _fail(self, error: Exception) -> None:
        if not isinstance(error, InputError | WorkError):
            raise error
        self._give_up(error)
        self._complain(self.problem)

    def _give_up(self, error: Exception) -> None:
        self.problem = str(error)
        if self._scene and self._asked and not self._answers.get(self._asked):
            self._shown.pop(self._scene.view, None)
