"""The `anneal` method: teams of threads, each with a schedule of its own, improve one solution."""

import math

from biconpart.core.hints import Hints
from biconpart.core.run import Run
from biconpart.heuristics.budget import Budget
from biconpart.heuristics.plan import SearchPlan
from biconpart.heuristics.searcher import Searcher
from biconpart.heuristics.team import Team
from biconpart.heuristics.team_sizes import team_sizes


def anneal(run: Run, plan: SearchPlan, rounds: float = math.inf) -> None:
    Search(run, plan).spend(rounds)


class Search:
    """It can pause, and then goes on with all that it has learnt."""

    def __init__(self, run: Run, plan: SearchPlan) -> None:
        self._plan = plan.fitted_to(run.problem)
        self._budgets = [Budget(run, Team(size)) for size in team_sizes(run)]
        self._seed = (run.seed, run.iterations)
        self._searchers: dict[int, Searcher] = {}

    def spend(self, rounds: float = math.inf) -> None:
        """Search until the run ends, or until each team has done about `rounds` more rounds."""
        teams = len(self._budgets)
        Team(teams).each(lambda team: self._spend(team, rounds), range(teams))

    def hints(self) -> Hints | None:
        """What the first team's negotiations have taught."""
        searcher = self._searchers.get(0)
        return searcher.negotiations.hints() if searcher else None

    def _spend(self, team: int, rounds: float) -> None:
        budget = self._budgets[team]
        if budget.spent < 1:
            if team not in self._searchers:
                self._searchers[team] = Searcher(budget, self._plan, (*self._seed, team))
            self._searchers[team].spend(rounds)
