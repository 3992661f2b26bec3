"""An action is declared once. Its keys, the footer, the help and the palette all come from that."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

_SHOWN = {"left": "←", "right": "→", "up": "↑", "down": "↓", "escape": "esc"}


@dataclass(frozen=True)
class Action:
    keys: str
    """Separated by spaces. Printable keys stand as their character."""
    help: str
    run: Callable[[], object]
    hint: str = ""
    """A word for the footer. Neighbours with the same word share it."""

    @property
    def shown_keys(self) -> list[str]:
        return [_SHOWN.get(key, key) for key in self.keys.split()]


def action_for(key: str, actions: Iterable[Action]) -> Action | None:
    return next((action for action in actions if key in action.keys.split()), None)
