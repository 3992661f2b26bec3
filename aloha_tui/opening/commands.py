"""The command that draws a scene again."""

from contextlib import suppress
from pathlib import Path

from aloha_tui.opening.sources import Source, open_source
from aloha_tui.scene.scene import Scene
from aloha_tui.text import InputError, warnings_to
from aloha_tui.text.paths import without_folders
from aloha_tui.text.shell import shell_line
from aloha_tui.views.table import page_module


def still_stored(name: str) -> Source | None:
    """Open a preset or a file again, quietly. None if it is gone or damaged."""
    with suppress(InputError), warnings_to(lambda _: None):
        return open_source(name).as_done()
    return None


def command_of(scene: Scene) -> str:
    return page_module(scene.view).command_of(scene, still_stored)


def remaking(scene: Scene, path: Path, *options: str) -> str:
    """The command that writes this file again, or why there is none."""
    try:
        return without_folders(f"{command_of(scene)} {shell_line(*options, '--output', path.name)}")
    except InputError:
        return "Made by aloha-tui from input that is in no file, so no command makes it again."
