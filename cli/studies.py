"""`biconpart bench`, `verify` and `report`."""

import contextlib
import sys
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from rich import box
from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeElapsedColumn
from rich.table import Table as RichTable
from rich.text import Text

from biconpart.arguments import usable_cores
from biconpart.benchmark.jobs import plan_jobs
from biconpart.benchmark.runner import run_locally, run_on_cluster
from biconpart.benchmark.store import ChangedSettingsError, Store
from biconpart.benchmark.suites import Suite, load_suite
from biconpart.cli.flags import split
from biconpart.cli.messages import fail, note, printable, warn
from biconpart.instances.errors import InputError, require_whole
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
    return _show(_run(suite, request, request.output or Path("results", suite.name)), cells=True)


def run_verify(request: Request) -> int:
    suite = load_suite(request.sources or ["verify"], VERIFY_METHODS)
    if request.methods is not None:
        suite = suite.with_methods(request.methods, keep_exact=True)
    suite = suite.with_proofs(request.time_limit)
    folder = Path("results", f"verify-{suite.name}" if request.sources else "verify")
    study = _run(suite, request, request.output or folder, replace_stale=request.output is None)
    return max(_show(study, cells=False), int(len(study.failures) > 0))


def show_report(folder: Path) -> int:
    study = Study(folder)
    write_report(study)
    return _show(study, cells=True)


def _run(suite: Suite, request: Request, folder: Path, replace_stale: bool = False) -> Study:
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
        except ChangedSettingsError:
            if not replace_stale:
                raise
            note(f"the runs in {folder} have other settings, and are set aside")
            store.set_aside()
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
            if not live and (time.monotonic() >= due or done == total):
                due = time.monotonic() + 10
                note(f"{name} [{'#' * (30 * done // total):30}] {done}/{total}")

        yield advance


def _show(study: Study, cells: bool) -> int:
    tables = (
        [*study.cell_tables(), *study.proof_tables(), *study.overall_tables()]
        if cells
        else study.proof_tables()
    )
    for table in tables:
        _print(table)
    print(f"The tables and report.html are in {printable(study.folder)}")
    for run in study.failures.head(FAILURES_LISTED).to_dict("records"):
        warn(f"{run['method']} failed on {run['instance']}: {run['failure']}")
    if len(study.failures) > FAILURES_LISTED:
        warn(f"{len(study.failures)} runs failed in all; runs.csv has the causes")
    return max((fail(f"contradiction on {text}", 1) for text in study.contradictions), default=0)


def _print(table: Table) -> None:
    shown = RichTable(box=box.SIMPLE_HEAD, pad_edge=False, collapse_padding=True)
    for number, name in enumerate(table.header):
        shown.add_column(Text(printable(name)), justify="right" if number else "left")
    for row in table.rows:
        shown.add_row(*(Text(printable(cell)) for cell in row))
    print(printable(table.title))
    Console(width=10_000).print(shown)  # a narrow terminal wraps lines, but never loses a figure
