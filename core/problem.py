"""What a solver sees: nodes 0 to n - 1 in flat arrays, whole weights, and nothing else."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from biconpart.core.conditions import NOBODY, Conditions
from biconpart.core.knapsack import knapsack, most_value
from biconpart.core.rules import Rule

Ints = NDArray[np.int32]
Longs = NDArray[np.int64]
Doubles = NDArray[np.float64]
Mask = NDArray[np.bool_]
Bytes = NDArray[np.uint8]

# A solution is an `owner` array: for each node the position of its root in `roots`, or FREE.
FREE = -1


def ints(size: int, fill: int = 0) -> Ints:
    return np.full(size, fill, np.int32) if fill else np.zeros(size, np.int32)


def longs(size: int) -> Longs:
    return np.zeros(size, np.int64)


def lengthened(values: ArrayLike) -> NDArray[Any]:
    """Twice as long, with zeros."""
    old = np.asarray(values)
    new = np.zeros((2 * len(old), *old.shape[1:]), old.dtype)
    new[: len(old)] = old
    return new


def grouped(label: NDArray[np.integer], count: int) -> list[NDArray[np.intp]]:
    """For each label from 0 to `count` - 1, the positions that carry it. Negative labels are left out."""
    order = np.argsort(label, kind="stable")
    return np.split(order, np.searchsorted(label[order], np.arange(count)))[1:]


@dataclass(frozen=True, eq=False)
class Problem:
    """The neighbours of v are `adjacent[start[v]:start[v + 1]]`. `limits` follows the order of `roots`.

    With `candidates`, roots may move: a part is valid if it holds any one of those. `roots` are then only
    where the parts start, and a part that is not needed rests on a weightless candidate with no links.

    Weight counts against a limit, and the objective sums `values`. They are the weights, unless the problem
    has its `own_values`. Those may be negative, but not at a root or a candidate.

    With `conditions`, a part is valid only if it also passes the test of `ExcessMeter`, from its root or
    from some candidate.
    """

    start: Ints
    adjacent: Ints
    weights: Longs
    roots: Ints
    limits: Longs
    rule: Rule = Rule.NODE
    candidates: Mask | None = None
    own_values: Longs | None = None
    conditions: Conditions | None = None

    @classmethod
    def from_links(
        cls, links: NDArray[np.integer], weights: Longs, roots: ArrayLike, limits: ArrayLike
    ) -> Problem:
        """Build from distinct undirected links."""
        size = len(weights)
        low = links[:, 0].astype(np.int64)
        high = links[:, 1].astype(np.int64)
        arcs = np.concatenate([low * size + high, high * size + low])
        arcs.sort()
        start = np.searchsorted(arcs, np.arange(size + 1) * size).astype(np.int32)
        arcs %= size
        return cls(
            start, arcs.astype(np.int32), weights, np.array(roots, np.int32), np.array(limits, np.int64)
        )

    def with_links(self, links: NDArray[np.integer]) -> Problem:
        graph = Problem.from_links(links, self.weights, self.roots, self.limits)
        return replace(self, start=graph.start, adjacent=graph.adjacent)

    def rooted_in(self, owner: Ints) -> Problem:
        """The same problem, with each root inside its part of the solution `owner`."""
        if self.candidates is None:
            return self
        has_left = np.append(owner[self.roots] != np.arange(len(self.roots)), False)
        if not has_left.any():
            return self
        nodes = np.flatnonzero(self.candidates & has_left[owner])
        nodes = nodes[np.argsort(-self.degrees[nodes], kind="stable")]
        parts, best_linked = np.unique(owner[nodes], return_index=True)
        roots = self.roots.copy()
        roots[parts] = nodes[best_linked]
        return replace(self, roots=roots)

    def with_every_part(self, owner: Ints) -> Ints:
        """Each part that `owner` lacks rests on a free candidate.

        If those are too few, the roots are alone.
        """
        empty = np.setdiff1d(np.arange(len(self.roots)), owner)
        free = np.flatnonzero((owner == FREE) & self.candidates)
        if len(free) < len(empty):
            return self.roots_alone()
        owner = owner.copy()
        owner[free[np.argsort(-self.values[free], kind="stable")[: len(empty)]]] = empty
        return owner

    @property
    def size(self) -> int:
        return len(self.weights)

    @property
    def tests_parts(self) -> bool:
        """Whether it has a condition that depends on a whole part. Pins are kept node by node."""
        return self.conditions is not None and bool(self.conditions.tests)

    @property
    def degrees(self) -> Ints:
        return np.diff(self.start)

    @property
    def values(self) -> Longs:
        return self.weights if self.own_values is None else self.own_values

    @property
    def root_value(self) -> int:
        return int(self.values[self.roots].sum())

    @property
    def typical_weight(self) -> float:
        """The mean of the weights that are not 0."""
        return max(1.0, float(self.weights.sum() / max(1, np.count_nonzero(self.weights))))

    @property
    def ceiling(self) -> int:
        """The bound that needs no look at the graph: all nodes, or the best that fill all room."""
        if self.own_values is None:
            return int(min(self.weights.sum(), self.limits.sum()))
        return most_value(self.own_values, self.weights, int(self.limits.sum()))

    @cached_property
    def rate(self) -> float:
        """What a unit of weight is typically worth: the median, or more where room is scarce."""
        if self.own_values is None:
            return 1.0
        weights, values = self.weights, self.own_values
        room = min(self.limits.sum(), weights[values > 0].sum() // 2)
        return knapsack(values, weights, int(room))[0] or max(1.0, float(values.max())) / self.typical_weight

    @property
    def typical_value(self) -> float:
        """The unit of gains, prices and temperatures."""
        return self.rate * self.typical_weight

    def is_root(self) -> Mask:
        return self.roots_alone() != FREE

    def is_for_some_root(self) -> Mask:
        """As far as the conditions bar nodes."""
        assert self.conditions is not None
        return (self.conditions.pins != NOBODY) | self.is_root()

    def links(self) -> Ints:
        """Each link once, lower end first."""
        tails = np.repeat(np.arange(self.size, dtype=np.int32), self.degrees)
        forward = tails < self.adjacent
        return np.column_stack([tails[forward], self.adjacent[forward]])

    def neighbours(self, nodes: NDArray[np.integer]) -> Ints:
        """The neighbour lists of `nodes`, one after the other."""
        first = self.start[nodes]
        counts = self.start[nodes + 1] - first
        ends = np.cumsum(counts)
        return self.adjacent[np.repeat(first - ends + counts, counts) + np.arange(counts.sum())]

    def roots_alone(self) -> Ints:
        """The solution that every problem has."""
        owner = ints(self.size, FREE)
        owner[self.roots] = np.arange(len(self.roots))
        return owner

    def value(self, owner: Ints) -> int:
        return int(self.values[owner != FREE].sum())

    def loads(self, owner: Ints) -> Longs:
        covered = owner != FREE
        return np.bincount(owner[covered], self.weights[covered], len(self.roots)).astype(np.int64)


class Subproblem:
    """The problem that `nodes` induce, renumbered in their order, with the roots among them."""

    def __init__(self, whole: Problem, nodes: NDArray[np.integer]) -> None:
        position = ints(whole.size, -1)
        position[nodes] = np.arange(len(nodes))
        self.nodes = nodes
        self.parts = np.flatnonzero(position[whole.roots] >= 0)
        heads = position[whole.neighbours(nodes)]
        inside = heads >= 0
        kept_before = np.concatenate([ints(1), np.cumsum(inside, dtype=np.int32)])
        ends = np.cumsum(whole.start[nodes + 1] - whole.start[nodes])
        self.problem = Problem(
            kept_before[np.concatenate([[0], ends])],
            heads[inside],
            whole.weights[nodes],
            position[whole.roots[self.parts]],
            whole.limits[self.parts],
            whole.rule,
            None if whole.candidates is None else whole.candidates[nodes],
            None if whole.own_values is None else whole.own_values[nodes],
            whole.conditions and whole.conditions.within(nodes),
        )
        # The extra last entry is the one that FREE, being -1, picks.
        self._inward = ints(len(whole.roots) + 1, FREE)
        self._inward[self.parts] = np.arange(len(self.parts))
        self._outward = np.append(self.parts, FREE).astype(np.int32)

    def restrict(self, whole_owner: Ints) -> Ints:
        return self._inward[whole_owner[self.nodes]]

    def restrict_domains(self, whole_domains: list[Ints]) -> list[Ints]:
        """The domains of our roots. `nodes` must be sorted, and hold them whole."""
        return [np.searchsorted(self.nodes, whole_domains[part]).astype(np.int32) for part in self.parts]

    def in_whole(self, owner: Ints) -> Ints:
        """The same owners, by their numbers in the whole problem."""
        return self._outward[owner]

    def write_back(self, owner: Ints, whole_owner: Ints) -> None:
        whole_owner[self.nodes] = self.in_whole(owner)
