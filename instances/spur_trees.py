"""What the conditions make of spurs. A spur is a tree, so all about it is known before any search."""

import math
from collections.abc import Iterable
from typing import Any

import numpy as np

from biconpart.core.conditions import Sites
from biconpart.core.problem import Ints, Mask, ints
from biconpart.instances.instance import Instance
from biconpart.instances.spurs import hubs, stripped_spurs
from biconpart.instances.variants import conditions_in


class SpurTrees:
    """A hub is a node that spurs may hang from. The conditions fill the arrays, which are by node.

    `links` are those of the spurs, as `stripped_spurs` gives them. A hub `fails` if its spurs break a
    condition in any part or, if it has roots, with those alone. `tails` are those of `Hops`. `most_load` is
    all that a hub's roots, or a chosen root, can send over their spurs. `may_feed` marks the possible sites.
    """

    def __init__(self, instance: Instance, hub: Ints) -> None:
        size = len(instance.nodes)
        self.links = stripped_spurs(instance) if instance.spurs and conditions_in(instance) else []
        self.roots = [instance.index[root] for root in instance.roots]
        self.hub = hub
        self.fails = np.zeros(size, bool)
        self.tails = ints(size)
        self.most_load = np.full(size, math.inf)
        self.may_feed = np.ones(size, bool)

    def summed(self, amounts: Iterable[Any]) -> list[Any]:
        """For each node, its own amount and those of all that hang from it."""
        totals = list(amounts)
        for leaf, stem in self.links:
            totals[stem] += totals[leaf]
        return totals


def judged_spurs(instance: Instance, hub: Ints) -> SpurTrees:
    spurs = SpurTrees(instance, hub)
    for condition in conditions_in(instance):
        condition.on_spurs(instance, spurs)
    return spurs


def possible_sites(instance: Instance, is_candidate: Mask, image: Ints, size: int, step: float) -> Sites:
    """The candidates from which their own hub and its spurs pass. `image` has the bus of each node.

    A site is left out if another of its hub is no deeper, and can send as much load.
    """
    count = len(instance.nodes)
    spurs = SpurTrees(instance, hubs(instance) if instance.spurs else np.arange(count, dtype=np.int32))
    for condition in conditions_in(instance):
        condition.on_sites(instance, spurs)
    depth, most_load = ints(count), spurs.most_load
    for leaf, stem in reversed(spurs.links):
        depth[leaf] = depth[stem] + 1
    passing = np.flatnonzero(is_candidate & spurs.may_feed).tolist()
    sites: list[int] = []
    for node in sorted(passing, key=lambda node: (image[node], depth[node], -most_load[node])):
        if not sites or image[sites[-1]] != image[node] or most_load[node] > most_load[sites[-1]]:
            sites.append(node)
    start = np.searchsorted(image[sites], np.arange(size + 1)).astype(np.int32)
    return Sites(start, depth[sites], most_load[sites] / step, np.array(sites, np.int32))
