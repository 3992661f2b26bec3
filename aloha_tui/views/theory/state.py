"""What Theory shows: which picture, at which load."""

from dataclasses import dataclass, replace

from aloha_tui.model import limits
from aloha_tui.model.declaration import FLAG, Parameter, choice
from aloha_tui.model.parameters import LOAD
from aloha_tui.scene.scene import Scene, ViewState
from aloha_tui.text import InputError
from aloha_tui.theory.summary import Theory, theory_of

PICTURES = ("staircase", "degrees", "figures", "floor", "miss")
PICTURE = Parameter("picture", "picture", PICTURES[0], choice(*PICTURES), "What a slide or a figure shows.")
NOMINAL = Parameter("nominal", "nominal", True, FLAG, "Whether the degrees count only users far from the edge.")


@dataclass(frozen=True, kw_only=True)
class TheoryState(ViewState):
    name = "theory"
    keeps_preset_words = True
    picture: Parameter[str] = PICTURE
    load: Parameter[float] = replace(LOAD, default=0.6)  # noqa: RUF009
    nominal: Parameter[bool] = NOMINAL

    def check(self, scene: Scene, kind: str = "") -> None:
        """Refuse a load that is too high for the degrees' picture, and a figure of a formula that does not apply."""
        if not kind:
            limits.check_sweep(scene.scenario, scene.scenario.users_at(self.load))
        elif kind in ("pdf", "png", "tex"):
            check_picture(theory_of(scene.scenario), self.picture)


def check_picture(theory: Theory, picture: str) -> None:
    """Refuse a figure of a formula that does not cover the scenario."""
    formula = {"floor": "floor", "staircase": "heuristic_threshold", "miss": "heuristic_threshold"}.get(picture)
    if formula and (gap := theory.gap(formula)):
        raise InputError(f"There is no {picture} to draw: the formula {gap}. Choose the picture figures.")
