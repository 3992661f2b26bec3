"""Textual's private names are used in one file, and still mean what they did."""

import inspect
import re
from pathlib import Path

import pytest
from textual.app import App
from textual.drivers.linux_driver import LinuxDriver

from aloha_tui.tui.terminal.textual_internals import KeyParser
from support import ROOT

ADVICE = "Textual has changed {}. Mend aloha_tui/tui/terminal/textual_internals.py."


@pytest.mark.parametrize(
    ("owner", "use"),
    [
        (LinuxDriver, "self._file = sys.__stderr__"),
        (LinuxDriver, "WriterThread(self._file)"),
        (LinuxDriver, "self._get_terminal_size()"),
        (LinuxDriver, "signal.signal(signal.SIGCONT, self._sigcont_application)"),
        (LinuxDriver, "self._key_thread = Thread("),
        (App, "self._driver = "),
        (App, "def _handle_exception(self, error: Exception)"),
        (App, "self._close_messages_no_wait()"),
    ],
)
def test_a_private_name_is_used_as_we_expect(owner, use):
    assert use in Path(inspect.getfile(owner)).read_text("utf-8"), ADVICE.format(use)


def test_the_parser_of_keys():
    parser = KeyParser()
    assert [key.key for key in (*parser.feed("a\x1b[C"), *parser.tick())] == ["a", "right"], ADVICE.format("its parser")


def test_no_other_file_uses_them():
    private = re.compile(r"textual\._|\b_(driver|file|key_thread|handle_exception|close_messages\w*|compositor)\b")
    users = [
        file.name for file in (ROOT / "aloha_tui" / "tui").rglob("*.py") if private.search(file.read_text("utf-8"))
    ]
    assert users == ["textual_internals.py"]
