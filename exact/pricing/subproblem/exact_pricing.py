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
from biconpart.exact.pricing.subproblem.aspirations import Aspirations
from biconpart.exact.pricing.subproblem.cut_pricing import CutPricing
from biconpart.exact.pricing.subproblem.engine_choice import EngineChoice

ACCURACY = 4e-8  # of a bound, for each node
CUT_ASPIRATIONS = (
    0.4,
    0.7,
    0.85,
)  # of the looseness; branch and cut takes the first that leaves few enough nodes
LEAST_FOR_A_CUT_ASPIRATION = 2.0  # looseness
WORK_OF_FIXING = 200  # for each node of the domain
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
        self._aspirations = Aspirations(is_dear=graph.size > parameters.aspirations_from_nodes)
        self._cuts = CutPricing(graph, pool, heuristics.local_search)
        self._has_cuts = False
        self.last_work = 0  # at whichever prices it last worked on
        self.was_dear = self._aspirations.is_dear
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
        self._aspirations.reset()
        self._engine.new_prices()
        # The dynamic program also keeps the parts just below the best, for later prices.
        threshold = self._pool.best_profit - MARGIN if self.uses_dynamic_program else self._cutoff
        self._reduced = ReducedGraph(self._graph, problem, threshold)
        self.bound = max(self._reduced.bound, 0)  # the root alone
        self.require_valid_bound()
        self.bound = max(self.bound, self._cutoff)  # whose slack covers rounding
        self.is_open = self.bound > self._cutoff

    def advance(self, work: float, go_on: Callable[[], bool]) -> None:
        """For about that much more work, and as long as `go_on`. A dynamic program is too large to pause."""
        if self.is_open and self.uses_dynamic_program:
            end = self.work + work
            while self.is_open and self.uses_dynamic_program and self.work < end and go_on():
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
    def _looseness(self) -> float:
        return self.bound - self._pool.best_profit

    @property
    def _cutoff(self) -> float:
        return self._pool.best_profit + self._slack

    def _fixed(self, aspiration: float) -> ReducedGraph:
        """What is left for the parts that meet that aspiration."""
        if aspiration <= 0:
            return self._reduced
        self.work += WORK_OF_FIXING * self._graph.size
        reduced = ReducedGraph(self._graph, self._problem, self._pool.best_profit + aspiration)
        self._lower_bound(reduced.bound)
        return reduced

    def _run_dynamic_program(self, go_on: Callable[[], bool]) -> None:
        aspirations, engine, before = self._aspirations, self._engine, self.bound
        aspiration = aspirations.next(self._looseness) if self._parameters.aspirations else -MARGIN
        program = DynamicProgram(
            self._fixed(aspiration), self._problem, self._pool, self._slack, self._parameters
        )
        program.prove(self._rng, engine.work_limit, go_on, aspiration)
        self.work += program.work
        self._heuristics.remember(program)
        self._lower_bound(program.bound)
        if program.is_solved:
            self._close()
        if not self.is_open:
            aspirations.after_success(program.work, is_solved=True)
            engine.after_dynamic_program(program.work, gave_up=False, has_cuts=self._has_cuts)
        elif aspiration > 0 and program.has_proved_its_aspiration and self.bound < before:
            aspirations.after_success(program.work - program.decomposition_work, is_solved=False)
        else:
            aspirations.after_failure()
            if aspirations.is_stuck or program.work >= engine.work_limit:
                engine.after_dynamic_program(program.work, gave_up=True, has_cuts=self._has_cuts)
        if engine.is_on_trial:
            self._heuristics.forget()

    def _run_branch_and_cut(self, work: float, go_on: Callable[[], bool]) -> None:
        assert not self._has_cuts, "branch and cut cannot price subset-row cuts"
        began = self.work
        usage = None
        while self.is_open and self.work < began + work and go_on():
            if search := self._cuts.search or self._start_branch_and_cut():
                self.work += search.advance(int(min(WORK_SLICE, max(began + work - self.work, 0))) + 1)
                usage = np.asarray(search.usage)
                self._lower_bound(search.bound)
        self._engine.after_branch_and_cut(self.work - began, self.work, is_solved=not self.is_open)
        self._cuts.pause()
        if self.is_open and self.work > self._next_sample:
            self.work += self._heuristics.sample(self._problem, self.last_work, go_on, usage)
            self._next_sample = self.work + WORK_BETWEEN_SAMPLES

    def _start_branch_and_cut(self) -> BranchAndCut | None:
        """With an aspiration, if the LP would be large. None if fixing proves that, or leaves too much."""
        parameters, looseness = self._parameters, self._looseness
        is_large = self._reduced.graph.size > parameters.cut_aspirations_from_nodes
        for share in (
            CUT_ASPIRATIONS
            if parameters.aspirations and is_large and looseness > LEAST_FOR_A_CUT_ASPIRATION
            else (0,)
        ):
            reduced = self._fixed(share * looseness)
            if self.bound <= reduced.threshold:
                return None
            if reduced.graph.size <= parameters.most_nodes:
                return self._cuts.start(reduced, self._slack, share * looseness)
        self._close()
        return None

    def _lower_bound(self, bound: float) -> None:
        self.bound = min(self.bound, bound)
        if self.bound <= self._cutoff:
            self._close()
        elif self._cuts.has_reached(self.bound):
            self._cuts.end()

    def _close(self) -> None:
        self.is_open = False
        self._cuts.end()
