"""Scene files: a scenario or a frame, and optionally what is shown of it.

Curves' keys stand beside the scenario's, and each other view has a table. A file that names its `view` was saved from
the screen, and gives that screen back. Any other changes only what it states.
"""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import reduce
from pathlib import Path
from typing import Any

import tomli_w

from aloha_tui.files.frames import FRAME_KEYS, frame_from_table, frame_table, refuse_draws
from aloha_tui.files.overlays import overlays_in
from aloha_tui.files.presets import borrowed_words
from aloha_tui.files.scenarios import scenario_table, variation_table, varied
from aloha_tui.files.traffic import TRAFFIC_KEYS, kept_tables, with_traffic
from aloha_tui.files.writing import FORMAT, check_format
from aloha_tui.formats.parsing import fits_toml
from aloha_tui.formats.reading import user_path
from aloha_tui.formats.sites.systems import sites_in
from aloha_tui.model.declaration import Parameter, declared_in
from aloha_tui.model.decoders import DECODERS
from aloha_tui.model.parameters import LOAD, LOADS, RUN, SITE_UNITS
from aloha_tui.model.places.layout import PLAN, Sites
from aloha_tui.model.planning import called
from aloha_tui.model.scenario import KEYS, Scenario
from aloha_tui.model.traffic import RULE
from aloha_tui.scene.frames import ShownFrame, recipe_like
from aloha_tui.scene.scenarios import MOST_COMPARED, without_borrowed_words
from aloha_tui.scene.scene import VIEW, VIEW_STATES, VIEWS, Scene
from aloha_tui.scene.value_parsers import END
from aloha_tui.scene.view_states import METRIC, OVERLAY, CurvesState, DecodeState, PanelState, StudyState
from aloha_tui.scene.views.decode import bring
from aloha_tui.scene.views.study import with_files
from aloha_tui.studies.named_files import NamedFile
from aloha_tui.studies.overlay import Overlay
from aloha_tui.text import InputError, key_name, known_keys, located, quoted

_SCENARIO_KEYS = (*KEYS, SITE_UNITS.name)
_CURVES_KEYS = tuple(declared_in(CurvesState))
_TABLES = (*(view for view in VIEWS if view not in ("curves", "decode")), "panel")
_FRAME_ORIGIN = ("recipe", "run", "load")


def scene_from_table(raw: Mapping[str, Any], folder: Path, scene: Scene) -> Scene:
    """A scenario's file, opened onto a scene."""
    known = (*_SCENARIO_KEYS, "format", "compare", "view", *_CURVES_KEYS, *_TABLES)
    _refuse_misplaced({key: value for key, value in raw.items() if key_name(key) not in known}, raw)
    table = known_keys(raw.items(), known)
    check_format(table.get("format", FORMAT))
    scenario = varied(Scenario(), {key: table[key] for key in _SCENARIO_KEYS if key in table}, folder)
    table = _with_traffics_variations(table)
    with sites_in(SITE_UNITS.read(table.get(SITE_UNITS.name)), unless_said=True):
        compare = compared(scenario, table.get("compare", []), folder)
    scene = _in_view(with_source(scene, scenario, compare, folder), table)
    scene = with_shown(scene, "curves", {key: table[key] for key in _CURVES_KEYS if key in table}, folder)
    scene = reduce(lambda scene, name: _with_table(scene, name, table.get(name, {}), folder), _TABLES, scene)
    with located("study"):
        return with_files(scene, folder)


def _refuse_misplaced(unknown: Mapping[str, Any], raw: Mapping[str, Any]) -> None:
    """Known keys in the wrong table, for which the nearest spelling would mislead."""
    if misplaced := [key for key in unknown if key_name(key) in RULE]:
        names, them = ", ".join(map(key_name, misplaced)), "it" if len(misplaced) == 1 else "them"
        advice = f"Move {them} to the file's end, and write [traffic] above {them}."
        if "traffic" in map(key_name, raw):
            advice = f"Move {them} to just below [traffic]."
        others = " For the map that is [map], and the curves take loads." if names == LOAD.name else ""
        raise InputError(f"{names} cannot stand among the scenario's keys. {advice}{others}", misplaced[0])
    for key, value in unknown.items():
        if isinstance(value, dict) and value and all(key_name(own) in KEYS for own in value):
            raise InputError(f"{quoted(key)} is no table. Leave that line out, and put its keys above any table.", key)


