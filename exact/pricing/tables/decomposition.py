"""An order in which to join a graph's links into ever larger pieces, so that each has a short rim."""

import cython
import numpy as np
from cython.cimports.libc.math import log

from biconpart.core.index_set import IndexSet
from biconpart.core.problem import Problem, ints
from biconpart.core.rng import Rng

LONGEST_RIM = 26  # beyond this, no turning of the tree would help
GROWTH = 3.0  # of the work of a join, with each node on the two rims
COLDEST = 15.0  # the inverse temperature, for the logarithm of the work
ONE, OTHER, THIRD, WHOLE = 1, 2, 4, 8  # marks: the rims that a node is on


class Decomposition:
    """A branch decomposition of `graph`. It is of no use unless `is_built`.

    The first pieces are the `links`. Each later one joins its two `halves`, and the last is the whole graph.
    `rim[p, :width[p]]` are the nodes of p that have links outside it too.
    """

    def __init__(self, graph: Problem, rng: Rng) -> None:
        self.size, self.start, self.rng, self.links = graph.size, graph.start, rng, graph.links()
        self.count = len(self.links)
        self.link_at = (np.argsort(np.ravel(self.links), kind="stable") // 2).astype(np.int32)
        pieces = 2 * self.count - 1
        self.halves, self.rim = np.zeros((pieces, 2), np.int32), np.zeros((pieces, LONGEST_RIM), np.int32)
        np.asarray(self.rim)[: self.count, :2] = self.links
        self.width, self.above = ints(pieces, 2), np.arange(pieces, dtype=np.int32)
        self.mark, self.score = ints(graph.size), np.zeros(graph.size)
        self.met, self.near, self.open = IndexSet(graph.size), IndexSet(pieces), IndexSet(graph.size)
        self.effort = GROWTH ** np.arange(3 * LONGEST_RIM + 1)
        self.work = 0
        with cython.nogil:
            self.is_built = self.build()

    def cost(self) -> float:
        """A measure of the work of all joins."""
        total = 0.0
        for piece in range(len(self.links), self.count):
            total += self.effort[self.meet(self.halves[piece, 0], self.halves[piece, 1])]
        return total

    def build(self) -> bool:
        """Join the pieces at one node after another, first where that puts the fewest new pairs on a rim."""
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
            piece = self.near.items[0]
            for position in range(self.width[piece] if self.near.size else 0):
                self.assess(self.rim[piece, position])
        self.near.size = 0
        for link in range(len(self.links)):
            self.near.add(self.top(link))
        return self.join_near()

    def top(self, piece: int) -> int:
        while self.above[piece] != piece:
            self.above[piece] = self.above[self.above[piece]]
            piece = self.above[piece]
        return piece

    def gather(self, node: int) -> None:
        """Put in `near` the largest pieces that hold the node."""
        self.near.size = 0
        for arc in range(self.start[node], self.start[node + 1]):
            self.near.add(self.top(self.link_at[arc]))
        self.work += self.start[node + 1] - self.start[node]

    def assess(self, node: int) -> None:
        self.gather(node)
        self.met.size = widest = 0
        for position in range(self.near.size):
            self.note(self.near.items[position], ONE)
            widest = max(widest, self.width[self.near.items[position]])
        self.score[node] = self.met.size * self.met.size - widest * widest + 3 * self.rng.unit()

    def note(self, piece: int, mark: int) -> None:
        for position in range(self.width[piece]):
            node = self.rim[piece, position]
            self.mark[node] = self.mark[node] | mark if self.met.has(node) else mark
            self.met.add(node)
        self.work += self.width[piece]

    def meet(self, one: int, other: int) -> int:
        """Put the nodes of both rims in `met`, and count them."""
        self.met.size = 0
        self.note(one, ONE)
        self.note(other, OTHER)
        return self.met.size

    def join_near(self) -> bool:
        """Make one piece of those in `near`, narrow ones first. False if a rim gets too long."""
        while self.near.size > 1:
            one, other, least = self.near.items[0], -1, 3 * LONGEST_RIM
            for position in range(self.near.size):
                if self.width[self.near.items[position]] < self.width[one]:
                    one = self.near.items[position]
            self.near.put(one, False)
            for position in range(self.near.size):
                if self.meet(one, self.near.items[position]) < least:
                    other, least = self.near.items[position], self.met.size
            if least > LONGEST_RIM:
                return False
            self.near.put(other, False)
            self.near.add(self.join(one, other))
        return True

    def join(self, one: int, other: int) -> int:
        piece = self.count
        self.count += 1
        self.halves[piece, 0], self.halves[piece, 1] = one, other
        self.above[one] = self.above[other] = piece
        self.width[piece] = 0
        for position in range(self.meet(one, other)):
            if self.leads_out(self.met.items[position], piece):
                self.extend_rim(piece, self.met.items[position])
        return piece

    def leads_out(self, node: int, piece: int) -> bool:
        for arc in range(self.start[node], self.start[node + 1]):
            if self.top(self.link_at[arc]) != piece:
                return True
        return False

    def extend_rim(self, piece: int, node: int) -> None:
        self.rim[piece, self.width[piece]] = node
        self.width[piece] += 1

    def improve(self, sweeps: int) -> None:
        """By simulated annealing."""
        with cython.nogil:
            for sweep in range(sweeps):
                for piece in range(len(self.links), self.count):
                    side = self.rng.below(2)
                    side = side if self.halves[piece, side] >= len(self.links) else 1 - side
                    if self.halves[piece, side] >= len(self.links):
                        self.turn(piece, side, self.rng.below(2), 1 + COLDEST * sweep / sweeps)

    def turn(self, piece: int, side: int, inner_side: int, coldness: float) -> None:
        """Try (one + third) + other in place of (one + other) + third."""
        inner, third = self.halves[piece, side], self.halves[piece, 1 - side]
        other = self.halves[inner, inner_side]
        first = self.meet(self.halves[inner, 1 - inner_side], other)
        self.note(third, THIRD)
        self.note(piece, WHOLE)
        second = new_first = new_second = 0
        for position in range(self.met.size):
            mark = self.mark[self.met.items[position]]
            second += 1 if mark & (THIRD | WHOLE) else 0
            new_first += 1 if mark & (ONE | THIRD) else 0
            new_second += 1 if mark & (OTHER | WHOLE) else 0
        ratio = (self.effort[new_first] + self.effort[new_second]) / (
            self.effort[first] + self.effort[second]
        )
        if new_first > LONGEST_RIM or (ratio > 1 and coldness * log(ratio) > -log(self.rng.unit())):
            return
        self.halves[inner, inner_side], self.halves[piece, 1 - side] = third, other
        self.width[inner] = 0
        for position in range(self.met.size):
            mark = self.mark[self.met.items[position]]
            if mark & (ONE | THIRD) and mark & (OTHER | WHOLE):
                self.extend_rim(inner, self.met.items[position])
