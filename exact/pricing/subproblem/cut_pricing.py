"""Drives branch and cut for one root, and keeps its pseudocosts from one search to the next."""

import numpy as np

from biconpart.core.problem import Doubles, Problem
from biconpart.exact.pricing.branch_and_cut.search import BranchAndCut
from biconpart.exact.pricing.column_pool import ColumnPool
from biconpart.exact.pricing.heuristic.local_search import LocalSearch
from biconpart.exact.pricing.reduced_graph import ReducedGraph

LARGEST_KEPT_LP = 400  # nodes; a larger LP is freed between turns, since it has square arrays
PSEUDOCOST_MEMORY = 0.5  # the weight that pseudocosts keep in a new search


class CutPricing:
    """`graph` is a root, as node 0, and its domain. `search` is the one under way, if any."""

    def __init__(self, graph: Problem, pool: ColumnPool, local_search: LocalSearch) -> None:
        self._pool = pool
        self._local_search = local_search
        self._pseudocosts = np.zeros((4, graph.size))
        self.search: BranchAndCut | None = None

    def start(self, reduced: ReducedGraph, slack: float, aspiration: float) -> BranchAndCut:
        self._size = reduced.graph.size
        self._slack = slack
        self._aspiration = aspiration
        # A chain has the pseudocosts of its first node.
        self._first_nodes = np.unique(reduced.image, return_index=True)[1][-self._size :]
        self._live: Doubles = np.ascontiguousarray(
            PSEUDOCOST_MEMORY * self._pseudocosts[:, self._first_nodes]
        )
        self.search = BranchAndCut(reduced, self._pool, self._local_search, slack, self._live, aspiration)
        return self.search

    def has_reached(self, bound: float) -> bool:
        """Whether the search under way could prove no lower bound."""
        return self.search is not None and bound <= self._pool.best_profit + self._aspiration + self._slack

    def pause(self) -> None:
        if self.search and self._size > LARGEST_KEPT_LP:
            self.search.free_lp()

    def end(self) -> None:
        if self.search:
            self._pseudocosts[:, self._first_nodes] = self._live
            self.search = None
