"""Preprocessing: a smaller problem with the same optimum, its bound and its independent regions."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from biconpart.core.problem import FREE, Ints, Mask, Problem, Subproblem, grouped, ints
from biconpart.exact.preprocessing.any_roots import bound_for_any_roots, within_reach
from biconpart.exact.preprocessing.bounds import flow_bound
from biconpart.exact.preprocessing.conditioned import narrowed
from biconpart.exact.preprocessing.domains import find_domains
from biconpart.exact.preprocessing.reach import (
    breadth_first_order,
    components,
    meshed_with,
    near_a_root,
    on_a_cycle_with_a_root,
)


class Reduction:
    """Drops the nodes that no part can hold, and joins each chain of degree-2 nodes into one heavier node.

    `work_limit` caps the search for `domains`, which are None if it ran out. `bound` is a proved upper bound.
    """

    def __init__(self, whole: Problem, work_limit: int) -> None:
        self._image = np.arange(whole.size, dtype=np.int32)  # FREE for a dropped node
        self.problem = whole
        self.domains: list[Ints] | None = None
        self._renumber(breadth_first_order(whole))  # neighbours then lie close in memory
        if self.problem.candidates is None:
            self._for_given_roots(work_limit)
        else:
            self._for_any_roots(self.problem.candidates, work_limit)

    def _for_any_roots(self, candidates: Mask, work_limit: int) -> None:
        """A node that no larger part can hold may still be a part alone, so it only loses its links."""
        meshed = meshed_with(self.problem, candidates)
        near = within_reach(self.problem, candidates, meshed, work_limit)
        usable = meshed if near is None else near
        links = self.problem.links()
        self.problem = self.problem.with_links(links[usable[links].all(axis=1)])
        self.bound = bound_for_any_roots(self.problem, candidates)

    def _for_given_roots(self, work_limit: int) -> None:
        if self.problem.conditions:
            self.problem = narrowed(self.problem)
            self._keep(self.problem.is_for_some_root())
        self._keep(near_a_root(self.problem))
        self._keep(on_a_cycle_with_a_root(self.problem))
        self.domains = find_domains(self.problem, work_limit)
        self.bound = flow_bound(self.problem, self.domains)
        if self.domains is not None:
            usable = self.problem.is_root()
            usable[np.concatenate(self.domains)] = True
            self._keep(usable)
        self.problem, image = with_chains_joined(self.problem)
        self._follow(image)

    def reduce(self, owner: Ints) -> Ints:
        """The same solution, for `problem`."""
        reduced = ints(self.problem.size + 1)
        reduced[self._image] = owner
        return reduced[:-1]

    def expand(self, owner: Ints) -> Ints:
        """The same solution, for the whole problem."""
        return np.append(owner, np.int32(FREE))[self._image]

    def _keep(self, kept: Mask) -> None:
        if not kept.all():
            self._renumber(np.flatnonzero(kept))

    def _renumber(self, nodes: NDArray[np.integer]) -> None:
        image = ints(self.problem.size, FREE)
        image[nodes] = np.arange(len(nodes))
        self._follow(image)
        self.problem = Subproblem(self.problem, nodes).problem

    def _follow(self, image: Ints) -> None:
        self._image = np.append(image, np.int32(FREE))[self._image]
        if self.domains is not None:
            self.domains = [np.unique(image[domain]) for domain in self.domains]


def with_chains_joined(problem: Problem) -> tuple[Problem, Ints]:
    """Each chain of degree-2 nodes becomes one node. Also gives the new number of each node."""
    in_chain = (problem.degrees == 2) & ~problem.is_root()
    chain, count = components(problem, in_chain)
    nodes = np.flatnonzero(in_chain)
    if count == len(nodes):
        return problem, np.arange(problem.size, dtype=np.int32)
    # A chain with both ends on one node must stay two nodes long to stay a cycle.
    tails = np.repeat(nodes, 2)
    heads = problem.neighbours(nodes)
    leaving = ~in_chain[heads]
    order = np.argsort(chain[tails[leaving]], kind="stable")
    tails = tails[leaving][order]
    heads = heads[leaving][order]
    chain[tails[::2][heads[::2] == heads[1::2]]] = FREE
    # Each chain takes the place of its first node, so that the order of nodes and roots is kept.
    nodes = np.flatnonzero(chain >= 0)
    first = ints(count, problem.size)
    np.minimum.at(first, chain[nodes], nodes)
    leader = np.arange(problem.size)
    leader[nodes] = first[chain[nodes]]
    image = (np.cumsum(leader == np.arange(problem.size), dtype=np.int32) - 1)[leader]
    links = image[problem.links()]
    weights = np.bincount(image, problem.weights).astype(np.int64)
    values = None if problem.own_values is None else np.bincount(image, problem.values).astype(np.int64)
    conditions = problem.conditions and problem.conditions.joined(image)
    joined = replace(
        problem, weights=weights, own_values=values, roots=image[problem.roots], conditions=conditions
    )
    return joined.with_links(links[links[:, 0] != links[:, 1]]), image


def independent_regions(problem: Problem, domains: list[Ints]) -> list[Subproblem]:
    """Groups of roots whose domains overlap, smallest first. Roots that cannot grow are in none."""
    parts = np.repeat(problem.roots, [len(domain) for domain in domains])
    links = np.column_stack([parts, np.concatenate(domains)])
    overlaps = problem.with_links(links)
    region, count = components(overlaps, overlaps.degrees > 0)
    return [Subproblem(problem, nodes) for nodes in sorted(grouped(region, count), key=len)]
