"""The parts of several solutions, and the best solution that takes each part whole from any of them."""

import threading
import time

import numpy as np
from numpy.typing import NDArray

from biconpart.core.problem import FREE, Ints, grouped, ints
from biconpart.core.run import Run
from biconpart.core.set_packing import best_packing

MOST_PARTS = 1_200  # the latest; more slow the solver down and seldom help
TIME_SHARE = 0.1  # of the time since the last packing
SOLUTIONS_FOR_A_PACKING = 4


class PartPool:
    """All teams of a search share one."""

    def __init__(self, run: Run) -> None:
        self._run = run
        self._parts: dict[tuple[int, bytes], NDArray[np.intp]] = {}
        self._added = 0  # solutions, since the last packing
        self._packed_at = time.perf_counter()
        self._lock = threading.Lock()

    def add(self, owner: Ints) -> None:
        with self._lock:
            self._added += 1
            for part, members in enumerate(grouped(owner, len(self._run.problem.roots))):
                key = (part, members.tobytes())
                self._parts.pop(key, None)
                self._parts[key] = members
            self._parts = dict(list(self._parts.items())[-MOST_PARTS:])

    def pack_if_due(self) -> None:
        run, problem = self._run, self._run.problem
        has_choice = 3 * len(problem.roots) <= MOST_PARTS  # a crossover is the best mix of two
        with self._lock:
            if self._added < SOLUTIONS_FOR_A_PACKING or not has_choice or run.finished:
                return
            self._added = 0
            parts = [(part, members) for (part, _), members in self._parts.items()]
            waited = time.perf_counter() - self._packed_at
            self._packed_at += waited
        seconds = (
            run.seconds_left if run.limits.must_repeat else min(run.seconds_left, TIME_SHARE * waited + 0.2)
        )
        # Each part has a row of its own after those of the nodes, since its root may have moved.
        sets = [np.append(members, problem.size + part) for part, members in parts]
        gains = [self._gain(part, members) / problem.typical_value for part, members in parts]
        with run.monitor.phase("set packing"):
            chosen = best_packing(sets, gains, problem.size + len(problem.roots), seconds)
        run.offer(self._solution([parts[number] for number in chosen]))

    def _gain(self, part: int, members: NDArray[np.intp]) -> int:
        """A fixed root is covered anyway."""
        problem = self._run.problem
        value = int(problem.values[members].sum())
        return value - int(problem.values[problem.roots[part]]) if problem.candidates is None else value

    def _solution(self, parts: list[tuple[int, NDArray[np.intp]]]) -> Ints:
        problem = self._run.problem
        owner = problem.roots_alone() if problem.candidates is None else ints(problem.size, FREE)
        for part, members in parts:
            owner[members] = part
        return owner if problem.candidates is None else problem.with_every_part(owner)
