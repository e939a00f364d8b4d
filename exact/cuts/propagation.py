"""Propagation of a limited resource: a node goes out if no cycle through it and the root is affordable."""

from dataclasses import replace

import numpy as np

from biconpart.core.blocks import BlockSearch
from biconpart.core.problem import Bytes, Longs, Problem, ints, longs
from biconpart.core.rules import LINKS_TO_SHARE
from biconpart.exact.preprocessing.cycles import CycleSearch

UNLIMITED = 2**62


class ResourcePropagation:
    """After `propagate`, `left` is what the nodes that are in leave of the limit, and `open` has the amounts
    of the undecided ones.

    `distance` is then twice the least that a path from the root to each node spends of that, with the node.
    A node that the failure rule lets two paths share counts half.
    """

    def __init__(self, graph: Problem, amounts: Longs) -> None:
        self.closed_ears = graph.rule.closed_ears
        self.links_to_share = LINKS_TO_SHARE
        self.amounts = amounts
        self.open = longs(graph.size)
        self.halves = longs(graph.size)
        self.label = ints(graph.size)
        self.cycles = CycleSearch(replace(graph, weights=np.asarray(self.halves)))
        self.distance = self.cycles.distance
        self.blocks = BlockSearch(graph.start, graph.adjacent, graph.weights, self.label, graph.rule)

    def propagate(self, lower: Bytes, upper: Bytes, limit: int) -> bool:
        """Take what is out of reach from `upper`. False if no part is left."""
        self.left = limit
        for node in range(len(lower)):
            self.open[node] = self.amounts[node] * (upper[node] - lower[node])
            self.halves[node] = self.open[node] * (1 if self.may_be_shared(node, upper) else 2)
            self.left -= self.amounts[node] * lower[node]
            self.cycles.barred[node] = not upper[node]
        if self.left < 0:
            return False
        self.search()
        is_empty = True
        for node in range(1, len(lower)):
            if self.reaches(node):
                is_empty = False
            elif lower[node]:
                return False
            else:
                upper[node] = 0
        return not is_empty

    def may_be_shared(self, node: int, upper: Bytes) -> bool:
        if not self.closed_ears:
            return False
        links = 0
        for arc in range(self.cycles.start[node], self.cycles.start[node + 1]):
            links += upper[self.cycles.adjacent[arc]]
        return links >= self.links_to_share

    def search(self) -> None:
        self.cycles.grow_ball(0, 2 * self.left)
        if self.closed_ears:
            for node in range(len(self.label)):
                self.label[node] = self.cycles.reached[node] != self.cycles.search
            self.blocks.through(0)
        else:
            self.cycles.find_detours(0, UNLIMITED)

    def reaches(self, node: int) -> bool:
        if self.closed_ears:
            return self.blocks.holds(node)
        if self.cycles.reached[node] != self.cycles.search or self.cycles.detour[node] < 0:
            return False
        return 2 * self.distance[node] + self.cycles.detour[node] - self.halves[node] <= 2 * self.left
