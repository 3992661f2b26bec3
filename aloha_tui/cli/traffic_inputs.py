"""Traffic's options, which its command and the app both take."""

import re
from dataclasses import replace
from pathlib import Path
from typing import Any

from aloha_tui.cli.given import COMPARE, DECODER, Given
from aloha_tui.cli.inputs import variation_in, variations_of
from aloha_tui.model.declaration import Parameter
from aloha_tui.model.traffic import DEVICES, LOAD, LOADS, RULE, check_one_load
from aloha_tui.scene.scene import Scene
from aloha_tui.text import InputError, located, quoted
from aloha_tui.views.traffic.changes import check_picture
from aloha_tui.views.traffic.question import shown_picture
from aloha_tui.views.traffic.state import (
    FIGURE,
    FRAME,
    TRAFFIC_PICTURE,
    TrafficState,
    setup_of,
    varied_keys,
    varied_setup,
)

_DECODER = replace(DECODER, help="Which decoders. Default: spatio-temporal.")
_COMPARE = replace(
    COMPARE, help='A variation beside it, by keys of traffic or the scenario, such as "retry=0.1 slots=20".'
)
OWN: tuple[Parameter[Any], ...] = (LOAD, LOADS, *list(RULE.values())[1:], _DECODER, _COMPARE)
SHOWN: tuple[Parameter[Any], ...] = (TRAFFIC_PICTURE, FIGURE, FRAME)
NAMES = {parameter.name for parameter in (*OWN, *SHOWN)}


def without_traffic(given: Given) -> Given:
    return Given({name: value for name, value in given.typed.items() if name not in NAMES})


def with_options_of_traffic(scene: Scene, given: Given) -> Scene:
    """Apply traffic's options to a scene, and show Traffic."""
    check_one_load(scene.scenario, given.typed)
    if re.search(r"\d{4},|,\d{4}|:", given.typed.get(DEVICES.name, "")):
        raise InputError(f"{DEVICES.option} is one number here. Give each further one as --compare devices=N.")
    scene = scene.with_keys(
        "traffic", {name: given.typed[name] for name in NAMES - {COMPARE.name} if name in given.typed}
    )
    typed = scene.updated(TrafficState, picture=given[TRAFFIC_PICTURE], cursor=given[FRAME])
    check_picture(typed, several_loads=LOADS in given)
    if COMPARE not in given:
        return scene.showing("traffic")
    kept = []
    for text in variations_of(given):
        with located(f"compare = {quoted(text)}"):
            table = varied_keys(variation_in(text))
            if shown_picture(scene) == "loads" and LOAD.name in table:
                raise InputError("load cannot differ while loads are given. Leave one out.")
            kept.append(varied_setup(setup_of(scene), table, Path()))
    return replace(scene, compare=()).updated(TrafficState, kept=tuple(kept)).showing("traffic")
