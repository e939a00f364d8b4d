"""The `anneal` method: teams of threads, each with a schedule of its own, improve one solution."""

import math
import threading
from collections.abc import Callable

from biconpart.core.hints import Hints
from biconpart.core.run import Run
from biconpart.heuristics.budget import Budget
from biconpart.heuristics.multistart import Multistart
from biconpart.heuristics.plan import SearchPlan
from biconpart.heuristics.team import Team
from biconpart.heuristics.team_sizes import team_sizes


def anneal(run: Run, plan: SearchPlan, rounds: float = math.inf) -> None:
    Search(run, plan).spend(rounds)


class Search:
    """It can pause, and then goes on with all that it has learnt. `team_sizes` are in threads."""

    def __init__(self, run: Run, plan: SearchPlan) -> None:
        self.team_sizes = team_sizes(run)
        self._plan = plan.fitted_to(run.problem)
        self._budgets = [Budget(run, Team(size)) for size in self.team_sizes]
        self._seed = (run.seed, run.iterations)
        self._multistarts: dict[int, Multistart] = {}

    @property
    def rounds_done(self) -> float:
        """By the first team."""
        return self._multistarts[0].done if 0 in self._multistarts else 0.0

    @property
    def has_levelled_off(self) -> bool:
        return 0 in self._multistarts and self._multistarts[0].has_levelled_off

    def spend(
        self, rounds: float = math.inf, until: Callable[[], bool] = lambda: False, teams: range | None = None
    ) -> None:
        """Search until the run ends, or until each of the `teams` has done about `rounds` more rounds.

        `until` is asked between steps, and once it has held, all these teams stop. Different teams may be
        driven from different threads.
        """
        teams = range(len(self._budgets)) if teams is None else teams
        has_held = threading.Event()

        def must_stop() -> bool:
            if until():
                has_held.set()
            return has_held.is_set()

        if teams:
            Team(len(teams)).each(lambda team: self._spend(team, rounds, must_stop), teams)

    def hints(self) -> Hints | None:
        """What the first team's negotiations have taught."""
        multistart = self._multistarts.get(0)
        return multistart.first.negotiations.hints() if multistart else None

    def _spend(self, team: int, rounds: float, until: Callable[[], bool]) -> None:
        budget = self._budgets[team]
        if budget.spent < 1:
            if team not in self._multistarts:
                self._multistarts[team] = Multistart(budget, self._plan, (*self._seed, team))
            self._multistarts[team].spend(rounds, until)
