"""One root at the going prices: its best known parts, and a bound on the profit of all its parts."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from biconpart.core.problem import FREE, Doubles, Ints, Mask, Problem, Subproblem, ints
from biconpart.exact.packing.listing import PartListing
from biconpart.exact.pricing.charges import NO_TRIPLES, Charges
from biconpart.exact.pricing.prover import Prover
from biconpart.exact.pricing.stock import Stock
from biconpart.exact.pricing.terms import Terms

MOST_KEPT = 500  # parts


def mean_value(problem: Problem) -> float:
    """Of the nodes that have some. It is the typical node of pricing, so no amount there is very large."""
    values = problem.values[problem.values > 0]
    return float(values.mean()) if len(values) else 1.0


class RootPricer:
    """Parts are in the problem's numbers, without the root. Amounts are in typical nodes.

    If the root has at most `most_listed` parts they are all listed, and pricing is exact for free. Only
    tables can charge for subset-row cuts, so a root that outgrows them `is_exempt`. That is valid.
    """

    def __init__(self, problem: Problem, index: int, domain: Ints, most_listed: int, seed: int) -> None:
        local = Subproblem(problem, np.append(problem.roots[index], domain))
        self.index, self.nodes, self.graph = index, local.nodes.astype(np.int32), local.problem
        self.banned: Mask = np.zeros(problem.size, bool)
        unit = mean_value(problem)
        self._values = np.append(0, self.graph.values[1:]) / unit
        listing = PartListing(self.graph, most_listed)
        while listing.advance(2**40):
            pass
        self.is_listed = not listing.full
        members, first, _ = listing.parts()
        self._stock = Stock(
            self.graph,
            problem.typical_weight,
            unit / problem.typical_weight,
            len(first) if self.is_listed else MOST_KEPT,
            (seed, index),
        )
        for part in np.split(members, first[1:-1]) if self.is_listed else ():
            self._stock.add(part)
        self._prover = Prover(self.graph, self._stock, (seed, index))
        self._triples, self.is_exempt = NO_TRIPLES, False

    @property
    def best_profit(self) -> float:
        return self._stock.best_profit

    @property
    def bound(self) -> float:
        """On the profit at the going prices."""
        return self.best_profit if self.is_listed else self._prover.bound

    @property
    def work(self) -> int:
        """Of exact pricing at the going prices."""
        return self._prover.work

    @property
    def is_open(self) -> bool:
        """Whether more work could lower the bound."""
        return self._prover.is_open

    @property
    def has_tables(self) -> bool:
        return self._prover.has_tables

    def add(self, nodes: Ints) -> None:
        """Keep what is valid of any set of nodes."""
        if not self.is_listed:
            self._stock.add(np.flatnonzero(np.isin(self.nodes, nodes)).astype(np.int32))

    def set_triples(self, triples: Ints) -> None:
        """The subset-row cuts. Their prices follow those of the nodes."""
        place = ints(len(self.banned), FREE)
        place[self.nodes] = np.arange(len(self.nodes))
        self._triples = place[triples]

    def set_prices(self, prices: Doubles) -> None:
        self._prices, charges = prices, prices[len(self.banned) :]
        is_due = (charges > 0) & ((self._triples != FREE).sum(axis=1) > 1) & (not self.is_exempt)
        own, allowed = prices[self.nodes], ~self.banned[self.nodes]
        self._terms = terms = Terms(self._values - own, allowed, self._triples[is_due], charges[is_due])
        self._stock.set_prices(own, allowed.view(np.uint8), Charges(terms.triples, len(own), terms.charges))
        self._prover.reset()
        self._has_consulted = False

    def search(self, walks: int) -> None:
        if self.is_listed or not walks:
            return
        if self._prover.repertoire and not self._has_consulted:
            self._prover.repertoire.consult(self._terms, self._stock)
            self._has_consulted = True
        self._stock.search(walks)

    def scout(self, go_on: Callable[[], bool]) -> None:
        """A longer search, which pays only where exact pricing is dear."""
        if self._prover.is_dear:
            self._prover.scout(self._terms, go_on)

    def parts(self, least: float) -> tuple[Ints, Ints, Doubles]:
        """The known ones with at least that profit: all their nodes, their sizes and their profits."""
        members, sizes, profits = self._stock.parts(least)
        return self.nodes[members], sizes, profits

    def begin_proof(self, slack: float) -> None:
        """Set a first `bound`, which `prove` lowers to within `slack` of the best profit."""
        self._slack = slack
        if not self.is_listed:
            self._prover.begin(self._terms, slack)

    def prove(self, work: float, go_on: Callable[[], bool]) -> None:
        """Lower the bound for about `work` more arcs, and as long as `go_on`."""
        if len(self._terms.triples) and not self._prover.has_tables:
            self.is_exempt = True
            self.set_prices(self._prices)
            self.begin_proof(self._slack)
        self._prover.advance(work, go_on)


@dataclass(frozen=True)
class Column:
    """A part, with its root."""

    pricer: RootPricer
    nodes: Ints

    @property
    def is_allowed(self) -> bool:
        return not self.pricer.banned[self.nodes].any()
