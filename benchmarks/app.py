"""The app on a pseudo-terminal: python benchmarks/app.py (needs the `test` extra)"""

import os
import re
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import closing
from pathlib import Path
from statistics import median

from aloha_tui import Scenario, sweep

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
from support.terminal import RIGHT, Terminal

IMPORTS = "import numpy, textual.app; from textual.widgets import Footer, Input, Static"
START = "step 0 of"


def timed(action: Callable[[], object]) -> float:
    started = time.perf_counter()
    action()
    return time.perf_counter() - started


def show(name: str, values: list[float], unit: str, target: str) -> None:
    print(
        f"{name:52}{median(values):8.4g} {unit} ({min(values):.4g} to {max(values):.4g}; target {target})", flush=True
    )


def answered(terminal: Terminal, keys: str, done: Callable[[bytes], object]) -> float:
    """Milliseconds until the bytes that follow a key satisfy `done`. Emulating the screen waits until after."""
    started, data = time.perf_counter(), b""
    terminal.send(keys)
    while not done(data):
        data += os.read(terminal.line, 1 << 20)
    elapsed = time.perf_counter() - started
    terminal.show(data)
    return 1000 * elapsed


def first_paint() -> float:
    imports = timed(lambda: subprocess.run([sys.executable, "-c", IMPORTS], check=True))
    with closing(Terminal()) as terminal:
        return timed(lambda: terminal.until("q quit")) / imports


def tour() -> None:
    with closing(Terminal()) as terminal:
        terminal.until(START).settle(3)
        show("A step of the tour at 80x24", [terminal.send(RIGHT).settle() for _ in range(9)], "bytes", "6000")
        terminal.send("2").until("1,000 runs ─").settle(1)
        before, sent = terminal.cpu_seconds, terminal.settle(10)
        print(f"Idle for 10 s: {sent} bytes, {(terminal.cpu_seconds - before) / 10:.1%} of a core (target 0 and 1%)")


def nudges() -> Iterator[float]:
    with closing(Terminal("paper-delta3")) as terminal:
        terminal.until("1,000 runs ─").settle(1)
        for key in "+++++++":
            # Only a new curve sends this many braille cells.
            yield answered(terminal, key, lambda data: len(re.findall(rb"\xe2[\xa0-\xa3]", data)) > 20)
            terminal.settle(1)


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
            with tempfile.TemporaryDirectory() as empty:
                cache = {"NUMBA_CACHE_DIR": empty} if compiling else {}
                with closing(Terminal("--runs", "1e9", env=cache, controlling=sighup)) as terminal:
                    end(terminal.until("Compiling" if compiling else "peak T"))
                    yield timed(terminal.status)


def main() -> None:
    sweep(Scenario(runs=1))
    with tempfile.TemporaryDirectory() as home:
        os.environ.update(XDG_CONFIG_HOME=home, XDG_STATE_HOME=home, TERM="xterm-256color", LC_ALL="C.UTF-8")
        show("First paint against importing NumPy and Textual", [first_paint() for _ in range(7)], "x", "2.5")
        tour()
        show("From nudging the reach to the first new curve", list(nudges()), "ms", "150")
        for size in ((80, 24), (120, 36)):
            show(f"A step of 960 users at {size[0]}x{size[1]}", list(large_steps(size)), "ms", "100")
        show("Ending in mid-sweep or mid-compile, five ways", list(endings()), "s", "2")


if __name__ == "__main__":
    main()
