"""Lightest separators, by augmenting paths."""

from typing import Any

import numpy as np

from biconpart.core.index_set import IndexSet
from biconpart.core.problem import Doubles, Problem, ints, longs

TINY = 1e-9


class VertexCut:
    """Element e is an entrance 2e and an exit 2e + 1. The caller fills `capacity` and `barred`.

    The elements are the `size` nodes and, under the link rule, then the links. `paths` tells how many of a
    part's two paths may share each. A search touches only those with capacity and their neighbours, which are
    few.
    """

    def __init__(self, graph: Problem) -> None:
        self.size = graph.size
        problem = graph
        self.ends = np.ascontiguousarray(graph.links()) if graph.rule.closed_ears else ints(0).reshape(0, 2)
        size = graph.size + len(self.ends)
        self.paths = ints(size, 1)
        self.payer = np.arange(size, dtype=np.int32)
        if graph.rule.closed_ears:
            halves = np.column_stack([np.ravel(self.ends), graph.size + np.arange(2 * len(self.ends)) // 2])
            problem = Problem.from_links(halves, longs(size), [], [])
            np.asarray(self.paths)[: graph.size] += graph.rule.may_be_shared(graph.degrees)
        self.start = problem.start
        self.adjacent = problem.adjacent
        tails = np.repeat(np.arange(size), problem.degrees)
        self.twin = ints(len(tails))
        np.asarray(self.twin)[np.lexsort((problem.adjacent, tails))] = np.lexsort((tails, problem.adjacent))
        self.capacity = np.zeros(size)
        self.through = np.zeros(size)
        self.flow = np.zeros(len(tails) + 1)
        self.barred = np.zeros(size, np.uint8)
        self.is_outlet = np.zeros(size, np.uint8)
        self.queue = ints(2 * size)
        self.came_from = ints(2 * size)
        self.came_by = ints(2 * size)
        self.seen = longs(2 * size)
        self.separator = IndexSet(size)
        self.carrying = IndexSet(size)
        self.search = 0
        self.reached = 0
        self.work = 0
        self.most = 1.0
        self.has_outlets = True

    def load(self, point: Any) -> None:
        """Give each element the value of its `payer`: a node's own, or that of a link's emptier end."""
        for link in range(len(self.ends)):
            one, other = self.ends[link, 0], self.ends[link, 1]
            self.payer[self.size + link] = one if point[one] < point[other] - TINY else other
        for element in range(len(self.payer)):
            self.capacity[element] = point[self.payer[element]]
        self.work += len(self.payer)

    def spare(self, element: int) -> float:
        return self.paths[element] * min(self.capacity[element], self.most) - self.through[element]

    def below(self, source: int, sink: int, needed: float) -> bool:
        """Whether a separator is lighter than `needed`. If so `separator` is a minimal one near `source`.

        No capacity counts for more than `most`. An edge between the two nodes is ignored. Flow that has
        passed an outlet has reached the sink.
        """
        self.drain()
        while needed > TINY and self.reach(source, sink):
            needed -= self.augment(source, sink, needed)
        if needed > TINY:
            self.collect(source, sink)
        return needed > TINY

    def serve(self, source: int, demand: Doubles) -> None:
        """Send flow to the entrances until no `demand` can be lowered. Then `reaches` shows the cut."""
        served = 1.0
        while served > 1e-4:
            served = 0
            self.reach(source, source)
            for position in range(self.reached):
                node = self.queue[position] >> 1
                if not self.queue[position] & 1 and demand[node] > TINY:
                    amount = self.augment(source, node, demand[node])
                    demand[node] -= amount
                    served += amount
        self.reach(source, source)

    def reaches(self, gate: int) -> bool:
        return self.seen[gate] == self.search

    def drain(self) -> None:
        for position in range(self.carrying.size):
            node = self.carrying.items[position]
            self.through[node] = 0
            for arc in range(self.start[node], self.start[node + 1]):
                self.flow[arc] = 0
        self.carrying.size = 0

    def reach(self, source: int, sink: int) -> bool:
        self.search += 1
        self.reached = 0
        self.seen[2 * source] = self.search
        self.visit(2 * source + 1, -1, -1)
        position = 0
        while position < self.reached and (sink == source or not self.reaches(2 * sink)):
            gate = self.queue[position]
            position += 1
            node = gate >> 1
            if gate & 1:
                if self.is_outlet[node] and self.has_outlets:
                    self.visit(2 * sink, gate, len(self.adjacent))
                for arc in range(self.start[node], self.start[node + 1]):
                    other = self.adjacent[arc]
                    if not self.barred[other] and (node != source or other != sink):
                        self.visit(2 * other, gate, arc)
            elif self.spare(node) > TINY:
                self.visit(gate + 1, gate, -1)
            if self.through[node] <= TINY:
                continue
            if gate & 1:
                self.visit(gate - 1, gate, -1)
                continue
            for arc in range(self.start[node], self.start[node + 1]):
                if self.flow[self.twin[arc]] > TINY:
                    self.visit(2 * self.adjacent[arc] + 1, gate, self.twin[arc])
        self.work += 6 * position
        return self.reaches(2 * sink)

    def visit(self, gate: int, before: int, arc: int) -> None:
        if self.seen[gate] != self.search:
            self.seen[gate] = self.search
            self.came_from[gate] = before
            self.came_by[gate] = arc
            self.queue[self.reached] = gate
            self.reached += 1

    def augment(self, source: int, sink: int, amount: float) -> float:
        gate = 2 * sink
        while gate != 2 * source + 1:
            node = gate >> 1
            arc = self.came_by[gate]
            if gate & 1:
                amount = min(amount, self.flow[arc] if arc >= 0 else self.spare(node))
            elif arc < 0:
                amount = min(amount, self.through[node])
            if amount <= TINY:
                return 0
            gate = self.came_from[gate]
        gate = 2 * sink
        while gate != 2 * source + 1:
            arc = self.came_by[gate]
            if arc < 0:
                self.through[gate >> 1] += amount if gate & 1 else -amount
            else:
                self.flow[arc] += -amount if gate & 1 else amount
            gate = self.came_from[gate]
            self.carrying.add(gate >> 1)
        return amount

    def collect(self, source: int, sink: int) -> None:
        """Of the nodes at which the last search ended, those that the sink's side touches."""
        last = self.search
        self.search += 1
        self.separator.size = 0
        self.reached = 0
        self.visit(2 * sink, -1, -1)
        position = 0
        while position < self.reached:
            node = self.queue[position] >> 1
            position += 1
            for arc in range(self.start[node], self.start[node + 1]):
                other = self.adjacent[arc]
                if self.barred[other] or other == source:
                    continue
                if self.seen[2 * other] == last:
                    self.separator.add(other)
                else:
                    self.visit(2 * other, -1, -1)
        self.work += 6 * position
