"""The program's own help and options, before any command."""

from typing import Annotated, Any

import typer
from typer.core import TyperGroup

from aloha_tui.model.version import __version__


class ImpliedApp(TyperGroup):
    """The commands, for a shell's completion: where none is named, the words are those of `app`."""

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        return super().parse_args(ctx, ["app", *args] if args and args[0] not in self.commands else args)

    def shell_complete(self, ctx: Any, incomplete: str) -> list[Any]:
        app = self.commands["app"]
        first = app if incomplete.startswith("-") else app.params[0]
        completions = [*super().shell_complete(ctx, incomplete), *first.shell_complete(ctx, incomplete)]
        return list({item.value: item for item in completions}.values())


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
