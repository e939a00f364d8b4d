"""Run the speed cases against the saved baseline. The first run, or --save, makes a new baseline."""

import sys
from pathlib import Path

import pytest

arguments = [argument for argument in sys.argv[1:] if argument != "--save"]
if "--save" in sys.argv or not any(Path(".benchmarks").glob("*/*.json")):
    arguments.append("--benchmark-autosave")
else:
    arguments += ["--benchmark-compare", "--benchmark-compare-fail=min:20%"]
sys.exit(
    pytest.main(["tests/speed", "--benchmark-enable", "--benchmark-columns=min,median,rounds", *arguments])
)
