"""The base of every widget: it shows a canvas, drawn when it is next seen."""

from textual.strip import Strip
from textual.widget import Widget

from aloha_tui.display.cells import Canvas
from aloha_tui.tui.state import State


class Picture(Widget):
    ALLOW_SELECT = False

    def __init__(self, state: State) -> None:
        super().__init__()
        self.state = state
        self._canvas: Canvas | None = None
        self._strips: list[Strip] = []

    def draw(self, canvas: Canvas) -> None:
        raise NotImplementedError

    def click(self, target: object, x: int, y: int, button: int) -> bool:
        """Answer a click at (x, y) inside a target. False passes it to the target below."""
        return False

    def drag(self, target: object, x: int, y: int) -> bool:
        return False

    def redraw(self) -> None:
        """Mark the picture as stale, to be drawn at the next refresh.

        Many keys between two frames thus cost one drawing.
        """
        self._canvas = None
        self.refresh()

    @property
    def canvas(self) -> Canvas:
        width, height = self.size
        if self._canvas is None or (self._canvas.width, self._canvas.height) != (width, height):
            self.draw(canvas := Canvas(width, height, self.state.look))
            self._put_up(canvas)
        assert self._canvas
        return self._canvas

    def _put_up(self, canvas: Canvas) -> None:
        self._canvas, self._strips = canvas, [Strip(line, canvas.width) for line in canvas.lines()]

    def render_line(self, y: int) -> Strip:
        return self._strips[y] if y < self.canvas.height else Strip.blank(self.size.width)
