"""The tables of errors, hits and times: overall, by family, by cell and by instance."""

from collections.abc import Sequence

import pandas as pd

from biconpart.reports.layout.table import Table
from biconpart.reports.studies import columns as c
from biconpart.reports.studies.crossing import Lines, crossed, listed_by_method
from biconpart.reports.studies.findings import Findings
from biconpart.reports.studies.scores import BEST_KNOWN, BOUND, CELL
from biconpart.reports.studies.standings import ALL, lines_of, side_by_side
from biconpart.reports.studies.wording import counted, figure

OPEN = "*"
OF_REFERENCES = "The reference is the optimum."
OF_OPEN_REFERENCES = f"The reference is the optimum or, where none is known ({OPEN}), the best known value."
OF_SIZES = "A size is the number of roots × the limit of a part."


def methods(findings: Findings) -> Table:
    lines = standing_lines(side_by_side(lines_of(findings.runs, ALL)), "over")
    shown = [c.ERROR_WITH_INTERVAL, c.HIT_RATE_WITH_INTERVAL, c.TO_BEST, c.SECONDS, c.PRIMAL_INTEGRAL, c.RANK]
    return listed_by_method(findings, "Each method, over all families", lines, shown)


def families(findings: Findings) -> Table:
    return by_family(findings, "Error, hits and time by family", findings.families)


def by_family(findings: Findings, title: str, standings: pd.DataFrame, count: str = "instances") -> Table:
    time = c.time_column(standings)
    return crossed(findings, title, standing_lines(standings, "family", count), [c.ERROR, c.HITS, time])


def standing_lines(standings: pd.DataFrame, heading: str, count: str = "instances") -> Lines:
    names = standings["name"] + standings["is_open"].map({True: OPEN, False: ""})
    note = OF_OPEN_REFERENCES if standings["is_open"].any() else OF_REFERENCES
    return Lines(standings.assign(name=names), {heading: "name", count: "instances"}, note)


def by_instance(findings: Findings) -> Table:
    figures = findings.by_instance.sort_values(["family", "instance"], key=_with_numbers_in_order)
    is_open = figures["reference"] == BEST_KNOWN
    values = figures["reference_value"].map(figure) + is_open.map({True: OPEN, False: ""})
    note = OF_OPEN_REFERENCES if is_open.any() else OF_REFERENCES
    lines = Lines(figures.assign(value=values), {"instance": "instance", "reference": "value"}, note)
    shown = [c.BEST, c.MEAN, c.HITS] if (figures["runs"] > 1).any() else [c.VALUE, c.ERROR]
    return crossed(findings, "Results by instance", lines, [*shown, c.TO_BEST])


def summary(findings: Findings) -> Table:
    figures = _marked_apart(findings.references, findings.scores, ["reference"])
    lines = Lines(figures, {"reference": "reference", "instances": "count"}, _of_references(figures))
    shown = [c.ERROR_WITH_INTERVAL, c.ERROR_MAX, c.HITS, c.SECONDS]
    table = crossed(findings, "Each method, by reference", lines, shown)
    return table.upright or table


def paper(findings: Findings) -> Table:
    """In the shape of the paper's tables."""
    shown = [c.ERROR, c.ERROR_STDEV, c.ERROR_MAX, c.HITS, c.ITERATIONS, c.TO_BEST]
    return _by_cell(findings, "Error, hits and time by family and size", findings.cells, shown)


def error(findings: Findings) -> Table:
    shown = [c.ERROR, c.ERROR_STDEV, c.ERROR_MAX, c.PUBLISHED_ERROR]
    return _by_cell(findings, "Error by family and size", findings.cells, shown)


def hit_rate(findings: Findings) -> Table:
    return _by_cell(findings, "Hits by family and size", findings.cells, [c.HITS, c.PUBLISHED_HIT_RATE])


def timing(findings: Findings) -> Table:
    shown = [c.TO_BEST, c.ITERATIONS, c.SECONDS, c.PUBLISHED_TO_BEST]
    return _by_cell(findings, "Mean time by family and size", findings.timing, shown)


def anytime(findings: Findings) -> Table:
    shown = [*c.EARLY_ERRORS, c.PRIMAL_INTEGRAL]
    return _by_cell(findings, "Error over time, by family and size", findings.cells_by_value, shown)


def family_name(family: str, alpha: float) -> str:
    return f"{family}, α = {alpha:g}" if pd.notna(alpha) else family


def _with_numbers_in_order(names: pd.Series) -> pd.Series:
    return names.str.replace(r"\d+", lambda digits: digits[0].zfill(12), regex=True)


def _size(parts: float, limit: float) -> str:
    if pd.isna(parts):
        return "any" if pd.isna(limit) else f"limit {figure(limit)}"
    return counted(int(parts), "root") if pd.isna(limit) else f"{figure(parts)} × {figure(limit)}"


def _by_cell(findings: Findings, title: str, cells: pd.DataFrame, shown: Sequence[c.Column]) -> Table:
    names = {"family": "graphs", "size": "size", "instances": "count"}
    if "reference" in cells:
        cells = _marked_apart(cells, findings.scores, [*CELL, "reference"])
        note = f"{OF_SIZES} {_of_references(cells)}"
        names |= {"reference": "reference"} if cells["reference"].isin([BEST_KNOWN, BOUND]).any() else {}
    else:
        cells, note = _marked_apart(cells, findings.runs, CELL), OF_SIZES
    cells["graphs"] = list(map(family_name, cells["family"], cells["alpha"]))
    cells["size"] = list(map(_size, cells["parts"], cells["max_size"]))
    if cells["alpha"].notna().any():
        note += " A larger α makes a disc graph sparser."
    return crossed(findings, title, Lines(cells, names, note), shown)


def _marked_apart(figures: pd.DataFrame, runs: pd.DataFrame, keys: list[str]) -> pd.DataFrame:
    """With the `count` of instances in each line, and whether a method `is_apart` by having run on fewer."""
    counts = runs.groupby(keys, dropna=False, as_index=False).agg(count=("instance", "nunique"))
    figures = figures.merge(counts, on=keys, how="left")
    return figures.assign(is_apart=figures["instances"] < figures["count"])


def _of_references(figures: pd.DataFrame) -> str:
    if not (figures["reference"] == BEST_KNOWN).any():
        return OF_REFERENCES
    return "With no known optimum, the true error lies between those to the best known value and the bound."
