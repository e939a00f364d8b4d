"""Drives one annealer in short slices, so that the clock, the bound and Ctrl-C are heeded."""

from biconpart.core.problem import Ints, Problem
from biconpart.heuristics.annealing.annealer import Annealer
from biconpart.heuristics.annealing.budget import Budget
from biconpart.heuristics.annealing.settings import Settings

LONGEST_SLICE = 500_000  # arcs, a few milliseconds
STEPS = 16  # the fewest temperatures in a schedule


class Chain:
    """If `problem` is the run's own, each record goes to the run as it is set."""

    def __init__(
        self, budget: Budget, problem: Problem, start: Ints, settings: Settings, seed: object
    ) -> None:
        self.budget, self.run = budget, budget.run
        self.annealer = Annealer(problem, start, settings, seed)
        self._is_whole = problem is self.run.problem
        self._ceiling = problem.ceiling
        # Handing a record over costs a pass over the nodes, so large graphs do it less often.
        self._pause = 10 * problem.size

    def search(self, work: float, share: float = 1.0) -> None:
        """Go through the schedule in `work` arcs or `share` of the budget, whichever ends first."""
        annealer, run = self.annealer, self.run
        first_work = reported = annealer.work
        first_spent = self.budget.spent
        step = int(min(LONGEST_SLICE, work / STEPS)) + 1
        while (spent := self.budget.spent) < 1:
            progress = max((annealer.work - first_work) / work, (spent - first_spent) / share)
            target = run.bound if self._is_whole else self._ceiling
            if progress >= 1 or annealer.best_value >= target:
                break
            moves = annealer.moves
            annealer.advance(progress, moves + self.budget.moves_left, annealer.work + step, target)
            run.count(annealer.moves - moves)
            if annealer.work - reported >= self._pause:
                reported = annealer.work
                self._report()
        self._report()

    def _report(self) -> None:
        if self._is_whole and self.annealer.best_value > self.run.value:
            self.run.offer(self.annealer.best())
