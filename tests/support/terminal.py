"""A program on a real pseudo-terminal, and the screen that it draws."""

import fcntl
import os
import re
import select
import signal
import struct
import subprocess
import sys
import termios
import time
from contextlib import suppress

import psutil
import pyte

from support import COMMAND, PATIENCE

LEFT, RIGHT, END = "\x1b[D", "\x1b[C", "\x1b[F"
_QUERIES = re.compile(rb"\x1b\[(\?\d+\$p|[<=>][\d;]*[a-z])")
# Runs between fork and the program. As `preexec_fn` it would be unsafe beside threads.
_ADOPT = "import fcntl,os,sys,termios; fcntl.ioctl(0,termios.TIOCSCTTY,0); os.execvp(sys.argv[1],sys.argv[1:])"


class Terminal:
    """Without `controlling`, a dropped line sends no SIGHUP."""

    def __init__(self, *arguments, size=(80, 24), env=(), command=COMMAND, controlling=True):
        self.line, far_end = os.openpty()
        self.screen = pyte.Screen(*size)
        self._stream = pyte.ByteStream(self.screen)
        self.output = b""
        self.resize(*size)
        self._modes = termios.tcgetattr(self.line)
        self.process = subprocess.Popen(
            [*([sys.executable, "-S", "-c", _ADOPT] if controlling else []), *command, *arguments],
            stdin=far_end,
            stdout=far_end,
            stderr=far_end,
            start_new_session=True,
            env=os.environ | dict(env),
        )
        os.close(far_end)

    @property
    def text(self):
        rows = (self.screen.buffer[y] for y in range(self.screen.lines))
        return "\n".join("".join(row[x].data for x in range(self.screen.columns)) for row in rows)

    def read(self, seconds):
        """Take in what comes within so long, and return how many bytes that was."""
        data = b""
        if self.line is not None and select.select([self.line], [], [], seconds)[0]:
            with suppress(OSError):
                data = os.read(self.line, 1 << 20)
        self.show(data)
        return len(data)

    def show(self, data):
        self.output += data
        self._stream.feed(_QUERIES.sub(b"", data))

    def until(self, condition):
        """Wait until some text is on the screen, or a function is true."""
        deadline = time.monotonic() + PATIENCE
        while not (condition() if callable(condition) else condition in self.text):
            assert time.monotonic() < deadline, f"waited in vain for {condition!r}:\n{self.text}"
            if not self.read(0.005):
                time.sleep(0.001)
        return self

    def settle(self, quiet=0.3):
        """Read until nothing has come for so long, and return how many bytes did."""
        return sum(iter(lambda: self.read(quiet), 0))

    def catch_up(self):
        """Wait until the app has carried out all keys so far, which the repaint after them shows."""
        before = len(self.output)
        self.send("\x0c").until(lambda: b"1;1H" in self.output[before:]).settle(0.05)
        return self

    def send(self, keys):
        os.write(self.line, keys if isinstance(keys, bytes) else keys.encode())
        return self

    def resize(self, columns, rows):
        self.screen.resize(rows, columns)
        fcntl.ioctl(self.line, termios.TIOCSWINSZ, struct.pack("HHHH", rows, columns, 0, 0))

    def status(self):
        self.until(lambda: self.process.poll() is not None)
        self.settle(0.05)
        return self.process.returncode

    @property
    def restored(self):
        """Whether the line discipline, the screen, the cursor and the mouse are as they were."""
        last = dict(re.findall(rb"\x1b\[\?(\d+)([hl])", self.output))
        off = all(last.get(mode, b"l") == b"l" for mode in (b"1049", b"1000", b"1003", b"1006", b"2004"))
        return off and last.get(b"25", b"h") == b"h" and termios.tcgetattr(self.line) == self._modes

    @property
    def cpu_seconds(self):
        return sum(psutil.Process(self.process.pid).cpu_times()[:2])

    def hang_up(self):
        os.close(self.line)
        self.line = None

    def close(self):
        with suppress(ProcessLookupError):
            os.killpg(self.process.pid, signal.SIGKILL)
        self.process.wait()
        if self.line is not None:
            self.hang_up()
