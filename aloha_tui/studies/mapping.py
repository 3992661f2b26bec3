"""Working a map out: its counts, and then the advice."""

from collections.abc import Callable, Sequence
from contextlib import closing
from dataclasses import replace
from functools import partial

from aloha_tui.model.decoders import Decoder
from aloha_tui.model.idle import warn_of_idle_keys
from aloha_tui.model.parameters import LAYOUT, POPULATION
from aloha_tui.model.places.layout import Sites
from aloha_tui.model.planning import pinned
from aloha_tui.model.scenario import Scenario
from aloha_tui.model.units import needed_scale, users_for
from aloha_tui.simulation.executors import FIRST_BATCH_COST, Executor
from aloha_tui.simulation.ordered_batches import in_order, portions
from aloha_tui.studies.advice import next_advice
from aloha_tui.studies.loss_map import LossMap, MapRequest
from aloha_tui.text import InputError, log


def map_request(
    scenario: Scenario,
    *,
    load: float,
    users: int | None,
    devices: int | None,
    decoder: Decoder,
    against: Decoder | Sites | None,
    cells: int,
    worth: bool,
    add: int,
    stay: bool = False,
) -> MapRequest:
    """Make the request for a map from its keys.

    `devices` or `users` stand for the load. Worth, advice and plans need stations that stay, such as run 1's.
    """
    count = users or scenario.users_at(load)
    if devices and scenario.has_units:  # they do not take turns, so their number in a frame varies
        scenario, count = scenario.replace(arrivals="poisson"), users_for(scenario, devices, whole=False)
    random = bool(stay or worth or add or isinstance(against, Sites)) and scenario.layout == "random"
    return MapRequest(
        scenario=pinned(scenario) if random else scenario,
        drawn_from=scenario if random else None,
        users=count,
        cells=cells,
        decoder=decoder,
        against=None if against == decoder else against,
        worth=worth,
        add=add,
    )


def check_sizes(scenario: Scenario, given: Sequence[str]) -> None:
    """Of users, devices and load, only one may be given."""
    if len(given) > 1:
        raise InputError(f"{given[0]} and {given[1]} both set the number of users. Keep one.", given[1])
    if "devices" in given:
        needed_scale(scenario)


def warn_of_idle_map(request: MapRequest, against: Decoder | Sites | None, *, stay: bool = False) -> None:
    """Say where a map is not quite what was asked for. `against` is as it was given."""
    if request.drawn_from and not stay:
        log.warning("Worth, advice and another plan need stations that stay, so these are the random ones of run 1.")
    if against == request.decoder:
        log.warning(f"against = {against} has no effect, as that is the map's own decoder. Name another.")
    if request.rival and not any(request.rival.absent):
        log.warning(f"against = {request.against_name} has no effect, as that plan has the same stations.")
    warn_of_idle_keys(request.scenario, decoders=request.batch.decoders, needed=(LAYOUT, POPULATION))


def run_map(
    request: MapRequest, executor: Executor, report: Callable[[LossMap | None], None], known: LossMap | None = None
) -> LossMap:
    """Simulate a map and its advice.

    `report` gets each better map, and None while waiting. To stop, raise from there.
    """
    batch, result = request.batch, known
    left = replace(batch, runs=batch.runs[result.runs if result else 0 :])
    with closing(in_order(portions(left, executor, first_cost=FIRST_BATCH_COST), executor, like=batch)) as parts:
        for part in parts:
            if part:
                result = LossMap(request, result.tally + part[1] if result else part[1])
            report(result if part else None)
    assert result
    while len(result.advised) < request.add:
        advice = next_advice(result, executor, partial(_searching, result, report))
        report(result := replace(result, advised=(*result.advised, advice), searched=0))
    return result


def _searching(result: LossMap, report: Callable[[LossMap], None], share: float) -> None:
    report(replace(result, searched=share))
