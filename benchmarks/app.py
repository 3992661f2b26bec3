"""The app on a pseudo-terminal: python benchmarks/app.py [--against PYTHON] (needs the `test` extra)"""

import os
import re
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from functools import partial
from pathlib import Path
from statistics import median

from measuring import ROUNDS, command, options, ratio, show, timed

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
from support.terminal import LEFT, RIGHT, Terminal

IMPORTS = "import numpy, textual.app; from textual.widgets import Footer, Input, Static"
START = "step 0 of"


def answered(terminal: Terminal, keys: str, done: Callable[[bytes], object]) -> float:
    """Milliseconds until the bytes that follow a key satisfy `done`. Emulating the screen waits until after."""
    started, data = time.perf_counter(), b""
    terminal.send(keys)
    while not done(data):
        data += os.read(terminal.line, 1 << 20)
    elapsed = time.perf_counter() - started
    terminal.show(data)
    return 1000 * elapsed


def first_paint(python: str = sys.executable, *arguments: str) -> float:
    with closing(Terminal(*arguments, command=command(python))) as terminal:
        return timed(lambda: terminal.until("q quit"))


def imports() -> float:
    return timed(lambda: subprocess.run([sys.executable, "-c", IMPORTS], check=True))


@contextmanager
def cold(
    *arguments: str, python: str = sys.executable, pinned: bool = False, sighup: bool = True
) -> Iterator[Terminal]:
    words = (*(["taskset", "-c", str(min(os.sched_getaffinity(0)))] if pinned else []), *command(python))
    with (
        tempfile.TemporaryDirectory() as empty,
        closing(Terminal(*arguments, command=words, env={"NUMBA_CACHE_DIR": empty}, controlling=sighup)) as terminal,
    ):
        yield terminal


def cold_curve(*arguments: str, python: str = sys.executable) -> float:
    """Both times count from the start. `2` is pressed at the first paint."""
    with cold(*arguments, python=python) as terminal:
        paint = timed(lambda: terminal.until("q quit"))
        return 1 + timed(lambda: terminal.send("2").until("peak T")) / paint


def keys_on_one_core(view: str) -> float:
    """The time that keys take during the compile, against the same keys after it."""

    def keys() -> float:
        times = []
        for key in (RIGHT, LEFT) * 4:
            times.append(answered(terminal, key, lambda data: data.endswith(b"\x1b[m")))
            terminal.settle(0.05)
        return median(times)

    with cold(pinned=True) as terminal:
        terminal.until("compiling").send(view).until("peak T" if view == "2" else START).settle(0.1)
        during = keys()
        assert "compiling" in terminal.text
        terminal.until(lambda: "compiling" not in terminal.text).settle(1)
        return during / keys()


def tour() -> None:
    with closing(Terminal()) as terminal:
        terminal.until(START).settle(3)
        show("A step of the tour at 80x24", [terminal.send(RIGHT).settle() for _ in range(9)], "bytes")
        terminal.send("2").until("1,000 runs ─").settle(1)
        before, sent = terminal.cpu_seconds, terminal.settle(10)
        print(f"Idle for 10 s: {sent} bytes, {(terminal.cpu_seconds - before) / 10:.1%} of a core")


def nudges(python: str = sys.executable) -> Iterator[float]:
    with closing(Terminal("paper-delta3", command=command(python))) as terminal:
        terminal.until("1,000 runs ─").settle(1)
        for key in "+++++++":
            # Only a new curve sends this many braille cells.
            yield answered(terminal, key, lambda data: len(re.findall(rb"\xe2[\xa0-\xa3]", data)) > 20)
            terminal.until("1,000 runs ─").settle(0.3)


def large_steps(size: tuple[int, int]) -> Iterator[float]:
    with closing(Terminal("--view", "decode", "--seed", "1", size=size)) as terminal:
        terminal.until(START).send(":set users\r960\r").until("of 960").settle(2)
        for _ in range(20):
            yield answered(terminal, RIGHT, lambda data: data.endswith(b"\x1b[m"))
            terminal.settle(0.1)


def endings() -> Iterator[float]:
    ways: list[Callable[[Terminal], object]] = [
        lambda terminal: terminal.send("q"),
        lambda terminal: terminal.send("\x03"),
        lambda terminal: terminal.process.send_signal(signal.SIGTERM),
        Terminal.hang_up,
    ]
    for compiling in (False, True):
        for end, sighup in [*((way, True) for way in ways), (Terminal.hang_up, False)]:
            arguments = ("--runs", "1e9")
            opened = cold(*arguments, sighup=sighup) if compiling else closing(Terminal(*arguments, controlling=sighup))
            with opened as terminal:
                end(terminal.until("peak T"))
                yield timed(terminal.status)


def main() -> None:
    other = options(__doc__).parse_args().against
    with tempfile.TemporaryDirectory() as home:
        os.environ.update(XDG_CONFIG_HOME=home, XDG_STATE_HOME=home, TERM="xterm-256color", LC_ALL="C.UTF-8")
        for python in filter(None, (sys.executable, other)):  # fills the cache
            with closing(Terminal("paper-delta3", command=command(python))) as terminal:
                terminal.until("1,000 runs ─").until(lambda: "compiling" not in terminal.text)
        ratio("First paint against importing NumPy and Textual", first_paint, imports)
        with_typer = partial(first_paint, sys.executable, "--theme", "dark")
        ratio("First paint with an option, which Typer reads, against without", with_typer, first_paint)
        for arguments in ((), ("--max-iterations", "3")):
            name = " ".join(["Cold: first curve against first paint", *arguments])
            show(name, [cold_curve(*arguments) for _ in range(ROUNDS)], "x")
        for view, name in (("1", "a step"), ("2", "the cursor of Curves")):
            show(f"On one core, {name} during the compile against after", [keys_on_one_core(view) for _ in "123"], "x")
        tour()
        show("From nudging the reach to the first new curve", list(nudges()), "ms")
        for size in ((80, 24), (120, 36)):
            show(f"A step of 960 users at {size[0]}x{size[1]}", list(large_steps(size)), "ms")
        show("Ending in mid-sweep or mid-compile, five ways", list(endings()), "s")
        if other:
            ratio("First paint against the other build's", first_paint, partial(first_paint, other))
            ratio("The nudge against the other build's", lambda: median(nudges()), lambda: median(nudges(other)))
            show(
                "The other build's first curve against first paint, cold",
                [cold_curve(python=other) for _ in "123"],
                "x",
            )


if __name__ == "__main__":
    main()
