"""Each view's state in a scene. A declared field is saved, opened and checked with no more code."""

from dataclasses import dataclass, field, replace
from functools import cached_property, reduce
from typing import ClassVar, Literal

from aloha_tui.model.along import ALONG
from aloha_tui.model.declaration import FLAG, TEXT, Parameter, choice, optional, real, whole
from aloha_tui.model.decoders import DECODERS, Decoder
from aloha_tui.model.degrees import Degrees
from aloha_tui.model.editing import Node, count_of
from aloha_tui.model.frame import Frame
from aloha_tui.model.parameters import LOAD, MOST_USERS
from aloha_tui.model.places.layout import MOST_STATIONS, Sites
from aloha_tui.model.radio.links import Check
from aloha_tui.model.scenario import PARAMETERS, Scenario
from aloha_tui.model.traffic import LOADS as TRAFFIC_LOADS
from aloha_tui.model.traffic import MOST_FRAMES, RULE, Rule, Setup
from aloha_tui.model.units import DEVICES
from aloha_tui.scene import value_parsers as parsers
from aloha_tui.scene.frames import NO_FRAME, ShownFrame
from aloha_tui.simulation.curves import MoreRuns
from aloha_tui.studies.loss_map import ADD, CELLS
from aloha_tui.studies.metrics import METRICS, THROUGHPUT
from aloha_tui.studies.named_files import NAMED_FILES, NamedFile
from aloha_tui.studies.overlay import OVERLAYS, Overlay
from aloha_tui.studies.search.goal import Goal
from aloha_tui.studies.traffic.figures import FIGURES
from aloha_tui.studies.values import MOST_STUDIED, plain_values
from aloha_tui.text.paths import file_names

SIDES = ("signals", "graph", "progress")
GUIDES = ("heuristic", "ceiling", "benchmark", "intervals", "floor", "pure")
PICTURES = ("staircase", "degrees", "figures", "floor", "miss")
STUDY_FIGURES = {
    "max-load": "max_load",
    "peak": "peak_throughput",
    "total": "total_throughput",
    "max-users": "max_users",
    "max-devices": "max_devices",
}
TRAFFIC_PICTURES = ("time", "loads", "delays", "balance")
HEATS = ("collected", "throughput", "metric")

# fmt: off
DECODER = Parameter("decoder", "decoder", Decoder.SPATIO_TEMPORAL, parsers.ONE_DECODER, "The decoder that is shown.")
AXIS = Parameter("axis", "axis", None, parsers.RANGE, "The y axis of the chart before. It stays while it serves.")
METRIC = Parameter(
    "metric", "metric", THROUGHPUT.name, choice(*METRICS),
    "What the chart shows.")
SHOW = Parameter("show", "show", (), parsers.some_of(*GUIDES), "A guide beside the curves.", repeats=True)
OVERLAY = Parameter(
    "overlay", "overlay", (), OVERLAYS, "Points from elsewhere: a table of load and the metric.", repeats=True)
MORE_RUNS = Parameter(
    "more_runs", "more runs", (), parsers.MORE_RUNS, "More runs at one load, such as 0.4:100000.", repeats=True)
PICTURE = Parameter("picture", "picture", PICTURES[0], choice(*PICTURES), "What a slide or a figure shows.")
VARY = Parameter("vary", "vary", "delta", parsers.STUDIED, "The parameter that runs along the axis.")
VALUES = Parameter("values", "values", "", TEXT, "Type first:last:step, or a list. Part words by ;")
SECOND = Parameter("second", "and", None, parsers.SECOND_STUDIED, "A second parameter, with a curve for each value.")
SECOND_VALUES = replace(VALUES, name="second_values", label="its values")
STUDY_METRIC = Parameter(
    "metric", "metric", None, optional(choice(*STUDY_FIGURES), first="peak"),
    "What the chart shows. Default: total over the stations, max-load over the reach or with --epsilon, else peak. "
    "Files of sites are ranked by what the whole network carries.")
HEAT = Parameter(
    "heat", "heat map", None, optional(choice(*HEATS), first=HEATS[0]),
    "What the heat map shows. Of two parameters, that is the metric.")
MAP_USERS = Parameter("users", "users n", None, optional(whole(1, MOST_USERS), first=1), "Stands for the load.")
AGAINST = Parameter(
    "against", "against", None, parsers.RIVAL,
    "Show the gain, on the same users and frames, over another plan of this ground (a file or a preset) "
    "or another decoder: non-cooperative, spatial, temporal or spatio-temporal.")
