"""A real Dask cluster on loopback."""

import itertools
import json
import logging
import os
import signal
import socket
import subprocess
import sys
import threading
import time
import warnings
from contextlib import closing
from pathlib import Path

import numpy as np
import pytest

from aloha_tui import Scenario, load, loss_map, optimize, sweep
from aloha_tui.model.decoders import DECODERS
from aloha_tui.model.places.square import Point
from aloha_tui.model.planning import with_station
from aloha_tui.simulation.cluster import Cluster, _failures
from aloha_tui.simulation.sweeps.curves import Curves
from aloha_tui.simulation.sweeps.sweeping import refine
from aloha_tui.text.errors import InputError, WorkError
from support import PATIENCE
from support.searching import shorten_searches

distributed = pytest.importorskip("distributed")


class Dask:
    def __init__(self, folder):
        self.processes, self._file = [], folder / "scheduler.json"
        self.start_scheduler(0)

    def start_scheduler(self, port):
        (file := self._file).unlink(missing_ok=True)
        self.scheduler = self._start(
            "scheduler", f"--port={port}", "--dashboard-address=127.0.0.1:0", f"--scheduler-file={file}"
        )
        while not (file.exists() and file.read_text().endswith("}")):
            assert self.scheduler.poll() is None
            time.sleep(0.05)
        self.address = json.loads(file.read_text())["address"]

    def _start(self, *words, **environment):
        command = [sys.executable, "-m", "dask", *words, "--host=127.0.0.1", "--no-dashboard"]
        self.processes.append(
            subprocess.Popen(command, stderr=subprocess.DEVNULL, env=os.environ | environment, cwd=self._file.parent)
        )
        return self.processes[-1]

    def workers(self, count, *options, **environment):
        words = ("worker", self.address, "--nthreads=1", "--no-nanny", "--dashboard-address=127.0.0.1:0")
        started = [self._start(*words, *options, **environment) for _ in range(count)]
        with distributed.Client(self.address, set_as_default=False) as client:
            client.wait_for_workers(count, timeout=PATIENCE)
        return started

    def close(self):
        for process in self.processes:
            process.kill()
            process.wait()


@pytest.fixture
def dask(tmp_path):
    """A scheduler without workers, for a test that kills something or needs workers of its own kind."""
    with closing(Dask(tmp_path)) as started:
        yield started


@pytest.fixture(scope="module")
def shared(tmp_path_factory):
    """A scheduler with two workers, for the tests that harm none of them."""
    with closing(Dask(tmp_path_factory.mktemp("dask"))) as started:
        started.workers(2)
        yield started


@pytest.mark.slow
def test_results_equal_local_ones_though_a_worker_is_killed(dask):
    victim, _ = dask.workers(2)
    scenario = Scenario(runs=12_000)
    with closing(Cluster(dask.address)) as cluster:
        for curves in refine(Curves.blank(scenario, DECODERS), cluster):
            if 0 < curves.runs < scenario.runs and victim.poll() is None:
                victim.kill()
    assert victim.poll() is not None
    assert curves == sweep(scenario)


def test_commands_and_the_app_give_what_they_give_on_threads(shared, run, app):
    for words in (
        "study delta 2,3 --runs 50",
        "traffic town --runs 9 --frames 30 --burst 0.01 --capture-db 3 --fading rayleigh --compare attempts=none",
        "sweep gateways --runs 300 --precision 0.05 --loads 0.3,0.6",
        "map town --worth --runs 200 --error-curve 0:1,6:0.01 --path-loss 3 --power-db 0,6",
    ):
        assert run(words, "--format", "json", "--scheduler", shared.address).json == run(words, "--format", "json").json
    assert "0.462 ± 0.003" in app("paper-delta3", scheduler=shared.address).settle().text


@pytest.mark.slow
def test_traffic_equals_the_local_one_though_a_worker_is_killed(dask, run, monkeypatch):
    victim, _ = dask.workers(2)
    words, submit, batches = "traffic --runs 40 --frames 60 --burst 0.5 --format json", Cluster.submit, []

    def submit_and_kill(cluster, batch):
        batches.append(future := submit(cluster, batch))
        if len(batches) == 4:
            victim.kill()
        return future

    monkeypatch.setattr(Cluster, "submit", submit_and_kill)
    assert run(words, "--scheduler", dask.address).json == run(words).json
    assert victim.poll() is not None


