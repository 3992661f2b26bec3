"""A question worked out for a command."""

import time
from collections.abc import Callable
from typing import TypeVar

from aloha_tui.cli.console import Stopped, progress, telling_of_failure
from aloha_tui.cli.given import Given
from aloha_tui.cli.inputs import executor_of
from aloha_tui.scene.question import Question, final_answer
from aloha_tui.simulation.sweeps.simulator import Simulator
from aloha_tui.text import InputError, WorkError, log

A = TypeVar("A")


def answer(
    question: Question[A],
    given: Given,
    keep: Callable[[A], object],
    known: A | None = None,
    meanwhile: Callable[[A], object] = lambda answer: None,
    *,
    document: str = "",
    warn: bool = True,
) -> A:
    """Work a question out under a progress bar. If a signal or a failure stops that, `keep` gets what there is.

    `document` is the kind of input that the command's output may replace.
    """
    latest: A | None = None
    try:
        with executor_of(given, document) as executor, progress(question.title) as show:
            started = time.monotonic()

            def report(answer: A | None) -> None:
                nonlocal latest
                if answer is not None:
                    share, words = question.progress(latest := answer)
                    show(max(share, (time.monotonic() - started) / (question.max_seconds or float("inf"))), words)
                    meanwhile(answer)

            return final_answer(question, Simulator(executor), report, known, warn=warn)
    except (Stopped, WorkError, InputError):
        if latest is not None and (warning := question.stopped(latest)) is not None:
            with telling_of_failure():
                keep(latest)
                if warning:
                    log.warning(warning)
        raise
