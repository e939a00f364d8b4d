"""Turns the tidy tables into tables for people: which columns, in what words, to how many digits."""

from collections.abc import Callable
from typing import Any

import pandas as pd

from biconpart.reports.studies.markup import Table
from biconpart.reports.studies.scores import CELL

Record = dict[Any, Any]


def figure(value: Any, form: str = ".10g") -> str:
    return "–" if pd.isna(value) else format(value, form)


def percent(value: float) -> str:
    """To the digits that a mean error can bear."""
    if 0 < value < 0.001:
        return "under 0.001%"
    return f"{value:.0f}%" if value >= 10 or value == 0 else f"{value:#.2g}".rstrip(".") + "%"


def plain_table(title: str, frame: pd.DataFrame, forms: dict[str, str] | None = None) -> Table:
    def cell(name: str, value: Any) -> str:
        return value if isinstance(value, str) else figure(value, (forms or {}).get(name, ".10g"))

    rows = [[cell(str(name), value) for name, value in row.items()] for row in frame.to_dict("records")]
    return Table(
        title, [name.replace("_", " ") if name in (forms or {}) else name for name in frame.columns], rows
    )


def p_value(value: float) -> str:
    return "< 0.0001" if value < 1e-4 else f"{value:.2g}"


def errors(table: pd.DataFrame) -> Table:
    def ours(row: Record) -> str:
        spread: str = (
            f" ({row['error_stdev']:.2f}) {row['error_max']:.2f}" if pd.notna(row["error_stdev"]) else ""
        )
        return figure(row["error_mean"], ".2f") + spread + failures(row)

    return _by_cell(
        "Error in %: mean (standard deviation) maximum", table, ours, "published_error_mean", ".2f"
    )


def hit_rates(table: pd.DataFrame) -> Table:
    return _by_cell("Hits", table, lambda row: f"{row['hits']}/{row['runs']}", "published_hit_rate", ".0%")


def timings(table: pd.DataFrame) -> Table:
    def ours(row: Record) -> str:
        to_best = f"{figure(row['seconds_to_best'], '.2f')} ({figure(row['iterations_to_best'], '.0f')})"
        return f"{to_best} {figure(row['seconds'], '.2f')}"

    title = "Seconds to the best solution (iterations to it) seconds in all; the paper's are on a 2011 laptop"
    return _by_cell(title, table, ours, "published_seconds_to_best", ".2f")


def paper_shaped(error: pd.DataFrame, hit_rate: pd.DataFrame, timing: pd.DataFrame) -> list[Table]:
    """One table for each family and α, with the paper's five measures for every method."""
    table = error.assign(hits=hit_rate["hits"]).merge(
        timing.drop(columns=["runs", "failed", "instances", "late"]), on=[*CELL, "method"]
    )
    measures: dict[str, Callable[[Record], str]] = {
        "Avg (Stdev)": lambda row: (
            f"{figure(row['error_mean'], '.2f')} ({figure(row['error_stdev'], '.2f')}){failures(row)}"
        ),
        "Max": lambda row: figure(row["error_max"], ".2f"),
        "Hits": lambda row: f"{row['hits']}/{row['runs']}",
        "Avg Iter": lambda row: figure(row["iterations_to_best"], ".0f"),
        "Avg Time (ms)": lambda row: figure(1000 * row["seconds_to_best"], ".0f"),
    }
    table = with_graph_names(table)
    # Families of one size share a table, and their rows name them.
    table["heading"] = table["graphs"].where(table["several_sizes"], "Single graphs")
    tables = []
    for (heading, reference), group in table.groupby(["heading", "reference"]):
        methods = sorted(set(group["method"]))
        rows = []
        for _, cell in group.groupby(CELL, dropna=False):
            records = {row["method"]: row for row in cell.to_dict("records")}
            first = next(iter(records.values()))
            name = _size(first) if first["several_sizes"] else f"{first['graphs']}, {_size(first)}"
            values = [
                show(records[method]) + _own_count(records, method) if method in records else ""
                for show in measures.values()
                for method in methods
            ]
            rows.append([name, *values])
        title = f"{heading}: error in % against the {reference}"
        tables.append(Table(title, ["Roots × M", *methods * len(measures)], rows, tuple(measures)))
    return tables


def with_graph_names(table: pd.DataFrame) -> pd.DataFrame:
    """Adds `graphs`, the family with its α, and `several_sizes`, whether that spans more than one cell."""
    table = table.assign(graphs=list(map(family_name, table["family"], table["alpha"])))
    sizes = table.groupby("graphs")[["parts", "max_size"]].transform("nunique")
    return table.assign(several_sizes=sizes.max(axis=1) > 1)


def family_name(family: Any, alpha: Any) -> str:
    return f"{family}, α = {alpha:g}" if pd.notna(alpha) else str(family)


def _by_cell(
    title: str, table: pd.DataFrame, ours: Callable[[Record], str], published: str, form: str
) -> Table:
    methods = sorted(set(table["method"]))
    cited = set(table["method"][table[published].notna()])
    against = ["reference"] if "reference" in table else []
    header = ["graphs", "size", *(["against"] if against else [])]
    for method in methods:
        header += [method, "paper"] if method in cited else [method]
    rows = []
    for _, cell in table.groupby(CELL + against, dropna=False):
        records = {row["method"]: row for row in cell.to_dict("records")}
        first = next(iter(records.values()))
        row = [family_name(first["family"], first["alpha"]), _size(first), *(first[key] for key in against)]
        for method in methods:
            row.append(ours(records[method]) + _own_count(records, method) if method in records else "")
            if method in cited:
                row.append(figure(records.get(method, {}).get(published), form))
        rows.append(row)
    return Table(title, header, rows)


def _own_count(cell: dict[str, Record], method: str) -> str:
    """Where the methods of a cell did not run on equally many instances, each says on how many."""
    is_even = len({row["instances"] for row in cell.values()}) == 1
    return "" if is_even else f" (n = {cell[method]['instances']})"


def _size(row: Record) -> str:
    return f"{figure(row['parts'])} × {figure(row['max_size'])}"


def interval(low: float, high: float, form: str) -> str:
    return f"({low:{form}} to {high:{form}})" if pd.notna(high) else ""


def failures(row: Record) -> str:
    return f", {row['failed']} failed" if row["failed"] else ""
