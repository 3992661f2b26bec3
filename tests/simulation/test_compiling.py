"""Cold starts: the compile, its cache, and what is done meanwhile."""

import json
import os
import shutil
import subprocess
import sys
import time
from pathlib import Path

import psutil
import pytest

from aloha_tui import Scenario, sweep
from aloha_tui.model.decoders import DECODERS
from aloha_tui.simulation.executors import Threads
from aloha_tui.simulation.native import cache, loader
from aloha_tui.simulation.sweeps.curves import Curves
from aloha_tui.simulation.sweeps.sweeping import refine
from support import COMMAND, PATIENCE, ROOT

SWEEP = "sweep --runs 400 --loads 0.5,1 --format json"
"""Too long to end without the compile."""
DEFAULT_PARTS = ["connect", "go", "hear_few", "peel"]


@pytest.fixture
def cold(monkeypatch):
    """An empty cache for the programs that a test starts, and a function that lists its parts."""
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(folder := Path("cache").absolute()))
    return lambda: {file.name.partition("-")[0]: file for file in sorted(folder.glob("*/*.part"))}


@pytest.fixture
def expected(run):
    return run(SWEEP).json


def swept(*command, **options):
    return json.loads(subprocess.check_output([*(command or COMMAND), *SWEEP.split()], **options))


def wait_until(condition):
    deadline = time.monotonic() + PATIENCE
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.01)
    return found


def test_what_comes_before_the_compile_is_the_first_runs_of_the_same_sweep(monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(loader, "addresses", lambda parts, wait=0: None)
        early = next(curves for curves in refine(Curves.blank(Scenario(), DECODERS), Threads()) if curves.runs > 1)
    assert early.runs < 5
    assert early.tally == sweep(Scenario(runs=early.runs)).tally


def test_a_small_sweep_never_waits_for_the_compile(monkeypatch):
    scenario, waits = Scenario(runs=8), []
    compiled = sweep(scenario)
    monkeypatch.setattr(loader, "addresses", lambda parts, wait=0: waits.append(wait))
    assert sweep(scenario).tally == compiled.tally
    assert set(waits) == {0}


def test_a_frame_too_large_for_python_waits(monkeypatch):
    monkeypatch.setattr(loader, "addresses", lambda parts, wait=0: None)
    better = refine(Curves.blank(Scenario(stations=4000), DECODERS), Threads())
    assert [next(better).runs for _ in range(5)] == [0] * 5


@pytest.mark.slow
def test_two_cold_starts_at_once_and_then_a_damaged_cache(expected, cold):
    both = [subprocess.Popen([*COMMAND, *SWEEP.split()], stdout=subprocess.PIPE) for _ in range(2)]
    assert [json.loads(process.communicate()[0]) for process in both] == [expected] * 2
    assert list(cold()) == DEFAULT_PARTS
    whole = {part: (file.read_bytes(), file.stat().st_ino) for part, file in cold().items()}
    cold()["go"].write_bytes(b"")
    cold()["connect"].write_bytes(whole["connect"][0][:200] + bytes(800) + whole["connect"][0][1000:])
    cold()["hear_few"].write_bytes(whole["peel"][0])
    assert swept() == expected
    assert all(cache.read(part) for part in DEFAULT_PARTS)
    assert cold()["peel"].stat().st_ino == whole["peel"][1]


def test_a_cache_of_another_source_is_not_used(cold, monkeypatch):
    cache.write("go", b"code")
    assert cache.read("go") == b"code"
    monkeypatch.setattr(cache, "_origin", lambda: b"an earlier release")
    assert cache.read("go") is None


@pytest.mark.slow
def test_nowhere_to_keep_a_cache_costs_only_time_and_is_said(expected):
    for folder in ("aloha_tui", "presets"):
        shutil.copytree(ROOT / folder, folder, ignore=shutil.ignore_patterns("__pycache__"))
    blocked = Path("aloha_tui/simulation/native/__pycache__").absolute()
    blocked.touch()  # a file in a folder's place stops the superuser too
    inherited = {name: value for name, value in os.environ.items() if name != "NUMBA_CACHE_DIR"}
    Path(os.environ["TMPDIR"], f"aloha-tui-{os.getuid()}").touch()
    homeless = inherited | {"HOME": str(blocked), "XDG_CACHE_HOME": str(blocked)}
    done = subprocess.run([*COMMAND, *SWEEP.split()], env=homeless, capture_output=True, text=True)
    assert (json.loads(done.stdout), done.stderr.count("compiled at every start")) == (expected, 1)
    assert not list(Path().rglob("*.part"))


@pytest.mark.slow
def test_python_inside_another_program_compiles_by_itself(expected, cold):
    embedded = "import sys; sys.executable = '/opt/matlab'; from aloha_tui.cli.main import run; run()"
    assert swept(sys.executable, "-c", embedded) == expected
    assert list(cold()) == DEFAULT_PARTS


def test_a_killed_sweep_leaves_its_finished_parts_and_no_process(cold):
    with subprocess.Popen([*COMMAND, "sweep", "--runs", "1e9"]) as process:
        wait_until(cold)
        (child,) = psutil.Process(process.pid).children()
        process.kill()
    wait_until(lambda: not child.is_running() or child.status() == psutil.STATUS_ZOMBIE)
    assert cache.read("go")


SHORT = "sweep --stations 6 --slots 5 --runs 3000 --loads 0.5,1 --format json"
"""Long enough to meet the compiler, and short enough to end without it."""
FORBID = "import ctypes, sys; assert ctypes.CDLL(None).prctl(65, 1, 0, 0, 0) == 0 or sys.exit(77)"
"""No memory of this process may become executable."""
START = "from aloha_tui.cli.main import run; run()"


def library(name, source):
    """A folder for PYTHONPATH whose module stands in the place of a library."""
    Path("libraries").mkdir(exist_ok=True)
    Path(f"libraries/{name}.py").write_text(source)
    return os.environ | {"PYTHONPATH": os.pathsep.join([str(Path("libraries").absolute()), str(ROOT)])}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "source", "cause"),
    [
        ("numba", "raise ImportError('needs an older llvmlite')", "compiled (ImportError: needs an older llvmlite)"),
        ("numba", "import os; os.abort()", "compiled (the compiler ended with signal 6)"),
        ("numba", "import os; os._exit(3)", "compiled (the compiler ended with status 3)"),
        ("llvmlite", "raise OSError('no libLLVM')", "loaded (OSError: no libLLVM)"),
    ],
)
def test_without_the_compiler_a_sweep_says_why_once_and_gives_the_same(run, cold, name, source, cause):
    done = subprocess.run([*COMMAND, *SHORT.split()], env=library(name, source), capture_output=True, text=True)
    assert (done.returncode, json.loads(done.stdout)) == (0, run(SHORT).json)
    assert (done.stderr.count("\n"), cause in done.stderr) == (1, True), done.stderr


