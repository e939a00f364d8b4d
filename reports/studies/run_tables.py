"""The tables of what ran, and of what failed."""

from biconpart.instances.lateness import SCALED
from biconpart.reports.layout.table import Table
from biconpart.reports.studies.findings import Findings
from biconpart.reports.studies.terms import NO_START, terms_of
from biconpart.reports.studies.wording import counted, figure


def terms(findings: Findings) -> Table:
    runs = findings.runs
    totals = {row["method"]: row for row in findings.totals.to_dict("records")}
    own = {method: terms_of(runs[runs["method"] == method]) for method in findings.order}
    for method, terms in own.items():
        count, failed = totals[method]["runs"], totals[method]["failed"]
        terms["instances"] = str(totals[method]["instances"])
        terms["runs"] = f"{count}, {failed} failed" if failed else str(count)
    shown = ["kind", "limit", "cores", "seeds"]
    shown += ["start"] if any(terms["start"] != NO_START for terms in own.values()) else []
    shown += ["instances", "runs"]
    rows = [[findings.label(method), *(terms[name] for name in shown)] for method, terms in own.items()]
    is_scaled = any(SCALED in terms["limit"] for terms in own.values())
    notes = [f"A {SCALED} limit is a millisecond for each node, and at least a second."] if is_scaled else []
    title = f"What ran: {counted(len(runs), 'run')} on {counted(runs['instance'].nunique(), 'instance')}"
    return Table(title, ["method", *shown], rows, notes + findings.skipped)


def failures(findings: Findings) -> Table:
    rows = [
        [run["instance"], run["method"], figure(run["seed"]), run["failure"]]
        for run in findings.failures.to_dict("records")
    ]
    return Table("Failed runs", ["instance", "method", "seed", "failure"], rows)
