"""Where a command's results go, and in which form."""

import shutil
import sys
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import TYPE_CHECKING

from rich.console import Console
from rich.segment import Segments

from aloha_tui.cli.console import ARGUMENTS, Stopped, tell, telling_of_failure, uninterrupted, write_in
from aloha_tui.cli.given import FORMAT, OUTPUT, SCHEDULER, Given
from aloha_tui.cli.inputs import look_of, output_of
from aloha_tui.cli.options import Groups
from aloha_tui.display.cells.glyphs import GLYPHS
from aloha_tui.display.cells.look import THEME
from aloha_tui.display.export import figure
from aloha_tui.display.export.plotting import check_matplotlib
from aloha_tui.display.export.rendering import ALL_KINDS, TABLES, content_of, printout_of
from aloha_tui.display.pages.page import Page
from aloha_tui.files.command_line import joined
from aloha_tui.files.writing import NowhereToWriteError, as_bytes, check_writable, is_stream, kind_of, write_files
from aloha_tui.simulation.executors import WORKERS
from aloha_tui.text import InputError, WorkError, counted, log, printable
from aloha_tui.text.paths import without_folders

if TYPE_CHECKING:
    from aloha_tui.lessons.handout import Slide


def typed_command() -> str:
    """The command as typed, without the options on where it ran, which change no result and are private."""
    words, private = ARGUMENTS.get(), (WORKERS.option, SCHEDULER.option)
    kept = (word for before, word in pairwise(("", *words)) if before not in private and not word.startswith(private))
    return without_folders(joined(*kept))


def _extension(kind: str) -> str:
    return "txt" if kind == "text" else kind


def delivered_as(kinds: Sequence[str] = ALL_KINDS) -> Groups:
    """The options for format and output, for a command that writes these kinds of file."""
    plain = ", ".join(_extension(kind) for kind in kinds if kind not in figure.KINDS)
    drawn = " and ".join(kind for kind in kinds if kind in figure.KINDS)
    listed = f"{OUTPUT.help}: {plain}" + (f", or with the plot extra {drawn}." if drawn else ".")
    return {"Results": (FORMAT, replace(OUTPUT, help=listed), GLYPHS, THEME)}


class Delivery:
    """Where a command's result goes: the terminal or a file, in some format.

    Made before the work starts, so that a bad path or a missing library costs nothing.
    """

    def __init__(self, given: Given, kinds: Sequence[str] = ALL_KINDS) -> None:
        self.look = look_of(given)
        write_in(self.look.glyphs)
        if (typed := str(given.typed.get(FORMAT.name)).lower()) in set(kinds) - set(TABLES):
            raise InputError(f"--format is for text, csv and json. For {typed}, give --output NAME.{typed} instead.")
        self.path, self.kind = output_of(given), given[FORMAT] or "text"
        self.document, self.growing = "", False
        """Whether the file is a document that was opened to go on with, and whether its content is kept already."""
        if self.path is None:
            return
        check_writable(self.path)
        try:
            kind = kind_of(self.path, kinds)
        except InputError:
            if FORMAT not in given and not is_stream(self.path):
                raise
            return
        if FORMAT in given and kind != self.kind:
            raise InputError(
                f"format = {self.kind}, but {printable(self.path.name)} asks for {kind}. "
                f"End the name in .{_extension(self.kind)}, or leave out --format."
            )
        self.kind = kind
        self.deck_theme = "light" if kind == "pdf" and THEME not in given else self.look.theme
        """A PDF is likely to be printed."""
        if kind in figure.KINDS:
            check_matplotlib()

    def save(self, content: str | bytes, page: Page | None = None) -> None:
        """Write the file, and show its page if there is a terminal to show it on."""
        assert self.path
        write_files({self.path: content}, self.document, growing=self.growing)
        if not is_stream(self.path):
            if page and sys.stdout.isatty():
                self._print(page, "text")
            tell(f"Saved {self.path}")

    def save_deck(self, slides: "Iterable[Slide]", title: str) -> None:
        """Save slides as they are made. If that is stopped, the deck ends with a slide that says so."""
        from aloha_tui.lessons.handout import deck_of, unfinished_slide

        made: list[Slide] = []
        try:
            made.extend(slides)
        except (Stopped, WorkError):
            with telling_of_failure():
                if made:
                    self.save(deck_of([*made, unfinished_slide(made)], f"{title} (unfinished)", self.kind))
                    log.warning(f"The deck is unfinished: it ends after {counted(len(made), 'slide')}.")
            raise
        with uninterrupted():
            self.save(deck_of(made, title, self.kind))

    def deliver(self, page: Page) -> None:
        if self.path is None:
            self._print(page, self.kind)
            return
        try:
            with uninterrupted():
                self.save(content_of(page, self.kind, self.look, typed_command()), page)
        except NowhereToWriteError as error:
            self._print(page, self.kind if self.kind in TABLES else "text")
            raise WorkError(f"{error} The result is on standard output.") from None

    def _print(self, page: Page, kind: str) -> None:
        if kind != "text":  # data is what its file would hold, whatever the terminal can show
            sys.stdout.buffer.write(as_bytes(content_of(page, kind, self.look)))
        elif sys.stdout.isatty():
            printout = printout_of(page, min(max(shutil.get_terminal_size().columns, 60), 110), self.look)
            Console().print(Segments(printout.segments()), crop=False, end="")
        else:
            sys.stdout.write(str(content_of(page, kind, self.look)))
