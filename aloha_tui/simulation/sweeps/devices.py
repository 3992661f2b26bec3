"""The loss of devices that send independently, from the losses of frames with fixed numbers of users.

Each of N devices sends in a frame with chance p. So a packet meets a binomial number of others, and its loss is the
mean of the curve over those frames. Under Poisson arrivals the frames vary already.
"""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from aloha_tui.model import limits
from aloha_tui.model.scenario import Scenario
from aloha_tui.model.units import needed_scale
from aloha_tui.simulation.intervals import Estimate, Floats, Loss

MOST_UNSEEN = 0.01
"""A loss is unknown if a larger share of its frames has fewer or more users than any that was simulated."""


class ForDevices(NamedTuple):
    loss: Loss
    """At the devices of each load. NaN where it is unknown."""
    capacity: Estimate
    """The most devices that keep to the loss ε, up to those of the highest load."""


def further_users(scenario: Scenario) -> tuple[float, ...]:
    """The numbers of users that are simulated beside those of the loads, so that any mean can be mixed from them."""
    if not scenario.has_units or scenario.arrivals == "poisson":
        return ()
    of_loads, ladder = set(scenario.users), [1]
    while ladder[-1] < scenario.users[-1] + 4 * math.sqrt(scenario.users[-1]) + 3:
        ladder.append(ladder[-1] + max(1, int(0.6 * math.sqrt(ladder[-1])), ladder[-1] // 50))
    while ladder and limits.SWEEP.excess(limits.size_of(scenario, ladder[-1])):
        ladder.pop()
    return tuple(users for users in ladder if users not in of_loads)


def for_devices(scenario: Scenario, shown: Floats, users: Floats, loss: Loss) -> ForDevices:
    """Work out the loss and the capacity of devices that send independently.

    `loss` is of frames with so many `users`, and `shown` are those of the loads.
    """
    each = float(needed_scale(scenario))
    means, losses = users, np.array(loss)
    if scenario.arrivals != "poisson":
        chance = scenario.channels / each
        means = np.union1d(np.geomspace(chance, 4, 40), users)
        means = means[means <= shown[-1]]
        losses = losses @ _mixing(tuple(means), tuple(users), chance).T
    value, low, high = (each * _crossing(means, bound, scenario.epsilon) for bound in losses[[0, 2, 1]])
    return ForDevices(Loss(*losses[:, np.searchsorted(means, shown)]), Estimate(value, low, high))


@lru_cache(maxsize=16)
def _mixing(means: tuple[float, ...], users: tuple[float, ...], chance: float) -> Floats:
    """For each mean, the share of its packets that each simulated frame stands for."""
    shares = np.zeros((len(means), len(users)))
    for row, mean in enumerate(means):
        others, reach = max(round(mean / chance), 1) - 1, 6 * math.sqrt(mean) + 6
        met = np.arange(min(max(int(mean - reach), 0), others), min(int(mean + reach), others) + 1)
        odds = (others - met[:-1]) / (met[:-1] + 1) * chance / max(1 - chance, 1e-12)
        weights = np.concatenate([[0], np.cumsum(np.log(odds))])
        weights = np.exp(weights - weights.max())
        weights /= weights.sum()
        between, below = np.modf(np.interp(met + 1, users, np.arange(len(users))))
        for step, part in enumerate((1 - between, between)):
            np.add.at(shares[row], np.minimum(below.astype(int) + step, len(users) - 1), weights * part)
        if weights[(met + 1 < users[0]) | (met + 1 > users[-1])].sum() > MOST_UNSEEN:
            shares[row] = np.nan
    return shares


def _crossing(means: Floats, losses: Floats, epsilon: float) -> float:
    """The largest mean with a loss of at most ε, on a straight line between those that are known."""
    if not len(good := np.flatnonzero(losses <= epsilon)):
        return 0
    around = np.s_[good[-1] : good[-1] + 2]
    return float(
        means[good[-1]] if np.isnan(losses[around]).any() else np.interp(epsilon, losses[around], means[around])
    )
