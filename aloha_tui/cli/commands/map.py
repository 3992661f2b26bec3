"""The map command."""

from typing import Annotated

import typer

from aloha_tui.cli.answering import answer
from aloha_tui.cli.delivery import Delivery, delivered_as
from aloha_tui.cli.given import Given
from aloha_tui.cli.inputs import scene_without_variations, warn_of_idle_units, with_keys
from aloha_tui.cli.options import MACHINES, SCENARIO, SourceName, with_options
from aloha_tui.display.export.rendering import ALL_KINDS, check_output
from aloha_tui.model.parameters import EPSILON, LOAD, LOADS
from aloha_tui.model.units import DEVICES
from aloha_tui.opening.rivals import rival_named
from aloha_tui.scene.scene import DECODER
from aloha_tui.studies.loss_map import ADD, CELLS, LossMap
from aloha_tui.studies.mapping import check_sizes
from aloha_tui.text import log
from aloha_tui.views.map.page import MapPage
from aloha_tui.views.map.question import question
from aloha_tui.views.map.state import AGAINST, MAP_USERS, STAY, WORTH, MapState

Worth = Annotated[bool, typer.Option("--worth", help=WORTH.help, rich_help_panel="Map")]
Stay = Annotated[bool, typer.Option("--stay", help=STAY.help, rich_help_panel="Map")]
KINDS = (*ALL_KINDS, *MapPage.other_kinds)
_KEYS = (LOAD, MAP_USERS, DEVICES, CELLS, DECODER, AGAINST, ADD)


@with_options({"Map": _KEYS}, SCENARIO, delivered_as(KINDS), MACHINES, idle=(LOADS, EPSILON))
def map(given: Given, source: SourceName = None, worth: Worth = False, stay: Stay = False) -> None:
    """Where users are lost, what each station is worth, and where to add one.

    Example: aloha-tui map town --worth --add 2

    For a GIS: aloha-tui map masts.kml --range-km 3 --population people.csv --output map.geojson

    The scenario with the advised stations: aloha-tui map gateways --add 1 --output plan.toml

    Where that plan gains: aloha-tui map plan.toml --against gateways
    """
    delivery, scene = Delivery(given, KINDS), scene_without_variations(source, given)
    check_sizes(scene.scenario, sizes := [key.name for key in (MAP_USERS, DEVICES, LOAD) if key in given])
    scene = scene.updated(MapState, users=None, devices=None) if sizes else scene
    scene = scene.updated(MapState, worth=worth or scene[MapState].worth, stay=stay or scene[MapState].stay)
    scene = with_keys(scene, "map", given, *(key for key in _KEYS if key is not AGAINST))
    if AGAINST in given:
        scene = scene.updated(MapState, against=rival_named(given.typed[AGAINST.name], scene.scenario, given.changes))
    asked = question(scene)
    if stay and not asked.request.drawn_from:
        log.warning("--stay has no effect, as the stations of this layout are the same in every run.")
    warn_of_idle_units(given, scene.scenario)
    if delivery.kind != "toml":
        given.warn_of(LOADS, EPSILON, reason="on a map, which is of one --load")
    check_output(scene.showing("map"), delivery.kind)

    def deliver(result: LossMap) -> None:
        delivery.deliver(MapPage(result, scene))

    deliver(answer(asked, given, deliver))
