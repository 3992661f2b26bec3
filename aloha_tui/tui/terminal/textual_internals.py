"""The only uses of Textual's private names. A test says which of them a new version of Textual has changed."""

from typing import Any

from textual._xterm_parser import XTermParser
from textual.app import App
from textual.driver import Driver

try:
    from textual.drivers.linux_driver import LinuxDriver
except ImportError:  # no termios, as on Windows
    LinuxDriver = Driver  # type: ignore[assignment, misc]

IS_POSIX = LinuxDriver is not Driver
KeyParser = XTermParser


class OpenDriver(LinuxDriver):
    def send_to(self, file: Any) -> None:
        self._file = file

    def terminal_size(self) -> tuple[int, int]:
        raise NotImplementedError

    def _get_terminal_size(self) -> tuple[int, int]:
        return self.terminal_size()

    def _sigcont_application(self, *arguments: object) -> None:
        # After a plain SIGSTOP nothing was restored, and starting again would take raw mode for the user's own.
        if not (self._key_thread and self._key_thread.is_alive()):
            super()._sigcont_application(*arguments)


class OpenApp(App[None], inherit_bindings=False):
    fault: Exception | None = None

    @property
    def driver(self) -> Driver | None:
        return self._driver

    def _handle_exception(self, error: Exception) -> None:
        """Leave without Textual's traceback. The command reports the fault once the terminal is restored."""
        self.fault = self.fault or error
        self._close_messages_no_wait()
