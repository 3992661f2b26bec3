"""The command that opens the app."""

from typing import Annotated

import typer

from aloha_tui.cli.given import COMPARE, DECODER, Given
from aloha_tui.cli.opening import OF_TRAFFIC, VIEW, open_app
from aloha_tui.cli.options import MACHINES, SCENARIO, SourceName, with_options
from aloha_tui.display.cells.glyphs import GLYPHS
from aloha_tui.display.cells.look import THEME
from aloha_tui.model.along import ALONG
from aloha_tui.views.curves.state import METRIC, OVERLAY, SHOW

Last = Annotated[bool, typer.Option("--last", help="Go on where the app was left.", rich_help_panel="App")]


@with_options(
    {"App": (VIEW, GLYPHS, THEME, DECODER, METRIC, SHOW, COMPARE, OVERLAY, ALONG)},
    SCENARIO,
    {"Traffic": OF_TRAFFIC},
    MACHINES,
)
def app(given: Given, source: SourceName = None, last: Last = False) -> None:
    """Open the app. The word `app` may be left out.

    Example: aloha-tui paper-delta7 --view theory --theme light
    """
    open_app(source, given, last=last)
