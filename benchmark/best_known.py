"""Enters new records in the library, for the instances of a suite or a set:

python -m biconpart.benchmark.best_known library:all FOLDER     # solutions and bounds from stored runs
python -m biconpart.benchmark.best_known library:NAME SOLUTION
"""

import json
import math
import shlex
import sys
from pathlib import Path
from typing import Any

from biconpart.benchmark.cases import Case
from biconpart.benchmark.suites import load_suite
from biconpart.instances.amounts import Number
from biconpart.instances.checker import require_valid
from biconpart.instances.errors import InputError
from biconpart.instances.formats.stored.results import read_rows, solution_path
from biconpart.instances.formats.text.files import write_file
from biconpart.instances.formats.text.numbers import plain_number
from biconpart.instances.instance import Instance
from biconpart.instances.library.catalogue import PREFIX, entry_with
from biconpart.instances.library.records import RECORDS, Record, read_records
from biconpart.instances.reading.plans import read_solution
from biconpart.solving.methods import METHODS


def add_records(suite: str, found: str) -> None:
    """Records only improve, and nothing is written if one would contradict another."""
    records, is_study = read_records(RECORDS), Path(found).is_dir()
    finished = [row for row in read_rows(found) if row["objective"]] if is_study else []
    for case in load_suite([suite], ["auto"]).cases:
        instance = case.build()
        digest = instance.fingerprint()
        rows = [row for row in finished if row["instance_hash"] == digest]
        is_settled = instance.optimum is not None and not entry_with("fingerprint", digest)
        if (is_study and not rows) or is_settled or set(instance.departures) - {"weights"}:
            continue
        record = records.setdefault(digest, Record(best=-1, parts=[]))
        best = max(rows, key=lambda row: float(row["objective"]), default=None)
        _add_solution(record, instance, solution_path(found, best["key"]) if best else Path(found))
        if rows:
            _add_bound(record, case, min(rows, key=lambda row: (_proved_bound(row), float(row["seconds"]))))
        if record["best"] > record.get("bound", math.inf):
            raise InputError(
                f"{case.name}: {record['best']} is covered, above the bound of {record['bound']}"
            )
    write_file(RECORDS, json.dumps(records, separators=(",", ":"), sort_keys=True))


def _add_solution(record: Record, instance: Instance, path: Path) -> None:
    solution = read_solution(path, instance)
    require_valid(instance, solution, str(path))
    if (covered := instance.total_weight(solution.covered)) > record["best"]:
        record["best"], record["parts"] = covered, [list(solution.parts[root]) for root in instance.roots]
        print(f"{instance.name}: {covered}")


def _proved_bound(row: dict[str, str]) -> Number:
    """Never a user's claim."""
    return plain_number(row["proved_bound"] or row["upper_bound"])


def _add_bound(record: Record, case: Case, row: dict[str, str]) -> None:
    if _proved_bound(row) < record.get("bound", math.inf):
        record["bound"], record["proved_by"] = _proved_bound(row), _command(case, row)
        print(f"{case.name}: at most {record['bound']}")


def _command(case: Case, row: dict[str, str]) -> str:
    """That makes the instance and repeats the run."""
    settings = json.loads(row["parameters"])
    method = (
        settings["method"] if settings["method"] in METHODS else "auto"
    )  # others get preprocessing's bound
    seconds = settings.get("time_limit")
    flags = {
        "method": method,
        "seed": row["seed"],
        "threads": settings["threads"],
        "time_limit": max(1, int(row["nodes"]) / 1000) if isinstance(seconds, str) else seconds,
        "max_iterations": settings.get("max_iterations"),
    }
    options = settings.get("options", {}) if method == settings["method"] else {}
    entry = entry_with("fingerprint", row["instance_hash"])
    file = PREFIX + entry["name"] if entry else f"{case.name}.json"
    solving = [
        "biconpart",
        "solve",
        file,
        *_flags(flags),
        *(f"--option={k}={json.dumps(v)}" for k, v in options.items()),
    ]
    making = ["biconpart", "generate", *_flags({"family": case.family, **case.recipe, "output": file})]
    return shlex.join(solving) if case.given or entry else f"{shlex.join(making)} && {shlex.join(solving)}"


def _flags(values: dict[str, Any]) -> list[str]:
    given = {
        name.replace("_", "-"): value
        for name, value in values.items()
        if value is not None and value is not False
    }
    return [f"--{name}" if value is True else f"--{name}={value}" for name, value in given.items()]


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    try:
        add_records(*sys.argv[1:])
    except InputError as error:
        sys.exit(f"error: {error}")
