"""The terminal's side of a command: its encoding, warnings, progress and signals."""

import codecs
import io
import os
import signal
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from contextvars import ContextVar

from rich.console import Console

from aloha_tui.display.cells.glyphs import spelled
from aloha_tui.simulation.native.loader import compiling
from aloha_tui.text import WorkError, printable
from aloha_tui.text.errors import ENDINGS, INTERRUPTED

ARGUMENTS: ContextVar[Sequence[str]] = ContextVar("arguments", default=())
"""The command's arguments, as they were typed."""


class Stopped(BaseException):
    """Raised when a signal, such as Ctrl+C, ends the command."""

    def __init__(self, status: int) -> None:
        self.status = status


def stop_on_signals() -> None:
    def stop(number: int, _: object) -> None:
        for ending in ENDINGS:  # what was done is saved next, which a second Ctrl+C must not cut short
            signal.signal(ending, signal.SIG_IGN)
        raise Stopped(INTERRUPTED if number == signal.SIGINT else 1)

    for number in ENDINGS:
        if number == signal.SIGINT or signal.getsignal(number) != signal.SIG_IGN:  # as under nohup
            signal.signal(number, stop)


def mend_environment() -> None:
    """Correct the environment's variables on colour. Call this before any library reads them."""
    if os.environ.get("NO_COLOR") == "":  # by its definition that is unset, but not to Textual
        del os.environ["NO_COLOR"]
    # GNU screen passes on what the terminal around it can do, and then mangles truecolor.
    if "TMUX" not in os.environ and ("STY" in os.environ or os.environ.get("TERM", "").startswith("screen")):
        os.environ.pop("COLORTERM", None)


def write_in(glyphs: str) -> None:
    def spell(error: UnicodeError) -> tuple[str, int]:
        assert isinstance(error, UnicodeEncodeError)
        return spelled(error.object[error.start : error.end], "ascii"), error.end

    codecs.register_error("spell", spell)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="ascii" if glyphs == "ascii" else "utf-8", errors="spell")


def tell(text: str) -> None:
    """Print one line on standard error, and ignore a stream that is closed."""
    with suppress(OSError):
        print(printable(text), file=sys.stderr, flush=True)


@contextmanager
def uninterrupted() -> Iterator[None]:
    """Put off an ending until this block is done, so that Ctrl+C does not lose a result that is being saved."""
    received: list[int] = []
    handlers = {number: handler for number in ENDINGS if callable(handler := signal.getsignal(number))}
    for number in handlers:
        signal.signal(number, lambda number, _: received.append(number))
    try:
        yield
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)
    for number in received[:1]:
        handlers[number](number, None)


@contextmanager
def telling_of_failure() -> Iterator[None]:
    """Tell of a failure to save what was done, and go on: what stopped the work still decides the exit status."""
    try:
        yield
    except (WorkError, OSError) as error:
        tell(str(error))


@contextmanager
def progress(title: str) -> Iterator[Callable[[float, str], None]]:
    """Show a progress bar if standard error is a terminal. It yields a function of the share done and a few words."""
    if not sys.stderr.isatty():
        yield lambda share, text: None
        return
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn, TimeElapsedColumn

    columns = (
        TextColumn(title),
        BarColumn(),
        TaskProgressColumn(),
        TimeElapsedColumn(),
        TextColumn("{task.description}"),
    )
    bar = Progress(
        *columns, console=Console(file=sys.stderr), transient=True, refresh_per_second=4, redirect_stdout=False
    )
    task = bar.add_task("", total=1)
    bar.start()
    try:
        yield lambda share, text: bar.update(
            task, completed=share, description=text + (" (compiling the kernel, once)" if compiling() else "")
        )
    finally:
        with suppress(OSError):  # a dropped line must not keep the results from being saved
            bar.stop()
