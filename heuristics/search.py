"""The `anneal` method: teams of threads follow the schedule side by side, and improve one solution."""

import math
import threading
from collections.abc import Callable, Mapping
from typing import Any

from biconpart.core.hints import Hints
from biconpart.core.run import Run
from biconpart.heuristics.budget import Budget
from biconpart.heuristics.kinds import parameters_for
from biconpart.heuristics.schedule import Schedule
from biconpart.heuristics.team import Team
from biconpart.heuristics.team_sizes import team_sizes


class Search:
    """It can pause, and then goes on with all that it has learnt. The `options` change its parameters."""

    def __init__(self, run: Run, options: Mapping[str, Any]) -> None:
        self.parameters = parameters_for(run, options)
        self._run = run
        self._schedules = [
            Schedule(Budget(run, Team(size)), self.parameters, (run.seed, run.iterations, team))
            for team, size in enumerate(team_sizes(run, self.parameters.schedule.team_epochs))
        ]

    def spend(self, epochs: float = math.inf, until: Callable[[], bool] = lambda: False) -> None:
        """Search until the run ends, or until each team has done about `epochs` more.

        `until` is asked between turns, and once it has held, all teams stop.
        """
        has_held = threading.Event()

        def must_stop() -> bool:
            if until():
                has_held.set()
            return has_held.is_set()

        Team(len(self._schedules)).each(lambda schedule: schedule.spend(epochs, must_stop), self._schedules)

    def spend_and_prove(self, prove: Callable[[Run], None]) -> None:
        """If the search levels off in the first half of its time, a proof gets a share of the rest."""
        run, first = self._run, self._schedules[0]
        half = run.seconds_left / 2
        self.spend(until=lambda: first.has_levelled_off and run.seconds_left >= half)
        if not run.finished:
            run.hints = self.hints()
            prove(run.child(self.parameters.schedule.proof))
            self.spend()

    def hints(self) -> Hints | None:
        """What the first team's negotiations have taught."""
        return self._schedules[0].negotiations.hints()
