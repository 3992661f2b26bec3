"""The scripts of docs/remote.md, run as they are printed."""

import os
import re
import signal
import subprocess
import sys
from pathlib import Path

import psutil
import pytest

from aloha_tui import load
from support import ROOT

pytest.importorskip("distributed")
pytestmark = pytest.mark.slow
ONE_MACHINE, SLURM = re.findall(r"(?ms)^```sh\n(.*?)^```", (ROOT / "docs" / "remote.md").read_text("utf-8"))


def carried_out(script, *, stand_ins=(), **variables):
    """Run a script. Return the addresses at which its processes then listen, and their command lines."""
    Path("bin").mkdir()
    for name, line in dict(stand_ins).items():
        (path := Path("bin", name)).write_text(f"#!/bin/sh\n{line}\n")
        path.chmod(0o755)
    folders = os.pathsep.join([str(Path("bin").absolute()), str(Path(sys.executable).parent), os.environ["PATH"]])
    with subprocess.Popen(
        ["bash", "-c", f'{script}\necho "ended $?"; read'],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        env=os.environ | {"PATH": folders} | variables,
        start_new_session=True,
        text=True,
    ) as shell:
        try:
            assert next(line for line in shell.stdout if line.startswith("ended")) == "ended 0\n"
            started = psutil.Process(shell.pid).children(recursive=True)
            listening = [own.laddr for one in started for own in one.net_connections() if own.status == "LISTEN"]
            return listening, " ".join(word for one in started for word in one.cmdline())
        finally:
            os.killpg(shell.pid, signal.SIGKILL)


def test_on_one_machine_nothing_listens_beyond_loopback():
    listening, _ = carried_out(ONE_MACHINE)
    assert ({address.ip for address in listening}, load("curves.json").runs) == ({"127.0.0.1"}, 10_000)


def test_under_slurm_a_worker_has_its_own_cores_and_memory_and_a_job_its_own_port():
    stand_ins = {
        "hostname": "echo 127.0.0.2",
        "srun": 'test "$1" = --cpus-per-task=2 && shift && exec "$@" --host 127.0.0.2',
        "aloha-tui": f'exec "{sys.executable}" -m aloha_tui "$@" --runs 100',
    }
    job = {"SLURM_JOB_ID": "7", "SLURM_CPUS_PER_TASK": "2", "SLURM_MEM_PER_CPU": "1024"}
    listening, commands = carried_out(SLURM, stand_ins=stand_ins, **job)
    to_the_cluster = [address.port for address in listening if address.ip != "127.0.0.1"]
    assert (len(to_the_cluster), 8786 in to_the_cluster, load("loss.json").runs) == (2, False, 100)
    assert "--nthreads 2 --memory-limit 2048MiB" in commands
