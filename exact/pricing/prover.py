"""Exact pricing of one root: by tables where they stay small, and else by branch and cut."""

import math
from collections.abc import Callable

import numpy as np

from biconpart.core.problem import Doubles, Problem
from biconpart.core.rng import Rng
from biconpart.exact.pricing.branch_and_cut import BranchAndCut
from biconpart.exact.pricing.contest import Contest
from biconpart.exact.pricing.scout import Scout
from biconpart.exact.pricing.stock import Stock
from biconpart.exact.pricing.tables.repertoire import Repertoire
from biconpart.exact.pricing.tables.tabulation import MARGIN, Tabulation
from biconpart.exact.pricing.terms import Terms

ACCURACY = 4e-8  # of a bound, for each node
LARGEST = 3_000  # contenders; the LP keeps square tables
LARGEST_AT_REST = 400  # a larger LP is given up between turns
MEMORY = 0.5  # the weight that the lessons of branching keep at new prices
LEADS = (8, 4, 2, 1, 0.4, 0)  # over the best part, where tables are dear

SLICE = 1_000_000  # arcs between looks at the clock
PATIENCE = 10_000_000  # arcs for tables at first; it doubles when they need more
PATIENCE_FOR_CUTS = 100_000_000  # up to this they are tried again at once, as only they can charge
WAIT = 3  # tables that gave up are tried again after this many times their patience in branch and cut
SMALL, CHEAP = 300, 1_000_000  # on so few nodes, branch and cut gets a try at tables that took more arcs
DEAR = 20_000_000  # arcs for one proof
FOR_A_SCOUT = 0.03  # of the work of the last proof
BETWEEN_SCOUTS = 10_000_000  # arcs of branch and cut


class Prover:
    """`graph` is a root, as node 0, and its domain. `bound` is on the profit of all its parts, and `work` is
    what that took. Good parts go to the `stock`.
    """

    def __init__(self, graph: Problem, stock: Stock, seed: object) -> None:
        self._graph, self._stock, self._rng = graph, stock, Rng(seed)
        self._lessons = np.zeros((4, graph.size))
        self._search: BranchAndCut | None = None
        self._scout = Scout(graph, stock, self._rng)
        self._patience, self._wait, self._last_work = PATIENCE, 0, 0
        self._to_beat, self._may_compete = 0, graph.size <= SMALL
        self._insists = self._is_charged = self._climbs = self.is_dear = False
        self.repertoire: Repertoire | None = None
        self.reset()

    @property
    def has_tables(self) -> bool:
        """Whether tables of all contenders are next."""
        return not self._to_beat and (self._wait <= 0 or (self._insists and self._is_charged))

    def reset(self) -> None:
        self._end()
        self.bound, self.work, self._scout_at = math.inf, 0, 0

    def begin(self, terms: Terms, slack: float) -> None:
        """Set a first `bound`, which `advance` lowers to within `slack` of the best profit."""
        self._terms, self._slack = terms, max(slack, ACCURACY * self._graph.size)
        self._is_charged = len(terms.triples) > 0
        self._contest = self._contest_for(terms, MARGIN if self.has_tables else -self._slack)
        self.bound = max(self._contest.bound, self._cutoff)
        self.is_open = self.bound > self._cutoff and self._contest.graph.size <= LARGEST

    def advance(self, work: float, go_on: Callable[[], bool]) -> None:
        """For about `work` more arcs, and as long as `go_on`. Tables take no pause, since they are large."""
        self._go_on = go_on
        if self.is_open and self.has_tables:
            self._tabulate()
        elif self.is_open:
            self._branch(work)
        self._last_work, self.is_dear = self.work, self.is_open or self.work > DEAR

    def scout(self, terms: Terms, go_on: Callable[[], bool], usage: Doubles | None = None) -> int:
        """Look for better parts. Returns the work."""
        tabulation = self._scout.look(terms, FOR_A_SCOUT * self._last_work, go_on, usage)
        self.repertoire = tabulation.repertoire or self.repertoire
        return tabulation.work

    @property
    def _cutoff(self) -> float:
        return self._stock.best_profit + self._slack

    def _contest_for(self, terms: Terms, margin: float) -> Contest:
        return Contest(self._graph, terms.profit, terms.allowed, self._stock.best_profit - margin)

    def _tabulate(self) -> None:
        tabulation = Tabulation(self._contest, self._terms, self._stock, self._slack)
        leads = [lead for lead in LEADS if 1.5 * lead < self.bound - self._stock.best_profit]
        tabulation.prove(self._rng, self._patience, self._go_on, leads if self._climbs else [-MARGIN])
        self.work, self.repertoire = self.work + tabulation.work, tabulation.repertoire or self.repertoire
        self._lower(tabulation.bound)
        if tabulation.is_near_enough:
            self._end()
        self._climbs = self.is_open or (self._climbs and tabulation.work > PATIENCE / 2)
        if self.is_open:
            self._insists = self._patience <= min(tabulation.work, PATIENCE_FOR_CUTS)
            self._wait = WAIT * self._patience
            self._patience *= 2 if 2 * tabulation.work > self._patience else 1
        if self._may_compete and not self._is_charged and tabulation.work > CHEAP:
            self._to_beat, self.repertoire = tabulation.work, None

    def _branch(self, work: float) -> None:
        contest = self._contest
        if self._search is None:
            self._named = np.unique(contest.image, return_index=True)[1][-contest.graph.size :]
            self._learnt = np.ascontiguousarray(MEMORY * self._lessons[:, self._named])
            self._search = BranchAndCut(contest, self._stock, self._slack, self._learnt)
        search, end = self._search, self.work + work
        while self.is_open and self.work < end and self._go_on():
            done = search.advance(int(min(SLICE, end - self.work)) + 1)
            self.work, self._wait = self.work + done, self._wait - done
            self._lower(search.bound)
        if self._to_beat and self.work > 2 * self._to_beat + PATIENCE:
            self._to_beat, self._may_compete = 0, False
        if contest.graph.size > LARGEST_AT_REST:
            search.rest()
        if self.is_open and self.work > self._scout_at:
            self.work += self.scout(self._terms, self._go_on, np.asarray(search.usage))
            self._scout_at = self.work + BETWEEN_SCOUTS

    def _lower(self, bound: float) -> None:
        self.bound = min(self.bound, bound)
        if self.bound <= self._cutoff:
            self._end()

    def _end(self) -> None:
        self.is_open = False
        if self._search:
            self._lessons[:, self._named], self._search = self._learnt, None