@pytest.mark.slow
def test_a_lost_scheduler_is_reported(dask):
    dask.workers(1)

    def sweep_on(cluster):
        for curves in refine(Curves.blank(Scenario(runs=10**9), DECODERS), cluster):
            if curves.runs:
                dask.scheduler.kill()

    with closing(Cluster(dask.address)) as cluster, pytest.raises(WorkError, match="was lost"):
        sweep_on(cluster)


@pytest.mark.slow
@pytest.mark.parametrize(
    "words", ["study delta 2,3 --runs 1e9", "map --runs 1e9", "optimize --loads 0.01:1:0.01", "traffic --runs 1e5"]
)
def test_a_lost_scheduler_leaves_what_was_done(dask, run, monkeypatch, words):
    dask.workers(1)
    submit, count = Cluster.submit, itertools.count()

    def submit_and_kill(cluster, batch):
        if next(count) == 14:
            dask.scheduler.kill()
        return submit(cluster, batch)

    monkeypatch.setattr(Cluster, "submit", submit_and_kill)
    status, _, err = run(words, "--output", "out.json", "--scheduler", dask.address)
    saved = json.loads(Path("out.json").read_text())
    assert (status, "was lost" in err, saved["finished"]) == (1, True, False)
    assert saved.get("rows") or saved.get("history") or saved["runs"]


@pytest.mark.slow
def test_many_places_are_sent_once_and_outlive_their_worker(dask, monkeypatch):
    first, second = dask.workers(2)
    places = np.random.default_rng(1).uniform(-0.5, 0.5, (20_000, 2)).round(4).tolist()
    people = {"places": "; ".join(f"{x} {y} 1" for x, y in places)}
    scenario = Scenario(layout={"sites": places[:2001]}, population=people, slots=4, loads=0.3, runs=1500)
    submit, sizes = distributed.Client.submit, []

    def measured(client, function, *arguments, **options):
        sizes.append(len(repr(arguments)))
        return submit(client, function, *arguments, **options)

    monkeypatch.setattr(distributed.Client, "submit", measured)
    with closing(Cluster(dask.address)) as cluster:
        for curves in refine(Curves.blank(scenario, DECODERS), cluster):
            if curves.runs and first.poll() is None:
                first.kill(), second.kill(), first.wait()
                dask.workers(1)
    assert curves == sweep(scenario)
    assert (sum(size > 5000 for size in sizes), len(sizes) > 5) == (2, True)


def test_the_callers_loggers_and_warnings_are_as_they_were(shared):
    def settings():
        return [logging.getLogger(name).level for name in ("distributed", "tornado", "asyncio")], list(warnings.filters)

    before = settings()
    with closing(Cluster(shared.address)):
        Cluster(shared.address).close()
        assert not logging.getLogger("distributed").isEnabledFor(logging.ERROR)
    with pytest.raises(InputError):
        Cluster("tls://127.0.0.1:1")
    assert settings() == before


@pytest.mark.slow
def test_a_worker_with_another_version_is_named(dask, run):
    Path("old/aloha_tui/model").mkdir(parents=True)
    Path("old/aloha_tui/__init__.py").touch()
    Path("old/aloha_tui/model/version.py").write_text('__version__ = "0.1"')
    dask.workers(1, PYTHONPATH=str(Path("old").absolute()))
    status, _, err = run("sweep --scheduler", dask.address)
    assert status == 2
    assert "runs aloha-tui 0.1, but this is 1." in err


def test_an_unreachable_scheduler_is_named(run, monkeypatch):
    monkeypatch.setattr("aloha_tui.simulation.scheduler.CONNECT_SECONDS", 0.5)
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        status, _, err = run(f"sweep --scheduler tcp://127.0.0.1:{unused.getsockname()[1]}")
    assert (status, err.count("\n")) == (2, 1)
    assert "did not answer" in err


