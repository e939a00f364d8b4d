"""Cuts a few adjacent parts, and the uncovered nodes near them, out of a solution."""

import numpy as np

from biconpart.core.index_set import IndexSet
from biconpart.core.problem import Ints, Problem


class Neighbourhood:
    def __init__(self, problem: Problem) -> None:
        self.start = problem.start
        self.adjacent = problem.adjacent
        self.weights = problem.weights
        self.limits = problem.limits
        self.reached = IndexSet(problem.size)
        self.parts = IndexSet(len(problem.roots))

    def around(self, owner: Ints, roots: Ints) -> Ints:
        """The parts of `roots`, and the uncovered nodes nearest to them, up to twice their limits."""
        self.reached.size = 0
        allowance = 0
        for position in range(len(roots)):
            self.reached.add(roots[position])
            allowance += 2 * self.limits[owner[roots[position]]]
        # The first pass takes the members, so that the second meets the uncovered nodes nearest first.
        for second in range(2):
            position = 0
            while position < self.reached.size:
                node = self.reached.items[position]
                position += 1
                for arc in range(self.start[node], self.start[node + 1]):
                    other = self.adjacent[arc]
                    if not second and owner[other] == owner[node]:
                        self.reached.add(other)
                    elif second and owner[other] < 0 and allowance > 0 and not self.reached.has(other):
                        allowance -= self.weights[other]
                        self.reached.add(other)
        return np.sort(self.reached.items[: self.reached.size])

    def nearest_parts(self, owner: Ints, centres: Ints, wanted: int) -> Ints:
        self.reached.size = 0
        self.parts.size = 0
        for position in range(len(centres)):
            self.reached.add(centres[position])
        position = 0
        while position < self.reached.size and self.parts.size < wanted:
            node = self.reached.items[position]
            position += 1
            if owner[node] >= 0:
                self.parts.add(owner[node])
            for arc in range(self.start[node], self.start[node + 1]):
                self.reached.add(self.adjacent[arc])
        return np.array(self.parts.items[: self.parts.size])
