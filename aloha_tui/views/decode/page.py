"""Decode: one step of one frame's decoding, and a sentence on it."""

from dataclasses import dataclass, replace

from aloha_tui.decoding.trace import Trace
from aloha_tui.display.cells import Canvas, Printout, Span, Words
from aloha_tui.display.pages.page import TextPage
from aloha_tui.files.command_line import Reopen, command_line, joined
from aloha_tui.files.reports import Report, trace_report
from aloha_tui.model.declaration import cycle
from aloha_tui.model.decoders import DECODERS, Decoder
from aloha_tui.model.editing import with_parameters
from aloha_tui.model.frame import SHARED, Frame
from aloha_tui.model.scenario import PARAMETERS
from aloha_tui.scene.key_bindings import key_for
from aloha_tui.scene.scene import Scene
from aloha_tui.text import InputError, counted
from aloha_tui.views.decode.changes import step_of, total_of, trace_of
from aloha_tui.views.decode.pictures import coaching
from aloha_tui.views.decode.pictures.graph import draw_graph, graph_fits
from aloha_tui.views.decode.pictures.inspection import describe, explain
from aloha_tui.views.decode.pictures.map import draw_map, draw_tally
from aloha_tui.views.decode.pictures.narration import headline, narrate, tinted
from aloha_tui.views.decode.pictures.signals import draw_signals, grid_rows, table_rows
from aloha_tui.views.decode.pictures.step_state import FOCUS, StepState
from aloha_tui.views.decode.pictures.textbook import draw_textbook, has_rows
from aloha_tui.views.decode.pictures.timeline import draw_progress, draw_timeline
from aloha_tui.views.decode.state import SIDES, DecodeState, Turn
from aloha_tui.views.decode.your_turn import trace_so_far, turn_of

TALL = 30
LEAST_BESIDE_THE_MAP = 48
USUAL_BESIDE_THE_MAP, LEAST_ROWS = 52, 15
"""What the table has at 80×24. A larger terminal gives it no less."""
_EDITING_KEYS = (
    ("delete", "x", "delete"),
    ("next-station", "b", "next station"),
    ("undo", "z", "undo"),
    ("save", "s", "save"),
)
_SHORT_NAMES = dict(zip(DECODERS, ("none", "space", "time", "both"), strict=True))