def test_a_missing_extra_is_named(run, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    assert "pip install '.[cluster]'" in run("sweep --scheduler tcp://127.0.0.1:1").err


LARGE = "sweep --stations 1000 --slots 1500 --loads 1 --decoder spatial --format json"


@pytest.mark.slow
@pytest.mark.parametrize(("limit", "status"), [("300MB", 2), ("480MB", 0)])
def test_a_large_frame_never_leaves_a_worker_paused(dask, run, limit, status):
    dask.workers(1, f"--memory-limit={limit}")
    outcome = run(f"{LARGE} --runs 2 --scheduler", dask.address)
    assert (outcome.status, "Raise its --memory-limit" in outcome.err) == (status, bool(status))
    assert run("sweep --runs 20 --format json --scheduler", dask.address).status == 0


@pytest.mark.slow
def test_a_workers_threads_take_turns_at_large_frames(dask, run):
    (worker,) = dask.workers(1, "--nthreads=4", "--memory-limit=900MB")
    assert run(f"{LARGE} --runs 16 --scheduler", dask.address).json == run(f"{LARGE} --runs 16").json
    status = dict(line.split(":") for line in Path(f"/proc/{worker.pid}/status").read_text().splitlines())
    peak, now = (1024 * int(status[key].split()[0]) for key in ("VmHWM", "VmRSS"))
    assert (peak < 0.8 * 900e6, now < peak - 200e6) == (True, True)


@pytest.mark.slow
def test_without_workers_that_is_said_and_max_seconds_holds(dask, run, app):
    status, out, err = run("sweep --max-seconds 0.3 --scheduler", dask.address)
    assert (status, out, "has no workers" in err, "No run was done" in err) == (1, "", True, True)
    session = app("paper-delta3", runs="1e9", scheduler=dask.address).until("has no workers")
    (worker,) = dask.workers(1)
    session.until("peak T").until(lambda: "no workers" not in session.words)
    worker.kill()
    assert "peak T" in session.until("has no workers").text


@pytest.mark.slow
def test_a_stopped_scheduler_holds_up_neither_keys_nor_max_seconds_and_a_new_one_is_found(dask, app):
    dask.workers(1)
    session = app("paper-delta3", runs="50", scheduler=dask.address).settle()
    with closing(Cluster(dask.address)) as cluster:
        for curves in refine(Curves.blank(Scenario(runs=10**9), DECODERS), cluster, max_seconds=2):
            if curves.runs:
                dask.scheduler.send_signal(signal.SIGSTOP)
    assert "δ 4" in session.press("+ +").until("does not answer").text
    dask.scheduler.kill()
    session.until("was lost")
    dask.start_scheduler(dask.address.rpartition(":")[2])
    dask.workers(1)
    assert "50 runs ─╮" in session.until(lambda: not session.state.work.busy).text


@pytest.mark.slow
def test_a_worker_that_does_not_answer_is_not_the_schedulers_fault(dask, run):
    victim, _ = dask.workers(2)
    victim.send_signal(signal.SIGSTOP)
    threading.Timer(1, victim.kill).start()
    assert run("sweep --runs 20 --format json --scheduler", dask.address).status == 0


def test_another_version_of_dask_is_named_when_something_fails(shared, monkeypatch):
    with closing(Cluster(shared.address)) as cluster:
        monkeypatch.setattr(distributed.versions, "get_package_info", lambda _: {"distributed": "2020.1"})
        with (
            pytest.raises(InputError, match=r"scheduler runs Dask 20.*, but this is 2020\.1"),
            _failures(cluster._scheduler),
        ):
            raise OSError


def test_another_minor_version_of_python_is_refused_before_the_first_task(shared, run, monkeypatch):
    ours = distributed.versions.get_system_info()
    monkeypatch.setattr(distributed.Client, "submit", pytest.fail)
    monkeypatch.setattr(distributed.versions, "get_system_info", lambda: ours | {"python": "3.99.1.final.0"})
    status, _, err = run("sweep --scheduler", shared.address)
    assert (status, f"runs Python 3.{sys.version_info.minor}, but this is 3.99." in err) == (2, True)


def test_tls_without_certificates_is_named(run):
    assert "needs certificates" in run("sweep --scheduler tls://127.0.0.1:1").err


def test_a_search_and_a_plans_gain_are_the_same_as_on_threads(shared, monkeypatch):
    shorten_searches(monkeypatch)
    small, town = Scenario(stations=6, slots=12, runs=50), load("town").replace(runs=30)
    assert optimize(small, decoders="spatio-temporal", scheduler=shared.address) == optimize(
        small, decoders="spatio-temporal", workers=3
    )
    plan = with_station(town, Point(-0.3, 0.3))
    assert loss_map(plan, against=town, scheduler=shared.address).rows() == loss_map(plan, against=town).rows()
