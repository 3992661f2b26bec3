"""Options, made from the parameters' declarations."""

import inspect
import os
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass
from typing import Annotated, Any, TypeVar

import typer

from aloha_tui.display.cells.glyphs import GLYPHS, detect_glyphs, spelled
from aloha_tui.display.cells.look import THEME
from aloha_tui.files.presets import preset_names
from aloha_tui.formats.sites.systems import sites_in
from aloha_tui.model.declaration import Kind, Parameter, choice, optional
from aloha_tui.model.decoders import DECODERS
from aloha_tui.model.parameters import DEGREES, SITE_UNITS
from aloha_tui.model.radio.parameters import RADIO
from aloha_tui.model.scenario import BEYOND_THE_PAPER, OF_THE_PAPER, PARAMETERS
from aloha_tui.model.units import UNITS
from aloha_tui.scene.value_parsers import ONE_DECODER
from aloha_tui.simulation.executors import WORKERS
from aloha_tui.text import log

T = TypeVar("T")


def _text(placeholder: str) -> Kind[str | None]:
    return Kind(lambda value: str(value), str, lambda value, _: value, placeholder)


# fmt: off
DECODER = Parameter("decoder", "decoder", None, _text("|".join(DECODERS)), "Which decoders.", repeats=True)
FOCUS = Parameter(
    "focus", "focus", None, optional(ONE_DECODER, first=DECODERS[0]),
    "The decoder that the pictures and the sentence are about. Default: the strongest.")
FORMAT = Parameter(
    "format", "format", None, optional(choice("text", "csv", "json"), first="text"), "How to write the results.")
OUTPUT = Parameter(
    "output", "output", None, _text("FILE"),
    "Write to a file. Its extension picks the format: txt, csv, json, svg, tex, html for a lesson or a frame, "
    "geojson and toml for a map, toml for a lesson, or with the plot extra pdf and png.")
SCHEDULER = Parameter("scheduler", "scheduler", None, _text("ADDRESS"), "A Dask scheduler, as tcp://HOST:PORT.")
COMPARE = Parameter(
    "compare", "compare", None, _text("KEY=VALUE"),
    'A variation to draw beside the scenario, such as "delta=5 slots=20".', repeats=True)
AND = Parameter("and_", "and", None, _text("KEY=VALUES"), "A second parameter with its values, such as slots=10,20,40.")
# fmt: on

Groups = Mapping[str, Iterable[Parameter[Any]]]
RESULTS: Groups = {"Results": (FORMAT, OUTPUT, GLYPHS, THEME)}
MACHINES: Groups = {"Where to run": (WORKERS, SCHEDULER)}
SCENARIO: Groups = {
    "Scenario": OF_THE_PAPER,
    "Beyond the paper": (*(p for p in BEYOND_THE_PAPER if p not in (*RADIO, *UNITS)), SITE_UNITS),
    "Real units": UNITS,
    "Radio": RADIO,
}
_RARER = {*SCENARIO, *MACHINES} - {"Scenario"}
"""The groups that come last in a command's help."""


def words(text: str) -> str:
    """Help text in what the terminal can show."""
    glyphs = detect_glyphs(os.environ)
    return "\n".join(line if line == "\b" else spelled(line, glyphs) for line in text.split("\n"))  # \b keeps lines


def _sources(incomplete: str) -> list[str]:
    return [name for name in preset_names() if name.startswith(incomplete)]


SourceName = Annotated[
    str | None,
    typer.Argument(
        metavar="[SOURCE]",
        help="A preset, or a file with a scenario, a frame, a lesson, saved results or sites.",
        autocompletion=_sources,
        show_default=False,
    ),
]


@dataclass(frozen=True)
class Given:
    """The options that were typed, as text."""

    typed: Mapping[str, Any]

    def __getitem__(self, parameter: Parameter[T]) -> T:
        return self.get(parameter, parameter.default)

    def get(self, parameter: Parameter[T], otherwise: T) -> T:
        return parameter.read(self.typed[parameter.name]) if parameter in self else otherwise

    def __contains__(self, parameter: Parameter[Any]) -> bool:
        return parameter.name in self.typed

    def repeated(self, parameter: Parameter[Any]) -> list[str]:
        return list(self.typed.get(parameter.name, ()))

    def warn_of(self, *parameters: Parameter[Any], reason: str) -> None:
        """Say that these options have no effect, if they were typed."""
        for parameter in filter(self.__contains__, parameters):
            log.warning(f"{parameter.option} has no effect {reason}.")

    @property
    def changes(self) -> dict[str, object]:
        """The typed options that change the scenario."""
        return {name: value for name, value in self.typed.items() if name in PARAMETERS}


def with_options(
    *groups: Groups, idle: Collection[Parameter[Any]] = ()
) -> Callable[[Callable[..., None]], Callable[..., None]]:
    """Give a command one option for each parameter. Its first argument receives them as `Given`.

    Those that are `idle` never act on this command. They are taken, so that it can say so, but left out of its help.
    """
    added = [(title, parameter) for group in groups for title, parameters in group.items() for parameter in parameters]
    added.sort(key=lambda own: own[0] in _RARER)

    def decorate(command: Callable[..., None]) -> Callable[..., None]:
        def call(**arguments: object) -> None:
            typed = {parameter.name: arguments.pop(parameter.name) for _, parameter in added}
            given = Given({name: value for name, value in typed.items() if value not in (None, [])})
            if SCHEDULER in given:
                given.warn_of(WORKERS, reason="with --scheduler, whose workers have their own threads")
            with sites_in(given[SITE_UNITS]):
                command(given, **arguments)

        _, *own = inspect.signature(command).parameters.values()
        signature = inspect.Signature([*own, *(_option(title, key, hidden=key in idle) for title, key in added)])
        call.__signature__ = signature  # type: ignore[attr-defined]
        call.__annotations__ = {name: argument.annotation for name, argument in signature.parameters.items()}
        call.__name__, call.__doc__ = command.__name__, words(inspect.getdoc(command) or "")
        return call

    return decorate


def _option(title: str, parameter: Parameter[Any], *, hidden: bool) -> inspect.Parameter:
    placeholder = parameter.kind.placeholder
    choices = [word for word in placeholder.split("|") if word.islower()]
    listing = f" One of {', '.join(choices)}." if choices and choices[0] not in parameter.help else ""
    stated = parameter.default in (None, ()) or "Default" in parameter.help
    default = "" if stated else f" Default: {parameter.kind.write(parameter.default)}."

    def complete(incomplete: str) -> list[str]:
        return [word for word in choices if word.startswith(incomplete)]

    also = " Or a file with a table of degrees and weights." if parameter is DEGREES else ""
    repeats = " May be repeated." if parameter.repeats else ""
    option = typer.Option(
        parameter.option,
        metavar="NAME" if choices else placeholder,
        help=words(parameter.help + also + listing + repeats + default),
        show_default=False,
        rich_help_panel=title,
        hidden=hidden,
        autocompletion=complete if choices else None,
    )
    kind = list[str] | None if parameter.repeats else str | None
    return inspect.Parameter(
        parameter.name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=Annotated[kind, option]
    )
