"""Draw the README's pictures from the real app: python docs/pictures/make.py (needs the `test` extra)"""

import sys
from contextlib import closing
from pathlib import Path

from aloha_tui.display.cells.look import Look
from aloha_tui.display.export.svg import svg_of

HERE = Path(__file__).parent
sys.path.insert(0, str(HERE.parents[1] / "tests"))
from support.app import Session  # noqa: E402

for name, keys in {"decode": "right right right right", "curves": "2 h"}.items():
    with closing(Session(size=(112, 32))) as session:
        session.state.look = Look()
        lines = session.press(keys).settle().strips
        (HERE / f"{name}.svg").write_text(svg_of(lines, session.state.look, f"The {name.title()} view"), "utf-8")
