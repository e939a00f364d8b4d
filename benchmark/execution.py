"""Runs a suite into a results folder. The command line and Python both come here."""

import contextlib
import json
from dataclasses import dataclass, replace

from biconpart.arguments import usable_cores
from biconpart.benchmark.commands import repeating_command
from biconpart.benchmark.jobs import Job, Shard, plan_jobs
from biconpart.benchmark.measuring import Outcome
from biconpart.benchmark.progress import progress_bar
from biconpart.benchmark.repeating import keep_for_repeating
from biconpart.benchmark.runner import run_locally, run_on_cluster
from biconpart.benchmark.store import Store
from biconpart.benchmark.suites import Suite
from biconpart.instances.errors import InputError, require_whole
from biconpart.instances.formats.stored.results import REPEAT, RESULT_COLUMNS
from biconpart.instances.lateness import lateness_in_words
from biconpart.messages import note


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
    jobs = list(plan_jobs(suite, execution.timeout))
    if not jobs:
        raise InputError(
            "no method of the suite applies to its instances; the paper's methods take no weights"
        )
    return jobs


def execute(suite: Suite, planned: list[Job], store: Store, execution: Execution) -> None:
    """Each run is stored as it ends, so Ctrl-C loses only those under way."""
    jobs = execution.shard.share(planned) if execution.shard else planned
    pending = _pending(jobs, store, execution)
    done = len(jobs) - len(pending)
    if done:
        note(f"resuming: {done} of {len(jobs)} runs are already in {store.folder}")
    store.keep_instances(suite.cases)
    kept_suite = None
    if execution.command and (pending or execution.shard):
        kept_suite = keep_for_repeating(
            store.folder, suite, planned, jobs, execution.command, execution.shard
        )
    if not pending:
        return
    if execution.scheduler:
        outcomes = run_on_cluster(pending, execution.scheduler)
    else:
        threads = max(entrant.threads for entrant in suite.entrants)
        outcomes = run_locally(pending, execution.workers or max(1, usable_cores() // threads))
    silent = contextlib.nullcontext(lambda: None)
    bar = progress_bar(suite.name, done, len(jobs)) if execution.progress else silent
    by_key = {job.key: job for job in pending}
    with contextlib.closing(outcomes), bar as advance:
        for outcome in map(_failed_if_late, outcomes) if execution.strict else outcomes:
            if outcome.row["status"] == "failed":
                words = repeating_command(by_key[outcome.row["key"]], outcome.row, suite, kept_suite)
                outcome.evidence[REPEAT] = json.dumps({"command": words})
            store.add(outcome)
            advance()


def _pending(jobs: list[Job], store: Store, execution: Execution) -> list[Job]:
    if execution.fresh:
        store.set_aside()
    try:
        return store.pending(jobs, execution.retry_failed)
    except execution.stale:
        old = store.set_aside().name
        note(f"the runs in {store.folder} have another version or other settings, and are set aside in {old}")
        return store.pending(jobs)


def _failed_if_late(outcome: Outcome) -> Outcome:
    row = outcome.row
    if not row["late"] or row["status"] == "failed":
        return outcome
    failure = {"status": "failed", "failure": lateness_in_words(row["seconds"], row["time_limit"])}
    return replace(outcome, row=row | dict.fromkeys(RESULT_COLUMNS) | failure, solution=None)
