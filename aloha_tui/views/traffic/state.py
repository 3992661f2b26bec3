"""What Traffic shows, and the setups that it compares: scenarios, each under a rule for retries."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any, Self

from aloha_tui.files.scenarios import variation_table, varied
from aloha_tui.model.declaration import Parameter, choice, optional, whole
from aloha_tui.model.decoders import Decoder
from aloha_tui.model.parameters import SITE_UNITS
from aloha_tui.model.scenario import KEYS, Scenario
from aloha_tui.model.traffic import DEVICES, LOAD, MOST_FRAMES, OF_A_SWEEP, RULE, Rule, Setup, of_traffic
from aloha_tui.model.traffic import LOADS as TRAFFIC_LOADS
from aloha_tui.scene import value_parsers as parsers
from aloha_tui.scene.scenarios import MOST_COMPARED, variation_tables, without_borrowed_words
from aloha_tui.scene.scene import Scene, ViewState
from aloha_tui.studies.traffic.figures import FIGURES
from aloha_tui.text import InputError, key_name, known_keys, located

TRAFFIC_PICTURES = ("time", "loads", "delays", "balance")
TRAFFIC_PICTURE = Parameter(
    "picture", "picture", None, optional(choice(*TRAFFIC_PICTURES), first="time"),
    "What is drawn: time, the figures against the loads, the spread of delays, or one station's balance. "
    "Default: loads if several are given, else time.")  # fmt: skip
FIGURE = Parameter("metric", "metric", "throughput", choice(*FIGURES), "What the chart against the load shows.")
FRAME: Parameter[int | None] = Parameter(
    "cursor", "cursor", None, optional(whole(1, MOST_FRAMES), first=1),
    "The frame of run 1 that is shown. Default: halfway through a burst's jam.")  # fmt: skip


@dataclass(frozen=True, kw_only=True)
class TrafficState(Rule, ViewState):
    name = "traffic"
    first_row = "load"
    keeps_preset_words = True

    loads: Parameter[tuple[float, ...] | None] = TRAFFIC_LOADS
    decoders: Parameter[tuple[Decoder, ...]] = Parameter(
        "decoders", "decoders", (Decoder.SPATIO_TEMPORAL,), parsers.SOME_DECODERS, "Those that are simulated."
    )
    picture: Parameter[str | None] = TRAFFIC_PICTURE
    metric: Parameter[str] = FIGURE
    cursor: Parameter[int | None] = FRAME
    kept: tuple[Setup, ...] = ()

    @cached_property
    def rule(self) -> Rule:
        return Rule(**{name: getattr(self, name) for name in RULE})

    def after_opening(self) -> Self:
        return replace(self, devices=None, loads=None, picture=None, cursor=None, kept=())

    @property
    def kept_scenarios(self) -> tuple[Scenario, ...]:
        return tuple(setup.scenario for setup in self.kept)

    def with_kept_scenarios(self, scenarios: Sequence[Scenario]) -> Self:
        return replace(self, kept=tuple(map(Setup, scenarios, (setup.rule for setup in self.kept))))

    @property
    def last_step(self) -> int:
        return self.rule.frames

    def at_step(self, step: int) -> Self:
        return replace(self, cursor=min(max(step, 1), self.last_step))

    @property
    def key_names(self) -> tuple[str, ...]:
        return (*super().key_names, "decoder", "compare")

    def with_keys(self, scene: Scene, keys: Mapping[str, Any], folder: Path) -> Scene:
        """Set traffic's keys. A load that is given alone is shown in time, and several loads against the load."""
        shown = {"decoders" if key == "decoder" else key: value for key, value in keys.items() if key not in RULE}
        variations = shown.pop("compare", None)
        if "loads" in keys or ("load" in keys and self.picture in (None, "loads")):
            shown = {"picture": None, "loads": None} | shown
        scene = rule_overridden(scene, {key: keys[key] for key in RULE if key in keys}).updated(TrafficState, **shown)
        if variations is None:
            return scene
        tables = variation_tables(variations, example="retry = 0.1")
        with located("compare"):
            return scene.updated(TrafficState, kept=tuple(varied_setup(setup_of(scene), one, folder) for one in tables))

    def claim(self, table: Mapping[str, Any]) -> Mapping[str, Any]:
        """Refuse keys of traffic among the scenario's. If a variation has one, move `compare` into `[traffic]`."""
        of_the_rule, spelled = RULE.keys() - set(KEYS), {key_name(key): key for key in table}
        if misplaced := [name for name in spelled if name in of_the_rule]:
            names, them = ", ".join(misplaced), "it" if len(misplaced) == 1 else "them"
            advice = f"Move {them} to the file's end, and write [traffic] above {them}."
            advice = f"Move {them} to just below [traffic]." if self.name in spelled else advice
            others = " For the map that is [map], and the curves take loads." if names == LOAD.name else ""
            raise InputError(f"{names} cannot stand among the scenario's keys. {advice}{others}", spelled[misplaced[0]])
        compare, traffic = (spelled.get(name, name) for name in ("compare", self.name))
        variations, keys = table.get(compare), table.get(traffic, {})
        listed = [one for one in variations if isinstance(one, dict)] if isinstance(variations, list) else []
        if isinstance(keys, dict) and any(key_name(key) in of_the_rule for one in listed for key in one):
            return {**table, compare: [], traffic: {"compare": variations} | keys}
        return table

    def more_saved_keys(self, scene: Scene) -> dict[str, Any]:
        """The kept setups, as the key `compare`."""
        present, tables = setup_of(scene), []
        for setup in self.kept:
            table = variation_table(of_traffic(setup.scenario), of_traffic(present.scenario))
            rule = {key.name: getattr(setup.rule, key.name) for key in setup.differences(present)}
            tables.append(table | {name: "none" if value is None else value for name, value in rule.items()})
        return {"compare": tables} if tables else {}


