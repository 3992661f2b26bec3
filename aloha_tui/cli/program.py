"""The commands, as Typer's program."""

from importlib import import_module
from typing import Annotated

import typer

from aloha_tui.model.version import __version__

COMMANDS = {
    "app": "app",
    "lesson": "lesson",
    "decode": "decode",
    "sweep": "sweep",
    "theory": "analyses",
    "study": "analyses",
    "optimize": "analyses",
    "map": "map",
    "traffic": "traffic",
    "paper": "analyses",
    "presets": "analyses",
}
"""The module in `cli` that has each command."""


def _version(asked: bool) -> None:
    if asked:
        print(f"aloha-tui {__version__}")
        raise typer.Exit


def _overview(
    version: Annotated[
        bool, typer.Option("--version", help="Show the version.", callback=_version, is_eager=True)
    ] = False,
) -> None:
    """Explore slotted Aloha with cooperating base stations.

    `aloha-tui` alone opens the app on a guided frame, and `aloha-tui SOURCE` on a preset or a file.

    It takes --last, --view, --glyphs, --theme and every scenario option: see `aloha-tui app --help`.

    New to Aloha? Try `aloha-tui lesson`.

    Example: aloha-tui paper-delta3
    """


def program(first_word: str = "") -> typer.Typer:
    """The Typer program. If a command is named, it has only that one: loading all would delay the first paint."""
    cli = typer.Typer(pretty_exceptions_enable=False, context_settings={"help_option_names": ["--help", "-h"]})
    cli.callback()(_overview)
    for name in [first_word] if first_word in COMMANDS else COMMANDS:
        cli.command()(getattr(import_module(f"aloha_tui.cli.{COMMANDS[name]}"), name))
    return cli
