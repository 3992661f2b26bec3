"""The unit of work: a scenario, some of its decoders and loads, and a range of runs."""

from dataclasses import dataclass, replace
from typing import NamedTuple

from aloha_tui.model.decoders import Decoder
from aloha_tui.model.limits import size_of
from aloha_tui.model.places.layout import Sites
from aloha_tui.model.radio.parameters import has_noise_links
from aloha_tui.model.scenario import Scenario
from aloha_tui.model.traffic import Demand
from aloha_tui.simulation.kernel.hearing import FEW_STATIONS

Switches = tuple[bool, bool]
"""Whether a decoder cancels in time, and in space."""

EDGES_IN_THE_CACHE = 100_000
MOST_PASSES = 12
"""Under capture, a pass for each of up to so many iterations costs less than going round by round."""
PRICE_OF_ROUNDS = 4
"""About how many times one pass a decoding round by round costs."""


class Rival(NamedTuple):
    """Another plan, for a map of what the scenario gains over it."""

    both: Sites
    """The stations of both plans. One that they share stands once."""
    absent: tuple[int, ...]
    """For each of those: 1 if the scenario lacks it, 2 if the other plan does, and else 0."""


@dataclass(frozen=True)
class Batch:
    scenario: Scenario
    decoders: tuple[Decoder, ...]
    users: tuple[float, ...]
    runs: range
    with_messages: bool = False
    cells: int = 0
    """Along a side of a map, which takes one load and up to two decoders. Its tally is by outcome and cell."""
    with_worth: bool = False
    rival: Rival | None = None
    demand: Demand | None = None
    """With this it is traffic under one decoder, and `users` holds about the most that will send in a frame."""

    @property
    def of_both_plans(self) -> "Batch":
        """The batch with the stations of both plans, whose frames are decoded once for each plan."""
        assert self.rival
        scenario = self.scenario.replace(layout=self.rival.both, radius=self.scenario.reach_radius)
        return replace(self, scenario=scenario, decoders=self.decoders[:1] * 2, with_worth=False)

    def switches_of(self, decoder: Decoder) -> Switches:
        """Whether a decoder cancels in time and in space here.

        With one replica or one station, there is nothing to cancel.
        """
        scenario = self.scenario
        return (
            decoder.cancels_in_time and scenario.degrees.largest > 1,
            decoder.cancels_in_space and scenario.stations > 1,
        )

    @property
    def switches(self) -> list[Switches]:
        """The kinds of cancellation to simulate, as pairs for time and space.

        Decoders that are the same here count once.
        """
        switches = list(map(self.switches_of, self.decoders))
        return switches if self.cells else sorted(set(switches))

    @property
    def parts(self) -> list[str]:
        """The kernel's parts that it needs: the loop, those that draw a frame, and one for each of `switches`."""
        scenario = self.scenario
        decoding = [self._decoding(in_space) for _, in_space in self.switches]
        needs_lists = "rounds" in decoding or (decoding and (scenario.mpr > 1 or scenario.captures))
        return [
            "play" if self.demand else "go",
            "hear_few" if scenario.stations <= FEW_STATIONS else "hear_many",
            *(["set_apart"] if has_noise_links(scenario) else []),
            "connect",
            *(["erase"] if scenario.erasure else []),
            *(["list_members"] if needs_lists else []),
            *(["weigh"] if scenario.captures and decoding else []),
            *(["count_by_cell"] if self.cells and not self.demand else []),
            *decoding,
        ]

    def _decoding(self, in_space: bool) -> str:
        scenario = self.scenario
        few_iterations = in_space and 0 < (scenario.max_iterations or 0) <= MOST_PASSES and not scenario.max_rounds
        if scenario.captures and few_iterations and not (self.with_messages or self.cells):
            return "peel_in_iterations"
        # Without an exchange nothing is sent, and only a cap on rounds leaves work for a second iteration.
        if (in_space and self.with_messages) or (scenario.max_iterations and (in_space or scenario.max_rounds)):
            return "rounds_by_power" if scenario.captures else "rounds"
        if scenario.captures:
            return "peel_by_power"
        if size_of(scenario, self.users[-1]).edges > EDGES_IN_THE_CACHE:
            return "peel_large"
        return "peel" if scenario.mpr == 1 else "peel_together"

    @property
    def cost_of_a_run(self) -> float:
        """Roughly the number of edges and checks that one run visits."""
        if demand := self.demand:
            usual = min(2 * demand.new_packets, self.users[-1])
            return (
                demand.frames * self._cost_of_a_frame(usual)
                + self._cost_of_a_frame(self.users[-1])
                + demand.devices / 8
            )
        return self._cost_of_a_frame(self.users[-1])

    @property
    def cost_of_a_step(self) -> float:
        """The cost of the longest work that cannot be interrupted: a frame, or placing the devices."""
        return max(self._cost_of_a_frame(self.users[-1]), self.demand.devices if self.demand else 0)

    def _cost_of_a_frame(self, users: float) -> float:
        scenario = self.scenario
        visits = size_of(scenario, users).edges + scenario.checks / 4 + 10 * len(self.users) + 100
        decodings = len(self.decoders) + (PRICE_OF_ROUNDS - 1) * sum(
            "rounds" in part or "iterations" in part for part in self.parts
        )
        return (
            visits
            * (1 + scenario.captures + decodings * (1 + scenario.stations * self.with_worth) + 3 * bool(self.rival))
            / 5
        )
