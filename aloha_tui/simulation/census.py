"""Simulated histograms of the graph's degrees."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from aloha_tui.model import limits
from aloha_tui.model.drawing import users_in_run
from aloha_tui.model.scenario import Scenario
from aloha_tui.simulation import loader
from aloha_tui.simulation.setting import setting_of
from aloha_tui.simulation.workspace import workspace_for

KINDS = ("stations_per_user", "edges_per_user", "users_per_check")
EDGES_TO_COUNT = 1_500_000
MOST_RUNS = 1000


@dataclass(frozen=True, eq=False)
class Census:
    """For each kind of degree, the share with each value: of all users or checks, and of the nominal ones.

    A place is nominal if it is at least 2r from the edge. The shares are empty where there are none.
    """

    runs: int
    everyone: dict[str, NDArray[np.float64]]
    nominal: dict[str, NDArray[np.float64]]


def take_census(scenario: Scenario, load: float) -> Census:
    size = limits.size_of(scenario, scenario.users_at(load))
    limits.SWEEP.check(size)
    runs = int(min(max(EDGES_TO_COUNT / (size.edges + size.checks), 1), MOST_RUNS))
    inner = 0.5 if scenario.torus else 0.5 - 2 * scenario.reach_radius
    everyone: dict[str, list[NDArray[np.int64]]] = {kind: [] for kind in KINDS}
    nominal: dict[str, list[NDArray[np.int64]]] = {kind: [] for kind in KINDS}
    for run in range(1, runs + 1):
        users = np.array([[users_in_run(scenario, users=None, load=load, run=run)]])
        no_decoders = np.zeros((0, 2), dtype=bool), np.zeros((1, 0, 1), dtype=np.int64)
        start, replicas, check, xs, ys, sites = loader.call(
            "one_pass", workspace_for(size), setting_of(scenario), run, users, *no_decoders, np.zeros_like(users)
        )
        start = start.astype(np.int64)
        unfaded = np.concatenate(([0], np.cumsum(check < scenario.checks)))
        inner_users = np.maximum(np.abs(xs), np.abs(ys)) <= inner
        inner_checks = np.repeat(np.abs(sites).max(axis=1) <= inner, scenario.slots)
        degrees = (
            np.diff(start) // replicas,
            np.diff(unfaded[start]),
            np.bincount(check, minlength=scenario.checks + 1)[:-1],
        )
        for kind, values, inside in zip(KINDS, degrees, (inner_users, inner_users, inner_checks), strict=True):
            everyone[kind].append(values)
            nominal[kind].append(values[inside])
    return Census(runs, _shares(everyone), _shares(nominal))


def _shares(samples: dict[str, list[NDArray[np.int64]]]) -> dict[str, NDArray[np.float64]]:
    counts = {kind: np.bincount(np.concatenate(parts)) for kind, parts in samples.items()}
    return {kind: count / max(int(count.sum()), 1) for kind, count in counts.items()}
