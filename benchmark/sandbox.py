"""Runs one job in a process of its own. Local workers and cluster workers call the same function."""

import atexit
import threading
import time
from dataclasses import replace

from biconpart.benchmark.jobs import Job
from biconpart.benchmark.measuring import Outcome, Row, failed, measure, prepare
from biconpart.benchmark.provenance import machine
from biconpart.core.worker import Worker, WorkerError
from biconpart.instances.lateness import latest_end

WITHOUT_A_LIMIT = 3_600  # seconds until a run without a time limit counts as hung
PROGRAM_GRACE = 30  # seconds; a hung program is ended by the worker itself, which has its stderr
SETUP_SECONDS = 3_600  # for starting a worker and building an instance


class Sandbox:
    """Turns a crash or a hang into a failed row."""

    def __init__(self) -> None:
        self._worker = Worker()
        self.stop = threading.Event()
        atexit.register(self.close)

    def run(self, job: Job) -> Outcome:
        row = describe(job)
        try:
            prepared = self._worker.call(prepare, job, seconds=SETUP_SECONDS, stop=self.stop)
        except (WorkerError, TimeoutError) as error:
            return failed(row | {"seconds": 0}, error)
        row |= prepared.row
        limit = row["time_limit"]
        outcome = self._measure(job, limit)
        row |= outcome.row
        row["late"] = limit is not None and row["seconds"] > latest_end(limit)
        return replace(outcome, row=row, instance=prepared.instance)

    def close(self) -> None:
        self._worker.close()
        atexit.unregister(self.close)

    def _measure(self, job: Job, limit: float | None) -> Outcome:
        patience = job.timeout or (WITHOUT_A_LIMIT if limit is None else 2 * limit + 10)
        seconds = patience + (PROGRAM_GRACE if job.entrant.command else 0)
        in_time: list[Outcome] = []
        began = time.perf_counter()
        try:
            return self._worker.call(
                measure, job, patience, seconds=seconds, stop=self.stop, on_news=in_time.append
            )
        except (WorkerError, TimeoutError) as error:
            spent = {"seconds": round(time.perf_counter() - began, 4)}
            if in_time and isinstance(error, TimeoutError):
                return replace(in_time[0], row=in_time[0].row | spent)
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
        "parameters": entrant.parameters,
        "version": job.version,
        "machine": machine(),
        "key": job.key,
        "late": False,
    }
