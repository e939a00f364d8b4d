"""What the terminal shows of a study, and the exit status that it earns."""

import shlex
import textwrap
from pathlib import Path

from biconpart.benchmark.commands import shrinking_command
from biconpart.benchmark.suites import Suite
from biconpart.instances.formats.text.cells import printable
from biconpart.messages import fail, note, warn
from biconpart.reports.studies import details, digest
from biconpart.reports.studies.findings import Findings
from biconpart.reports.studies.markup import WIDTH, Table
from biconpart.reports.studies.verification import misses

FAILURES_LISTED = 10


def show_study(findings: Findings, folder: Path, cells: bool, strict: bool) -> int:
    if cells:
        tables = [
            *details.cell_tables(findings),
            *details.proof_tables(findings),
            *details.exact_tables(findings),
        ]
        tables += [*digest.overall_tables(findings), *digest.pair_tables(findings)]
    else:
        tables = digest.family_tables(findings)
        tables += details.exact_tables(findings) if findings.runs["is_claim"].any() else []
    _show_tables(findings, folder, tables + digest.family_verdicts(findings))
    print("\nVerdict")
    for text in (findings.verdict.headline, *findings.verdict.sentences):
        print(textwrap.fill(printable(text), WIDTH, initial_indent="  ", subsequent_indent="    "))
    status = _show_checks(findings)
    if strict and len(findings.failures):
        return fail(f"{len(findings.failures)} run(s) failed or were late, and --strict allows none", 1)
    return status


def show_proofs(findings: Findings, folder: Path, fail_on_miss: bool, suite: Suite) -> int:
    claims = details.exact_tables(findings) if findings.runs["is_claim"].any() else []
    _show_tables(findings, folder, details.proof_tables(findings) + claims)
    status = _show_checks(findings)
    missed = misses(findings.runs, findings.verification)
    for run in missed.sort_values("nodes", kind="stable").drop_duplicates("method").to_dict("records"):
        if words := shrinking_command(run, folder, suite):
            note(f"this makes a small counterexample for {run['method']}: {shlex.join(words)}")
    if fail_on_miss and len(missed):
        for method, own in missed.groupby("method"):
            first = own.iloc[0]
            status = fail(
                f"{method} missed the proved optimum in {len(own)} run(s), such as on {first['instance']}", 1
            )
    return 1 if len(findings.failures) else status


def _show_tables(findings: Findings, folder: Path, tables: list[Table]) -> None:
    for table in details.terms_tables(findings) + tables:
        print(table.text())
    print(f"Every cell, the charts and report.html are in {printable(folder)}")
    for text in findings.notes:
        warn(text)
    for run in findings.failures.head(FAILURES_LISTED).to_dict("records"):
        warn(f"{run['method']} failed on {run['instance']}: {run['failure']}")
    if len(findings.failures) > FAILURES_LISTED:
        warn(f"{len(findings.failures)} runs failed in all; runs.csv has the causes")
    for run in findings.failures.drop_duplicates("method").to_dict("records"):
        if run["evidence"]:
            kept = "the traceback and the answer" if run["answer"] else "the traceback"
            note(f"{run['evidence']} has {kept} of {run['method']} on {run['instance']}")
        if run["repeat"]:
            note(f"this repeats that run of {run['method']}: {run['repeat']}")


def _show_checks(findings: Findings) -> int:
    for text in findings.new_records:
        print(f"New record on {printable(text)}")
    if findings.new_records:
        print("docs/library.md says how to submit a record.")
    return max((fail(f"contradiction on {text}", 1) for text in findings.contradictions), default=0)
