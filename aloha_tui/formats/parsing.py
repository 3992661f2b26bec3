"""From text to tables, with a line number for what is wrong."""

import json
import re
import tomllib
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, TypeVar

from aloha_tui.text import InputError, key_name, printable, quoted

T = TypeVar("T")
MOST_TOML_BYTES = 32_000_000
MOST_BESIDE_PLACES = 2_000_000
"""TOML is slow to read, but for the one string of a population's places."""
MOST_DEPTH = 16
# A value that people leave unquoted and TOML does not take: x^2, torus, 3,5, .5, 0.1:1:0.1.
_BARE_VALUE = re.compile(r"""(?m)^([ \t]*[^\s=#"'\[{][^=#"'\n]{0,40}=[ \t]*)([^\s"'\[{#][^"#\n]{0,4000})""")
_DECIMAL_COMMA = re.compile(r"(=[ \t]{0,8}-?\d{1,20}),(\d{1,20})(?=[ \t]{0,8}[,}])")
_NO_LEADING_ZERO = re.compile(r"(=[ \t]{0,8}-?)(\.\d{1,20})(?=[ \t]{0,8}[,}])")


def _without_places(text: str) -> str:
    return re.sub(r'places = "[-+\d.e ;]*+"', "", text)


def fits_toml(text: str) -> bool:
    """Whether a TOML text keeps to the limits on size.

    A frame's places and draws do not count against the tighter one.
    """
    if len(text) > MOST_TOML_BYTES:
        return False
    rest = _without_places(text)
    return len(re.sub(r"_db = \[\[[^=\n]*+", "", rest)) <= MOST_BESIDE_PLACES and len(rest) <= 4 * MOST_BESIDE_PLACES


def parse_toml(text: str) -> dict[str, Any]:
    """Parse TOML. Decimals stay text, so that `runs = 1.000` can be queried instead of read as 1."""
    if not fits_toml(text):
        raise InputError(f"the file is larger than {MOST_BESIDE_PLACES // 10**6} MB, the most for TOML.")
    if re.search(
        r"""(?:\.[ \t]{0,8}(?:[\w-]{1,40}|"[^"\n]{0,40}"|'[^'\n]{0,40}')[ \t]{0,8}){17}""", _without_places(text)
    ):
        raise _too_deep()
    with _syntax_errors(text):
        try:
            return _shallow(tomllib.loads(text, parse_float=str))
        except tomllib.TOMLDecodeError:
            return _shallow(tomllib.loads(_mended(text), parse_float=str))


def _mended(text: str) -> str:
    """Repair the slips in a TOML text that have only one meaning, such as a word without quotes.

    The lines stay the same.
    """

    def quote(match: re.Match[str]) -> str:
        value = match[2].strip()
        return match[1] + (value if value in ("true", "false") else json.dumps(value, ensure_ascii=False)) + " "

    # Text in triple quotes is the user's own and stays as it is.
    parts = re.split(r"""(\"\"\"|''')""", text)
    for index in range(0, len(parts), 4):
        part = re.sub("[\u00a0\u2000-\u200b\u202f]", " ", parts[index])
        part = re.sub(r"(?m)(=[ \t]{0,8})[“„‘]([^\n\"“”‘’]{0,4000})[”“’]", r'\1"\2"', part)
        part = _NO_LEADING_ZERO.sub(r"\g<1>0\2", _DECIMAL_COMMA.sub(r"\1.\2", part)) if "{" in part else part
        parts[index] = _BARE_VALUE.sub(quote, part)
    return "".join(parts)


def parse_json(text: str) -> Any:
    def without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        if len(table := dict(pairs)) < len(pairs):
            seen: set[str] = set()
            for key, _ in pairs:
                if key in seen:
                    raise InputError(f"{quoted(key)} is given twice. Keep one.", key)
                seen.add(key)
        return table

    with _syntax_errors(text):
        return _shallow(json.loads(text, object_pairs_hook=without_repeats))


def _shallow(tree: T) -> T:
    level: list[object] = [tree]
    for _ in range(MOST_DEPTH):
        branches = (
            node.values() if isinstance(node, dict) else node for node in level if isinstance(node, dict | list)
        )
        level = [node for branch in branches for node in branch if isinstance(node, dict | list)]
    if level:
        raise _too_deep()
    return tree


def _too_deep() -> InputError:
    return InputError(f"the file nests more than {MOST_DEPTH} levels deep. Is it the right one?")


@contextmanager
def _syntax_errors(text: str) -> Iterator[None]:
    try:
        yield
    except RecursionError:
        raise _too_deep() from None
    except InputError:
        raise
    except ValueError as error:
        if isinstance(error, json.JSONDecodeError) and _is_cut_off(text):
            raise InputError("the file ends before its last bracket closes. Copy or save it again.") from None
        lines = text.split("\n")
        number = min(int(match[1]), len(lines)) if (match := re.search(r"line (\d+)", str(error))) else len(lines)
        cause = re.split(r" \(at |: line |\. |; ", str(error))[0].replace(
            "Cannot overwrite a value", "A key is repeated"
        )
        shown = f" in {quoted(lines[number - 1].strip())}" if lines[number - 1].strip() else ""
        cause = printable(cause[:1].lower() + cause[1:100])
        backslash = " A backslash needs single quotes around the text." if "unescaped" in cause.lower() else ""
        raise InputError(f"line {number}: {cause}{shown}. Mend that line.{backslash}") from None


def _is_cut_off(text: str) -> bool:
    return text.count("{") > text.count("}") and not text.rstrip().endswith("}")


@contextmanager
def with_line_numbers(text: str) -> Iterator[None]:
    """Put the line of the key, or of entry N of a list of tables (`users N`), before an InputError's message."""
    try:
        yield
    except InputError as error:
        key, _, entry = (error.key or "").rpartition(" ")
        if key not in ("users", "stations") or not entry.isdecimal():
            key, entry = error.key or "", ""
        lines = [line.partition("#")[0] for line in text.split("\n")]
        starts = [
            number
            for number, line in enumerate(lines, 1)
            if key and key_name(re.split("[=:]", line)[0].strip(" \t\"'[]")) == key_name(key)
        ]
        if entry and starts and not lines[starts[0] - 1].lstrip().startswith("[["):
            starts = [n for n, line in enumerate(lines, 1) if n >= starts[0] for _ in range(line.count("{"))]
        if chosen := starts[int(entry or 1) - 1 :]:
            raise InputError(f"line {chosen[0]}: {error}", error.key) from None
        raise
