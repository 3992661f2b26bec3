"""The frame on show, how it came about, and its history for undo."""

from collections import deque
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

from aloha_tui.model import limits
from aloha_tui.model.drawing import draw_frame, users_in_run
from aloha_tui.model.editing import FRAME_PARAMETERS, with_parameters
from aloha_tui.model.frame import Frame
from aloha_tui.model.parameters import RUN, USERS
from aloha_tui.model.scenario import Scenario

MOST_UNDONE = 500


@dataclass(frozen=True)
class Sheet:
    frame: Frame
    name: str
    recipe: Scenario
    """What the next random frame is drawn from."""
    run: int = 0
    load: float | None = None
    """Set if the frame is a sweep's at that load, where n may differ from run to run."""
    random: bool = False
    """Whether the frame is just what the recipe gives."""
    edited: bool = False
    rescued_in: Path | None = None
    """The recovery file that this came from. It stays until the edits are saved or given up."""

    @classmethod
    def opened(cls, frame: Frame, name: str) -> "Sheet":
        limits.VIEW.check(limits.frame_size(frame))
        return cls(frame, name, _like(frame, Scenario()))

    @classmethod
    def drawn(cls, recipe: Scenario, *, run: int, users: int | None = None, load: float | None = None) -> "Sheet":
        limits.VIEW.check(limits.size_of(recipe, users_in_run(recipe, users=users, load=load, run=run)))
        return cls(draw_frame(recipe, users=users, load=load, run=run), f"run {run}", recipe, run, load, random=True)

    def redrawn(self, *, recipe: Scenario | None = None, run: int | None = None) -> "Sheet":
        same_size = recipe is None or recipe.checks == self.recipe.checks
        load = self.load if same_size else None
        users = len(self.frame.users) if load is None else None
        return Sheet.drawn(recipe or self.recipe, run=run or self.run or 1, users=users, load=load)

    def keeps_places(self, name: str) -> bool:
        """Whether a parameter changes this frame instead of drawing another."""
        return not self.random and name in FRAME_PARAMETERS

    def changed(self, name: str, value: object) -> "Sheet":
        if self.keeps_places(name):
            return self.with_frame(with_parameters(self.frame, **{name: value}), edited=self.edited)
        if name == USERS.name:
            return Sheet.drawn(self.recipe, run=self.run or 1, users=USERS.read(value))
        if name == RUN.name:
            return self.redrawn(run=RUN.read(value))
        return self.redrawn(recipe=self.recipe.replace(**{name: value}))

    def with_frame(self, frame: Frame, *, edited: bool = True) -> "Sheet":
        limits.VIEW.check(limits.frame_size(frame))
        return replace(self, frame=frame, recipe=_like(frame, self.recipe), load=None, random=False, edited=edited)


def _like(frame: Frame, recipe: Scenario) -> Scenario:
    """The recipe with a frame's size, reach and receiver."""
    return recipe.replace(
        layout=recipe.layout if recipe.stations == len(frame.stations) else "random",
        stations=len(frame.stations),
        delta=max(float(f"{frame.delta:.12g}"), 1e-6),
        degrees=recipe.degrees if recipe.degrees.largest <= frame.slots else 1,
        **{name: getattr(frame, name) for name in ("slots", "boundary", "mpr", "max_iterations", "max_rounds")},
    )


class Sheets:
    """The present sheet, between those that undo and redo bring back."""

    def __init__(self, sheet: Sheet) -> None:
        self.now = sheet
        self.arrivals = 0
        """How many frames were opened or drawn, as against changed."""
        self._before: deque[Sheet] = deque(maxlen=MOST_UNDONE)
        self._after: deque[Sheet] = deque()
        self._saved: Frame | None = None
        self._given_up = False

    @property
    def unsaved(self) -> bool:
        return self.now.edited and self.now.frame != self._saved and not self._given_up

    def put(self, sheet: Sheet, *, undoable: bool = True) -> None:
        if undoable and sheet != self.now:
            self._before.append(self.now)
        self._after.clear()
        self.now, self._given_up = sheet, False

    def bring(self, sheet: Sheet) -> None:
        self.put(sheet)
        self.arrivals += 1

    def turn(self, direction: int) -> bool:
        """Undo (-1) or redo (1). Return whether there was anything to bring back."""
        source, other = (self._after, self._before) if direction > 0 else (self._before, self._after)
        if not source:
            return False
        other.append(self.now)
        self.now, self._given_up = source.pop(), False
        return True

    def settle(self, name: str | None = None) -> None:
        """The edits are saved under `name`, or else given up until undo brings them back."""
        if name:
            self._saved, self.now = self.now.frame, replace(self.now, name=name)
        self._given_up = not name
        if self.now.rescued_in:
            with suppress(OSError):
                self.now.rescued_in.unlink()
