"""A decoding as one slide for each step."""

import glob
from dataclasses import replace
from pathlib import Path

from aloha_tui.display.cells import Look
from aloha_tui.display.export.rendering import content_of
from aloha_tui.text import log, some_of
from aloha_tui.views.decode.page import DecodePage


def step_slides(page: DecodePage, path: Path, look: Look) -> dict[Path, str | bytes]:
    """One SVG for each step, named path-0, path-1 and so on."""
    steps = len(page.state.trace.steps)
    paths = [path.with_stem(f"{path.stem}-{index:0{len(str(steps - 1))}}") for index in range(steps)]
    series = (file for file in path.parent.glob(f"{glob.escape(path.stem)}-*{path.suffix}") if file not in paths)
    if earlier := sorted(file.name for file in series if file.stem.removeprefix(f"{path.stem}-").isdecimal()):
        log.warning(f"Other slides of that name stay, though they are not of this frame: {some_of(earlier)}.")
    return {
        slide_path: content_of(replace(page, state=replace(page.state, index=index, foresee=False)), "svg", look)
        for index, slide_path in enumerate(paths)
    }
