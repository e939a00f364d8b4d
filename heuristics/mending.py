"""Makes a valid solution of any labelling of the nodes."""

import cython
import numpy as np

from biconpart.core.blocks import BlockSearch
from biconpart.core.parts.part import Part
from biconpart.core.problem import Ints, Problem

TRIES = 40  # members to try for each cut


def mended(problem: Problem, labels: Ints) -> Ints:
    """Each root keeps its heaviest block among the nodes with its label, cut down to its limit."""
    owner = problem.roots_alone()
    blocks = biconnected = BlockSearch(problem.start, problem.adjacent, problem.weights, labels, problem.rule)
    if problem.rule.closed_ears:  # a `Part` is biconnected, which meets either rule
        biconnected = BlockSearch(problem.start, problem.adjacent, problem.weights, labels)
    part = Part(problem, np.zeros(problem.size))
    for index in range(len(problem.roots)):
        block = blocks.heaviest(problem.roots[index])
        if problem.weights[block].sum() > problem.limits[index]:
            block = _cut_down(part, biconnected.heaviest(problem.roots[index]), problem.limits[index])
        owner[block] = index
    return owner


def _cut_down(part: Part, block: Ints, limit: int) -> Ints:
    part.fallen[: len(block)] = block
    with cython.nogil:
        part.begin(block[0])
        part.adopt(len(block))
        part.commit()
        first = 0
        while part.load > limit:
            part.remove(_least_missed(part, limit, first), len(block))
            part.commit()
            first += TRIES
    return np.array(part.members.items[: part.count])


def _least_missed(part: Part, limit: int, first: int) -> int:
    """The member whose loss leaves the load nearest to the limit, of a few tried."""
    best, least = -1, 1e300
    for position in range(first, first + min(part.count, TRIES)):
        node = part.members.items[position % part.count]
        if node == part.root:
            continue
        part.remove(node, part.count)
        miss = 1.0 * (limit - part.load) if part.load <= limit else 0.3 * (part.load - limit)
        if part.load == part.settled_load:
            miss = 1e200  # a weightless node helps only as a last resort
        part.roll_back()
        if miss < least:
            best, least = node, miss
    return best
