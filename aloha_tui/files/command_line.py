"""A scene spelled as the command that draws it."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from aloha_tui.formats.sites.systems import sites_in
from aloha_tui.model.declaration import Parameter
from aloha_tui.model.parameters import SITE_UNITS, STATIONS
from aloha_tui.model.places.layout import Sites
from aloha_tui.model.places.population import Population
from aloha_tui.model.scenario import Scenario
from aloha_tui.scene.key_bindings import key_for
from aloha_tui.scene.scene import Scene
from aloha_tui.simulation.sweeps.curves import Curves
from aloha_tui.text import InputError, warnings_to
from aloha_tui.text.shell import inner_word, shell_line


@dataclass(frozen=True)
class Stored:
    """What a preset or a file holds."""

    scene: Scene
    is_frame: bool = False
    results: tuple[Curves, ...] = ()
    """The sweeps of a saved result, which no scene holds."""


Reopen = Callable[[str], Stored | None]
"""Opens a preset or a file by its name, as it is now. None if it is gone."""


def command_line(words: Sequence[str], scene: Scene, scenario: Scenario, *options: str) -> str:
    """A command with the options that make a scenario from the default one."""
    pairs = spelled_changes(scenario, Scenario(), scene)
    return joined(*words, *(word for parameter, value in pairs for word in (parameter.option, value)), *options)


def joined(*words: str) -> str:
    return shell_line("aloha-tui", *words)


def repeated(option: str, values: Iterable[str]) -> list[str]:
    return [word for value in values for word in (option, value)]


def stated_options(view: object, parameters: Iterable[Parameter[Any]]) -> list[str]:
    """The options, with their values, of the parameters that are not at their defaults."""
    values = {parameter: getattr(view, parameter.name) for parameter in parameters}
    return [word for p, value in values.items() if value != p.default for word in (p.option, p.kind.write(value))]


def spelled_pair(parameter: Parameter[Any], value: str) -> str:
    """KEY=VALUE, as --compare takes it."""
    return f"{parameter.name}={inner_word(value)}"


def spelled_changes(scenario: Scenario, start: Scenario, scene: Scene) -> list[tuple[Parameter[Any], str]]:
    """The parameters and typed values that turn one scenario into another. Sites are named by a file that has them."""
    layout, population = scenario.layout, scenario.population
    pairs = [
        (p, file_with(p, value, scene) if isinstance(value, Sites | Population) else scenario.written(p.name))
        for p in scenario.differences(start)
        for value in [getattr(scenario, p.name)]
        if not (p is STATIONS and isinstance(layout, Sites))
    ]
    said = [
        places.said_units
        for places in (layout, population)
        if isinstance(places, Sites | Population) and places not in (start.layout, start.population)
    ]
    return pairs + [(SITE_UNITS, units) for units in filter(None, said)][:1]


def file_with(parameter: Parameter[Any], places: Sites | Population, scene: Scene) -> str:
    """The name of a file or a preset from which a parameter reads these places."""
    for name in filter(None, (places.path, Path(places.name).stem, places.name, scene.name, scene.shown.name)):
        with suppress(InputError), warnings_to(lambda _: None), sites_in(places.said_units):
            if parameter.read(name) == places:
                return name
    what = "These sites are" if isinstance(places, Sites) else "This population is"
    raise InputError(f"{what} in no file that a command could name. Save with {key_for('save', 's')} first.")
