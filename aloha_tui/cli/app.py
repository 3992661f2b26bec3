"""The command that opens the app."""

import os
import sys
from contextlib import suppress

from aloha_tui.cli.console import Stopped, write_in
from aloha_tui.cli.inputs import executor_of, look_of, setup_of, with_given
from aloha_tui.cli.options import DECODER, MACHINES, SCENARIO, Given, Source, with_options
from aloha_tui.display.cells.glyphs import GLYPHS
from aloha_tui.display.cells.look import THEME, Look
from aloha_tui.files.scenarios import METRIC
from aloha_tui.files.sources import DEFAULT_FRAME, DEFAULT_SCENARIO, open_source
from aloha_tui.model.declaration import Parameter, choice, optional
from aloha_tui.model.editing import FRAME_PARAMETERS, with_parameters
from aloha_tui.model.errors import InputError
from aloha_tui.model.frame import Frame
from aloha_tui.model.parameters import LOAD
from aloha_tui.model.warnings import warnings_to
from aloha_tui.simulation.executors import Executor
from aloha_tui.simulation.simulator import Simulator
from aloha_tui.tui.desk import VIEWS, Desk
from aloha_tui.tui.sheet import Sheet, Sheets

VIEW = Parameter("view", "view", None, optional(choice(*VIEWS), first=VIEWS[0]), "The view to start in.")


@with_options({"App": (VIEW, GLYPHS, THEME, DECODER, METRIC)}, SCENARIO, MACHINES)
def app(given: Given, source: Source = None) -> None:
    """Open the app. The word `app` may be left out.

    Example: aloha-tui paper-delta7 --view theory --theme light
    """
    look = look_of(given)
    write_in(look.glyphs)
    with executor_of(given) as executor:
        desk = desk_for(source, given, executor, look)
        if not (sys.stdin and sys.stdin.isatty() and sys.stdout.isatty()):
            raise InputError(
                "The app needs a terminal (over SSH: ssh -t). Without one, use `aloha-tui sweep` or `aloha-tui decode`."
            )
        os.environ.setdefault("TEXTUAL_FPS", "250")  # at 60, each answer to a key waits up to 17 ms for its frame
        from aloha_tui.tui.terminal.launch import run_app

        if status := run_app(desk):
            raise Stopped(status)


def desk_for(source: str | None, given: Given, executor: Executor, look: Look) -> Desk:
    """A frame opens in Decode, beside the default scenario. A scenario opens in Curves, beside one of its frames."""
    warnings: list[str] = []
    with warnings_to(warnings.append):
        opened = open_source(DEFAULT_FRAME if source is None else source)
        if isinstance(opened, Frame):
            own = {name: value for name, value in given.changes.items() if name in FRAME_PARAMETERS and source}
            sheet = Sheet.opened(with_parameters(opened, **own), source or DEFAULT_FRAME)
            others = Given({name: value for name, value in given.typed.items() if name not in own})
            setup, name = setup_of(None, others), DEFAULT_SCENARIO
        else:
            setup, name = with_given(opened.as_done(), given), str(source)
            sheet = Sheet.opened(_tour(), DEFAULT_FRAME)
    of_scenario = not isinstance(opened, Frame) or (source is None and bool(given.changes))
    if of_scenario:
        with suppress(InputError):  # too large to show, so Decode keeps the tour
            sheet = Sheet.drawn(setup.scenario, run=1, load=LOAD.default)
    view = given[VIEW] or ("curves" if of_scenario else "decode")
    desk = Desk(setup, name, Sheets(sheet), Simulator(executor), look, view)
    desk.simulator.check(setup.scenario)
    for warning in warnings:
        desk.say(warning, "key")
    return desk


def _tour() -> Frame:
    tour = open_source(DEFAULT_FRAME)
    assert isinstance(tour, Frame)
    return tour
