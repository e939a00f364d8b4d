"""One exact pricing by dynamic programming.

1. decomposition.py finds a branch decomposition of the reduced graph.
2. enumeration.py lists the states of each subgraph, without weights, as far as their completion bounds reach
   a target. The result is a hypergraph whose hyperpaths are parts.
3. labelling.py finds the best hyperpath that fits the room, and bounds the profit of all.
"""

import math
from collections.abc import Callable

import numpy as np

from biconpart.core.errors import FalseBoundError
from biconpart.core.rng import Rng
from biconpart.exact.pricing.column_pool import ColumnPool
from biconpart.exact.pricing.dynamic_program.decomposition import BranchDecomposition
from biconpart.exact.pricing.dynamic_program.enumeration import StateEnumeration
from biconpart.exact.pricing.dynamic_program.hypergraph import Hypergraph
from biconpart.exact.pricing.dynamic_program.labelling import Labelling
from biconpart.exact.pricing.dynamic_program.subsets import JoinSubsets
from biconpart.exact.pricing.dynamic_program.weight_relaxation import WeightRelaxation
from biconpart.exact.pricing.parameters import PricingParameters
from biconpart.exact.pricing.pricing_problem import PricingProblem
from biconpart.exact.pricing.reduced_graph import ReducedGraph

MARGIN = 1.0  # parts this far below the best are kept, for the prices that follow
KEPT_HYPERARCS = 20_000
NEW_PARTS = 4  # from one labelling
MOST_IMPROVEMENT = 30  # annealing lowers the cost of a decomposition by less than this factor
MOST_SWEEPS = 400  # of that annealing
ANNEALING_SHARE = 0.15  # of the work
WORK_FOR_A_LINK = 20  # in one sweep
WORK_FOR_SLACK = 250_000  # the last digits are dear, so a labelling this long earns the slack once more
FIRST_TOLERANCE = 0.3  # of dominance
REFINING = 4  # from one tolerance to the next


