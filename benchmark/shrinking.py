"""Shrinks an instance on which a method goes wrong, by Zeller and Hildebrandt's delta debugging.

Ever shorter runs of nodes, roots or links are taken away. A removal stays if the method still goes wrong in
the same way.
"""

import re
import threading
import time
import warnings
from collections.abc import Callable
from dataclasses import dataclass, replace

from biconpart.benchmark.cases import Case, sendable
from biconpart.benchmark.entrants import Entrant
from biconpart.benchmark.jobs import Job
from biconpart.benchmark.measuring import Outcome
from biconpart.benchmark.provenance import version
from biconpart.benchmark.reductions import CONTRACTIONS, REDUCTIONS, Reduction
from biconpart.benchmark.sandbox import Sandbox
from biconpart.instances.amounts import Number
from biconpart.instances.errors import InputError, InvalidSolutionError
from biconpart.instances.formats.stored.results import ANSWER, TRACEBACK
from biconpart.instances.formats.stored.solutions import solution_from_json
from biconpart.instances.instance import Instance
from biconpart.instances.solution import Result, Solution
from biconpart.solving.solve import solve

MISSES, CRASHES = "misses the optimum", "crashes"
IS_INVALID, CLAIMS_FALSELY = "gives an invalid answer", "claims a false bound"
FEW = 15  # nodes; with more, links are also contracted
PROOF_SHARE = 0.1  # of the time, which is kept for the proof at the end
SEARCH_SHARE = 0.02  # of the time, for finding a better solution than the method's on one instance


@dataclass(frozen=True)
class Counterexample:
    """`best` is a solution of ours. For a miss or a false claim it shows that the method is wrong."""

    instance: Instance
    fault: str
    cause: str  # in words
    site: str = ""  # tells one crash from another
    answer: Solution | None = None
    traceback: str | None = None
    best: Result | None = None


class OutOfTimeError(Exception):
    """The trial under way was cut off, and shows nothing."""


class Shrinker:
    """`smallest` is up to date at all times, so it is there after Ctrl-C."""

    def __init__(self, entrant: Entrant, seed: int, seconds: float, on_trial: Callable[[], None]) -> None:
        self._entrant, self._seed, self._seconds, self._on_trial = entrant, seed, seconds, on_trial
        self._end = time.perf_counter() + seconds
        self._last_trial = self._end - PROOF_SHARE * seconds
        self._sandbox = Sandbox()
        self._passed: set[str] = set()  # the fingerprints of instances that did not show the fault
        self.smallest: Counterexample | None = None
        self.trials = 0

    def shrink(self, instance: Instance) -> None:
        """Until no single removal keeps the fault. Raises OutOfTimeError if the time ends first."""
        wait = min(self._last_trial - time.perf_counter(), threading.TIMEOUT_MAX)
        timer = threading.Timer(wait, self._sandbox.stop.set)
        timer.start()
        try:
            with warnings.catch_warnings(action="ignore"):
                self.smallest = self._try(instance, self._seconds)
                before = None
                while self.smallest is not before:
                    before = self.smallest
                    for reduction in REDUCTIONS:
                        self._reduce(reduction)
                    for contraction in CONTRACTIONS:
                        if self.smallest and len(self.smallest.instance.nodes) > FEW:
                            self._reduce(contraction)
        finally:
            timer.cancel()
            self._sandbox.close()

    def prove(self) -> None:
        """The optimum of the smallest instance, if the time that is left allows."""
        found = self.smallest
        assert found is not None
        if found.best is None or found.best.status != "optimal":
            seconds = max(self._end - time.perf_counter(), 0.1)
            best = solve(found.instance, method="exact", time_limit=seconds, initial=found.best)
            self.smallest = replace(found, best=best)

    def _reduce(self, reduction: Reduction) -> None:
        assert self.smallest is not None
        items = reduction.items(self.smallest.instance)
        length = len(items)
        while length:
            length = (length + 1) // 2
            end = len(items)
            while end > 0:
                start = max(end - length, 0)
                if self._keeps_the_fault(reduction, set(items[start:end])):
                    items = reduction.items(self.smallest.instance)
                end = min(start, len(items))
            if length == 1:
                return

    def _keeps_the_fault(self, reduction: Reduction, gone: set[object]) -> bool:
        assert self.smallest is not None
        try:
            smaller = reduction.without(self.smallest.instance, gone)
        except InputError:
            return False
        if smaller.fingerprint() in self._passed:
            return False
        found = self._try(smaller, SEARCH_SHARE * self._seconds)
        if found is None or (found.fault, found.site) != (self.smallest.fault, self.smallest.site):
            self._passed.add(smaller.fingerprint())
            return False
        self.smallest = found
        return True

    def _try(self, instance: Instance, search_seconds: float) -> Counterexample | None:
        self._on_trial()
        self.trials += 1
        job = Job(Case("shrunk", "", given=sendable(instance)), self._entrant, self._seed, None, version())
        outcome = self._sandbox.run(job)
        if self._sandbox.stop.is_set():
            raise OutOfTimeError
        if outcome.solution is None:
            return _failure(instance, outcome)
        if self.smallest and self.smallest.fault in (CRASHES, IS_INVALID):
            return None
        answer, covered = solution_from_json(outcome.solution), outcome.row["objective"]
        claim = outcome.row["upper_bound"] if "proved_bound" in outcome.row else None
        if outcome.row["status"] == "optimal" and (claim is None or claim >= covered):
            return None
        best = self._better(instance, covered if claim is None else claim, search_seconds)
        if claim is not None and best.objective > claim:
            cause = f"it claims at most {claim}"
            return Counterexample(instance, CLAIMS_FALSELY, cause, answer=answer, best=best)
        if best.objective > covered:
            return Counterexample(instance, MISSES, f"it covers {covered}", answer=answer, best=best)
        return None

    def _better(self, instance: Instance, value: Number, seconds: float) -> Result:
        """Any solution above `value` will do, so most trials need no proof."""
        left = self._last_trial - time.perf_counter()
        if left <= 0:
            raise OutOfTimeError
        result = solve(
            instance,
            method="exact",
            time_limit=min(seconds, left),
            threads=1,
            callback=lambda progress: progress.objective > value,
        )
        if result.interrupted:
            raise KeyboardInterrupt
        if result.objective <= value < result.upper_bound and left <= seconds:
            raise OutOfTimeError
        return result


def _failure(instance: Instance, outcome: Outcome) -> Counterexample:
    cause, traceback = outcome.row["failure"], outcome.evidence.get(TRACEBACK)
    if cause.startswith(f"{InvalidSolutionError.__name__}: "):
        stored = outcome.evidence.get(ANSWER)
        answer = solution_from_json(stored) if stored else None
        return Counterexample(instance, IS_INVALID, cause.partition(": ")[2], answer=answer)
    # The kind of exception, and the innermost line of its traceback.
    site = [cause.partition(":")[0], *re.findall(r'File ".*", line \d+', traceback or "")[-1:]]
    return Counterexample(instance, CRASHES, cause, " ".join(site), traceback=traceback)
