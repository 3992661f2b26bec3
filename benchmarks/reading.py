"""What refusing a file costs, against reading one at the limit: python benchmarks/reading.py"""

import subprocess
import sys
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from measuring import options, show
from openpyxl import Workbook

_READING = """
import resource, sys, time
import openpyxl
from aloha_tui import InputError, Scenario
from aloha_tui.files.overlays import overlays_of
key, name = sys.argv[1:]
started = time.process_time()
try:
    overlays_of(name, "throughput") if key == "overlay" else Scenario(**{key: name})
except InputError:
    pass
print(time.process_time() - started, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)
"""


def cost(key: str, path: Path) -> list[float]:
    """Processor time and peak memory."""
    return list(map(float, subprocess.check_output([sys.executable, "-P", "-c", _READING, key, path]).split()))


def places(path: Path, count: int) -> None:
    path.write_text(
        "lon,lat,name\n" + "".join(f"{8 + n % 1000 / 1e3:.3f},{47 + n / 1e7:.7f},a\n" for n in range(count))
    )


def points(path: Path, count: int, curves: int = 1) -> None:
    path.write_text("".join(f"{1 + n / count:.5f},0.{own}\n" for own in range(curves) for n in range(count)))


def workbook(path: Path, rows: int, *, formatted: bool = False) -> None:
    book = Workbook()
    sheet = book.worksheets[0]
    for row in (("lon", "lat"), *((8 + n / rows, 47) for n in range(rows))):
        sheet.append(row)
    if formatted:
        sheet["A1048576"].number_format = "0.00"
    book.save(path)


CASES = [
    (
        "2,000,000 places against 500,000",
        "population",
        ".csv",
        partial(places, count=2_000_000),
        partial(places, count=500_000),
    ),
    (
        "A 2 MB overlay against five of 5,000 points",
        "overlay",
        ".csv",
        partial(points, count=165_000),
        partial(points, count=5000, curves=5),
    ),
    (
        "3 sites and a formatted last row against 10,000 sites",
        "layout",
        ".xlsx",
        partial(workbook, rows=3, formatted=True),
        partial(workbook, rows=10_000),
    ),
]

if __name__ == "__main__":
    options(__doc__).parse_args()
    with TemporaryDirectory() as folder:
        for title, key, suffix, *makers in CASES:
            paths = [Path(folder, name + suffix) for name in ("over", "within")]
            for make, path in zip(makers, paths, strict=True):
                make(path)
            rounds = [[cost(key, path) for path in paths] for _ in range(3)]
            for index, what in enumerate(("time", "memory")):
                show(f"{title}: {what}", [over[index] / within[index] for over, within in rounds], "x")
