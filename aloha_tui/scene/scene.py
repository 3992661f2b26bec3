"""The scene: all that is on screen, and none of its results."""

from dataclasses import dataclass, field, fields, replace
from importlib import import_module
from typing import Any, cast

from aloha_tui.model.declaration import Parameter, choice
from aloha_tui.model.frame import Frame
from aloha_tui.model.scenario import DEFAULT_DELTA, Scenario
from aloha_tui.scene.parts import CurvesPart, DecodePart, MapPart, OptimizePart, PanelPart, Part, StudyPart, TheoryPart


@dataclass(frozen=True, kw_only=True)
class Scene:
    view: str = "decode"
    scenario: Scenario = field(default_factory=Scenario)
    compare: tuple[Scenario, ...] = ()
    name: str = ""
    """The preset or file that the scenario came from."""
    opened: Scenario | None = None
    """The scenario as it came."""
    borrowed: tuple[str, ...] = ()
    """Which of title and about are a preset's, and so hold only for the model as it came."""
    delta_of_many: float = field(default=DEFAULT_DELTA, compare=False)
    """The reach to go back to from one station."""
    panel: PanelPart = field(default_factory=PanelPart)
    # The views, in the order of their tabs.
    decode: DecodePart = field(default_factory=DecodePart)
    curves: CurvesPart = field(default_factory=CurvesPart)
    theory: TheoryPart = field(default_factory=TheoryPart)
    study: StudyPart = field(default_factory=StudyPart)
    optimize: OptimizePart = field(default_factory=OptimizePart)
    map: MapPart = field(default_factory=MapPart)

    @property
    def part(self) -> Part:
        """The present view's."""
        return cast(Part, getattr(self, self.view))

    @property
    def frame(self) -> Frame:
        return self.decode.shown.frame

    @property
    def scenarios(self) -> tuple[Scenario, ...]:
        """The present one, then the kept ones that differ from it."""
        return tuple(dict.fromkeys((self.scenario, *self.compare)))

    @property
    def changed(self) -> bool:
        return self.opened is None or bool(self.scenario.differences(self.opened))

    def updated(self, part: str, /, **changes: object) -> "Scene":
        return replace(self, **{part: replace(getattr(self, part), **changes)})

    def showing(self, view: str) -> "Scene":
        return replace(self, view=view)


VIEW_PARTS: dict[str, Any] = {
    f.name: f.type for f in fields(Scene) if isinstance(f.type, type) and issubclass(f.type, Part)
}
VIEWS = tuple(VIEW_PARTS)
VIEW = Parameter("view", "view", VIEWS[0], choice(*VIEWS), "The view to start in.")


def module_of(package: str, view: str) -> Any:
    """A view's module in `scene.views`, `display.pages` or `tui.views`. Its name is all that ties the three."""
    return import_module(f"aloha_tui.{package}.{view}")
