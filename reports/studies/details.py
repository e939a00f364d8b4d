"""A study's long tables: every cell, the proofs and the failures."""

from biconpart.instances.lateness import SCALED
from biconpart.reports.studies import display
from biconpart.reports.studies.findings import Findings
from biconpart.reports.studies.markup import Table
from biconpart.reports.studies.terms import terms_table


def terms_tables(findings: Findings) -> list[Table]:
    table = findings.marked(terms_table(findings.runs))
    if table.empty:
        return []
    title = "What each method had"
    if table["limit"].str.contains(SCALED).any():
        title += f"; {SCALED} is max(1, nodes / 1000) s"
    return [display.plain_table(title, table)]


def cell_tables(findings: Findings) -> list[Table]:
    return [
        display.errors(findings.marked(findings.error)),
        display.hit_rates(findings.marked(findings.hit_rate)),
        display.timings(findings.marked(findings.timing)),
    ]


def paper_tables(findings: Findings) -> list[Table]:
    return display.paper_shaped(*map(findings.marked, (findings.error, findings.hit_rate, findings.timing)))


def exact_tables(findings: Findings) -> list[Table]:
    if findings.exact is None:
        return []
    has_claims = findings.exact["claims"].any()
    table = findings.marked(
        findings.exact.drop(columns="late" if has_claims else ["late", "claims", "refuted"])
    )
    forms = {"shifted_geometric_mean_seconds": ".2f", "root_gap_mean": ".2f", "nodes_median": ".0f"}
    return [display.plain_table("Exact methods, on the instances that they share", table, forms)]


def proof_tables(findings: Findings) -> list[Table]:
    if findings.verification is None:
        return []
    table = findings.verification.drop(columns="late_methods").rename(columns=findings.label)
    forms = {"seconds_to_prove": ".2f", "upper_bound": ".10g", "proved_by": ""}
    shown = [display.plain_table("Heuristics against proofs", table, forms)]
    if (hits := findings.hits_on_proved) is not None and len(hits):
        table = findings.marked(hits.drop(columns="late"))
        shown.append(
            display.plain_table("Proved optima found, of those that each tried", table, {"hit_rate": ".0%"})
        )
    return shown


def failure_tables(findings: Findings) -> list[Table]:
    listed = findings.failures[["instance", "method", "seed", "failure"]]
    return [display.plain_table("Failed runs", listed)] if len(listed) else []