NOMINAL = Parameter("nominal", "nominal", True, FLAG, "Whether the degrees count only users far from the edge.")
EXERCISE = Parameter("exercise", "exercise", False, FLAG, "Whether it is the student's turn.")
STAY = Parameter("stay", "stay", False, FLAG, "Of a random layout, keep the stations of run 1 in every run.")
WORTH = Parameter("worth", "worth", False, FLAG, "Find how much P falls without each station.")
TRAFFIC_PICTURE = Parameter(
    "picture", "picture", None, optional(choice(*TRAFFIC_PICTURES), first="time"),
    "What is drawn: time, the figures against the loads, the spread of delays, or one station's balance. "
    "Default: loads if several are given, else time.")
FIGURE = Parameter("metric", "metric", "throughput", choice(*FIGURES), "What the chart against the load shows.")
FRAME: Parameter[int | None] = Parameter(
    "cursor", "cursor", None, optional(whole(1, MOST_FRAMES), first=1),
    "The frame of run 1 that is shown. Default: halfway through a burst's jam.")
# fmt: on


@dataclass(frozen=True, kw_only=True)
class ViewState:
    """What every view's state has."""

    first_row: ClassVar[str] = "delta"
    """The parameter that is chosen in the panel at first."""
    keeps_preset_words: ClassVar[bool] = False
    """Whether a preset's title and about are saved with it. Set it if the view varies no key of the scenario."""
    row: Parameter[str] = Parameter("row", "row", "", TEXT, "The parameter that is chosen in the panel.")


@dataclass(frozen=True)
class Turn:
    """How far a student has got with one frame under one decoder."""

    frame: Frame
    decoder: Decoder
    chosen: Check
    picks: tuple[Check, ...] = ()
    outcome: Literal["", "read", "wrong", "hinted", "shown", "early", "solved"] = ""
    """What came of the last move."""


@dataclass(frozen=True, kw_only=True)
class DecodeState(ViewState):
    shown: ShownFrame = NO_FRAME
    decoder: Parameter[Decoder] = DECODER
    step: Parameter[int] = Parameter("step", "step", 0, parsers.STEP, "0 is before decoding.")
    side: Parameter[str] = Parameter("side", "side", SIDES[0], choice(*SIDES), "What stands beside the map.")
    inspect: Parameter[Node | None] = Parameter("inspect", "inspect", None, parsers.NODE, "A user or a station.")
    editing: Parameter[bool] = Parameter("editing", "editing", False, FLAG, "Whether keys change the frame.")
    exercise: Parameter[bool] = EXERCISE
    turn: Turn | None = None

    def __post_init__(self) -> None:
        """What is inspected exists, and the editor always has something in hand."""
        frame, node = self.shown.frame, self.inspect
        if node and node.number > (count := count_of(frame, node.kind)):
            node = Node(node.kind, count) if count and self.editing else None
        if self.editing and node is None:
            node = Node("U" if frame.users else "B", 1)
        object.__setattr__(self, "inspect", node)


@dataclass(frozen=True, kw_only=True)
class CurvesState(ViewState):
    keeps_preset_words = True
    decoders: Parameter[tuple[Decoder, ...]] = Parameter(
        "decoders", "decoders", DECODERS, parsers.SOME_DECODERS, "Those that are drawn."
    )
    metric: Parameter[str] = METRIC
    show: Parameter[tuple[str, ...]] = SHOW
    cursor: Parameter[float | None] = Parameter(
        "cursor", "cursor", None, optional(real(0, 1e9, step=0.05), first=0.5),
        "A load. Without one it stands at the peak.")  # fmt: skip
    overlay: Parameter[tuple[Overlay, ...]] = OVERLAY
    more_runs: Parameter[MoreRuns] = MORE_RUNS
    wider: Parameter[tuple[tuple[float, ...], ...]] = Parameter(
        "wider", "wider", (), parsers.WIDER, "The loads before each zoom."
    )
    axis: Parameter[parsers.Range | None] = AXIS
    along: Parameter[str | None] = ALONG


@dataclass(frozen=True, kw_only=True)
class TheoryState(ViewState):
    keeps_preset_words = True
    picture: Parameter[str] = PICTURE
    load: Parameter[float] = replace(LOAD, default=0.6)  # noqa: RUF009
    nominal: Parameter[bool] = NOMINAL


