"""The page's shaded tables of errors and hit rates."""

from collections.abc import Iterator
from dataclasses import dataclass

import pandas as pd

from biconpart.reports.layout.table import Table
from biconpart.reports.studies import columns as c
from biconpart.reports.studies.figure_tables import family_name, standing_lines
from biconpart.reports.studies.findings import Findings
from biconpart.reports.studies.scores import BOUND
from biconpart.reports.studies.standings import family_standings
from biconpart.reports.studies.wording import figure


@dataclass(frozen=True)
class HeatMap:
    """`heat` runs from 0 to 1, with an entry for each cell of the table. A grid is of roots by limits."""

    table: Table
    heat: list[list[float]]
    is_grid: bool


def error_maps(findings: Findings) -> list[HeatMap]:
    maps = [_by_family(findings, "By family", findings.families, c.ERROR)]
    if len(open_runs := findings.scores[findings.scores["reference"] == BOUND]):
        title = "Where no optimum is known, against the bound"
        maps.append(_by_family(findings, title, family_standings(open_runs), c.ERROR))
    return [*maps, *_grids(findings, c.ERROR)]


def hit_maps(findings: Findings) -> list[HeatMap]:
    return [_by_family(findings, "By family", findings.families, c.HIT_RATE), *_grids(findings, c.HIT_RATE)]


def time_map(findings: Findings) -> HeatMap:
    time = c.time_column(findings.families)
    return _by_family(findings, f"Mean {time.heading}, by family", findings.families, time)


def _by_family(findings: Findings, title: str, standings: pd.DataFrame, column: c.Column) -> HeatMap:
    figures = _with_cells(standing_lines(standings, "family").figures, column)
    methods = [method for method in findings.order if method in set(figures["method"])]
    cells, heat = (
        figures.pivot(index="line", columns="method", values=of)[methods] for of in ("cell", "heat")
    )
    names = figures.drop_duplicates("line")[["name", "instances"]].astype(str).to_numpy().tolist()
    rows = [name + own for name, own in zip(names, cells.fillna("").to_numpy().tolist(), strict=True)]
    table = Table(title, ["family", "instances", *map(findings.label, methods)], rows)
    return HeatMap(table, [[0, 0, *row] for row in heat.fillna(0).to_numpy().tolist()], is_grid=False)


def _grids(findings: Findings, column: c.Column) -> Iterator[HeatMap]:
    """For a family whose sizes fill a grid, as the paper's do, a map for each method."""
    figures = _with_cells(findings.cells, column)
    figures["graphs"] = list(map(family_name, figures["family"], figures["alpha"]))
    for (graphs, reference, method), own in figures.groupby(["graphs", "reference", "method"]):
        cells, heat = (own.pivot(index="parts", columns="max_size", values=of) for of in ("cell", "heat"))
        if min(cells.shape) > 1 and cells.size == len(own):
            rows = [[figure(parts), *row] for parts, row in cells.iterrows()]
            header = ["roots", *(f"limit {figure(limit)}" for limit in cells.columns)]
            table = Table(f"{findings.label(str(method))} on {graphs}, against the {reference}", header, rows)
            yield HeatMap(table, [[0, *row] for row in heat.to_numpy().tolist()], is_grid=True)


def _with_cells(figures: pd.DataFrame, column: c.Column) -> pd.DataFrame:
    values = figures[column.figure].fillna(0).clip(lower=0)
    darkest = 1 if column is c.HIT_RATE else max(values.max(), 1e-9)
    return figures.assign(cell=list(map(column.written, figures.to_dict("records"))), heat=values / darkest)
