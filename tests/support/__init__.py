"""What the tests share. The benchmarks and the pictures in docs/ use it too."""

import sys
from pathlib import Path

ROOT = Path(__file__).parents[2]
DATA = ROOT / "tests" / "data"
COMMAND = (sys.executable, "-m", "aloha_tui")
