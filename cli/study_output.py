"""What the terminal shows of a study, and the exit status that it earns."""

import shlex
from pathlib import Path

from biconpart.benchmark.commands import shrinking_command
from biconpart.benchmark.suites import Suite
from biconpart.instances.formats.text.cells import printable
from biconpart.instances.messages import fail, note, warn
from biconpart.reports.layout.table import Table
from biconpart.reports.layout.terminal import Terminal
from biconpart.reports.studies import proof_tables, run_tables, screen
from biconpart.reports.studies.documents import tables_with_rows
from biconpart.reports.studies.findings import Findings
from biconpart.reports.studies.verification import misses

FAILURES_LISTED = 10
EVERY_CELL = (
    "terms",
    "error",
    "hit_rate",
    "timing",
    "verify",
    "verify_hit_rate",
    "exact",
    "methods",
    "pairs",
)


def show_study(findings: Findings, folder: Path, cells: bool, strict: bool) -> int:
    if cells:
        _show_tables(list(tables_with_rows(findings, EVERY_CELL).values()))
    else:
        _show_tables(screen.first_tables(findings))
    print(screen.verdict_text(findings, Terminal.of_stdout()))
    _show_the_rest(findings, folder)
    status = _show_checks(findings)
    if strict and len(findings.failures):
        return fail(f"{len(findings.failures)} run(s) failed or were late, and --strict allows none", 1)
    return status


def show_proofs(findings: Findings, folder: Path, fail_on_miss: bool, suite: Suite) -> int:
    tables = [run_tables.terms(findings)]
    if len(findings.exact_runs):
        tables += [proof_tables.verify(findings), proof_tables.exact(findings, is_brief=True)]
        tables.append(proof_tables.verify_hit_rate(findings))
    _show_tables([table for table in tables if table.rows])
    _show_the_rest(findings, folder)
    status = _show_checks(findings)
    missed = misses(findings.runs)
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


def _show_tables(tables: list[Table]) -> None:
    terminal = Terminal.of_stdout()
    for table in tables:
        print(terminal.table(table))


def _show_the_rest(findings: Findings, folder: Path) -> None:
    print(f"All tables, the charts and report.html are in {printable(folder)}")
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
