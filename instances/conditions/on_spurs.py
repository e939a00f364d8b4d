"""What the conditions make of spurs. A spur is a tree, so its hops and flows are known before any search."""

import math
from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from biconpart.core.problem import Ints, ints
from biconpart.instances.instance import Instance
from biconpart.instances.spurs import stripped_spurs

TOLERANCE = 2**-24  # of a rating, for rounding. It is no decimal, so that no sum of loads meets it exactly.


def allowed_share(instance: Instance) -> float:
    """Of each rating."""
    return (instance.max_loading or 100) / 100 * (1 + TOLERANCE)


class SpurConditions:
    """Each array has an entry for each node. Those that matter are of hubs: the nodes that spurs hang from.

    A hub `fails` if its spurs break a condition in any part or, if it has roots, with those alone.
    `tails` are those of `HopLimit`. `most_load` is all that a hub's roots can send over their spurs.
    `links` are those of the spurs, as `stripped_spurs` gives them.
    """

    def __init__(self, instance: Instance, hubs: Ints) -> None:
        size = len(instance.nodes)
        self._instance = instance
        self.links = stripped_spurs(instance) if instance.conditions and instance.spurs else []
        self._roots = [instance.index[root] for root in instance.roots]
        self._hub = hubs
        self.fails = np.zeros(size, bool)
        self.tails = ints(size)
        self.most_load = np.full(size, math.inf)
        if instance.pins:
            self._apply_pins()
        if instance.max_hops:
            self._apply_hops(instance.max_hops)
        if instance.ratings:
            self._apply_ratings()

    def _apply_pins(self) -> None:
        index, hub = self._instance.index, self._hub
        holder = {hub[root]: hub[root] for root in self._roots}
        for node, root in (self._instance.pins or {}).items():
            pinned, wanted = hub[index[node]], hub[index[root]]
            if holder.setdefault(pinned, wanted) != wanted:
                self.fails[pinned] = True

    def _apply_hops(self, most: int) -> None:
        height = [0] * len(self._hub)
        to_root = [math.inf] * len(self._hub)
        for root in self._roots:
            to_root[root] = 0
        for leaf, stem in self.links:
            height[stem] = max(height[stem], height[leaf] + 1)
            to_root[stem] = min(to_root[stem], to_root[leaf] + 1)
        for leaf, stem in reversed(self.links):
            to_root[leaf] = min(to_root[leaf], to_root[stem] + 1)
        is_fed = np.isfinite(to_root)
        self.tails[:] = np.where(is_fed, to_root, height)
        self.fails[self._hub[is_fed & (np.array(to_root) > most)]] = True
        self.fails[self.tails > most] = True

    def _apply_ratings(self) -> None:
        """A link carries the share of the part's load that the roots behind it have, less the load there."""
        instance = self._instance
        load = [float(instance.weight(node)) for node in instance.nodes]
        capacity = [0.0] * len(load)
        for root, limit in zip(self._roots, instance.limits, strict=True):
            capacity[root] = float(limit)
        for leaf, stem in self.links:
            load[stem] += load[leaf]
            capacity[stem] += capacity[leaf]
        for (leaf, _), most in zip(self.links, self.most_flows(), strict=True):
            hub = self._hub[leaf]
            share = capacity[leaf] / (capacity[hub] or 1)
            if abs(share * load[hub] - load[leaf]) > most:
                self.fails[hub] = True
            elif share:
                self.most_load[hub] = min(self.most_load[hub], (most + load[leaf]) / share)

    def most_flows(self) -> Iterator[float]:
        """Over the link of each spur, which may have parallel circuits."""
        circuits = self._instance.rated_circuits
        ratings = circuits.rating * allowed_share(self._instance)
        parallel: dict[frozenset[int], list[tuple[float, float]]] = defaultdict(list)
        for ends, reactance, rating in zip(circuits.ends.tolist(), circuits.reactance, ratings, strict=True):
            parallel[frozenset(ends)].append((1 / reactance, rating))
        for link in self.links:
            own = parallel[frozenset(link)]
            cases = [own]
            if self._instance.ratings == "outage" and len(own) > 1:
                cases += [own[:lost] + own[lost + 1 :] for lost in range(len(own))]
            yield min(map(_most_flow, cases))


def _most_flow(circuits: list[tuple[float, float]]) -> float:
    """Over parallel circuits, each a susceptance and a rating. Below 0 if the susceptances cancel."""
    total = abs(sum(susceptance for susceptance, _ in circuits))
    if total < 1e-11 * sum(abs(susceptance) for susceptance, _ in circuits):
        return -1.0
    return min(rating * total / abs(susceptance) for susceptance, rating in circuits)