def _with_traffics_variations(table: dict[str, Any]) -> dict[str, Any]:
    """Variations belong to `[traffic]` if any has a key that only traffic knows."""
    variations, own = table.get("compare"), table.get("traffic", {})
    listed = [one for one in variations if isinstance(one, dict)] if isinstance(variations, list) else []
    if isinstance(own, dict) and any(key_name(key) in RULE.keys() - set(KEYS) for one in listed for key in one):
        return table | {"compare": [], "traffic": {"compare": variations} | own}
    return table


def with_shown(scene: Scene, view: str, keys: Mapping[str, Any], folder: Path = Path()) -> Scene:
    """A view's own keys, of which `overlay`, `against` and a study's values may name files."""
    if view == "traffic":
        return with_traffic(scene, keys, folder)
    scene = scene.updated(view, **{key: value for key, value in _beside(keys, folder).items() if key != OVERLAY.name})
    if OVERLAY.name not in keys:
        return with_files(scene, folder) if view == "study" else scene
    return scene.updated(view, overlay=overlays_in(keys[OVERLAY.name], scene.curves.metric, folder))


def _beside(keys: Mapping[str, Any], folder: Path) -> Mapping[str, Any]:
    """A plan that a file names lies beside that file."""
    if isinstance(plan := keys.get("against"), str) and "." in plan:
        return {**keys, "against": str(folder / user_path(plan))}
    return keys


def compared(scenario: Scenario, others: object, folder: Path) -> tuple[Scenario, ...]:
    if not isinstance(others, list) or len(others) > MOST_COMPARED or not all(isinstance(o, dict) for o in others):
        raise InputError(
            f"compare is not a list of up to {MOST_COMPARED} tables. Write compare = [{{ delta = 5 }}].", "compare"
        )
    with located("compare"):
        return tuple(varied(scenario, other, folder) for other in others)


def with_source(scene: Scene, scenario: Scenario, compare: tuple[Scenario, ...], folder: Path) -> Scene:
    """A scene with another scenario in it, shown as it comes."""
    borrowed = borrowed_words(scenario, folder)
    scene = replace(scene, scenario=scenario, compare=compare, opened=scenario, borrowed=borrowed)
    scene = scene.updated(
        "curves", decoders=DECODERS, metric=METRIC.default, axis=None, overlay=(), more_runs=(), wider=(), along=None
    )
    against = None if isinstance(scene.map.against, Sites) else scene.map.against
    scene = scene.updated(
        "map", users=None, devices=None, cursor=None, station=None, add=0, against=against, before=None
    )
    scene = scene.updated("traffic", devices=None, loads=None, picture=None, cursor=None, kept=())
    return scene.updated("optimize", start=None).showing("curves" if scene.of_frame else scene.view)


def scene_from_frame_table(raw: Mapping[str, Any], folder: Path, scene: Scene) -> Scene:
    """A frame's file, opened onto a scene."""
    refuse_draws(raw)
    table = known_keys(raw.items(), (*FRAME_KEYS, "format", "view", "decode", "panel"))
    check_format(table.get("format", FORMAT))
    frame = frame_from_table({key: table[key] for key in FRAME_KEYS if key in table}, folder)
    own = _keys_in(table.get("decode", {}), "decode", (*declared_in(DecodeState), *_FRAME_ORIGIN))
    with located("decode"):
        shown = _with_origin(ShownFrame.opened(frame, "", borrowed_words(frame, folder)), own, folder)
    scene = bring(_in_view(scene, table), shown).showing("decode")
    scene = _with_table(scene, "decode", {key: own[key] for key in own if key not in _FRAME_ORIGIN})
    return _with_table(scene, "panel", table.get("panel", {}))


def _with_origin(shown: ShownFrame, table: Mapping[str, Any], folder: Path) -> ShownFrame:
    recipe = varied(shown.recipe, _keys_in(table.get("recipe", {}), "recipe", KEYS), folder)
    shown = replace(shown, recipe=recipe, run=RUN.read(table["run"]) if "run" in table else 0)
    if shown.run:
        load = LOAD.read(table["load"]) if "load" in table else None
        with suppress(InputError):  # the file may have been edited since, so its origin is not taken on trust
            if (drawn := replace(shown, load=load).redrawn()).frame == shown.frame:
                return drawn
    return shown


def _in_view(scene: Scene, table: Mapping[str, Any]) -> Scene:
    if "view" not in table:
        return scene
    view = VIEW.read(table["view"])
    fresh: dict[str, Any] = {view: DecodeState(shown=scene.decode.shown) if view == "decode" else VIEW_STATES[view]()}
    return replace(scene, view=view, panel=PanelState(), **fresh)


