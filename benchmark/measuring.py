"""In the process of one run: times the method on the instance."""

import contextlib
import json
import math
import pickle
import threading
import time
import traceback
import warnings
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from typing import Any

from biconpart.benchmark import cores
from biconpart.benchmark.entrants import Entrant
from biconpart.benchmark.opened_files import Digests, places_of
from biconpart.benchmark.preparing import load_conditions, watch
from biconpart.benchmark.privacy import without_paths
from biconpart.benchmark.programs import HungProgramError
from biconpart.core.worker import tell
from biconpart.instances.errors import InvalidSolutionError
from biconpart.instances.formats.stored.results import ANSWER, CLAIMED, TRACEBACK
from biconpart.instances.formats.stored.solutions import answer_json, solution_from_json, solution_json
from biconpart.instances.instance import Instance
from biconpart.instances.lateness import latest_end
from biconpart.instances.solution import Result, Solution
from biconpart.solving.attempt import Attempt, Request
from biconpart.solving.user_methods import seed_generators

Row = dict[str, Any]


@dataclass(frozen=True)
class Trial:
    """A job as its process gets it. `initial` is a solution file's text, and `patience` is in seconds."""

    entrant: Entrant
    pickled_instance: bytes
    seed: int
    initial: str | None
    patience: float


@dataclass(frozen=True)
class Outcome:
    """A row of runs.csv, and the JSON to store with it. A failed run has `evidence`, by its files' names.

    The row has the `files` that the run read, but for its `other_files`, which are only compared.
    """

    row: Row
    solution: str | None = None
    instance: str | None = None
    evidence: dict[str, str] = field(default_factory=dict)
    other_files: Digests = field(default_factory=dict)


def measure(trial: Trial) -> Outcome:
    """If the method raises, the run has failed, and keeps the traceback and any invalid answer."""
    run = _Run(trial)
    try:
        with warnings.catch_warnings(action="ignore"):  # the row shows what was not proved
            result, spent = run.result()
        outcome = run.outcome(result)
    except Exception as error:
        spent = run.spent()
        evidence = {TRACEBACK: without_paths(traceback.format_exc())}
        if isinstance(error, InvalidSolutionError) and isinstance(error.solution, Solution):
            evidence[ANSWER] = answer_json(run.instance, error.solution)
        outcome = replace(failed({}, f"{type(error).__name__}: {error}"), evidence=evidence)
    cores.kill(cores.own_descendants())
    return run.with_its_files(replace(outcome, row=spent | outcome.row))


def failed(row: Row, error: BaseException | str) -> Outcome:
    return Outcome(row | {"status": "failed", "failure": _brief(error)})


def _brief(text: object) -> str:
    return " ".join(without_paths(str(text)).split())[:500]


class _Run:
    """Its clock starts when it is made."""

    def __init__(self, trial: Trial) -> None:
        entrant = self._entrant = trial.entrant
        self._trial = trial
        self.instance: Instance = pickle.loads(trial.pickled_instance)
        self._start = None if trial.initial is None else solution_from_json(trial.initial)
        self._method = entrant.method()
        self._method.require_fit(entrant.label, self.instance)
        self._answer = self._method.prepare(entrant.arguments(trial.patience))
        self._places = places_of(entrant.home)
        self._modules = entrant.modules_at_hand()
        entrant.require_same_program()
        load_conditions(self.instance)
        seed_generators(trial.seed)
        self._meter = cores.Meter(cores.take_cores(entrant.threads))
        tell(self._meter.cpu_before)
        watch().start()
        self._began = time.perf_counter()

    def spent(self) -> Row:
        """Stops the clock."""
        spent = {"seconds": round(time.perf_counter() - self._began, 4)} | self._meter.reading()
        watch().stop()
        return spent

    def result(self) -> tuple[Result, Row]:
        """With what it `spent`. A late run is scored on what it had reported in time, if it had."""
        entrant, trial = self._entrant, self._trial
        limit = entrant.seconds(len(self.instance.nodes))
        cutoff = math.inf if limit is None else latest_end(limit)
        request = Request(
            entrant.label,
            self._began,
            limit,
            entrant.max_iterations,
            trial.seed,
            entrant.threads,
            self._start,
        )
        attempt = Attempt(self.instance, request, self._method.default_seconds)

        def tell_what_came_in_time() -> None:
            if result := attempt.result_in_time():
                tell(self.with_its_files(self.outcome(result)))

        try:
            # The worker is killed if the method hangs, and its reports would die with it.
            with _calling_at(self._began + cutoff, tell_what_came_in_time):
                solution = self._answer(attempt)
        except HungProgramError:
            if in_time := attempt.result_in_time():
                return in_time, self.spent()
            raise
        result = attempt.result(solution)
        if result.seconds > cutoff:
            result = attempt.result_in_time() or result
        return result, self.spent()

    def with_its_files(self, outcome: Outcome) -> Outcome:
        files, others = watch().files(self._places, self._modules)
        row = outcome.row | {"files": json.dumps(files) if files else None}
        return replace(outcome, row=row, other_files=others)

    def outcome(self, result: Result) -> Outcome:
        return Outcome(_result_row(result, self._entrant), solution_json(self.instance, result))


@contextlib.contextmanager
def _calling_at(moment: float, function: Callable[[], None]) -> Iterator[None]:
    timer = threading.Timer(min(moment - time.perf_counter(), threading.TIMEOUT_MAX), function)
    timer.start()
    try:
        yield
    finally:
        timer.cancel()
        timer.join()


def _result_row(result: Result, entrant: Entrant) -> Row:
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
    if entrant.is_built_in or "iterations" in result.statistics:
        row |= {"iterations": result.iterations, "iterations_to_best": result.iterations_to_best}
    return row
