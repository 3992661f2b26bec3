"""What the files among a study's values held, so that a saved scene needs none of them."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from os.path import expanduser
from pathlib import Path
from typing import Any

from aloha_tui.formats.reading import names_file
from aloha_tui.model.declaration import Kind
from aloha_tui.model.scenario import PARAMETERS, plain
from aloha_tui.studies.values import parted, studied_parameter
from aloha_tui.text import InputError


@dataclass(frozen=True)
class NamedFile:
    key: str
    name: str
    value: Any

    def as_table(self) -> dict[str, object]:
        return {"key": self.key, "name": self.name, "value": plain(self.value)}


def _read(item: object) -> NamedFile:
    if isinstance(item, NamedFile):
        return item
    if not isinstance(item, Mapping) or item.keys() != {"key", "name", "value"}:
        raise InputError("is not a list of tables with key, name and value. Leave it out to read the files again.")
    parameter = studied_parameter(str(item["key"]))
    return NamedFile(parameter.name, str(item["name"]), parameter.read(item["value"]))


NAMED_FILES: Kind[tuple[NamedFile, ...]] = Kind(
    lambda items: tuple(map(_read, items if isinstance(items, list | tuple) else [items])),
    str,
    lambda files, _: files,
    "TABLES",
)


def _names(key: str | None, values: str) -> list[str]:
    return [value for value in parted(PARAMETERS[key], values) if names_file(value)] if key and values else []


def files_in(
    key: str | None, values: str, known: Iterable[NamedFile], folder: Path, *, anew: bool
) -> tuple[NamedFile, ...]:
    """Read the files that a study's values name.

    A known one is read again only if that is asked, and it is still there.
    """
    held = {file.name: file for file in known if file.key == key}

    def file(name: str) -> NamedFile:
        assert key
        path = folder / expanduser(name)  # noqa: PTH111 (pathlib's raises for an unknown user)
        if name in held and not (anew and path.is_file()):
            return held[name]
        return NamedFile(key, name, PARAMETERS[key].read(str(path)))

    return tuple(map(file, dict.fromkeys(_names(key, values))))


def with_contents(key: str | None, values: str, files: Iterable[NamedFile]) -> object:
    held = {file.name: file.value for file in files if file.key == key}
    return tuple(held.get(value, value) for value in parted(PARAMETERS[key], values)) if key and held else values
