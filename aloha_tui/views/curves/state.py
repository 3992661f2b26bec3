"""What Curves shows: the metric, the decoders, the guides and the cursor."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Self

from aloha_tui.files.overlays import overlays_in
from aloha_tui.model.along import ALONG
from aloha_tui.model.declaration import Parameter, choice, optional, real
from aloha_tui.model.decoders import DECODERS, Decoder
from aloha_tui.model.scenario import Scenario
from aloha_tui.scene import value_parsers as parsers
from aloha_tui.scene.scene import AXIS, HandOver, Scene, Sweep, ViewState
from aloha_tui.simulation.sweeps.curves import MoreRuns
from aloha_tui.studies.metrics import COLLECTED, METRICS, THROUGHPUT
from aloha_tui.studies.overlay import OVERLAYS, Overlay

GUIDES = ("heuristic", "ceiling", "benchmark", "intervals", "floor", "pure")
METRIC = Parameter("metric", "metric", THROUGHPUT.name, choice(*METRICS), "What the chart shows.")
SHOW = Parameter("show", "show", (), parsers.some_of(*GUIDES), "A guide beside the curves.", repeats=True)
OVERLAY = Parameter(
    "overlay", "overlay", (), OVERLAYS, "Points from elsewhere: a table of load and the metric.", repeats=True
)
MORE_RUNS = Parameter(
    "more_runs", "more runs", (), parsers.MORE_RUNS, "More runs at one load, such as 0.4:100000.", repeats=True
)


@dataclass(frozen=True, kw_only=True)
class CurvesState(ViewState):
    name = "curves"
    keeps_preset_words = saved_on_top = True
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

    def after_change(self, old: Scenario, new: Scenario) -> Self:
        return self if old.loads == new.loads else replace(self, wider=())

    def after_opening(self) -> Self:
        return type(self)(row=self.row, show=self.show, cursor=self.cursor)

    def taking(self, value: HandOver) -> Self | None:
        if not isinstance(value, Sweep):
            return None
        state = replace(self, decoders=value.decoder or self.decoders)
        per_station = value.of_plans and self.metric == THROUGHPUT.name
        return replace(state, metric=COLLECTED.name, axis=None) if per_station else state

    def with_keys(self, scene: Scene, keys: Mapping[str, Any], folder: Path) -> Scene:
        state = replace(self, **{key: value for key, value in keys.items() if key != OVERLAY.name})
        if OVERLAY.name in keys:
            state = replace(state, overlay=overlays_in(keys[OVERLAY.name], state.metric, folder))
        return scene.with_state(state)
