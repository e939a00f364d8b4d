"""Once a search has levelled off, luck decides. So its team makes fresh starts, and crosses their results."""

from collections.abc import Callable

from biconpart.core.problem import Ints
from biconpart.heuristics.budget import Budget
from biconpart.heuristics.negotiation.terms import FULL_COVER
from biconpart.heuristics.plan import SearchPlan
from biconpart.heuristics.searcher import Searcher

SHORTEST_START = 12  # rounds
START_OF_ALL = 0.04  # a start takes at least this share of all work so far, since some graphs need long ones
POLISHING = 0.25  # of a start's length, for the best solution after it


class Multistart:
    """The `first` searcher works on the run's best solution. Each later one has a solution of its own."""

    def __init__(self, budget: Budget, plan: SearchPlan, seed: object) -> None:
        self.first = Searcher(budget, plan, seed)
        self._budget = budget
        self._plan = plan
        self._seed = seed
        self._length = 0.0  # of a start, once the first searcher has levelled off
        self._fresh: Searcher | None = None
        self._fresh_rounds = 0.0

    @property
    def done(self) -> float:
        return self.first.done + self._fresh_rounds

    @property
    def has_levelled_off(self) -> bool:
        return self._length > 0 or (self.first.done >= SHORTEST_START and self.first.has_levelled_off)

    def spend(self, rounds: float, until: Callable[[], bool]) -> None:
        end = self.done + rounds
        while self._budget.spent < 1 and self.done < end and not until():
            left = min(end - self.done, self.first.rounds_left)
            if not self._length:
                self.first.spend(end - self.done, lambda: until() or self._needs_luck())
                self._length = self.first.done / 2 if self._needs_luck() else 0.0
            elif self._fresh or (1 + POLISHING) * self._length < left:
                self._go_on_afresh(until)
            else:
                self.first.spend(end - self.done, until)

    def _needs_luck(self) -> bool:
        """A sparse full cover does not: it keeps gaining from longer negotiations."""
        first = self.first
        if not self._plan.multistart or first.negotiations.terms is FULL_COVER:
            return False
        has_room = first.rounds_left > (1 + POLISHING) * first.done / 2
        return first.done >= 2 * SHORTEST_START and has_room and first.has_levelled_off

    def _go_on_afresh(self, until: Callable[[], bool]) -> None:
        if self._fresh is None:
            budget = Budget(self._budget.run.fresh_start(), self._budget.team)
            self._fresh = Searcher(budget, self._plan, (self._seed, self.done))
        fresh, began = self._fresh, self._fresh.done
        fresh.spend(self._length - began, until)
        self._fresh_rounds += fresh.done - began
        if fresh.done >= self._length - 1e-9 or fresh.budget.spent == 1:
            self._fresh = None
            self._mix_in(fresh.run.owner)
            self.first.spend(POLISHING * self._length, until)
            self._length = max(self._length, START_OF_ALL * self.done)

    def _mix_in(self, owner: Ints) -> None:
        run = self._budget.run
        with run.lock:
            run.offer(self._plan.combine(run.problem, run.owner, owner))
