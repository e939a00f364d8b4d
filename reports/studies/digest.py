"""A study in short tables: by family, over all instances, and method against method."""

from collections.abc import Callable

import pandas as pd

from biconpart.reports.studies.display import Record, failures, figure, interval, p_value
from biconpart.reports.studies.findings import Findings
from biconpart.reports.studies.markup import Table
from biconpart.reports.studies.overlaps import contenders, overlaps
from biconpart.reports.studies.pairs import Pair, look_up
from biconpart.reports.studies.standings import standings
from biconpart.reports.studies.verdict import mean_errors

TEST = ["W/T/L", "p", "Holm's p", "verdict"]


def family_tables(findings: Findings) -> list[Table]:
    lines = findings.marked(findings.family_standings)
    star = "; * against the best known value" if lines["is_open"].any() else ""
    tables = [
        by_family(f"Mean error, %{star}", lines, lambda row: f"{row['error_mean']:.2f}{failures(row)}"),
        by_family("Hit rate", lines, lambda row: f"{row['hits']}/{row['runs']}"),
        by_family("Mean seconds to the best solution (in all)", lines, _seconds),
    ]
    if len(ranked := lines[lines["mean_rank"].notna()]):
        tables.append(by_family("Mean rank; 1 is best", ranked, lambda row: f"{row['mean_rank']:.2f}"))
    return tables


def by_family(title: str, lines: pd.DataFrame, cell: Callable[[Record], str]) -> Table:
    """A family has several rows if its methods did not all run on the same instances."""
    methods = sorted(set(lines["method"]))
    rows = []
    for _, line in lines.groupby("line"):
        records = line.to_dict("records")
        cells = {row["method"]: cell(row) for row in records}
        name = records[0]["family"] + ("*" if records[0]["is_open"] else "")
        rows.append([name, str(records[0]["instances"]), *(cells.get(method, "") for method in methods)])
    return Table(title, ["graphs", "instances", *methods], rows)


def family_verdicts(findings: Findings) -> list[Table]:
    """In each family, the method with the lowest mean error that is not late, against each other one."""
    rows = []
    chosen = findings.scored[findings.scored["method"].isin(contenders(findings.scored))]
    for family, runs in chosen.groupby("graphs"):
        means = mean_errors(runs)
        leader = str(next((method for method in means.index if method not in findings.late), means.index[0]))
        pairs = findings.family_pairs[findings.family_pairs["family"] == family]
        for other in sorted(set(runs["method"]) - {leader}):
            test = look_up(pairs, leader, other)
            names = [findings.label(leader), findings.label(other)]
            rows.append([str(family), *names, *(_test(test) if test else ["", "", "", "no shared instance"])])
    title = (
        "The leader of each family against the others: wins, ties and losses by instance, and Wilcoxon's test"
    )
    return [Table(title, ["graphs", "leader", "against", *TEST], rows)] if rows else []


def overall_tables(findings: Findings) -> list[Table]:
    runs = findings.scored
    every = runs["instance"].nunique()
    tables = []
    for overlap in overlaps(runs):
        table = findings.marked(standings(runs, overlap))
        count = len(overlap.instances)
        where = (
            f"All {every:,} instances"
            if count == every
            else f"The {count:,} of {every:,} instances that these share"
        )
        header = ["method", "runs", "mean error, %", "hit rate", "seconds", "mean rank"]
        width = len(header) if table["mean_rank"].notna().any() else len(header) - 1
        rows = [_overall(row)[:width] for row in table.to_dict("records")]
        tables.append(Table(f"{where}, with 95% confidence intervals", header[:width], rows))
    return tables


def pair_tables(findings: Findings) -> list[Table]:
    rows = [
        [
            row["method"],
            row["other"],
            f"{row['lead']:.3f} {interval(row['ci_low'], row['ci_high'], '.3f')}",
            *_test(row),
        ]
        for row in findings.marked(findings.pairs).to_dict("records")
    ]
    title = "Each pair, on the instances that both ran: wins, ties and losses, and Wilcoxon's test"
    return [Table(title, ["method", "against", "lead, points of error", *TEST], rows)] if rows else []


def _overall(row: Record) -> list[str]:
    return [
        row["method"],
        f"{row['runs']}{failures(row)}",
        f"{row['error_mean']:.2f} {interval(row['error_ci_low'], row['error_ci_high'], '.2f')}",
        f"{row['hit_rate']:.1%} {interval(row['hit_rate_ci_low'], row['hit_rate_ci_high'], '.1%')}",
        figure(row["seconds"], ".2f"),
        figure(row["mean_rank"], ".2f"),
    ]


def _seconds(row: Record) -> str:
    return f"{figure(row['seconds_to_best'], '.2f')} ({figure(row['seconds'], '.2f')})"


def _test(test: Pair) -> list[str]:
    record = f"{test['wins']}/{test['ties']}/{test['losses']}"
    return [record, p_value(test["p_value"]), p_value(test["p_holm"]), test["verdict"]]
