"""How much of a search is spent, by the clock or, where results must repeat, by moves."""

import time

from biconpart.core.run import Run


class Budget:
    """`share` of what is left of `run`. Under an iteration limit the clock never steers the search."""

    def __init__(self, run: Run, share: float = 1.0) -> None:
        self.run = run
        self._by_moves = run.max_iterations is not None
        self._began = self._now()
        whole = run.seconds_left if run.max_iterations is None else run.max_iterations - run.iterations
        self._size = max(share * whole, 1e-9)

    @property
    def spent(self) -> float:
        """From 0 to 1."""
        return 1.0 if self.run.finished else min(1.0, (self._now() - self._began) / self._size)

    @property
    def moves_left(self) -> int:
        return (
            2**60
            if self.run.max_iterations is None
            else min(2**60, self.run.max_iterations - self.run.iterations)
        )

    def _now(self) -> float:
        return self.run.iterations if self._by_moves else time.monotonic()
