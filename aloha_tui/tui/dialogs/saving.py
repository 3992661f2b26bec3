"""Asking where to write, and asking before anything is overwritten or dropped."""

from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path
from typing import NamedTuple

from aloha_tui.files.scenes import scene_text
from aloha_tui.files.writing import check_writable, write_files
from aloha_tui.formats.reading import user_path
from aloha_tui.opening.sources import named
from aloha_tui.scene.handmade import FRAME, PLAN
from aloha_tui.scene.scene import Scene
from aloha_tui.text import InputError, counted, warnings_to
from aloha_tui.tui.dialogs.chooser import Choice, Menu
from aloha_tui.tui.dialogs.prompt import Prompt
from aloha_tui.tui.state import State
from aloha_tui.tui.turns import SAVING

_KINDS = (".toml", ".json", ".csv", ".svg", ".pdf", ".png", ".geojson", ".tex")


class Export(NamedTuple):
    label: str
    extension: str
    files: Callable[[Path], Mapping[Path, str | bytes]]
    """The contents to write, given the path that the user chose."""
    document: str = ""
    """The kind of document that this is, which may be saved back to the file that it was opened from."""


def ask_where(state: State, export: Export, stem: str, then: Callable[[Path], object] = lambda _: None) -> None:
    ending = f".{export.extension}"

    def accept(typed: str) -> None:
        path = user_path(typed)
        if not path.name or typed.endswith("/"):
            raise InputError(f"The name is missing. Type one such as {stem}{ending}.")
        if path.suffix.lower() != ending:
            if path.suffix.lower() in _KINDS:
                raise InputError(f"This writes {export.extension.upper()}. End the name in {ending}.")
            path = path.with_name(path.name + ending)
        state.aside(SAVING, check_writable, path, export.document)
        files = state.aside(SAVING, export.files, path)

        def write() -> None:
            remarks: list[str] = []
            with warnings_to(remarks.append):
                state.aside(SAVING, write_files, files, export.document)
            first, *others = files
            state.say(f"Saved {first.resolve()}" + (f" and {len(others)} more." if others else ""), "collected")
            for remark in remarks:
                state.say(f"· {remark}", "collected")
            then(path)

        if taken := state.aside(SAVING, lambda: [target for target in files if target.exists()]):
            what = (
                f"{taken[0]} exists" if len(taken) == 1 else f"{counted(len(taken), 'file')} such as {taken[0]} exist"
            )
            choices = [
                Choice("Choose another name", lambda: ask_where(state, export, stem, then), key="n"),
                Choice("Overwrite", write, key="o"),
            ]
            state.ask(Menu(export.label, lambda: choices, f"{what} already. Of what you overwrite, a copy is kept."))
        else:
            write()

    state.ask(Prompt(export.label, stem + ending, "Enter saves under this name. Type to replace it.", accept))


def stem_of(scene: Scene) -> str:
    return Path(scene.source_name).stem.replace(" ", "-")


def ask_to_save(state: State, view: str | None = None, then: Callable[[], object] = lambda: None) -> None:
    """Ask for a file name, and save what is on screen, or would be in another view."""
    scene = state.scene.showing(view or state.scene.view)
    of_frame = scene.of_frame
    name = scene.source_name
    from_toml = name.endswith(".toml")
    stem = name.removesuffix(".toml") if from_toml else ("my-" if of_frame or scene.changed else "") + stem_of(scene)

    def saved(path: Path) -> None:
        state.move(partial(named, frame=of_frame), str(path))
        state.settle(FRAME if of_frame else PLAN, saved=True)
        then()

    document = "frame" if of_frame else "scenario"
    ask_where(
        state, Export(f"Save the {document}", "toml", lambda path: {path: scene_text(scene)}, document), stem, saved
    )
