"""What every view has. The picture and the parameters come from the scene."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from functools import partial

from aloha_tui.display.cells import Canvas
from aloha_tui.scene.scenarios import unvaried, widen
from aloha_tui.scene.scene import Scene
from aloha_tui.tui.actions import Action
from aloha_tui.tui.dialogs.reader import Passage
from aloha_tui.tui.jobs import wait_note
from aloha_tui.tui.state import State
from aloha_tui.views.curves.changes import put_cursor

Painter = Callable[[Canvas], None]
RIGHT_BUTTON = 3
DIRECTIONS = {"left": (-1, 0), "right": (1, 0), "up": (0, 1), "down": (0, -1)}


class View(ABC):
    leaves_out_variations = False

    def __init__(self, state: State) -> None:
        self.state = state

    @property
    def scene(self) -> Scene:
        return self.state.scene

    @property
    @abstractmethod
    def about(self) -> Sequence[Passage]:
        """What the help says of this view."""

    @abstractmethod
    def actions(self) -> list[Action]:
        """Its own keys, as they are now."""

    def greeting(self) -> str:
        """What to say when the user turns to it."""
        scene = self.scene
        if self.leaves_out_variations and scene.compare and not scene.changed:
            return f"This view takes no variations, only their base{unvaried(scene)}."
        return ""

    def modes(self) -> list[list[Action]]:
        """Each set of actions that it can have."""
        return [self.actions()]

    def change(self, function: Callable[..., Scene], *arguments: object) -> Callable[[], None]:
        return partial(self.state.change, function, *arguments)

    def move(self, function: Callable[..., Scene], *arguments: object) -> Callable[[], None]:
        """A change that is not worth an undo, as a key's action."""
        return partial(self.state.move, function, *arguments)

    def widening(self) -> Action:
        """The key that doubles the loads. The footer offers it while a figure lies at their end."""
        page = self.state.page
        run = self.change(lambda scene: put_cursor(widen(scene, page.highest_load if page else 0), None))
        return Action("widen", "w", "widen the loads to twice as far", run, "widen" if page and page.cut_off else "")

    def painter(self) -> Painter:
        """A function that draws the view as it is now. It runs on another thread, and so reads no state."""
        work, page = self.state.work, self.state.page
        busy, problem, obstacle = work.busy, work.problem, work.obstacle

        def paint(canvas: Canvas) -> None:
            if not page:
                canvas.box().note(problem or obstacle or wait_note())
                return
            if busy and obstacle:
                canvas, line = canvas.split_rows(-canvas.padded().rows_for(obstacle))
                line.padded().paragraph(obstacle, "error")
            page.draw(canvas, [("stopped", "error")] if problem else page.status(busy))

        return paint

    def derived(self) -> list[tuple[str, str]]:
        """Figures for under the panel's rows."""
        scenario = self.scene.scenario
        reach = ("reach δ", scenario.reach_delta) if scenario.radius else ("radius r", scenario.reach_radius)
        return [
            (reach[0], f"{reach[1]:.3g}"),
            ("mean replicas λ", f"{scenario.degrees.mean:.3g}"),
            ("users at G = 1", f"{scenario.checks:,}"),
        ]

    def click(self, target: object, x: int, y: int, button: int) -> bool:
        """Answer a click at (x, y) inside a target. False passes it to the target below."""
        return self.drag(target, x, y)

    def drag(self, target: object, x: int, y: int) -> bool:
        return True

    @property
    def dragging(self) -> bool:
        """Whether something is to happen when the button goes up."""
        return False

    def release(self) -> None:
        raise NotImplementedError
