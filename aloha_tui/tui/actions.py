"""An action is declared once. Its keys, the footer, the help and the palette all come from that."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace

from aloha_tui.scene.key_bindings import REBOUND, SHOWN


@dataclass(frozen=True)
class Action:
    name: str
    """What the user's file of keys calls it. Actions that do the same in several views share one."""
    keys: str
    """Its keys, with spaces between. A printable key stands as its character."""
    help: str
    run: Callable[[], object]
    hint: str = ""
    """A word for the footer. Neighbours with the same word share it."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "keys", REBOUND.get(self.name, self.keys))

    @property
    def shown_keys(self) -> list[str]:
        return [SHOWN.get(key, key) for key in self.keys.split()]


def with_users_keys_first(actions: Sequence[Action]) -> list[Action]:
    """The actions, without any usual key that the user has given to another action."""
    bound = {key for action in actions if action.name in REBOUND for key in action.keys.split()}
    return [
        replace(action, keys=" ".join(key for key in action.keys.split() if key not in bound))
        if bound and action.name not in REBOUND
        else action
        for action in actions
    ]


def action_for(key: str, actions: Iterable[Action]) -> Action | None:
    return next((action for action in actions if key in action.keys.split()), None)
