"""Sets methods against each other in a table, line by line, and marks the best."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import pandas as pd

from biconpart.reports.layout.table import Best, Table
from biconpart.reports.studies.columns import FAILED, Column, Record
from biconpart.reports.studies.findings import Findings
from biconpart.reports.studies.wording import counted

OF_FAILURES = f"{FAILED} includes failed runs, each with an error of 100%."
OF_COUNTS = "A method that ran on only some instances of a line has their number as n."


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
    methods = [method for method in findings.order if method in set(figures["method"])]
    by_line: dict[tuple[str, ...], dict[str, Record]] = {}
    for row in figures.to_dict("records"):
        by_line.setdefault(tuple(str(row[key]) for key in lines.names.values()), {})[row["method"]] = row
    cells = {name: [_cells(findings, column, rows) for column in columns] for name, rows in by_line.items()}
    notes = _notes(lines, columns)

    upright_rows = [
        [*name, findings.label(method) + _count(rows[method]), *(column[method] for column in cells[name])]
        for name, rows in by_line.items()
        for method in methods
        if method in rows
    ]
    header = [*lines.names, "method", *(column.heading for column in columns)]
    upright = Table(title, header, upright_rows, notes, named_by=max(len(lines.names), 1))
    if len(by_line) <= 1 or len(methods) == 1 or not columns:
        return upright

    for name, own in by_line.items():
        first = cells[name][0]
        first |= {method: first[method] + count for method, row in own.items() if (count := _count(row))}
    shown = [_having(column, methods, figures) for column in columns]
    rows = [
        [*name, *(column.get(method, "") for column, own in zip(line, shown, strict=True) for method in own)]
        for name, line in cells.items()
    ]
    header = [*lines.names, *(findings.label(method) for own in shown for method in own)]
    groups = [(column.heading, len(own)) for column, own in zip(columns, shown, strict=True)]
    return Table(title, header, rows, notes, (("", len(lines.names)), *groups), len(lines.names), upright)


def _count(row: Record) -> str:
    return f" (n = {row['instances']})" if row.get("is_apart") else ""


def _having(column: Column, methods: list[str], figures: pd.DataFrame) -> list[str]:
    found = set(figures["method"][figures[column.figure].notna()])
    return [method for method in methods if method in found]


def _cells(findings: Findings, column: Column, rows: dict[str, Record]) -> dict[str, str]:
    """By method. Figures that look the same are both the best, and a late method's never is."""
    cells = {method: column.written(row) for method, row in rows.items()}
    comparable = [method for method, row in rows.items() if not row.get("is_apart")]
    values = {
        method: _worth(column, rows[method])
        for method in comparable
        if method not in findings.late and pd.notna(rows[method][column.figure])
    }
    if column.best is None or len(comparable) < 2 or not values:
        return cells
    best = column.best(values, key=values.get)
    if column.best is max and values[best] == 0:
        return cells
    level = [method for method in values if values[method] == values[best] or cells[method] == cells[best]]
    return cells | {method: Best(cells[method]) for method in level}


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
