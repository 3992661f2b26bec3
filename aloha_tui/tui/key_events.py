"""From Textual's key events to the names that actions use."""

import re

from textual import events

_MODIFIERS = re.compile(r"(left|right)_(shift|control|alt|super|hyper|meta)|iso_level\d_shift|(caps|num|scroll)_lock")
# The letters that stand where the Latin ones do, on Russian, Ukrainian, Greek and Hebrew keyboards.
_LATIN = str.maketrans(
    "йцукенгшщзфывапролдячсмитьі" "ςερτυθιοπασδφγηξκλζχψωβνμ" "קראטוןםפשדגכעיחלךזסבהנמצ",
    "qwertyuiopasdfghjklzxcvbnms" "wertyuiopasdfghjklzxcvbnm" "ertyuiopasdfghjklzxcvbnm",
)  # fmt: skip


def key_of(event: events.Key) -> str | None:
    """A key's name, or None for a modifier by itself, which the kitty protocol reports as a key."""
    *modifiers, key = event.key.split("+") if event.key != "+" else ["+"]
    modifiers = [modifier for modifier in modifiers if not _MODIFIERS.fullmatch(modifier)]
    if _MODIFIERS.fullmatch(key):
        return None
    if event.is_printable and event.character and key != "space":
        return event.character
    if key in ("space", "backspace", "enter", "escape"):  # only the kitty protocol reports that Shift is still held
        modifiers = [modifier for modifier in modifiers if modifier != "shift"]
    return "+".join([*modifiers, key.translate(_LATIN) if "ctrl" in modifiers else key])
