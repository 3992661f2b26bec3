"""The kernel's parts, each compiled by itself, and the loop that takes runs through some of them."""

from collections.abc import Callable

from aloha_tui.simulation.kernel import capture, cell_counts, graph, hearing, one_pass, rounds, traffic, weighing
from aloha_tui.simulation.kernel.instructions import call
from aloha_tui.simulation.kernel.work import Work


def go(work: Work) -> None:
    """Count the runs up to `stop`, or up to one whose frame needs more room."""
    work.short = 0
    while work.run < work.stop:
        for index in range(work.parts):
            work.decoder = index - work.parts + work.decoders
            call(work.program[index], work)
            if work.short:
                return
        work.run += 1


PARTS: dict[str, Callable[[Work], None]] = {
    part.__name__: part
    for part in (
        go,
        hearing.hear_few,
        graph.connect,
        one_pass.peel,
        cell_counts.count_by_cell,
        traffic.play,
        graph.list_members,
        rounds.rounds,
        hearing.hear_many,
        weighing.weigh,
        capture.peel_by_power,
        weighing.set_apart,
        graph.erase,
        one_pass.peel_together,
        one_pass.peel_large,
        capture.peel_in_iterations,
        rounds.rounds_by_power,
    )
}
"""The parts by name. Those that most sweeps need come first, and so are compiled first."""
