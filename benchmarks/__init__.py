"""The benchmarks behind docs/performance.md. Run `python -m benchmarks --help`."""

import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))  # for the classes and their keys
