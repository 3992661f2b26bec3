"""Scene files: a scenario or a frame, and optionally what is shown of it.

One view's keys stand beside the scenario's, and each other view has a table. A file that names its `view` was saved
from the screen, and gives that screen back. Any other changes only what it states.
"""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import reduce
from pathlib import Path
from typing import Any

import tomli_w

from aloha_tui.files.frames import FRAME_KEYS, frame_from_table, frame_table, refuse_draws
from aloha_tui.files.presets import borrowed_words
from aloha_tui.files.scenarios import scenario_table, variation_table, varied
from aloha_tui.files.writing import FORMAT, check_format
from aloha_tui.formats.parsing import fits_toml
from aloha_tui.formats.sites.systems import sites_in
from aloha_tui.model.declaration import Parameter, declared_in
from aloha_tui.model.parameters import LOAD, LOADS, RUN, SITE_UNITS
from aloha_tui.model.places.layout import PLAN, Sites
from aloha_tui.model.planning import called
from aloha_tui.model.scenario import KEYS, Scenario
from aloha_tui.scene.frames import ShownFrame, recipe_like
from aloha_tui.scene.scenarios import variation_tables, without_borrowed_words
from aloha_tui.scene.scene import FrameState, PanelState, Scene, Sweep, ViewState
from aloha_tui.scene.value_parsers import END
from aloha_tui.studies.named_files import NamedFile
from aloha_tui.studies.overlay import Overlay
from aloha_tui.text import InputError, key_name, known_keys, located, quoted

_SCENARIO_KEYS = (*KEYS, SITE_UNITS.name)
_FRAME_ORIGIN = ("recipe", "run", "load")


def scene_from_table(raw: Mapping[str, Any], folder: Path, scene: Scene) -> Scene:
    """Open the table of a scenario's file onto a scene."""
    top, tables = _on_top(scene), (*(state.name for state in _in_tables(scene)), "panel")
    known = (*_SCENARIO_KEYS, "format", "compare", "view", *top.key_names, *tables)
    raw = reduce(lambda table, state: state.claim(table), scene.states, raw)
    for key, value in raw.items():
        if key_name(key) not in known and isinstance(value, dict) and value and {*map(key_name, value)} <= {*KEYS}:
            raise InputError(f"{quoted(key)} is no table. Leave that line out, and put its keys above any table.", key)
    table = known_keys(raw.items(), known)
    check_format(table.get("format", FORMAT))
    scenario = varied(Scenario(), {key: table[key] for key in _SCENARIO_KEYS if key in table}, folder)
    with sites_in(SITE_UNITS.read(table.get(SITE_UNITS.name)), unless_said=True):
        compare = compared(scenario, table.get("compare", []), folder)
    scene = _in_view(with_source(scene, scenario, compare, folder), table)
    scene = scene.with_keys(top.name, {key: table[key] for key in top.key_names if key in table}, folder)
    return reduce(lambda scene, name: _with_table(scene, name, table.get(name, {}), folder), tables, scene)


def _on_top(scene: Scene) -> ViewState:
    return next(state for state in scene.states if state.saved_on_top)


def _in_tables(scene: Scene) -> list[ViewState]:
    """The states that have a table in a scenario's file."""
    return [state for state in scene.states if not (state.saved_on_top or isinstance(state, FrameState))]


def compared(scenario: Scenario, others: object, folder: Path) -> tuple[Scenario, ...]:
    tables = variation_tables(others)
    with located("compare"):
        return tuple(varied(scenario, other, folder) for other in tables)


def with_source(scene: Scene, scenario: Scenario, compare: tuple[Scenario, ...], folder: Path) -> Scene:
    """Put a newly opened scenario into a scene."""
    borrowed, states = borrowed_words(scenario, folder), tuple(state.after_opening() for state in scene.states)
    scene = replace(scene, scenario=scenario, compare=compare, opened=scenario, borrowed=borrowed, states=states)
    return scene.hand_over(Sweep()) if scene.of_frame else scene


