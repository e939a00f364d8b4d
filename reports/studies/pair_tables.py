"""The tables of method against method: who is ahead, by how much, and how surely."""

import pandas as pd

from biconpart.reports.layout.table import Table
from biconpart.reports.studies.figure_tables import OF_OPEN_REFERENCES, OF_REFERENCES, OPEN
from biconpart.reports.studies.findings import Findings
from biconpart.reports.studies.leads import Lead
from biconpart.reports.studies.overlaps import contenders
from biconpart.reports.studies.pairs import CHANCE, record_of
from biconpart.reports.studies.statistics import FEWEST_DECIDED
from biconpart.reports.studies.wording import interval, listed, p_is, p_value, percent, points

RECORD = "W/T/L"
OF_TESTS = (
    f"{RECORD} counts the instances won, tied and lost. "
    "p is from Wilcoxon's signed-rank test, and Holm's p allows for all the tests made."
)
OF_LEADS = "The lead is the difference in mean error, in percentage points, with its 95% confidence interval."


def leaders(findings: Findings) -> Table:
    leads = findings.family_leads
    rows = [[_name(lead), str(len(lead.overlap.instances)), *_outcome(lead, findings)] for lead in leads]
    notes = ["Percentages are mean errors, and points their difference."]
    notes.append(OF_OPEN_REFERENCES if any(lead.is_open for lead in leads) else OF_REFERENCES)
    notes.append(f"{OF_TESTS} A lead is significant if that is below 0.05 against every other method.")
    if others := [method for method in findings.order if method not in contenders(findings.runs)]:
        notes.append(f"Exact methods are judged by their proofs, and left out here: {listed(others)}.")
    header = ["family", "instances", "best", "by how much", "how surely"]
    return Table("The best method on each family", header, rows, notes)


def pairs(findings: Findings) -> Table:
    return _pairs(findings, "Each pair of methods, on the instances that both ran", findings.pairs, [])


def family_pairs(findings: Findings) -> Table:
    return _pairs(findings, "Each pair of methods, by family", findings.family_pairs, ["family"])


def paired(findings: Findings) -> Table:
    return _pairs(findings, "Each pair of methods, by reference", findings.reference_pairs, ["reference"])


def _pairs(findings: Findings, title: str, table: pd.DataFrame, keys: list[str]) -> Table:
    place = findings.order.index
    tests = sorted(
        table.to_dict("records"),
        key=lambda row: ([row[key] for key in keys], place(row["method"]), place(row["other"])),
    )
    rows = [
        [
            *(row[key] for key in keys),
            findings.label(row["method"]),
            findings.label(row["other"]),
            f"{row['lead']:.3f} {interval(row['ci_low'], row['ci_high'], '.3f')}".strip(),
            record_of(row),
            p_value(row["p_value"]),
            p_value(row["p_holm"]),
            row["verdict"],
        ]
        for row in tests
    ]
    header = [*keys, "method", "against", "lead", RECORD, "p", "Holm's p", "verdict"]
    return Table(title, header, rows, [OF_LEADS, OF_TESTS])


def _name(lead: Lead) -> str:
    return lead.overlap.name(lead.name) + (OPEN if lead.is_open else "")


def _outcome(lead: Lead, findings: Findings) -> list[str]:
    """Who is best, by how much, and how surely."""
    if not lead.leaders:
        return ["none", "", "every method is late"]
    least = lead.errors[lead.leaders[0]]
    best = listed(lead.leaders) + (", tied" if len(lead.leaders) > 1 else "")
    ahead = [method for method, error in lead.errors.items() if method in findings.late and error <= least]
    aside = "".join(f"; {findings.label(method)} has {percent(lead.errors[method])}" for method in ahead)
    if not lead.tests:
        if len(lead.leaders) > 1:
            return [best, f"none: each has {percent(least)}{aside}", "no difference in the mean"]
        return [best, f"its error is {percent(least)}{aside}", "it has no rival here"]
    nearest = lead.tests[0]
    other = f"{percent(lead.errors[nearest['other']])} for {findings.label(nearest['other'])}"
    margin = f"{points(nearest['lead'])} points: {percent(least)} against {other}"
    return [best, margin + aside, _sureness(lead, findings)]


def _sureness(lead: Lead, findings: Findings) -> str:
    test = lead.contrary or (lead.doubtful or lead.tests)[0]
    against = "" if test is lead.tests[0] else f" against {findings.label(test['other'])}"
    if not lead.doubtful:
        word = "significant"
    elif test["wins"] + test["losses"] < FEWEST_DECIDED:
        word = "too few to tell"
    else:
        word = CHANCE if test["verdict"] == CHANCE else "mixed"
    return f"{word}{against}: {RECORD} {record_of(test)}, Holm's {p_is(test['p_holm'])}"
