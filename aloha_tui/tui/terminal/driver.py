"""Textual's terminal driver, made fit for a slow and rough line."""

import codecs
import os
import re
import select
import sys
from collections.abc import Callable
from contextlib import suppress
from typing import Any, ClassVar

from aloha_tui.tui.terminal.screen_copy import ScreenCopy
from aloha_tui.tui.terminal.textual_internals import KeyParser, OpenDriver

# A slow line delivers Escape and the next key together, which Textual reads as Alt. Spelled out, it stays Escape.
# But a Mac's Option key sends these word edits that way. They get the modifier meta, and the app tells which is meant.
_WORD_EDITS = {
    "f": "\x1b[102;33u", "b": "\x1b[98;33u", "d": "\x1b[100;33u", "\x7f": "\x1b[127;33u", "\x08": "\x1b[127;33u",
    "\x1b[C": "\x1b[1;33C", "\x1b[D": "\x1b[1;33D",
}  # fmt: skip
_LONE_ESCAPE = re.compile(rf"\x1b({'|'.join(map(re.escape, _WORD_EDITS))}|(?=[^\[O]))")


def _spelled_out(escape: re.Match[str]) -> str:
    return _WORD_EDITS.get(escape[1], "\x1b[27u")


class _Output:
    """Standard output in UTF-8. It never raises: Textual's writer would die, and the app then wait for it for ever."""

    def write(self, text: str) -> None:
        data = text.encode(errors="replace")
        with suppress(OSError):
            while data:
                try:
                    data = data[os.write(self.fileno(), data) :]
                except BlockingIOError:
                    select.select([], [self.fileno()], [])

    def flush(self) -> None:
        pass

    def fileno(self) -> int:
        return 1


class RemoteDriver(OpenDriver):
    hang_up: ClassVar[Callable[[], object]] = sys.exit
    """Called on the input thread when the terminal is gone."""

    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self.send_to(_Output())
        self._copy = ScreenCopy(0, 0)

    def forget(self, columns: int, rows: int) -> None:
        """Forget what the terminal shows, as after a resize or a suspension it may show anything."""
        self._copy = ScreenCopy(columns, rows)

    def ask_for_width(self) -> None:
        """Have the terminal say where a character of ambiguous width leaves the cursor, from the second row's start."""
        super().write("\x1b[2;1H○\x1b[6n" + self._copy.restated(1, 2))

    def write(self, data: str) -> None:
        if data := self._copy.thinned(data):
            super().write(data)

    def terminal_size(self) -> tuple[int, int]:
        """The terminal's columns and rows, by asking it. COLUMNS and LINES go stale at the first resize."""
        try:
            columns, rows = os.get_terminal_size(self.fileno)
        except OSError:
            columns = rows = 0
        return columns or 80, rows or 24

    def run_input_thread(self) -> None:
        parser, decoder = KeyParser(), codecs.getincrementaldecoder("utf-8")(errors="ignore")
        last = ""
        while not self.exit_event.is_set():
            try:
                data = os.read(self.fileno, 4096) if select.select([self.fileno], [], [], 0.1)[0] else None
            except BlockingIOError:
                continue
            except OSError:
                data = b""
            if data == b"":
                RemoteDriver.hang_up()
                return
            try:
                text = decoder.decode(data or b"")
                text, last = _LONE_ESCAPE.sub(_spelled_out, last + text)[len(last) :], text[-1:]
                messages = [*(parser.feed(text) if text else ()), *parser.tick()]
            except Exception:  # line noise that looks like an escape sequence can break the parser in any way
                parser, messages = KeyParser(), []
            for message in messages:
                self.process_message(message)
