"""The traffic command."""

import re
import sys
from dataclasses import replace
from pathlib import Path
from typing import Any

from aloha_tui.cli.answering import answer
from aloha_tui.cli.delivery import Delivery
from aloha_tui.cli.inputs import scene_of, variation_in, variations_of, warn_of_idle_units
from aloha_tui.cli.options import COMPARE, DECODER, MACHINES, RESULTS, SCENARIO, Given, SourceName, with_options
from aloha_tui.display.export.rendering import check_output
from aloha_tui.display.pages.traffic import page_of
from aloha_tui.files.traffic import varied_keys, varied_setup, with_traffic
from aloha_tui.model.declaration import Parameter
from aloha_tui.model.parameters import ARRIVALS, EPSILON
from aloha_tui.model.traffic import DEVICES, LOAD, LOADS, RULE, check_one_load
from aloha_tui.scene.scene import Scene
from aloha_tui.scene.setups import setup_of
from aloha_tui.scene.view_states import FIGURE, FRAME, TRAFFIC_PICTURE
from aloha_tui.scene.views.traffic import check_picture, picture_of, question
from aloha_tui.studies.traffic.result import Traffic
from aloha_tui.studies.traffic.running import warn_of_idle_traffic
from aloha_tui.text import InputError, located, log, quoted

_DECODER = replace(DECODER, help="Which decoders. Default: spatio-temporal.")
_COMPARE = replace(
    COMPARE, help='A variation beside it, by keys of traffic or the scenario, such as "retry=0.1 slots=20".'
)
_OWN: tuple[Parameter[Any], ...] = (LOAD, LOADS, *list(RULE.values())[1:], _DECODER, _COMPARE)
_SHOWN: tuple[Parameter[Any], ...] = (TRAFFIC_PICTURE, FIGURE, FRAME)
_NAMES = {parameter.name for parameter in (*_OWN, *_SHOWN)}
_SCENARIO = {title: [key for key in keys if key.name not in _NAMES] for title, keys in SCENARIO.items()}


@with_options({"Traffic": _OWN, "Picture": _SHOWN}, _SCENARIO, RESULTS, MACHINES, idle=(EPSILON, ARRIVALS))
def traffic(given: Given, source: SourceName = None) -> None:
    """Frames in a row, in which devices try again: throughput, loss, delay, age, and jams.

    Example: aloha-tui traffic --load 0.3 --burst 0.5 --burst-frame 50

    Which loads survive a burst: aloha-tui traffic --loads 0.2:0.5:0.05

    Do retries help: aloha-tui traffic --compare attempts=1 --compare "attempts=8 backoff=2"
    """
    delivery = Delivery(given)
    scene = with_options_of_traffic(scene_of(source, without_traffic(given)), given)
    asked = question(scene, drawn=delivery.kind not in ("csv", "json") or bool(delivery.path and sys.stdout.isatty()))
    asked.scenarios_to_simulate()
    warn_of_idle_traffic(asked.request)
    warn_of_idle_units(given, *(setup.scenario for setup in asked.request.setups))
    given.warn_of(EPSILON, ARRIVALS, reason="on traffic, where devices make their own packets and no loss is fixed")
    if picture_of(scene) == "loads":
        given.warn_of(FRAME, reason="against the load")
    else:
        given.warn_of(FIGURE, reason="without --loads")
    check_output(scene, delivery.kind)

    def deliver(found: Traffic) -> None:
        delivery.deliver(replace(page_of(scene, found), old=False, with_cursor=FRAME in given))

    def keep(found: Traffic) -> None:
        deliver(found)
        log.warning(f"Traffic stopped at {found.share_done:.0%}, so it has fewer runs than were asked.")

    deliver(answer(asked, given, "Playing", lambda found: (found.share_done, ""), keep))


def without_traffic(given: Given) -> Given:
    return Given({name: value for name, value in given.typed.items() if name not in _NAMES})


def with_options_of_traffic(scene: Scene, given: Given) -> Scene:
    """The scene in Traffic, with the options that are its keys."""
    check_one_load(scene.scenario, given.typed)
    if re.search(r"\d{4},|,\d{4}|:", given.typed.get(DEVICES.name, "")):
        raise InputError(f"{DEVICES.option} is one number here. Give each further one as --compare devices=N.")
    scene = with_traffic(scene, {name: given.typed[name] for name in _NAMES - {COMPARE.name} if name in given.typed})
    typed = scene.updated("traffic", picture=given[TRAFFIC_PICTURE], cursor=given[FRAME])
    check_picture(typed, several_loads=LOADS in given)
    if COMPARE not in given:
        return scene.showing("traffic")
    kept = []
    for text in variations_of(given):
        with located(f"compare = {quoted(text)}"):
            table = varied_keys(variation_in(text))
            if picture_of(scene) == "loads" and LOAD.name in table:
                raise InputError("load cannot differ while loads are given. Leave one out.")
            kept.append(varied_setup(setup_of(scene), table, Path()))
    return replace(scene, compare=()).updated("traffic", kept=tuple(kept)).showing("traffic")
