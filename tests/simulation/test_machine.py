"""Quotas and memory."""

import os
from pathlib import Path

import pytest

from aloha_tui.simulation import executors, machine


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
