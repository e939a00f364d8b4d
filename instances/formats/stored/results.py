"""The layout of a results folder, which the runner writes and the reports read."""

import csv
import io
import json
import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, TypedDict, cast

from biconpart.instances.errors import InputError
from biconpart.instances.features import FEATURES
from biconpart.instances.formats.stored.versions import require_format
from biconpart.instances.formats.text.cells import unguard
from biconpart.instances.formats.text.files import PathLike, blaming, read_bytes
from biconpart.instances.formats.text.json_documents import listed, parse_json

VERSION = 1
RESULTS_FORMAT = "biconpart-results"
MARKER = json.dumps({"format": RESULTS_FORMAT, "version": VERSION}) + "\n"
REQUIRED = ("instance", "method", "seed", "objective", "seconds")
COLUMNS = (
    *REQUIRED,
    *(
        "status",
        "upper_bound",
        "optimum",
        "best_known",
        "seconds_to_best",
        "iterations",
        "iterations_to_best",
    ),
    *("family", "alpha", "parts", "max_size", "nodes", "edges", "kind", "failure"),
    *("parameters", "instance_hash", "version", "machine", "key", "best_bound", "group"),
    *FEATURES,
    *("time_limit", "late", "proved_bound", "statistics", "rejected", "rejection"),
    *("cpu_seconds", "starved_seconds", "files", "start_objective", "weighted"),
)
# What a failed run lacks.
RESULT_COLUMNS = (
    "objective",
    "upper_bound",
    "proved_bound",
    "seconds_to_best",
    "iterations",
    "iterations_to_best",
)

SOLUTIONS, INSTANCES, PROVENANCE, CHARTS = "solutions", "instances", "provenance", "charts"
FAILURES, INSTRUCTIONS = "failures", "REPEAT.md"
STARTS = "starts"  # a results folder of its own, with the runs whose solutions the exact methods started from
# What a failed run leaves. The command that repeats it is a list of words, where HERE is the results folder.
TRACEBACK, ANSWER, REPEAT = "traceback.txt", "answer.json", "repeat.json"
HERE = "{results}"
CLAIMED = "claimed"  # the status of a run that meets its user's bound, and no proved one
SOLVED = ("optimal", CLAIMED)
TABLES = "error hit_rate timing summary paired methods families pairs family_pairs anytime".split()
TABLES += ["by_instance", "traces"]
PROOF_TABLES = ["exact", "verify", "verify_hit_rate"]

SKIPPED, SKIPPED_COLUMNS = "skipped.csv", ["instance", "method", "reason"]

Row = dict[str, str]
Skips = dict[tuple[str, str], str]  # by an instance and a method, why the one has no runs of the other


class Invocation(TypedDict):
    """A command that put runs into the folder. Shards of one study have the same `plan`."""

    command: str
    date: str
    version: str
    machine: str
    plan: str
    shard: list[int] | None  # its number, and how many there are
    keys: list[str]  # of the runs that it was to make


def report_names(has_proofs: bool) -> list[str]:
    """The files that a report may write, but for its charts."""
    tables = TABLES + (PROOF_TABLES if has_proofs else [])
    return [*(f"{name}.csv" for name in tables), "tables.md", "tables.tex", "report.html"]


def solution_path(folder: PathLike, key: str) -> Path:
    return Path(folder, SOLUTIONS, f"{_safe(key)}.json.gz")


def instance_path(folder: PathLike, digest: str) -> Path:
    return Path(folder, INSTANCES, f"{_safe(digest)}.json.gz")


def failure_folder(folder: PathLike, key: str) -> Path:
    return Path(folder, FAILURES, _safe(key))


def _safe(name: str) -> str:
    return re.sub(r"\W", "_", name)


def read_rows(folder: PathLike) -> list[Row]:
    """The rows of runs.csv, less a last one that a killed command cut short."""
    marker, path = Path(folder, "format.json"), Path(folder, "runs.csv")
    if marker.exists():
        with blaming(marker):
            require_format(parse_json(read_bytes(marker).decode(errors="replace")), RESULTS_FORMAT, VERSION)
    return [dict.fromkeys(COLUMNS, "") | row for row in _read_table(path, REQUIRED, marker.exists())]


def has_skips(folder: Path) -> bool:
    """Another file of that name is the user's."""
    path = folder / SKIPPED
    with blaming(path):
        return path.is_file() and read_bytes(path).startswith(",".join(SKIPPED_COLUMNS).encode())


def read_skips(folder: Path) -> Skips:
    rows = _read_table(folder / SKIPPED, SKIPPED_COLUMNS) if has_skips(folder) else []
    return {(row["instance"], row["method"]): row["reason"] for row in rows}


