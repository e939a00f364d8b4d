"""The library as a table, and as files for other programs."""

from pathlib import Path

from biconpart.instances.formats.stored.plain_text import instance_text
from biconpart.instances.formats.stored.solutions import solution_json
from biconpart.instances.formats.text.cells import csv_text
from biconpart.instances.formats.text.files import read_bytes, write_file
from biconpart.instances.library.catalogue import DATA, Entry, family_of, file_of
from biconpart.instances.library.records import best_solution, records
from biconpart.instances.reading.assembly import read_instance

BEFORE_THE_RECORD = ("name", "set", "split", "nodes", "edges", "parts")


def with_record(entry: Entry) -> dict[str, str]:
    record = records()[entry["fingerprint"]]
    known = {"best": str(record["best"]), "bound": str(record["bound"])}
    known["status"] = "optimal" if record["best"] == record["bound"] else "open"
    first = {name: entry[name] for name in BEFORE_THE_RECORD}
    return first | known | entry | {"proved_by": record["proved_by"], "family": family_of(entry)}


def index_text(entries: list[Entry]) -> str:
    rows = [with_record(entry) for entry in entries]
    return csv_text([rows[0].keys(), *(row.values() for row in rows)])


def write_library(entries: list[Entry], folder: Path) -> None:
    """The index comes last, so that each of its rows has its files."""
    for entry in entries:
        name, instance = entry["name"], read_instance(file_of(entry))
        solution = best_solution(instance, records()[entry["fingerprint"]])
        write_file(folder / f"{name}.json", read_bytes(file_of(entry)))
        write_file(folder / f"{name}.txt", instance_text(instance))
        write_file(folder / f"{name}.solution.json", solution_json(instance, solution))
    write_file(folder / "NOTICE.txt", read_bytes(DATA / "NOTICE.txt"))
    write_file(folder / "index.csv", index_text(entries))
