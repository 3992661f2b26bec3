"""Traffic in files: its keys and variations in TOML, and its results in JSON."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from aloha_tui.files.reports import Report
from aloha_tui.files.scenarios import scenario_keys, variation_table, varied
from aloha_tui.model.declaration import declared_in
from aloha_tui.model.parameters import SITE_UNITS
from aloha_tui.model.scenario import KEYS
from aloha_tui.model.traffic import OF_A_SWEEP, RULE, Setup, of_traffic
from aloha_tui.scene.scenarios import MOST_COMPARED
from aloha_tui.scene.scene import Scene
from aloha_tui.scene.setups import rule_overridden, setup_of
from aloha_tui.scene.view_states import TrafficState
from aloha_tui.studies.traffic.result import Traffic
from aloha_tui.text import InputError, known_keys, located

TRAFFIC_KEYS = (*declared_in(TrafficState), "decoder", "compare")
_IN_JSON = ("attempts", "retry", "backoff", "burst", "burst_frame", "frames")


def with_traffic(scene: Scene, keys: Mapping[str, Any], folder: Path = Path()) -> Scene:
    """The scene with some of `TRAFFIC_KEYS`. A load that is given alone is shown alone, and loads against the load."""
    shown = {"decoders" if key == "decoder" else key: value for key, value in keys.items() if key not in RULE}
    variations = shown.pop("compare", None)
    if "loads" in keys or ("load" in keys and scene.traffic.picture in (None, "loads")):
        shown = {"picture": None, "loads": None} | shown
    scene = rule_overridden(scene, {key: keys[key] for key in RULE if key in keys}).updated("traffic", **shown)
    if variations is None:
        return scene
    if not isinstance(variations, list) or len(variations) > MOST_COMPARED or not all(map(_is_table, variations)):
        raise InputError(
            f"compare is not a list of up to {MOST_COMPARED} tables. Write compare = [{{ retry = 0.1 }}].", "compare"
        )
    with located("compare"):
        return scene.updated("traffic", kept=tuple(varied_setup(setup_of(scene), own, folder) for own in variations))


def _is_table(value: object) -> bool:
    return isinstance(value, Mapping)


def varied_keys(pairs: Iterable[tuple[str, Any]]) -> dict[str, Any]:
    changes = known_keys(pairs, (*RULE, *KEYS, SITE_UNITS.name, "decoder", "decoders"))
    if changes.keys() & {"decoder", "decoders"}:
        raise InputError("a decoder is no variation. Name several decoders, as with --decoder twice.", "decoder")
    return changes


def varied_setup(setup: Setup, table: Mapping[str, Any], folder: Path) -> Setup:
    """A variation by keys of the scenario and of the rule. `runs` is the rule's."""
    changes = varied_keys(table.items())
    for key in changes.keys() & set(OF_A_SWEEP) - RULE.keys():
        raise InputError(f"{key} cannot differ between variations of traffic. Leave it out.", key)
    scenario = varied(setup.scenario, {key: value for key, value in changes.items() if key not in RULE}, folder)
    return Setup(scenario, setup.rule.changed({key: value for key, value in changes.items() if key in RULE}, scenario))


def kept_tables(scene: Scene) -> dict[str, Any]:
    """The key `compare` of `[traffic]`, if anything is kept there."""
    present, tables = setup_of(scene), []
    for setup in scene.traffic.kept:
        table = variation_table(of_traffic(setup.scenario), of_traffic(present.scenario))
        own = {key.name: getattr(setup.rule, key.name) for key in setup.differences(present)}
        tables.append(table | {name: "none" if value is None else value for name, value in own.items()})
    return {"compare": tables} if tables else {}


def traffic_report(found: Traffic) -> Report:
    others = {"compare": list(map(_document, found.compare))} if found.compare else {}
    return Report(_document(found) | others, found.table())


def _document(found: Traffic) -> dict[str, Any]:
    request, (scenario, rule) = found.request, found.request.setups[0]
    asked = {"load": None if request.loads else rule.load, "loads": request.loads and list(request.loads)}
    return {
        **scenario_keys(scenario),
        **{name: getattr(rule, name) for name in _IN_JSON},
        "finished": found.figures_are_final,
        "asked": asked | {"devices": rule.devices, "runs": rule.runs, "decoders": list(map(str, request.decoders))},
        "points": found.points,
        "history": found.history,
    }


def with_saved_traffic(scene: Scene, document: Mapping[str, Any]) -> Scene:
    """The scene that asks for saved results again. It holds their scenarios already."""

    def keys_of(part: Mapping[str, Any]) -> dict[str, Any]:
        if not _is_table(asked := part.get("asked", {})):
            raise InputError('"asked" is damaged. Run traffic again.')
        return known_keys([*asked.items(), *((name, part[name]) for name in _IN_JSON if name in part)], TRAFFIC_KEYS)

    view = TrafficState(**{key: value for key, value in keys_of(document).items() if key in declared_in(TrafficState)})
    present = setup_of(scene := replace(scene, view="traffic", traffic=view))
    kept = (
        Setup(other, replace(present.rule, **{key: value for key, value in keys_of(part).items() if key in RULE}))
        for other, part in zip(scene.compare, document.get("compare", []), strict=True)
    )
    return replace(scene.updated("traffic", kept=tuple(kept)), compare=())