def _read_table(path: Path, required: Sequence[str], is_ours: bool = True) -> list[Row]:
    """In a typed file, spaces around a cell mean nothing. One of ours may have been cut short."""
    with blaming(path):
        text = read_bytes(path).decode("utf-8-sig", errors="replace")
        try:
            lines = csv.reader(io.StringIO(text, newline=""), skipinitialspace=True)
            table = [
                row if is_ours else [cell.strip() for cell in row] for row in lines if "".join(row).strip()
            ]
        except csv.Error as error:
            raise InputError(f"it is damaged: {error}") from None
        if not table:
            return []
        header, *rows = table
        header = [name.lower() if name.lower() in COLUMNS else name for name in header]
        if missing := [name for name in required if name not in header]:
            raise InputError(
                f"the column {missing[0]!r} is missing; the first row must name the columns, with commas "
                f"between them, and it starts with {header[0][:40]!r}"
            )
        if is_ours and rows and not text.endswith("\n") and not _is_whole(rows[-1], header):
            rows.pop()
        for number, row in enumerate(rows, 2):
            if len(row) != len(header):
                raise InputError(f"row {number} has {len(row)} cells, not {len(header)}")
            if not (row[header.index("instance")] and row[header.index("method")]):
                raise InputError(f"row {number} names no instance or no method")
    return [dict(zip(header, map(unguard, row), strict=True)) for row in rows]


def _is_whole(row: list[str], header: list[str]) -> bool:
    """The last cell of a row that we write is a truth value, so a cut within it shows too."""
    ends_well = header[-1] != COLUMNS[-1] or row[-1].lower() in ("true", "false", "")
    return len(row) >= len(header) and ends_well


def each_run_once(rows: list[Row]) -> list[Row]:
    """Of rows with the same instance, method and seed, the first that did not fail, or else the first."""
    kept: dict[tuple[str, str, str], Row] = {}
    for row in rows:
        run = (row["instance"], row["method"], row["seed"])
        if run not in kept or (row["objective"] and not kept[run]["objective"]):
            kept[run] = row
    return list(kept.values())


def read_invocations(folder: PathLike) -> dict[str, list[Invocation]]:
    """By the name of their folder under provenance/, the earliest first."""
    found = [
        (path.parent.name, _invocation(path)) for path in Path(folder, PROVENANCE).glob("*/command-*.json")
    ]
    by_home: dict[str, list[Invocation]] = {}
    for home, invocation in sorted(
        found, key=lambda pair: (pair[1]["date"], pair[1]["shard"] or [], pair[0])
    ):
        by_home.setdefault(home, []).append(invocation)
    return by_home


def _invocation(path: Path) -> Invocation:
    with blaming(path):
        document = parse_json(read_bytes(path).decode(errors="replace"))
        texts = [document.get(key) for key in ("command", "date", "version", "machine", "plan")]
        shard = listed(document, "shard") if document.setdefault("shard", None) else [1, 1]
        has_texts = all(isinstance(text, str) for text in texts + listed(document, "keys"))
        if not has_texts or list(map(type, shard)) != [int, int]:
            raise InputError("it is damaged")
    return cast(Invocation, document)


def settings_of(parameters: object) -> dict[str, Any]:
    """A row's `parameters`, or a table within them. Empty if another program wrote something else there."""
    try:
        settings = json.loads(parameters) if isinstance(parameters, str) else parameters
    except ValueError:
        return {}
    return settings if isinstance(settings, dict) else {}


def files_of(row: Mapping[str, Any]) -> dict[str, str]:
    """The hashes of the user's files that a run read, by their names."""
    return settings_of(row.get("files"))


def changed_file(earlier: Mapping[str, str], later: Mapping[str, str]) -> str | None:
    return next((name for name, digest in later.items() if earlier.get(name, digest) != digest), None)


def settings_change(old: str, new: str) -> str:
    """How two rows' `parameters` differ, in words.

    >>> settings_change('{"source": "a1", "threads": 1}', '{"source": "b2", "threads": 2}')
    'other source code and other settings (threads 1, not 2)'
    """
    before, after = settings_of(old), settings_of(new)
    names = [name for name in sorted(before | after) if before.get(name) != after.get(name)]
    shown = [
        f"{name} {before.get(name, 'none')}, not {after.get(name, 'none')}"
        for name in names
        if name not in ("source", "paths")
    ]
    changes = ["other source code"] if "source" in names else []
    changes += ["other paths"] if "paths" in names else []
    changes += [f"other settings ({'; '.join(shown)})"] if shown else []
    return " and ".join(changes) or "other settings"


def code_change(old: Row, new: Row) -> str:
    """How the methods of two rows differ, in words. Empty if they are the same."""
    if old["parameters"] != new["parameters"]:
        return settings_change(old["parameters"], new["parameters"])
    if old["version"] != new["version"]:
        return (
            f"another version of biconpart ({old['version'] or 'unknown'}, not {new['version'] or 'unknown'})"
        )
    return ""
