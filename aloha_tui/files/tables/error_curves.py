"""An error curve in a file."""

from aloha_tui.files.tables.columns import MOST_TABLE_BYTES, read_pairs
from aloha_tui.files.text import read_text, user_path
from aloha_tui.model.errors import InputError, located
from aloha_tui.model.radio.values import ErrorCurve
from aloha_tui.model.text.phrases import printable

_HEADERS = ("sinr|snr|sir|db|es/n0|eb/n0", "per|bler|fer|plr|rate|error|error_rate|packet error rate|packet_error_rate")


def error_curve_in(name: str) -> ErrorCurve:
    try:
        text = read_text(user_path(name), most=MOST_TABLE_BYTES)
        with located(printable(name)):
            rows = read_pairs(text, name, _HEADERS)
            try:
                return ErrorCurve.of(rows)
            except InputError as error:
                raise InputError(f"the error curve {error}") from None
    except InputError as error:
        raise InputError(str(error), "error_curve") from None
