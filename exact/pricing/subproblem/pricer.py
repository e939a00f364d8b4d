"""One root as the master problem sees it: its best known columns, and a bound on the profit of all."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from biconpart.core.problem import FREE, Doubles, Ints, Mask, Problem, Subproblem, ints
from biconpart.core.rng import Rng
from biconpart.exact.packing.columns import passing_parts
from biconpart.exact.packing.listing import PartListing
from biconpart.exact.pricing.column_pool import ColumnPool
from biconpart.exact.pricing.cut_prices import NO_TRIPLES, CutPrices
from biconpart.exact.pricing.heuristic.pricing import HeuristicPricing
from biconpart.exact.pricing.parameters import PricingParameters
from biconpart.exact.pricing.pricing_problem import PricingProblem
from biconpart.exact.pricing.subproblem.exact_pricing import ExactPricing


def mean_value(problem: Problem) -> float:
    """Of the nodes that have some. It is the unit of pricing, so no amount there is very large."""
    values = problem.values[problem.values > 0]
    return float(values.mean()) if len(values) else 1.0


class RootPricer:
    """Parts are in the numbers of the whole problem, without the root. `banned` nodes are not for this root.

    If it `is_listed`, the pool holds all its parts, and so the best column is a bound.

    Only the dynamic program can price subset-row cuts. A root that outgrows it `is_exempt`, and pays for none
    from then on. That only raises its profits, so the Lagrangian bound holds.
    """

    def __init__(
        self, problem: Problem, index: int, domain: Ints, parameters: PricingParameters, seed: int
    ) -> None:
        local = Subproblem(problem, np.append(problem.roots[index], domain))
        self.index = index
        self.nodes = local.nodes.astype(np.int32)
        self.graph = replace(local.problem, conditions=None)  # only a listing can heed them
        self.banned: Mask = np.zeros(problem.size, bool)
        self.is_exempt = False
        self._triples = NO_TRIPLES
        unit = mean_value(problem)
        self._values = np.append(0, self.graph.values[1:]) / unit

        listed = _all_parts(local.problem, parameters.most_listed)
        self.is_listed = listed is not None
        capacity = parameters.pool_size if listed is None else len(listed) + 1
        rate = unit / problem.typical_weight
        self._pool = ColumnPool(self.graph, problem.typical_weight, rate, capacity, (seed, index))
        for part in listed or ():
            self._pool.add(part)
        assert self._pool.generated == len(listed or ()), "the pool must hold each listed part"

        rng = Rng((seed, index))
        self._heuristics = HeuristicPricing(self.graph, self._pool, rng, parameters)
        self._exact = ExactPricing(self.graph, self._pool, self._heuristics, rng, parameters)

    @property
    def best_profit(self) -> float:
        return self._pool.best_profit

    @property
    def bound(self) -> float:
        """On the profit at the going prices."""
        return self.best_profit if self.is_listed else self._exact.bound

    @property
    def work(self) -> int:
        """Of exact pricing at the going prices."""
        return self._exact.work

    @property
    def is_open(self) -> bool:
        """Whether more work could lower the bound."""
        return self._exact.is_open

    @property
    def uses_dynamic_program(self) -> bool:
        return self._exact.uses_dynamic_program

    @property
    def columns_generated(self) -> int:
        return self._pool.generated

    def add(self, nodes: Ints) -> None:
        """Keep what is valid of any set of nodes."""
        if not self.is_listed:
            self._pool.add(np.flatnonzero(np.isin(self.nodes, nodes)).astype(np.int32))

    def set_triples(self, triples: Ints) -> None:
        """The subset-row cuts. Their prices follow those of the nodes."""
        place = ints(len(self.banned), FREE)
        place[self.nodes] = np.arange(len(self.nodes))
        self._triples = place[triples]

    def set_prices(self, prices: Doubles) -> None:
        self._prices = prices
        own = prices[self.nodes]
        allowed = ~self.banned[self.nodes]
        cut_prices = prices[len(self.banned) :]
        can_hold_two = (self._triples != FREE).sum(axis=1) > 1
        is_due = (cut_prices > 0) & can_hold_two & (not self.is_exempt)
        problem = PricingProblem(self._values - own, allowed, self._triples[is_due], cut_prices[is_due])
        self._pool.set_prices(
            own, allowed.view(np.uint8), CutPrices(problem.triples, len(own), problem.cut_prices)
        )
        self._problem = problem
        self._exact.reset()

    def search(self, walks: int) -> None:
        """Heuristic pricing."""
        if walks and not self.is_listed:
            self._heuristics.search(self._problem, walks)
            self._exact.require_valid_bound()

    def sample(self, go_on: Callable[[], bool]) -> None:
        """A longer search, which pays only where exact pricing is dear."""
        if self._exact.was_dear:
            self._heuristics.sample(self._problem, self._exact.last_work, go_on)

    def parts(self, least: float) -> tuple[Ints, Ints, Doubles]:
        """The known ones with at least that profit: all their nodes, their sizes and their profits."""
        members, sizes, profits = self._pool.parts(least)
        return self.nodes[members], sizes, profits

    def begin_proof(self, slack: float) -> None:
        """Set a first `bound`, which `prove` lowers to within `slack` of the best profit."""
        self._slack = slack
        if not self.is_listed:
            self._exact.begin(self._problem, slack)

    def prove(self, work: float, go_on: Callable[[], bool]) -> None:
        """Lower the bound for about that much more work, and as long as `go_on`."""
        if self._problem.has_cuts and not self.uses_dynamic_program:
            self.is_exempt = True
            self.set_prices(self._prices)
            self.begin_proof(self._slack)
        self._exact.advance(work, go_on)


def _all_parts(graph: Problem, most: int) -> list[Ints] | None:
    """But for the root alone. None if there are more than `most`."""
    listing = PartListing(graph, most)
    while listing.advance(2**40):
        pass
    if listing.full or (listed := passing_parts(graph, listing)) is None:
        return None
    members, first = listed
    return np.split(members, first[1:-1])[1:]


@dataclass(frozen=True)
class Column:
    """A part, with its root."""

    pricer: RootPricer
    nodes: Ints

    @property
    def is_allowed(self) -> bool:
        return not self.pricer.banned[self.nodes].any()


Support = list[tuple[Column, float]]  # a fractional solution: columns, each with its share
