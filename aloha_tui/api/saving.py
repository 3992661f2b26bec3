"""Results as files, and as pictures in a notebook. What draws them is imported on first use."""

import os
from typing import Any

from aloha_tui.formats.reading import user_path
from aloha_tui.model.result import Result


def save(result: object, path: str | os.PathLike[str], **shown: Any) -> None:
    """Write a result as its command would. The extension picks the format.

    Curves take `metric`, `show`, `overlay`, `along` and `decoders`, a study `metric`, `heat` and `decoder`, and
    traffic `picture`, `metric` and `cursor`.
    """
    from aloha_tui.api.results import write

    write(result, user_path(os.fspath(path)), shown)


def _picture(result: Result) -> dict[str, str]:
    from aloha_tui.api.results import shown_in_a_notebook

    return shown_in_a_notebook(result)


Result.picture = _picture
