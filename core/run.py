"""The state that a method shares with its caller: its limits, the best solution, the best bound."""

from __future__ import annotations

import threading
import time
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import Final

from biconpart.core.errors import FalseBoundError
from biconpart.core.excess.failing import without_failing_parts
from biconpart.core.excess.meter import ExcessMeter
from biconpart.core.hints import Hints
from biconpart.core.limits import Limits, never
from biconpart.core.monitor import Monitor
from biconpart.core.problem import Ints, Problem, Subproblem
from biconpart.core.trace import Trace


class Run:
    """One search on one problem. A method calls `offer`, `tighten` and `count` until `finished`.

    `domains` are the nodes that each root could hold, where preprocessing could afford to find them.
    `whole_parts` has the number that each part has in the whole problem.
    """

    def __init__(
        self,
        problem: Problem,
        limits: Limits | None = None,
        seed: int = 0,
        domains: list[Ints] | None = None,
        trace: Trace[int] | None = None,
    ) -> None:
        self.problem: Final = problem
        self.limits: Final = limits or Limits()
        self.seed: Final = seed
        self.domains = domains
        self.trace = trace
        self.hints: Hints | None = None
        self.monitor = Monitor()
        self.whole_parts: Sequence[int] = range(len(problem.roots))
        self._is_branching = False
        self.owner = problem.roots_alone()
        self.value = problem.value(self.owner)
        self.bound = problem.ceiling
        self.iterations = 0
        self.iterations_to_best = 0
        self.found_at = time.perf_counter()
        self.lock = threading.RLock()
        self._is_given_up = False

    def give_up(self) -> None:
        """End this run and those made from it, but not its parent."""
        self._is_given_up = True

    @property
    def seconds_left(self) -> float:
        return 0.0 if self._is_given_up else self.limits.seconds_left

    @property
    def iterations_left(self) -> int | None:
        limit = self.limits.max_iterations
        return None if limit is None else max(0, limit - self.iterations)

    @property
    def gap(self) -> int:
        return self.bound - self.value

    @property
    def solved(self) -> bool:
        return self.value >= self.bound

    @property
    def finished(self) -> bool:
        """Solved, or out of time. An iteration under way may still end."""
        return self.solved or not self.seconds_left

    @property
    def may_go_on(self) -> bool:
        """Whether another iteration may start."""
        return not self.finished and self.iterations_left != 0

    def offer(self, owner: Ints) -> None:
        """Keep a valid solution unless it is worse. The caller must not change `owner` afterwards.

        Provers ignore the conditions, so a part that fails those is taken back to its root here.
        """
        if self.problem.conditions:
            with self.lock:
                owner = without_failing_parts(self.problem, self._meter, owner)
        value = self.problem.value(owner)
        with self.lock:
            _require_consistent(value, self.bound)
            if value > self.value:
                self.iterations_to_best = self.iterations
                self.found_at = time.perf_counter()
                if self.trace:
                    self.trace.add(self.found_at, value, self.bound)
            if value >= self.value:
                self.owner = owner
                self.value = value
            self._stop_if_close_enough()

    @cached_property
    def _meter(self) -> ExcessMeter:
        return ExcessMeter(self.problem)

    def tighten(self, bound: int) -> None:
        """Record a proved bound on all solutions. Raises FalseBoundError if a known one beats it."""
        with self.lock:
            _require_consistent(self.value, bound)
            if bound < self.bound and self.trace:
                self.trace.add(time.perf_counter(), self.value, bound)
            if bound < self.bound and self._is_branching:
                self.monitor.branching_gain += self.bound - bound
            self.bound = min(self.bound, bound)
            self._stop_if_close_enough()

    def leave_root_node(self) -> None:
        """From now on, what the bound gains is owed to branching."""
        self._is_branching = True

    def _stop_if_close_enough(self) -> None:
        if self.limits.is_close_enough(self.value, self.bound):
            self.limits.stop.set()

    def count(self, iterations: int = 1) -> None:
        with self.lock:
            self.iterations += iterations

    def child(
        self,
        share: float = 1.0,
        *,
        counted: bool = True,
        region: Subproblem | None = None,
        elsewhere: int = 0,
    ) -> Run:
        """A run with `share` of the time left, which passes on each solution and bound at once.

        If it is not `counted`, its iterations are neither limited nor added to ours. With `region` it
        solves that piece alone, and `elsewhere` is a bound on what the rest of the problem covers.
        """
        deadline = min(self.limits.deadline, time.perf_counter() + share * self.seconds_left)
        limits = replace(
            self.limits,
            deadline=deadline,
            max_iterations=self.iterations_left if counted else None,
            is_close_enough=never,
        )
        return _Child(self, limits, counted, region, elsewhere)


def _require_consistent(value: int, bound: int) -> None:
    if value > bound:
        raise FalseBoundError(f"a solution is worth {value} units, above a proved bound of {bound}")


class _Child(Run):
    """It ends with its parent, whose iterations it spends if it is `counted`."""

    def __init__(
        self, parent: Run, limits: Limits, counted: bool, region: Subproblem | None, elsewhere: int
    ) -> None:
        self._parent = parent
        self._counted = counted
        self._region = region
        self._elsewhere = elsewhere
        if region is None:
            super().__init__(parent.problem, limits, parent.seed, parent.domains)
        else:
            domains = parent.domains and region.restrict_domains(parent.domains)
            super().__init__(region.problem, limits, parent.seed, domains)
        self.monitor = parent.monitor
        self.whole_parts = (
            [parent.whole_parts[part] for part in region.parts.tolist()] if region else parent.whole_parts
        )
        self.hints = parent.hints.within(region) if parent.hints and region else parent.hints
        super().offer(parent.owner if region is None else region.restrict(parent.owner))
        if region is None:
            super().tighten(parent.bound)

    @property
    def seconds_left(self) -> float:
        is_over = self._parent.solved or not self._parent.seconds_left
        return 0.0 if is_over else super().seconds_left

    @property
    def iterations_left(self) -> int | None:
        return self._parent.iterations_left if self._counted else None

    def count(self, iterations: int = 1) -> None:
        super().count(iterations)
        if self._counted:
            self._parent.count(iterations)

    def offer(self, owner: Ints) -> None:
        with self.lock:
            before = self.value
            super().offer(owner)
            if self._region is None:
                self._parent.offer(owner)
            elif self.value > before:
                self._merge_up(self._region)

    def tighten(self, bound: int) -> None:
        super().tighten(bound)
        self._parent.tighten(self.bound + self._elsewhere)

    def _merge_up(self, region: Subproblem) -> None:
        with self._parent.lock:
            merged = self._parent.owner.copy()
            region.write_back(self.owner, merged)
            self._parent.offer(merged)
