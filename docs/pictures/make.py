"""Draw the README's pictures from the real app: python docs/pictures/make.py (needs the `test` extra)"""

import sys
from contextlib import closing
from pathlib import Path

from aloha_tui.display.cells.look import Look
from aloha_tui.display.export.svg import svg_of

HERE = Path(__file__).parent
sys.path.insert(0, str(HERE.parents[1] / "tests"))
from support.app import Session  # noqa: E402

PICTURES = {
    "decode": (None, (112, 32), "right right right right"),
    "curves": (None, (112, 32), "2 h"),
    "lesson": ("lesson-intro", (80, 24), "right " * 6),
    "map": ("town", (112, 32), "v a"),
    "traffic": ("burst-melts", (112, 32), "home " + "] " * 7 + "right " * 8),
}

for name, (source, size, keys) in PICTURES.items():
    with closing(Session(source, size=size)) as session:
        session.state.look = Look()
        lines = session.press(keys).settle().strips
        (HERE / f"{name}.svg").write_text(svg_of(lines, session.state.look, f"The {name.title()} view"), "utf-8")
