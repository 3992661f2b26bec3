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
    "curves": (None, (112, 32), "2 h"),
    "lesson": ("lesson-intro", (80, 24), "right " * 8),
    "map": ("town", (112, 32), "v a"),
    "traffic": ("burst-melts", (112, 32), "home " + "] " * 7 + "right " * 8),
}

SECONDS_A_STEP = 2.5


def moving(stills: list[str]) -> str:
    """One SVG that shows these in turn. Where nothing may move, the first stands."""
    count = len(stills)
    style = (
        f"@keyframes turn {{ 0% {{ visibility: visible }} {100 / count:.3f}%, 100% {{ visibility: hidden }} }}\n"
        ".later { visibility: hidden }\n"
        "@media (prefers-reduced-motion: no-preference) "
        f"{{ .later {{ animation: turn {count * SECONDS_A_STEP}s step-end infinite }} }}"
    )
    layers = [
        f'<g class="later" style="animation-delay: {index * SECONDS_A_STEP}s">\n{body}</g>\n'
        for index, body in enumerate(still.partition("</title>\n")[2].removesuffix("</svg>\n") for still in stills)
        if index
    ]
    return stills[0].removesuffix("</svg>\n") + f"<style>\n{style}\n</style>\n" + "".join(layers) + "</svg>\n"


with closing(Session(size=(112, 32))) as session:
    session.state.look, stills = Look(), []
    session.press("right left")  # so that it is drawn in that look
    while (still := svg_of(session.strips, Look(), "The Decode view, step by step")) not in stills:
        stills.append(still)
        session.press("right")
    (HERE / "decode.svg").write_text(moving(stills), "utf-8")

for name, (source, size, keys) in PICTURES.items():
    with closing(Session(source, size=size)) as session:
        session.state.look = Look()
        lines = session.press(keys).settle().strips
        (HERE / f"{name}.svg").write_text(svg_of(lines, session.state.look, f"The {name.title()} view"), "utf-8")
