"""The app on a real pseudo-terminal, over a line that may be rough."""

import base64
import ctypes
import os
import re
import shlex
import shutil
import signal
import subprocess
import sys

import psutil
import pytest

from aloha_tui import load
from support import COMMAND
from support.terminal import END, RIGHT

START = "step 0 of 9"
EDIT = "i/8\r3"
ENDLESS = ("--runs", "1e9")
FAULTY = """
from aloha_tui.cli.main import run
from aloha_tui.tui.views.decode import DecodeView
DecodeView.{} = lambda self: 1 / 0
run()
"""


def test_the_tour_and_the_curves(terminal):
    screen = terminal().until(START)
    for step in range(1, 10):
        before = len(screen.output)
        screen.send(RIGHT).until(f"step {step} of 9").settle(0.1)
        assert len(screen.output) - before < 2000
    assert "collected 7 of 10" in screen.text
    screen.send("2").until("1,000 runs ─").until("0.462").catch_up().settle()
    assert screen.read(1) == 0
    assert (screen.send("q").status(), screen.restored) == (0, True)


@pytest.mark.slow
@pytest.mark.parametrize("busy", ["sweeping", "compiling"])
@pytest.mark.parametrize(("ending", "status"), [("q", 0), ("\x03", 130), (signal.SIGTERM, 1)])
def test_every_ending_restores_the_terminal(terminal, tmp_path, busy, ending, status):
    cache = {"NUMBA_CACHE_DIR": str(tmp_path / "empty")} if busy == "compiling" else {}
    screen = terminal(*ENDLESS, env=cache).until("peak T")
    children = psutil.Process(screen.process.pid).children()
    assert bool(children) == ("compiling" in screen.text) == bool(cache)
    screen.send(ending) if isinstance(ending, str) else screen.process.send_signal(ending)
    assert (screen.status(), screen.restored) == (status, True)
    assert not any(child.is_running() for child in children)


@pytest.mark.slow
@pytest.mark.parametrize("broken", ["_ask_for_slots", "derived"], ids=["in a key", "in a drawing"])
def test_an_internal_error_restores_the_terminal_and_keeps_the_frame(terminal, broken):
    screen = terminal(command=(sys.executable, "-c", FAULTY.format(broken))).until(START)
    assert (screen.send(EDIT).until("tour *").send("p" if broken == "derived" else "t").status(), screen.restored) == (
        1,
        True,
    )
    assert b"internal error: ZeroDivisionError" in screen.output
    assert b"An edited frame is kept" in screen.output
    assert b"Traceback" not in screen.output


@pytest.mark.slow
@pytest.mark.parametrize("sighup", [True, False])
def test_a_dropped_line_ends_the_app_and_the_next_start_offers_the_frame(terminal, sighup):
    screen = terminal(controlling=sighup).until(START).send(EDIT).until("tour *")
    screen.hang_up()
    assert screen.status() == 1
    again = terminal().until("Recover a frame").send("r").until("spatio-temporal: 9")
    assert again.send("qd").status() == 0
    assert "Recover" not in terminal().until(START).text


def test_a_read_only_home_still_keeps_the_frame(terminal, tmp_path):
    (tmp_path / "state").touch()
    assert terminal().until(START).send(EDIT).until("tour *").send("\x03").status() == 130
    assert "tour *" not in terminal().until("Restore it").send("r").until("recover… *").text


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("bash"), reason="needs a shell with job control")
@pytest.mark.parametrize("wrapper", [(), ("sh", "-c", '"$@"; exit $?', "wrapper")], ids=["alone", "in a script"])
def test_suspend_and_resume(terminal, wrapper):
    shell = terminal(command=("bash", "--norc", "--noediting", "-i"), env={"HISTFILE": os.devnull})
    shell.send(shlex.join([*wrapper, *COMMAND]) + "\n").until(START)
    shell.send("\x1a").until("Stopped").until(lambda: shell.restored).screen.reset()
    shell.send("fg; exit\n").until(START).send(RIGHT).until("step 1 of 9").send("q")
    assert (shell.status(), shell.restored) == (0, True)


