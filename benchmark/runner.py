"""Hands jobs to local processes or to a Dask cluster, and yields each outcome as it arrives."""

import logging
import pickle
import queue
import threading
import uuid
from collections.abc import Generator
from concurrent.futures import ThreadPoolExecutor, as_completed
from dataclasses import dataclass

from biconpart.benchmark.jobs import Job, Outcome, Sandbox, describe, failed
from biconpart.instances.errors import InputError

Outcomes = Generator[Outcome, None, None]


def run_locally(jobs: list[Job], workers: int) -> Outcomes:
    sandboxes = [Sandbox() for _ in range(workers)]
    idle: queue.LifoQueue[Sandbox] = queue.LifoQueue()
    for sandbox in sandboxes:
        idle.put(sandbox)

    def run(job: Job) -> Outcome:
        sandbox = idle.get()
        try:
            return sandbox.run(job)
        finally:
            idle.put(sandbox)

    pool = ThreadPoolExecutor(workers)
    try:
        for future in as_completed(pool.submit(run, job) for job in jobs):
            yield future.result()
    finally:
        for sandbox in sandboxes:
            sandbox.stop.set()
        pool.shutdown(cancel_futures=True)
        for sandbox in sandboxes:
            sandbox.close()


def run_on_cluster(jobs: list[Job], address: str) -> Outcomes:
    """Jobs carry their instance or its recipe, and outcomes come back over the wire: no shared disk."""
    try:
        import distributed
    except ImportError:
        raise InputError("--scheduler needs Dask; in a clone, run pip install '.[cluster]'") from None
    logging.getLogger("distributed").setLevel(logging.CRITICAL)
    try:
        client = distributed.Client(address, timeout=10)
    except (OSError, ValueError) as error:
        raise InputError(f"no Dask scheduler answers at {address}: {' '.join(str(error).split())}") from None
    with client:
        for entrant in {job.entrant.label: job.entrant for job in jobs}.values():
            if entrant.source and entrant.name.partition(":")[0] == entrant.source.stem:
                client.upload_file(str(entrant.source), load=False)
        study = uuid.uuid4().hex
        waiting = {
            client.submit(pickle.loads, pickle.dumps(_Sealed(job, study)), key=f"run-{study}-{job.key}"): job
            for job in jobs
        }
        for future in distributed.as_completed(list(waiting)):
            job = waiting.pop(future)
            try:
                outcome = pickle.loads(future.result())
            except distributed.KilledWorker as error:
                outcome = failed(describe(job), error)
            except ImportError as error:
                raise InputError(
                    f"a Dask worker cannot run the jobs ({error}); install this biconpart there"
                ) from None
            except Exception as error:
                reason = " ".join(f"{type(error).__name__}: {error}".split())
                raise InputError(f"the cluster failed ({reason}); the same command resumes") from None
            future.release()
            yield outcome


@dataclass(frozen=True)
class _Sealed:
    """A job that runs when it is unpickled. The scheduler sees only bytes, so it needs no biconpart."""

    job: Job
    study: str

    def __reduce__(self) -> tuple[object, ...]:
        return _run_on_worker, (self.job, self.study)


_on_this_thread = threading.local()


def _run_on_worker(job: Job, study: str) -> bytes:
    """Each study gets a new process, since a user's module may have changed since the last."""
    if getattr(_on_this_thread, "study", None) != study:
        if hasattr(_on_this_thread, "sandbox"):
            _on_this_thread.sandbox.close()
        _on_this_thread.study, _on_this_thread.sandbox = study, Sandbox()
    return pickle.dumps(_on_this_thread.sandbox.run(job))
