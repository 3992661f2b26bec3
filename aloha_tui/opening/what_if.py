"""A lesson's page, opened in the full app to try a question from the room."""

from contextlib import suppress
from dataclasses import replace

from aloha_tui.model.parameters import LOAD
from aloha_tui.model.traffic import load_of
from aloha_tui.scene.frames import ShownFrame
from aloha_tui.scene.scene import Scene
from aloha_tui.text import InputError
from aloha_tui.views.curves.state import CurvesState
from aloha_tui.views.decode.state import DecodeState
from aloha_tui.views.map.state import MapState
from aloha_tui.views.study.state import StudyState
from aloha_tui.views.traffic.state import TrafficState, setup_of


def what_if(scene: Scene) -> Scene:
    """Prepare a lesson page's scene for the full app: give every view the page's model, and traffic's decoder
    and load.
    """
    shown, load, decoder = scene.shown, LOAD.default, DecodeState.decoder
    if scene.view == "traffic":
        decoder, load = scene[TrafficState].decoders[-1], load_of(setup_of(scene))
        scene = scene.updated(MapState, decoder=decoder, load=load, users=None, devices=None)
        scene = scene.updated(StudyState, decoder=decoder)
    if scene.view != "map":
        scene = scene.updated(MapState, stay=True)  # so that stations show
    if not scene.of_frame:
        with suppress(InputError):  # too large to show
            drawn = ShownFrame.drawn(scene.scenario, run=1, load=load)
            return scene.with_state(DecodeState(shown=drawn, decoder=decoder))
    if not scene.of_frame or shown.random:
        return scene
    scenario = shown.recipe.replace(degrees=shown.degrees) if shown.frame.users else shown.recipe
    scenario = scenario.replace(radius=min(shown.frame.radius, 100)) if scenario.hears_everyone else scenario
    scene = scene.with_state(CurvesState()).with_state(TrafficState())
    return replace(scene, scenario=scenario, name="", compare=(), borrowed=(), opened=None)
