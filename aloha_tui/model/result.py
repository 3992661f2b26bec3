"""What every result of the public API can do."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from enum import Enum
from typing import Any, ClassVar, NamedTuple

from aloha_tui.text.paths import file_names


class Table(NamedTuple):
    columns: Sequence[str]
    rows: Sequence[Sequence[Any]]

    def cells(self) -> list[list[Any]]:
        """The rows in plain types, and with only the name of each file that was given by its absolute path."""
        rows = [[cell.value if isinstance(cell, Enum) else cell for cell in row] for row in self.rows]
        names = file_names(cell for row in rows for cell in row if isinstance(cell, str))
        return (
            [[names.get(cell, cell) if isinstance(cell, str) else cell for cell in row] for row in rows]
            if names
            else rows
        )

    def records(self) -> list[dict[str, Any]]:
        return [dict(zip(self.columns, row, strict=True)) for row in self.cells()]


class Result(ABC):
    picture: ClassVar[Callable[["Result"], dict[str, str]]]
    """Draws a result for a notebook. The layer `api` supplies it."""

    @abstractmethod
    def table(self) -> Table:
        """The table that CSV holds."""

    def rows(self) -> list[dict[str, Any]]:
        """The table that CSV holds, as pandas.DataFrame takes it."""
        return self.table().records()

    def _repr_mimebundle_(self, **_: object) -> dict[str, str]:
        return self.picture()
