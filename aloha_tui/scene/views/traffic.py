"""Traffic: which picture, which frame, and the changes to its rule."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import Any

from aloha_tui.model import limits
from aloha_tui.model.declaration import Parameter, cycle
from aloha_tui.model.decoders import DECODERS
from aloha_tui.model.parameters import MOST_LOAD
from aloha_tui.model.random_frames import frame_of_devices
from aloha_tui.model.scenario import Scenario
from aloha_tui.model.traffic import (
    BURST_FRAME,
    DEVICES,
    LOAD,
    LOADS,
    MOST_FRAMES,
    OF_A_SWEEP,
    RULE,
    Setup,
    load_of,
    size_of,
)
from aloha_tui.model.units import devices_of
from aloha_tui.scene import scenarios
from aloha_tui.scene.frames import ShownFrame
from aloha_tui.scene.question import Question
from aloha_tui.scene.rows import Row, scenario_rows
from aloha_tui.scene.scene import Scene
from aloha_tui.scene.setups import rule_overridden, setup_of, setups_of, with_rule
from aloha_tui.scene.view_states import FIGURE, TRAFFIC_PICTURES
from aloha_tui.scene.views.decode import bring
from aloha_tui.simulation.playing import senders_in
from aloha_tui.simulation.simulator import Simulator
from aloha_tui.studies.traffic.balance import balance_gap
from aloha_tui.studies.traffic.figures import AGES_IN_A_HALF, FIGURES
from aloha_tui.studies.traffic.request import TrafficRequest
from aloha_tui.studies.traffic.result import Traffic
from aloha_tui.studies.traffic.running import idle_rule_keys, run_traffic
from aloha_tui.text import InputError, log

USUAL_BURST = 0.5
USUAL_LOADS = 12


@dataclass(frozen=True)
class TrafficQuestion(Question[Traffic]):
    request: TrafficRequest

    @property
    def points(self) -> int:
        """Some hundred numbers of a history weigh as much as a sweep's point."""
        request = self.request
        cases = len(request.setups) * len(request.decoders) * len(request.loads or [0])
        return 2000 + cases * sum(setup.rule.frames * min(setup.rule.runs, 100) for setup in request.setups[:1]) // 50

    def scenarios_to_simulate(self) -> Iterable[Scenario]:
        _ = self.request.needs  # which checks the sizes of its own frames
        return ()

    def at_once(self, simulator: Simulator, before: Traffic | None) -> Traffic | None:
        """A burst keeps the runs without it, and a comparison those that it compares with."""
        known = (before or Traffic(self.request)).for_request(self.request)
        return known if known.counts else None

    def work(self, simulator: Simulator, known: Traffic | None, report: Callable[[Traffic | None], None]) -> None:
        report(run_traffic(known or Traffic(self.request), simulator, report))


def picture_of(scene: Scene) -> str:
    """The picture that is shown. The load line gives way where it does not apply."""
    view = scene.traffic
    picture = view.picture or ("loads" if view.loads else "time")
    return "time" if picture == "balance" and balance_gap(scene.scenario) else picture


def loads_of(scene: Scene) -> tuple[float, ...]:
    """The loads that were given, or else round ones up to about one and a half times the present load."""
    if scene.traffic.loads:
        return scene.traffic.loads
    setups = setups_of(scene)
    eighth = load_of(setups[0]) / 8
    step = min(
        (float(f"{d}e{math.floor(math.log10(eighth))}") for d in (1, 2, 2.5, 5, 10)), key=lambda s: abs(s - eighth)
    )
    most = min(
        MOST_LOAD, *(size_of(own)[0] / own.scenario.checks for own in setups if not own.scenario.has_units), math.inf
    )
    loads = (
        float(f"{step * count:.3g}") for count in range(1, max(USUAL_LOADS, round(USUAL_LOADS * eighth / step)) + 1)
    )
    return tuple(load for load in loads if load <= most) or (most,)


