"""Gives each run a process of its own, in the same state. Local workers and cluster workers call the same.

    base            has imported biconpart, and never changes
      builder       makes instances, which may import and cache what it likes
      template      has imported one method's code, and never changes
        run         is used once

On Linux each is a fork of the one above it. Elsewhere, and for code that cannot be forked, a template is
itself used for one run.
"""

import atexit
import contextlib
import sys
import threading
import time
from collections.abc import Callable, Hashable
from dataclasses import replace
from typing import TypeVar

import psutil

from biconpart.benchmark import cores
from biconpart.benchmark.forking import ForkingWorker
from biconpart.benchmark.jobs import Job
from biconpart.benchmark.measuring import Outcome, Row, Trial, failed, measure
from biconpart.benchmark.preparing import Built, build, load, set_up
from biconpart.benchmark.provenance import machine
from biconpart.core.worker import Worker, WorkerError
from biconpart.instances.lateness import latest_end, took_more_cores

T = TypeVar("T")

CAN_FORK = sys.platform == "linux"  # macOS has forks, but its own libraries crash in them
WITHOUT_A_LIMIT = 3_600  # seconds until a run without a time limit counts as hung
PROGRAM_GRACE = 30  # seconds; a hung program is ended by the worker itself, which has its stderr
SETUP_SECONDS = 3_600  # for starting a worker and building an instance
MOST_TEMPLATES = 16


class Sandbox:
    """Turns a crash or a hang into a failed row."""

    def __init__(self) -> None:
        self._base: ForkingWorker | None = None
        self._builder: Worker | None = None
        self._templates: dict[Hashable, ForkingWorker] = {}
        self._last: tuple[Hashable, Built] | None = None  # the next job often has the same instance
        self.stop = threading.Event()
        atexit.register(self.close)

    def run(self, job: Job) -> Outcome:
        row = describe(job)
        try:
            built, kept = self._built(job)
            row |= built.row
            limit = row["time_limit"] = job.entrant.seconds(row["nodes"])
            worker = self._for_one_run(job)
        except (WorkerError, TimeoutError) as error:
            return failed(row | {"seconds": 0}, error)
        patience = job.timeout or (WITHOUT_A_LIMIT if limit is None else 2 * limit + 10)
        trial = Trial(job.entrant, built.pickled, job.seed, job.initial, patience)
        with contextlib.closing(worker):
            outcome = self._measure(worker, trial)
        row |= outcome.row
        is_over_time = limit is not None and row["seconds"] > latest_end(limit)
        is_over_cores = took_more_cores(row.get("cpu_seconds", 0), row["seconds"], job.entrant.threads)
        return replace(outcome, row=row | {"late": is_over_time or is_over_cores}, instance=kept)

    def close(self) -> None:
        for worker in [*self._templates.values(), self._builder, self._base]:
            if worker:
                worker.close()
        atexit.unregister(self.close)

    def _built(self, job: Job) -> tuple[Built, str | None]:
        """With the instance's file, the first time."""
        key = job.case.name, job.case.identity
        if self._last and self._last[0] == key:
            return self._last[1], None
        if not (self._builder and self._builder.process):
            self._builder = self._new_worker(job)
        built = self._call(self._builder, build, job.case)
        self._last = key, built
        return built, built.kept

    def _for_one_run(self, job: Job) -> Worker:
        entrant = job.entrant
        key = entrant.code_name, entrant.libraries, entrant.threads
        if key not in self._templates or not self._templates[key].process:
            with contextlib.ExitStack() as unless_it_loads:
                worker = unless_it_loads.enter_context(contextlib.closing(self._new_worker(job)))
                can_be_forked = self._call(worker, load, entrant)
                unless_it_loads.pop_all()
            if not (can_be_forked and isinstance(worker, ForkingWorker)):
                return worker
            if len(self._templates) >= MOST_TEMPLATES:
                self._templates.popitem()[1].close()  # jobs come in a cycle, so the newest is needed last
            self._templates[key] = worker
        return self._templates[key].fork()

    def _new_worker(self, job: Job) -> Worker:
        if self._base and self._base.process:
            return self._base.fork()
        worker = ForkingWorker() if CAN_FORK else Worker()
        try:
            self._call(worker, set_up, job.version)
        except WorkerError:
            worker.close()
            raise
        if not isinstance(worker, ForkingWorker):
            return worker
        self._base = worker
        return worker.fork()

    def _call(self, worker: Worker, function: Callable[..., T], *arguments: object) -> T:
        return worker.call(function, *arguments, seconds=SETUP_SECONDS, stop=self.stop)

    def _measure(self, worker: Worker, trial: Trial) -> Outcome:
        """A run tells its processor time when its clock starts, and then what it has found in time."""
        seconds = trial.patience + (PROGRAM_GRACE if trial.entrant.command else 0)
        began, cpu_before = time.perf_counter(), 0.0
        in_time: Outcome | None = None
        spent: Row = {}

        def hear(news: float | Outcome) -> None:
            nonlocal began, cpu_before, in_time
            if isinstance(news, Outcome):
                in_time = news
            else:
                began, cpu_before = time.perf_counter(), news

        def end_its_processes() -> None:
            assert worker.process is not None
            with contextlib.suppress(psutil.Error):
                process = psutil.Process(worker.process.pid)
                family = [process, *process.children(recursive=True)]
                spent["cpu_seconds"] = round(max(cores.cpu_seconds(family) - cpu_before, 0), 4)
                cores.kill(family)

        try:
            return worker.call(
                measure, trial, seconds=seconds, stop=self.stop, on_news=hear, on_timeout=end_its_processes
            )
        except (WorkerError, TimeoutError) as error:
            spent["seconds"] = round(time.perf_counter() - began, 4)
            if in_time and isinstance(error, TimeoutError):
                return replace(in_time, row=in_time.row | spent)
            return failed(spent, error)


def describe(job: Job) -> Row:
    """What is known of a run before it starts."""
    entrant = job.entrant
    return job.case.cell() | {
        "instance": job.case.name,
        "group": job.case.group,
        "method": entrant.label,
        "seed": job.seed,
        "kind": "exact" if entrant.is_exact else "heuristic",
        "parameters": job.parameters,
        "version": job.version,
        "machine": machine(),
        "key": job.key,
        "late": False,
    }
