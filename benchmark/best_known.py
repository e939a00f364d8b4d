"""The best solutions known for instances without a known optimum. Only reports see them, never solvers.

`python -m biconpart.benchmark.best_known SUITE FOLDER` adds the records from a folder of that suite's runs.
"""

import json
import sys
from functools import cache

from biconpart.benchmark.cases import instance_hash
from biconpart.benchmark.suites import DATA, load_suite
from biconpart.instances.checker import require_valid
from biconpart.instances.errors import InvalidSolutionError
from biconpart.instances.formats.stored.results import read_rows, solution_path
from biconpart.instances.formats.stored.solutions import read_solution
from biconpart.instances.formats.text.files import read_bytes, write_file
from biconpart.instances.instance import Instance, Label, Number
from biconpart.instances.solution import Solution

STORE = DATA / "best_known.json.gz"


@cache
def _records() -> dict[str, list[list[Label]]]:
    """By instance hash, the nodes of each part in the order of the roots."""
    return json.loads(read_bytes(STORE)) if STORE.exists() else {}


def best_known(instance: Instance, digest: str) -> Number | None:
    """The value comes from a stored solution that is checked again here."""
    if digest not in _records():
        return None
    solution = Solution(dict(zip(instance.roots, map(tuple, _records()[digest]), strict=True)))
    require_valid(instance, solution, "the stored best-known solution", InvalidSolutionError)
    return instance.total_weight(solution.covered)


def add_records(suite: str, folder: str) -> None:
    rows = [row for row in read_rows(folder) if row["objective"]]
    for case in load_suite([suite], ["auto"]).cases:
        instance = case.build()
        digest = instance_hash(instance)
        best = max(
            (row for row in rows if row["instance_hash"] == digest),
            key=lambda row: float(row["objective"]),
            default=None,
        )
        if (
            best
            and instance.optimum is None
            and float(best["objective"]) > (best_known(instance, digest) or 0)
        ):
            solution = read_solution(solution_path(folder, best["key"]), instance)
            require_valid(instance, solution, best["key"])
            _records()[digest] = [list(solution.parts[root]) for root in instance.roots]
            print(f"{case.name}: {best['objective']}")
    write_file(STORE, json.dumps(_records(), separators=(",", ":"), sort_keys=True))


if __name__ == "__main__":
    add_records(*sys.argv[1:])