def test_noise_and_keys_in_a_bunch(terminal):
    screen = terminal().until(START).send(b"\xe9\xff\xc3\x28\x80\x1b[<0;99999;99999M\x1b[999;999u\x1b[<;;M")
    screen.catch_up()
    screen.send("\x1b" + END).until("step 9 of 9")
    screen.send("?\x1bb").until("B1  hears")
    screen.send("2\r\x1b[200~4,5\x1b[201~\r").until("δ 4.5")
    assert screen.send("q").status() == 0


@pytest.mark.slow
@pytest.mark.skipif(not hasattr(ctypes.CDLL(None), "tgkill"), reason="needs Linux")
def test_a_signal_that_does_not_interrupt_the_idle_loop_is_still_answered(terminal):
    screen = terminal().until(START)
    screen.settle(2)
    pid = screen.process.pid
    other = min(thread.id for thread in psutil.Process(pid).threads() if thread.id != pid)
    ctypes.CDLL(None).tgkill(pid, other, signal.SIGTERM)
    assert screen.status() == 1


@pytest.mark.slow
def test_resizing_down_to_one_cell_and_back(terminal):
    screen = terminal().until(START)
    for view in "23451":
        screen.send(view).resize(1, 1)
        screen.read(0.2)
        screen.resize(40, 10)
        screen.until("Too small").resize(80, 24)
        screen.until("q quit")
    fresh = terminal().until("q quit").text.split("\n")[1:]
    screen.until(lambda: screen.text.split("\n")[1:] == fresh)


@pytest.mark.slow
@pytest.mark.parametrize(("options", "environment"), [((), {"LC_ALL": "C"}), (("--glyphs", "ascii"), {})])
def test_every_byte_is_ascii(terminal, options, environment):
    screen = terminal("tour", "--runs", "5", *options, env=environment).until(START)
    for keys, words in {
        "]g": "Graph",
        "2": "peak T",
        "3": "tunnel",
        "4": "best for",
        "5": "mean lambda",
        "?": "Help",
    }.items():
        screen.send(keys).until(words)
    assert screen.send("\x03").status() == 130
    assert screen.output.isascii()


@pytest.mark.slow
@pytest.mark.parametrize(
    ("environment", "used", "unused"),
    [
        ({"COLORTERM": "truecolor"}, rb"38;2;", rb"38;5;"),
        ({}, rb"38;5;", rb"38;2;"),
        ({"NO_COLOR": ""}, rb"38;5;", rb"38;2;"),
        ({"COLORTERM": "truecolor", "TERM": "screen-256color", "STY": "1.pts"}, rb"38;5;", rb"38;2;"),
        ({"TERM": "xterm"}, rb"[\[;]9\d[;m]", rb"38;"),
        ({"NO_COLOR": "1"}, rb";7[;m]", rb"\x1b\[([\d;]*;)?(3[0-8]|9\d)(;[\d;]*)?m"),
    ],
)
def test_colours_follow_the_terminal(terminal, environment, used, unused):
    output = terminal(env=environment).until(START).output
    assert re.search(used, output)
    assert not re.search(unused, output)


@pytest.mark.slow
def test_copying_reaches_the_local_clipboard(terminal):
    screen = terminal().until(START).send("ec").until("on your clipboard")
    copied = re.search(rb"\x1b\]52;c;([\w+/=]+)", screen.output)[1]
    assert base64.b64decode(copied) == b"aloha-tui decode tour --decoder spatio-temporal"


@pytest.mark.slow
def test_a_recovered_frame_is_kept_until_it_is_the_one_saved(terminal):
    terminal().until(START).send(EDIT).until("tour *").send("\x03").status()
    assert terminal().until("Restore it").send("rzs\rq").status() == 0
    assert terminal().until("Restore it").send("rs\rq").status() == 0
    assert "Recover" not in terminal().until("q quit").text


