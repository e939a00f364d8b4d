"""The parts of one root: those found so far, and three ways to the most profitable one."""

from collections.abc import Callable
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from biconpart.core.problem import Doubles, Ints, Mask, Problem, Subproblem, ints
from biconpart.exact.packing.listing import PartListing
from biconpart.exact.pricing.branch_and_cut import BranchAndCut, Pricing
from biconpart.exact.pricing.local_search import LocalSearch

MOVES = 1_500  # in one walk
TEMPERATURES = (0.3, 0.8, 1.5)
LEAST_RATES = (0, -0.4, -3)  # for the price of weight; the best part may be far below its limit
MOST_KEPT = (
    1_500  # parts; beyond that, the half that has gone longest without being near the best is forgotten
)
BANNED = -1e9


class RootPricer:
    """Parts are in local numbers, with the root as 0. Part 0 is the root alone. Profits are in typical nodes.

    If the root has at most `most_listed` parts they are all listed, and pricing is exact for free.
    """

    def __init__(self, problem: Problem, index: int, domain: Ints, most_listed: int, seed: int) -> None:
        local = Subproblem(problem, np.append(problem.roots[index], domain))
        self.index, self.nodes, self.graph = index, local.nodes, local.problem
        self.allowed: Mask = np.ones(self.graph.size, bool)
        self._random = np.random.RandomState([seed % 2**32, index])
        listing = PartListing(self.graph, most_listed)
        while listing.advance(2**40):
            pass
        self.is_listed = not listing.full
        self._members: Ints = ints(1)
        self._first: NDArray[np.integer] = np.arange(2)
        if self.is_listed:
            self._members, self._first, _ = listing.parts()
        self._known: set[bytes] = set()
        self._useful_at = np.zeros(len(self._first) - 1)
        self._clock = 0

    def part(self, number: int) -> Ints:
        return self._members[self._first[number] : self._first[number + 1]]

    def profit(self, gains: Doubles) -> Doubles:
        """Each local node's share of `gains`. The root is in every part, so it has none."""
        profit = gains[self.nodes]
        profit[0] = 0
        return profit

    def profits(self, gains: Doubles) -> Doubles:
        """Of each known part."""
        profits = np.add.reduceat(
            np.where(self.allowed, self.profit(gains), BANNED)[self._members], self._first[:-1]
        )
        self._clock += 1
        self._useful_at[profits >= profits.max() - 0.3] = self._clock
        return profits

    def add(self, part: Ints) -> None:
        part = np.sort(part).astype(np.int32)
        if self.is_listed or len(part) == 1 or part.tobytes() in self._known:
            return
        self._known.add(part.tobytes())
        self._members = np.concatenate([self._members, part])
        self._first = np.append(self._first, len(self._members))
        self._useful_at = np.append(self._useful_at, self._clock)

    def search(self, gains: Doubles, walks: int) -> None:
        """Look for better parts by local search, from the best known one or from any."""
        if self.is_listed:
            return
        self._forget()
        profit, profits = self.profit(gains), self.profits(gains)
        best, others = self.part(int(profits.argmax())), np.flatnonzero(profits > BANNED / 2)
        for _ in range(walks):
            start = (
                best if self._random.rand() < 0.5 else self.part(others[self._random.randint(len(others))])
            )
            moves, hot = (
                min(MOVES, 5 * self.graph.size),
                TEMPERATURES[self._random.randint(len(TEMPERATURES))],
            )
            least_rate = LEAST_RATES[self._random.randint(len(LEAST_RATES))]
            found = self._local_search.improve(start, profit, self.allowed, moves, hot, least_rate)
            if profit[found].sum() > profit[best].sum() - 1.5:
                self.add(found)
                best = max(best, found, key=lambda part: profit[part].sum())

    def prove(self, gains: Doubles, slack: float, work: float, go_on: Callable[[], bool]) -> Pricing:
        """A bound on the profit of any allowed part: within `slack` of the best, unless cut short."""
        known = float(self.profits(gains).max())
        if self.is_listed:
            return Pricing(known, is_tight=True)
        pricing = self._branch_and_cut.price(self.profit(gains), self.allowed, known, slack, work, go_on)
        for part in pricing.parts:
            self.add(part)
        return pricing

    @cached_property
    def _local_search(self) -> LocalSearch:
        return LocalSearch(self.graph, self._random.randint(2**31))

    @cached_property
    def _branch_and_cut(self) -> BranchAndCut:
        return BranchAndCut(self.graph, self._local_search)

    def _forget(self) -> None:
        if len(self._useful_at) <= MOST_KEPT:
            return
        kept = np.union1d(0, np.argsort(-self._useful_at, kind="stable")[: MOST_KEPT // 2])
        parts = [self.part(number) for number in kept]
        self._members, self._first = np.concatenate(parts), np.cumsum([0, *map(len, parts)])
        self._known, self._useful_at = {part.tobytes() for part in parts}, self._useful_at[kept]
