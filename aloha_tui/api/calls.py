"""The calls that simulate. Their options are those of the commands."""

from collections.abc import Iterable, Mapping
from contextlib import closing
from dataclasses import replace
from pathlib import Path
from typing import TypeVar

from aloha_tui.api.progress import progress
from aloha_tui.files.scenes import compared
from aloha_tui.formats.inputs import passing_on_inputs
from aloha_tui.model.along import with_counts
from aloha_tui.model.decoders import read_decoders
from aloha_tui.model.parameters import LOAD
from aloha_tui.model.scenario import Scenario, check_is_scenario
from aloha_tui.model.traffic import Rule, check_one_load
from aloha_tui.opening.rivals import rival_named
from aloha_tui.scene.question import Question, final_answer
from aloha_tui.simulation.executors import open_executor
from aloha_tui.simulation.sweeps.curves import Curves
from aloha_tui.simulation.sweeps.simulator import Simulator
from aloha_tui.simulation.sweeps.stopping import MAX_SECONDS, PRECISION, warn_if_unfinished
from aloha_tui.studies.family import Family
from aloha_tui.studies.loss_map import LossMap
from aloha_tui.studies.mapping import check_sizes
from aloha_tui.studies.search.goal import MAX_DEGREE, OBJECTIVE, Goal, Search
from aloha_tui.studies.study import Study
from aloha_tui.studies.traffic.result import Traffic
from aloha_tui.text import InputError
from aloha_tui.views.curves.question import CurvesQuestion
from aloha_tui.views.map.question import question as map_question
from aloha_tui.views.map.state import MapState
from aloha_tui.views.optimize.question import SearchQuestion
from aloha_tui.views.study.question import StudyQuestion
from aloha_tui.views.table import new_scene
from aloha_tui.views.traffic.question import question as traffic_question
from aloha_tui.views.traffic.state import TrafficState

A = TypeVar("A")
Decoders = str | Iterable[str] | None


def answer(
    question: Question[A],
    workers: int | None = None,
    scheduler: str | None = None,
    known: A | None = None,
    *,
    warn: bool = True,
) -> A:
    """Work a question out, with its progress in a notebook."""
    with closing(open_executor(workers=workers, scheduler=scheduler)) as executor, progress() as show:

        def report(latest: A | None) -> None:
            if latest is not None:
                show(lambda: question.progress(latest)[0])

        return final_answer(question, Simulator(executor), report, known, warn=warn)


@passing_on_inputs
def sweep(
    scenario: Scenario,
    *,
    decoders: Decoders = None,
    precision: float | None = None,
    max_seconds: float | None = None,
    messages: bool = False,
    compare: Iterable[Mapping[str, object]] = (),
    users: object = None,
    devices: object = None,
    workers: int | None = None,
    scheduler: str | None = None,
) -> Curves:
    """Simulate a scenario's curves.

    With `precision`, each point stops once its loss is known to that relative half-width; `scenario.runs` and
    `max_seconds` cap it. `messages` also counts backhaul messages. `compare` lists variations, each a dict of keys.
    `users` or `devices` stand for the loads of them all.

    >>> curves = sweep(Scenario(runs=200))
    >>> round(curves["spatio-temporal"].peak_throughput, 2)
    0.46
    """
    check_is_scenario(scenario, "sweep")
    first, *others = with_counts((scenario, *compared(scenario, _listed(compare), Path())), users, devices)
    limits = PRECISION.read(precision), MAX_SECONDS.read(max_seconds)
    question = CurvesQuestion(first, tuple(others), read_decoders(decoders), messages, (), *limits)
    sweeps = answer(question, workers, scheduler).sweeps
    warn_if_unfinished(sweeps, "Raise max_seconds for more.")
    along = "users" if users is not None else "devices" if devices is not None else None
    return replace(sweeps[0], compare=tuple(sweeps[1:]), along=along)


@passing_on_inputs
def study(
    scenario: Scenario,
    parameter: str,
    values: object,
    *,
    second_parameter: str | None = None,
    second_values: object = None,
    decoders: Decoders = None,
    workers: int | None = None,
    scheduler: str | None = None,
) -> Study | Family:
    """Run one sweep for each value of a parameter, or for each pair of values of two.

    >>> [row["value"] for row in study(Scenario(runs=20), "degrees", [2, 3], decoders="spatial").rows()]
    ['x^2', 'x^3']
    """
    check_is_scenario(scenario, "study")
    if (second_parameter is None) != (second_values is None):
        raise InputError("second_parameter and second_values go together. Give both.")
    question = StudyQuestion(scenario, str(parameter), values, second_parameter, second_values, read_decoders(decoders))
    question.scenarios_to_simulate()
    return answer(question, workers, scheduler)


