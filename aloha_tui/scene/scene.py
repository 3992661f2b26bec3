"""The scene: all that is on screen, and none of its results."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace
from typing import cast

from aloha_tui.model.declaration import Parameter, choice
from aloha_tui.model.frame import Frame
from aloha_tui.model.scenario import DEFAULT_DELTA, Scenario
from aloha_tui.scene import view_states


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
    panel: view_states.PanelState = field(default_factory=view_states.PanelState)
    # The views, in the order of their tabs.
    decode: view_states.DecodeState = field(default_factory=view_states.DecodeState)
    curves: view_states.CurvesState = field(default_factory=view_states.CurvesState)
    theory: view_states.TheoryState = field(default_factory=view_states.TheoryState)
    study: view_states.StudyState = field(default_factory=view_states.StudyState)
    optimize: view_states.OptimizeState = field(default_factory=view_states.OptimizeState)
    map: view_states.MapState = field(default_factory=view_states.MapState)
    traffic: view_states.TrafficState = field(default_factory=view_states.TrafficState)

    @property
    def view_state(self) -> view_states.ViewState:
        """The state of the view that is shown."""
        return cast(view_states.ViewState, getattr(self, self.view))

    @property
    def of_frame(self) -> bool:
        """Whether the present view shows one frame, and not the scenario."""
        return isinstance(self.view_state, view_states.DecodeState)

    @property
    def source_name(self) -> str:
        """The preset or file that the present view's frame or scenario came from."""
        return self.decode.shown.name if self.of_frame else self.name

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

    def updated(self, view: str, /, **changes: object) -> "Scene":
        """The scene with changes to one view's state, or to the panel's."""
        return replace(self, **{view: replace(getattr(self, view), **changes)})

    def showing(self, view: str) -> "Scene":
        return replace(self, view=view)


VIEW_STATES: dict[str, type[view_states.ViewState]] = {
    f.name: f.type for f in fields(Scene) if isinstance(f.type, type) and issubclass(f.type, view_states.ViewState)
}
VIEWS = tuple(VIEW_STATES)
VIEW = Parameter("view", "view", VIEWS[0], choice(*VIEWS), "The view to start in.")


def check_views(table: Mapping[str, object], protocol: type) -> None:
    """Stop the program on import if a layer's table lacks a view, or a view lacks what the `protocol` asks for."""
    needed = [name for name in vars(protocol) if not name.startswith("_")]
    wrong = sorted(set(table) ^ set(VIEWS))
    wrong += [f"{view}.{name}" for view, own in table.items() for name in needed if not hasattr(own, name)]
    if wrong:
        raise TypeError(f"The table of {protocol.__name__}s does not fit the fields of Scene: see {', '.join(wrong)}")
