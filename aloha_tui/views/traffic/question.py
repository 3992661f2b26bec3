"""The work that Traffic needs."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from aloha_tui.model.parameters import MOST_LOAD
from aloha_tui.model.scenario import Scenario
from aloha_tui.model.traffic import load_of, size_of
from aloha_tui.scene.question import Question
from aloha_tui.scene.scene import Scene
from aloha_tui.simulation.sweeps.simulator import Simulator
from aloha_tui.studies.traffic.balance import balance_gap
from aloha_tui.studies.traffic.request import TrafficRequest
from aloha_tui.studies.traffic.result import Traffic
from aloha_tui.studies.traffic.running import run_traffic, warn_of_idle_traffic
from aloha_tui.views.traffic.state import TrafficState, setups_of

USUAL_LOADS = 12


@dataclass(frozen=True)
class TrafficQuestion(Question[Traffic]):
    title = "Playing"
    request: TrafficRequest

    @property
    def points(self) -> int:
        """The size of the answer, as a sweep's points. Some hundred numbers of a history weigh as much as one."""
        request = self.request
        cases = len(request.setups) * len(request.decoders) * len(request.loads or [0])
        return 2000 + cases * sum(setup.rule.frames * min(setup.rule.runs, 100) for setup in request.setups[:1]) // 50

    def scenarios_to_simulate(self) -> Iterable[Scenario]:
        _ = self.request.needs  # which checks the sizes of its own frames
        return ()

    def at_once(self, simulator: Simulator, before: Traffic | None) -> Traffic | None:
        """A first answer from the runs of the one before that still apply, such as those without a new burst."""
        known = (before or Traffic(self.request)).for_request(self.request)
        return known if known.counts else None

    def warn(self) -> None:
        warn_of_idle_traffic(self.request)

    def progress(self, answer: Traffic) -> tuple[float, str]:
        return answer.share_done, ""

    def stopped(self, answer: Traffic) -> str:
        return f"Traffic stopped at {answer.share_done:.0%}, so it has fewer runs than were asked."

    def work(self, simulator: Simulator, known: Traffic | None, report: Callable[[Traffic | None], None]) -> None:
        report(run_traffic(known or Traffic(self.request), simulator, report))


def shown_picture(scene: Scene) -> str:
    """The picture that is shown. The load line gives way where it does not apply."""
    view = scene[TrafficState]
    picture = view.picture or ("loads" if view.loads else "time")
    return "time" if picture == "balance" and balance_gap(scene.scenario) else picture


def loads_of(scene: Scene) -> tuple[float, ...]:
    """The loads that were given, or else round ones up to about one and a half times the present load."""
    if given := scene[TrafficState].loads:
        return given
    setups = setups_of(scene)
    eighth = load_of(setups[0]) / 8
    step = min(
        (float(f"{d}e{math.floor(math.log10(eighth))}") for d in (1, 2, 2.5, 5, 10)), key=lambda s: abs(s - eighth)
    )
    most = min(
        MOST_LOAD,
        *(size_of(setup)[0] / setup.scenario.checks for setup in setups if not setup.scenario.has_units),
        math.inf,
    )
    loads = (
        float(f"{step * count:.3g}") for count in range(1, max(USUAL_LOADS, round(USUAL_LOADS * eighth / step)) + 1)
    )
    return tuple(load for load in loads if load <= most) or (most,)


def question(scene: Scene, *, drawn: bool = True) -> TrafficQuestion:
    """The traffic that a scene asks for. What is not `drawn` needs only the figures."""
    setups, decoders = setups_of(scene), scene[TrafficState].decoders
    if shown_picture(scene) != "loads":
        return TrafficQuestion(TrafficRequest(setups, decoders, None, "frames" if drawn else ""))
    loads = loads_of(scene)
    setups = tuple(dict.fromkeys(setup.at(loads[0]) for setup in setups))  # their own load is only the cursor here
    return TrafficQuestion(TrafficRequest(setups, decoders, loads, "loads" if drawn else ""))
