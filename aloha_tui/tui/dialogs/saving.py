"""Asking where to write, and asking before anything is overwritten or dropped."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import NamedTuple

from aloha_tui.files.frames import frame_text
from aloha_tui.files.text import user_path
from aloha_tui.files.writing import check_writable, write_atomically
from aloha_tui.model.errors import InputError
from aloha_tui.model.phrases import counted
from aloha_tui.tui.desk import Desk
from aloha_tui.tui.dialogs.chooser import Choice, Menu
from aloha_tui.tui.dialogs.prompt import Prompt

_KINDS = (".toml", ".json", ".csv", ".svg", ".pdf", ".png")


class Export(NamedTuple):
    label: str
    extension: str
    files: Callable[[Path], Mapping[Path, str | bytes]]
    """The contents to write, given the path that the user chose."""


def ask_where(desk: Desk, export: Export, stem: str, then: Callable[[Path], object] = lambda _: None) -> None:
    ending = f".{export.extension}"

    def accept(typed: str) -> None:
        path = user_path(typed)
        if not path.name or typed.endswith("/"):
            raise InputError(f"The name is missing. Type one such as {stem}{ending}.")
        if path.suffix.lower() != ending:
            if path.suffix.lower() in _KINDS:
                raise InputError(f"This writes {export.extension.upper()}. End the name in {ending}.")
            path = path.with_name(path.name + ending)
        check_writable(path)
        files = export.files(path)

        def write() -> None:
            for target, content in files.items():
                write_atomically(target, content)
            first, *others = files
            desk.say(f"Saved {first.resolve()}" + (f" and {len(others)} more." if others else ""), "collected")
            then(path)

        if taken := [target for target in files if target.exists()]:
            what = (
                f"{taken[0]} exists" if len(taken) == 1 else f"{counted(len(taken), 'file')} such as {taken[0]} exist"
            )
            choices = [
                Choice("Choose another name", lambda: ask_where(desk, export, stem, then), key="n"),
                Choice("Overwrite", write, key="o"),
            ]
            desk.ask(Menu(export.label, lambda: choices, f"{what} already."))
        else:
            write()

    desk.ask(Prompt(export.label, stem + ending, "Enter saves under this name. Type to replace it.", accept))


def save_frame(desk: Desk, then: Callable[[], object] = lambda: None) -> None:
    sheet = desk.sheets.now

    def saved(path: Path) -> None:
        desk.sheets.settle(str(path))
        then()

    stem = sheet.name.removesuffix(".toml") if sheet.name.endswith(".toml") else "my-" + sheet.name.replace(" ", "-")
    ask_where(desk, Export("Save the frame", "toml", lambda path: {path: frame_text(sheet.frame)}), stem, saved)


def unless_unsaved(desk: Desk, proceed: Callable[[], object]) -> None:
    """Do something that drops the frame, but ask first if it holds edits."""

    def discard() -> None:
        desk.sheets.settle()
        proceed()

    choices = [
        Choice("Save it first", lambda: save_frame(desk, proceed), key="s"),
        Choice("Discard the edits", discard, key="d"),
        Choice("Cancel", lambda: None, key="c"),
    ]
    if desk.sheets.unsaved:
        desk.ask(Menu("Unsaved frame", lambda: choices, "The frame in Decode has edits that are not saved."))
    else:
        proceed()
