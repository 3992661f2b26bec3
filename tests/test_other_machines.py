"""What Windows, a Mac, a notebook, a container or another locale does otherwise than the machine of these tests."""

import csv
import json
import os
import re
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path

import mslex
import psutil
import pytest
from hypothesis import given
from hypothesis import strategies as st
from packaging.requirements import Requirement
from pypdf import PdfReader

from aloha_tui import Scenario, load, save, sweep
from aloha_tui.files.reports import Report
from aloha_tui.formats.folders import user_folders
from aloha_tui.model.result import Table
from aloha_tui.simulation.native import child
from aloha_tui.text import WorkError, shell
from aloha_tui.views.decode.state import DecodeState
from support import COMMAND, ROOT
from support.values import FILES

SMALL = "sweep --stations 4 --slots 5 --runs 3 --loads 0.5,1"


@pytest.fixture
def windows(monkeypatch):
    monkeypatch.setattr(shell, "WINDOWS", True)


def test_the_compiler_does_not_leave_its_requests_on_standard_input():
    """On Windows, NumPy's import would wait for ever beside a read of that pipe."""
    compiler = child.Child()
    try:
        with pytest.raises(child.CompilerError):
            compiler.compile("nothing")
        assert Path(f"/proc/{compiler._process.pid}/fd/0").readlink() == Path(os.devnull)
        assert os.getpgid(compiler._process.pid) != os.getpgid(0)
    finally:
        compiler.close()
    assert not psutil.pid_exists(compiler._process.pid)


def test_on_windows_ctrl_c_does_not_reach_the_compiler(monkeypatch):
    started = {}
    monkeypatch.setattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0x200, raising=False)
    monkeypatch.setattr(subprocess, "Popen", lambda command, **options: started.update(options))
    child.Child()
    assert started["creationflags"] == 0x200


@pytest.mark.usefixtures("windows")
def test_on_windows_a_variation_keeps_its_backslashes(run):
    Path(name := r"C:\data\sites.csv").write_text(FILES["sites.csv"])
    assert len(run(SMALL, "--compare", f"layout={name}", "--format", "json").json["compare"]) == 1


@pytest.mark.usefixtures("windows")
def test_on_windows_the_copied_command_is_one_for_cmd(app, run):
    session = app(runs="2", loads="0.5", degrees="0.5x^2+0.5x^3").press("k").set("degrees", "x^3").settle()
    command = session.press("e c").app.clipboard
    assert '--degrees "x^3" ' in command
    assert run("", *mslex.split(command)[1:], "--format", "csv").out == session.state.page.report().as_csv()


@pytest.mark.parametrize("on_windows", [False, True])
@given(st.text(""" ab'"\\^%&#$=""", min_size=1))
def test_any_value_of_a_variation_comes_back_from_its_command(monkeypatch, on_windows, value):
    monkeypatch.setattr(shell, "WINDOWS", on_windows)
    line = shell.shell_line("--compare", f"title={shell.inner_word(value)} slots=2")
    _, variation = mslex.split(line, like_cmd=False) if on_windows else shell.shlex.split(line)
    assert shell.split_words(variation) == [f"title={value}", "slots=2"]


@pytest.fixture
def held(monkeypatch):
    """Has another program hold `out.*` for so many tries to replace it."""
    replace, refusals = Path.replace, []

    def refusing(new, target):
        if target.stem == "out" and refusals and refusals.pop():
            raise PermissionError(13, "Access is denied")
        return replace(new, target)

    monkeypatch.setattr(Path, "replace", refusing)
    monkeypatch.setattr("aloha_tui.files.writing.PAUSES", (0, 0))
    return lambda tries: refusals.extend([True] * tries)


@pytest.mark.parametrize(("tries", "warned"), [(2, False), (3, True)])
def test_a_refused_checkpoint_does_not_end_a_sweep(run, held, tries, warned):
    held(tries)
    status, _, err = run(f"{SMALL} --output out.json")
    assert (status, "The sweep goes on" in err, load("out.json").runs) == (0, warned, 3)


@pytest.mark.parametrize("words", [f"{SMALL} --output out.json", "map --runs 2 --output out.csv"])
def test_a_result_that_its_file_refuses_is_kept_elsewhere(run, held, words):
    run(words.replace("out.", "free."))
    held(100)
    status, _, err = run(words)
    kept = Path(re.search(r"The result is in (.*)", err)[1])
    assert (status, kept.read_bytes()) == (1, next(Path().glob("free.*")).read_bytes())


def test_so_is_one_from_python(held):
    held(100)
    with pytest.raises(WorkError, match="access is denied") as refusal:
        save(curves := sweep(Scenario(runs=2, loads=0.5)), "out.json")
    assert load(str(refusal.value).rpartition(" ")[2]) == curves


