"""What a search for Λ is after, and what it has found."""

import math
from dataclasses import dataclass, field

from aloha_tui.model.declaration import Parameter, choice, declared_in, optional, real, whole
from aloha_tui.model.decoders import Decoder
from aloha_tui.model.degrees import Degrees
from aloha_tui.model.result import Result, Table
from aloha_tui.model.scenario import Scenario
from aloha_tui.simulation.intervals import Floats
from aloha_tui.simulation.sweeps.curve import Curve

# fmt: off
OBJECTIVE = Parameter(
    "objective", "objective", "peak", choice("peak", "max-load", "threshold"),
    "What to make large: peak throughput, the maximal load G•, or the threshold.")
MAX_DEGREE = Parameter(
    "max_degree", "largest degree", 8, whole(1, 32), "The most replicas that any user may send.")
MAX_REPLICAS = Parameter(
    "max_replicas", "energy cap", None, optional(real(1, 32, step=0.25), first=2.0),
    "The most replicas that users may send on average.")
# fmt: on


@dataclass(frozen=True, kw_only=True)
class Goal:
    objective: Parameter[str] = OBJECTIVE
    max_degree: Parameter[int] = MAX_DEGREE
    max_replicas: Parameter[float | None] = MAX_REPLICAS

    def allows(self, degrees: Degrees) -> bool:
        return degrees.largest <= self.max_degree and degrees.mean <= (self.max_replicas or math.inf) + 1e-9

    def limits_in(self, scenario: Scenario) -> tuple[int, float]:
        """The largest degree and the largest mean degree that the search may use in a scenario."""
        largest = min(self.max_degree, scenario.slots)
        return largest, min(self.max_replicas or largest, largest)

    def name_for(self, scenario: Scenario) -> str:
        if self.objective == "threshold" and scenario.captures:
            return f"G• at ε = {scenario.epsilon:g}, as τ grows"
        if self.objective == "threshold":
            return "threshold H*" if scenario.is_single_station else "heuristic threshold"
        return "peak T" if self.objective == "peak" else f"G• at ε = {scenario.epsilon:g}"


GOAL = tuple(declared_in(Goal).values())


@dataclass(frozen=True)
class Finding:
    """The best Λ so far for one decoder. Until `measured`, the values are the search's own and may flatter."""

    decoder: Decoder
    degrees: Degrees
    value: float
    starting_value: float
    history: tuple[float, ...]
    """What the best Λ seemed to be worth after each candidate."""
    value_low: float | None = None
    value_high: float | None = None
    cut_off: bool = False
    """Whether the value lies at the end of the loads, where the search could not see further."""
    curve: Curve | None = field(default=None, compare=False)
    """The one that was measured."""
    starting_low: float | None = None
    starting_high: float | None = None
    start_cut_off: bool = False
    simpler: Degrees | None = None
    """A Λ with fewer replicas and no more terms that comes near the winner, measured on the same runs."""
    simpler_value: float | None = None
    share_done: float = field(default=1, compare=False)
    trials: tuple[Floats, ...] = field(default=(), compare=False, repr=False)
    """What an unfinished search has simulated, so that it can go on."""

    @property
    def measured(self) -> bool:
        return self.value_low is not None


@dataclass(frozen=True, repr=False)
class Search(Result):
    scenario: Scenario
    goal: Goal
    decoders: tuple[Decoder, ...]
    findings: tuple[Finding, ...] = ()

    @property
    def finished(self) -> int:
        """For how many decoders the result is measured."""
        return sum(finding.measured for finding in self.findings)

    @property
    def done(self) -> bool:
        return self.finished == len(self.decoders)

    @property
    def share_done(self) -> float:
        return sum(finding.share_done for finding in self.findings) / len(self.decoders)

    @property
    def cut_off(self) -> bool:
        """Whether a winner's value, or the start's, lies at the end of the loads."""
        return any(finding.cut_off or finding.start_cut_off for finding in self.findings)

    def finding(self, decoder: Decoder) -> Finding | None:
        return next((finding for finding in self.findings if finding.decoder == decoder), None)

    def table(self) -> Table:
        figures = ("value", "value_low", "value_high", "starting_value", "starting_low", "starting_high")
        rows = [
            (
                one.decoder, str(one.degrees), *(getattr(one, name) for name in figures), round(one.degrees.mean, 9),
                one.simpler and str(one.simpler), one.simpler_value, one.simpler and round(one.simpler.mean, 9),
                one.cut_off or one.start_cut_off,
            )
            for one in self.findings
        ]  # fmt: skip
        simpler = ("simpler_degrees", "simpler_value", "simpler_replicas")
        return Table(("decoder", "degrees", *figures, "replicas", *simpler, "cut_off"), rows)

    def __repr__(self) -> str:
        winners = "; ".join(f"{one.decoder} {one.value:.3f} with {one.degrees}" for one in self.findings)
        winners += "; cut off by the loads" * self.cut_off
        return f"<Search for {self.goal.name_for(self.scenario)}: {winners}>"
