"""Paths in files that are made to be passed on. An absolute one would give away the user's name and folders."""

import os
import re
from collections import Counter
from collections.abc import Iterable

_ABSOLUTE = re.compile(r"""(?<![^\s=;,'"])(?:[A-Za-z]:)?[/\\~]""")


def without_folders(command: str) -> str:
    """A command line in which each file that is named by an absolute path has only its name."""
    at = 0
    while start := _ABSOLUTE.search(command, at):
        at = start.start()
        # A folder's name may hold spaces and quotes, so only the file system can tell where a path ends.
        ends = (at + slash.end() for slash in re.finditer(r"[/\\]", command[at : at + 4096]))
        folders = [end for end in ends if _is_folder(command[at:end])]
        command, at = command[:at] + command[max(folders, default=at) :], at + 1
    return command


def _is_folder(quoted: str) -> bool:
    """Whether a part of a command line names a folder. Within --compare, it is quoted a second time."""
    once = quoted.replace("""'"'"'""", "'")
    texts = (once, re.sub(r"\\(.)", r"\1", once), once.replace("""'"'"'""", "'"))
    return any(os.path.isdir(os.path.expanduser(text)) for text in texts)  # noqa: PTH111, PTH112 (pathlib's raise)


def file_names(texts: Iterable[str]) -> dict[str, str]:
    """For each absolute path among the texts, its file's name. Different files of one name are numbered."""
    texts = list(dict.fromkeys(texts))
    paths = [text for text in texts if os.path.isabs(text)]  # noqa: PTH117
    names, seen = {}, Counter(text for text in texts if text not in paths)
    for path in paths:
        seen[name := os.path.basename(path)] += 1  # noqa: PTH119
        names[path] = name if seen[name] == 1 else f"({seen[name]}) {name}"
    return names
