"""Line ratings as a solver gets them, and what they rule out before any search."""

from dataclasses import dataclass, replace

import numpy as np

from biconpart.core.conditions import NOBODY, Conditions, PartTest
from biconpart.core.excess.gauge import Gauge
from biconpart.core.excess.overload import Overload
from biconpart.core.index_set import IndexSet
from biconpart.core.problem import Doubles, Ints, Mask, Problem

MARGIN = 1 + 1e-9  # for the rounding of a sum of ratings


@dataclass(frozen=True, eq=False)
class Circuits(PartTest):
    """Each circuit once: those of bus b are `start[b]:start[b + 1]`, and end at `head`.

    `rating` is the flow allowed, in units of weight. With `outages` it holds after an outage too.
    """

    start: Ints
    head: Ints
    susceptance: Doubles
    rating: Doubles
    outages: bool

    cost = 3

    @classmethod
    def between(
        cls, ends: Ints, size: int, susceptance: Doubles, rating: Doubles, outages: bool
    ) -> "Circuits":
        """Those whose `ends` are two of the `size` buses."""
        kept = np.flatnonzero((ends[:, 0] != ends[:, 1]) & (ends >= 0).all(axis=1))
        kept = kept[np.argsort(ends[kept, 0], kind="stable")]
        start = np.searchsorted(ends[kept, 0], np.arange(size + 1)).astype(np.int32)
        return cls(start, ends[kept, 1], susceptance[kept], rating[kept], outages)

    def gauge(self, conditions: Conditions, buses: IndexSet) -> Gauge:
        return Overload(self, conditions, buses)

    def narrowed(self, problem: Problem, conditions: Conditions) -> Problem:
        """A part's load leaves over its root's circuits, and a bus's load comes in over its own."""
        is_bus = conditions.first_bus >= 0
        is_held = np.zeros(len(conditions.loads), bool)
        is_held[conditions.first_bus[is_bus & problem.is_for_some_root()]] = True
        throughput = self._throughput(is_held)[conditions.first_bus]
        room = np.minimum(problem.limits - problem.weights[problem.roots], throughput[problem.roots])
        pins = np.where(is_bus & (problem.weights > throughput), NOBODY, conditions.pins).astype(np.int32)
        limits = np.minimum(problem.limits, problem.weights[problem.roots] + room.astype(np.int64))
        return replace(problem, limits=limits, conditions=replace(conditions, pins=pins))

    def _throughput(self, is_held: Mask) -> Doubles:
        """The ratings at each bus, less the highest if that circuit may be lost."""
        tails = np.repeat(np.arange(len(is_held)), np.diff(self.start))
        is_usable = is_held[tails] & is_held[self.head]
        ends = np.concatenate([tails[is_usable], self.head[is_usable]])
        ratings = np.tile(self.rating[is_usable], 2)
        if self.outages:
            order = np.lexsort((-ratings, ends))
            others = order[np.diff(ends[order], prepend=-1) == 0]
            ends, ratings = ends[others], ratings[others]
        return np.bincount(ends, MARGIN * ratings, len(is_held)).astype(np.float64)
