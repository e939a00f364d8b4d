"""`biconpart bench`, `verify` and `report`."""

import contextlib
import sys
import textwrap
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeElapsedColumn

from biconpart.arguments import usable_cores
from biconpart.benchmark.jobs import plan_jobs
from biconpart.benchmark.runner import run_locally, run_on_cluster
from biconpart.benchmark.store import ChangedSettingsError, ChangedVersionError, Store
from biconpart.benchmark.suites import Suite, load_suite
from biconpart.cli.flags import split
from biconpart.cli.tables import WIDTH, print_table
from biconpart.instances.errors import InputError, require_whole
from biconpart.messages import fail, note, printable, warn
from biconpart.reports.studies.digest import by_family, family_tables, family_verdicts
from biconpart.reports.studies.markup import Table
from biconpart.reports.studies.study import Study
from biconpart.reports.studies.writing import write_report

BENCH_METHODS = ("grow-n", "auto")  # for instance files, which name none
VERIFY_METHODS = ("grow-r", "grow-n", "anneal", "auto", "exact")
FAILURES_LISTED = 10


@dataclass(frozen=True)
class Request:
    sources: list[str]
    methods: list[str] | None
    output: Path | None
    workers: int | None
    scheduler: str | None
    time_limit: float | None
    timeout: float | None
    fresh: bool
    retry_failed: bool
    max_iterations: int | None = None
    cells: bool = False

    @classmethod
    def of(cls, given: dict[str, Any]) -> "Request":
        if given["workers"] is not None:
            require_whole("--workers", given["workers"], 1)
        if given["timeout"] is not None and not given["timeout"] > 0:
            raise InputError("--timeout must be a positive number of seconds")
        fields: dict[str, Any] = dict(
            given, sources=list(given["sources"] or []), methods=split(given["methods"])
        )
        fields["output"] = given["output"] and Path(given["output"])
        return cls(**fields)


def run_bench(request: Request) -> int:
    suite = load_suite(request.sources or ["quick"], BENCH_METHODS)
    if request.methods is not None:
        suite = suite.with_methods(request.methods)
    suite = suite.with_limits(time_limit=request.time_limit, max_iterations=request.max_iterations)
    stale = () if request.output else (ChangedVersionError,)
    return _show_study(
        _run(suite, request, request.output or Path("results", suite.name), stale), request.cells
    )


def run_verify(request: Request) -> int:
    suite = load_suite(request.sources or ["verify"], VERIFY_METHODS)
    if request.methods is not None:
        suite = suite.with_methods(request.methods, keep_exact=True)
    suite = suite.with_proofs(request.time_limit)
    folder = Path("results", f"verify-{suite.name}" if request.sources else "verify")
    study = _run(suite, request, request.output or folder, () if request.output else (ChangedSettingsError,))
    return max(_show(study, study.proof_tables(), verdicts=False), int(len(study.failures) > 0))


def show_report(folder: Path, cells: bool) -> int:
    study = Study(folder)
    write_report(study)
    return _show_study(study, cells)


def _run(suite: Suite, request: Request, folder: Path, stale: tuple[type[InputError], ...]) -> Study:
    """Stored runs that are `stale` are set aside; any others that differ are an error."""
    jobs = list(plan_jobs(suite, request.timeout))
    if not jobs:
        raise InputError(
            "no method of the suite applies to its instances; the paper's methods take no weights"
        )
    with Store(folder) as store:
        if request.fresh:
            store.set_aside()
        try:
            pending = store.pending(jobs, request.retry_failed)
        except stale:
            note(
                f"the runs in {folder} have another version or other settings, "
                f"and are set aside in {store.set_aside().name}"
            )
            pending = store.pending(jobs)
        if len(pending) < len(jobs):
            note(f"resuming: {len(jobs) - len(pending)} of {len(jobs)} runs are already in {folder}")
        workers = request.workers or max(
            1, usable_cores() // max(entrant.threads for entrant in suite.entrants)
        )
        outcomes = (
            run_on_cluster(pending, request.scheduler) if request.scheduler else run_locally(pending, workers)
        )
        try:
            with (
                contextlib.closing(outcomes),
                _progress_bar(suite.name, len(jobs) - len(pending), len(jobs)) as advance,
            ):
                for outcome in outcomes:
                    store.add(outcome)
                    advance()
        except KeyboardInterrupt:
            note(f"interrupted: the finished runs are in {folder}, and the same command resumes")
            raise
        study = Study(folder)
        write_report(study)
    return study


@contextlib.contextmanager
def _progress_bar(name: str, done: int, total: int) -> Iterator[Callable[[], None]]:
    """A live bar on a terminal; a log gets a line every ten seconds."""
    live = sys.stderr.isatty()
    columns = (BarColumn(), MofNCompleteColumn(), TimeElapsedColumn())
    due = 0.0
    with Progress(*columns, console=Console(stderr=True), disable=not live, refresh_per_second=2) as bar:
        task = bar.add_task(name, total=total, completed=done)

        def advance() -> None:
            nonlocal done, due
            done += 1
            bar.advance(task)
            if not live and (time.perf_counter() >= due or done == total):
                due = time.perf_counter() + 10
                note(f"{name} [{'#' * (30 * done // total):30}] {done}/{total}")

        yield advance


def _show(study: Study, tables: list[Table], verdicts: bool) -> int:
    for table in tables:
        print_table(table)
    print(f"Every cell, the charts and report.html are in {printable(study.folder)}")
    for run in study.failures.head(FAILURES_LISTED).to_dict("records"):
        warn(f"{run['method']} failed on {run['instance']}: {run['failure']}")
    if len(study.failures) > FAILURES_LISTED:
        warn(f"{len(study.failures)} runs failed in all; runs.csv has the causes")
    if verdicts:
        families = [
            (printable(graphs), printable(text)) for graphs, text in family_verdicts(by_family(study.scores))
        ]
        width = max(len(graphs) for graphs, _ in families)
        print("\nVerdict")
        for graphs, text in families:
            print(
                textwrap.fill(
                    text, WIDTH, initial_indent=f"  {graphs:{width}}  ", subsequent_indent=" " * (width + 4)
                )
            )
    for text in study.new_records:
        print(f"New record on {printable(text)}")
    if study.new_records:
        print("docs/library.md says how to submit a record.")
    return max((fail(f"contradiction on {text}", 1) for text in study.contradictions), default=0)


def _show_study(study: Study, cells: bool) -> int:
    tables = (
        [*study.cell_tables(), *study.proof_tables(), *study.exact_tables(), *study.overall_tables()]
        if cells
        else family_tables(by_family(study.scores))
    )
    return _show(study, tables, verdicts=True)
