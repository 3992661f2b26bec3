"""What Map shows: the load, the decoder, the rival, and the station in hand."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, Self

from aloha_tui.formats.reading import user_path
from aloha_tui.model.declaration import FLAG, Parameter, optional, whole
from aloha_tui.model.decoders import Decoder
from aloha_tui.model.parameters import LOAD, MOST_USERS
from aloha_tui.model.places.layout import MOST_STATIONS, Sites
from aloha_tui.model.scenario import Scenario
from aloha_tui.model.units import DEVICES
from aloha_tui.scene import value_parsers as parsers
from aloha_tui.scene.scene import DECODER, Scene, ViewState
from aloha_tui.studies.loss_map import ADD, CELLS

MAP_USERS = Parameter("users", "users n", None, optional(whole(1, MOST_USERS), first=1), "Stands for the load.")
AGAINST = Parameter(
    "against", "against", None, parsers.RIVAL,
    "Show the gain, on the same users and frames, over another plan of this ground (a file or a preset) "
    "or another decoder: non-cooperative, spatial, temporal or spatio-temporal.")  # fmt: skip
STAY = Parameter("stay", "stay", False, FLAG, "Of a random layout, keep the stations of run 1 in every run.")
WORTH = Parameter("worth", "worth", False, FLAG, "Find how much P falls without each station.")


@dataclass(frozen=True, kw_only=True)
class MapState(ViewState):
    name = "map"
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

    def after_change(self, old: Scenario, new: Scenario) -> Self:
        return self if old.layout == new.layout else replace(self, before=None)

    def after_opening(self) -> Self:
        against = None if isinstance(self.against, Sites) else self.against
        return replace(self, users=None, devices=None, cursor=None, station=None, add=0, against=against, before=None)

    def with_keys(self, scene: Scene, keys: Mapping[str, Any], folder: Path) -> Scene:
        if isinstance(plan := keys.get(AGAINST.name), str) and "." in plan:
            keys = {**keys, AGAINST.name: str(folder / user_path(plan))}
        return super().with_keys(scene, keys, folder)

    def check(self, scene: Scene, kind: str = "") -> None:
        if kind == "tex":
            from aloha_tui.display.export.pgfplots import check_cells  # not needed for the first paint

            check_cells(self.cells)
