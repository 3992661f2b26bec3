"""The functions of the public API that join several layers."""

from contextlib import closing

from aloha_tui.model.errors import InputError
from aloha_tui.model.parameters import LOAD
from aloha_tui.model.scenario import Scenario, check_is_scenario
from aloha_tui.scene.parts import MapPart
from aloha_tui.scene.scene import Scene
from aloha_tui.scene.views import map as map_view
from aloha_tui.simulation.executors import open_executor
from aloha_tui.studies.loss_map import LossMap
from aloha_tui.studies.surveying import run_survey


def loss_map(
    scenario: Scenario,
    *,
    load: float | None = None,
    users: int | None = None,
    cells: int = 20,
    decoder: str = "spatio-temporal",
    against: str | None = None,
    worth: bool = False,
    add: int = 0,
    workers: int | None = None,
    scheduler: str | None = None,
) -> LossMap:
    """Where users are lost, at a load (by default 0.5) or with a number of users.

    >>> loss_map(Scenario(layout="hex", runs=50), cells=4).offered.shape
    (4, 4)
    """
    check_is_scenario(scenario, "loss_map")
    if load is not None and users is not None:
        raise InputError("users and load both set the number of users. Keep one.", "load")
    part = MapPart(
        load=LOAD.default if load is None else load,
        users=users,
        cells=cells,
        decoder=decoder,
        against=against,
        worth=worth,
        add=add,
    )
    survey = map_view.question(Scene(scenario=scenario, map=part)).survey
    with closing(open_executor(workers=workers, scheduler=scheduler)) as executor:
        return run_survey(survey, executor, lambda _: None)