def question(scene: Scene, *, drawn: bool = True) -> TrafficQuestion:
    """What is not `drawn` needs only the figures."""
    setups, decoders = setups_of(scene), scene.traffic.decoders
    if picture_of(scene) != "loads":
        return TrafficQuestion(TrafficRequest(setups, decoders, None, "frames" if drawn else ""))
    loads = loads_of(scene)
    setups = tuple(dict.fromkeys(setup.at(loads[0]) for setup in setups))  # their own load is only the cursor here
    return TrafficQuestion(TrafficRequest(setups, decoders, loads, "loads" if drawn else ""))


def checked(scene: Scene) -> Scene:
    question(scene).scenarios_to_simulate()
    return scene


def next_picture(scene: Scene, direction: int) -> Scene:
    """Time, each metric against the load, the delays, and the load line where it applies."""
    view, now = scene.traffic, picture_of(scene)
    pictures = [name for name in TRAFFIC_PICTURES if name != "balance" or not balance_gap(scene.scenario)]
    every = [(name, metric) for name in pictures for metric in (FIGURES if name == "loads" else [FIGURE.default])]
    picture, metric = cycle(every, (now, view.metric if now == "loads" else FIGURE.default), direction)
    return scene.updated("traffic", picture=picture, metric=metric)


def next_decoder(scene: Scene, direction: int) -> Scene:
    return scene.updated("traffic", decoders=cycle(DECODERS, scene.traffic.decoders[-1], direction))


def go_to(scene: Scene, frame: int) -> Scene:
    return scene.updated("traffic", cursor=min(max(frame, 1), scene.traffic.rule.frames))


def go_to_load(scene: Scene, load: float, steps: int = 0) -> Scene:
    """Against the load, the cursor is the present load. It goes so many steps from the nearest one."""
    loads = loads_of(scene)
    nearest = min(range(len(loads)), key=lambda index: abs(loads[index] - load))
    scene = scene.updated("traffic", picture="loads", loads=loads)
    return rule_overridden(scene, {LOAD.name: loads[min(max(nearest + steps, 0), len(loads) - 1)]})


def widen(scene: Scene) -> Scene:
    return checked(scene.updated("traffic", picture="loads", loads=LOADS.kind.nudge(loads_of(scene), 1)))


def fire_burst(scene: Scene, frame: int) -> Scene:
    burst = {"burst": scene.traffic.burst or USUAL_BURST, BURST_FRAME.name: frame}
    return checked(with_rule(scene, burst).updated("traffic", cursor=frame))


def remove_burst(scene: Scene) -> Scene:
    return with_rule(scene, {"burst": 0, BURST_FRAME.name: BURST_FRAME.default})


def lengthen(scene: Scene, age: float) -> Scene:
    """Longer runs for all that is on show."""
    if (frames := scene.traffic.rule.frames) == MOST_FRAMES:
        raise InputError(f"A run has at most {MOST_FRAMES:,} frames.")
    return checked(rule_overridden(scene, {"frames": more_frames(frames, age)}))


def more_frames(frames: int, age: float) -> int:
    """Twice the frames, or as many times that as the age needs."""
    factor: int = 2 ** max(math.ceil(math.log2(max(2 * AGES_IN_A_HALF * age / frames, 1))), 1)
    return min(frames * min(factor, 16), MOST_FRAMES)


def see_frame(scene: Scene, found: Traffic, frame: int) -> Scene:
    """One frame of run 1 in Decode. The run is played again up to there."""
    point = found.request.front
    case, watched = point.case, found.watched.get(point.case)
    if watched and frame <= len(watched.history):  # so that a frame too large is refused at once
        _check_frame(case.scenario, int(watched.history[frame - 1, 0]), frame)
    senders = senders_in(case.batch(range(1, 2)), frame)
    drawn = frame_of_devices(case.scenario, senders, run=1, frame=frame)
    shown = ShownFrame.opened(replace(drawn, title=f"Frame {frame} of run 1"), f"frame {frame}")
    return bring(scene, shown).updated("decode", decoder=point.decoder).showing("decode")


