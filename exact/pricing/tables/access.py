"""A second bound on what the rest of the graph adds to a piece: all its gains, less the way from the root."""

import numpy as np

from biconpart.core.heap import Heap
from biconpart.core.problem import Doubles, Problem, ints, longs
from biconpart.exact.pricing.tables.choices import Choices
from biconpart.exact.pricing.tables.scale import Scale

FINENESS, DEAREST = 2.0**20, 1e6  # tolls are whole numbers, rounded down
FAR = 2**60
RATES = 2  # the first of the scale; at lower ones the gains are too many for a bound


class Access:
    """Two paths lead from the root to the chosen nodes of a rim, and pay for each node of negative amount.

    They share no node, and end at different ones. Under the link rule they may share a node that has four
    links, so its toll is halved. Node v has an entrance 2v and an exit 2v + 1.
    """

    def __init__(self, graph: Problem, choices: Choices, scale: Scale) -> None:
        self.start, self.adjacent, self.choices = graph.start, graph.adjacent, choices
        amounts = np.ascontiguousarray(scale.amounts[:, :RATES].T)
        self.losses, is_shared = (-amounts).clip(0, DEAREST), graph.rule.closed_ears & (graph.degrees >= 4)
        self.tolls = (np.asarray(self.losses) * FINENESS / (1 + is_shared)).astype(np.int64)
        self.gains = np.zeros((RATES, len(self.choices.above)))  # of the nodes that count within each piece
        np.add.at(np.asarray(self.gains).T, self.choices.counted_at, amounts.T.clip(0))
        for number in range(len(self.choices.joins) - 1, -1, -1):
            piece = self.choices.joins[number]
            one, other = self.choices.tree.halves[piece, 0], self.choices.tree.halves[piece, 1]
            for rate in range(RATES):
                self.gains[rate, piece] = self.gains[rate, one] + self.gains[rate, other]
        self.most = scale.allowances[:RATES] + amounts.clip(0).sum(axis=1)
        self.distance, self.came_from = longs(2 * graph.size), ints(2 * graph.size)
        self.heap, self.before, self.is_end = Heap(self.distance), ints(graph.size, -1), ints(graph.size, -1)
        widest = int(np.max(self.choices.tree.width))
        self.pairs, self.previous = np.zeros((widest, widest), np.int64), ints(2 * graph.size)
        self.way, self.owed = longs(2**widest), np.zeros(2**widest)
        self.work = 0

    def limit(self, piece: int, ceilings: Doubles) -> None:
        """Fill the piece's rows of `ceilings`. It must not hold the root."""
        width, first = self.choices.tree.width[piece], self.choices.first[piece]
        for position in range(width):
            self.is_end[self.choices.tree.rim[piece, position]] = piece
        for rate in range(RATES):
            self.measure_pairs(piece, rate)
            self.way[0] = FAR
            for position in range(width):
                self.extend_subsets(piece, position, rate)
            for subset in range(1, 1 << width):
                is_single = not subset & (subset - 1) and not self.choices.closed_ears
                spent = self.owed[subset] + (0 if is_single else self.way[subset] / FINENESS)
                ceilings[first + subset, rate] = self.most[rate] - self.gains[rate, piece] - spent
        self.work += RATES << width

    def extend_subsets(self, piece: int, position: int, rate: int) -> None:
        """For those whose last node is at `position`: the cheapest `way`, and what is `owed` on them."""
        node = self.choices.tree.rim[piece, position]
        loss = 0 if self.choices.is_counted(node, piece) else self.losses[rate, node]
        for rest in range(1 << position):
            way = min(self.way[rest], self.pairs[position, position] if self.choices.closed_ears else FAR)
            for other in range(position):
                way = min(way, self.pairs[position, other] if rest >> other & 1 else FAR)
            self.way[rest + (1 << position)], self.owed[rest + (1 << position)] = way, self.owed[rest] + loss

    def measure_pairs(self, piece: int, rate: int) -> None:
        """By Suurballe's method: the second path may undo steps of the first."""
        width = self.choices.tree.width[piece]
        self.search(piece, rate)
        self.previous[:] = self.came_from
        for position in range(width):
            self.pairs[position, position] = self.distance[2 * self.choices.tree.rim[piece, position]]
        for position in range(width - 1, -1, -1):
            first = self.pairs[position, position]
            if position and first < FAR and not self.choices.closed_ears:
                self.lay_path(self.choices.tree.rim[piece, position], True)
                self.search(piece, rate)
                self.lay_path(self.choices.tree.rim[piece, position], False)
            for other in range(position + 1):
                self.pairs[position, other] = first + self.distance[2 * self.choices.tree.rim[piece, other]]

    def lay_path(self, node: int, is_laid: bool) -> None:
        while node:
            self.before[node] = self.previous[2 * node] // 2 if is_laid else -1
            node = self.previous[2 * node] // 2

    def search(self, piece: int, rate: int) -> None:
        for gate in range(len(self.distance)):
            self.distance[gate] = FAR
        self.reach(1, 0, 0)
        while self.heap.size:
            gate = self.heap.pop()
            node, distance = gate // 2, self.distance[gate]
            if gate & 1:
                for arc in range(self.start[node], self.start[node + 1]):
                    if self.adjacent[arc] and self.before[self.adjacent[arc]] != node:
                        self.reach(2 * self.adjacent[arc], gate, distance)
                if self.before[node] >= 0:
                    self.reach(gate - 1, gate, distance - self.tolls[rate, node])
            elif self.before[node] >= 0:
                self.reach(2 * self.before[node] + 1, gate, distance)
            elif self.is_end[node] != piece:
                self.reach(gate + 1, gate, distance + self.tolls[rate, node])
            self.work += 2

    def reach(self, gate: int, before: int, distance: int) -> None:
        if distance < self.distance[gate]:
            self.distance[gate], self.came_from[gate] = distance, before
            self.heap.lower(gate)
