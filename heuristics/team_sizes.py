"""Which threads work together. Where time lacks they share one search, and where luck matters they part."""

import math

from biconpart.core.run import Run
from biconpart.heuristics.budget import EPOCH, MOVE

SECONDS_FOR_AN_EPOCH = 1.5e-4  # for each node, about
NODES_FOR_A_THREAD = 1_000  # with fewer, the threads of a team mostly wait for each other
PARTS_FOR_A_THREAD = 8
NODES_OVER_ALL_TEAMS = 200_000  # each team has prices, shapes and annealers for the whole graph


def team_sizes(run: Run, epochs: float) -> list[int]:
    """Teams are just large enough to do so many `epochs`, unless memory asks for fewer."""
    problem, threads = run.problem, run.limits.threads
    largest = max(1, min(problem.size // NODES_FOR_A_THREAD, len(problem.roots) // PARTS_FOR_A_THREAD))
    teams_for_time = int(min(threads, _epochs_of_all(run) / epochs))
    teams = max(teams_for_time, math.ceil(threads / largest))
    teams = max(1, min(teams, NODES_OVER_ALL_TEAMS // problem.size))
    return [min(largest, (threads + team) // teams) for team in reversed(range(teams))]


def _epochs_of_all(run: Run) -> float:
    """About as many as all threads together can do."""
    if (moves := run.iterations_left) is not None:
        return min(moves, 2**60) * MOVE / (EPOCH * run.problem.size)
    return run.limits.threads * run.seconds_left / (SECONDS_FOR_AN_EPOCH * run.problem.size)
