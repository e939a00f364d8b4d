"""The failed runs of a results folder, with the evidence that each left."""

import shlex
from pathlib import Path
from typing import Any

import pandas as pd

from biconpart.instances.formats.stored.results import ANSWER, HERE, REPEAT, TRACEBACK, failure_folder
from biconpart.instances.formats.text.files import blaming, read_bytes
from biconpart.instances.formats.text.json_documents import listed, parse_json
from biconpart.instances.reading.plans import read_solution

NAMES = ["instance", "method", "seed", "failure"]
EVIDENCE = ["traceback", "answer", "repeat", "evidence"]


def failure_table(folder: Path, runs: pd.DataFrame) -> pd.DataFrame:
    """What a run did not leave is None. `evidence` is the folder of its traceback."""
    failed = runs[runs["failed"]]
    left = [_evidence(folder, key) for key in failed["key"]]
    return failed[NAMES].join(pd.DataFrame(left, failed.index, EVIDENCE, dtype=object))


def _evidence(folder: Path, key: str) -> dict[str, Any]:
    home = failure_folder(folder, key)
    found: dict[str, Any] = dict.fromkeys(EVIDENCE)
    if (home / TRACEBACK).exists():
        found["traceback"] = (home / TRACEBACK).read_text("utf-8", errors="replace")
        found["evidence"] = home
    if (home / ANSWER).exists():
        found["answer"] = read_solution(home / ANSWER)
    if (home / REPEAT).exists():
        with blaming(home / REPEAT):
            words = listed(parse_json(read_bytes(home / REPEAT).decode(errors="replace")), "command")
        found["repeat"] = shlex.join(str(word).replace(HERE, str(folder)) for word in words) or None
    return found
