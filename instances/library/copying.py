"""The library as a table, and as files for other programs."""

import contextlib
import csv
import json
from pathlib import Path

from biconpart.instances.errors import InputError
from biconpart.instances.formats.stored.plain_text import instance_text
from biconpart.instances.formats.stored.solutions import solution_json
from biconpart.instances.formats.text.cells import csv_text
from biconpart.instances.formats.text.files import blaming, read_bytes, write_file
from biconpart.instances.library.catalogue import DATA, Entry, family_of, file_of, is_weighted
from biconpart.instances.library.records import best_solution, records
from biconpart.instances.reading.assembly import read_instance

BEFORE_THE_RECORD = ("name", "set", "split", "nodes", "edges", "parts")


def with_record(entry: Entry) -> dict[str, str]:
    record = records()[entry["fingerprint"]]
    known = {"best": str(record["best"]), "bound": str(record["bound"])}
    known["status"] = "optimal" if record["best"] == record["bound"] else "open"
    first = {name: entry[name] for name in BEFORE_THE_RECORD}
    last = {"weighted": str(is_weighted(entry)), "proved_by": record["proved_by"], "family": family_of(entry)}
    return first | known | entry | last


def index_text(entries: list[Entry]) -> str:
    rows = [with_record(entry) for entry in entries]
    return csv_text([rows[0].keys(), *(row.values() for row in rows)])


def write_library(entries: list[Entry], folder: Path) -> None:
    """It replaces only its own files. The index comes last, so that each of its rows has its files."""
    files: dict[str, bytes] = {}
    for entry in entries:
        name, instance = entry["name"], read_instance(file_of(entry))
        solution = best_solution(instance, records()[entry["fingerprint"]])
        files[f"{name}.json"] = read_bytes(file_of(entry))
        files[f"{name}.txt"] = instance_text(instance).encode()
        files[f"{name}.solution.json"] = solution_json(instance, solution).encode()
    files["NOTICE.txt"] = read_bytes(DATA / "NOTICE.txt")
    files["index.csv"] = index_text(entries).encode()
    for name, content in files.items():
        if (folder / name).exists() and not _is_ours(folder / name, content):
            raise InputError(
                f"{folder / name} would be overwritten, and is not the library's; choose another --output"
            )
    for name, content in files.items():
        write_file(folder / name, content)


def _is_ours(path: Path, content: bytes) -> bool:
    """Instances never change, but the index, the notice and the records do."""
    with blaming(path):
        found = read_bytes(path)
    if found == content:
        return True
    if path.name == "index.csv":
        return found.startswith(",".join([*BEFORE_THE_RECORD, "best", "bound", "status"]).encode())
    if path.name == "NOTICE.txt":
        return found.partition(b"\n")[0] == content.partition(b"\n")[0]
    return path.name.endswith(".solution.json") and _is_an_earlier_record(path, found)


def _is_an_earlier_record(path: Path, found: bytes) -> bool:
    """It is worth what the index beside it says, and names no method, as a solver's own file would."""
    with contextlib.suppress(OSError, ValueError, LookupError, TypeError, csv.Error):
        solution = json.loads(found)
        rows = csv.DictReader(path.with_name("index.csv").read_text("utf-8").splitlines())
        best = {f"{row['name']}.solution.json": row["best"] for row in rows}[path.name]
        return "method" not in solution and str(solution["objective"]) == best
    return False
