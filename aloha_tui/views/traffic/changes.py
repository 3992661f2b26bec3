"""Traffic: which picture, which frame, and the changes to its rule."""

import math
from dataclasses import replace
from typing import Any

from aloha_tui.model import limits
from aloha_tui.model.along import nearest_load
from aloha_tui.model.declaration import Parameter, cycle
from aloha_tui.model.decoders import DECODERS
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
from aloha_tui.scene import scenarios
from aloha_tui.scene.frames import ShownFrame
from aloha_tui.scene.rows import Row, scenario_rows
from aloha_tui.scene.scenarios import MOST_COMPARED, with_scenarios, without_borrowed_words
from aloha_tui.scene.scene import Scene
from aloha_tui.simulation.playing import senders_in
from aloha_tui.studies.traffic.balance import balance_gap
from aloha_tui.studies.traffic.figures import AGES_IN_A_HALF, FIGURES
from aloha_tui.studies.traffic.result import Traffic
from aloha_tui.studies.traffic.running import idle_rule_keys
from aloha_tui.text import InputError, log
from aloha_tui.views.traffic.question import loads_of, question, shown_picture
from aloha_tui.views.traffic.state import (
    FIGURE,
    TRAFFIC_PICTURES,
    TrafficState,
    rule_overridden,
    setup_of,
    with_rule,
)

USUAL_BURST = 0.5


def checked(scene: Scene) -> Scene:
    question(scene).scenarios_to_simulate()
    return scene


def next_picture(scene: Scene, direction: int) -> Scene:
    """Show the next picture: time, each metric against the load, the delays, or the load line where it applies."""
    view, now = scene[TrafficState], shown_picture(scene)
    pictures = [name for name in TRAFFIC_PICTURES if name != "balance" or not balance_gap(scene.scenario)]
    every = [(name, metric) for name in pictures for metric in (FIGURES if name == "loads" else [FIGURE.default])]
    picture, metric = cycle(every, (now, view.metric if now == "loads" else FIGURE.default), direction)
    return scene.updated(TrafficState, picture=picture, metric=metric)


def next_decoder(scene: Scene, direction: int) -> Scene:
    return scene.updated(TrafficState, decoders=cycle(DECODERS, scene[TrafficState].decoders[-1], direction))


def go_to(scene: Scene, frame: int) -> Scene:
    return scene.with_state(scene[TrafficState].at_step(frame))


def go_to_load(scene: Scene, load: float, steps: int = 0) -> Scene:
    """Set the present load to one of those on the axis: so many steps from the nearest one."""
    loads = loads_of(scene)
    nearest = nearest_load(loads, load)
    scene = scene.updated(TrafficState, picture="loads", loads=loads)
    return rule_overridden(scene, {LOAD.name: loads[min(max(nearest + steps, 0), len(loads) - 1)]})


def widen(scene: Scene) -> Scene:
    return checked(scene.updated(TrafficState, picture="loads", loads=LOADS.kind.nudge(loads_of(scene), 1)))


def fire_burst(scene: Scene, frame: int) -> Scene:
    burst = {"burst": scene[TrafficState].burst or USUAL_BURST, BURST_FRAME.name: frame}
    return checked(with_rule(scene, burst).updated(TrafficState, cursor=frame))


def remove_burst(scene: Scene) -> Scene:
    return with_rule(scene, {"burst": 0, BURST_FRAME.name: BURST_FRAME.default})


def lengthen(scene: Scene, age: float) -> Scene:
    """Make the runs longer, for every setup on show."""
    if (frames := scene[TrafficState].rule.frames) == MOST_FRAMES:
        raise InputError(f"A run has at most {MOST_FRAMES:,} frames.")
    return checked(rule_overridden(scene, {"frames": more_frames(frames, age)}))


def more_frames(frames: int, age: float) -> int:
    """Twice the frames, or as many times that as the age needs."""
    factor: int = 2 ** max(math.ceil(math.log2(max(2 * AGES_IN_A_HALF * age / frames, 1))), 1)
    return min(frames * min(factor, 16), MOST_FRAMES)


def see_frame(scene: Scene, traffic: Traffic, frame: int) -> Scene:
    """Open one frame of run 1 in Decode. The run is played again up to there."""
    point = traffic.request.front
    case, watched = point.case, traffic.watched.get(point.case)
    if watched and frame <= len(watched.history):  # so that a frame too large is refused at once
        _check_frame(case.scenario, int(watched.history[frame - 1, 0]), frame)
    senders = senders_in(case.batch(range(1, 2)), frame)
    drawn = frame_of_devices(case.scenario, senders, run=1, frame=frame)
    shown = ShownFrame.opened(replace(drawn, title=f"Frame {frame} of run 1"), f"frame {frame}")
    scene = scene.hand_over(shown)
    return scene.with_keys(scene.view, {"decoder": point.decoder})


