"""Pictures as the contents of files, for both front ends."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from aloha_tui.decoding.decoder import decode
from aloha_tui.decoding.trace import Trace
from aloha_tui.display.cells.canvas import Canvas
from aloha_tui.display.cells.look import Look
from aloha_tui.display.export.svg import svg_of
from aloha_tui.display.frame.step_state import StepState
from aloha_tui.display.pages.decode import DecodePage
from aloha_tui.model.decoders import DECODERS, Decoder

SLIDE = (112, 32)
"""Columns and rows that come close to 16:9."""


def slide(draw: Callable[[Canvas], None], title: str, look: Look, size: Sequence[int] = SLIDE) -> str:
    """SVG in the look's theme, with the finest glyphs and all colours whatever the terminal has."""
    canvas = Canvas(size[0], size[1], Look(theme=look.theme))
    draw(canvas)
    return svg_of(canvas.lines(), canvas.look, title)


def step_slides(page: DecodePage, path: Path, look: Look) -> Iterator[tuple[Path, str]]:
    """One SVG for each step, named path-0, path-1 and so on."""
    trace = page.state.trace
    for index, numbered in enumerate(step_paths(trace, path)):
        step = replace(page, state=replace(page.state, index=index), status="", interactive=False)
        yield numbered, slide(step.draw, f"{trace.frame.title or 'Decoding'}, step {index}", look)


def step_paths(trace: Trace, path: Path) -> list[Path]:
    digits = len(str(len(trace.steps) - 1))
    return [path.with_stem(f"{path.stem}-{index:0{digits}}") for index in range(len(trace.steps))]


def totals_of(trace: Trace) -> Mapping[Decoder, int]:
    """How many users each decoder collects from the trace's frame."""
    return {d: len((trace if d == trace.decoder else decode(trace.frame, d)).collected) for d in DECODERS}


def first_page(trace: Trace) -> DecodePage:
    return DecodePage(StepState(trace, 0), totals_of(trace))
