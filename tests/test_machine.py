"""Quotas, memory, and the cache of compiled code."""

import json
import os
import shutil
import subprocess
from pathlib import Path

import pytest

from aloha_tui.simulation import executors, machine
from support import COMMAND, ROOT

SWEEP = "sweep --runs 3 --loads 0.5 --format json"


@pytest.mark.parametrize(
    ("membership", "files", "cores"),
    [
        ("0::/job/step", {"job/cpu.max": "250000 100000", "job/step/cpu.max": "max 100000"}, 3),
        ("3:cpu,cpuacct:/", {"cpu,cpuacct/cpu.cfs_quota_us": "50000", "cpu,cpuacct/cpu.cfs_period_us": "100000"}, 1),
        ("0::/", {"cpu.max": "max 100000"}, 8),
    ],
)
def test_threads_respect_affinity_and_quotas(monkeypatch, membership, files, cores):
    for name, content in (files | {"membership": membership}).items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_text(content)
    monkeypatch.setattr(machine, "CGROUPS", Path())
    monkeypatch.setattr(machine, "MEMBERSHIP", Path("membership"))
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(8), raising=False)
    assert executors.Threads().workers == cores


def test_a_frame_past_the_memory_is_refused(run, monkeypatch):
    monkeypatch.setattr(executors, "usable_memory", lambda: 100_000_000)
    status, _, err = run("sweep --stations 40000")
    assert status == 2
    assert "but 100 MB are free. Lower the load" in err


@pytest.fixture
def installed(tmp_path):
    """A copy of the package with its cache, and a function that sweeps with it."""
    shutil.copytree(ROOT / "aloha_tui", tmp_path / "work" / "aloha_tui")
    shutil.copytree(ROOT / "presets", tmp_path / "work" / "presets")

    def sweep(**environment):
        inherited = {name: value for name, value in os.environ.items() if name != "NUMBA_CACHE_DIR"}
        return json.loads(subprocess.check_output([*COMMAND, *SWEEP.split()], env=inherited | environment))

    return Path("aloha_tui/simulation/kernel/__pycache__"), sweep


def test_a_damaged_cache_costs_only_time(run, installed):
    cache, sweep = installed
    if not list(cache.glob("one_pass*.nbc")):
        sweep()
    for file in cache.glob("one_pass*.nbc"):
        data = file.read_bytes()
        file.write_bytes(data[:2000] + bytes(4000) + data[6000:])
    assert sweep() == run(SWEEP).json


def test_nowhere_to_keep_a_cache_costs_only_time(run, installed):
    cache, sweep = installed
    shutil.rmtree(cache, ignore_errors=True)
    cache.touch()  # a file in a folder's place stops the superuser too
    assert sweep(HOME=str(cache.absolute()), XDG_CACHE_HOME=str(cache.absolute())) == run(SWEEP).json
