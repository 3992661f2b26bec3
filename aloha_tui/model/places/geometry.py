"""Who hears whom."""

import math
from collections.abc import Sequence

import numpy as np

from aloha_tui.model.places.square import Point


def radius_of(delta: float, stations: int) -> float:
    return math.sqrt(delta / (stations * math.pi))


def delta_of(radius: float, stations: int) -> float:
    return stations * math.pi * radius**2


def squared_reach(radius: float) -> float:
    """r², and a hair more: a user typed at exactly r is heard, however the decimals round."""
    return radius * radius * (1 + 1e-12)


def squared_distance(one: Point, other: Point, *, torus: bool) -> float:
    dx, dy = (min(abs(a - b), 1 - abs(a - b)) if torus else a - b for a, b in zip(one, other, strict=True))
    return dx * dx + dy * dy


def stations_in_reach(
    stations: Sequence[Point], users: Sequence[Point], radius: float, *, torus: bool
) -> list[list[int]]:
    """For each user, the numbers of the stations that have it in reach."""
    sites = np.array(stations, dtype=float).reshape(-1, 2).T
    places = np.array(users, dtype=float).reshape(-1, 2).T
    heard: list[list[int]] = [[] for _ in users]
    block = max(1, 500_000 // max(len(stations), 1))
    for first in range(0, len(users), block):
        gaps = np.abs(places[:, first : first + block, None] - sites[:, None, :])
        if torus:
            gaps = np.minimum(gaps, 1 - gaps)
        for user, station in np.argwhere(gaps[0] * gaps[0] + gaps[1] * gaps[1] <= squared_reach(radius)).tolist():
            heard[first + user].append(station + 1)
    return heard
