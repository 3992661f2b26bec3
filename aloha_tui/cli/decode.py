"""The decode command."""

from dataclasses import replace

from aloha_tui.cli.console import tell
from aloha_tui.cli.delivery import Delivery
from aloha_tui.cli.inputs import NO_DEVICES, refuse_to_overwrite, warn_of_idle_units
from aloha_tui.cli.options import DECODER, RESULTS, SCENARIO, Given, SourceName, with_options
from aloha_tui.display.export.rendering import TABLES, step_slides
from aloha_tui.display.pages.decode import page_of
from aloha_tui.files.presets import DEFAULT_FRAME, DEFAULT_SCENARIO
from aloha_tui.files.sources import open_source
from aloha_tui.files.writing import write_atomically
from aloha_tui.model import limits
from aloha_tui.model.decoders import read_decoders
from aloha_tui.model.editing import FRAME_PARAMETERS
from aloha_tui.model.idle import warn_of_idle_keys
from aloha_tui.model.parameters import ARRIVALS, EPSILON, LOAD, LOADS, MAX_ROUNDS, RUN, RUNS, USERS
from aloha_tui.model.random_frames import draw_frame
from aloha_tui.model.scenario import PARAMETERS
from aloha_tui.model.units import UNITS
from aloha_tui.scene.frames import ShownFrame
from aloha_tui.scene.scene import Scene
from aloha_tui.scene.views.decode import trace_of
from aloha_tui.text import InputError, counted, quoted


@with_options({"Frame": (USERS, LOAD, RUN)}, SCENARIO, {"Results": (DECODER,)}, RESULTS)
def decode(given: Given, source: SourceName = None) -> None:
    """Tell one frame's decoding step by step.

    Example: aloha-tui decode tour --decoder temporal

    A sweep's own frame: aloha-tui decode paper-delta3 --load 0.6 --run 2

    One slide for each step: aloha-tui decode --output step.svg
    """
    delivery = Delivery(given, (*TABLES, "svg"))
    refuse_to_overwrite(source, given)
    scene = _scene(source, given)
    first, *others = read_decoders(given.repeated(DECODER) or scene.decode.decoder)
    if others and delivery.kind != "text":
        raise InputError(f"{delivery.kind.upper()} holds one decoding. Give --decoder once.", "decoder")
    if delivery.kind == "svg":
        limits.VIEW.check(limits.frame_size(scene.frame))
    page = page_of(scene.updated("decode", decoder=first))
    if delivery.path and delivery.kind == "svg":
        slides = step_slides(page, delivery.path, delivery.look)
        for path, content in slides.items():
            write_atomically(path, content)
        tell(f"Saved {counted(len(slides), 'slide')}, from {min(slides)} to {max(slides)}")
    else:
        delivery.deliver(replace(page, others=tuple(trace_of(scene.frame, other) for other in others)))


def _scene(source: str | None, given: Given) -> Scene:
    drawing = [PARAMETERS[name].option for name in given.changes if name not in FRAME_PARAMETERS]
    drawing += [parameter.option for parameter in (USERS, LOAD, RUN) if parameter in given]
    opened = open_source(source if source is not None else DEFAULT_SCENARIO if drawing else DEFAULT_FRAME)
    scene = opened.scene
    decoders = read_decoders(given.repeated(DECODER) or scene.decode.decoder)
    if not opened.is_frame:
        users, load = (given.typed.get(parameter.name) for parameter in (USERS, LOAD))
        scenario = scene.scenario.replace(**given.changes)
        frame = draw_frame(scenario, users=users, load=load, run=given[RUN])
        warn_of_idle_keys(scenario, decoders=decoders, needed=(MAX_ROUNDS,))
        given.warn_of(LOADS, RUNS, EPSILON, reason="on one frame, which --load and --run choose")
        given.warn_of(*UNITS, reason=NO_DEVICES)
        if USERS in given:
            given.warn_of(ARRIVALS, reason="with --users, which fixes their number")
        warn_of_idle_units(given, scenario)
        return scene.updated("decode", shown=ShownFrame.opened(frame, ""))
    if drawing:
        raise InputError(
            f"{drawing[0]} is for drawing a frame, but {quoted(source)} is one. Leave it out, or name a scenario."
        )
    scene = scene.updated("decode", shown=scene.decode.shown.with_parameters(**given.changes))
    if given.changes:
        warn_of_idle_keys(scene.frame, decoders=decoders)
    warn_of_idle_units(given)
    return scene
