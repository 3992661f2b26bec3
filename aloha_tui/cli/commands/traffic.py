"""The traffic command."""

import sys
from dataclasses import replace

from aloha_tui.cli.answering import answer
from aloha_tui.cli.delivery import Delivery, delivered_as
from aloha_tui.cli.given import Given
from aloha_tui.cli.inputs import scene_of, warn_of_idle_units
from aloha_tui.cli.options import MACHINES, SCENARIO, SourceName, with_options
from aloha_tui.cli.traffic_inputs import NAMES, OWN, SHOWN, with_options_of_traffic, without_traffic
from aloha_tui.display.export.rendering import check_output
from aloha_tui.model.parameters import ARRIVALS, EPSILON, LOADS, RUNS
from aloha_tui.model.traffic import Rule
from aloha_tui.scene.scene import Scene
from aloha_tui.studies.traffic.result import Traffic
from aloha_tui.text import log
from aloha_tui.views.map.changes import devices_asked
from aloha_tui.views.traffic.changes import devices_unlike
from aloha_tui.views.traffic.page import page_of
from aloha_tui.views.traffic.question import question, shown_picture
from aloha_tui.views.traffic.state import FIGURE, FRAME, TrafficState

_SCENARIO = {title: [key for key in keys if key.name not in NAMES] for title, keys in SCENARIO.items()}


@with_options({"Traffic": OWN, "Picture": SHOWN}, _SCENARIO, delivered_as(), MACHINES, idle=(EPSILON, ARRIVALS))
def traffic(given: Given, source: SourceName = None) -> None:
    """Frames in a row, in which devices try again: throughput, loss, delay, age, and jams.

    Example: aloha-tui traffic --load 0.3 --burst 0.5 --burst-frame 50

    Which loads survive a burst: aloha-tui traffic --loads 0.2:0.5:0.05

    Do retries help: aloha-tui traffic --compare attempts=1 --compare "attempts=8 backoff=2"
    """
    delivery = Delivery(given)
    opened = scene_of(source, without_traffic(given))
    _warn_of_a_sweeps_keys(opened, given)
    scene = with_options_of_traffic(opened, given)
    asked = question(scene, drawn=delivery.kind not in ("csv", "json") or bool(delivery.path and sys.stdout.isatty()))
    asked.scenarios_to_simulate()
    warn_of_idle_units(given, *(setup.scenario for setup in asked.request.setups))
    given.warn_of(EPSILON, ARRIVALS, reason="on traffic, where devices make their own packets and no loss is fixed")
    if counts := devices_unlike(scene, devices_asked(scene)):
        ours, theirs = counts
        log.warning(f"Traffic has its usual load, or {ours:,} devices. For those of the map, add --devices {theirs}.")
    if shown_picture(scene) == "loads":
        given.warn_of(FRAME, reason="against the load")
    else:
        given.warn_of(FIGURE, reason="without --loads")
    check_output(scene, delivery.kind)

    def deliver(traffic: Traffic) -> None:
        delivery.deliver(replace(page_of(scene, traffic), old=False, with_cursor=FRAME in given))

    deliver(answer(asked, given, deliver))


def _warn_of_a_sweeps_keys(opened: Scene, given: Given) -> None:
    """Warn if a file with keys of traffic has `runs` or `loads` among the scenario's keys, where traffic
    ignores them.
    """
    if opened.view == "traffic" or opened[TrafficState].rule == Rule():
        return
    for key in (RUNS, LOADS):
        unset = key not in given and getattr(opened[TrafficState], key.name) == getattr(TrafficState, key.name)
        if unset and getattr(opened.scenario, key.name) != key.default:
            log.warning(f"The file's {key.name} are those of the curves. Traffic takes its own, below [traffic].")
