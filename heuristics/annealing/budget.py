"""How much of a search is spent, by the clock or, where results must repeat, by moves."""

import time

from biconpart.core.run import Run


class Budget:
    """What is left of `run`. Under an iteration limit the clock never steers the search."""

    def __init__(self, run: Run) -> None:
        self.run = run
        self._by_moves = run.limits.must_repeat
        self._began = self._now()
        self._size = max(self.moves_left if self._by_moves else run.seconds_left, 1e-9)

    @property
    def spent(self) -> float:
        """From 0 to 1."""
        return 1.0 if self.run.finished else min(1.0, (self._now() - self._began) / self._size)

    @property
    def moves_left(self) -> int:
        left = self.run.iterations_left
        return 2**60 if left is None else min(2**60, left)

    def _now(self) -> float:
        return self.run.iterations if self._by_moves else time.monotonic()
