"""Numbers and keys as people type them, and the errors, warnings and phrases that they are answered with."""

from aloha_tui.text.errors import InputError, WorkError, blaming, located, prefixed
from aloha_tui.text.key_names import key_name, known_keys
from aloha_tui.text.phrases import counted, printable, quoted, some_of, suggestion
from aloha_tui.text.warnings import log, warnings_to

__all__ = [
    "InputError", "WorkError", "blaming", "counted", "key_name", "known_keys", "located", "log", "prefixed",
    "printable", "quoted", "some_of", "suggestion", "warnings_to",
]  # fmt: skip
