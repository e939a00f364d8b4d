"""Each part in turn seeks its best profit at the going prices, whatever the others hold.

The threads of a team take their turns side by side on one market, with no locks. Parts that lie far apart do
not affect each other within a sweep, and a price that is a moment old does no harm.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from biconpart.core.problem import FREE, Doubles, Ints, Problem, grouped, ints
from biconpart.core.shaping.market import Market
from biconpart.heuristics.budget import MOVE, Budget
from biconpart.heuristics.negotiation.settlement import settle
from biconpart.heuristics.negotiation.sweeper import Sweeper, can_grow
from biconpart.heuristics.parameters import SearchParameters
from biconpart.heuristics.team import Team

RECOUNT = 300  # arcs for each node between counts of the claims, since two threads at one node can lose one


class Negotiator:
    """`unit` and `rate` are those of `Market`. `bidders` has the one that bids for each part."""

    def __init__(
        self,
        problem: Problem,
        unit: float,
        parameters: SearchParameters,
        seed: object,
        rate: float = 1.0,
        team: Team | None = None,
    ) -> None:
        self._given = problem
        self._team = team or Team()
        problem = _with_resting_roots(problem)
        self._size = problem.size
        self.market = Market(problem, unit, rate, parameters.negotiation.clipped)
        borders = self._borders(problem)
        band_of_part = np.searchsorted(borders, self._given.roots, "right") - 1
        self._sweepers = []
        for band, parts in enumerate(grouped(band_of_part, len(borders) - 1)):
            nodes = range(borders[band], borders[band + 1])
            own_seed = (seed, band) if band else seed
            self._sweepers.append(
                Sweeper(problem, self.market, parameters, parts.astype(np.int32), nodes, own_seed)
            )
        self.bidders = [self._sweepers[band].bidder for band in band_of_part]
        self.moves = 0
        self._counted_at = 0

    @property
    def work(self) -> int:
        return sum(sweeper.work for sweeper in self._sweepers)

    def stages(
        self, budget: Budget, work: float, share: float, count: int, first: float = 0
    ) -> Iterator[float]:
        """Negotiate from the progress `first` to 1, and yield the progress after each of `count` stages."""
        end_of_stage = 0.0
        for done, moves, pause in budget.schedule(self, work, share, count, self._team.size):
            progress = first + (1 - first) * done
            self.advance(progress, moves, pause)
            if done >= end_of_stage:
                end_of_stage = done + 1 / count
                yield progress

    def advance(self, progress: float, moves: int, work: int) -> None:
        """Go on at `progress` (0 to 1) of the schedule until `moves` or `work` is reached."""
        began = self.work
        work_of_each = -(-min(work - began, MOVE * (moves - self.moves)) // len(self._sweepers))
        self._team.each(lambda sweeper: sweeper.advance(progress, work_of_each), self._sweepers)
        self.moves = min(moves, self.moves + 1 + (self.work - began) // MOVE)
        if len(self._sweepers) > 1 and self.work > self._counted_at + RECOUNT * self._size:
            self._count_claims()

    def prioritise(self, priority: Doubles) -> None:
        """Set how many times value counts for each part."""
        for sweeper in self._sweepers:
            sweeper.prioritise(priority)

    def solution(self) -> Ints:
        owner = ints(self._size, FREE)
        settle(self._sweepers, owner)
        given = self._given
        return owner if given.candidates is None else given.with_every_part(owner[: given.size])

    def _borders(self, problem: Problem) -> list[int]:
        """Of bands of nodes with equally many growing parts. Nodes with near numbers lie near each other."""
        roots = np.sort(self._given.roots[can_grow(problem)])
        bands = np.array_split(roots, min(self._team.size, len(roots)))
        return [0, *(int(band[0]) for band in bands[1:]), problem.size]

    def _count_claims(self) -> None:
        self._counted_at = self.work
        self.market.forget_claims()
        for sweeper in self._sweepers:
            sweeper.claim_again()


def _with_resting_roots(problem: Problem) -> Problem:
    """Where roots may move, each part gets a node of its own, so that its shapes can lie anywhere."""
    if problem.candidates is None:
        return problem
    added = (0, len(problem.roots))
    return replace(
        problem,
        start=np.pad(problem.start, added, mode="edge"),
        weights=np.pad(problem.weights, added),
        roots=np.arange(problem.size, problem.size + len(problem.roots), dtype=np.int32),
        candidates=np.pad(problem.candidates, added),
        own_values=None if problem.own_values is None else np.pad(problem.own_values, added),
        conditions=problem.conditions and problem.conditions.with_more_nodes(len(problem.roots)),
    )
