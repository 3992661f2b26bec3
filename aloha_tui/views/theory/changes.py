"""Theory: which picture, at which load."""

from aloha_tui.model import limits
from aloha_tui.model.declaration import cycle
from aloha_tui.model.parameters import LOAD
from aloha_tui.scene.rows import Row, scenario_rows
from aloha_tui.scene.scene import Scene
from aloha_tui.text import InputError
from aloha_tui.theory.summary import theory_of
from aloha_tui.views.theory.state import PICTURES, TheoryState


def set_load(scene: Scene, name: str, value: object) -> Scene:
    limits.check_sweep(scene.scenario, scene.scenario.users_at(LOAD.read(value)))
    return scene.updated(TheoryState, load=value)


def move_load(scene: Scene, steps: int) -> Scene:
    return set_load(scene, LOAD.name, max(round(scene[TheoryState].load + steps / 100, 2), 0.01))


def to_threshold(scene: Scene) -> Scene:
    if not (threshold := theory_of(scene.scenario).heuristic_threshold):
        raise InputError("This scenario has no threshold above 0 that a formula covers.")
    return set_load(scene, LOAD.name, max(int(threshold * 1000 - 0.5), 1) / 1000).updated(
        TheoryState, picture="staircase"
    )


def next_picture(scene: Scene, direction: int) -> Scene:
    return scene.updated(TheoryState, picture=cycle(PICTURES, scene[TheoryState].picture, direction))


def count_others(scene: Scene) -> Scene:
    return scene.updated(TheoryState, nominal=not scene[TheoryState].nominal, picture="degrees")


def rows(scene: Scene) -> list[Row]:
    return [Row(LOAD, scene[TheoryState].load, set_load), *scenario_rows(scene.scenario)]