@pytest.mark.slow
@pytest.mark.parametrize("ending", ["q", "hang up", "kill"])
def test_last_goes_on_where_the_app_was_left(terminal, tmp_path, ending):
    screen = terminal("--runs", "20").until("peak T").send("k+mh3" + RIGHT).until("G = 0.610").until("simulation")
    screen.until(lambda: "━" not in screen.text.split("\n")[2]).catch_up()
    before = screen.text
    if ending == "kill":  # or a line so dead that the app is still running
        screen.until(lambda: any("0.61" in file.read_text() for file in tmp_path.glob("state/*/last.json"))).close()
    else:
        screen.send("q") if ending == "q" else screen.hang_up()
        screen.status()
    assert terminal().until(START).send("q").status() == 0
    again = terminal("--last")
    again.until(lambda: again.text == before).send("2").until("spatio-temporal, δ 3 ").until("and-or heuristic")


@pytest.mark.slow
def test_last_brings_an_edited_frame_back_without_asking(terminal):
    screen = terminal().until(START).send(EDIT).until("tour *")
    screen.hang_up()
    screen.status()
    again = terminal("--last").until("Editing U8").until("tour *")
    assert "Recover" not in again.text
    assert again.send("s\rq").status() == 0
    assert "Recover" not in terminal().until(START).text


@pytest.mark.slow
def test_the_kitty_protocol(terminal):
    screen = terminal().until(START).send("z").until("nothing to undo")
    screen.send("\x1b[57441;2u\x1b[57442;5u\x1b[57358u").settle()
    assert "nothing to undo" in screen.text
    screen.send("\x1b[1;129C").until("step 1 of 9")  # with Num Lock on
    assert screen.send("\x1b[1089;5u").status() == 130


@pytest.mark.slow
def test_a_terminal_with_wide_ambiguous_glyphs_gets_ascii(terminal):
    for column, is_wide in ((2, False), (3, True)):
        screen = terminal().until(START)
        screen.until(lambda screen=screen: b"\x1b[6n" in screen.output).send(f"\x1b[2;{column}R")
        screen.until("two cells wide").settle() if is_wide else screen.catch_up()
        assert (screen.text.isascii(), "two cells wide" in screen.text) == (is_wide, is_wide)
        assert screen.text.split("\n")[1].startswith(" 4 stations")


WITHOUT_TERMIOS = """
import signal, sys
sys.modules["termios"] = None
del signal.SIGHUP
from textual.app import App
from textual.drivers.headless_driver import HeadlessDriver
from aloha_tui.cli.main import run
from aloha_tui.tui.app import AlohaApp
App.get_driver_class = lambda self: HeadlessDriver
AlohaApp.on_ready = lambda self: self.exit(return_code=7)
run()
"""


@pytest.mark.slow
def test_without_termios_textuals_own_driver_is_used(terminal):
    assert terminal(command=(sys.executable, "-c", WITHOUT_TERMIOS)).status() == 7


@pytest.mark.slow
@pytest.mark.parametrize("ending", ["hang up", "kill"])
def test_a_plan_comes_back_also_after_another_app_has_run(terminal, tmp_path, ending):
    screen = terminal("town", "--view", "map", "--runs", "4").until("4 runs ─").send("iA")
    screen.until(lambda: list(tmp_path.glob("state/*/unsaved-*")))
    beside = terminal("crdsa", "--runs", "2").until("peak T")
    assert "Recover" not in beside.text  # as the first app is still at it
    assert beside.send("+q").status() == 0
    if ending == "kill":
        screen.close()
    else:
        screen.hang_up()
        screen.status()
    again = terminal().until("Recover a plan").send("rs").until("Save the scenario").send("plan\r").until("Saved")
    assert again.send("q").status() == 0
    assert load("plan.toml").stations == load("town").stations + 1
    assert "Recover" not in terminal().until(START).text


LEFT_LOADING = """
import threading, time
from aloha_tui.cli import main
from aloha_tui.simulation.native import machine_code

def load():
    while True:
        machine_code.this_machine()

threading.Thread(target=load, daemon=True).start()
time.sleep(0.05)
import atexit; atexit.register(print, "libraries taken apart")
main.main = lambda arguments: 3
main.run()
"""


@pytest.mark.slow
def test_an_end_while_a_library_loads_leaves_that_library_alone():
    ended = subprocess.run([sys.executable, "-c", LEFT_LOADING], capture_output=True, check=False)
    assert (ended.returncode, ended.stdout, ended.stderr) == (3, b"", b"")