def _keys_in(table: object, name: str, known: Sequence[str]) -> dict[str, Any]:
    if not isinstance(table, dict):
        raise InputError(f"{name} is not a table. Write [{name}] above its keys.", name)
    for key in table:
        if key_name(key) in KEYS and key_name(key) not in known and name != "decode":
            raise InputError(f"{key_name(key)} is a key of the scenario. Move it above all tables.", key)
    with located(name):
        return known_keys(table.items(), known)


def _with_table(scene: Scene, name: str, table: object, folder: Path = Path()) -> Scene:
    keys = _keys_in(table, name, TRAFFIC_KEYS if name == "traffic" else tuple(declared_in(type(getattr(scene, name)))))
    with located(name):
        if name == "traffic":  # the file's own words stay, as they are about these keys
            return replace(scene, traffic=with_traffic(scene, keys, folder).traffic)
        return scene.updated(name, **_beside(keys, folder))


def scene_table(scene: Scene) -> dict[str, Any]:
    own = scenario_table(called(scene.scenario, PLAN))  # the file's name will say which
    table = {"format": FORMAT, **own, "view": scene.view, **stated_keys(scene.curves)}
    if scene.compare:
        table["compare"] = [variation_table(other, scene.scenario) for other in scene.compare]
    tables = {name: stated_keys(getattr(scene, name)) for name in _TABLES}
    tables["traffic"] |= kept_tables(scene)
    return table | {name: keys for name, keys in tables.items() if keys}


def frame_scene_table(scene: Scene) -> dict[str, Any]:
    shown = scene.decode.shown
    recipe = variation_table(shown.recipe, recipe_like(shown.frame, Scenario()))
    origin = {"run": shown.run, "load": shown.load, "recipe": recipe}
    tables = {
        "decode": stated_keys(scene.decode) | {k: v for k, v in origin.items() if v},
        "panel": stated_keys(scene.panel),
    }
    return {"format": FORMAT, **frame_table(shown.frame), "view": "decode"} | {k: v for k, v in tables.items() if v}


def stated_keys(part: object, *, besides: object = None) -> dict[str, object]:
    """The keys that are not at their defaults, or not as in `besides`, in types that TOML and JSON hold."""

    def plain(parameter: Parameter[Any], value: Any) -> object:
        if isinstance(value, Sites):
            return value.as_table()
        if type(value) is tuple:
            return list(map(LOADS.kind.write if parameter.name == "wider" else _item, value))
        return value if isinstance(value, int | float) and value != END else parameter.kind.write(value)

    part = part.without_folders() if isinstance(part, StudyState) else part
    values = ((parameter, getattr(part, name)) for name, parameter in declared_in(type(part)).items())
    return {
        key.name: plain(key, value)
        for key, value in values
        if value != key.default or value != getattr(besides, key.name, value)
    }


def _item(item: Any) -> object:
    if isinstance(item, Overlay | NamedFile):
        return item.as_table()
    return item if isinstance(item, int | float) else list(item) if isinstance(item, tuple) else str(item)


def scene_text(scene: Scene) -> str:
    """TOML for what is on screen: in Decode the frame, and elsewhere the scenario."""
    if not scene.of_frame:
        text = tomli_w.dumps(
            scene_table(scene if scene.view_state.keeps_preset_words else without_borrowed_words(scene))
        )
        if not fits_toml(text):
            raise InputError(
                "These sites are too many for a scenario file. Export the results as JSON, which holds both."
            )
        return text
    table = frame_scene_table(scene)
    tables: dict[str, Any] = {key: table.pop(key) for key in ("decode", "panel") if key in table}
    return flat_text(table) + (f"\n{tomli_w.dumps(tables)}" if tables else "")


def flat_text(table: Mapping[str, Any]) -> str:
    """TOML with one line for each of a frame's stations and users, however long."""
    places = {key: table[key] for key in ("stations", "users") if isinstance(table.get(key), list)}
    lists = (
        f"\n{key} = [\n" + "".join(f"  {{ {_pairs(one)} }},\n" for one in own) + "]\n" for key, own in places.items()
    )
    return tomli_w.dumps({key: value for key, value in table.items() if key not in places}) + "".join(lists)


def _pairs(entry: Mapping[str, object]) -> str:
    return ", ".join(
        tomli_w.dumps({key: value}).strip() if key == "name" else f"{key} = {value!r}" for key, value in entry.items()
    )