@pytest.mark.slow
def test_a_frame_that_waited_for_a_failing_compiler_is_then_done_without(run, cold):
    words = "sweep --stations 400 --slots 50 --runs 1 --loads 2 --format json"
    done = subprocess.run([*COMMAND, *words.split()], env=library("numba", "1 / 0"), capture_output=True, text=True)
    assert (json.loads(done.stdout), done.stderr.count("ZeroDivisionError")) == (run(words).json, 1)


@pytest.mark.slow
def test_the_app_says_why_too(cold, terminal):
    shown = terminal("paper-delta3", "--runs", "2", env=library("numba", "import os; os.abort()"))
    shown.until("could not be compiled").until("2 runs ─╮")
    assert shown.send("q").status() == 0


@pytest.mark.slow
def test_a_warm_cache_is_not_run_where_memory_may_not_be_executed(run):
    done = subprocess.run([sys.executable, "-c", f"{FORBID}; {START}", *SHORT.split()], capture_output=True, text=True)
    if done.returncode == 77:
        pytest.skip("needs Linux 6.3")
    assert (done.returncode, json.loads(done.stdout)) == (0, run(SHORT).json)
    assert done.stderr.count("forbids executable memory") == 1


@pytest.mark.slow
def test_the_compiler_sees_neither_the_working_folder_nor_the_scripts(expected, cold):
    Path("scripts").mkdir()
    Path("scripts/mine.py").write_text(START)
    for name in ("coverage.py", "yaml.py", "scripts/coverage.py", "scripts/numba.py"):
        Path(name).write_text("import os; os.abort()")
    Path(".numba_config.yaml").write_text("disable_jit: 1")
    assert swept(sys.executable, "scripts/mine.py", env=os.environ | {"PYTHONPATH": f".{os.pathsep}{ROOT}"}) == expected
    assert list(cold()) == DEFAULT_PARTS


def test_a_cache_of_another_numba_is_not_used(cold, monkeypatch):
    cache.write("go", b"code")
    monkeypatch.setattr("importlib.metadata.version", lambda name: "0.1")
    monkeypatch.setattr(cache, "_origin", cache._origin.__wrapped__)
    assert cache.read("go") is None


@pytest.mark.parametrize("of_folder", [False, True])
@pytest.mark.parametrize("mode", [0o020, 0o002, None])
def test_code_that_another_user_could_have_written_is_not_loaded(cold, of_folder, mode):
    umask = os.umask(0)
    cache.write("go", b"code")
    os.umask(umask)
    assert cache.read("go") == b"code"
    path = cold()["go"].parent if of_folder else cold()["go"]
    if mode:
        path.chmod(path.stat().st_mode | mode)
    elif os.geteuid():
        pytest.skip("only the superuser can give a file away")
    else:
        os.chown(path, 4321, -1)
    assert cache.read("go") is None


def test_a_cache_that_a_group_can_write_gives_way_to_a_private_one(cold):
    (shared := Path("cache", f"aloha-tui-{os.geteuid()}")).mkdir(parents=True)
    shared.chmod(0o775)
    assert (cache.write("go", b"code"), cache.read("go"), cold()) == (True, b"code", {})


@pytest.mark.parametrize("words", ["presets", "sweep --runs 50", "sweep --runs nonsense"])
def test_an_idle_command_ends_as_profilers_expect(words):
    code = f"import atexit; atexit.register(open, 'ended', 'w'); {START}"
    subprocess.run([sys.executable, "-c", code, *words.split()], capture_output=True)
    assert Path("ended").exists()


def test_a_warm_sweep_does_not_import_numba():
    code = "import sys, aloha_tui as a; a.sweep(a.Scenario(runs=50)); sys.exit('numba' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


def test_a_pattern_that_finds_no_source_is_an_error(monkeypatch):
    monkeypatch.setattr(cache, "_SOURCES", ("simulation/kernel/*.py", "moved/*.py"))
    with pytest.raises(RuntimeError, match="moved"):
        cache._origin.__wrapped__()
