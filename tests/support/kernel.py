from dataclasses import replace

from aloha_tui import decode, draw_frame
from aloha_tui.model.decoders import DECODERS
from aloha_tui.simulation.batch import Batch
from aloha_tui.simulation.counting import count


def assert_equal_at(scenario, users, run, *, messages=False):
    tally = count(Batch(scenario, DECODERS, tuple(users), range(run, run + 1), messages))
    whole = draw_frame(scenario, users=users[-1], run=run)
    for column, n in enumerate(users):
        frame = replace(whole, users=whole.users[:n])
        for row, decoder in enumerate(DECODERS):
            trace = decode(frame, decoder)
            counted = [tally[kind][row, column] for kind in ("lost", "covered", "messages")]
            assert counted == [n - len(trace.collected), n - len(trace.uncovered), len(trace.messages) * messages]