def scene_from_frame_table(raw: Mapping[str, Any], folder: Path, scene: Scene) -> Scene:
    """Open the table of a frame's file onto a scene."""
    refuse_draws(raw)
    name = scene[FrameState].name
    table = known_keys(raw.items(), (*FRAME_KEYS, "format", "view", name, "panel"))
    check_format(table.get("format", FORMAT))
    frame = frame_from_table({key: table[key] for key in FRAME_KEYS if key in table}, folder)
    keys = _keys_in(table.get(name, {}), name, (*scene[FrameState].key_names, *_FRAME_ORIGIN), of_frame=True)
    with located(name):
        shown = _with_origin(ShownFrame.opened(frame, "", borrowed_words(frame, folder)), keys, folder)
    scene = _with_table(
        _in_view(scene, table).hand_over(shown), name, {k: keys[k] for k in keys if k not in _FRAME_ORIGIN}
    )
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
    state = scene.state_of(scene.view_choice().read(table["view"]))
    fresh = type(state)(shown=scene.shown) if isinstance(state, FrameState) else type(state)()
    return replace(scene.with_state(fresh), view=state.name, panel=PanelState())


def _keys_in(table: object, name: str, known: Sequence[str], *, of_frame: bool = False) -> dict[str, Any]:
    if not isinstance(table, dict):
        raise InputError(f"{name} is not a table. Write [{name}] above its keys.", name)
    for key in table:
        if key_name(key) in KEYS and key_name(key) not in known and not of_frame:
            raise InputError(f"{key_name(key)} is a key of the scenario. Move it above all tables.", key)
    with located(name):
        return known_keys(table.items(), known)


def _with_table(scene: Scene, name: str, table: object, folder: Path = Path()) -> Scene:
    """Set the keys of one table. The file's title and about stay, as they describe these very keys."""
    state = None if name == "panel" else scene.state_of(name)
    keys = _keys_in(table, name, state.key_names if state else tuple(declared_in(PanelState)))
    with located(name):
        if state:
            return scene.with_state(state.with_keys(scene, keys, folder).state_of(name))
        return replace(scene, panel=replace(scene.panel, **keys))


def scene_table(scene: Scene) -> dict[str, Any]:
    of_scenario = scenario_table(called(scene.scenario, PLAN))  # the file's name will say which
    table = {"format": FORMAT, **of_scenario, "view": scene.view, **stated_keys(_on_top(scene))}
    if scene.compare:
        table["compare"] = [variation_table(other, scene.scenario) for other in scene.compare]
    tables = {state.name: stated_keys(state) | state.more_saved_keys(scene) for state in _in_tables(scene)}
    tables["panel"] = stated_keys(scene.panel)
    return table | {name: keys for name, keys in tables.items() if keys}


def frame_scene_table(scene: Scene) -> dict[str, Any]:
    state, shown = scene[FrameState], scene.shown
    recipe = variation_table(shown.recipe, recipe_like(shown.frame, Scenario()))
    origin = {"run": shown.run, "load": shown.load, "recipe": recipe}
    tables = {
        state.name: stated_keys(state) | {k: v for k, v in origin.items() if v},
        "panel": stated_keys(scene.panel),
    }
    return {"format": FORMAT, **frame_table(shown.frame), "view": state.name} | {k: v for k, v in tables.items() if v}


def stated_keys(part: object, *, besides: object = None) -> dict[str, object]:
    """The keys that are not at their defaults, or not as in `besides`, in types that TOML and JSON hold."""

    def plain(parameter: Parameter[Any], value: Any) -> object:
        if isinstance(value, Sites):
            return value.as_table()
        if type(value) is tuple:
            return list(map(LOADS.kind.write if parameter.name == "wider" else _item, value))
        return value if isinstance(value, int | float) and value != END else parameter.kind.write(value)

    part = part.as_saved() if isinstance(part, ViewState) else part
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
    """TOML for what is on screen: the frame if one is shown, or else the scenario."""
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
    tables: dict[str, Any] = {key: table.pop(key) for key in (scene.view, "panel") if key in table}
    return flat_text(table) + (f"\n{tomli_w.dumps(tables)}" if tables else "")


def flat_text(table: Mapping[str, Any]) -> str:
    """TOML with one line for each of a frame's stations and users, however long."""
    places = {key: table[key] for key in ("stations", "users") if isinstance(table.get(key), list)}
    lists = (
        f"\n{key} = [\n" + "".join(f"  {inline(one)},\n" for one in entries) + "]\n" for key, entries in places.items()
    )
    return tomli_w.dumps({key: value for key, value in table.items() if key not in places}) + "".join(lists)


def inline(value: object) -> str:
    """A value as TOML on one line, which tomli-w does not offer for a table."""
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{key} = {inline(item)}" for key, item in value.items()) + " }"
    if isinstance(value, list):
        return "[" + ", ".join(map(inline, value)) + "]"
    return repr(value) if type(value) in (int, float) else tomli_w.dumps({"_": value}).removeprefix("_ = ").strip()
