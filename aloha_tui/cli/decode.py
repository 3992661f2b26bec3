"""The decode command."""

from functools import partial

from aloha_tui.cli.console import tell
from aloha_tui.cli.delivery import TABLES, Delivery, Result
from aloha_tui.cli.inputs import refuse_to_overwrite
from aloha_tui.cli.options import DECODER, RESULTS, SCENARIO, Given, Source, with_options
from aloha_tui.decoding import decoder
from aloha_tui.display.export.printed import print_traces
from aloha_tui.display.export.slides import first_page, step_slides
from aloha_tui.files.reports import trace_report
from aloha_tui.files.sources import DEFAULT_FRAME, DEFAULT_SCENARIO, open_source
from aloha_tui.files.writing import write_atomically
from aloha_tui.model import limits
from aloha_tui.model.decoders import Decoder, read_decoders
from aloha_tui.model.drawing import draw_frame
from aloha_tui.model.editing import FRAME_PARAMETERS, with_parameters
from aloha_tui.model.errors import InputError
from aloha_tui.model.frame import Frame
from aloha_tui.model.parameters import LOAD, PARAMETERS, RUN, USERS
from aloha_tui.model.phrases import counted, quoted


@with_options({"Frame": (USERS, LOAD, RUN)}, SCENARIO, {"Results": (DECODER,)}, RESULTS)
def decode(given: Given, source: Source = None) -> None:
    """Tell one frame's decoding step by step.

    Example: aloha-tui decode tour --decoder temporal

    A sweep's own frame: aloha-tui decode paper-delta3 --load 0.6 --run 2

    One slide for each step: aloha-tui decode --output step.svg
    """
    delivery = Delivery(given, (*TABLES, "svg"))
    decoders = read_decoders(given.decoders or Decoder.SPATIO_TEMPORAL)
    if len(decoders) > 1 and delivery.kind != "text":
        raise InputError(f"{delivery.kind.upper()} holds one decoding. Give --decoder once.", "decoder")
    refuse_to_overwrite(source, given)
    frame = _frame(source, given)
    if delivery.kind == "svg":
        limits.VIEW.check(limits.frame_size(frame))
    traces = [decoder.decode(frame, name) for name in decoders]
    if delivery.path and delivery.kind == "svg":
        slides = dict(step_slides(first_page(traces[0]), delivery.path, delivery.look))
        for path, content in slides.items():
            write_atomically(path, content)
        tell(f"Saved {counted(len(slides), 'slide')}, from {min(slides)} to {max(slides)}")
    else:
        delivery.deliver(Result(trace_report(traces[0]), partial(print_traces, traces)))


def _frame(source: str | None, given: Given) -> Frame:
    drawing = [PARAMETERS[name].option for name in given.changes if name not in FRAME_PARAMETERS]
    drawing += [parameter.option for parameter in (USERS, LOAD, RUN) if parameter in given]
    opened = open_source(source if source is not None else DEFAULT_SCENARIO if drawing else DEFAULT_FRAME)
    if not isinstance(opened, Frame):
        users, load = (given.typed.get(parameter.name) for parameter in (USERS, LOAD))
        return draw_frame(opened.scenario.replace(**given.changes), users=users, load=load, run=given[RUN])
    if drawing:
        raise InputError(
            f"{drawing[0]} is for drawing a frame, but {quoted(source)} is one. Leave it out, or name a scenario."
        )
    return with_parameters(opened, **given.changes)
