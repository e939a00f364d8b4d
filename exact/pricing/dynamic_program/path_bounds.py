"""A second completion bound: all gains outside a subgraph, less the cheapest two paths to it from the root.

The pairs of paths are found by Suurballe's method.
"""

import numpy as np

from biconpart.core.heap import Heap
from biconpart.core.problem import Doubles, Problem, ints, longs
from biconpart.exact.pricing.dynamic_program.subsets import JoinSubsets
from biconpart.exact.pricing.dynamic_program.weight_relaxation import WeightRelaxation

UNITS = 2.0**20  # in one unit of profit; lengths are whole numbers, rounded down
HIGHEST_LOSS = 1e6
FAR = 2**60
RATES = 2  # the first of the relaxation; at lower ones the gains are too many for a bound


class PathBounds:
    """Two paths lead from the root to the chosen nodes of a middle set, and pay for each node of negative
    amount.

    They share no node, and end at different ones. A node that the failure rule lets them share counts half.
    Node v has an entrance 2v and an exit 2v + 1.
    """

    def __init__(self, graph: Problem, subsets: JoinSubsets, relaxation: WeightRelaxation) -> None:
        self.start = graph.start
        self.adjacent = graph.adjacent
        self.subsets = subsets
        amounts = np.ascontiguousarray(relaxation.amounts[:, :RATES].T)
        self.losses = (-amounts).clip(0, HIGHEST_LOSS)
        is_shared = graph.rule.may_be_shared(graph.degrees)
        self.lengths = (np.asarray(self.losses) * UNITS / (1 + is_shared)).astype(np.int64)
        self.gains = np.zeros(
            (RATES, len(self.subsets.parent))
        )  # of the nodes that count within each subgraph
        np.add.at(np.asarray(self.gains).T, self.subsets.counted_at, amounts.T.clip(0))
        for number in range(len(self.subsets.joins) - 1, -1, -1):
            subgraph = self.subsets.joins[number]
            one = self.subsets.tree.children[subgraph, 0]
            other = self.subsets.tree.children[subgraph, 1]
            for rate in range(RATES):
                self.gains[rate, subgraph] = self.gains[rate, one] + self.gains[rate, other]
        self.most = relaxation.room_worth[:RATES] + amounts.clip(0).sum(axis=1)
        self.distance = longs(2 * graph.size)
        self.came_from = ints(2 * graph.size)
        self.heap = Heap(self.distance)
        self.before = ints(graph.size, -1)
        self.is_end = ints(graph.size, -1)
        widest = int(np.max(self.subsets.tree.width))
        self.pairs = np.zeros((widest, widest), np.int64)
        self.previous = ints(2 * graph.size)
        self.cheapest = longs(2**widest)
        self.owed = np.zeros(2**widest)
        self.work = 0

    def limit(self, subgraph: int, ceilings: Doubles) -> None:
        """Fill the subgraph's rows of `ceilings`. It must not hold the root."""
        width = self.subsets.tree.width[subgraph]
        first = self.subsets.first[subgraph]
        for position in range(width):
            self.is_end[self.subsets.tree.middle[subgraph, position]] = subgraph
        for rate in range(RATES):
            self.measure_pairs(subgraph, rate)
            self.cheapest[0] = FAR
            for position in range(width):
                self.extend_subsets(subgraph, position, rate)
            for subset in range(1, 1 << width):
                is_single = not subset & (subset - 1) and not self.subsets.closed_ears
                spent = self.owed[subset] + (0 if is_single else self.cheapest[subset] / UNITS)
                ceilings[first + subset, rate] = self.most[rate] - self.gains[rate, subgraph] - spent
        self.work += RATES << width

    def extend_subsets(self, subgraph: int, position: int, rate: int) -> None:
        """For those whose last node is at `position`: the `cheapest` paths, and what is `owed` on them."""
        node = self.subsets.tree.middle[subgraph, position]
        loss = 0 if self.subsets.is_counted(node, subgraph) else self.losses[rate, node]
        for rest in range(1 << position):
            cheapest = min(
                self.cheapest[rest], self.pairs[position, position] if self.subsets.closed_ears else FAR
            )
            for other in range(position):
                cheapest = min(cheapest, self.pairs[position, other] if rest >> other & 1 else FAR)
            self.cheapest[rest + (1 << position)] = cheapest
            self.owed[rest + (1 << position)] = self.owed[rest] + loss

    def measure_pairs(self, subgraph: int, rate: int) -> None:
        """The second path may undo steps of the first."""
        width = self.subsets.tree.width[subgraph]
        self.search(subgraph, rate)
        self.previous[:] = self.came_from
        for position in range(width):
            self.pairs[position, position] = self.distance[2 * self.subsets.tree.middle[subgraph, position]]
        for position in range(width - 1, -1, -1):
            first = self.pairs[position, position]
            if position and first < FAR and not self.subsets.closed_ears:
                self.lay_path(self.subsets.tree.middle[subgraph, position], True)
                self.search(subgraph, rate)
                self.lay_path(self.subsets.tree.middle[subgraph, position], False)
            for other in range(position + 1):
                self.pairs[position, other] = (
                    first + self.distance[2 * self.subsets.tree.middle[subgraph, other]]
                )

    def lay_path(self, node: int, is_laid: bool) -> None:
        while node:
            self.before[node] = self.previous[2 * node] // 2 if is_laid else -1
            node = self.previous[2 * node] // 2

    def search(self, subgraph: int, rate: int) -> None:
        for end in range(len(self.distance)):
            self.distance[end] = FAR
        self.reach(1, 0, 0)
        while self.heap.size:
            end = self.heap.pop()
            node = end // 2
            distance = self.distance[end]
            if end & 1:
                for arc in range(self.start[node], self.start[node + 1]):
                    if self.adjacent[arc] and self.before[self.adjacent[arc]] != node:
                        self.reach(2 * self.adjacent[arc], end, distance)
                if self.before[node] >= 0:
                    self.reach(end - 1, end, distance - self.lengths[rate, node])
            elif self.before[node] >= 0:
                self.reach(2 * self.before[node] + 1, end, distance)
            elif self.is_end[node] != subgraph:
                self.reach(end + 1, end, distance + self.lengths[rate, node])
            self.work += 2

    def reach(self, end: int, before: int, distance: int) -> None:
        if distance < self.distance[end]:
            self.distance[end] = distance
            self.came_from[end] = before
            self.heap.lower(end)
