"""Drives one annealer, and hands its records to the run."""

from biconpart.core.problem import Ints, Problem
from biconpart.heuristics.annealing.annealer import Annealer
from biconpart.heuristics.budget import Budget
from biconpart.heuristics.crossover import crossover
from biconpart.heuristics.parameters import AnnealingParameters


class Chain:
    """If `problem` is the run's own, each record goes to the run as it is set.

    Under conditions the parts seldom pass all at once, so those that do are crossed into the best solution.
    """

    def __init__(
        self, budget: Budget, problem: Problem, start: Ints, parameters: AnnealingParameters, seed: object
    ) -> None:
        self.budget = budget
        self.run = budget.run
        self.annealer = Annealer(problem, start, parameters, seed)
        self._problem = problem
        self._crossed = start
        self._is_whole = problem is self.run.problem
        self._ceiling = problem.ceiling
        # Handing a record over costs a pass over the nodes, so large graphs do it less often.
        self._pause = 10 * problem.size

    def search(self, work: float, share: float = 1.0) -> None:
        """Follow the schedule, in at most `work` arcs and `share` of the budget."""
        annealer, run = self.annealer, self.run
        reported = annealer.work
        for progress, moves, pause in self.budget.schedule(annealer, work, share):
            if annealer.work - reported >= self._pause:
                reported = annealer.work
                self._report()
            target = run.bound if self._is_whole else self._ceiling
            if annealer.best_value >= target:
                break
            annealer.advance(progress, moves, pause, target)
            if self._problem.tests_parts:
                self._crossed = crossover(self._problem, self._crossed, annealer.valid_parts())
        self._report()

    def best(self, known: Ints) -> Ints:
        """Under conditions, it takes in the better parts of a `known` solution."""
        problem, record = self._problem, self.annealer.best()
        if not problem.tests_parts:
            return record
        return crossover(problem, crossover(problem, known, self._crossed), record)

    def _report(self) -> None:
        if not self._is_whole:
            return
        if self._problem.tests_parts or self.annealer.best_value > self.run.value:
            best = self.best(self.run.owner)
            if self._problem.value(best) > self.run.value:
                self.run.offer(best)
