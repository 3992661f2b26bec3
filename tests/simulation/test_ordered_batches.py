"""Batches that come back in their order, and what is said while they do not come."""

from dataclasses import replace

from aloha_tui import Scenario
from aloha_tui.model.decoders import Decoder
from aloha_tui.simulation.batch import Batch
from aloha_tui.simulation.executors import Threads
from aloha_tui.simulation.ordered_batches import in_order


def test_an_obstacle_is_told_once_for_as_long_as_it_lasts(caplog):
    obstacles = iter(["", "No workers.", "No workers.", "", "No workers.", "Paused."])

    class Hindered(Threads):
        def obstacle(self):
            return next(obstacles, "")

    scenario, executor = Scenario(stations=2, slots=2), Hindered(1)
    batches = [Batch(scenario, (Decoder.SPATIAL,), (2,), range(run, run + 1)) for run in range(1, 9)]
    done = [pair[0] for pair in in_order(batches, executor, like=batches[0]) if pair]
    executor.close()
    assert done == batches
    assert caplog.messages == ["No workers.", "No workers.", "Paused."]


def test_a_batch_that_decodes_once_more_for_each_station_counts_as_more_work():
    plain = Batch(Scenario(), (Decoder.SPATIAL,), (800,), range(1, 2), cells=4)
    assert replace(plain, with_worth=True).cost_of_a_run > 20 * plain.cost_of_a_run
