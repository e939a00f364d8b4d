"""Branch, cut and price, best bound first. Cuts are separated at the root node only."""

from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

from biconpart.core.problem import Doubles, Ints
from biconpart.core.run import Run
from biconpart.exact.pricing.master.branching import Candidate, Decision, candidates, impose, strongest
from biconpart.exact.pricing.master.lagrangian import Lagrangian
from biconpart.exact.pricing.master.node_bounding import NodeBounding
from biconpart.exact.pricing.master.primal import SupportRounding
from biconpart.exact.pricing.master.separation import add_cuts, cuts_are_affordable
from biconpart.exact.pricing.parameters import DEFAULTS, PricingParameters
from biconpart.exact.pricing.subproblem.pricer import Support
from biconpart.exact.tree import explore

NEARLY_PRUNED = 0.2  # in mean node values
CLEARLY_SHARED = 0.1  # a smaller share of a node may be noise of the subgradient steps
LEAST_GAIN = 0.03  # of the gap, for another round of cuts


def prove_by_pricing(
    run: Run,
    domains: Iterable[Ints | None],
    parameters: PricingParameters = DEFAULTS,
    improve: Callable[[], None] | None = None,
) -> None:
    """A root whose domain is None is not priced. `improve` is called now and then, for better solutions."""
    run.monitor.expect("nodes", "columns", "cuts")
    with ThreadPoolExecutor(run.limits.threads) as threads:
        with run.monitor.phase("listing"):
            lagrangian = Lagrangian(run, domains, parameters, threads)
        if lagrangian.pricers:
            explore(run, _Node((), lagrangian.prices), _BranchAndPrice(lagrangian, improve).expand)
        else:
            run.tighten(run.problem.root_value + lagrangian.unpriced)
    run.monitor.expected_gain = 0


@dataclass(frozen=True, eq=False)
class _Node:
    """Of the tree. It starts from its parent's prices."""

    decisions: tuple[Decision, ...]
    prices: Doubles


class _BranchAndPrice:
    def __init__(self, lagrangian: Lagrangian, improve: Callable[[], None] | None) -> None:
        self.lagrangian = lagrangian
        self.run = lagrangian.run
        self.parameters = lagrangian.parameters
        self.bounding = NodeBounding(lagrangian)
        self.primal = SupportRounding(lagrangian)
        self.improve = improve
        self.has_lp = lagrangian.is_listed or self.run.problem.size <= self.parameters.largest_for_lp
        self.expanded = 0

    def expand(self, node: _Node, bound: int) -> tuple[int, list[_Node]]:
        lagrangian, bounding = self.lagrangian, self.bounding
        impose(lagrangian, node.decisions, node.prices)
        bounding.begin(bound, is_root=not node.decisions)
        support = self._relax(bounding.by_subgradient)
        if bounding.is_root and self.parameters.subset_row_cuts:
            support = self._cut(support)
        self.expanded += 1
        if bounding.is_open:
            self._look_for_solutions(support)
        if self.has_lp and bounding.is_open and not candidates(support, lagrangian.prices):
            # No branch can help, so the LP must be solved to its last digit.
            bounding.by_column_generation(to_the_end=True)
            support = bounding.master.support()
            self.primal.round(support)
        if not bounding.is_open or lagrangian.unpriced:  # no branch can lower the room of an unpriced root
            return bounding.bound, []
        prices = lagrangian.prices
        choice = self._choose(node.decisions, candidates(support, prices))
        if choice is None:
            return bounding.bound, []
        sides = [Decision(*choice, is_reserved=True), Decision(*choice, is_reserved=False)]
        return bounding.bound, [_Node((*node.decisions, side), prices) for side in sides]

    def _relax(self, by_subgradient: Callable[[], None]) -> Support:
        """Lower the bound to about the value of the LP, and return a solution of that."""
        lagrangian, bounding = self.lagrangian, self.bounding
        support: Support = []
        if not lagrangian.is_listed:
            by_subgradient()
            support = bounding.subgradient.support(bounding.last_step)
            if bounding.is_open:  # where only the solution is missing, no LP could help
                self.primal.round(support)
        # Subgradient steps come near the LP's value. The LP is needed only where the last fraction decides.
        is_close = lagrangian.estimate < self.run.value + 1 + NEARLY_PRUNED * lagrangian.unit
        if self.has_lp and (is_close or not candidates(support, lagrangian.prices, CLEARLY_SHARED)):
            bounding.by_column_generation()
            support = bounding.master.support()
        return support

    def _cut(self, support: Support) -> Support:
        """Rounds of subset-row cuts, which all branches keep. More rounds in the branches gain nothing."""
        lagrangian, bounding = self.lagrangian, self.bounding
        before = lagrangian.estimate
        while bounding.is_open and cuts_are_affordable(lagrangian) and add_cuts(lagrangian, support):
            support = self._relax(bounding.after_new_cuts)
            if before - lagrangian.estimate <= LEAST_GAIN * max(before - self.run.value, 0):
                break
            before = lagrangian.estimate
        return support

    def _look_for_solutions(self, support: Support) -> None:
        """The search is dear, so it comes ever more rarely: at the nodes 1, 8, 64, ..."""
        self.primal.round(support)
        is_due = self.expanded.bit_count() == 1 and self.expanded.bit_length() % 3 == 1
        if self.improve and is_due and not self.run.finished:
            self.improve()

    def _choose(self, decisions: tuple[Decision, ...], shared: list[Candidate]) -> Candidate | None:
        tried = shared[: self.parameters.branching_candidates]
        if self.lagrangian.is_listed or len(tried) < 2:
            return next(iter(tried), None)
        with self.run.monitor.phase("branching"):
            return strongest(self.lagrangian, self.bounding.subgradient, decisions, tried)
