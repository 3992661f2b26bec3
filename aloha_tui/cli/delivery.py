"""Where a command's results go, and in which form."""

import shutil
import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from rich.console import Console
from rich.segment import Segments

from aloha_tui.cli.console import tell, write_in
from aloha_tui.cli.inputs import look_of
from aloha_tui.cli.options import FORMAT, OUTPUT, Given
from aloha_tui.display.cells.canvas import Canvas
from aloha_tui.display.cells.printout import Printout
from aloha_tui.display.charts.chart import Chart
from aloha_tui.display.export import figure
from aloha_tui.display.export.slides import SLIDE, slide
from aloha_tui.files.reports import Report
from aloha_tui.files.text import user_path
from aloha_tui.files.writing import check_writable, kind_of, write_atomically
from aloha_tui.model.errors import InputError
from aloha_tui.model.phrases import printable

TABLES = ("text", "csv", "json")
ALL_KINDS = (*TABLES, "svg", *figure.KINDS)


@dataclass(frozen=True)
class Result:
    report: Report
    print_on: Callable[[Printout], None]
    draw: Callable[[Canvas], None] = lambda _: None
    charts: Callable[[], Sequence[Chart]] = tuple
    size: tuple[int, int] = SLIDE


class Delivery:
    """Made before the work starts, so that a bad path or a missing library costs nothing."""

    def __init__(self, given: Given, kinds: Sequence[str] = ALL_KINDS) -> None:
        self.look = look_of(given)
        write_in(self.look.glyphs)
        output, self.kind = given[OUTPUT], given[FORMAT] or "text"
        self.path = None if output in (None, "-") else user_path(str(output))
        if self.path is None:
            return
        check_writable(self.path)
        try:
            kind = kind_of(self.path, kinds)
        except InputError:
            if FORMAT not in given:
                raise
            return
        if FORMAT in given and kind != self.kind:
            raise InputError(
                f"format = {self.kind}, but {printable(self.path.name)} asks for {kind}. Leave out --format."
            )
        self.kind = kind
        if kind in figure.KINDS:
            figure.check_matplotlib()

    def deliver(self, result: Result) -> None:
        if self.path is None and self.kind != "text":
            sys.stdout.write(result.report.written_as(self.kind))
            return
        if self.path:
            write_atomically(self.path, self._content(result))
        if self.path is None or sys.stdout.isatty():
            self._print(result)
        if self.path:
            tell(f"Saved {self.path}")

    def _content(self, result: Result) -> str | bytes:
        if self.kind == "svg":
            return slide(result.draw, "aloha-tui", self.look, result.size)
        if self.kind in figure.KINDS:
            return figure.figure_of(result.charts(), self.kind)
        return self._printout(result, 80).plain() if self.kind == "text" else result.report.written_as(self.kind)

    def _printout(self, result: Result, width: int) -> Printout:
        result.print_on(printout := Printout(width, replace(self.look, own_ground=False)))
        return printout

    def _print(self, result: Result) -> None:
        if sys.stdout.isatty():
            printout = self._printout(result, min(max(shutil.get_terminal_size().columns, 60), 110))
            Console().print(Segments(printout.segments()), crop=False, end="")
        else:
            sys.stdout.write(self._printout(result, 80).plain())
