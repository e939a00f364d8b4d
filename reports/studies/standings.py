"""Methods side by side, always on instances that all of them ran."""

import pandas as pd

from biconpart.reports.studies.aggregation import DIGITS, aggregate
from biconpart.reports.studies.overlaps import overlaps
from biconpart.reports.studies.scores import BEST_KNOWN

FEWEST_RANKED = 3  # methods; of two, wins and losses say the same
ALL = "all"

Line = tuple[str, pd.DataFrame]  # a name, and runs of methods that each ran on all of the instances


def side_by_side(lines: list[Line]) -> pd.DataFrame:
    """The figures of each method in each line, by rising error. Rows with one `line` can be compared.

    A line `is_open` if some optimum in it is not known.
    """
    runs = pd.concat([own.assign(line=number) for number, (_, own) in enumerate(lines)], ignore_index=True)
    table = aggregate(runs, ["line", "method"])
    table["name"] = [lines[number][0] for number in table["line"]]
    table["is_open"] = table["line"].isin(runs["line"][runs["reference"] == BEST_KNOWN])
    table["mean_rank"] = float("nan")
    is_ranked = table.groupby("line")["method"].transform("size") >= FEWEST_RANKED
    if is_ranked.any():
        table["mean_rank"] = _mean_ranks(runs).where(is_ranked)
    order = table.round(DIGITS).sort_values(["line", "error_mean"], kind="stable").index
    return table.loc[order].reset_index(drop=True)


def _mean_ranks(runs: pd.DataFrame) -> pd.Series:
    """In the order of line and method."""
    table = aggregate(runs, ["line", "instance", "method"])
    ranks = table["error_mean"].round(DIGITS).groupby([table["line"], table["instance"]]).rank()
    return ranks.groupby([table["line"], table["method"]]).mean().reset_index(drop=True)


def lines_of(runs: pd.DataFrame, name: str) -> list[Line]:
    """One for each overlap, the main one first, each with a name of its own."""
    return [(overlap.name(name), overlap.of(runs)) for overlap in overlaps(runs)]


def family_standings(runs: pd.DataFrame) -> pd.DataFrame:
    """The lines of each family, and last those over all families."""
    families = dict(list(runs.groupby("wide_family")))
    lines = [line for family, own in families.items() for line in lines_of(own, str(family))]
    if len(families) > 1:
        lines += lines_of(runs, f"{ALL} families" if ALL in families else ALL)
    return side_by_side(lines)
