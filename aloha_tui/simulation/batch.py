"""The unit of work: a pure function from a scenario and a range of runs to a tally."""

from dataclasses import dataclass

import numpy as np

from aloha_tui.model.decoders import Decoder
from aloha_tui.model.drawing import arrivals
from aloha_tui.model.limits import size_of
from aloha_tui.model.scenario import Scenario
from aloha_tui.simulation import loader
from aloha_tui.simulation.setting import setting_of
from aloha_tui.simulation.tally import Tally
from aloha_tui.simulation.workspace import workspace_for


@dataclass(frozen=True)
class Batch:
    scenario: Scenario
    decoders: tuple[Decoder, ...]
    users: tuple[float, ...]
    runs: range
    with_messages: bool = False

    @property
    def staged(self) -> bool:
        """Whether each load has to be decoded by itself."""
        return self.with_messages or self.scenario.max_iterations is not None

    @property
    def kernel(self) -> loader.Kernel:
        return "staged" if self.staged else "one_pass"

    @property
    def cost_of_a_run(self) -> float:
        """Roughly the number of edges and checks that one run visits."""
        users = sum(self.users) if self.staged else self.users[-1]
        passes = len(self.users) if self.staged else 1
        visits = size_of(self.scenario, users).edges + passes * self.scenario.checks / 4 + 10 * len(self.users) + 100
        return visits * (len(self.decoders) + 1) / 5


def count(batch: Batch) -> Tally:
    scenario = batch.scenario
    # A switch with nothing to act on is off, and decoders that are then the same are counted once.
    wanted = [
        (decoder.cancels_in_time and scenario.degrees.largest > 1, decoder.cancels_in_space and scenario.stations > 1)
        for decoder in batch.decoders
    ]
    distinct = sorted(set(wanted))
    offered = arrivals(scenario, batch.users, batch.runs)
    covered = np.zeros_like(offered)
    collected = np.zeros((len(batch.runs), len(distinct), len(batch.users)), dtype=np.int64)
    messages = np.zeros_like(collected) if batch.staged else np.zeros_like(collected[:1])
    space = workspace_for(size_of(scenario, batch.users[-1]))
    arguments = (space, setting_of(scenario), batch.runs.start, offered, np.array(distinct), collected, covered)
    loader.call(batch.kernel, *arguments, *([messages] if batch.staged else []))
    tally = Tally.of_frames(offered, collected, covered, messages * batch.with_messages)
    return Tally(tally.sums[:, [distinct.index(switches) for switches in wanted]])


def warm_up(kernel: loader.Kernel = "one_pass") -> None:
    """Have a kernel and the interval code ready before the first sweep needs them."""
    import scipy.special  # noqa: F401

    count(Batch(Scenario(), (Decoder.SPATIO_TEMPORAL,), (1,), range(1, 2), with_messages=kernel == "staged"))
