"""A hop limit: no node is more than so many links from its root, within its part."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator
from typing import TYPE_CHECKING

from biconpart.instances.errors import require_whole
from biconpart.instances.garbage import collection_paused
from biconpart.instances.variants.term import Form, Term
from biconpart.instances.variants.variant import Condition, Terms
from biconpart.instances.violation import Violation

if TYPE_CHECKING:
    from biconpart.core.conditions import PartTest
    from biconpart.instances.instance import Instance
    from biconpart.instances.solver_conditions import Buses
    from biconpart.instances.spur_trees import SpurTrees
    from biconpart.instances.variants.variant import Parts


class HopLimit(Condition):
    name = "max_hops"
    noun = "a hop limit"
    version = 4
    suffix = "-hops{}"
    terms = (Term("max_hops", Form.WHOLE, "H", "The most links from a node to its root."),)
    ruled_out = "beyond the hop limit"
    holds_back = "the hop limit"
    needs_every_link = True

    def settled(self, instance: Instance, terms: Terms) -> Terms:
        if terms["max_hops"] is None:
            return {"max_hops": None}
        require_whole("--max-hops", terms["max_hops"], 1)
        return {"max_hops": int(terms["max_hops"])}

    def in_words(self, instance: Instance) -> str:
        return f"reach at most {instance.max_hops} hop(s)"

    def violations(self, instance: Instance, parts: Parts) -> Iterator[Violation]:
        import networkx as nx

        from biconpart.instances.solution import as_solution, owners

        heads, owner, most = list(parts), owners(instance, as_solution(parts)), _most(instance)
        one, other = owner[instance.links].T
        roots = [place for root in instance.roots or heads if owner[place := instance.index[root]] >= 0]
        with collection_paused():
            graph = nx.empty_graph(roots)
            graph.add_edges_from(instance.links[(one == other) & (one >= 0)].tolist())
        for hops, layer in enumerate(nx.bfs_layers(graph, roots) if roots else ()):
            for place in layer if hops > most else ():
                node, root = instance.nodes[place], heads[owner[place]]
                message = f"node {node!r} is {hops} hops from its root {root!r}, over the limit of {most}"
                yield Violation("hops", message, root, node)

    def on_spurs(self, instance: Instance, spurs: SpurTrees) -> None:
        import numpy as np

        height = [0] * len(instance.nodes)
        to_root = [math.inf] * len(instance.nodes)
        for root in spurs.roots:
            to_root[root] = 0
        for leaf, stem in spurs.links:
            height[stem] = max(height[stem], height[leaf] + 1)
            to_root[stem] = min(to_root[stem], to_root[leaf] + 1)
        for leaf, stem in reversed(spurs.links):
            to_root[leaf] = min(to_root[leaf], to_root[stem] + 1)
        is_fed = np.isfinite(to_root)
        spurs.tails[:] = np.where(is_fed, to_root, height)
        spurs.fails[spurs.hub[is_fed & (np.array(to_root) > _most(instance))]] = True
        spurs.fails[spurs.tails > _most(instance)] = True

    def on_sites(self, instance: Instance, spurs: SpurTrees) -> None:
        below: dict[int, list[int]] = defaultdict(lambda: [0, 0])  # the two longest ways down
        for leaf, stem in spurs.links:
            below[stem] = sorted([*below[stem], below[leaf][-1] + 1])[-2:]
        above: dict[int, int] = defaultdict(int)  # the longest way that starts upwards
        for leaf, stem in reversed(spurs.links):
            second, longest = below[stem]
            above[leaf] = 1 + max(above[stem], second if longest == below[leaf][-1] + 1 else longest)
        for node, (_, longest) in below.items():
            spurs.may_feed[node] &= max(above[node], longest) <= _most(instance)

    def tests(self, instance: Instance, buses: Buses) -> list[PartTest]:
        from biconpart.core.excess.hops import Hops

        return [Hops(buses.graph.start, buses.graph.adjacent, buses.folding.tails, _most(instance))]


def _most(instance: Instance) -> int:
    """No path has more links than the graph has nodes, and a kernel's integers are short."""
    return min(instance.max_hops or 0, len(instance.nodes))
