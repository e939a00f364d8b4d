"""Runs a suite into a results folder. The command line and Python both come here."""

import contextlib
import json
from dataclasses import dataclass, replace

from biconpart.benchmark.commands import repeating_command
from biconpart.benchmark.jobs import Job, Shard, plan_jobs, skips_of
from biconpart.benchmark.measuring import Outcome, failed
from biconpart.benchmark.progress import progress_bar
from biconpart.benchmark.repeating import keep_for_repeating
from biconpart.benchmark.runner import Outcomes, run_locally, run_on_cluster
from biconpart.benchmark.sandbox import describe
from biconpart.benchmark.store import Store
from biconpart.benchmark.suites import Suite
from biconpart.instances.errors import InputError, require_whole
from biconpart.instances.formats.stored.results import (
    REPEAT,
    RESULT_COLUMNS,
    read_rows,
    settings_of,
    solution_path,
)
from biconpart.instances.formats.text.files import blaming, decode, read_bytes
from biconpart.instances.lateness import lateness_in_words
from biconpart.instances.messages import note
from biconpart.solving.arguments import usable_cores


@dataclass(frozen=True)
class Execution:
    """How a suite is run, and which share of it. A `command` is kept in the folder, with all that repeats it.

    Stored runs that differ in a `stale` way are set aside; any others that differ are an error.
    """

    workers: int | None = None
    scheduler: str | None = None
    timeout: float | None = None
    shard: Shard | None = None
    strict: bool = False
    fresh: bool = False
    retry_failed: bool = False
    progress: bool = True
    command: str | None = None
    stale: tuple[type[InputError], ...] = ()

    def __post_init__(self) -> None:
        if self.workers is not None:
            require_whole("--workers", self.workers, 1)
        if self.timeout is not None and not (isinstance(self.timeout, int | float) and self.timeout > 0):
            raise InputError("--timeout must be a positive number of seconds")


def plan(suite: Suite, execution: Execution) -> list[Job]:
    """The jobs of all shards."""
    suite.require_a_fair_start()
    jobs = list(plan_jobs(suite, execution.timeout))
    if not jobs:
        raise InputError(
            "no method of the suite applies to its instances; the paper's methods take no weights"
        )
    return jobs


def execute(suite: Suite, planned: list[Job], store: Store, execution: Execution) -> None:
    """Each run is stored as it ends, so Ctrl-C loses only those under way."""
    jobs = execution.shard.share(planned) if execution.shard else planned
    pending, starts = _pending(jobs, store, execution)
    done = len(jobs) - len(pending)
    if done:
        note(f"resuming: {done} of {len(jobs)} runs are already in {store.folder}")
    store.keep_instances(suite.cases)
    store.keep_skips(skips_of(suite))
    kept_suite = None
    if execution.command and (pending or execution.shard):
        kept_suite = keep_for_repeating(
            store.folder, suite, planned, jobs, execution.command, execution.shard
        )
    if not pending:
        return
    # A start that is also a method of the study runs once, for both.
    own, for_starts = {job.key: job for job in pending}, {job.key: job for job in starts}
    first = [job for job in (for_starts | own).values() if job.start is None]
    second = [job for job in pending if job.start]
    silent = contextlib.nullcontext(lambda: None)
    total = done + len(first) + len(second)
    bar = progress_bar(suite.name, done, total) if execution.progress else silent
    with bar as advance, contextlib.closing(_outcomes(first, second, store, execution)) as outcomes:
        for outcome in outcomes:
            key = outcome.row["key"]
            if execution.strict:
                outcome = _failed_if_late(outcome)
            if outcome.row["status"] == "failed":
                words = repeating_command(own.get(key) or for_starts[key], outcome.row, suite, kept_suite)
                outcome.evidence[REPEAT] = json.dumps({"command": words})
            if key in for_starts:
                store.starts.add(outcome)
            if key in own:
                store.add(outcome)
            advance()


def _pending(jobs: list[Job], store: Store, execution: Execution) -> tuple[list[Job], list[Job]]:
    """The jobs that are not stored yet, and likewise their starts."""
    if execution.fresh:
        store.set_aside()
    try:
        return _not_stored(jobs, store, execution)
    except execution.stale:
        old = store.set_aside().name
        note(f"the runs in {store.folder} have another version or other settings, and are set aside in {old}")
        return _not_stored(jobs, store, execution)


def _not_stored(jobs: list[Job], store: Store, execution: Execution) -> tuple[list[Job], list[Job]]:
    how = execution.retry_failed, execution.scheduler is None
    pending = store.pending(jobs, *how)
    starts = {job.start.key: job.start for job in jobs if job.start}
    return pending, store.starts.pending(list(starts.values()), *how) if starts else []


def _outcomes(first: list[Job], second: list[Job], store: Store, execution: Execution) -> Outcomes:
    """The `second` jobs get their starts, which have been stored by then."""
    yield from _run(first, execution)
    starts = {row["key"]: row for row in read_rows(store.starts.folder)} if second else {}
    objectives, ready = {}, []
    for job in second:
        assert job.start is not None
        start = starts[job.start.key]
        if start["status"] == "failed":
            yield failed(describe(job) | {"seconds": 0}, f"its start failed: {start['failure']}")
            continue
        path = solution_path(store.starts.folder, job.start.key)
        with blaming(path):
            ready.append(replace(job, initial=decode(read_bytes(path))))
        objectives[job.key] = start["objective"]
    with contextlib.closing(_run(ready, execution)) as outcomes:
        for outcome in outcomes:
            yield replace(outcome, row=outcome.row | {"start_objective": objectives[outcome.row["key"]]})


def _run(jobs: list[Job], execution: Execution) -> Outcomes:
    if not jobs:
        return
    if execution.scheduler:
        yield from run_on_cluster(jobs, execution.scheduler)
    else:
        threads = max(job.entrant.threads for job in jobs)
        yield from run_locally(jobs, execution.workers or max(1, usable_cores() // threads))


def _failed_if_late(outcome: Outcome) -> Outcome:
    row = outcome.row
    if not row["late"] or row["status"] == "failed":
        return outcome
    threads = settings_of(row["parameters"])["threads"]
    cause = lateness_in_words(row["seconds"], row["time_limit"], row.get("cpu_seconds", 0), threads)
    failure = {"status": "failed", "failure": cause}
    return replace(outcome, row=row | dict.fromkeys(RESULT_COLUMNS) | failure, solution=None)
