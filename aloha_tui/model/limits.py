"""How large a frame may be, judged before anything is allocated."""

from dataclasses import astuple, dataclass

from aloha_tui.model.frame import Frame
from aloha_tui.model.parameters import MOST_USERS
from aloha_tui.model.radio.parameters import reach_of_interference
from aloha_tui.model.scenario import Scenario
from aloha_tui.text import InputError


@dataclass(frozen=True)
class Size:
    stations: int
    checks: int
    users: float
    edges: float
    crowd: float = 0
    """Links in a check under capture. Its total is exact up to 32,768, and sorting them takes their square."""


def size_of(scenario: Scenario, users: float) -> Size:
    """The expected size of a scenario's frame with so many users. A user that nobody hears still costs its replicas."""
    hearers = min(max(scenario.reach_delta * reach_of_interference(scenario) ** 2, 1), scenario.stations)
    edges = users * hearers * scenario.degrees.mean
    crowd = edges / (scenario.slots * hearers if scenario.population else scenario.checks)
    return Size(scenario.stations, scenario.checks, users, edges, crowd * scenario.captures)


def frame_size(frame: Frame) -> Size:
    stations = len(frame.stations)
    replicas = sum(len(user.slots) for user in frame.users)
    return Size(
        stations,
        stations * frame.slots,
        len(frame.users),
        replicas * min(max(frame.delta * reach_of_interference(frame) ** 2, 1), stations),
    )


@dataclass(frozen=True)
class Limit:
    """The largest frame that one part of the product accepts."""

    part: str
    largest: Size

    def takes(self, size: Size) -> bool:
        return all(have <= most for have, most in zip(astuple(size), astuple(self.largest), strict=True))

    def excess(self, size: Size) -> tuple[str, int, str] | None:
        """How a frame exceeds this limit, if it does: what it has too much of, the most that is taken, and what to
        lower.
        """
        for field, noun, advice in (
            ("stations", "stations", "Lower stations."),
            ("checks", "checks (stations × slots)", "Lower stations or slots."),
            ("crowd", "signals in one slot of a station under capture", "Lower the load, or the horizon."),
            ("users", "users", "Lower the load, stations or slots."),
            ("edges", "edges (users × δ × replicas, and × horizon² with path loss)", "Lower one of those."),
        ):
            have, most = getattr(size, field), getattr(self.largest, field)
            if have > most:
                return f"{have:,.0f} {noun}", most, advice
        return None

    def check(self, size: Size) -> None:
        if excess := self.excess(size):
            have, most, advice = excess
            raise InputError(f"The frame has {have}, but {self.part} takes at most {most:,}. {advice}")


SWEEP = Limit("a sweep", Size(stations=1_000_000, checks=50_000_000, users=MOST_USERS, edges=400_000_000, crowd=10_000))
DECODE = Limit(
    "step-by-step decoding", Size(stations=5_000, checks=1_000_000, users=200_000, edges=1_500_000, crowd=10_000)
)
VIEW = Limit("the Decode view", Size(stations=500, checks=50_000, users=10_000, edges=100_000, crowd=10_000))


def check_sweep(scenario: Scenario, users: float | None = None) -> None:
    """Refuse a scenario that is too large to simulate, with so many users or else at its highest load."""
    SWEEP.check(size_of(scenario, scenario.users[-1] if users is None else users))
