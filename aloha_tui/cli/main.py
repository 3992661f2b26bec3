"""The entry point: it picks the command, and turns every ending into a message and an exit status."""

import gc
import logging
import os
import re
import sys
import threading
import traceback
from functools import cache
from importlib import import_module
from typing import TYPE_CHECKING, NoReturn

from aloha_tui.cli.console import ARGUMENTS, Stopped, mend_environment, stop_on_signals, tell, write_in
from aloha_tui.cli.given import Given
from aloha_tui.display.cells.glyphs import detect_glyphs
from aloha_tui.files.presets import preset_names
from aloha_tui.formats.inputs import noting_inputs
from aloha_tui.simulation.counting import is_idle
from aloha_tui.simulation.native import loader
from aloha_tui.text import InputError, WorkError, quoted, suggestion, warnings_to
from aloha_tui.text.errors import INTERRUPTED
from aloha_tui.views.table import VIEWS

if TYPE_CHECKING:
    import typer

COMMANDS = ("app", "lesson", *("sweep" if view == "curves" else view for view in VIEWS), "paper", "presets")
"""Each is the function of that name, in its module in `cli/commands/`."""
SECONDS_FOR_THE_KERNEL = 0.1
"""Longer than a usual batch takes."""
_OWN_OPTIONS = ("--help", "-h", "--version", "--install-completion", "--show-completion")


def program(first_word: str = "") -> "typer.Typer":
    """The Typer program. If a command is named, it has only that one: loading all would delay the first paint."""
    import typer

    from aloha_tui.cli.overview import overview

    cli = typer.Typer(pretty_exceptions_enable=False, context_settings={"help_option_names": ["--help", "-h"]})
    cli.callback()(overview)
    for name in [first_word] if first_word in COMMANDS else COMMANDS:
        cli.command()(getattr(import_module(f"aloha_tui.cli.commands.{name}"), name))
    return cli


def _with_command(arguments: list[str]) -> list[str]:
    """Put `app` before arguments that start with no command, and read --max_rounds as --max-rounds."""
    if arguments and arguments[0] in _OWN_OPTIONS:
        return arguments
    arguments = [re.sub(r"^--[a-z_-]+", lambda name: name[0].replace("_", "-"), word) for word in arguments]
    word = arguments[0] if arguments else ""
    if word == "study":  # values such as -3:9:3 are no options
        arguments = [(" " if re.match(r"-[\d.]", argument) else "") + argument for argument in arguments]
    if word in COMMANDS:
        return arguments
    advice = suggestion(word, [*COMMANDS, *preset_names()])
    if word.isalpha() and not os.path.lexists(word) and any(f'"{name}"' in advice for name in COMMANDS):
        raise InputError(f"{quoted(word)} is not a command, a preset or a file. {advice}")
    return ["app", *arguments]


def _carry_out(words: list[str]) -> None:
    if "_ALOHA_TUI_COMPLETE" in os.environ:
        from aloha_tui.cli.overview import ImpliedApp

        (cli := program()).info.cls = ImpliedApp
        cli(words, prog_name="aloha-tui")
    elif words[0] == "app" and len(words) <= 2 and not words[-1].startswith("-"):
        from aloha_tui.cli.opening import open_app  # Typer would delay the first paint, to read no options

        open_app(words[1] if words[1:] else None, Given({}))
    else:
        program(words[0])(words, prog_name="aloha-tui")


def main(arguments: list[str]) -> int:
    mend_environment()
    ARGUMENTS.set(arguments)
    write_in(detect_glyphs(os.environ))
    try:
        try:
            # A file may be read once for each scenario that is compared.
            with warnings_to(cache(lambda text: tell(f"Warning: {text}")), notes_to=cache(tell)), noting_inputs({}):
                _carry_out(_with_command(arguments))
        finally:
            sys.stdout.flush()
    except SystemExit as end:
        return int(end.code or 0)
    except Stopped as stop:
        return stop.status
    except KeyboardInterrupt:
        return INTERRUPTED
    except BrokenPipeError:
        return 1
    except InputError as error:
        tell(str(error))
        return 2
    except MemoryError:
        tell("The memory ran out. Lower the load, devices, stations, slots or workers.")
        return 1
    except (WorkError, OSError) as error:
        tell(str(error))
        return 1
    except Exception as error:
        if os.environ.get("ALOHA_TUI_DEBUG"):
            traceback.print_exc()
        tell(f"aloha-tui met an internal error: {type(error).__name__}: {error}. ALOHA_TUI_DEBUG=1 shows where.")
        return 1
    return 0


def run() -> NoReturn:
    stop_on_signals()
    status = main(sys.argv[1:])
    loader.stop()
    logging.disable()  # a library's last words would follow the command's own
    for stream in filter(None, (sys.stdout, sys.stderr)):
        try:
            stream.flush()
        except OSError:  # Python would flush it again on its way out, and complain
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
    if not is_idle(within=SECONDS_FOR_THE_KERNEL):
        os._exit(status)  # a huge frame cannot be interrupted, and a normal exit would wait for it
    if any(thread.daemon for thread in threading.enumerate()):
        os._exit(status)  # a normal exit takes the libraries apart, which crashes a thread that is still in one
    gc.freeze()  # a last collection over the libraries would take longer than all the rest
    sys.exit(status)
