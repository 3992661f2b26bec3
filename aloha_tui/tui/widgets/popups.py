"""What lies on top of the view: a dialog, a notice, or the word that the window is too small."""

from textual.geometry import Offset, Region, Size

from aloha_tui.display.cells import Canvas
from aloha_tui.scene.key_bindings import key_for
from aloha_tui.tui.widgets.picture import Picture

SMALLEST = Size(60, 18)


class Popup(Picture):
    def wanted(self, screen: Size, field: Offset) -> Region | None:
        """The region that the popup should cover, given the cell just under the chosen parameter. None hides it."""
        raise NotImplementedError

    def place(self, screen: Size, field: Offset) -> None:
        region = self.wanted(screen, field)
        self.display = region is not None
        if region is not None:
            region = region.translate_inside(screen.region)
            self.styles.offset, (self.styles.width, self.styles.height) = region.offset, region.size


class DialogBox(Popup):
    def wanted(self, screen: Size, field: Offset) -> Region | None:
        if (dialog := self.state.dialog) is None:
            return None
        width, room = max(min(dialog.widest, screen.width - 2), 6), max(screen.height - 2, 3)
        height = min(dialog.rows(Canvas(width - 4, room - 2, self.state.look)), room)
        if dialog.beside_field:
            return Region(field.x, min(field.y, room + 1 - height), width, height)
        return Region((screen.width - width) // 2, 1 + (room - height) // 3, width, height)

    def draw(self, canvas: Canvas) -> None:
        if self.state.dialog:
            self.state.dialog.draw(canvas)

    def click(self, target: object, x: int, y: int, button: int) -> bool:
        if self.state.dialog:
            self.state.dialog.click(target)
        return True


class NoticeBox(Popup):
    """A notice: in a box under the field that it is about, or else over the line of keys."""

    def wanted(self, screen: Size, field: Offset) -> Region | None:
        if (notice := self.state.notice) is None:
            return None
        border = 2 * notice.beside_field
        width = min(60, screen.width) if notice.beside_field else screen.width
        height = min(Canvas(width - 2 - border, 0, self.state.look).rows_for(notice.text) + border, screen.height)
        return Region(*(field if notice.beside_field else (0, screen.height - height)), width, height)

    def draw(self, canvas: Canvas) -> None:
        if notice := self.state.notice:
            inside = canvas.box(border=notice.role) if notice.beside_field else canvas
            inside.padded().paragraph(notice.text, notice.role)


class Sign(Popup):
    """Says what the app is working on, once that has taken long enough to be noticed."""

    text = ""

    def wanted(self, screen: Size, field: Offset) -> Region | None:
        width = Canvas(0, 0, self.state.look).measure(self.text) + 2
        return Region(screen.width - width, screen.height - 1, width, 1) if self.text else None

    def draw(self, canvas: Canvas) -> None:
        canvas.write(0, 0, f" {self.text} ", "accent bold reverse")


class TooSmall(Popup):
    def wanted(self, screen: Size, field: Offset) -> Region | None:
        return screen.region if screen.width < SMALLEST.width or screen.height < SMALLEST.height else None

    def draw(self, canvas: Canvas) -> None:
        canvas.note(
            f"Too small: aloha-tui needs {SMALLEST.width}x{SMALLEST.height}. "
            f"Enlarge the window, or press {key_for('quit', 'q')}."
        )
