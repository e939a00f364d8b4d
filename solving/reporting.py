"""What a method hands in as it goes: solutions, a bound that it claims, and counts."""

import threading
import time
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal

from biconpart.instances.amounts import Number, plain
from biconpart.instances.checker import Violation, check
from biconpart.instances.instance import Instance
from biconpart.instances.solution import Solution

CHECKING_SHARE = 0.05  # of the time, which checking the solutions of a Partition may take


@dataclass(frozen=True)
class Find:
    """A valid solution, when it was found, and after how many iterations."""

    solution: Solution
    objective: Decimal
    moment: float
    iterations: int


@dataclass(frozen=True)
class Rejection:
    solution: Solution
    violations: list[Violation]


class Reports:
    """Only what passes the checker is kept. Reports after the moment `cutoff` are late.

    Another thread may ask what came in time while the method goes on.
    """

    def __init__(self, instance: Instance, cutoff: float, on_gain: Callable[[Find], None]) -> None:
        self._instance, self._cutoff, self._on_gain = instance, cutoff, on_gain
        self._lock = threading.RLock()
        self._best: Find | None = None
        self._in_time: Find | None = None
        self._unchecked: tuple[Callable[[], Solution], float, int] | None = None
        self._next_check = 0.0
        self.value: Number | None = None  # the highest so far, which may not be checked yet
        self.claim: Decimal | None = None
        self.claim_in_time: Decimal | None = None
        self.counts: dict[str, Number] = {}
        self.rejected = 0
        self.first_rejection: Rejection | None = None

    def best(self) -> Find | None:
        self._catch_up()
        return self._best

    def best_in_time(self) -> Find | None:
        self._catch_up()
        return self._in_time

    def add(self, solution: Solution) -> None:
        """One that is no better is not checked, so reporting often is cheap."""
        moment = time.perf_counter()
        self._catch_up()
        self._check(solution, moment, self._iterations)

    def add_later(self, solution: Callable[[], Solution], value: Number) -> None:
        """A better solution that should be valid. If the next comes soon, only that one is checked."""
        moment = time.perf_counter()
        with self._lock:
            if self._unchecked and self._unchecked[1] <= self._cutoff < moment:
                self._catch_up()
            self._unchecked, self.value = (solution, moment, self._iterations), value
            if moment >= self._next_check:
                self._catch_up()
                self._next_check = moment + (time.perf_counter() - moment) / CHECKING_SHARE

    def add_claim(self, bound: Decimal) -> None:
        if self.claim is None or bound < self.claim:
            self.claim = bound
            if time.perf_counter() <= self._cutoff:
                self.claim_in_time = bound

    def keep(self, solution: Solution, moment: float, iterations: int | None = None) -> None:
        """A solution that has passed the checker."""
        objective = self._instance.exact_objective(solution.covered, solution.built)
        if self._best is None or objective > self._best.objective:
            self._best = Find(
                solution, objective, moment, self._iterations if iterations is None else iterations
            )
            self._in_time = self._best if moment <= self._cutoff else self._in_time
            self.value = plain(objective) if self.value is None else max(self.value, plain(objective))
            self._on_gain(self._best)

    @property
    def _iterations(self) -> int:
        return int(self.counts.get("iterations", 0))

    def _catch_up(self) -> None:
        with self._lock:
            if self._unchecked:
                solution, moment, iterations = self._unchecked
                self._check(solution(), moment, iterations)
                self._unchecked = None

    def _check(self, solution: Solution, moment: float, iterations: int) -> None:
        instance = self._instance
        value = instance.exact_value(node for node in solution.covered if node in instance.index)
        with self._lock:
            if self._best is not None and value <= self._best.objective:
                return
            if violations := check(instance, solution):
                self.rejected += 1
                self.first_rejection = self.first_rejection or Rejection(solution, violations)
            else:
                self.keep(solution, moment, iterations)
