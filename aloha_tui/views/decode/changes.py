"""Decode: which frame, which decoder and which step."""

import threading
from collections.abc import Callable
from functools import cache, lru_cache, partial

from aloha_tui.decoding import demo
from aloha_tui.decoding.decoder import decode
from aloha_tui.decoding.trace import Trace
from aloha_tui.model.declaration import cycle
from aloha_tui.model.decoders import DECODERS, Decoder
from aloha_tui.model.frame import Frame
from aloha_tui.model.parameters import RUN, USERS
from aloha_tui.scene.frames import ShownFrame
from aloha_tui.scene.key_bindings import key_for
from aloha_tui.scene.rows import Row, scenario_rows
from aloha_tui.scene.scene import Scene
from aloha_tui.scene.value_parsers import END
from aloha_tui.text import log
from aloha_tui.views.decode.state import SIDES, DecodeState


def trace_of(frame: Frame, decoder: Decoder) -> Trace:
    """A frame's decoding. It is done once, also if the picture and a key ask for it at the same time."""
    lock, trace = _decoding(frame, decoder)
    with lock:
        return trace()


@lru_cache(maxsize=len(DECODERS))
def _decoding(frame: Frame, decoder: Decoder) -> tuple[threading.Lock, Callable[[], Trace]]:
    return threading.Lock(), cache(partial(decode, frame, decoder))


@lru_cache(maxsize=16 * len(DECODERS))
def total_of(frame: Frame, decoder: Decoder) -> int:
    return len(trace_of(frame, decoder).collected)


def last_step(scene: Scene) -> int:
    return len(trace_of(scene.frame, scene[DecodeState].decoder).steps) - 1


def step_of(scene: Scene) -> int:
    return last_step(scene) if scene[DecodeState].step == END else min(scene[DecodeState].step, last_step(scene))


def go_to(scene: Scene, step: int) -> Scene:
    return scene.updated(DecodeState, step=0 if step <= 0 else END if step >= last_step(scene) else step, editing=False)


def step_by(scene: Scene, steps: int) -> Scene:
    return go_to(scene, step_of(scene) + steps)


def jump(scene: Scene, direction: int) -> Scene:
    """Go one iteration on or back."""
    step, ends = (
        step_of(scene),
        [0, *trace_of(scene.frame, scene[DecodeState].decoder).iteration_ends, last_step(scene)],
    )
    return go_to(scene, next((end for end in ends[::direction] if (end - step) * direction > 0), step))


def with_decoder(scene: Scene, decoder: Decoder) -> Scene:
    """Show another decoder from its first step. At the last step it stays at the end, to compare the outcomes."""
    return scene.updated(DecodeState, decoder=decoder, step=min(scene[DecodeState].step, 0))


def next_decoder(scene: Scene, direction: int) -> Scene:
    return with_decoder(scene, cycle(DECODERS, scene[DecodeState].decoder, direction))


def next_side(scene: Scene) -> Scene:
    return scene.updated(DecodeState, side=cycle(SIDES, scene[DecodeState].side))


def next_random(scene: Scene) -> Scene:
    shown = scene.shown
    return scene.hand_over(shown.redrawn(run=shown.run + 1)).updated(DecodeState, exercise=scene[DecodeState].exercise)


def next_demo(scene: Scene) -> Scene:
    shown = scene.shown
    run = demo.next_demo(after=shown.run if shown.recipe.degrees == demo.SCENARIO.degrees else 0)
    shown = ShownFrame.drawn(demo.SCENARIO, run=run, users=demo.USERS)
    return scene.hand_over(shown).updated(DecodeState, exercise=scene[DecodeState].exercise)


def _set(scene: Scene, name: str, value: object) -> Scene:
    old = scene.shown
    new = old.changed(name, value)
    if old.random or old.keeps_places(name):
        return scene.updated(DecodeState, shown=new)
    log.warning(f"That needs a random frame, so this is one. {key_for('undo', 'z')} brings back {old.name}.")
    return scene.hand_over(new)


def rows(scene: Scene) -> list[Row]:
    shown = scene.shown
    # A frame that was not drawn has no seed, and its Λ is what its users do.
    recipe = shown.recipe if shown.random or not shown.frame.users else shown.recipe.replace(degrees=shown.degrees)
    listed = scenario_rows(recipe, _set, ("loads", "runs", "epsilon", "arrivals", *(["seed"] if not shown.run else [])))
    listed.insert(2, Row(USERS, len(shown.frame.users), _set))
    return [*listed, Row(RUN, shown.run, _set)] if shown.run else listed
