"""Options, made from the parameters' declarations."""

import inspect
import os
from collections.abc import Callable, Collection, Iterable, Mapping
from pathlib import Path
from typing import Annotated, Any

import typer

from aloha_tui.cli.given import COMPARE, SCHEDULER, Given, warn_of_a_pair
from aloha_tui.display.cells.glyphs import detect_glyphs, spelled
from aloha_tui.files.presets import preset_names
from aloha_tui.formats.sites.systems import sites_in
from aloha_tui.model.declaration import Parameter
from aloha_tui.model.parameters import DEGREES, SITE_UNITS
from aloha_tui.model.radio.parameters import RADIO
from aloha_tui.model.scenario import BEYOND_THE_PAPER, OF_THE_PAPER, PARAMETERS
from aloha_tui.model.traffic import RULE
from aloha_tui.model.units import UNITS
from aloha_tui.simulation.executors import WORKERS

Groups = Mapping[str, Iterable[Parameter[Any]]]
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
    """Spell a help text in the glyphs that the terminal can show."""
    glyphs = detect_glyphs(os.environ)
    return "\n".join(line if line == "\b" else spelled(line, glyphs) for line in text.split("\n"))  # \b keeps lines


def _sources(incomplete: str) -> list[str]:
    """Complete a source's name for the shell, with presets and files.

    A shell offers no files once we offer anything.
    """
    presets = [name for name in preset_names() if name.startswith(incomplete)]
    return presets and presets + sorted(path.name for path in Path().glob(f"{incomplete}*"))


SourceName = Annotated[
    str | None,
    typer.Argument(
        metavar="SOURCE",
        help="A preset, or a file with a scenario, a frame, a lesson, saved results or sites.",
        autocompletion=_sources,
        show_default=False,
    ),
]


ForStudents = Annotated[
    bool,
    typer.Option(
        "--for-students", help="Leave out the exercises' solutions and the speaker's notes.", rich_help_panel="Results"
    ),
]


def with_options(
    *groups: Groups, idle: Collection[Parameter[Any]] = ()
) -> Callable[[Callable[..., None]], Callable[..., None]]:
    """Give a command one option for each parameter. Its first argument receives them as `Given`.

    Those that are `idle` never act on this command. They are taken, so that it can say so, but left out of its help.
    """
    added = [(title, parameter) for group in groups for title, parameters in group.items() for parameter in parameters]
    added.sort(key=lambda entry: entry[0] in _RARER)

    def decorate(command: Callable[..., None]) -> Callable[..., None]:
        def call(**arguments: object) -> None:
            typed = {parameter.name: arguments.pop(parameter.name) for _, parameter in added}
            given = Given({name: value for name, value in typed.items() if value not in (None, [])})
            for _, parameter in added:
                comparable = COMPARE.name in typed and parameter.name in PARAMETERS | RULE
                warn_of_a_pair(parameter, typed[parameter.name], comparable=comparable)
            if SCHEDULER in given:
                given.warn_of(WORKERS, reason="with --scheduler, whose workers have their own threads")
            with sites_in(given[SITE_UNITS]):
                command(given, **arguments)

        _, *declared = inspect.signature(command).parameters.values()
        options = [_option(title, key, hidden=key in idle) for title, key in added]
        switches = [one.replace(kind=one.KEYWORD_ONLY) for one in declared if one.default is False]
        signature = inspect.Signature([*(one for one in declared if one.default is not False), *options, *switches])
        call.__signature__ = signature  # type: ignore[attr-defined]
        call.__annotations__ = {name: argument.annotation for name, argument in signature.parameters.items()}
        call.__name__, call.__doc__ = command.__name__, words(inspect.getdoc(command) or "")
        return call

    return decorate


def _option(title: str, parameter: Parameter[Any], *, hidden: bool) -> inspect.Parameter:
    placeholder = parameter.kind.placeholder
    choices = [word for word in placeholder.split("|") if word.islower()]
    listing = f" One of {', '.join(choices)}." if not all(word in parameter.help for word in choices) else ""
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