@pytest.mark.parametrize(("machine", "takes_the_latest"), [("x86_64", False), ("arm64", True)])
def test_an_intel_mac_gets_the_last_numba_with_wheels_for_it(machine, takes_the_latest):
    listed = map(Requirement, tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"])
    mac = {"sys_platform": "darwin", "platform_machine": machine}
    bounds = [own.specifier for own in listed if own.name == "numba" and (not own.marker or own.marker.evaluate(mac))]
    assert [all(version in bound for bound in bounds) for version in ("0.62.1", "0.63")] == [True, takes_the_latest]


@pytest.mark.slow
def test_option_and_shift_in_a_line_of_text(terminal):
    screen = terminal().until("step 0 of 9").send("sone two\x1bb\x1bb\x1bf1").until("one 1two")
    screen.send("\x1b\x1b[C\x1b\x7fthree").until("one three")
    screen.send("\x1b[32;2;32uX\x1b[127;2uY\x1b[1;3D\x1b[127;3u\r").until("Saved")
    assert load("one Y.toml") == load("tour")
    screen.send("?\x1bb").until("B1  hears")


@pytest.mark.parametrize(
    ("keys", "typed"),
    [
        ("M y shift+space F x shift+backspace", "My F"),
        ("a space b meta+b c meta+f d", "a cbd"),
        ("a space b alt+left alt+left meta+d c", "cb"),
        ("a space b meta+backspace c", "a c"),
    ],
)
@pytest.mark.parametrize("dialog", ["s", "o"])
def test_keys_in_a_line_of_text(app, dialog, keys, typed):
    assert app().press(f"{dialog} {keys}").state.dialog.line.text == typed


def test_outside_a_line_of_text_those_are_escape_and_a_key(app):
    session = app().press("? meta+right")
    assert (session.state.dialog, session.scene[DecodeState].step) == (None, 1)


@pytest.mark.parametrize(("backend", "kept"), [("notebooks_own", False), ("svg", True)])
def test_a_notebooks_backend_does_not_stop_a_figure(backend, kept):
    code = "import aloha_tui as a, os; a.save(a.sweep(a.Scenario(runs=1)), 'f.pdf'); import matplotlib as m; "
    code += "print(os.environ['MPLBACKEND'], m.get_backend(auto_select=False))"
    said = subprocess.check_output([sys.executable, "-c", code], env=os.environ | {"MPLBACKEND": backend}, text=True)
    assert (said.split(), len(PdfReader("f.pdf").pages)) == ([backend, backend if kept else "None"], 1)


def test_a_matplotlibrc_changes_no_figure(run):
    import matplotlib

    run(f"{SMALL} --output f.png")
    plain = Path("f.png").read_bytes()
    with matplotlib.rc_context({"axes.formatter.use_mathtext": True, "text.usetex": True, "axes.facecolor": "black"}):
        run(f"{SMALL} --output f.png")
    assert Path("f.png").read_bytes() == plain


def test_without_a_home(run, app, monkeypatch, tmp_path):
    for name in ("HOME", "XDG_CONFIG_HOME", "XDG_STATE_HOME", "XDG_CACHE_HOME"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setattr("pwd.getpwuid", lambda user: {}[user])
    assert run(SMALL).status == 0
    app().press(":").type("theme: light")
    assert app().state.look.theme == "light"
    assert [path.name for path in (tmp_path / "temporary").glob("*/*")] == ["look.toml"]


def test_data_is_utf_8_under_any_locale(run, monkeypatch):
    Path(name := "Zürich東京.csv").write_text(FILES["sites.csv"])
    monkeypatch.setenv("LC_ALL", "C")
    words = ["study", "layout", f"{name};grid", "--runs", "2", "--loads", "0.5"]
    assert (name in run("", *words, "--format", "csv").out, run("", *words).out.isascii()) == (True, True)


@given(st.text(""" ;,"'=+-@x\t\n"""))
def test_no_cell_is_a_formula_whether_a_spreadsheet_splits_at_commas_or_semicolons(name):
    text = Report({}, Table(("a", "b", "c"), [(name, 1, name)])).as_csv()
    for delimiter in ",;":
        cells = [cell for row in csv.reader(text.splitlines(), delimiter=delimiter) for cell in row]
        assert not [cell for cell in cells if cell.lstrip().startswith(tuple("=+-@"))]
    assert list(csv.reader(text.splitlines()))[1][0].replace("'", "") == re.sub(r"\s", " ", name).replace("'", "")


@pytest.mark.parametrize(
    ("typed", "offered"),
    [
        ("paper-", "paper-delta3 paper-delta7 paper-reach"),
        ("--de", "--decoder --degrees --delta --devices"),
        ("tr", "traffic"),
        ("town --view ma", "map"),
        ("--view ma", "map"),
        ("sweep paper-r", "paper-reach"),
    ],
)
def test_a_shell_completes_the_words_of_the_implied_app(run, monkeypatch, typed, offered):
    monkeypatch.setenv("_ALOHA_TUI_COMPLETE", "complete_bash")
    monkeypatch.setenv("COMP_WORDS", f"aloha-tui {typed}")
    monkeypatch.setenv("COMP_CWORD", str(len(typed.split())))
    assert sorted(run("").out.split()) == offered.split()


def test_completion_offers_files_beside_presets(run, monkeypatch):
    Path("town-north.toml").touch()
    monkeypatch.setenv("_ALOHA_TUI_COMPLETE", "complete_bash")
    monkeypatch.setenv("COMP_WORDS", "aloha-tui map tow")
    monkeypatch.setenv("COMP_CWORD", "2")
    assert run("").out.split() == ["town", "town-north.toml"]


def test_the_usage_has_one_pair_of_brackets(run):
    assert " [SOURCE]" in run("sweep --help").out


def test_a_whole_command_gives_json_in_a_bare_environment():
    done = subprocess.run([*COMMAND, *SMALL.split(), "--format", "json"], env={"LC_ALL": "C"}, capture_output=True)
    assert (done.stderr, len(json.loads(done.stdout)["points"])) == (b"", 8)


@pytest.mark.parametrize("mine", [True, False])
def test_a_spare_folder_of_another_user_is_not_used(monkeypatch, mine):
    user = os.getuid() + (not mine)
    monkeypatch.setattr("os.getuid", lambda: user)
    spare = Path(tempfile.gettempdir(), f"aloha-tui-{user}")
    assert spare in user_folders("state")
    spare.mkdir(exist_ok=True)
    assert (spare in user_folders("state")) == mine


def test_a_saved_figure_is_also_printed_only_on_a_terminal(run):
    assert run(f"{SMALL} --output f.svg").out == ""
