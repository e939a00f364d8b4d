"""How much of a search is spent, by the clock or, where results must repeat, by moves."""

import time
from collections.abc import Iterator
from typing import Protocol

from biconpart.core.run import Run
from biconpart.heuristics.team import Team

EPOCH = 10_000  # arcs for each node: 0.1 to 0.2 ms a node
MOVE = 100  # arcs that count as one move, which is about what the annealer's take
LONGEST_SLICE = 500_000  # arcs, a few milliseconds
LONGEST_SHARED_SLICE = 2_000_000  # for each thread of a team, since all wait for each other at its end
STAGES = 16  # the fewest stages in a schedule


class Kernel(Protocol):
    @property
    def moves(self) -> int: ...

    @property
    def work(self) -> int:
        """Arcs scanned so far: a clock that is the same on every machine."""


class Budget:
    """What is left of `run`, and a team to spend it. Under an iteration limit the clock steers nothing."""

    def __init__(self, run: Run, team: Team | None = None) -> None:
        self.run = run
        self.team = team or Team()
        self._by_moves = run.limits.must_repeat
        self._began = self._now()
        self._size = max(self.moves_left if self._by_moves else run.seconds_left, 1e-9)

    @property
    def spent(self) -> float:
        """From 0 to 1."""
        return min(1.0, (self._now() - self._began) / self._size) if self.run.may_go_on else 1.0

    @property
    def moves_left(self) -> int:
        left = self.run.iterations_left
        return 2**60 if left is None else min(2**60, left)

    def schedule(
        self, kernel: Kernel, work: float, share: float, stages: int = STAGES, threads: int = 1
    ) -> Iterator[tuple[float, int, int]]:
        """Slices of a schedule that ends after `work` arcs or `share` of the budget, whichever comes first.

        Each is the progress from 0 to 1, and the moves and the work at which `kernel` must pause. They are
        short, so that the clock and Ctrl-C are heeded.
        """
        first_work, first_spent = kernel.work, self.spent
        longest = LONGEST_SLICE if threads == 1 else LONGEST_SHARED_SLICE * threads
        step = int(min(longest, work / stages)) + 1
        while (spent := self.spent) < 1:
            progress = max((kernel.work - first_work) / work, (spent - first_spent) / max(share, 1e-12))
            if progress >= 1:
                return
            moves = kernel.moves
            yield progress, moves + self.moves_left, kernel.work + step
            self.run.count(kernel.moves - moves)

    def _now(self) -> float:
        return self.run.iterations if self._by_moves else time.perf_counter()
