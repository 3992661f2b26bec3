"""The program's own help and options, before any command."""

from typing import Annotated

import typer

from aloha_tui.model.version import __version__


def _version(asked: bool) -> None:
    if asked:
        print(f"aloha-tui {__version__}")
        raise typer.Exit


def overview(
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
