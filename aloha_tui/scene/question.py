"""The work that a scene needs, and the answers so far."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable
from typing import Any, ClassVar, Generic, TypeVar

from aloha_tui.model.decoders import DECODERS
from aloha_tui.model.scenario import Scenario
from aloha_tui.simulation.sweeps.simulator import REMEMBERED_POINTS, Simulator

A = TypeVar("A")
REMEMBERED_ANSWERS = 100


class Question(ABC, Generic[A]):
    """All that a view's results depend on, as a frozen value. Scenes that ask the same share the answer."""

    scenario: Scenario
    title: ClassVar[str] = "Simulating"
    """What a progress bar calls the work."""
    max_seconds: float | None = None

    @property
    def points(self) -> int:
        """How many (decoder, load) points the answer holds, which limits how many answers are remembered."""
        return len(DECODERS) * len(self.scenario.loads)

    def at_once(self, simulator: Simulator, before: A | None) -> A | None:
        """The answer as far as it is known without any work, given the answer to the question before."""
        return None

    def scenarios_to_simulate(self) -> Iterable[Scenario]:
        """The scenarios whose sizes are checked before any work. Raises InputError if the question has no answer."""
        return [self.scenario]

    def warn(self) -> None:
        """Warn of whatever was asked for and has no effect."""

    def progress(self, answer: A) -> tuple[float, str]:
        """The share of the work that an answer holds, and a few words for a progress bar."""
        return 0, ""

    def stopped(self, answer: A) -> str | None:
        """What to say of an answer whose work was cut short, if anything. None if it is not worth keeping."""
        return ""

    @abstractmethod
    def work(self, simulator: Simulator, known: A | None, report: Callable[[A | None], None]) -> None:
        """Simulate, going on from what is known.

        Report each better answer, and None while waiting. To stop, raise from there.
        """


def final_answer(
    question: Question[A],
    simulator: Simulator,
    meanwhile: Callable[[A | None], object],
    known: A | None = None,
    *,
    warn: bool = False,
) -> A:
    """Work a question out, for the app, a command or a call.

    `meanwhile` gets each better answer, and None while waiting. To stop, raise from there.
    """
    if warn:
        question.warn()
    latest: list[A] = []

    def report(answer: A | None) -> None:
        latest[:] = latest if answer is None else [answer]
        meanwhile(answer)

    question.work(simulator, known, report)
    return latest[0]


class Answers:
    """The latest answer to each recent question, so that going back shows it at once."""

    def __init__(self) -> None:
        self._latest: dict[Question[Any], Any] = {}

    def get(self, question: Question[A]) -> A | None:
        return self._latest.get(question)

    def put(self, question: Question[A], answer: A) -> None:
        self._latest.pop(question, None)
        self._latest[question] = answer
        while len(self._latest) > 1 and (
            len(self._latest) > REMEMBERED_ANSWERS or sum(asked.points for asked in self._latest) > REMEMBERED_POINTS
        ):
            del self._latest[next(iter(self._latest))]
