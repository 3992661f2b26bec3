"""Words as the user's shell quotes and splits them. On Windows a backslash parts folders, and escapes nothing."""

import re
import shlex
import sys

WINDOWS = sys.platform == "win32"


def shell_word(word: str) -> str:
    """Quote a word so that the shell passes it on unchanged."""
    if not WINDOWS:
        return shlex.quote(word)
    if re.fullmatch(r"[\w+=:./\\-]+", word):
        return word
    # Both cmd.exe and PowerShell know double quotes. Backslashes are doubled only before one.
    return '"' + re.sub(r'(\\*)("|\Z)', lambda end: 2 * end[1] + '\\"' * len(end[2]), word) + '"'


def shell_line(*words: str) -> str:
    return " ".join(map(shell_word, words))


def split_words(text: str) -> list[str]:
    """Split an option's value at the spaces outside quotes. Raises ValueError if a quote is not closed."""
    lexer = shlex.shlex(text, posix=True)
    lexer.whitespace_split, lexer.commenters, lexer.escape = True, "", "" if WINDOWS else "\\"
    return list(lexer)


def inner_word(word: str) -> str:
    """Quote a word for `split_words`, with the kind of quote that `shell_word` will not put around the whole."""
    if re.fullmatch(r"""[^\s'"]+""" if WINDOWS else r"""[^\s'"\\]+""", word):
        return word
    return shlex.quote(word) if WINDOWS else '"' + re.sub(r'(["\\])', r"\\\1", word) + '"'
