"""One study from end to end: its runs, and then its report."""

from pathlib import Path

from biconpart.benchmark.execution import Execution, execute, plan
from biconpart.benchmark.store import Store
from biconpart.benchmark.suites import Suite
from biconpart.instances.formats.stored.own_files import require_replaceable
from biconpart.instances.formats.stored.results import report_names
from biconpart.reports.studies.findings import Findings

BENCH_METHODS = ("grow-n", "auto")  # for instances that come with no suite


def conduct(suite: Suite, execution: Execution, folder: Path, reports: bool = True) -> Findings | None:
    """Run what is missing in the folder, and report. None for a shard that has no runs."""
    jobs = plan(suite, execution)
    with Store(folder) as store:
        has_proofs = any(job.entrant.is_exact for job in jobs)
        require_replaceable(folder, report_names(has_proofs))  # now, and not after the runs
        execute(suite, jobs, store, execution)
        if not store.has_runs:
            return None
        findings = Findings(folder, execution.strict, store.added, name="" if reports else suite.name)
        if reports:
            from biconpart.reports.studies.writing import write_report

            write_report(findings, folder)
    return findings
