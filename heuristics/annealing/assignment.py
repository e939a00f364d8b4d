"""The annealer's current solution, changed in steps that can be undone."""

import cython
import numpy as np
from cython.cimports.libc.math import ceil

from biconpart.core.excess.failing import rooted_in
from biconpart.core.excess.meter import ExcessMeter
from biconpart.core.index_set import IndexSet
from biconpart.core.knapsack import knapsack
from biconpart.core.problem import Ints, Mask, Problem, ints, longs

MOST_FAILURE = 1e15  # of one part, so that the sum fits 64 bits


class Assignment:
    """Parts that meet the rule after every `commit`, but may be over their limits or fail conditions.

    `owner`, `load` and `count` follow each `assign`. All else describes the last commit, so that
    rolling back is cheap. A negative owner means uncovered, and `covered` is the value of the other nodes.

    A part is `overfull` in either case, and `excess` adds up the overweight and each part's `failure`.
    """

    def __init__(self, problem: Problem, owner: Ints) -> None:
        problem = rooted_in(problem, owner)
        size = problem.size
        parts = len(problem.roots)
        self.start = problem.start
        self.adjacent = problem.adjacent
        self.weights = problem.weights
        self.roots = problem.roots.copy()
        self.limits = problem.limits
        self.rule = problem.rule
        self.is_root = problem.is_root().astype(np.int32)
        self.owner = problem.roots_alone()
        self.settled = problem.roots_alone()
        self.load = problem.weights[problem.roots]
        self.settled_load = longs(parts)
        self.count = ints(parts, 1)
        # The members of a part form a ring.
        self.following = np.arange(size, dtype=np.int32)
        self.preceding = np.arange(size, dtype=np.int32)
        self.cursor = problem.roots.copy()
        self.is_wanted = ((problem.degrees > 0) & _is_worth_room(problem)).astype(np.uint8)
        self.moved = IndexSet(size)
        self.uncovered = IndexSet(size)
        self.changed = IndexSet(size)
        self.touched = IndexSet(parts)
        self.overfull = IndexSet(parts)
        self.underfull = IndexSet(parts)
        self.values = problem.values
        self.rate = problem.rate
        self.covered = problem.root_value
        self.excess = 0
        self.work = 0
        self.meter = ExcessMeter(problem) if problem.conditions else None
        self.tests_parts = problem.tests_parts
        self.failure = np.zeros(parts)
        self.adopt(owner)

    def adopt(self, owner: Ints) -> None:
        """Become the solution `owner`."""
        for part in range(len(self.roots)):
            self.touched.add(part)
        for node in range(len(owner)):
            if not self.is_root[node]:
                self.assign(node, owner[node])
        self.commit()

    def assign(self, node: int, part: int) -> None:
        old = self.owner[node]
        self.moved.add(node)
        self.owner[node] = part
        if old >= 0:
            self.touched.add(old)
            self.load[old] -= self.weights[node]
            self.count[old] -= 1
        if part >= 0:
            self.touched.add(part)
            self.load[part] += self.weights[node]
            self.count[part] += 1

    def reroot(self, part: int, node: int) -> None:
        self.is_root[self.roots[part]] = 0
        self.is_root[node] = 1
        self.roots[part] = node

    def roll_back(self) -> None:
        for position in range(self.moved.size):
            node = self.moved.items[position]
            if self.owner[node] >= 0:
                self.count[self.owner[node]] -= 1
            if self.settled[node] >= 0:
                self.count[self.settled[node]] += 1
            self.owner[node] = self.settled[node]
        for position in range(self.touched.size):
            part = self.touched.items[position]
            self.load[part] = self.settled_load[part]
        self.moved.size = 0
        self.touched.size = 0

    def may_hold(self, part: int, node: int) -> bool:
        return self.meter is None or self.meter.may_hold(self.roots[part], node)

    def measure(self, part: int, most: float) -> float:
        """By how much the part fails in the move under way, as `ExcessMeter.excess` says it."""
        root = self.roots[part]
        if self.meter is None or self.settled[root] != part:  # a root that has just jumped there is alone
            return 0
        self.meter.begin(root)
        node = self.following[root]
        while node != root:
            if self.owner[node] == part:
                self.meter.add(node)
            node = self.following[node]
        for position in range(self.moved.size):
            node = self.moved.items[position]
            if self.owner[node] == part and self.settled[node] != part:
                self.meter.add(node)
        self.meter.work = 0
        failure = self.meter.excess(most)
        self.work += self.meter.work
        return failure

    def commit_failures(self) -> None:
        for position in range(self.touched.size):
            part = self.touched.items[position]
            failure = min(self.measure(part, MOST_FAILURE), MOST_FAILURE)
            self.excess += cython.cast(cython.longlong, ceil(failure))
            self.excess -= cython.cast(cython.longlong, ceil(self.failure[part]))
            self.failure[part] = failure

    def commit(self) -> None:
        if self.tests_parts:
            self.commit_failures()
        for position in range(self.moved.size):
            node = self.moved.items[position]
            self.uncovered.put(node, self.owner[node] < 0 and self.is_wanted[node])
            if self.owner[node] != self.settled[node]:
                if self.owner[node] < 0:
                    self.covered -= self.values[node]
                elif self.settled[node] < 0:
                    self.covered += self.values[node]
                self.relink(node, self.settled[node], self.owner[node])
                self.settled[node] = self.owner[node]
                self.changed.add(node)
        for position in range(self.touched.size):
            part = self.touched.items[position]
            load = self.load[part]
            before = self.settled_load[part]
            limit = self.limits[part]
            self.excess += max(load - limit, 0) - max(before - limit, 0)
            self.settled_load[part] = load
            self.overfull.put(part, load > limit or self.failure[part] > 0)
            self.underfull.put(part, load < limit and self.failure[part] == 0)
        self.moved.size = 0
        self.touched.size = 0

    def relink(self, node: int, old: int, part: int) -> None:
        if old >= 0:
            if self.cursor[old] == node:
                self.cursor[old] = self.following[node]
            self.following[self.preceding[node]] = self.following[node]
            self.preceding[self.following[node]] = self.preceding[node]
        if part >= 0:
            after = self.cursor[part]
            self.following[node] = after
            self.preceding[node] = self.preceding[after]
            self.following[self.preceding[after]] = node
            self.preceding[after] = node

    def next_member(self, part: int) -> int:
        """Each call gives another member of `part`, round and round."""
        self.cursor[part] = self.following[self.cursor[part]]
        return self.cursor[part]


def _is_worth_room(problem: Problem) -> Mask:
    """Where nodes compete for room, the least valuable are not missed."""
    if problem.own_values is None:
        return np.ones(problem.size, bool)
    rate = knapsack(problem.values, problem.weights, int(problem.limits.sum()) - 1)[0]
    return problem.values > rate * problem.weights * (1 - 1e-9)
