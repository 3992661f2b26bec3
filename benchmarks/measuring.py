"""What the benchmarks share: taking turns, and saying what was found."""

import argparse
import compileall
import sys
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from statistics import median

ROUNDS = 5


def options(description: str | None) -> argparse.ArgumentParser:
    compileall.compile_dir(Path(__file__).parents[1] / "aloha_tui", quiet=1)  # as an installer does
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--against", metavar="PYTHON", help="the interpreter of an environment with another build")
    return parser


def command(python: str = sys.executable) -> tuple[str, ...]:
    """With -P, a checkout in the present folder does not stand in for what is installed."""
    return python, "-P", "-m", "aloha_tui"


def timed(action: Callable[[], object]) -> float:
    started = time.perf_counter()
    action()
    return time.perf_counter() - started


def show(name: str, values: Sequence[float], unit: str) -> None:
    spread = f"{min(values):.3g} to {max(values):.3g}"
    print(f"{name:66}{median(values):7.3g} {unit} ({spread})", flush=True)


def ratio(name: str, above: Callable[[], float], below: Callable[[], float], rounds: int = ROUNDS) -> None:
    """The two sides take turns, so that a busy moment slows both."""
    show(name, [above() / below() for _ in range(rounds)], "x")
