"""What every dialog can do."""

from aloha_tui.display.cells import Canvas


class Dialog:
    widest = 76
    beside_field = False
    hints = "enter choose  esc cancel"
    """Pairs of key and word for the footer, two spaces apart."""
    done = False
    takes_text = False
    """Whether it has a line to type in."""

    def rows(self, inside: Canvas) -> int:
        """The height wanted, borders included, given the room inside the box."""
        raise NotImplementedError

    def draw(self, canvas: Canvas) -> None:
        raise NotImplementedError

    def press(self, key: str) -> None:
        raise NotImplementedError

    def paste(self, text: str) -> None:
        pass

    def click(self, target: object) -> None:
        pass