def setup_of(scene: Scene) -> Setup:
    return Setup(scene.scenario, scene[TrafficState].rule)


def setups_of(scene: Scene) -> tuple[Setup, ...]:
    """All setups to compare: the present one, those kept in Traffic, and scenarios kept elsewhere under the present
    rule.
    """
    present = setup_of(scene)
    every = (present, *scene[TrafficState].kept, *(present._replace(scenario=other) for other in scene.compare))
    distinct: dict[object, Setup] = {}
    for setup in every:
        distinct.setdefault((of_traffic(setup.scenario), setup.rule), setup)
    return tuple(distinct.values())[: 1 + MOST_COMPARED]


def with_rule(scene: Scene, changes: Mapping[str, Any]) -> Scene:
    """The scene with changes to its rule. A preset's words go with all but the number of runs."""
    new = scene.with_state(scene[TrafficState].changed(changes, scene.scenario))
    differing = {key.name for key in setup_of(new).differences(setup_of(scene))}
    return without_borrowed_words(new) if differing - {"runs"} else new


def rule_overridden(scene: Scene, changes: Mapping[str, Any]) -> Scene:
    """The scene with changes to its rule, and to each kept one except where that differs on purpose."""
    present, kept = setup_of(scene), []
    for setup in scene[TrafficState].kept:
        differing = {key.name for key in setup.differences(present)}
        if setup.scenario.has_units and differing & {LOAD.name, DEVICES.name}:
            differing |= {LOAD.name, DEVICES.name}
        shared = {name: value for name, value in changes.items() if name not in differing}
        kept.append(setup._replace(rule=setup.rule.changed(shared, setup.scenario)))
    return with_rule(scene.updated(TrafficState, kept=tuple(kept)), changes)


def varied_keys(pairs: Iterable[tuple[str, Any]]) -> dict[str, Any]:
    changes = known_keys(pairs, (*RULE, *KEYS, SITE_UNITS.name, "decoder", "decoders"))
    if changes.keys() & {"decoder", "decoders"}:
        raise InputError("a decoder is no variation. Name several decoders, as with --decoder twice.", "decoder")
    return changes


def varied_setup(setup: Setup, table: Mapping[str, Any], folder: Path) -> Setup:
    """Vary a setup by keys of the scenario and of the rule. `runs` is the rule's."""
    changes = varied_keys(table.items())
    for key in changes.keys() & set(OF_A_SWEEP) - RULE.keys():
        raise InputError(f"{key} cannot differ between variations of traffic. Leave it out.", key)
    scenario = varied(setup.scenario, {key: value for key, value in changes.items() if key not in RULE}, folder)
    return Setup(scenario, setup.rule.changed({key: value for key, value in changes.items() if key in RULE}, scenario))
