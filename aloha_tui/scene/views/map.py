"""Map: at which load, what is asked of it, and the changes to its stations."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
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
from aloha_tui.scene.question import Question
from aloha_tui.scene.rows import Row, scenario_rows
from aloha_tui.scene.scenarios import with_scenarios
from aloha_tui.scene.scene import Scene
from aloha_tui.scene.view_states import WORTH
from aloha_tui.simulation.kernel.cell_counts import OUTCOMES
from aloha_tui.simulation.simulator import Simulator
from aloha_tui.studies.loss_map import ADD, CELLS, LossMap, MapRequest
from aloha_tui.studies.mapping import map_request, run_map
from aloha_tui.studies.metrics import COLLECTED, THROUGHPUT
from aloha_tui.text import InputError


@dataclass(frozen=True)
class MapQuestion(Question[LossMap]):
    request: MapRequest

    @property
    def points(self) -> int:
        return len(OUTCOMES) * self.request.cells**2

    def scenarios_to_simulate(self) -> Iterable[Scenario]:
        return [self.request.scenario]

    def at_once(self, simulator: Simulator, before: LossMap | None) -> LossMap | None:
        """Asking for more stations, or fewer, keeps the map and the advice so far."""
        if before and replace(before.request, add=self.request.add) == self.request:
            return LossMap(self.request, before.tally, before.advised[: self.request.add])
        return None

    def work(self, simulator: Simulator, known: LossMap | None, report: Callable[[LossMap | None], None]) -> None:
        report(run_map(self.request, simulator.executor, report, known))


def question(scene: Scene) -> MapQuestion:
    keys = ("load", "users", "devices", "decoder", "against", "cells", "worth", "add", "stay")
    return MapQuestion(map_request(scene.scenario, **{key: getattr(scene.map, key) for key in keys}))


def _checked(scene: Scene) -> Scene:
    question(scene)
    return scene


def _set(scene: Scene, name: str, value: object) -> Scene:
    """The load, the users and the devices stand for each other, so the last one set holds."""
    others = {"users": None, "devices": None} if name in (LOAD.name, USERS.name, DEVICES.name) else {}
    return _checked(scene.updated("map", **others | {name: value}))


def next_decoder(scene: Scene, direction: int) -> Scene:
    return scene.updated("map", decoder=cycle(DECODERS, scene.map.decoder, direction))


def next_metric(scene: Scene, direction: int) -> Scene:
    """The loss, the gain over another plan if there is one, and then the gain over each other decoder."""
    now = question(scene).request.against
    plan = now if isinstance(now, Sites) else _first_plan(scene)
    others = [None, *([plan] if plan else []), *(decoder for decoder in DECODERS if decoder != scene.map.decoder)]
    return _set(scene, "against", cycle(others, now, direction))


def _first_plan(scene: Scene) -> Sites | None:
    """The stations as they were opened, once they are changed."""
    if (before := scene.map.before) is None:
        return None
    return before.layout if isinstance(before.layout, Sites) else planning.rival_of(before, before, "the first plan")


def switch_worth(scene: Scene) -> Scene:
    return _set(scene, WORTH.name, not scene.map.worth)


def switch_stay(scene: Scene) -> Scene:
    if scene.scenario.layout != "random":
        raise InputError("These stations are the same in every run. Only a random layout has new ones.")
    return scene.updated("map", stay=not scene.map.stay, worth=False, add=0)


def advise(scene: Scene) -> Scene:
    return _set(scene, ADD.name, scene.map.add + 1)


def put_cursor(scene: Scene, cell: tuple[int, int] | None) -> Scene:
    return scene.updated("map", cursor=cell and [min(max(index, 1), scene.map.cells) for index in cell])


def stations_of(scene: Scene) -> tuple[Point, ...]:
    """The stations that editing starts from. Of a random layout, those of run 1."""
    return stations_in_run(scene.scenario, 1)


def in_hand(scene: Scene) -> int | None:
    return scene.map.station and min(scene.map.station, scene.scenario.stations)


def hold(scene: Scene, station: int | None) -> Scene:
    return scene.updated("map", station=station)


def hold_next(scene: Scene, direction: int) -> Scene:
    return hold(scene, ((in_hand(scene) or int(direction < 0)) + direction - 1) % scene.scenario.stations + 1)


def hold_nearest(scene: Scene, place: Point) -> Scene:
    distances = [math.dist(place, station) for station in stations_of(scene)]
    return hold(scene, distances.index(min(distances)) + 1)


def _planned(scene: Scene, scenario: Scenario) -> Scene:
    """The same users meet the new stations, so the load follows their number."""
    users = max(round(question(scene).request.users), 1)
    before = scene.map.before or scene.scenario
    return _checked(with_scenarios(scene, scenario, scene.compare).updated("map", users=users, add=0, before=before))


def move_to(scene: Scene, place: Point) -> Scene:
    return _planned(scene, planning.with_station_at(scene.scenario, in_hand(scene) or 1, place))


def move_by(scene: Scene, right: int, up: int) -> Scene:
    x, y = stations_of(scene)[(in_hand(scene) or 1) - 1]
    return move_to(scene, Point(x + right * STRIDE, y + up * STRIDE))


def add_station(scene: Scene, place: Point) -> Scene:
    return hold(_planned(scene, planning.with_station(scene.scenario, place)), scene.scenario.stations + 1)


def delete(scene: Scene) -> Scene:
    return _planned(scene, planning.without_station(scene.scenario, in_hand(scene) or 1))


def take_advice(scene: Scene, found: LossMap) -> Scene:
    if not scene.map.add:
        raise InputError(f"There is no advice yet. Press {key_for('advise', 'a')} to ask, and wait for it.")
    if found.request != question(scene).request or len(found.advised) < scene.map.add:
        raise InputError("The search for the advice is still on. Wait for it.")
    return with_advice(scene, found)


def with_advice(scene: Scene, found: LossMap) -> Scene:
    """The scene with the places that are found so far."""
    return _planned(scene, found.plan)


def take_to_curves(scene: Scene) -> Scene:
    """Changed stations stand beside those that were opened."""
    opened, kept = scene.map.before or scene.opened, scene.compare
    if opened and opened.layout != scene.scenario.layout and not kept:
        kept = (scene.scenario.replace(layout=opened.layout, stations=opened.stations),)
    if are_plans((scene.scenario, *kept)) and scene.curves.metric == THROUGHPUT.name:  # which is per station
        scene = scene.updated("curves", metric=COLLECTED.name, axis=None)
    return with_scenarios(scene, scene.scenario, kept).updated("curves", decoders=scene.map.decoder).showing("curves")


def rows(scene: Scene) -> list[Row]:
    view, scenario = scene.map, scene.scenario
    counted = view.users or (view.devices and scenario.has_units)
    users = round(question(scene).request.users)
    own: dict[Parameter[Any], float] = {
        LOAD: users / scenario.checks if counted else view.load,
        USERS: users,
        **({DEVICES: devices} if (devices := devices_of(scenario, users)) else {}),
        CELLS: view.cells,
    }
    asked = {ADD: view.add} if view.add else {}
    return [
        *(Row(parameter, value, _set) for parameter, value in (own | asked).items()),
        *scenario_rows(scenario, without=("loads", "epsilon"), with_units=True),
    ]
