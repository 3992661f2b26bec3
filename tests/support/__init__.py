"""What the tests share. The benchmarks and the pictures in docs/ use it too."""

import sys
from pathlib import Path

ROOT = Path(__file__).parents[2]
DATA = ROOT / "tests" / "data"
COMMAND = (sys.executable, "-m", "aloha_tui")
PATIENCE = 80
"""Seconds after which a test that waits for an event takes the program to hang. A busy machine needs far fewer."""