@passing_on_inputs
def optimize(
    scenario: Scenario,
    *,
    objective: str = OBJECTIVE.default,
    max_degree: int = MAX_DEGREE.default,
    max_replicas: float | None = None,
    decoders: Decoders = None,
    workers: int | None = None,
    scheduler: str | None = None,
) -> Search:
    """Search for each decoder's best Λ.

    >>> best = optimize(Scenario(stations=1, radius=2), objective="threshold", max_degree=3)
    >>> round(best.rows()[0]["value"], 2)
    0.82
    """
    check_is_scenario(scenario, "optimize")
    goal = Goal(objective=objective, max_degree=max_degree, max_replicas=max_replicas)
    question = SearchQuestion(scenario, goal, read_decoders(decoders))
    question.scenarios_to_simulate()
    return answer(question, workers, scheduler)


@passing_on_inputs
def traffic(
    scenario: Scenario,
    *,
    load: float | None = None,
    loads: object = None,
    devices: int | None = None,
    attempts: int | str | None = Rule.attempts,
    retry: float = Rule.retry,
    backoff: float = Rule.backoff,
    burst: float = Rule.burst,
    burst_frame: int = Rule.burst_frame,
    frames: int = Rule.frames,
    runs: int = Rule.runs,
    decoders: Decoders = None,
    compare: Iterable[Mapping[str, object]] = (),
    workers: int | None = None,
    scheduler: str | None = None,
) -> Traffic:
    """Simulate frames in a row, in which devices try again, at a load (by default 0.4) or at several.

    `attempts=None` is no limit. `compare` lists variations, each a dict of these keys or the scenario's.

    >>> traffic(Scenario(), attempts=1, runs=5).rows()[0]["delay"]
    1.0
    """
    check_is_scenario(scenario, "traffic")
    keys: dict[str, object] = {"load": load, "loads": loads, "devices": devices, "attempts": attempts, "retry": retry}
    keys |= {"backoff": backoff, "burst": burst, "burst_frame": burst_frame, "frames": frames, "runs": runs}
    keys |= {"decoders": decoders or TrafficState.decoders, "compare": _listed(compare)}
    check_one_load(scenario, [key for key, value in keys.items() if value is not None])
    question = traffic_question(new_scene(scenario=scenario).with_keys("traffic", keys), drawn=False)
    question.scenarios_to_simulate()
    return answer(question, workers, scheduler)


def _listed(compare: Iterable[Mapping[str, object]]) -> list[object]:
    variations: list[object] = [compare] if isinstance(compare, Mapping) else list(compare)
    if not all(isinstance(variation, Mapping) for variation in variations):
        raise InputError('compare is not a list of dicts. Write compare=[{"slots": 20}].', "compare")
    return variations


@passing_on_inputs
def loss_map(
    scenario: Scenario,
    *,
    load: float | None = None,
    users: int | None = None,
    devices: int | None = None,
    cells: int = 20,
    decoder: str = "spatio-temporal",
    against: object = None,
    worth: bool = False,
    add: int = 0,
    stay: bool = False,
    workers: int | None = None,
    scheduler: str | None = None,
) -> LossMap:
    """Map where users are lost, at a load (by default 0.5) or with a number of users or devices.

    `against` is another decoder, or another plan of the same ground: a Scenario, a preset or a file. `stay` keeps
    the random stations of run 1 in all runs.

    >>> loss_map(Scenario(layout="hex", runs=50), cells=4).offered.shape
    (4, 4)
    """
    check_is_scenario(scenario, "loss_map")
    sizes = {"users": users, "devices": devices, "load": load}
    check_sizes(scenario, [name for name, value in sizes.items() if value is not None])
    view = MapState(
        load=LOAD.default if load is None else load,
        users=users,
        devices=devices,
        cells=cells,
        decoder=decoder,
        against=rival_named(against, scenario),
        worth=worth,
        add=add,
        stay=stay,
    )
    question = map_question(new_scene(view, scenario=scenario))
    return answer(question, workers, scheduler)
