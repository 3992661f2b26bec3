"""The cores and the memory that this process may really use, also inside a container or a Slurm job."""

import math
import os
import re
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

CGROUPS = Path("/sys/fs/cgroup")
MEMBERSHIP = Path("/proc/self/cgroup")


def usable_cores() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    for folder in _cgroup_folders("cpu"):
        quota = _numbers(folder / "cpu.max") or [
            *_numbers(folder / "cpu.cfs_quota_us"),
            *_numbers(folder / "cpu.cfs_period_us"),
        ]
        if len(quota) == 2:  # "max" and -1, which mean no quota, are not read as numbers
            cores = min(cores, math.ceil(quota[0] / quota[1]))
    return max(cores, 1)


def usable_memory() -> int:
    """Bytes that could still be allocated."""
    import psutil

    process = psutil.Process()
    used = process.memory_info()
    room = [psutil.virtual_memory().available]
    for folder in _cgroup_folders("memory"):
        status = _table(folder / "memory.stat")
        limits = [n for name in ("memory.max", "memory.high", "memory.limit_in_bytes") for n in _numbers(folder / name)]
        limits += [status["hierarchical_memory_limit"]] if "hierarchical_memory_limit" in status else []
        # All the group's processes count, but not the files that it has in the page cache, which give way.
        charged = _numbers(folder / "memory.current") or _numbers(folder / "memory.usage_in_bytes") or [0]
        cached = sum(status.get(f"total_{kind}", status.get(kind, 0)) for kind in ("active_file", "inactive_file"))
        room += [limit - max(charged[0] - cached, used.rss * (not charged[0])) for limit in limits]
    if hasattr(psutil, "RLIMIT_AS") and (limit := process.rlimit(psutil.RLIMIT_AS)[0]) > 0:
        room.append(limit - used.vms)
    return max(int(min(room)), 0)


def _cgroup_folders(controller: str) -> Iterator[Path]:
    """This process's control group and those above it, in either version of the layout."""
    with suppress(OSError):
        for line in MEMBERSHIP.read_text().splitlines():
            _, controllers, path = line.split(":", 2)
            if not controllers or controller in controllers.split(","):
                group = Path(path.lstrip("/"))
                # A folder may name its controllers in another order than this list does.
                mounts = [f for f in CGROUPS.iterdir() if controller in f.name.split(",")] if controllers else [CGROUPS]
                yield from (mount / level for mount in mounts for level in (group, *group.parents))


def _table(file: Path) -> dict[str, int]:
    try:
        return {name: int(number) for name, number in re.findall(r"(?m)^(\w+) (\d+)$", file.read_text())}
    except OSError:
        return {}


def _numbers(file: Path) -> list[int]:
    try:
        return [int(word) for word in file.read_text().split() if word.isdigit()]
    except OSError:
        return []
