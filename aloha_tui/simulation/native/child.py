"""The compiler in a process of its own, where it holds up no key and can be ended at any moment."""

import gc
import os
import queue
import subprocess
import sys
import threading
from contextlib import suppress


class Child:
    """It reads the names of parts, a line each, and answers each with a line of code in hexadecimal."""

    def __init__(self) -> None:
        inherited = {name: value for name, value in os.environ.items() if not name.startswith("NUMBA_")}
        # The compiler optimises each whole part once. Numba would first do so for every function in it.
        settings = {"NUMBA_OPT": "0", "OPENBLAS_NUM_THREADS": "1", "PYTHONPATH": os.pathsep.join(map(str, sys.path))}
        if not os.path.basename(sys.executable or "").lower().startswith("python"):  # noqa: PTH119
            raise OSError("Python is embedded in another program")
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", __name__],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=inherited | settings,
            process_group=0,  # Ctrl+C is for the parent to answer
        )

    def compile(self, part: str) -> bytes:
        """Raises OSError if the child has ended."""
        requests, answers = self._process.stdin, self._process.stdout
        assert requests is not None
        assert answers is not None
        os.write(requests.fileno(), f"{part}\n".encode())
        for line in answers:  # a site's start-up scripts may print too
            if line.startswith(f"{part} ".encode()) and line.endswith(b"\n"):
                return bytes.fromhex(line.split()[1].decode())
        raise OSError("the compiler has ended")

    def kill(self) -> None:
        self._process.kill()
        self._process.wait()

    def close(self) -> None:
        with suppress(OSError), self._process:
            self._process.kill()


def _serve() -> None:
    parts: queue.SimpleQueue[str] = queue.SimpleQueue()

    def listen() -> None:
        for line in sys.stdin:
            parts.put(line.strip())
        os._exit(0)  # the parent is gone, however it ended

    threading.Thread(target=listen, daemon=True).start()
    if hasattr(os, "nice"):
        os.nice(5)  # on one core, keys come first
    gc.disable()
    sys.modules["scipy"] = None  # type: ignore[assignment]  # Numba would load its linear algebra
    from aloha_tui.simulation.native.compiler import compile_part

    for part in iter(parts.get, None):
        print(f"\n{part} {compile_part(part).hex()}", flush=True)


if __name__ == "__main__":
    _serve()
