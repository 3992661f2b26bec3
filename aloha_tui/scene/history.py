"""Undo and redo: the present scene, between those before and after it."""

from collections import deque

from aloha_tui.scene.scene import Scene

MOST_UNDONE = 500


class History:
    def __init__(self, scene: Scene) -> None:
        self.now = scene
        """The present scene. Set it directly for what is not worth an undo, such as a move of the cursor."""
        self._before: deque[Scene] = deque(maxlen=MOST_UNDONE)
        self._after: deque[Scene] = deque()

    def copy(self) -> "History":
        other = History(self.now)
        other._before, other._after = self._before.copy(), self._after.copy()
        return other

    def put(self, scene: Scene) -> None:
        self._before.append(self.now)
        self._after.clear()
        self.now = scene

    def turn(self, direction: int) -> bool:
        """Undo (-1) or redo (1). Return whether there was anything to bring back."""
        source, other = (self._after, self._before) if direction > 0 else (self._before, self._after)
        if not source:
            return False
        other.append(self.now)
        self.now = source.pop()
        return True
