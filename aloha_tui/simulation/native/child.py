"""The compiler in a process of its own, where it holds up no key, can be ended at any moment, and may crash."""

import gc
import os
import queue
import subprocess
import sys
import threading
from contextlib import suppress
from pathlib import Path
from types import ModuleType

_HERE = Path(__file__).absolute()


class CompilerError(Exception):
    """The child could not compile a part, or has ended."""


def can_start() -> bool:
    """Whether there is an interpreter to start. There is none where Python is embedded in another program."""
    return Path(sys.executable or "").name.lower().startswith("python")


class Child:
    """The compiler's process.

    It reads names of parts, a line each, and answers each with hexadecimal code or an error.
    """

    def __init__(self) -> None:
        inherited = {name: value for name, value in os.environ.items() if not name.startswith("NUMBA_")}
        # The compiler optimises each whole part once. Numba would first do so for every function in it.
        settings = {"NUMBA_OPT": "0", "OPENBLAS_NUM_THREADS": "1", "PYTHONPATH": os.pathsep.join(_library_folders())}
        self._process = subprocess.Popen(
            [sys.executable, "-P", _HERE],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            cwd=_HERE.parent,  # Numba takes settings from a file in the working folder
            env=inherited | settings,
            # Ctrl+C is for the parent to answer. POSIX heeds the first of these, and Windows the second.
            process_group=0,
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        )

    def compile(self, part: str) -> bytes:
        requests, answers = self._process.stdin, self._process.stdout
        assert requests is not None
        assert answers is not None
        with suppress(OSError):
            os.write(requests.fileno(), f"{part}\n".encode())
        for line in answers:  # a site's start-up scripts may print too
            if line.startswith(f"{part} ".encode()) and line.endswith(b"\n"):
                _, outcome, text = line.decode(errors="replace").rstrip().split(" ", 2)
                if outcome == "error":
                    raise CompilerError(text)
                return bytes.fromhex(text)
        status = self._process.wait()
        raise CompilerError(f"the compiler ended with {f'signal {-status}' if status < 0 else f'status {status}'}")

    def kill(self) -> None:
        self._process.kill()
        self._process.wait()

    def close(self) -> None:
        with suppress(OSError), self._process:
            self._process.kill()


def _library_folders() -> list[str]:
    """Where this process finds modules, without the user's own folders: a file there can pass for a library."""
    users_folders = set()
    with suppress(OSError):  # the working folder may be gone
        users_folders.add(Path.cwd().resolve())
    if script := getattr(sys.modules.get("__main__"), "__file__", None):
        users_folders.add(Path(script).resolve().parent)
    folders = map(Path, sys.path)
    return [str(folder) for folder in folders if folder.is_absolute() and folder.resolve() not in users_folders]


def describe(error: BaseException) -> str:
    """An error in one short line."""
    return f"{type(error).__name__}: {' '.join(str(error).split())[:160]}".rstrip(".: ")


def _serve() -> None:
    parts: queue.SimpleQueue[str] = queue.SimpleQueue()
    # On Windows, a library that asks about standard input while it loads waits for any read of that pipe to end.
    requests = os.fdopen(os.dup(0))
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)

    def listen() -> None:
        for line in requests:
            parts.put(line.strip())
        os._exit(0)  # the parent is gone, however it ended

    threading.Thread(target=listen, daemon=True).start()
    if hasattr(os, "nice"):
        os.nice(5)  # on one core, keys come first
    gc.disable()
    for unneeded in ("scipy", "coverage"):  # Numba would load both
        sys.modules[unneeded] = None  # type: ignore[assignment]
    # The package may lie in the working folder, which is off the path, so it is found by this file's place.
    package = sys.modules["aloha_tui"] = ModuleType("aloha_tui")
    package.__path__ = [str(_HERE.parents[2])]
    for part in iter(parts.get, None):
        try:
            from aloha_tui.simulation.native.compiler import compile_part

            answer = f"code {compile_part(part).hex()}"
        except Exception as error:
            answer = f"error {describe(error)}"
        print(f"\n{part} {answer}", flush=True)


if __name__ == "__main__":
    _serve()
