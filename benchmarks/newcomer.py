"""What a newcomer meets, against another build: python benchmarks/newcomer.py --against PYTHON"""

import os
import subprocess
import sys
import tempfile
from contextlib import closing
from functools import partial

from app import RIGHT, START, Terminal, cold, first_paint
from measuring import command, options, ratio, timed


def default_sweep(python: str) -> float:
    words = [*command(python), "sweep", "--format", "csv"]
    return timed(partial(subprocess.run, words, check=True, capture_output=True))


def cold_view(python: str, key: str = "2", shown: str = "peak T") -> float:
    """From the start until a view has figures, with its key pressed at the first paint."""
    with cold(python=python) as terminal:
        return timed(lambda: terminal.until("q quit").send(key).until(shown))


def tour(python: str) -> None:
    with closing(Terminal(command=command(python))) as terminal:
        terminal.until(START).settle(2)
        steps = sum(terminal.send(RIGHT).settle() for _ in range(9))
        before, idle = terminal.cpu_seconds, terminal.settle(5)
        name = "Ours" if python == sys.executable else "The other build's"
        print(f"{name}: the tour in {steps} bytes; idle {idle} bytes, {(terminal.cpu_seconds - before) / 5:.1%}")


if __name__ == "__main__":
    ours, other = sys.executable, options(__doc__).parse_args().against or sys.exit("Give --against.")
    with tempfile.TemporaryDirectory() as home:
        os.environ.update(XDG_CONFIG_HOME=home, XDG_STATE_HOME=home, TERM="xterm-256color", LC_ALL="C.UTF-8")
        for python in (ours, other):
            with closing(Terminal("paper-delta3", command=command(python))) as warm:  # fills the cache
                warm.until("1,000 runs ─").until(lambda: "compiling" not in warm.text)
            tour(python)
        for name, measure, rounds in (
            ("First paint", first_paint, 41),
            ("First paint of a preset", lambda python: first_paint(python, "paper-delta3"), 21),
            ("Default sweep", default_sweep, 11),
            ("Cold curve", cold_view, 5),
        ):
            ratio(f"{name} against the other build's", partial(measure, ours), partial(measure, other), rounds)
        traffic = partial(cold_view, ours, "7", "Who waits, frame")
        ratio("Cold: Traffic's first frames against the first curve", traffic, partial(cold_view, ours))
