"""Hands jobs to local processes or to a Dask cluster, and yields each outcome as it arrives."""

import contextlib
import logging
import pickle
import queue
import threading
import uuid
from collections.abc import Generator, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from biconpart.benchmark.jobs import Job
from biconpart.benchmark.measuring import Outcome, failed
from biconpart.benchmark.sandbox import Sandbox, describe
from biconpart.instances.errors import InputError, warn

Outcomes = Generator[Outcome, None, None]

QUIET = 0.25  # seconds without an outcome; Windows hears no Ctrl-C during a wait
LOOK_FOR_WORKERS = 8  # such waits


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
        for future in _as_they_end([pool.submit(run, job) for job in jobs]):
            if future:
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
        for module in {module for job in jobs for module in job.modules}:
            if module.relative_path == Path(f"{module.name}.py"):  # a package must be installed there
                client.upload_file(str(module.path), load=False)
        study = uuid.uuid4().hex
        waiting = {
            client.submit(pickle.loads, pickle.dumps(_Sealed(job, study)), key=f"run-{study}-{job.key}"): job
            for job in jobs
        }
        for future in _minding_workers(client, list(waiting)):
            job = waiting.pop(future)
            try:
                outcome = pickle.loads(future.result())
            except distributed.KilledWorker as error:
                outcome = failed(describe(job) | {"seconds": 0}, error)
            except ImportError as error:
                raise InputError(
                    f"a Dask worker cannot run the jobs ({error}); install this biconpart there"
                ) from None
            except Exception as error:
                reason = " ".join(f"{type(error).__name__}: {error}".split())
                raise InputError(f"the cluster failed ({reason}); the same command resumes") from None
            future.release()
            yield outcome


def _as_they_end(futures: list[Any]) -> Iterator[Any]:
    """Each future, and None whenever it has been QUIET."""
    ended: queue.SimpleQueue[Any] = queue.SimpleQueue()
    for future in futures:
        future.add_done_callback(ended.put)
    left = len(futures)
    while left:
        try:
            yield ended.get(timeout=QUIET)
            left -= 1
        except queue.Empty:
            yield None


def _minding_workers(client: Any, futures: list[Any]) -> Iterator[Any]:
    """A cluster may start its workers late, or lose them, so this waits for them, but says so."""
    had_workers, waits = True, 0
    for future in _as_they_end(futures):
        waits = waits + 1 if future is None else 0
        if future is not None:
            yield future
        elif waits % LOOK_FOR_WORKERS == 0:
            # If the scheduler is gone, the futures will tell.
            with contextlib.suppress(OSError, RuntimeError, AttributeError):
                has_workers, address = bool(client.nthreads()), client.scheduler.address
                if had_workers and not has_workers:
                    warn(
                        f"the Dask scheduler has no workers; waiting for one, such as: dask worker {address}"
                    )
                had_workers = has_workers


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