def _check_frame(scenario: Scenario, senders: int, frame: int) -> None:
    if excess := limits.VIEW.excess(limits.size_of(scenario, senders)):
        have, most, advice = excess
        advice = "Move the cursor to a calmer frame." if limits.VIEW.takes(limits.size_of(scenario, 1)) else advice
        channel = " on one channel" if scenario.has_units and scenario.channels > 1 else ""
        raise InputError(f"Frame {frame:,} has {have}{channel}, but the Decode view takes at most {most:,}. {advice}")


def devices_of_the_map(scene: Scene) -> tuple[int, int] | None:
    """Traffic's devices and the map's, where a planner may take the map's to have carried over."""
    view, setup = scene.traffic, setup_of(scene)
    if not scene.scenario.has_units or view.load or view.devices or picture_of(scene) == "loads":
        return None
    ours = size_of(setup)[0] * setup.channels
    theirs = scene.map.devices or (scene.map.users and devices_of(scene.scenario, scene.map.users))
    return (ours, theirs) if theirs and theirs != ours else None


def _set(scene: Scene, name: str, value: object) -> Scene:
    if name == LOADS.name:
        return checked(scene.updated("traffic", picture="loads", loads=value))
    view, changes = scene.traffic, {name: RULE[name].read(value)}
    if name == "burst" and not (view.burst and changes[name]):  # a new one comes where the cursor is, or early on
        frame = min(view.cursor or max(view.rule.frames // 4, 1), view.rule.frames)
        changes[BURST_FRAME.name] = frame if changes[name] else BURST_FRAME.default
    new = checked(with_rule(scene, changes))
    for key, reason in idle_rule_keys(new.traffic).items():
        if key == name or key not in idle_rule_keys(view):
            log.warning(reason)
    return new


def _set_scenario(scene: Scene, name: str, value: object) -> Scene:
    new = scenarios.set_parameter(scene, name, value)
    if new.scenario.has_units and new.traffic.load and new.traffic.devices:
        new = new.updated("traffic", devices=None)
        log.warning("With real units the load sets the number of devices.")
    return checked(new)


def rows(scene: Scene) -> list[Row]:
    setup, view = setup_of(scene), scene.traffic
    values: dict[Parameter[Any], object] = {key: getattr(view, name) for name, key in RULE.items()}
    values |= {LOAD: _load_shown(setup), DEVICES: size_of(setup)[0] * setup.channels}
    order = ("load", "attempts", "retry", "burst", "burst_frame", "backoff", "devices", "frames", "runs")
    own = [Row(RULE[name], values[RULE[name]], _set) for name in order if name not in view.idle_keys]
    own[:0] = [Row(LOADS, loads_of(scene), _set)] if picture_of(scene) == "loads" else []
    return own + scenario_rows(scene.scenario, _set_scenario, OF_A_SWEEP, with_units=True)


def _load_shown(setup: Setup) -> float:
    """As it was typed, so that a nudge goes on from there and not from a whole number of devices."""
    return setup.rule.load or load_of(setup)


def check_picture(scene: Scene, *, several_loads: bool) -> None:
    """Refuse a picture or a cursor that a command or a call asks for, and cannot have."""
    view = scene.traffic
    if several_loads and view.picture not in (None, "loads"):
        raise InputError(f"picture = {view.picture} is of one load, but loads are given. Give one load.", "picture")
    if view.picture == "balance" and (gap := balance_gap(scene.scenario)):
        raise InputError(f"picture = balance needs {gap}.", "picture")
    if view.cursor and view.cursor > view.rule.frames:
        raise InputError(
            f"cursor = {view.cursor} lies beyond the run, as frames = {view.rule.frames}. Lower it.", "cursor"
        )
