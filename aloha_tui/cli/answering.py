"""A question worked out for a command."""

from collections.abc import Callable
from typing import TypeVar

from aloha_tui.cli.console import Stopped, progress, telling_of_failure
from aloha_tui.cli.given import Given
from aloha_tui.cli.inputs import executor_of
from aloha_tui.simulation.simulator import Simulator
from aloha_tui.text import InputError, WorkError

A = TypeVar("A")


def answer(
    work: Callable[[Simulator, A | None, Callable[[A | None], None]], object],
    given: Given,
    title: str,
    progress_of: Callable[[A], tuple[float, str]],
    keep: Callable[[A], object],
    known: A | None = None,
) -> A:
    """Do a question's work under a progress bar. If a signal or a failure stops that, `keep` gets what there is."""
    latest: A | None = None
    try:
        with executor_of(given) as executor, progress(title) as show:

            def report(answer: A | None) -> None:
                nonlocal latest
                if answer is not None:
                    show(*progress_of(latest := answer))

            work(Simulator(executor), known, report)
    except (Stopped, WorkError, InputError):
        if latest is not None:
            with telling_of_failure():
                keep(latest)
        raise
    assert latest is not None
    return latest
