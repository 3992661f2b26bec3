"""The scene: all that is on screen, and none of its results. It holds a state for each view, and knows none by name."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, ClassVar, NamedTuple, Self, TypeVar

from aloha_tui.model.declaration import FLAG, TEXT, Parameter, choice, declared_in
from aloha_tui.model.decoders import Decoder
from aloha_tui.model.frame import Frame
from aloha_tui.model.scenario import DEFAULT_DELTA, Scenario
from aloha_tui.scene import value_parsers as parsers
from aloha_tui.scene.frames import NO_FRAME, ShownFrame

DECODER = Parameter("decoder", "decoder", Decoder.SPATIO_TEMPORAL, parsers.ONE_DECODER, "The decoder that is shown.")
AXIS = Parameter("axis", "axis", None, parsers.RANGE, "The y axis of the chart before. It stays while it serves.")


class Sweep(NamedTuple):
    """A hand-over that asks for the scene's scenarios against the load, perhaps under one decoder only."""

    decoder: Decoder | None = None
    of_plans: bool = False
    """Whether they differ in their stations, so that a figure per station would mislead."""


HandOver = ShownFrame | Sweep
"""What one view can pass to another, without knowing which that is."""


@dataclass(frozen=True, kw_only=True)
class ViewState:
    """What a view shows. Its `Parameter` fields are saved, opened and checked, and it overrides the hooks it needs."""

    name: ClassVar[str]
    first_row: ClassVar[str] = "delta"
    """The parameter that is chosen in the panel at first."""
    keeps_preset_words: ClassVar[bool] = False
    """Whether a preset's title and about are saved with it. Set it if the view varies no key of the scenario."""
    saved_on_top: ClassVar[bool] = False
    """Whether its keys stand beside the scenario's in a file, and not in a table of its name. One view's do."""
    row: Parameter[str] = Parameter("row", "row", "", TEXT, "The parameter that is chosen in the panel.")

    def after_change(self, old: Scenario, new: Scenario) -> Self:
        """The state once a parameter of the scenario has changed."""
        return self

    def after_opening(self) -> Self:
        """The state once another scenario has been opened."""
        return self

    def taking(self, value: HandOver) -> Self | None:
        """The state that shows what another view hands over, or None if that is not for this view."""
        return None

    @property
    def kept_scenarios(self) -> tuple[Scenario, ...]:
        """The scenarios that this view compares by itself. They follow the options of a command."""
        return ()

    def with_kept_scenarios(self, scenarios: Sequence[Scenario]) -> Self:
        return self

    @property
    def last_step(self) -> int:
        """How many steps a lesson can click through, from 1, if the view has a cursor in time."""
        return 0

    def at_step(self, step: int) -> Self:
        return self

    @property
    def key_names(self) -> tuple[str, ...]:
        """The keys that a file or a lesson's page may give it."""
        return tuple(declared_in(type(self)))

    def with_keys(self, scene: "Scene", keys: Mapping[str, Any], folder: Path) -> "Scene":
        """The scene with some of those keys set. Files that they name are looked for in `folder`."""
        return scene.with_state(replace(self, **keys))

    def claim(self, table: Mapping[str, Any]) -> Mapping[str, Any]:
        """A file's table with this view's misplaced keys moved into its own. It may refuse them instead."""
        return table

    def as_saved(self) -> Self:
        """The state as a file is to hold it."""
        return self

    def more_saved_keys(self, scene: "Scene") -> dict[str, Any]:
        """What a file holds of it beside its `Parameter` fields."""
        return {}

    def check(self, scene: "Scene", kind: str = "") -> None:
        """Refuse a scene that this view cannot show, or cannot write as a file of this kind, before any work."""


@dataclass(frozen=True, kw_only=True)
class FrameState(ViewState):
    """The state of the one view that shows a single frame, and not the scenario."""

    shown: ShownFrame = NO_FRAME


@dataclass(frozen=True, kw_only=True)
class PanelState:
    unfolded: Parameter[bool] = Parameter("unfolded", "unfolded", False, FLAG, "Show the options beyond the paper.")
    radio: Parameter[bool] = Parameter("radio", "radio", False, FLAG, "Show the radio's options.")
    flipped: Parameter[bool] = Parameter("flipped", "flipped", False, FLAG, "Docked if narrow, and a line if wide.")


S = TypeVar("S", bound=ViewState)


@dataclass(frozen=True, kw_only=True)
class Scene:
    """`views.table.new_scene` makes one. `scene[kind]` is the state of that class."""

    states: tuple[ViewState, ...]
    """One for each view, in the order of their tabs."""
    view: str
    """The name of the view that is shown."""
    scenario: Scenario = field(default_factory=Scenario)
    compare: tuple[Scenario, ...] = ()
    name: str = ""
    """The preset or file that the scenario came from."""
    opened: Scenario | None = None
    """The scenario as it was opened."""
    borrowed: tuple[str, ...] = ()
    """Which of title and about are a preset's, and so hold only for the model as it was opened."""
    delta_of_many: float = field(default=DEFAULT_DELTA, compare=False)
    """The reach to go back to from one station."""
    panel: PanelState = field(default_factory=PanelState)

    def __getitem__(self, kind: type[S]) -> S:
        return next(state for state in self.states if isinstance(state, kind))

    def state_of(self, view: str) -> ViewState:
        return next(state for state in self.states if state.name == view)

    @property
    def view_state(self) -> ViewState:
        """The state of the view that is shown."""
        return self.state_of(self.view)

    def view_choice(self) -> Parameter[str]:
        """The key `view`, which takes the name of any of the views."""
        names = [state.name for state in self.states]
        return Parameter("view", "view", names[0], choice(*names), "The view to start in.")

    @property
    def of_frame(self) -> bool:
        """Whether the present view shows one frame, and not the scenario."""
        return isinstance(self.view_state, FrameState)

    @property
    def source_name(self) -> str:
        """The preset or file that the present view's frame or scenario came from."""
        return self.shown.name if self.of_frame else self.name

    @property
    def shown(self) -> ShownFrame:
        return self[FrameState].shown

    @property
    def frame(self) -> Frame:
        return self.shown.frame

    @property
    def scenarios(self) -> tuple[Scenario, ...]:
        """The present scenario, then the kept ones that differ from it."""
        return tuple(dict.fromkeys((self.scenario, *self.compare)))

    @property
    def changed(self) -> bool:
        return self.opened is None or bool(self.scenario.differences(self.opened))

    def with_state(self, new: ViewState) -> "Scene":
        return replace(self, states=tuple(new if state.name == new.name else state for state in self.states))

    def updated(self, kind: type[ViewState], /, **changes: object) -> "Scene":
        """The scene with changes to one view's state."""
        return self.with_state(replace(self[kind], **changes))

    def with_keys(self, view: str, keys: Mapping[str, Any], folder: Path = Path()) -> "Scene":
        """The scene with a view's keys as a user gives them."""
        return self.state_of(view).with_keys(self, keys, folder)

    def showing(self, view: str) -> "Scene":
        return replace(self, view=view)

    def hand_over(self, value: HandOver) -> "Scene":
        """Turn to the view that takes this value."""
        state = next(filter(None, (state.taking(value) for state in self.states)))
        return self.with_state(state).showing(state.name)
