"""Writing loses nothing that was there."""

import os
import subprocess
from pathlib import Path

import pytest

from support import COMMAND


@pytest.mark.parametrize("name", ["/dev/stdout", "/dev/fd/1"])
def test_standard_output_by_name_is_appended_to(name):
    Path("log").write_text("before\n")
    with Path("log").open("a") as log:
        subprocess.run([*COMMAND, "presets", "--format", "csv", "--output", name], stdout=log, check=True)
    assert Path("log").read_text("utf-8").startswith("before\nname,kind,")


def test_a_file_keeps_its_owner_and_permissions(run):
    (path := Path("out.csv")).touch(0o640)
    owner = (1234, 5678) if os.geteuid() == 0 else (os.geteuid(), os.getegid())
    os.chown(path, *owner)
    os.utime(path, (0, 0))
    run("presets --output out.csv")
    status = path.stat()
    assert ((status.st_uid, status.st_gid), status.st_mode & 0o777, status.st_mtime > 0) == (owner, 0o640, True)
