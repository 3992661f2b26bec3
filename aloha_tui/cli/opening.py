"""From a source and options to the running app."""

import gc
import os
import sys
from dataclasses import replace

from aloha_tui.cli.console import Stopped, write_in
from aloha_tui.cli.given import COMPARE, DECODER, Given
from aloha_tui.cli.inputs import executor_of, look_of, scene_of, with_along, with_given, with_keys
from aloha_tui.cli.traffic_inputs import with_options_of_traffic, without_traffic
from aloha_tui.display.cells import Look
from aloha_tui.files.presets import DEFAULT_FRAME
from aloha_tui.files.recovery import kind_in, waiting_for_recovery
from aloha_tui.model.editing import FRAME_PARAMETERS
from aloha_tui.model.idle import warn_of_idle_keys
from aloha_tui.model.parameters import LOAD
from aloha_tui.model.traffic import RULE
from aloha_tui.opening.commands import still_stored
from aloha_tui.opening.last_scene import last_scene
from aloha_tui.opening.sources import Source, open_source
from aloha_tui.scene.frames import ShownFrame
from aloha_tui.scene.scene import Scene
from aloha_tui.simulation.executors import Executor
from aloha_tui.simulation.sweeps.simulator import Simulator
from aloha_tui.text import InputError, log, quoted, warnings_to
from aloha_tui.tui.state import State
from aloha_tui.views.curves.state import METRIC, OVERLAY, SHOW, CurvesState
from aloha_tui.views.decode.state import DecodeState
from aloha_tui.views.map.state import MapState
from aloha_tui.views.table import new_scene

VIEW = new_scene().view_choice()
OF_TRAFFIC = [key for name, key in RULE.items() if name != "runs"]


def has_terminal() -> bool:
    return bool(sys.stdin and sys.stdin.isatty() and sys.stdout.isatty())


def open_app(source: str | None, given: Given, *, last: bool = False) -> None:
    look = look_of(given)
    write_in(look.glyphs)
    with executor_of(given) as executor:
        state = state_for(source, given, executor, look, last=last)
        if not has_terminal():
            raise InputError(
                "The app needs a terminal (over SSH: ssh -t). Without one, use `aloha-tui sweep` or `aloha-tui decode`."
            )
        os.environ.setdefault("TEXTUAL_FPS", "250")  # at 60, each answer to a key waits up to 17 ms for its frame
        gc.disable()  # until the first paint, which collections would delay by a twentieth
        from aloha_tui.tui.terminal.launch import run_app

        # A plain start that is left untouched does not take the place of the last scene.
        if status := run_app(state, worth_keeping=source is not None or bool(given.typed)):
            raise Stopped(status)


def state_for(source: str | None, given: Given, executor: Executor, look: Look, *, last: bool = False) -> State:
    if last and source is not None:
        raise InputError(f"--last and {quoted(source)} both say what to open. Keep one.")
    warnings: list[str] = []
    with warnings_to(warnings.append):
        if not (left := last_scene() if last else None) and last:
            log.warning("The app has not been left anywhere yet, so this is the tour.")
        opened = _start(source, given, left and left.scene)
        if given.changes or not (last or opened.lesson):
            warn_of_idle_keys(*opened.scene.scenarios)
        scene = with_along(with_keys(opened.scene, "curves", given, METRIC, SHOW, OVERLAY), given)
    if DECODER in given:
        scene = scene.updated(DecodeState, decoder=scene[CurvesState].decoders[-1])
    state = State(scene.showing(given.get(VIEW, scene.view)), Simulator(executor), look)
    state.simulator.take_saved(opened.results)
    if opened.lesson:
        state.player.open(str(source), opened.lesson)
    elif left and (place := left.place) and (stored := still_stored(place.name)) and stored.lesson:
        state.player.open(place.name, stored.lesson, place.click)
        state.player.presenting = place.presenting
    files = (
        set(left.recovery_files) & set(waiting_for_recovery()) if left else ()
    )  # not those of an app that still runs
    state.recovered = {kind_in(path): path for path in files if kind_in(path) in state.unsaved}
    for warning in dict.fromkeys(warnings):
        state.say(warning, "key")
    return state


def _start(source: str | None, given: Given, left: Scene | None) -> Source:
    """Open the app's first scene.

    Any option of traffic opens Traffic, where --runs, --loads and the like are its own.
    """

    def opened(given: Given) -> Source:
        if left:
            return _with_results(replace(with_given(left, given), opened=left.opened))
        return _opened(start_source, given, named=source is not None)

    start_source = Source(left) if left else open_source(DEFAULT_FRAME if source is None else source).as_done()
    of_traffic = Given({key: value for key, value in given.typed.items() if key != METRIC.name})
    if without_traffic(of_traffic) == of_traffic or start_source.lesson:
        return opened(given)
    start = opened(without_traffic(given))
    if not (any(key in given for key in OF_TRAFFIC) or given.get(VIEW, start.scene.view) == "traffic"):
        return opened(given)
    return replace(start, scene=with_options_of_traffic(start.scene, of_traffic))


def _with_results(scene: Scene) -> Source:
    stored = still_stored(scene.name) if scene.name.lower().endswith(".json") else None
    return Source(scene, results=stored.results if stored else ())


def _opened(opened: Source, given: Given, *, named: bool) -> Source:
    """Complete a source into a scene: add the default scenario to a frame, or one of its frames to a scenario."""
    scene = opened.scene.updated(
        MapState, stay=opened.scene[MapState].stay or opened.scene.view != "map"
    )  # so that the map has stations to show
    if opened.lesson:
        if other := [name for name in given.typed if name not in ("glyphs", "theme", "workers", "scheduler")]:
            raise InputError(f"--{other[0].replace('_', '-')} does not apply to a lesson. Write it into a page.")
        return opened
    if opened.is_frame:
        of_the_frame = {name: value for name, value in given.changes.items() if name in FRAME_PARAMETERS and named}
        scene = scene.updated(DecodeState, shown=scene.shown.with_parameters(**of_the_frame))
        others = Given({name: value for name, value in given.typed.items() if name not in of_the_frame})
        scene = scene_of(None, others, scene)
        if named or not (given.changes or SHOW in given or COMPARE in given or OVERLAY in given):
            return Source(scene.showing("decode"))
    else:
        scene = with_given(scene, given)
        scene = scene.updated(DecodeState, decoder=scene[CurvesState].decoders[-1])
    try:
        shown = ShownFrame.drawn(scene.scenario, run=1, load=LOAD.default)
    except InputError:  # too large to show
        shown = open_source(DEFAULT_FRAME).scene.shown
    return replace(opened, scene=scene.updated(DecodeState, shown=shown))