def _check_frame(scenario: Scenario, senders: int, frame: int) -> None:
    if excess := limits.VIEW.excess(limits.size_of(scenario, senders)):
        have, most, advice = excess
        advice = "Move the cursor to a calmer frame." if limits.VIEW.takes(limits.size_of(scenario, 1)) else advice
        channel = " on one channel" if scenario.has_units and scenario.channels > 1 else ""
        raise InputError(f"Frame {frame:,} has {have}{channel}, but the Decode view takes at most {most:,}. {advice}")


def devices_unlike(scene: Scene, theirs: int | None) -> tuple[int, int] | None:
    """Traffic's usual number of devices and another view's, if a user might take the two to be the same."""
    view, setup = scene[TrafficState], setup_of(scene)
    if not scene.scenario.has_units or view.load or view.devices or shown_picture(scene) == "loads":
        return None
    ours = size_of(setup)[0] * setup.channels
    return (ours, theirs) if theirs and theirs != ours else None


def _set(scene: Scene, name: str, value: object) -> Scene:
    if name == LOADS.name:
        return checked(scene.updated(TrafficState, picture="loads", loads=value))
    view, changes = scene[TrafficState], {name: RULE[name].read(value)}
    if name == "burst" and not (view.burst and changes[name]):  # a new one comes where the cursor is, or early on
        frame = min(view.cursor or max(view.rule.frames // 4, 1), view.rule.frames)
        changes[BURST_FRAME.name] = frame if changes[name] else BURST_FRAME.default
    new = checked(with_rule(scene, changes))
    for key, reason in idle_rule_keys(new[TrafficState]).items():
        if key == name or key not in idle_rule_keys(view):
            log.warning(reason)
    return new


def _set_scenario(scene: Scene, name: str, value: object) -> Scene:
    new = scenarios.set_parameter(scene, name, value)
    if new.scenario.has_units and new[TrafficState].load and new[TrafficState].devices:
        new = new.updated(TrafficState, devices=None)
        log.warning("With real units the load sets the number of devices.")
    return checked(new)


def rows(scene: Scene) -> list[Row]:
    setup, view = setup_of(scene), scene[TrafficState]
    values: dict[Parameter[Any], object] = {key: getattr(view, name) for name, key in RULE.items()}
    values |= {LOAD: _load_shown(setup), DEVICES: size_of(setup)[0] * setup.channels}
    order = ("load", "attempts", "retry", "burst", "burst_frame", "backoff", "devices", "frames", "runs")
    rule_rows = [Row(RULE[name], values[RULE[name]], _set) for name in order if name not in view.idle_keys]
    rule_rows[:0] = [Row(LOADS, loads_of(scene), _set)] if shown_picture(scene) == "loads" else []
    return rule_rows + scenario_rows(scene.scenario, _set_scenario, OF_A_SWEEP, with_units=True)


def _load_shown(setup: Setup) -> float:
    """The load for the panel, as it was typed, so that a nudge goes on from there and not from a whole number of
    devices.
    """
    return setup.rule.load or load_of(setup)


def check_picture(scene: Scene, *, several_loads: bool) -> None:
    """Refuse a picture or a cursor that a command or a call asks for, and cannot have."""
    view = scene[TrafficState]
    if several_loads and view.picture not in (None, "loads"):
        raise InputError(f"picture = {view.picture} is of one load, but loads are given. Give one load.", "picture")
    if view.picture == "balance" and (gap := balance_gap(scene.scenario)):
        raise InputError(f"picture = balance needs {gap}.", "picture")
    if view.cursor and view.cursor > view.rule.frames:
        raise InputError(
            f"cursor = {view.cursor} lies beyond the run, as frames = {view.rule.frames}. Lower it.", "cursor"
        )


def keep(scene: Scene) -> Scene:
    if len(kept := dict.fromkeys((*scene[TrafficState].kept, setup_of(scene)))) + len(scene.compare) > MOST_COMPARED:
        raise InputError(f"At most {MOST_COMPARED} can be kept. Clear them first.", "compare")
    return scene.updated(TrafficState, kept=tuple(kept))


def clear(scene: Scene) -> Scene:
    scene = with_scenarios(scene, scene.scenario, ())
    return without_borrowed_words(scene).updated(TrafficState, kept=()) if scene[TrafficState].kept else scene
