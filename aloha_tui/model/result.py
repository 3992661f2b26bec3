"""What every result of the public API can do. The work is done layers above, and imported on first use."""

from typing import Any


class Result:
    def rows(self) -> list[dict[str, Any]]:
        """The table that CSV holds, as pandas.DataFrame takes it."""
        from aloha_tui.api.results import rows_of

        return rows_of(self)

    def _repr_mimebundle_(self, **_: object) -> dict[str, str]:
        from aloha_tui.api.results import shown_in_a_notebook

        return shown_in_a_notebook(self)
