"""Sets methods against each other in a table, line by line, and marks the best."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import pandas as pd

from biconpart.reports.layout.table import Best, Table
from biconpart.reports.studies.columns import FAILED, Column, Record
from biconpart.reports.studies.findings import Findings
from biconpart.reports.studies.wording import counted

OF_FAILURES = f"{FAILED} includes failed runs, each with an error of 100%."
OF_COUNTS = "A method that ran on only some instances of a line has their number as n."
TIMES = ("seconds", "seconds_to_best")

Name = tuple[str, ...]  # of a line
Cells = list[dict[str, str]]  # of a line: for each figure, by method


@dataclass(frozen=True)
class Lines:
    """`figures` has a row for each line and method. The columns under `names`, by heading, name its line.

    A method that `is_apart` ran on only some instances of its line, and cannot be compared.
    """

    figures: pd.DataFrame
    names: dict[str, str]
    note: str = ""


def listed_by_method(findings: Findings, title: str, lines: Lines, columns: Sequence[Column]) -> Table:
    """Always upright. If there is one line, the title says how many instances it has."""
    if lines.figures["line"].nunique() == 1:
        title += f", on {counted(lines.figures['instances'].iloc[0], 'instance')}"
        lines = replace(lines, names={})
    table = crossed(findings, title, lines, columns)
    return table.upright or table


def crossed(findings: Findings, title: str, lines: Lines, columns: Sequence[Column]) -> Table:
    """A row for each line and a column for each figure and method, or upright a row for each method too."""
    figures = lines.figures
    columns = [column for column in columns if figures[column.figure].notna().any()]
    by_line: dict[Name, dict[str, Record]] = {}
    for row in figures.to_dict("records"):
        name = tuple(str(row[key]) for key in lines.names.values())
        by_line.setdefault(name, {})[row["method"]] = row
    cells = {name: [_cells(findings, column, rows) for column in columns] for name, rows in by_line.items()}

    upright = Table(
        title,
        [*lines.names, "method", *(column.heading for column in columns)],
        [row for name in by_line for row in _upright_rows(findings, name, by_line[name], cells[name])],
        _notes(lines, columns),
        named_by=max(len(lines.names), 1),
    )
    if len(by_line) <= 1 or figures["method"].nunique() == 1 or not columns:
        return upright
    shown = [_having(column, findings.order, figures) for column in columns]
    groups = [(column.heading, len(methods)) for column, methods in zip(columns, shown, strict=True)]
    return replace(
        upright,
        header=[*lines.names, *(findings.label(method) for methods in shown for method in methods)],
        rows=[[*name, *_wide_cells(by_line[name], cells[name], shown)] for name in by_line],
        groups=(("", len(lines.names)), *groups),
        upright=upright,
    )


def _upright_rows(
    findings: Findings, name: Name, rows: dict[str, Record], cells: Cells
) -> Iterator[list[str]]:
    for method in (method for method in findings.order if method in rows):
        yield [*name, findings.label(method) + _count(rows[method]), *(column[method] for column in cells)]


def _wide_cells(rows: dict[str, Record], cells: Cells, shown: list[list[str]]) -> Iterator[str]:
    """`shown` has the methods under each figure. A method's count stands beside its first."""
    for place, methods in enumerate(shown):
        for method in methods:
            count = _count(rows[method]) if place == 0 and method in rows else ""
            cell = cells[place].get(method, "")
            yield cell + count if count else cell


def _count(row: Record) -> str:
    return f" (n = {row['instances']})" if row.get("is_apart") else ""


def _having(column: Column, methods: list[str], figures: pd.DataFrame) -> list[str]:
    found = set(figures["method"][figures[column.figure].notna()])
    return [method for method in methods if method in found]


def _cells(findings: Findings, column: Column, rows: dict[str, Record]) -> dict[str, str]:
    """By method. Figures that look the same are both the best."""
    cells = {method: column.written(row) for method, row in rows.items()}
    comparable = [method for method, row in rows.items() if not row.get("is_apart")]
    values = {
        method: _worth(column, rows[method])
        for method in comparable
        if method not in findings.late and _may_be_best(column, rows[method])
    }
    if column.best is None or len(comparable) < 2 or not values:
        return cells
    best = column.best(values, key=values.get)
    if column.best is max and values[best] == 0:
        return cells
    level = [method for method in values if values[method] == values[best] or cells[method] == cells[best]]
    return cells | {method: Best(cells[method]) for method in level}


def _may_be_best(column: Column, row: Record) -> bool:
    """A failed run has no time, which must not make its method the quickest."""
    return bool(pd.notna(row[column.figure])) and not (row["failed"] and column.figure in TIMES)


def _worth(column: Column, row: Record) -> float:
    """Counts of runs are compared as shares, since methods may have had different seeds."""
    is_count = column.figure in ("hits", "proved", "fastest")
    return row[column.figure] / row["runs"] if is_count else row[column.figure]


def _notes(lines: Lines, columns: list[Column]) -> list[str]:
    figures = lines.figures
    notes = [lines.note, *(column.meaning for column in columns)]
    if figures["failed"].any() and any(column.figure == "error_mean" for column in columns):
        notes.append(OF_FAILURES)
    if "is_apart" in figures and figures["is_apart"].any():
        notes.append(OF_COUNTS)
    return list(dict.fromkeys(filter(None, notes)))
