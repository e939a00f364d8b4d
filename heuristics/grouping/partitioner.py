"""Anneals a balanced partition of the groups with few links between parts.

It asks only that each node has two neighbours in its part, so a move costs a few steps. In a graph without
geometry such a partition is all but biconnected.
"""

import cython
import numpy as np
from cython.cimports.libc.math import exp

from biconpart.core.problem import Ints, Problem, ints
from biconpart.core.rng import Rng
from biconpart.heuristics.grouping.groups import find_groups

# In units of the temperature, at the start and at the end.
CUT = (0.6, 1.5)  # a link between parts
LACK = (0.6, 4.0)  # a neighbour that a node lacks
IMBALANCE = (0.01, 0.1)  # the square of a part's excess or room, in typical nodes
PRESSURE_STEP = 0.001
GRUDGE_STEP, GRUDGE_DECAY = (
    0.007,
    0.003,
)  # a node that lacks a neighbour for long counts for more


class Partitioner:
    """Group g has the links `tails[i]` to `heads[i]`, for i from `first[g]` to `first[g + 1]`."""

    def __init__(self, problem: Problem, seed: object) -> None:
        group = find_groups(problem)
        count, parts = group.max() + 1, len(problem.roots)
        tails = np.repeat(np.arange(problem.size, dtype=np.int32), problem.degrees)
        leaving = np.flatnonzero(group[tails] != group[problem.adjacent])
        leaving = leaving[np.argsort(group[tails[leaving]], kind="stable")]
        self.group, self.tails, self.heads = group, tails[leaving], problem.adjacent[leaving]
        first = np.searchsorted(group[tails[leaving]], np.arange(count + 1)).astype(np.int32)
        weights = np.bincount(group, problem.weights / problem.typical_weight)
        part = ints(count, -1)
        part[group[problem.roots]] = np.arange(parts)
        self.first, self.weights, self.part = first, weights, part
        self.movable = np.flatnonzero((part < 0) & (np.diff(first) > 0)).astype(np.int32)
        self.rng = Rng(seed)
        self.spread(np.append(group[problem.roots], ints(count)), parts)
        owner = part[group]
        self.alike = np.bincount(
            tails[owner[tails] == owner[problem.adjacent]], minlength=problem.size
        ).astype(np.int32)
        self.excess = (
            np.bincount(part[part >= 0], weights[part >= 0]) - problem.limits / problem.typical_weight
        )
        self.pressure, self.grudge = np.zeros(parts), np.ones(problem.size)
        self.moves = self.work = 0

    def spread(self, queue: Ints, reached: int) -> None:
        """Each group starts in the part of the nearest root."""
        done = 0
        while done < reached:
            for link in range(self.first[queue[done]], self.first[queue[done] + 1]):
                other = self.group[self.heads[link]]
                if self.part[other] < 0:
                    self.part[other], queue[reached] = self.part[queue[done]], other
                    reached += 1
            done += 1

    def labels(self) -> Ints:
        """Each node's part. The parts may be neither biconnected nor within their limits."""
        return np.asarray(self.part)[np.asarray(self.group)]

    def advance(self, progress: float, moves: int, work: int) -> None:
        """Go on at `progress` (0 to 1) of the schedule until `moves` or `work`. A sweep counts one move."""
        self.cut, self.lack, self.imbalance = (
            _at(CUT, progress),
            _at(LACK, progress),
            _at(IMBALANCE, progress),
        )
        with cython.nogil:
            while self.moves < moves and self.work < work:
                self.moves += 1
                self.work += len(self.alike) // 4 + 2 * len(self.movable) + 1
                for part in range(len(self.excess)):
                    self.pressure[part] += PRESSURE_STEP * max(-10, min(self.excess[part], 10))
                for node in range(len(self.alike)):
                    self.grudge[node] += GRUDGE_DECAY * (1 - self.grudge[node]) + (
                        GRUDGE_STEP if self.alike[node] < 2 else 0
                    )
                for position in range(len(self.movable)):
                    self.step(self.movable[position])

    def step(self, group: int) -> None:
        first, end = self.first[group], self.first[group + 1]
        old, new = self.part[group], self.part[self.group[self.heads[first + self.rng.below(end - first)]]]
        if old == new:
            return
        weight = self.weights[group]
        cost = weight * (self.pressure[new] - self.pressure[old])
        cost += 2 * self.imbalance * weight * (self.excess[new] - self.excess[old] + weight)
        cost += self.relink(group, old, new)
        if cost <= 0 or (cost < 15 and self.rng.unit() < exp(-cost)):
            self.part[group] = new
            self.excess[old] -= weight
            self.excess[new] += weight
        else:
            self.relink(group, new, old)

    def relink(self, group: int, old: int, new: int) -> float:
        """Count the neighbours as if the group moved, and say what that costs."""
        cost = 0.0
        self.work += self.first[group + 1] - self.first[group]
        for link in range(self.first[group], self.first[group + 1]):
            part = self.part[self.group[self.heads[link]]]
            if part == old or part == new:  # noqa: SIM109
                change = 1 if part == new else -1
                cost += (
                    self.recount(self.tails[link], change)
                    + self.recount(self.heads[link], change)
                    - change * self.cut
                )
        return cost

    def recount(self, node: int, change: int) -> float:
        lacking = max(2 - self.alike[node], 0)
        self.alike[node] += change
        return self.lack * self.grudge[node] * (max(2 - self.alike[node], 0) - lacking)


def _at(ends: tuple[float, float], progress: float) -> float:
    return ends[0] * (ends[1] / ends[0]) ** progress
