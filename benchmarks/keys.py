"""How long any key leaves the screen deaf: python benchmarks/keys.py [SCENE...] (needs the `test` extra)

Each key of each view is pressed on a large scene, in a pseudo-terminal. While its work goes on, F1 asks for the help
again and again. The longest time until that shows is the key's wait.
"""

import os
import select
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import chdir, closing
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
from aloha_tui import Scenario, save, sweep
from support.app import Session
from support.terminal import Terminal

LARGE = "--stations 400 --slots 50"
SHARED = {"q", "?", "f1", "escape", "L", *"1234567"}
SEQUENCES = {
    "left": "\x1b[D", "right": "\x1b[C", "up": "\x1b[A", "down": "\x1b[B", "home": "\x1b[H", "end": "\x1b[F",
    "pageup": "\x1b[5~", "pagedown": "\x1b[6~", "enter": "\r", "space": " ", "ctrl+p": "\x10", "escape": "\x1b[27u",
    "f1": "\x1bOP", "delete": "\x1b[3~", "backspace": "\x7f", "tab": "\t",
}  # fmt: skip
SCENES = {
    "decode": (f"--view decode {LARGE}", ""),
    "editor": (f"--view decode {LARGE}", "i"),
    "curves": (f"--view curves {LARGE} --runs 40", ""),
    "theory": (f"--view theory {LARGE} --runs 40", ""),
    "study": (f"--view study {LARGE} --runs 10", ""),
    "optimize": (f"--view optimize {LARGE}", ""),
    "map": (f"--view map {LARGE} --runs 40", ""),
    "traffic": ("--view traffic --stations 400 --frames 2000 --runs 1", ""),
}
"""The options of a scene, and the keys that lead into it. All of its keys are then pressed."""
TASKS = {
    "replay": ("--view traffic --stations 400 --frames 2000 --runs 1", ["end", "f"]),
    "lesson": ("talk.toml", ["right", "end", "L", "P\r\r\r\r\r\r"]),
    "population": ("--view map --runs 40", [":set population\rpeople.csv\r", "right", "+", "z", "s\r"]),
    "last": ("--last", ["right"]),
    "result": ("--runs 2", ["oresult.json\r", "right", "m", "e2a\r", "e4b\r", "e5c\r"]),
}
"""The options of a scene, and what is typed there."""


def write_inputs() -> None:
    rows = np.random.default_rng(1).uniform((0, 0, 1), (90_000, 90_000, 99), (500_000, 3))
    np.savetxt("people.csv", rows, "%d", ",", header="x_m,y_m,population", comments="")
    Path("talk.toml").write_text('[[page]]\nsource = "paper-delta3"\nview = "decode"\n' + "[[page]]\nstep = 2\n" * 198)
    scenario = Scenario(loads="0.0005:1:0.0005", slots=60, runs=2)
    save(sweep(scenario, compare=[{"delta": delta} for delta in (4, 5, 6, 7)]), "result.json")


def keys_of(view: str, leading: str) -> list[str]:
    """The first key of each action."""
    with closing(Session(view=view, runs=1, stations=2)) as session:
        keys = (action.keys.split()[:1] for action in session.press(leading).app.actions())
        return [key for first in keys for key in first if key not in SHARED]


def seconds_until(terminal: Terminal, keys: str, sign: bytes) -> float:
    started, data = time.perf_counter(), b""
    terminal.send(keys)
    while sign not in data and select.select([terminal.line], [], [], 30)[0]:
        data += os.read(terminal.line, 1 << 20)
    elapsed = time.perf_counter() - started
    terminal.show(data)
    return elapsed


def wait_after(terminal: Terminal, keys: str) -> float:
    """The longest that the help takes to show, from a key on until its work is done."""
    terminal.send(SEQUENCES.get(keys, keys))
    if (len(keys) == 1 and keys in "eosPl:/tTd") or keys == "enter":  # which may open a dialog
        terminal.send(SEQUENCES["escape"])
    waits: list[float] = []
    while len(waits) < 2 or any(f"{word}…" in terminal.text for word in ("Working", "Drawing", "Opening", "Saving")):
        waits.append(seconds_until(terminal, SEQUENCES["f1"], b"Help"))
        terminal.send(SEQUENCES["escape"]).until(lambda: "Help" not in terminal.text).read(0.1)
    return max(waits)


def waits_in(name: str) -> Iterator[tuple[float, str]]:
    options, keys = TASKS.get(name) or SCENES[name]
    leading = keys if isinstance(keys, str) else ""
    keys = keys_of(options.split()[1], leading) if isinstance(keys, str) else keys
    with closing(Terminal(*options.split(), size=(120, 36))) as terminal:
        terminal.until(lambda: len(terminal.text.split()) > 20 and "compiling" not in terminal.text).read(1)
        for key in keys:
            if leading and "Editing" not in terminal.text:
                wait_after(terminal, leading)
            yield wait_after(terminal, key), f"{name}: {key!r}"
            if name in SCENES and not leading:  # the key may have left the view
                wait_after(terminal, str(list(SCENES).index(name) or 1))
        started = time.perf_counter()
        terminal.send(SEQUENCES["right"] * 5 + "\x03").process.wait()
        print(f"{name}: five arrows and Ctrl+C end the app in {time.perf_counter() - started:.2f} s", flush=True)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        os.environ |= {"XDG_CONFIG_HOME": folder, "TERM": "xterm-256color", "LANG": "C.UTF-8"}
        write_inputs()
        waits = []
        for name in sys.argv[1:] or [*SCENES, *TASKS]:
            os.environ["XDG_STATE_HOME"] = str(Path(folder, "population" if name == "last" else name))
            waits += waits_in(name)
    print(f"Of {len(waits)} keys, half wait less than {np.median([wait for wait, _ in waits]):.3f} s. The longest:")
    for wait, what in sorted(waits, reverse=True)[:15]:
        print(f"{wait:7.3f} s  {what}")


if __name__ == "__main__":
    main()
