import compileall
import gc
import io
import json
import os
from contextlib import redirect_stderr, redirect_stdout
from dataclasses import replace
from typing import NamedTuple

import pytest
from hypothesis import HealthCheck, settings

from aloha_tui.cli.main import main
from aloha_tui.model.degrees import Degrees
from aloha_tui.model.parameters import RUNS
from aloha_tui.simulation.kernel.program import PARTS
from aloha_tui.simulation.native import loader
from aloha_tui.studies.search.goal import Finding
from aloha_tui.studies.search.measuring import measured
from support import PATIENCE, ROOT
from support.app import Session
from support.terminal import Terminal

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


def pytest_sessionstart(session):
    if "PYTEST_XDIST_WORKER" not in os.environ:  # compile once, not in every worker
        compileall.compile_dir(ROOT / "aloha_tui", quiet=1)  # some hundred processes will import it
        loader.prepare(PARTS)
        loader.finish()


def pytest_collection_finish():
    """Collections over the libraries' objects would slow every test."""
    gc.freeze()
    gc.set_threshold(50_000)


@pytest.fixture(autouse=True)
def _own_home(tmp_path, monkeypatch):
    """Every test has an empty folder and home, and the same terminal settings."""
    for name in ("work", "temporary"):
        (tmp_path / name).mkdir()
    monkeypatch.chdir(tmp_path / "work")
    for name in ("LC_ALL", "LC_CTYPE", "NO_COLOR", "FORCE_COLOR", "COLORTERM", "STY", "TMUX", "COLUMNS", "LINES"):
        monkeypatch.delenv(name, raising=False)
    for name, folder in (("XDG_CONFIG_HOME", "config"), ("XDG_STATE_HOME", "state"), ("TMPDIR", "temporary")):
        monkeypatch.setenv(name, str(tmp_path / folder))
    monkeypatch.setattr("tempfile.tempdir", None)
    # Keys are then carried out in one piece however busy the machine is. With PATIENCE=0, none is.
    monkeypatch.setattr("aloha_tui.tui.turns.PATIENCE", float(os.environ.get("PATIENCE", PATIENCE)))
    monkeypatch.setenv("LANG", "C.UTF-8")
    monkeypatch.setenv("TERM", "xterm-256color")


@pytest.fixture
def quick(monkeypatch):
    """For tests that are not about what a search or advice finds."""
    monkeypatch.setattr("aloha_tui.studies.search.simulated_search.SimulatedSearch.steps", _quick_finding)
    monkeypatch.setattr("aloha_tui.simulation.degree_histograms.MOST_RUNS", 3)
    monkeypatch.setattr("aloha_tui.studies.advice.MOST_CANDIDATES", 6)
    monkeypatch.setattr("aloha_tui.studies.advice.ROUNDS", ((500, 2),))
    monkeypatch.setattr("aloha_tui.studies.advice.USERS_A_STEP", 500)
    monkeypatch.setattr("aloha_tui.opening.sources.RUNS", replace(RUNS, default=3))


def _quick_finding(search, earlier):
    """Measures Λ = x, and searches for nothing."""
    yield (found := Finding(search.decoder, Degrees.parse(1), 0.1, 0.1, (0.1,), share_done=0.5))
    yield (yield from measured(found, {}, search.scenario, search.goal, search.executor))


class Outcome(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        assert self.status == 0, self.err
        return json.loads(self.out, parse_constant=pytest.fail)


@pytest.fixture
def run():
    """A command in this process. Its words may be given in one string."""

    def call(words, *more):
        out, err = (io.TextIOWrapper(io.BytesIO(), write_through=True) for _ in range(2))
        with redirect_stdout(out), redirect_stderr(err):
            status = main([*words.split(), *map(str, more)])
        return Outcome(status, out.buffer.getvalue().decode(), err.buffer.getvalue().decode())

    return call


def _closing(kind):
    opened = []

    def start(*arguments, **options):
        opened.append(kind(*arguments, **options))
        return opened[-1]

    yield start
    for thing in opened[::-1]:
        thing.close()


@pytest.fixture
def app():
    yield from _closing(Session)


@pytest.fixture
def terminal():
    yield from _closing(Terminal)
