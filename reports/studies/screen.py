"""A study on one screen: what ran, the figures by family, the proofs and the verdict."""

from dataclasses import replace

from biconpart.reports.layout.table import Table
from biconpart.reports.layout.terminal import Terminal
from biconpart.reports.studies import figure_tables, proof_tables, run_tables
from biconpart.reports.studies.crossing import OF_FAILURES
from biconpart.reports.studies.findings import Findings
from biconpart.reports.studies.overlaps import contenders, overlaps
from biconpart.reports.studies.standings import family_standings
from biconpart.reports.studies.wording import listed


def first_tables(findings: Findings) -> list[Table]:
    proofs = [proof_tables.exact(findings, is_brief=True)] if len(findings.exact_runs) else []
    return [run_tables.terms(findings), _families(findings), *proofs]


def verdict_text(findings: Findings, terminal: Terminal) -> str:
    texts = [findings.verdict.headline, *findings.verdict.sentences]
    return terminal.heading("Verdict") + "".join(map(terminal.paragraph, texts))


def _families(findings: Findings) -> Table:
    """An exact method that ran on only some instances would double the rows, and has its own table."""
    runs = findings.runs
    shown = runs[runs["method"].isin(contenders(runs) | overlaps(runs)[0].methods)]
    standings = findings.families if len(shown) == len(runs) else family_standings(shown)
    title = "Mean error, hits and time by family"
    if others := [method for method in findings.order if method not in set(shown["method"])]:
        title += f"; for {listed(others)} see below"
    table = figure_tables.by_family(findings, title, standings, count="n")  # to fit 80 columns
    notes = ["n counts instances. Error is the shortfall from the optimum; a hit has none."]
    if standings["is_open"].any():
        notes.append(f"{figure_tables.OPEN} Where no optimum is known, the best known value stands for it.")
    if standings["failed"].any():
        notes.append(OF_FAILURES)
    return replace(table, notes=notes, upright=table.upright and replace(table.upright, notes=notes))
