"""Heuristic pricing over an earlier hypergraph, which holds the many parts that were near the best."""

import numpy as np

from biconpart.exact.pricing.column_pool import ColumnPool
from biconpart.exact.pricing.dynamic_program.hypergraph import Hypergraph
from biconpart.exact.pricing.dynamic_program.labelling import Labelling
from biconpart.exact.pricing.dynamic_program.solver import add_best_parts
from biconpart.exact.pricing.dynamic_program.weight_relaxation import WeightRelaxation
from biconpart.exact.pricing.parameters import PricingParameters
from biconpart.exact.pricing.pricing_problem import PricingProblem
from biconpart.exact.pricing.reduced_graph import ReducedGraph

FINEST = 0.01  # tolerances of dominance
ROUGHEST = 0.5
MOST_WORK = 300_000


class ReusedHypergraph:
    """Its tolerance adapts, so that the labelling just ends within MOST_WORK."""

    def __init__(self, reduced: ReducedGraph, hypergraph: Hypergraph, parameters: PricingParameters) -> None:
        self._reduced = reduced
        self._hypergraph = hypergraph
        self._most_labels = parameters.most_labels
        self._tolerance = FINEST

    def search(self, problem: PricingProblem, pool: ColumnPool) -> None:
        relaxation = WeightRelaxation(self._reduced, problem)
        self._hypergraph.weigh(relaxation)
        least = pool.best_profit + 1e-9
        labelling = Labelling(self._hypergraph, relaxation, least, self._tolerance, self._most_labels)
        work = labelling.advance(MOST_WORK)
        if not labelling.is_over:
            self._tolerance = np.minimum(4 * self._tolerance, ROUGHEST)
        elif 4 * work < MOST_WORK:
            self._tolerance = np.maximum(0.7 * self._tolerance, FINEST)
        add_best_parts(labelling, self._reduced, pool)
        self._hypergraph.free_bounds()
