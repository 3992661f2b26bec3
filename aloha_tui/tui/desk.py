"""What the views share: the scenario, the frame, the look, and what lies on top of the screen."""

import os
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple

from aloha_tui.display.cells.look import Look
from aloha_tui.files.scenarios import MOST_COMPARED, Setup
from aloha_tui.model.errors import InputError
from aloha_tui.model.layout import Sites
from aloha_tui.model.scenario import DEFAULT_DELTA, Scenario
from aloha_tui.simulation.simulator import Simulator
from aloha_tui.tui.dialogs.dialog import Dialog
from aloha_tui.tui.jobs import Post
from aloha_tui.tui.sheet import Sheets

VIEWS = ("decode", "curves", "theory", "study", "optimize")


class Notice(NamedTuple):
    """A message that stands until the next key."""

    text: str
    role: str = "bright"
    beside_field: bool = False


@dataclass
class Desk:
    setup: Setup
    source: str
    """The name of the preset or file that the setup came from."""
    sheets: Sheets
    simulator: Simulator
    look: Look
    view: str = VIEWS[0]
    dialog: Dialog | None = None
    notice: Notice | None = None
    post: Post = lambda _: None
    copy: Callable[[str], None] = lambda _: None
    delta_of_many: float = DEFAULT_DELTA

    def __post_init__(self) -> None:
        self.open_setup(self.setup, self.source)

    @property
    def scenario(self) -> Scenario:
        return self.setup.scenario

    @property
    def changed(self) -> bool:
        return self.scenario != self._opened

    def open_setup(self, setup: Setup, source: str) -> None:
        self.setup, self.source, self._opened = setup, source, setup.scenario

    def reproducible(self, scenario: Scenario) -> Scenario:
        """The scenario as a command line can name it: sites whose file is gone come from the file that carried them."""
        layout = scenario.layout
        if isinstance(layout, Sites) and not os.path.lexists(layout.name):
            return scenario.replace(layout=replace(layout, name=self.source))
        return scenario

    def say(self, text: str, role: str = "bright", *, beside_field: bool = False) -> None:
        earlier = f"{self.notice.text} " if self.notice and text not in self.notice.text else ""
        self.notice = Notice(earlier + text, role, beside_field)

    def ask(self, dialog: Dialog) -> None:
        self.dialog = dialog

    def adopt(self, scenario: Scenario) -> None:
        self.simulator.check(scenario)
        self.setup = replace(self.setup, scenario=scenario)

    def change(self, name: str, value: object) -> None:
        """Set one parameter. Between one station and several, the reach follows, as nobody means it to stay."""
        old = self.scenario
        new, remark = old.replace(**{name: value}), ""
        if name in ("stations", "layout") and old.is_single_station and new.stations > 1:
            new, remark = new.replace(delta=self.delta_of_many), f"The reach is now δ = {self.delta_of_many:g}."
        elif name == "stations" and new.stations == 1 < old.stations and old.delta:
            new, remark = new.replace(radius=2), "The one station now hears everyone: r = 2."
            self.delta_of_many = old.delta
        self.adopt(new)
        if remark:
            self.say(remark)

    def keep(self) -> None:
        """Hold the present curves for comparison."""
        kept = tuple(dict.fromkeys((*self.setup.compare, self.scenario)))
        if len(kept) > MOST_COMPARED:
            raise InputError(f"At most {MOST_COMPARED} curves can be kept. Press x in Curves to clear them.")
        self.setup = replace(self.setup, compare=kept)
