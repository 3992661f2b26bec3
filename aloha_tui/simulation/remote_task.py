"""What a Dask worker runs for a batch. This file travels as text, since bytecode would crash another Python."""

from typing import Any


def run_batch(order: Any, sent: Any) -> Any:
    """Return the worker's address, its version of aloha-tui, and the arrays counted or else its free memory."""
    from distributed import get_worker

    worker = get_worker()
    try:
        __import__("aloha_tui")  # the package first, or threads that start together can deadlock in it
        from aloha_tui.model import version
    except ImportError:
        return worker.address, None, None
    if order[0] != version.__version__:
        return worker.address, version.__version__, None
    from aloha_tui.model.decoders import Decoder
    from aloha_tui.model.parameters import LAYOUT
    from aloha_tui.model.scenario import Scenario
    from aloha_tui.model.traffic import Demand
    from aloha_tui.simulation.batch import Batch, Rival
    from aloha_tui.simulation.on_worker import count_within

    _, table, decoders, users, runs, options = order
    with_messages, cells, with_worth, other, demand = options
    sites: Any = other and LAYOUT.read(other[0])
    rival = other and Rival(sites, tuple(other[1]))
    scenario, decoders = Scenario(**table, **sent), tuple(map(Decoder, decoders))
    demand = demand and Demand(*demand)
    batch = Batch(scenario, decoders, tuple(users), runs, with_messages, cells, with_worth, rival, demand)
    counted = count_within(batch, worker.memory_manager.memory_limit)
    return worker.address, version.__version__, counted if isinstance(counted, float) else vars(counted)
