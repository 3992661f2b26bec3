"""A file as the user names it, FILE or FILE#NAME, and the account that its reader gives of it."""

import os
import re
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

from aloha_tui.formats.reading import PRESETS, read_bytes, user_path
from aloha_tui.text import InputError, counted, log, printable, quoted, some_of
from aloha_tui.text.errors import ChoiceError
from aloha_tui.text.shell import shell_word
from aloha_tui.text.warnings import note

MOST_LISTED, MOST_SPELLED = 24, 4
ALL = "all"
"""The pick that takes everything in a file as it stands."""


def split_name(name: str | os.PathLike[str]) -> tuple[Path, str]:
    """Split a file's name into its path and the picks from # on. A file whose own name has the # wins."""
    text = os.fspath(name)
    for end in (len(text), *(match.start() for match in reversed(list(re.finditer("#", text[:4000]))))):
        if end and os.path.isfile(path := user_path(text[:end])):  # noqa: PTH113 (pathlib's raises for a long name)
            return path, text[end:]
    return user_path(text), ""


class UserFile:
    """A file that a user has named, with its picks.

    Readers ask it what the user has picked, and tell it what they have done. `finish` passes that on.
    """

    def __init__(self, name: str | os.PathLike[str]) -> None:
        self.path, self.picks = split_name(name)
        self.name = f"{self.path}{self.picks}"
        self.suffix = self.path.suffix.lower()
        self.beside: Callable[[str], bytes | None] = self._read_sibling
        """Reads the file of the same name with another extension. In a zip, this and `suffix` are the member's."""
        self._unused = self.picks
        self._offered: list[str] = []
        self._clauses: list[str] = []
        self._warnings: list[str] = []

    def _read_sibling(self, suffix: str) -> bytes | None:
        paths = (self.path.with_suffix(spelling) for spelling in (suffix, suffix.upper()))
        return next((read_bytes(path) for path in paths if path.is_file()), None)

    @property
    def users_own(self) -> str | None:
        """The file's name, or None for a preset's, whose place in the installation is not to be shown."""
        return None if self.path.parent == PRESETS else self.name

    @property
    def label(self) -> str:
        """What to call its contents. Only the part after the last slash is saved, so a pick must have none."""
        return f"{self.path if self.users_own else self.path.name}{self.picks.replace('/', '-')}"

    def picked(self, options: Iterable[str], *, offer: bool = True) -> list[str]:
        """Those of the options that the name picks. Case counts only where it tells two apart."""
        options, picks = [option for option in dict.fromkeys(options) if option.strip()], []
        self._offered += options if offer else []
        for flags in (0, re.IGNORECASE):
            for option in sorted(options, key=len, reverse=True) if self._unused else ():
                pattern = rf"#\s*{re.escape(option.strip())}\s*(?=#|$)"
                self._unused, count = re.subn(pattern, "", self._unused, flags=flags)
                picks += [option] if count else []
        return picks

    def picked_like(self, pattern: str) -> list[str]:
        """The picks that match a regular expression, in their order. Several readers may ask for the same one."""
        self.picked(picks := re.findall(rf"#({pattern})(?=#|$)", self.picks, re.IGNORECASE), offer=False)
        return picks

    def has_pick(self, word: str) -> bool:
        return bool(self.picked_like(word))

    def one_of(self, options: Sequence[str], what: str) -> str:
        """The option that is picked, or the only one. `what` ends the sentence "Several could be …"."""
        if len(picked := self.picked(options, offer=len(options) > 1)) > 1:
            raise InputError(f"{some_of(picked)} are picked as {what}. Pick one.")
        if not picked and len(options) > 1:
            raise self.choice(f"Several could be {what}", options)
        return (picked or options)[0]

    def choice(self, problem: str, options: Sequence[str]) -> ChoiceError:
        """Make the error for a file that can be read in several ways. It lists the picks as they are typed."""

        # A pick that no reader has taken may be mistyped. If it is needed, a later stop asks for it.
        unused = self._unused.split("#")
        name = str(self.path) + "".join(f"#{pick}" for pick in self.picks.split("#") if pick not in unused)

        names = [f"{name.removesuffix('#' + option.partition('@')[0])}#{option}" for option in options[:MOST_SPELLED]]
        endings = [f"#{option}" for option in options[MOST_SPELLED:MOST_LISTED]]
        first, rest = (", ".join(shell_word(printable(word)) for word in words) for words in (names, endings))
        listed = first + (f", or end it likewise in {rest}" if rest else "")
        more = f" and {len(options) - MOST_LISTED:,} more" if len(options) > MOST_LISTED else ""
        problem = problem[0].lower() + problem[1:] if problem[1].islower() else problem
        error = ChoiceError(f"{problem}. Name it {'as one of ' if options[1:] else ''}{listed}{more}.")
        error.file, error.question, error.choices = name, problem, tuple(options)
        return error

    def say(self, clause: str) -> None:
        """Add a clause to the line that tells how the file was understood."""
        self._clauses.append(clause)

    def warn(self, text: str) -> None:
        self._warnings.append(text)

    def warn_of_rows(self, rows: Sequence[str], noun: str, what: str) -> None:
        if rows:
            more = f" and {len(rows) - 10:,} more" if len(rows) > 10 else ""
            self.warn(f"{counted(len(rows), noun)} {what}: {', '.join(rows[:10])}{more}.")

    def check_picks(self) -> None:
        """Refuse a pick that no reader has taken."""
        if unused := self._unused.strip("# "):
            offered = dict.fromkeys(self._offered)
            advice = f"Pick from {some_of(offered, MOST_LISTED)}." if offered else "Leave that out."
            raise InputError(f"it has nothing called {quoted(unused)} to pick. {advice}")

    def finish(self, contents: str) -> None:
        """Check the picks, and show the note on how the file was read, with its warnings.

        The presets' own files get none.
        """
        self.check_picks()
        shown = printable(self.path.name + self.picks)
        if self.users_own:
            note(printable(f"Read {shown}: {'; '.join([contents, *self._clauses])}."))
        for warning in self._warnings:
            log.warning(f"{shown}: {warning}")
