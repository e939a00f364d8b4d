"""The page's shaded tables of errors and hit rates."""

from collections.abc import Iterator
from dataclasses import dataclass

import pandas as pd

from biconpart.reports.studies import display
from biconpart.reports.studies.digest import by_family
from biconpart.reports.studies.findings import Findings
from biconpart.reports.studies.markup import Table
from biconpart.reports.studies.scores import BOUND
from biconpart.reports.studies.standings import family_standings


@dataclass(frozen=True)
class HeatMap:
    """`heat` runs from 0 to 1, with an entry for each cell of the table. A grid is of parts by limits."""

    table: Table
    heat: list[list[float]]
    is_grid: bool


def error_maps(findings: Findings) -> list[HeatMap]:
    lines = findings.marked(findings.family_standings)
    maps = [_by_family("By family; * against the best known value", lines, "error_mean", ".2f")]
    if len(open_runs := findings.scores[findings.scores["reference"] == BOUND]):
        lines = findings.marked(family_standings(open_runs))
        maps.append(_by_family("Where no optimum is known, against the bound", lines, "error_mean", ".2f"))
    return [*maps, *_grids(findings.marked(findings.error), "error_mean", ".2f")]


def hit_maps(findings: Findings) -> list[HeatMap]:
    lines = findings.marked(findings.family_standings)
    grids = _grids(findings.marked(findings.hit_rate), "hit_rate", ".0%")
    return [_by_family("By family; * against the best known value", lines, "hit_rate", ".0%"), *grids]


def _by_family(title: str, lines: pd.DataFrame, column: str, form: str) -> HeatMap:
    title = title if lines["is_open"].any() else title.partition(";")[0]
    table = by_family(title, lines, lambda row: format(row[column], form) + display.failures(row))
    values = lines.pivot(index="line", columns="method", values=column)
    return HeatMap(table, [[0, 0, *row] for row in _heat(values, _darkest(lines, column))], is_grid=False)


def _grids(cells: pd.DataFrame, column: str, form: str) -> Iterator[HeatMap]:
    """For a family whose sizes fill a grid, as the paper's do, a map for each method."""
    darkest = _darkest(cells, column)
    cells = display.with_graph_names(cells)
    for (graphs, reference, method), own in cells.groupby(["graphs", "reference", "method"]):
        grid = own.pivot(index="parts", columns="max_size", values=column)
        if min(grid.shape) > 1 and grid.size == len(own):
            rows = [
                [display.figure(parts), *(display.figure(value, form) for value in values)]
                for parts, values in grid.iterrows()
            ]
            header = ["parts \\ M", *map(display.figure, grid.columns)]
            table = Table(f"{method} on {graphs}, against the {reference}", header, rows)
            yield HeatMap(table, [[0, *row] for row in _heat(grid, darkest)], is_grid=True)


def _darkest(table: pd.DataFrame, column: str) -> float:
    return 1 if column == "hit_rate" else max(table[column].fillna(0).max(), 1e-9)


def _heat(values: pd.DataFrame, darkest: float) -> list[list[float]]:
    return (values.fillna(0).clip(lower=0) / darkest).to_numpy().tolist()
