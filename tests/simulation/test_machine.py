"""Quotas and memory."""

import os
from pathlib import Path

import pytest

from aloha_tui.model.decoders import DECODERS
from aloha_tui.model.scenario import Scenario
from aloha_tui.simulation import blocks, executors, machine
from aloha_tui.simulation.batch import Batch
from aloha_tui.simulation.counting import is_idle
from aloha_tui.simulation.workspace import memory_for


def join_group(monkeypatch, membership, files):
    for name, content in (files | {"membership": membership}).items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_text(content)
    monkeypatch.setattr(machine, "CGROUPS", Path())
    monkeypatch.setattr(machine, "MEMBERSHIP", Path("membership"))


@pytest.mark.parametrize(
    ("membership", "files", "cores"),
    [
        ("0::/job/step", {"job/cpu.max": "250000 100000", "job/step/cpu.max": "max 100000"}, 3),
        ("3:cpu,cpuacct:/", {"cpu,cpuacct/cpu.cfs_quota_us": "50000", "cpu,cpuacct/cpu.cfs_period_us": "100000"}, 1),
        ("3:cpuacct,cpu:/", {"cpu,cpuacct/cpu.cfs_quota_us": "200000", "cpu,cpuacct/cpu.cfs_period_us": "100000"}, 2),
        ("0::/", {"cpu.max": "max 100000"}, 8),
    ],
)
def test_threads_respect_affinity_and_quotas(monkeypatch, membership, files, cores):
    join_group(monkeypatch, membership, files)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(8), raising=False)
    assert executors.Threads().workers == cores


def test_a_frame_past_the_memory_is_refused(run, monkeypatch):
    monkeypatch.setattr(executors, "usable_memory", lambda: 100_000_000)
    monkeypatch.setattr(executors.blocks, "held", lambda: 0)  # what earlier tests left would count as free
    status, _, err = run("sweep --stations 40000")
    assert status == 2
    assert "but 100 MB are free. Lower the load" in err


@pytest.mark.parametrize(
    ("membership", "files", "room"),
    [
        (
            "0::/job",
            {"job/memory.max": "900", "job/memory.current": "700", "job/memory.stat": "anon 5\ninactive_file 50"},
            250,
        ),
        ("0::/job", {"job/memory.max": "max", "job/memory.high": "800", "job/memory.current": "700"}, 100),
        (
            "4:memory:/",
            {
                "memory/memory.limit_in_bytes": str(2**62),
                "memory/memory.usage_in_bytes": "700",
                "memory/memory.stat": "hierarchical_memory_limit 1000\ninactive_file 1\ntotal_inactive_file 20",
            },
            320,
        ),
    ],
)
def test_free_memory_counts_the_whole_group(monkeypatch, membership, files, room):
    join_group(monkeypatch, membership, files)
    assert machine.usable_memory() == room


def test_our_own_blocks_do_not_count_against_the_next_sweep(run, monkeypatch):
    need = memory_for(Batch(Scenario(stations=3000), DECODERS, (120_000,), range(0)))
    assert is_idle(within=60)  # an earlier test's last batch may still hold a block
    blocks.release()
    lent_before = blocks.held()  # to an earlier test's workspace
    monkeypatch.setattr(executors, "usable_memory", lambda: 1.3 * need - blocks.held())
    assert run("study delta 2.9,3 --stations 3000 --loads 0.5,1 --runs 2 --workers 1 --format csv").status == 0
    assert blocks.held() <= lent_before


def test_many_threads_with_small_frames_are_counted_too(monkeypatch):
    monkeypatch.setattr(executors, "usable_memory", lambda: 100_000_000)
    blocks.release()
    assert executors.Threads(64).width(10_000_000) == 10
