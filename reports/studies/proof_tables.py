"""The tables of the exact methods' proofs, and of the heuristics against them."""

import pandas as pd

from biconpart.reports.layout.table import Table
from biconpart.reports.studies import columns as c
from biconpart.reports.studies.crossing import Lines, crossed, listed_by_method
from biconpart.reports.studies.findings import Findings
from biconpart.reports.studies.terms import NO_START
from biconpart.reports.studies.verification import COLUMNS, proof_counts
from biconpart.reports.studies.wording import figure, seconds


def exact(findings: Findings, is_brief: bool = False) -> Table:
    figures = findings.proofs
    shown = [c.KIND, *([c.START] if (figures["start"] != NO_START).any() else []), c.PROVED]
    shown += [c.CLAIMS, c.REFUTED] if figures["claims"].any() else []
    shown += [c.PROOF_SECONDS, c.Column("error_mean", c.ERROR.heading, c.ERROR.form, min)]
    shown += [] if is_brief else [c.FASTEST, c.ROOT_GAP, c.TREE_NODES]
    lines = Lines(figures, {"over": "name", "n": "instances"})
    return listed_by_method(findings, "Proofs of the exact methods", lines, shown)


def verify(findings: Findings) -> Table:
    # By place, since a heuristic may have the name of another column.
    heuristics = findings.verification.iloc[:, len(COLUMNS) : -1]
    proofs = findings.verification.iloc[:, : len(COLUMNS)].to_dict("records")
    rows = [
        [row["instance"], figure(row["nodes"]), *_proof(row), *map(figure, values)]
        for row, values in zip(proofs, heuristics.to_numpy(), strict=True)
    ]
    header = [
        "instance",
        "nodes",
        "optimum",
        "proved by",
        "seconds",
        *map(findings.label, heuristics.columns),
    ]
    note = "Seconds are those of the fastest proof. A heuristic has its worst value over the seeds."
    return Table("Heuristics against proofs", header, rows, [note, *_confirmations(findings)])


def verify_hit_rate(findings: Findings) -> Table:
    lines = Lines(findings.hits_on_proved, {})
    shown = [c.INSTANCES, c.Column("hits", "hits"), c.RUNS, c.Column("hit_rate", "hit rate", ".0%")]
    return crossed(findings, "Runs that found a proved optimum", lines, shown)


def _confirmations(findings: Findings) -> list[str]:
    """How many optima have a second proof, where there was a second method to give one."""
    counts = proof_counts(findings.runs)
    if counts.empty or findings.exact_runs["method"].nunique() < 2:
        return []
    return [f"Optima that a second method confirmed: {(counts > 1).sum()} of {len(counts)}."]


def _proof(row: c.Record) -> list[str]:
    """The optimum or its bound, who proved it, and how fast."""
    optimum = figure(row["optimum"])
    if pd.isna(row["optimum"]) and pd.notna(row["upper_bound"]):
        optimum = f"≤ {figure(row['upper_bound'])}"
    provers = row["proved_by"] if row["status"] == "proved" else row["status"]
    return [optimum, provers, seconds(row["seconds_to_prove"])]
