"""The state that a method shares with its caller: when to stop, the best solution, the best bound."""

from __future__ import annotations

import math
import threading
import time

from biconpart.core.problem import Ints, Problem


class Run:
    """One search on one problem. A method calls `offer` and `tighten` until `finished`."""

    def __init__(
        self,
        problem: Problem,
        *,
        deadline: float = math.inf,
        max_iterations: int | None = None,
        seed: int = 0,
        threads: int = 1,
        stop: threading.Event | None = None,
    ) -> None:
        self.problem = problem
        self.deadline = deadline
        self.max_iterations = max_iterations
        self.seed = seed
        self.threads = threads
        self.stop = stop or threading.Event()
        self.owner = problem.roots_alone()
        self.value = problem.value(self.owner)
        self.bound = problem.ceiling
        self.iterations = 0
        self.iterations_to_best = 0
        self.found_at = time.monotonic()
        self.lock = threading.RLock()

    @property
    def seconds_left(self) -> float:
        return 0.0 if self.stop.is_set() else max(0.0, self.deadline - time.monotonic())

    @property
    def solved(self) -> bool:
        return self.value >= self.bound

    @property
    def finished(self) -> bool:
        return self.solved or not self.seconds_left

    def offer(self, owner: Ints) -> None:
        """Keep a valid solution unless it is worse. The caller must not change `owner` afterwards."""
        value = self.problem.value(owner)
        with self.lock:
            if value > self.value:
                self.iterations_to_best, self.found_at = self.iterations, time.monotonic()
            if value >= self.value:
                self.owner, self.value = owner, value

    def tighten(self, bound: int) -> None:
        """Record a proved upper bound."""
        with self.lock:
            self.bound = min(self.bound, bound)

    def on(self, problem: Problem) -> Run:
        """A fresh run on another problem, with the same settings, deadline and signal to stop."""
        return Run(
            problem,
            deadline=self.deadline,
            max_iterations=self.max_iterations,
            seed=self.seed,
            threads=self.threads,
            stop=self.stop,
        )
