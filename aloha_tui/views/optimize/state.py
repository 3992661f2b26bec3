"""What Optimize searches for, and whose result is in front."""

from dataclasses import dataclass, replace
from typing import Self

from aloha_tui.model.declaration import Parameter
from aloha_tui.model.decoders import Decoder
from aloha_tui.model.degrees import Degrees
from aloha_tui.model.scenario import Scenario
from aloha_tui.scene import value_parsers as parsers
from aloha_tui.scene.scene import DECODER, ViewState
from aloha_tui.studies.search.goal import Goal


@dataclass(frozen=True, kw_only=True)
class OptimizeState(Goal, ViewState):
    name = "optimize"
    first_row = "objective"
    decoder: Parameter[Decoder] = DECODER
    start: Parameter[Degrees | None] = Parameter(
        "start", "start", None, parsers.SOME_DEGREES, "The search's first Λ, where the scenario's is what it found."
    )

    def after_change(self, old: Scenario, new: Scenario) -> Self:
        return self if old == new else self.after_opening()

    def after_opening(self) -> Self:
        return replace(self, start=None)
