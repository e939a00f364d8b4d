"""Small multigraphs, and a brute force for every mix of rules that fails each node or link in turn."""

import itertools
import random
import warnings
from collections import Counter
from functools import cache

from biconpart import Instance
from support import exactly, random_instance, weigh


def random_multigraph(seed, weighted=False, **rules):
    simple = random_instance(seed, weighted)
    rng = random.Random(f"circuits {seed}")
    share, thinning = rng.choice([0, 0.15, 0.4]), rng.choice([0, 0, 0.25])
    kept = (edge for edge in simple.edges if rng.random() >= thinning)
    edges = [edge for edge in kept for _ in range(1 + (rng.random() < share) * rng.choice([1, 1, 2]))]
    with warnings.catch_warnings(action="ignore"):
        instance = simple.replace(edges=edges)
    if "parts" in rules:
        rules["max_size"] = max(instance.limits)
        rules["candidates"] = rng.choice([None, {*instance.roots, *rng.sample(instance.nodes, 2)}])
    return instance.replace(**rules)


def is_connected(nodes, edges):
    reached, before = {min(nodes)}, 0
    while len(reached) > before:
        before = len(reached)
        reached |= {end for edge in edges if not reached.isdisjoint(edge) for end in edge}
    return reached == nodes


def survives(instance, nodes):
    edges = [edge for edge in instance.edges if nodes.issuperset(edge)]
    if len(nodes) == 1:
        return True
    degrees = Counter(end for edge in edges for end in edge)
    if any(degrees[node] < 2 for node in nodes):
        return False
    if instance.survive == "link":
        return all(is_connected(nodes, edges[:lost] + edges[lost + 1 :]) for lost in range(len(edges)))
    return all(is_connected(nodes - {lost}, [edge for edge in edges if lost not in edge]) for lost in nodes)


def groups(instance):
    """Each remaining node with its spurs."""
    group, edges = {node: {node} for node in instance.nodes}, instance.edges
    while instance.spurs:
        degrees = Counter(end for edge in edges for end in edge)
        ends = (pair for edge in edges for pair in (edge, edge[::-1]))
        leaf, stem = next((pair for pair in ends if degrees[pair[0]] == 1), (None, None))
        if leaf is None:
            break
        group[stem] |= group.pop(leaf)
        edges = [edge for edge in edges if leaf not in edge]
    return group


def all_parts(instance):
    """The valid parts, each with the roots or candidates in it."""
    group, limits = groups(instance), dict(zip(instance.roots, instance.limits, strict=True))
    possible = set(instance.roots or instance.candidates or instance.nodes)
    found = []
    for size in range(1, len(group) + 1):
        for mesh in itertools.combinations(group, size):
            fed = [node for node in mesh if group[node] & possible]
            if not fed or (instance.roots and len(fed) > 1):
                continue
            part = frozenset().union(*(group[node] for node in mesh))
            limit = instance.max_size or sum(exactly(limits.get(root, 0)) for root in part & possible)
            if weigh(instance, part) <= exactly(limit) and survives(instance, set(mesh)):
                found.append((part, part & possible))
    stranded = set(instance.roots).difference(*(part for part, _ in found))
    return found + [(frozenset([root]), frozenset([root])) for root in stranded]


def optimum(instance):
    parts = [(part, weigh(instance, part)) for part, _ in all_parts(instance)]

    @cache
    def best(free, left):
        if not free or not left:
            return 0
        node = min(free)
        taking = (
            weight + best(free - part, left - 1) for part, weight in parts if node in part and part <= free
        )
        return max(best(free - {node}, left), max(taking, default=0))

    return best(frozenset(instance.nodes), instance.parts or len(instance.roots))


def bow_tie(**rules):
    """Two triangles that share c, a double circuit from e to f, and a spur g, h."""
    with warnings.catch_warnings(action="ignore"):
        return Instance("abcdefgh", "ab bc ca cd de ec ef ef bg gh".split(), **rules)
