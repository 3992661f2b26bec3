"""A run's graph, handed to Python so that its degrees can be counted."""

from aloha_tui.simulation.kernel.graph import draw_graph
from aloha_tui.simulation.kernel.jit import Array, entry
from aloha_tui.simulation.setting import Setting
from aloha_tui.simulation.workspace import Workspace


@entry
def count(
    space: Workspace, setting: Setting, run: int, users: Array
) -> tuple[Array, Array, Array, Array, Array, Array]:
    graph = draw_graph(space, setting, run, users)
    return graph.start, graph.replicas, graph.check, graph.xs, graph.ys, graph.sites
