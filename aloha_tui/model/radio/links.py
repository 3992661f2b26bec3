"""Checks, and the links that they hold."""

from typing import NamedTuple


class Check(NamedTuple):
    """What one station hears in one slot."""

    station: int
    slot: int


class Link(NamedTuple):
    """One replica at one station: an edge of the graph."""

    user: int
    station: int
    slot: int

    @property
    def check(self) -> Check:
        return Check(self.station, self.slot)