@dataclass(frozen=True)
class DecodePage(TextPage):
    state: StepState
    side: str = SIDES[0]
    """What stands beside the map where there is no room for everything."""
    borrowed: bool = False
    """Whether the frame's `about` is a preset's, which speaks of spatio-temporal decoding."""
    interactive: bool = False
    """Whether keys are at hand, and so worth a hint."""
    others: tuple[Trace, ...] = ()
    """Further decodings of the frame, for a command's text."""
    turn: Turn | None = None
    """Where a student decodes by hand."""

    @property
    def title(self) -> str:
        return f"{self.state.frame.title or 'Decoding'}, step {self.state.index}"

    @property
    def totals(self) -> dict[Decoder, int]:
        """How many users each decoder collects from this frame."""
        return {decoder: total_of(self.state.frame, decoder) for decoder in DECODERS}

    def _about(self, trace: Trace) -> str:
        return trace.frame.about if not self.borrowed or trace.decoder == Decoder.SPATIO_TEMPORAL else ""

    def report(self) -> Report:
        return trace_report(self.state.trace)

    def print_on(self, out: Printout) -> None:
        for trace in (self.state.trace, *self.others):
            _print_trace(trace, self._about(trace), out)
            out.block(1)
        totals = ", ".join(f"{decoder} {total:,}" for decoder, total in self.totals.items())
        out.paragraph(f"By decoder: {totals}.", "dim")

    def draw(self, canvas: Canvas, corner: Words = "") -> None:
        if self.turn:
            self._draw_turn(canvas, self.turn)
            return
        tall = canvas.height >= TALL
        both_texts = tall and self.state.focus is not None and not self.state.foresee
        story = 3 if canvas.width < 130 else 2
        pictures, text = canvas.split_rows(-(3 + story + (1 + story) * both_texts))
        self._draw_pictures(pictures, tall)
        words, below = text.padded().split_rows(-2)
        if both_texts or not self.state.focus:
            self._draw_story(words.part(height=1 + story))
        if self.state.focus:
            self._draw_inspection(words.part(y=(1 + story) * both_texts))
        if self.state.foresee:
            keys: list[str | Span] = [
                part for name, key, word in _EDITING_KEYS for part in ((key_for(name, key), "key bold"), f" {word}  ")
            ]
            outcome = f"{len(self.state.trace.collected)} of {len(self.state.frame.users)}"
            below.write(
                0,
                0,
                [("collected ", "dim"), (outcome, "collected bold"), "   ", *(keys if self.interactive else [])],
                "dim",
            )
        else:
            draw_timeline(below.part(height=1), self.state, status=str(corner))
        self._draw_totals(below.part(y=1))

    def _draw_turn(self, canvas: Canvas, turn: Turn) -> None:
        picture, text = canvas.split_rows(-3 if canvas.width >= 76 else -4)
        draw_by_name(picture, self.state)
        text, solved = text.padded(), turn.outcome == "solved"
        if text.write_line(0, coaching.question(turn), "collected bold" if solved else "key bold") + 17 < text.width:
            text.write_right(0, turn.decoder, turn.decoder)
        body = text.part(y=1)
        remark = coaching.remark(turn, lambda words: body.rows_for(words) <= body.height)
        body.paragraph(tinted(remark, "bright bold"), "error" if turn.outcome in ("wrong", "early") else "text")

    def without_hints(self) -> "DecodePage":
        return replace(self, state=replace(self.state, hints=False))

    def draw_large(self, canvas: Canvas) -> None:
        if self.turn:
            draw_by_name(canvas, replace(self.state, chosen=None, keyed=False))
            return
        picture, line = canvas.split_rows(-1)
        state, frame = self.state, self.state.frame
        alone = len(frame.stations) == 1
        if alone or self.side != SIDES[0]:
            self._draw_alone(picture, tall=False)
        else:
            # The largest map that leaves the table its room.
            sizes = range(min(picture.height - 2, (picture.width - 2) // 4 + 1), LEAST_ROWS - 3, -1)
            fitting = (rows for rows in sizes if table_rows(frame, picture.width - 2 * rows - 2, picture.height))
            rows = next(fitting, sizes.start)
            left, right = picture.split_columns(2 * rows + 2)
            draw_map(left, state)
            draw_tally(left.part(y=rows + 2), state)
            draw_signals(right, state)
        draw_timeline(line.padded(), state, status="" if alone else state.trace.decoder)

    @property
    def _corner(self) -> Words:
        return [(key_for("next-picture", "g"), "key"), f" {cycle(SIDES, self.side)}"] if self.interactive else ""

    def _draw_alone(self, canvas: Canvas, tall: bool) -> None:
        if tall and self.side == SIDES[0] and canvas.height >= LEAST_ROWS + 8:
            canvas, chart = canvas.split_rows(-8)
            draw_progress(chart, self.state)
        {"signals": draw_textbook, "graph": draw_graph, "progress": draw_progress}[self.side](
            canvas, self.state, corner=self._corner
        )

    def _draw_pictures(self, canvas: Canvas, tall: bool) -> None:
        state, frame = self.state, self.state.frame
        below = None
        if len(frame.stations) == 1 and not state.foresee:  # the map would say nothing
            self._draw_alone(canvas, tall)
            return
        if tall and self.side == SIDES[0] and graph_fits(frame, canvas.width) and canvas.height >= LEAST_ROWS + 9:
            canvas, below = canvas.split_rows(-max(canvas.height // 3, 9))
            draw_graph(below, state)
        rows = min(canvas.height - 2, max((canvas.width - 4) // 4, (canvas.width - 2 - LEAST_BESIDE_THE_MAP) // 2))
        rows = min(rows, max((canvas.width - 2 - USUAL_BESIDE_THE_MAP) // 2, LEAST_ROWS - 2))
        left, right = canvas.split_columns(2 * rows + 2)
        draw_map(left, state)
        corner = self._corner if below is None else ""
        spare = left.part(y=rows + 2)
        if spare.height < 7 or self.side != SIDES[0]:
            draw_tally(spare, state)
        if self.side == "graph":
            draw_graph(right, state, corner=corner)
        elif self.side == "progress":
            draw_progress(right, state, corner=corner)
        else:
            counts = grid_rows(frame, canvas.look, right.height - 8 - 3) + 3 if tall else right.height
            wanted = table_rows(frame, right.width, right.height) or counts
            wanted = max(wanted, right.height * 2 // 3) if right.height >= 24 else wanted
            if spare.height >= 7:
                draw_progress(spare, state)
            elif right.height - wanted >= 7:
                right, chart = right.split_rows(wanted)
                draw_progress(chart, state)
            draw_signals(right, state, corner=corner)

    def _draw_story(self, canvas: Canvas) -> None:
        state, body = self.state, canvas.part(y=1)
        canvas.write_line(0, headline(state.trace, state.index))
        text = narrate(
            state.trace, state.index, lambda text: body.rows_for(text) <= body.height, about=self._about(state.trace)
        )
        body.paragraph(tinted(text, "exchange" if state.step.kind == "exchange" else "bright bold"))

    def _draw_inspection(self, canvas: Canvas) -> None:
        state, body = self.state, canvas.part(y=1)
        if node := state.focus:
            facts = tinted(describe(state, node), "bright")
            canvas.write_line(0, [(f" {'Editing ' if state.foresee else ''}{node} ", FOCUS), " ", *facts])
            text = explain(state, node, lambda text: body.rows_for(text) <= body.height)
            body.paragraph(tinted(text, "lit bold"))

    def _draw_totals(self, canvas: Canvas) -> None:
        def entry(decoder: Decoder, name: str) -> Span:
            chosen = decoder == self.state.trace.decoder
            text = f"{'▸' if chosen else ' '}{name}: {self.totals[decoder]} "
            return text, f"{decoder} bold reverse" if chosen else decoder

        whole = [entry(decoder, decoder) for decoder in DECODERS]
        short = [entry(decoder, _SHORT_NAMES[decoder]) for decoder in DECODERS]
        ways = [
            (f"Of {len(self.state.frame.users):,} users, collected by decoder ", whole),
            ("Collected by", whole),
            ("Collected by cancelling in", short),
            ("Collected by", short),
            ("", short),
        ]
        start, entries = next((way for way in ways if canvas.measure([way[0], *way[1]]) <= canvas.width), ways[-1])
        x = canvas.write(0, 0, start, "dim")
        for decoder, words in zip(DECODERS, entries, strict=True):
            x = canvas.write(x, 0, [words], target=decoder)


def rows_by_name(frame: Frame, width: int) -> int:
    """The least height at which `draw_by_name` has every user's name, and under capture its level."""
    stations, fullest = len(frame.stations), max(map(len, frame.checks.values()), default=1)
    if stations == 1 and has_rows(frame, width, len(frame.users) + 5):
        return len(frame.users) + 5
    most = stations * (fullest + 1) + 4  # with one name under the other
    lower = () if frame.capture else range(2 * stations + 4, most)
    return next((rows for rows in lower if table_rows(frame, width, rows - stations)), most)


def draw_by_name(canvas: Canvas, state: StepState) -> None:
    """Draw only who is in which slot, which is all that decoding by hand needs."""
    frame = state.frame
    if len(frame.stations) == 1 and has_rows(frame, canvas.width, canvas.height):
        draw_textbook(canvas, state)
    elif table_rows(frame, canvas.width, canvas.height):
        draw_signals(canvas, state)
    else:
        canvas.box().note("This frame needs a larger terminal, or fewer users or slots, to show every name.")


def _print_trace(trace: Trace, about: str, out: Printout) -> None:
    frame = trace.frame
    sizes = (counted(len(frame.stations), "station"), counted(frame.slots, "slot"), counted(len(frame.users), "user"))
    if frame.title:
        out.paragraph(frame.title, "bright bold")
    out.paragraph(" · ".join((*sizes, f"δ {frame.delta:.3g}", trace.decoder)), "dim")
    for index in range(len(trace.steps)):
        out.block(1)
        out.paragraph([(f"Step {index}. ", "dim"), *headline(trace, index)])
        out.paragraph(tinted(narrate(trace, index, about=about), "bright bold"), indent=2)


def page_of(scene: Scene, results: None = None) -> DecodePage:
    view = scene[DecodeState]
    if view.exercise:
        so_far = trace_so_far(turn := turn_of(scene))
        chosen = None if turn.outcome == "solved" else turn.chosen
        return DecodePage(StepState(so_far, len(so_far.steps) - 1, hints=False, chosen=chosen), turn=turn)
    trace = trace_of(scene.frame, view.decoder)
    state = StepState(trace, 0 if view.editing else step_of(scene), view.inspect, foresee=view.editing)
    return DecodePage(state, view.side, "about" in view.shown.borrowed)


def command_of(scene: Scene, reopen: Reopen) -> str:
    shown, decoder = scene.shown, ("--decoder", scene[DecodeState].decoder)
    if shown.random:
        return command_line(
            ["decode"], scene, shown.recipe, *decoder, "--users", str(len(shown.frame.users)), "--run", str(shown.run)
        )
    if (stored := reopen(shown.name)) and stored.is_frame:
        old, new = stored.scene.frame, shown.frame
        changed = [PARAMETERS[name] for name in (*SHARED, "radius") if getattr(old, name) != getattr(new, name)]
        if with_parameters(old, **{p.name: getattr(new, p.name) for p in changed}).powers == new.powers and (
            old.stations,
            old.users,
        ) == (new.stations, new.users):
            options = (word for p in changed for word in (p.option, p.kind.write(getattr(new, p.name))))
            return joined("decode", shown.name, *options, *decoder)
    raise InputError(f"This frame is in no file yet. Save it with {key_for('save', 's')} first.")
