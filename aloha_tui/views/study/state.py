"""What Study shows: the varied parameters, their values, and the metric."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import partial, reduce
from pathlib import Path
from typing import Any, Self

from aloha_tui.model.declaration import TEXT, Parameter, choice, optional, whole
from aloha_tui.model.decoders import Decoder
from aloha_tui.model.scenario import PARAMETERS
from aloha_tui.scene import value_parsers as parsers
from aloha_tui.scene.scene import AXIS, DECODER, Scene, ViewState
from aloha_tui.studies.named_files import NAMED_FILES, NamedFile, files_in
from aloha_tui.studies.values import MOST_STUDIED, plain_values
from aloha_tui.text.paths import file_names

STUDY_FIGURES = {
    "max-load": "max_load",
    "peak": "peak_throughput",
    "total": "total_throughput",
    "max-users": "max_users",
    "max-devices": "max_devices",
}
HEATS = ("collected", "throughput", "metric")
VARY = Parameter("vary", "vary", "delta", parsers.STUDIED, "The parameter that runs along the axis.")
VALUES = Parameter("values", "values", "", TEXT, "Type first:last:step, or a list. Part words by ;")
SECOND = Parameter("second", "and", None, parsers.SECOND_STUDIED, "A second parameter, with a curve for each value.")
SECOND_VALUES = replace(VALUES, name="second_values", label="its values")
STUDY_METRIC = Parameter(
    "metric", "metric", None, optional(choice(*STUDY_FIGURES), first="peak"),
    "What the chart shows. Default: total over the stations, max-load over the reach or with --epsilon, else peak. "
    "Files of sites are ranked by what the whole network carries.")  # fmt: skip
HEAT = Parameter(
    "heat", "heat map", None, optional(choice(*HEATS), first=HEATS[0]),
    "What the heat map shows. Of two parameters, that is the metric.")  # fmt: skip


@dataclass(frozen=True, kw_only=True)
class StudyState(ViewState):
    name = "study"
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

    def with_keys(self, scene: Scene, keys: Mapping[str, Any], folder: Path) -> Scene:
        return with_files(super().with_keys(scene, keys, folder), folder)

    def as_saved(self) -> Self:
        """Name the files among its values without their folders, as their contents are saved too."""
        names = file_names(file.name for file in self.files)
        values, second_values = (
            reduce(lambda text, path: text.replace(path, names[path]), sorted(names, key=len, reverse=True), typed)
            for typed in (self.values, self.second_values)
        )
        files = tuple(replace(file, name=names.get(file.name, file.name)) for file in self.files)
        return replace(self, values=values, second_values=second_values, files=files)


def with_files(scene: Scene, folder: Path = Path(), *, anew: bool = False) -> Scene:
    """Read the files that the values name, and keep their contents in the scene."""
    view = scene[StudyState]
    named = partial(files_in, known=view.files, folder=folder, anew=anew)
    return scene.updated(StudyState, files=named(view.vary, view.values) + named(view.second, view.second_values))
