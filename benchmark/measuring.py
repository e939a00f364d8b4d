"""Inside a worker: builds the instance, then times the method on it."""

import contextlib
import json
import math
import threading
import time
import traceback
import warnings
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from typing import Any

from biconpart.attempt import Attempt, Request
from biconpart.benchmark.cases import Case
from biconpart.benchmark.jobs import Job
from biconpart.benchmark.programs import HungProgramError
from biconpart.benchmark.provenance import version
from biconpart.core.worker import tell
from biconpart.instances.errors import InvalidSolutionError
from biconpart.instances.features import features
from biconpart.instances.formats.stored.instances import instance_json
from biconpart.instances.formats.stored.results import ANSWER, CLAIMED, TRACEBACK
from biconpart.instances.formats.stored.solutions import answer_json, solution_json
from biconpart.instances.instance import Instance
from biconpart.instances.lateness import latest_end
from biconpart.instances.library.records import checked_record
from biconpart.instances.solution import Result, Solution

LARGEST_KEPT = 3_000  # nodes of a generated instance; its recipe makes a larger one again

Row = dict[str, Any]


@dataclass(frozen=True)
class Outcome:
    """A row of runs.csv, and the JSON to store with it. A failed run has `evidence`, by its files' names."""

    row: Row
    solution: str | None = None
    instance: str | None = None
    evidence: dict[str, str] = field(default_factory=dict)


_built: dict[str, Instance] = {}  # the worker's last instance, which the next job often shares
_checked: set[str] = set()  # the parameters of the entrants whose code this worker has compared


def prepare(job: Job) -> Outcome:
    """All that need not be part of the timed run."""
    if version() != job.version:
        raise RuntimeError(f"the worker has version {version()}, not {job.version}")
    if job.entrant.command or job.entrant.parameters not in _checked:
        job.entrant.require_unchanged()
        job.entrant.method()
        _checked.add(job.entrant.parameters)
    is_new = job.case.identity not in _built
    instance = _instance(job.case)
    record = checked_record(instance)
    row = features(instance) | {
        "nodes": len(instance.nodes),
        "edges": len(instance.links),
        "optimum": instance.optimum,
        "best_known": record["best"] if record else None,
        "best_bound": record.get("bound") if record else None,
        "instance_hash": instance.fingerprint(),
        "time_limit": job.entrant.seconds(len(instance.nodes)),
    }
    is_kept = is_new and job.case.given is None and len(instance.nodes) <= LARGEST_KEPT
    return Outcome(row, instance=_kept_form(job.case, instance) if is_kept else None)


def _kept_form(case: Case, instance: Instance) -> str:
    """Positions are most of a file, and only the report's one picture needs them."""
    if case.recipe.get("seed", 0) > 1:
        instance = instance.replace(positions=None, optimum=instance.optimum)
    return instance_json(instance)


def _instance(case: Case) -> Instance:
    if case.identity not in _built:
        _built.clear()
        _built[case.identity] = case.build()
    return _built[case.identity]


def measure(job: Job, patience: float) -> Outcome:
    """If the method raises, the run has failed, and keeps the traceback and any invalid answer."""
    began = time.perf_counter()
    try:
        return _measure(job, patience)
    except Exception as error:
        spent = {"seconds": round(time.perf_counter() - began, 4)}
        evidence = {TRACEBACK: traceback.format_exc()}
        if isinstance(error, InvalidSolutionError) and isinstance(error.solution, Solution):
            evidence[ANSWER] = answer_json(_instance(job.case), error.solution)
        return replace(failed(spent, f"{type(error).__name__}: {error}"), evidence=evidence)


def failed(row: Row, error: BaseException | str) -> Outcome:
    return Outcome(row | {"status": "failed", "failure": _brief(error)})


def _brief(text: object) -> str:
    return " ".join(str(text).split())[:500]


def _measure(job: Job, patience: float) -> Outcome:
    """A late run is scored on what it had reported in time, if it had."""
    instance, entrant = _instance(job.case), job.entrant
    method = entrant.method()
    answer = method.prepare(entrant.arguments(patience))
    method.require_fit(entrant.label, instance)
    limit = entrant.seconds(len(instance.nodes))
    cutoff = math.inf if limit is None else latest_end(limit)

    def tell_what_came_in_time() -> None:
        if result := attempt.result_in_time():
            tell(_outcome(job, result))

    with warnings.catch_warnings(action="ignore"):  # the row shows what was not proved
        began = time.perf_counter()
        request = Request(entrant.label, began, limit, entrant.max_iterations, job.seed, entrant.threads)
        attempt = Attempt(instance, request, method.default_seconds)
        try:
            # The worker is killed if the method hangs, and its reports would die with it.
            with _calling_at(began + cutoff, tell_what_came_in_time):
                solution = answer(attempt)
        except HungProgramError:
            if in_time := attempt.result_in_time():
                return _outcome(job, in_time)
            raise
        result = attempt.result(solution)
        if result.seconds > cutoff:
            result = attempt.result_in_time() or result
    return _outcome(job, result)


@contextlib.contextmanager
def _calling_at(moment: float, function: Callable[[], None]) -> Iterator[None]:
    timer = threading.Timer(min(moment - time.perf_counter(), threading.TIMEOUT_MAX), function)
    timer.start()
    try:
        yield
    finally:
        timer.cancel()
        timer.join()


def _outcome(job: Job, result: Result) -> Outcome:
    row: Row = {
        "objective": result.objective,
        "status": result.status,
        "upper_bound": result.upper_bound,
        "seconds": round(result.seconds, 4),
        "seconds_to_best": round(result.seconds_to_best, 4),
    }
    if result.claimed_bound is not None:
        row |= {"upper_bound": result.claimed_bound, "proved_bound": result.upper_bound}
        if result.status != "optimal" and result.claimed_bound == result.objective:
            row["status"] = CLAIMED
    if result.statistics:
        row["statistics"] = json.dumps(dict(result.statistics))
    if result.rejected:
        row |= {"rejected": result.rejected, "rejection": _brief(result.rejection)}
    if job.entrant.is_built_in or "iterations" in result.statistics:
        row |= {"iterations": result.iterations, "iterations_to_best": result.iterations_to_best}
    return Outcome(row, solution_json(_instance(job.case), result))
