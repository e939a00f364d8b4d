"""A branch decomposition (Robertson and Seymour): a binary tree whose leaves are the graph's links.

Each inner node is the subgraph of the links below it. Its middle set is the nodes that it shares with the
rest. A greedy elimination builds the tree, and simulated annealing rotates it towards small middle sets.
"""

import cython
import numpy as np
from cython.cimports.libc.math import log

from biconpart.core.index_set import IndexSet
from biconpart.core.problem import Problem, ints
from biconpart.core.rng import Rng

WIDEST = 26  # beyond this, no rotation of the tree would help
GROWTH = 3.0  # of the work of a join, with each node on the two middle sets
COLDEST = 15.0  # the inverse temperature, for the logarithm of the work
# marks: the middle sets that a node is on
ONE = 1
OTHER = 2
THIRD = 4
WHOLE = 8


class BranchDecomposition:
    """It is of no use unless `is_built`.

    The first subgraphs are the `links`. Each later one joins its two `children`, and the last is the whole
    graph. The middle set of subgraph s is `middle[s, :width[s]]`.
    """

    def __init__(self, graph: Problem, rng: Rng) -> None:
        self.size = graph.size
        self.start = graph.start
        self.rng = rng
        self.links = graph.links()
        self.count = len(self.links)
        self.link_at = (np.argsort(np.ravel(self.links), kind="stable") // 2).astype(np.int32)
        subgraphs = 2 * self.count - 1
        self.children = np.zeros((subgraphs, 2), np.int32)
        self.middle = np.zeros((subgraphs, WIDEST), np.int32)
        np.asarray(self.middle)[: self.count, :2] = self.links
        self.width = ints(subgraphs, 2)
        self.parent = np.arange(subgraphs, dtype=np.int32)
        self.mark = ints(graph.size)
        self.score = np.zeros(graph.size)
        self.met = IndexSet(graph.size)
        self.near = IndexSet(subgraphs)
        self.open = IndexSet(graph.size)
        self.effort = GROWTH ** np.arange(3 * WIDEST + 1)
        self.work = 0
        with cython.nogil:
            self.is_built = self.build()

    def cost(self) -> float:
        """A measure of the work of all joins."""
        total = 0.0
        for subgraph in range(len(self.links), self.count):
            total += self.effort[self.meet(self.children[subgraph, 0], self.children[subgraph, 1])]
        return total

    def build(self) -> bool:
        """Join the subgraphs at one node after another, first where that has the least fill-in."""
        for node in range(self.size):
            self.open.add(node)
            self.assess(node)
        while self.open.size:
            best = self.open.items[0]
            for position in range(self.open.size):
                if self.score[self.open.items[position]] < self.score[best]:
                    best = self.open.items[position]
            self.work += self.open.size // 8
            self.open.put(best, False)
            self.gather(best)
            if not self.join_near():
                return False
            if self.near.size:
                subgraph = self.near.items[0]
                for position in range(self.width[subgraph]):
                    self.assess(self.middle[subgraph, position])
        self.near.size = 0
        for link in range(len(self.links)):
            self.near.add(self.top(link))
        return self.join_near()

    def top(self, subgraph: int) -> int:
        while self.parent[subgraph] != subgraph:
            self.parent[subgraph] = self.parent[self.parent[subgraph]]
            subgraph = self.parent[subgraph]
        return subgraph

    def gather(self, node: int) -> None:
        """Put in `near` the largest subgraphs that hold the node."""
        self.near.size = 0
        for arc in range(self.start[node], self.start[node + 1]):
            self.near.add(self.top(self.link_at[arc]))
        self.work += self.start[node + 1] - self.start[node]

    def assess(self, node: int) -> None:
        self.gather(node)
        self.met.size = 0
        widest = 0
        for position in range(self.near.size):
            self.note(self.near.items[position], ONE)
            widest = max(widest, self.width[self.near.items[position]])
        self.score[node] = self.met.size * self.met.size - widest * widest + 3 * self.rng.unit()

    def note(self, subgraph: int, mark: int) -> None:
        for position in range(self.width[subgraph]):
            node = self.middle[subgraph, position]
            self.mark[node] = self.mark[node] | mark if self.met.has(node) else mark
            self.met.add(node)
        self.work += self.width[subgraph]

    def meet(self, one: int, other: int) -> int:
        """Put the nodes of both middle sets in `met`, and count them."""
        self.met.size = 0
        self.note(one, ONE)
        self.note(other, OTHER)
        return self.met.size

    def join_near(self) -> bool:
        """Make one subgraph of those in `near`, narrow ones first. False if a middle set gets too large."""
        while self.near.size > 1:
            one = self.near.items[0]
            other = -1
            least = 3 * WIDEST
            for position in range(self.near.size):
                if self.width[self.near.items[position]] < self.width[one]:
                    one = self.near.items[position]
            self.near.put(one, False)
            for position in range(self.near.size):
                if self.meet(one, self.near.items[position]) < least:
                    other = self.near.items[position]
                    least = self.met.size
            if least > WIDEST:
                return False
            self.near.put(other, False)
            self.near.add(self.join(one, other))
        return True

    def join(self, one: int, other: int) -> int:
        subgraph = self.count
        self.count += 1
        self.children[subgraph, 0] = one
        self.children[subgraph, 1] = other
        self.parent[one] = subgraph
        self.parent[other] = subgraph
        self.width[subgraph] = 0
        for position in range(self.meet(one, other)):
            if self.leads_out(self.met.items[position], subgraph):
                self.extend_middle(subgraph, self.met.items[position])
        return subgraph

    def leads_out(self, node: int, subgraph: int) -> bool:
        for arc in range(self.start[node], self.start[node + 1]):
            if self.top(self.link_at[arc]) != subgraph:
                return True
        return False

    def extend_middle(self, subgraph: int, node: int) -> None:
        self.middle[subgraph, self.width[subgraph]] = node
        self.width[subgraph] += 1

    def improve(self, sweeps: int) -> None:
        """By simulated annealing."""
        with cython.nogil:
            for sweep in range(sweeps):
                for subgraph in range(len(self.links), self.count):
                    side = self.rng.below(2)
                    side = side if self.children[subgraph, side] >= len(self.links) else 1 - side
                    if self.children[subgraph, side] >= len(self.links):
                        self.rotate(subgraph, side, self.rng.below(2), 1 + COLDEST * sweep / sweeps)

    def rotate(self, subgraph: int, side: int, inner_side: int, inverse_temperature: float) -> None:
        """Try (one + third) + other in place of (one + other) + third."""
        inner, third = self.children[subgraph, side], self.children[subgraph, 1 - side]
        other = self.children[inner, inner_side]
        first = self.meet(self.children[inner, 1 - inner_side], other)
        self.note(third, THIRD)
        self.note(subgraph, WHOLE)
        second = new_first = new_second = 0
        for position in range(self.met.size):
            mark = self.mark[self.met.items[position]]
            second += 1 if mark & (THIRD | WHOLE) else 0
            new_first += 1 if mark & (ONE | THIRD) else 0
            new_second += 1 if mark & (OTHER | WHOLE) else 0
        ratio = (self.effort[new_first] + self.effort[new_second]) / (
            self.effort[first] + self.effort[second]
        )
        if new_first > WIDEST or (ratio > 1 and inverse_temperature * log(ratio) > -log(self.rng.unit())):
            return
        self.children[inner, inner_side] = third
        self.children[subgraph, 1 - side] = other
        self.width[inner] = 0
        for position in range(self.met.size):
            mark = self.mark[self.met.items[position]]
            if mark & (ONE | THIRD) and mark & (OTHER | WHOLE):
                self.extend_middle(inner, self.met.items[position])