@dataclass(frozen=True, kw_only=True)
class StudyState(ViewState):
    first_row = "epsilon"
    vary: Parameter[str] = VARY
    values: Parameter[str] = VALUES
    """The values as typed, or empty for the usual ones."""
    second: Parameter[str | None] = SECOND
    second_values: Parameter[str] = SECOND_VALUES
    metric: Parameter[str | None] = STUDY_METRIC
    decoder: Parameter[Decoder] = DECODER
    heat: Parameter[str | None] = HEAT
    cursor: Parameter[int | None] = Parameter(
        "cursor", "cursor", None, optional(whole(1, MOST_STUDIED), first=1), "Which value. Without one, the best."
    )
    axis: Parameter[parsers.Range | None] = AXIS
    files: Parameter[tuple[NamedFile, ...]] = Parameter("files", "files", (), NAMED_FILES, "Those that values name.")
    typed: tuple[tuple[str, str], ...] = field(default=(), compare=False)
    """The values of the parameters that were varied before, for when they are again."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "values", plain_values(PARAMETERS[self.vary], self.values))
        if self.second:
            object.__setattr__(self, "second_values", plain_values(PARAMETERS[self.second], self.second_values))
        if self.heat and (self.heat == "metric") != bool(self.second):
            object.__setattr__(self, "heat", "metric" if self.second else HEATS[0])

    def without_folders(self) -> "StudyState":
        """As it is saved: the files among its values are carried along, and so need only their names."""
        names = file_names(file.name for file in self.files)
        values, second_values = (
            reduce(lambda text, path: text.replace(path, names[path]), sorted(names, key=len, reverse=True), typed)
            for typed in (self.values, self.second_values)
        )
        files = tuple(replace(file, name=names.get(file.name, file.name)) for file in self.files)
        return replace(self, values=values, second_values=second_values, files=files)


@dataclass(frozen=True, kw_only=True)
class OptimizeState(Goal, ViewState):
    first_row = "objective"
    decoder: Parameter[Decoder] = DECODER
    start: Parameter[Degrees | None] = Parameter(
        "start", "start", None, parsers.SOME_DEGREES, "The search's first Λ, where the scenario's is what it found."
    )


@dataclass(frozen=True, kw_only=True)
class MapState(ViewState):
    first_row = "load"
    load: Parameter[float] = LOAD
    users: Parameter[int | None] = MAP_USERS
    devices: Parameter[int | None] = DEVICES
    cells: Parameter[int] = CELLS
    decoder: Parameter[Decoder] = DECODER
    against: Parameter[Decoder | Sites | None] = AGAINST
    worth: Parameter[bool] = WORTH
    stay: Parameter[bool] = STAY
    add: Parameter[int] = ADD
    cursor: Parameter[tuple[int, int] | None] = Parameter(
        "cursor", "cursor", None, parsers.CELL, "A cell. Without one it stands where most are lost, or gained."
    )
    station: Parameter[int | None] = Parameter(
        "station", "station", None, optional(whole(1, MOST_STATIONS), first=1), "The one that keys move, while editing."
    )
    before: Scenario | None = field(default=None, compare=False)
    """The plan as it was opened, once its stations are changed."""

    def __post_init__(self) -> None:
        if self.cursor and max(self.cursor) > self.cells:
            object.__setattr__(self, "cursor", None)


@dataclass(frozen=True, kw_only=True)
class TrafficState(Rule, ViewState):
    first_row = "load"
    keeps_preset_words = True

    loads: Parameter[tuple[float, ...] | None] = TRAFFIC_LOADS
    decoders: Parameter[tuple[Decoder, ...]] = Parameter(
        "decoders", "decoders", (Decoder.SPATIO_TEMPORAL,), parsers.SOME_DECODERS, "Those that are simulated."
    )
    picture: Parameter[str | None] = TRAFFIC_PICTURE
    metric: Parameter[str] = FIGURE
    cursor: Parameter[int | None] = FRAME
    kept: tuple[Setup, ...] = ()

    @cached_property
    def rule(self) -> Rule:
        return Rule(**{name: getattr(self, name) for name in RULE})


@dataclass(frozen=True, kw_only=True)
class PanelState:
    unfolded: Parameter[bool] = Parameter("unfolded", "unfolded", False, FLAG, "Show the options beyond the paper.")
    radio: Parameter[bool] = Parameter("radio", "radio", False, FLAG, "Show the radio's options.")
    flipped: Parameter[bool] = Parameter("flipped", "flipped", False, FLAG, "Docked if narrow, and a line if wide.")
