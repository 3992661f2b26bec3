"""Curves: which metric, decoders and guides, and where the cursor stands."""

from collections.abc import Iterable

from aloha_tui.model.along import ALONG
from aloha_tui.model.decoders import Decoder
from aloha_tui.model.units import needed_scale
from aloha_tui.scene.frames import ShownFrame
from aloha_tui.scene.rows import FOLD, Row, scenario_rows
from aloha_tui.scene.scenarios import with_scenarios
from aloha_tui.scene.scene import Scene
from aloha_tui.studies.metrics import LOSS
from aloha_tui.studies.overlay import Overlay
from aloha_tui.text import InputError
from aloha_tui.views.curves.state import GUIDES, METRIC, CurvesState


def put_cursor(scene: Scene, load: float | None) -> Scene:
    """Put the cursor at a load. None puts it back at the peak."""
    return scene.updated(CurvesState, cursor=load)


def next_metric(scene: Scene, direction: int) -> Scene:
    return scene.updated(CurvesState, metric=METRIC.kind.nudge(scene[CurvesState].metric, direction), axis=None)


def switch(scene: Scene, name: str, *twins: str) -> Scene:
    """Show or hide a guide, or a decoder with those that share its curve."""
    if name == "floor" and name not in scene[CurvesState].show and scene[CurvesState].metric != LOSS.name:
        scene = scene.updated(CurvesState, metric=LOSS.name, axis=None)
    if name in GUIDES:
        return scene.updated(CurvesState, show=list(set(scene[CurvesState].show) ^ {name}))
    if not (decoders := set(scene[CurvesState].decoders) ^ set(map(Decoder, (name, *twins)))):
        raise InputError("That is the last decoder on show. Show another first.")
    return scene.updated(CurvesState, decoders=decoders)


def add_overlays(scene: Scene, overlays: Iterable[Overlay]) -> Scene:
    return scene.updated(CurvesState, overlay=(*scene[CurvesState].overlay, *overlays)).showing("curves")


def see_frame(scene: Scene, load: float) -> Scene:
    return scene.hand_over(ShownFrame.drawn(scene.scenario, run=1, load=load))


def set_along(scene: Scene, name: str, value: object) -> Scene:
    if ALONG.read(value) == "devices":
        for scenario in scene.scenarios:
            needed_scale(scenario)
    return scene.updated(CurvesState, along=value)


def rows(scene: Scene) -> list[Row]:
    along = Row(ALONG, scene[CurvesState].along, set_along, FOLD)
    return [*scenario_rows(scene.scenario, with_units=True), along]


def keep(scene: Scene) -> Scene:
    return with_scenarios(scene, scene.scenario, dict.fromkeys((*scene.compare, scene.scenario)))


def clear(scene: Scene) -> Scene:
    return with_scenarios(scene, scene.scenario, ()).updated(CurvesState, overlay=(), more_runs=())
