"""The Decode view's whole picture, which is also a slide when exported."""

from collections.abc import Mapping
from dataclasses import dataclass

from aloha_tui.display.canvas import Canvas
from aloha_tui.display.graph import draw_graph, graph_fits
from aloha_tui.display.inspection import describe, explain
from aloha_tui.display.map import draw_map
from aloha_tui.display.moment import FOCUS, Moment
from aloha_tui.display.narration import headline, narrate, tinted
from aloha_tui.display.signals import draw_signals, grid_rows, table_rows
from aloha_tui.display.timeline import draw_progress, draw_timeline
from aloha_tui.display.words import Words
from aloha_tui.model.decoders import Decoder

SIDES = ("signals", "graph", "progress")
TALL = 30
LEAST_BESIDE_THE_MAP = 48
_EDITING_KEYS: Words = [
    piece
    for key, word in (("x", "delete"), ("b", "next station"), ("z", "undo"), ("s", "save"))
    for piece in ((key, "key bold"), f" {word}  ")
]
_SHORT_NAMES = {Decoder.NON_COOPERATIVE: "none", Decoder.SPATIAL: "space", Decoder.TEMPORAL: "time"}


@dataclass(frozen=True)
class DecodePage:
    moment: Moment
    totals: Mapping[Decoder, int]
    side: str = SIDES[0]
    """What stands beside the map where there is no room for everything."""
    status: str = ""
    interactive: bool = True

    def draw(self, canvas: Canvas) -> None:
        tall = canvas.height >= TALL
        both_texts = tall and self.moment.focus is not None and not self.moment.foresee
        story = 3 if canvas.width < 130 else 2
        pictures, text = canvas.split_rows(-(3 + story + (1 + story) * both_texts))
        self._draw_pictures(pictures, tall)
        words, below = text.padded().split_rows(-2)
        if both_texts or not self.moment.focus:
            self._draw_story(words.part(height=1 + story))
        if self.moment.focus:
            self._draw_inspection(words.part(y=(1 + story) * both_texts))
        if self.moment.foresee:
            outcome = f"{len(self.moment.trace.collected)} of {len(self.moment.frame.users)}"
            below.write(0, 0, [("collected ", "dim"), (outcome, "collected bold"), "   ", *_EDITING_KEYS], "dim")
        else:
            draw_timeline(below.part(height=1), self.moment, status=self.status)
        self._draw_totals(below.part(y=1))

    def _draw_pictures(self, canvas: Canvas, tall: bool) -> None:
        moment, frame = self.moment, self.moment.frame
        below = None
        if tall and self.side == SIDES[0] and graph_fits(frame, canvas.width):
            canvas, below = canvas.split_rows(-max(canvas.height // 3, 9))
            draw_graph(below, moment)
        rows = min(canvas.height - 2, max((canvas.width - 4) // 4, (canvas.width - 2 - LEAST_BESIDE_THE_MAP) // 2))
        left, right = canvas.split_columns(2 * rows + 2)
        draw_map(left, moment)
        following = SIDES[(SIDES.index(self.side) + 1) % len(SIDES)]
        corner: Words = [("g", "key"), f" {following}"] if self.interactive and below is None else ""
        if self.side == "graph":
            draw_graph(right, moment, corner=corner)
        elif self.side == "progress":
            draw_progress(right, moment, corner=corner)
        else:
            counts = grid_rows(frame, canvas.look, right.height - 8 - 3) + 3 if tall else right.height
            wanted = table_rows(frame, right.width, right.height) or counts
            if left.height - rows - 2 >= 7:
                draw_progress(left.part(y=rows + 2), moment)
            elif right.height - wanted >= 7:
                right, chart = right.split_rows(wanted)
                draw_progress(chart, moment)
            draw_signals(right, moment, corner=corner)

    def _draw_story(self, canvas: Canvas) -> None:
        moment, body = self.moment, canvas.part(y=1)
        canvas.write_line(0, headline(moment.trace, moment.index))
        text = narrate(moment.trace, moment.index, lambda text: body.rows_for(text) <= body.height)
        body.paragraph(tinted(text, "exchange" if moment.step.kind == "exchange" else "bright bold"))

    def _draw_inspection(self, canvas: Canvas) -> None:
        moment, body = self.moment, canvas.part(y=1)
        if node := moment.focus:
            facts = tinted(describe(moment, node), "bright")
            canvas.write_line(0, [(f" {'Editing ' * moment.foresee}{node} ", FOCUS), " ", *facts])
            text = explain(moment, node, lambda text: body.rows_for(text) <= body.height)
            body.paragraph(tinted(text, "lit bold"))

    def _draw_totals(self, canvas: Canvas) -> None:
        x, short = 0, canvas.width < 72
        for decoder, total in self.totals.items():
            name = _SHORT_NAMES.get(decoder, "both") if short else decoder
            chosen = decoder == self.moment.trace.decoder
            words = [(f"{'▸' if chosen else ' '}{name} {total} ", f"{decoder} bold reverse" if chosen else decoder)]
            x = canvas.write(x, 0, words, target=decoder) + 1
        if canvas.width - x > len(f"of {len(self.moment.frame.users)} in the end"):
            canvas.write(x, 0, f"of {len(self.moment.frame.users)} in the end", "dim")