class DynamicProgram:
    """`bound` is on all parts of the root. If it `is_solved`, that is within `slack` of the pool's best.

    The bound is never below the threshold of `reduced`. `near_best` is a hypergraph of the parts that came
    near the best, for heuristic pricing at later prices.
    """

    def __init__(
        self,
        reduced: ReducedGraph,
        problem: PricingProblem,
        pool: ColumnPool,
        slack: float,
        parameters: PricingParameters,
    ) -> None:
        self.reduced = reduced
        self._relaxation = WeightRelaxation(reduced, problem)
        self._pool = pool
        self._slack = slack
        self._parameters = parameters
        self._target = -math.inf  # the profit that the parts sought must reach
        self.bound = math.inf
        self.work = 0
        self.decomposition_work = 0  # of that
        self.is_solved = False
        self.has_proved_its_aspiration = False
        self.has_all_states = False
        self.near_best: Hypergraph | None = None

    def prove(
        self, rng: Rng, most_work: float, go_on: Callable[[], bool], aspiration: float = -MARGIN
    ) -> None:
        """Find the best part, or prove that none beats the best known by the `aspiration`."""
        self._run(rng, most_work, go_on, aspiration, most_held=None)

    def explore(self, rng: Rng, most_work: float, go_on: Callable[[], bool], most_held: int) -> None:
        """It sees only parts with so many nodes in each middle set, and proves nothing."""
        self._run(rng, most_work, go_on, -MARGIN, most_held)
        self.bound = math.inf
        self.is_solved = False

    def _run(
        self, rng: Rng, most_work: float, go_on: Callable[[], bool], aspiration: float, most_held: int | None
    ) -> None:
        """Only without `most_held` is it exact. A sample lacks parts, however few its nodes are."""
        self._most_work = most_work
        self._go_on = go_on
        graph = self.reduced.graph
        if graph.degrees[0] < 2 or len(graph.links()) < 3:
            # The root is on no cycle here, so only the root alone could beat the threshold.
            self.bound = max(self.reduced.threshold, 0)
            self.has_all_states = True
            self.has_proved_its_aspiration = True
            return
        tree = self._decomposition(rng) if graph.size <= self._parameters.most_nodes else None
        if tree is None:
            return
        subsets = JoinSubsets(
            tree, graph.rule.closed_ears, most_held or graph.size, self._parameters.most_bits
        )
        if not subsets.fits:
            return
        self._target = self._pool.best_profit + aspiration
        hypergraph = self._hypergraph(subsets, aspiration, is_exact=most_held is None)
        self.has_all_states = hypergraph is not None
        if hypergraph is not None:
            self._label(hypergraph)

    @property
    def _cutoff(self) -> float:
        return max(self._pool.best_profit + self._slack, self._target)

    def _finish(self, kernel: StateEnumeration | Labelling) -> bool:
        while not (kernel.is_over or kernel.has_failed) and self.work < self._most_work and self._go_on():
            self.work += kernel.advance(self._parameters.work_slice)
        return kernel.is_over and not kernel.has_failed

    def _decomposition(self, rng: Rng) -> BranchDecomposition | None:
        tree = BranchDecomposition(self.reduced.graph, rng)
        dearest = self._parameters.cost_for_each_work * self._most_work
        if tree.is_built and tree.cost() < MOST_IMPROVEMENT * dearest:
            affordable = ANNEALING_SHARE * self._most_work / (WORK_FOR_A_LINK * len(tree.links))
            tree.improve(int(min(MOST_SWEEPS, affordable, tree.cost() ** 0.5 / 4)))
        self.work += tree.work
        self.decomposition_work = tree.work
        return tree if tree.is_built and tree.cost() < dearest else None

    def _hypergraph(self, subsets: JoinSubsets, aspiration: float, is_exact: bool) -> Hypergraph | None:
        """Of all parts that reach the cutoff. None if the enumeration gave up."""
        enumeration = StateEnumeration(subsets, self._relaxation, self._target, self._parameters)
        self.work += enumeration.work
        if not self._finish(enumeration):
            return None
        hypergraph = Hypergraph(*enumeration.result())
        del enumeration  # it is large
        hypergraph.weigh(self._relaxation)
        bounds = hypergraph.hyperarc_bounds()
        if is_exact and aspiration < 0:
            self._require_best_column(bounds.max(initial=0))
        if aspiration <= 0 and self._parameters.reuse:
            least = self._target
            if len(bounds) > KEPT_HYPERARCS:
                least = max(least, np.partition(bounds, -KEPT_HYPERARCS)[-KEPT_HYPERARCS] + 1e-9)
            self.near_best = hypergraph.only(bounds >= least)
        return hypergraph.only(bounds >= self._cutoff)

    def _require_best_column(self, bound: float) -> None:
        """A column above both the threshold and the target must be a hyperpath, or states were lost."""
        best = self._pool.best_profit
        if max(bound, self.reduced.threshold) < best - 1e-7 * (1 + best):
            raise FalseBoundError(f"the dynamic program allows a profit of {bound}, and a part has {best}")

    def _label(self, hypergraph: Hypergraph) -> None:
        """A rough labelling finds a good part, which makes the finer ones short."""
        hypergraph.weigh(self._relaxation)
        tolerance = FIRST_TOLERANCE
        while tolerance > self._parameters.finest_tolerance:
            began = self.work
            labelling = Labelling(
                hypergraph, self._relaxation, self._cutoff, tolerance, self._parameters.most_labels
            )
            if not self._finish(labelling):
                return
            add_best_parts(labelling, self.reduced, self._pool)
            self.bound = min(self.bound, max(labelling.bound, self.reduced.threshold))
            leeway = self._slack * (self.work - began) / WORK_FOR_SLACK
            self.is_solved = self.bound <= self._pool.best_profit + self._slack + leeway
            if self.bound <= self._cutoff + leeway:
                self.has_proved_its_aspiration = True
                break
            tolerance /= REFINING


def add_best_parts(labelling: Labelling, reduced: ReducedGraph, pool: ColumnPool) -> None:
    for part in labelling.parts(NEW_PARTS):
        pool.add(reduced.in_the_domain(part))
