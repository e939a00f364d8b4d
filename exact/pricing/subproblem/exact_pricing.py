"""Exact pricing of one root: reduced-cost fixing, then the dynamic program or branch and cut."""

import math
from collections.abc import Callable

import numpy as np

from biconpart.core.errors import FalseBoundError
from biconpart.core.problem import Problem
from biconpart.core.rng import Rng
from biconpart.exact.pricing.branch_and_cut.search import BranchAndCut
from biconpart.exact.pricing.column_pool import ColumnPool
from biconpart.exact.pricing.dynamic_program.solver import MARGIN, DynamicProgram
from biconpart.exact.pricing.heuristic.pricing import HeuristicPricing
from biconpart.exact.pricing.parameters import PricingParameters
from biconpart.exact.pricing.pricing_problem import PricingProblem
from biconpart.exact.pricing.reduced_graph import ReducedGraph
from biconpart.exact.pricing.subproblem.engine_choice import EngineChoice

ACCURACY = 4e-8  # of a bound, for each node
LARGEST_KEPT_LP = 400  # nodes; a larger LP is freed between turns, since it has square arrays
PSEUDOCOST_MEMORY = 0.5  # the weight that pseudocosts keep at new prices
WORK_SLICE = 1_000_000  # of branch and cut, between looks at the clock
WORK_BETWEEN_SAMPLES = 10_000_000  # of branch and cut


class ExactPricing:
    """`graph` is a root, as node 0, and its domain. Good parts go to the `pool`.

    `bound` is on the profit of all its parts at the going prices, and `work` is what that took. While it
    `is_open`, more work can lower the bound.
    """

    def __init__(
        self,
        graph: Problem,
        pool: ColumnPool,
        heuristics: HeuristicPricing,
        rng: Rng,
        parameters: PricingParameters,
    ) -> None:
        self._graph = graph
        self._pool = pool
        self._heuristics = heuristics
        self._rng = rng
        self._parameters = parameters
        self._engine = EngineChoice(graph.size, parameters)
        self._pseudocosts = np.zeros((4, graph.size))
        self._search: BranchAndCut | None = None
        self._has_cuts = False
        self.last_work = 0  # at whichever prices it last worked on
        self.was_dear = False
        self.reset()

    @property
    def uses_dynamic_program(self) -> bool:
        return self._engine.wants_dynamic_program(self._has_cuts)

    def reset(self) -> None:
        """For new prices."""
        self._close()
        self.bound = math.inf
        self.work = 0
        self._next_sample = 0

    def begin(self, problem: PricingProblem, slack: float) -> None:
        """Set a first `bound`, which `advance` lowers to within `slack` of the best profit."""
        self._problem = problem
        self._slack = max(slack, ACCURACY * self._graph.size)
        self._has_cuts = problem.has_cuts
        # The dynamic program also keeps the parts just below the best, for later prices.
        threshold = self._pool.best_profit - MARGIN if self.uses_dynamic_program else self._cutoff
        self._reduced = ReducedGraph(self._graph, problem, threshold)
        self.bound = max(self._reduced.bound, 0)  # the root alone
        self.require_valid_bound()
        self.bound = max(self.bound, self._cutoff)  # whose slack covers rounding
        self.is_open = self.bound > self._cutoff and self._reduced.graph.size <= self._parameters.most_nodes

    def advance(self, work: float, go_on: Callable[[], bool]) -> None:
        """For about that much more work, and as long as `go_on`. A dynamic program is too large to pause."""
        if self.is_open and self.uses_dynamic_program:
            self._run_dynamic_program(go_on)
        elif self.is_open:
            self._run_branch_and_cut(work, go_on)
        self.last_work = self.work
        self.was_dear = self.is_open or self.work > self._parameters.sampling_from_work
        self.require_valid_bound()

    def require_valid_bound(self) -> None:
        """Call it whenever the bound has fallen or the pool has gained."""
        best = self._pool.best_profit
        if self.bound < best - 1e-9 * (1 + best):
            raise FalseBoundError(f"pricing bounds a root's profit by {self.bound}, and a part has {best}")

    @property
    def _cutoff(self) -> float:
        return self._pool.best_profit + self._slack

    def _run_dynamic_program(self, go_on: Callable[[], bool]) -> None:
        program = DynamicProgram(self._reduced, self._problem, self._pool, self._slack, self._parameters)
        leads = [-MARGIN]
        if self._engine.uses_leads and self._parameters.leads:
            gap = self.bound - self._pool.best_profit
            leads = [lead for lead in self._parameters.leads if 1.5 * lead < gap]
        program.prove(self._rng, self._engine.work_limit, go_on, leads)
        self.work += program.work
        self._heuristics.remember(program)
        self._lower_bound(program.bound)
        if program.is_solved:
            self._close()
        self._engine.after_dynamic_program(program.work, gave_up=self.is_open, has_cuts=self._has_cuts)
        if self._engine.is_on_trial:
            self._heuristics.forget()

    def _run_branch_and_cut(self, work: float, go_on: Callable[[], bool]) -> None:
        assert not self._has_cuts, "branch and cut cannot price subset-row cuts"
        search = self._search or self._start_branch_and_cut()
        began = self.work
        while self.is_open and self.work < began + work and go_on():
            self.work += search.advance(int(min(WORK_SLICE, began + work - self.work)) + 1)
            self._lower_bound(search.bound)
        self._engine.after_branch_and_cut(self.work - began, self.work)
        if self._reduced.graph.size > LARGEST_KEPT_LP:
            search.free_lp()
        if self.is_open and self.work > self._next_sample:
            usage = np.asarray(search.usage)
            self.work += self._heuristics.sample(self._problem, self.last_work, go_on, usage)
            self._next_sample = self.work + WORK_BETWEEN_SAMPLES

    def _start_branch_and_cut(self) -> BranchAndCut:
        reduced = self._reduced
        # A chain has the pseudocosts of its first node.
        self._first_nodes = np.unique(reduced.image, return_index=True)[1][-reduced.graph.size :]
        self._live_pseudocosts = np.ascontiguousarray(
            PSEUDOCOST_MEMORY * self._pseudocosts[:, self._first_nodes]
        )
        self._search = BranchAndCut(
            reduced, self._pool, self._heuristics.local_search, self._slack, self._live_pseudocosts
        )
        return self._search

    def _lower_bound(self, bound: float) -> None:
        self.bound = min(self.bound, bound)
        if self.bound <= self._cutoff:
            self._close()

    def _close(self) -> None:
        self.is_open = False
        if self._search:
            self._pseudocosts[:, self._first_nodes] = self._live_pseudocosts
            self._search = None
