"""The three pricing heuristics of one root, behind one face."""

from collections.abc import Callable

from biconpart.core.problem import Doubles, Problem
from biconpart.core.rng import Rng
from biconpart.exact.pricing.column_pool import ColumnPool
from biconpart.exact.pricing.dynamic_program.solver import DynamicProgram
from biconpart.exact.pricing.heuristic.local_search import LocalSearch
from biconpart.exact.pricing.heuristic.reuse import ReusedHypergraph
from biconpart.exact.pricing.heuristic.sampling import Sampling
from biconpart.exact.pricing.parameters import PricingParameters
from biconpart.exact.pricing.pricing_problem import PricingProblem

SAMPLING_SHARE = 0.03  # of the work of the last exact pricing


class HeuristicPricing:
    """`graph` is a root, as node 0, and its domain. The parts that it finds go to the `pool`."""

    def __init__(self, graph: Problem, pool: ColumnPool, rng: Rng, parameters: PricingParameters) -> None:
        self.local_search = LocalSearch(pool)
        self._pool = pool
        self._parameters = parameters
        self._sampling = Sampling(graph, pool, rng, parameters)
        self._reused: ReusedHypergraph | None = None
        self._reused_for: PricingProblem | None = None

    def search(self, problem: PricingProblem, walks: int) -> None:
        """The cheap heuristics."""
        if self._reused and self._reused_for is not problem:
            self._reused.search(problem, self._pool)
            self._reused_for = problem
        if self._parameters.local_search:
            self.local_search.run(walks)

    def sample(
        self,
        problem: PricingProblem,
        exact_work: int,
        go_on: Callable[[], bool],
        usage: Doubles | None = None,
    ) -> int:
        """The dear one, for a root whose last exact pricing took `exact_work`. Returns its own work."""
        if not self._parameters.sampling:
            return 0
        program = self._sampling.search(problem, SAMPLING_SHARE * exact_work, go_on, usage)
        self.remember(program)
        return program.work

    def remember(self, program: DynamicProgram) -> None:
        if program.near_best is not None:
            self._reused = ReusedHypergraph(program.reduced, program.near_best, self._parameters)

    def forget(self) -> None:
        self._reused = None
