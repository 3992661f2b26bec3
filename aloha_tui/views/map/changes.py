"""Map: at which load, what is asked of it, and the changes to its stations."""

import math
from typing import Any

from aloha_tui.model import planning
from aloha_tui.model.along import are_plans
from aloha_tui.model.declaration import Parameter, cycle
from aloha_tui.model.decoders import DECODERS
from aloha_tui.model.editing import STRIDE
from aloha_tui.model.parameters import LOAD, USERS
from aloha_tui.model.places.layout import Sites
from aloha_tui.model.places.square import Point
from aloha_tui.model.random_frames import stations_in_run
from aloha_tui.model.scenario import Scenario
from aloha_tui.model.units import DEVICES, devices_of
from aloha_tui.scene.key_bindings import key_for
from aloha_tui.scene.rows import Row, scenario_rows
from aloha_tui.scene.scenarios import with_scenarios
from aloha_tui.scene.scene import Scene, Sweep
from aloha_tui.studies.loss_map import ADD, CELLS, LossMap
from aloha_tui.text import InputError
from aloha_tui.views.map.question import question
from aloha_tui.views.map.state import WORTH, MapState


def _checked(scene: Scene) -> Scene:
    question(scene)
    return scene


def _set(scene: Scene, name: str, value: object) -> Scene:
    """Set one of the map's keys.

    The load, the users and the devices stand for each other, so the last one set holds.
    """
    others = {"users": None, "devices": None} if name in (LOAD.name, USERS.name, DEVICES.name) else {}
    return _checked(scene.updated(MapState, **others | {name: value}))


def next_decoder(scene: Scene, direction: int) -> Scene:
    return scene.updated(MapState, decoder=cycle(DECODERS, scene[MapState].decoder, direction))


def next_metric(scene: Scene, direction: int) -> Scene:
    """Show the next map: the loss, the gain over another plan if there is one, or the gain over each other decoder."""
    now = question(scene).request.against
    plan = now if isinstance(now, Sites) else _first_plan(scene)
    others = [None, *([plan] if plan else []), *(decoder for decoder in DECODERS if decoder != scene[MapState].decoder)]
    return _set(scene, "against", cycle(others, now, direction))


def _first_plan(scene: Scene) -> Sites | None:
    """The stations as they were opened, once they are changed."""
    if (before := scene[MapState].before) is None:
        return None
    return before.layout if isinstance(before.layout, Sites) else planning.rival_of(before, before, "the first plan")


def switch_worth(scene: Scene) -> Scene:
    return _set(scene, WORTH.name, not scene[MapState].worth)


def switch_stay(scene: Scene) -> Scene:
    if scene.scenario.layout != "random":
        raise InputError("These stations are the same in every run. Only a random layout has new ones.")
    return scene.updated(MapState, stay=not scene[MapState].stay, worth=False, add=0)


def advise(scene: Scene) -> Scene:
    return _set(scene, ADD.name, scene[MapState].add + 1)


def put_cursor(scene: Scene, cell: tuple[int, int] | None) -> Scene:
    return scene.updated(MapState, cursor=cell and [min(max(index, 1), scene[MapState].cells) for index in cell])


def stations_of(scene: Scene) -> tuple[Point, ...]:
    """The stations that editing starts from. Of a random layout, those of run 1."""
    return stations_in_run(scene.scenario, 1)


def in_hand(scene: Scene) -> int | None:
    station = scene[MapState].station
    return station and min(station, scene.scenario.stations)


def hold(scene: Scene, station: int | None) -> Scene:
    return scene.updated(MapState, station=station)


def hold_next(scene: Scene, direction: int) -> Scene:
    return hold(scene, ((in_hand(scene) or int(direction < 0)) + direction - 1) % scene.scenario.stations + 1)


def hold_nearest(scene: Scene, place: Point) -> Scene:
    distances = [math.dist(place, station) for station in stations_of(scene)]
    return hold(scene, distances.index(min(distances)) + 1)


def _planned(scene: Scene, scenario: Scenario) -> Scene:
    """Put a changed plan of stations into the scene. The number of users stays, so the load follows the stations."""
    users = max(round(question(scene).request.users), 1)
    before = scene[MapState].before or scene.scenario
    return _checked(with_scenarios(scene, scenario, scene.compare).updated(MapState, users=users, add=0, before=before))


def move_to(scene: Scene, place: Point) -> Scene:
    return _planned(scene, planning.with_station_at(scene.scenario, in_hand(scene) or 1, place))


def move_by(scene: Scene, right: int, up: int) -> Scene:
    x, y = stations_of(scene)[(in_hand(scene) or 1) - 1]
    return move_to(scene, Point(x + right * STRIDE, y + up * STRIDE))


def add_station(scene: Scene, place: Point) -> Scene:
    return hold(_planned(scene, planning.with_station(scene.scenario, place)), scene.scenario.stations + 1)


def delete(scene: Scene) -> Scene:
    return _planned(scene, planning.without_station(scene.scenario, in_hand(scene) or 1))


def take_advice(scene: Scene, result: LossMap) -> Scene:
    if not scene[MapState].add:
        raise InputError(f"There is no advice yet. Press {key_for('advise', 'a')} to ask, and wait for it.")
    if result.request != question(scene).request or len(result.advised) < scene[MapState].add:
        raise InputError("The search for the advice is still on. Wait for it.")
    return with_advice(scene, result)


def with_advice(scene: Scene, result: LossMap) -> Scene:
    """Add the advised stations that are found so far to the scene's plan."""
    return _planned(scene, result.plan)


def take_to_curves(scene: Scene) -> Scene:
    """Show the plan in Curves, beside the stations as they were opened."""
    opened, kept = scene[MapState].before or scene.opened, scene.compare
    if opened and opened.layout != scene.scenario.layout and not kept:
        kept = (scene.scenario.replace(layout=opened.layout, stations=opened.stations),)
    sweep = Sweep(scene[MapState].decoder, of_plans=are_plans((scene.scenario, *kept)))
    return with_scenarios(scene, scene.scenario, kept).hand_over(sweep)


def devices_asked(scene: Scene) -> int | None:
    """The number of devices, if the map was asked for in devices or users."""
    view = scene[MapState]
    return view.devices or (view.users and devices_of(scene.scenario, view.users))


def rows(scene: Scene) -> list[Row]:
    view, scenario = scene[MapState], scene.scenario
    counted = view.users or (view.devices and scenario.has_units)
    users = round(question(scene).request.users)
    values: dict[Parameter[Any], float] = {
        LOAD: users / scenario.checks if counted else view.load,
        USERS: users,
        **({DEVICES: devices} if (devices := devices_of(scenario, users)) else {}),
        CELLS: view.cells,
    }
    asked = {ADD: view.add} if view.add else {}
    return [
        *(Row(parameter, value, _set) for parameter, value in (values | asked).items()),
        *scenario_rows(scenario, without=("loads", "epsilon"), with_units=True),
    ]
