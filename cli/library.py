"""`biconpart library`."""

from pathlib import Path

from biconpart.instances.formats.text.cells import printable
from biconpart.instances.library.catalogue import PREFIX, Entry, select
from biconpart.instances.library.copying import with_record, write_library
from biconpart.reports.layout import markup
from biconpart.reports.layout.table import Table
from biconpart.reports.layout.terminal import Terminal

LISTED = ("name", "split", "nodes", "edges", "parts", "best", "bound", "status")


def set_tables(entries: list[Entry]) -> list[Table]:
    sets: dict[str, list[list[str]]] = {}
    for row in map(with_record, entries):
        sets.setdefault(row["set"], []).append([row[column] for column in LISTED])
    return [Table(f"{PREFIX}{name}", list(LISTED), rows) for name, rows in sets.items()]


def show_library(choice: str, output: Path | None, markdown: bool) -> None:
    entries = select(choice)
    if output:
        write_library(entries, output)
        print(f"{printable(output)}: {len(entries)} instance(s) with their best solutions, and index.csv")
    elif markdown:
        print("\n".join(markup.markdown(table) for table in set_tables(entries)), end="")
    elif len(entries) == 1:
        for column, value in with_record(entries[0]).items():
            print(f"{column:12} {value}")
    else:
        for table in set_tables(entries):
            print(Terminal.of_stdout().table(table))
        print(f"{len(entries)} instances. Try: biconpart solve {PREFIX}{entries[0]['name']}")
