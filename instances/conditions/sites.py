"""Where the solver chooses the roots, a part may be fed at a hub, or anywhere on that hub's spurs."""

import math
from collections import Counter, defaultdict

import numpy as np

from biconpart.core.conditions import Sites
from biconpart.core.problem import Ints, Mask, ints
from biconpart.instances.conditions.on_spurs import SpurConditions
from biconpart.instances.instance import Instance
from biconpart.instances.spurs import hubs


def possible_sites(instance: Instance, is_candidate: Mask, image: Ints, size: int, step: float) -> Sites:
    """The candidates from which their own hub and its spurs pass. `image` has the bus of each node.

    A site is left out if another of its hub is no deeper, and can send as much load.
    """
    count = len(instance.nodes)
    hub = hubs(instance) if instance.spurs else np.arange(count, dtype=np.int32)
    spurs = SpurConditions(instance, hub)
    depth, most_load, passes = ints(count), np.full(count, math.inf), is_candidate.copy()
    for leaf, stem in reversed(spurs.links):
        depth[leaf] = depth[stem] + 1
    if instance.max_hops:
        passes &= _farthest(spurs.links, count) <= instance.max_hops
    if instance.ratings:
        passes &= _rate(instance, spurs, hub, most_load)
    sites: list[int] = []
    for node in sorted(
        np.flatnonzero(passes).tolist(), key=lambda node: (image[node], depth[node], -most_load[node])
    ):
        if not sites or image[sites[-1]] != image[node] or most_load[node] > most_load[sites[-1]]:
            sites.append(node)
    start = np.searchsorted(image[sites], np.arange(size + 1)).astype(np.int32)
    return Sites(start, depth[sites], most_load[sites] / step, np.array(sites, np.int32))


def _farthest(links: list[tuple[int, int]], count: int) -> Ints:
    """The hops from each node to the farthest one of its own tree."""
    below: dict[int, list[int]] = defaultdict(lambda: [0, 0])  # the two longest ways down
    for leaf, stem in links:
        below[stem] = sorted([*below[stem], below[leaf][-1] + 1])[-2:]
    above = ints(count)
    for leaf, stem in reversed(links):
        second, longest = below[stem]
        above[leaf] = 1 + max(above[stem], second if longest == below[leaf][-1] + 1 else longest)
    farthest = above.copy()
    for node, (_, longest) in below.items():
        farthest[node] = max(above[node], longest)
    return farthest


def _rate(instance: Instance, spurs: SpurConditions, hub: Ints, most_load: np.ndarray) -> Mask:
    """Fills `most_load`, and says from which nodes the links of their own tree keep their ratings.

    A link between the root and its hub carries all but the load behind it. Any other carries that load.
    """
    load = np.array([instance.weight(node) for node in instance.nodes], float)
    for leaf, stem in spurs.links:
        load[stem] += load[leaf]
    rated = list(zip(spurs.links, spurs.most_flows(), strict=True))
    weak = Counter(hub[leaf] for (leaf, _), most in rated if load[leaf] > most)
    weak_on_the_way = ints(len(load))
    for (leaf, stem), most in reversed(rated):
        weak_on_the_way[leaf] = weak_on_the_way[stem] + (load[leaf] > most)
        most_load[leaf] = min(most_load[stem], most + load[leaf])
    return (weak_on_the_way == [weak[own] for own in hub]) & (load[hub] <= most_load)
