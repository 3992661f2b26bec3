"""A real Dask cluster on loopback."""

import json
import os
import socket
import subprocess
import sys
import time
from contextlib import closing
from pathlib import Path

import pytest

from aloha_tui import Scenario, sweep
from aloha_tui.model.decoders import DECODERS
from aloha_tui.model.errors import WorkError
from aloha_tui.simulation.cluster import Cluster
from aloha_tui.simulation.curves import Curves
from aloha_tui.simulation.sweeping import refine

distributed = pytest.importorskip("distributed")


class Dask:
    def __init__(self):
        self.processes, file = [], Path("scheduler.json")
        self.scheduler = self._start(
            "scheduler", "--port=0", "--dashboard-address=127.0.0.1:0", f"--scheduler-file={file}"
        )
        while not (file.exists() and file.read_text().endswith("}")):
            assert self.scheduler.poll() is None
            time.sleep(0.05)
        self.address = json.loads(file.read_text())["address"]

    def _start(self, *words, **environment):
        command = [sys.executable, "-m", "dask", *words, "--host=127.0.0.1", "--no-dashboard"]
        self.processes.append(subprocess.Popen(command, stderr=subprocess.DEVNULL, env=os.environ | environment))
        return self.processes[-1]

    def workers(self, count, **environment):
        words = ("worker", self.address, "--nthreads=1", "--no-nanny", "--dashboard-address=127.0.0.1:0")
        started = [self._start(*words, **environment) for _ in range(count)]
        with distributed.Client(self.address, set_as_default=False) as client:
            client.wait_for_workers(count, timeout=90)
        return started

    def close(self):
        for process in self.processes:
            process.kill()
            process.wait()


@pytest.fixture
def dask():
    with closing(Dask()) as started:
        yield started


def test_results_equal_local_ones_though_a_worker_is_killed(dask, run, app):
    victim, _ = dask.workers(2)
    scenario = Scenario(runs=12_000)
    with closing(Cluster(dask.address)) as cluster:
        for curves in refine(Curves.blank(scenario, DECODERS), cluster):
            if 0 < curves.runs < scenario.runs and victim.poll() is None:
                victim.kill()
    assert victim.poll() is not None
    assert curves == sweep(scenario)

    for words in ("study delta 2,3 --runs 50", "sweep gateways --runs 300 --precision 0.05 --loads 0.3,0.6"):
        assert run(words, "--format", "json", "--scheduler", dask.address).json == run(words, "--format", "json").json
    assert "0.462 ± 0.003" in app("paper-delta3", scheduler=dask.address).settle().text


def test_a_lost_scheduler_is_reported(dask):
    dask.workers(1)

    def sweep_on(cluster):
        for curves in refine(Curves.blank(Scenario(runs=10**9), DECODERS), cluster):
            if curves.runs:
                dask.scheduler.kill()

    with closing(Cluster(dask.address)) as cluster, pytest.raises(WorkError, match="was lost"):
        sweep_on(cluster)


def test_a_worker_with_another_version_is_named(dask, run):
    Path("old/aloha_tui/model").mkdir(parents=True)
    Path("old/aloha_tui/__init__.py").touch()
    Path("old/aloha_tui/model/version.py").write_text('__version__ = "0.1"')
    dask.workers(1, PYTHONPATH=str(Path("old").absolute()))
    status, _, err = run("sweep --scheduler", dask.address)
    assert status == 2
    assert "runs aloha-tui 0.1, but this is 1." in err


def test_an_unreachable_scheduler_is_named(run, monkeypatch):
    monkeypatch.setattr("aloha_tui.simulation.cluster.CONNECT_SECONDS", 0.5)
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        status, _, err = run(f"sweep --scheduler tcp://127.0.0.1:{unused.getsockname()[1]}")
    assert (status, err.count("\n")) == (2, 1)
    assert "did not answer" in err


def test_a_missing_extra_is_named(run, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    assert "pip install '.[cluster]'" in run("sweep --scheduler tcp://127.0.0.1:1").err
