"""A long call's progress in a notebook. Anywhere else a library keeps quiet."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

PATIENCE_SECONDS = 1.0
SECONDS_BETWEEN_UPDATES = 0.25


@contextmanager
def progress() -> Iterator[Callable[[Callable[[], float]], None]]:
    """Show a progress bar in a notebook. It yields a function, which takes another that gives the share done."""
    ipython: Any = sys.modules.get("IPython")  # never imported here: without it there is no notebook
    in_a_notebook = hasattr(ipython and ipython.get_ipython(), "kernel")
    started = time.monotonic()
    due, bar = started + PATIENCE_SECONDS, None

    def show(share: Callable[[], float]) -> None:
        nonlocal due, bar
        if in_a_notebook and (now := time.monotonic()) >= due:
            due, done = now + SECONDS_BETWEEN_UPDATES, share()
            text, value = (
                f"{now - started:.0f} s" + (f", {done:.0%}" if done else ""),
                f'value="{done:.3f}"' if done else "",
            )
            content = {"text/plain": text, "text/html": f"<progress {value}></progress> {text}"}
            if bar:
                bar.update(content, raw=True)
            else:
                bar = sys.modules["IPython.display"].display(content, raw=True, display_id=True)

    try:
        yield show
    finally:
        if bar:
            bar.update({"text/plain": "", "text/html": ""}, raw=True)
