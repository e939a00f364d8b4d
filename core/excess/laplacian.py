"""Solves a small network's DC flow equations by sparse Gaussian elimination, also known as Kron reduction."""

import cython
import numpy as np
from cython.cimports.libc.math import fabs

from biconpart.core.index_set import IndexSet
from biconpart.core.problem import ints, lengthened

SINGULAR = 1e-11  # a pivot below this share of a node's susceptances is rounding noise
POOR = 1e-4  # one below this share of its own terms is put off while there are others


class Laplacian:
    """Call `begin`, `join` for each circuit, `factorise`, and then `solve` as often as needed.

    Nodes of low degree go first, and each leaves a circuit between every two of its neighbours. The last node
    is the ground. Susceptances may be negative, so a pivot may vanish though the equations have a solution.
    """

    def __init__(self, nodes: int) -> None:
        size = 2 * nodes  # with those that `split` adds
        # The arcs of a node form a linked list. Parallel ones are added up when it is their turn.
        self.first_arc = ints(size)
        self.next_arc = ints(64)
        self.head = ints(64)
        self.susceptance = np.zeros(64)
        self.scale = np.zeros(size)
        self.is_gone = ints(size)
        self.waiting = ints(size)
        self.neighbours = IndexSet(size)
        self.gathered = np.zeros(size)
        # Step s eliminates order[s], and hands a `share` of its injection to each `heir` up to last[s].
        self.order = ints(size)
        self.last = ints(size)
        self.inverse_pivot = np.zeros(size)
        self.heir = ints(64)
        self.share = np.zeros(64)
        self.values = np.zeros(size)
        self.work = 0

    def begin(self, size: int) -> None:
        self.given = size
        self.size = size
        self.arcs = 0
        self.entries = 0
        self.steps = 0
        for node in range(size):
            self.first_arc[node] = -1
            self.scale[node] = 0
            self.is_gone[node] = False
            self.waiting[node] = node

    def join(self, one: int, other: int, susceptance: float) -> None:
        self.scale[one] += fabs(susceptance)
        self.scale[other] += fabs(susceptance)
        self.add_arcs(one, other, susceptance)

    def add_arcs(self, one: int, other: int, susceptance: float) -> None:
        if self.arcs == len(self.head):
            with cython.gil:
                self.enlarge()
        self.add_arc(one, other, susceptance)
        self.add_arc(other, one, susceptance)

    def add_arc(self, tail: int, head: int, susceptance: float) -> None:
        self.head[self.arcs] = head
        self.susceptance[self.arcs] = susceptance
        self.next_arc[self.arcs] = self.first_arc[tail]
        self.first_arc[tail] = self.arcs
        self.arcs += 1

    def enlarge(self) -> None:
        """There are never more heirs than arcs."""
        self.next_arc = lengthened(self.next_arc)
        self.head = lengthened(self.head)
        self.susceptance = lengthened(self.susceptance)
        self.heir = lengthened(self.heir)
        self.share = lengthened(self.share)

    def factorise(self) -> bool:
        """False if the equations are singular."""
        highest_degree = 2
        least_share = POOR
        while self.steps < self.size - 1:
            before = self.steps
            self.sweep(highest_degree, least_share)
            if self.steps == before and highest_degree >= self.size:
                if least_share == 0 and not self.eliminate_a_pair():
                    return False
                least_share = 0
            highest_degree = min(highest_degree + 1 + highest_degree // 4, self.size)
        return True

    def sweep(self, highest_degree: int, least_share: float) -> None:
        left = 0
        for position in range(self.size - self.steps):
            node = self.waiting[position]
            if self.gather(node, highest_degree) and self.eliminate(node, least_share):
                continue
            self.waiting[left] = node
            left += 1

    def eliminate_a_pair(self) -> bool:
        """Where every pivot vanishes: two neighbours, as a 2 × 2 pivot. False if no two are joined."""
        for position in range(self.size - self.steps):
            one = self.waiting[position]
            self.gather(one, self.size)
            for place in range(self.neighbours.size):
                other = self.neighbours.items[place]
                if fabs(self.gathered[other]) > 4 * SINGULAR * (self.scale[one] + self.scale[other]):
                    self.split(one, other, self.gathered[other])
                    return True
        return False

    def split(self, one: int, other: int, susceptance: float) -> None:
        """A new node in the middle of their circuit changes no flow, and gives both ends a pivot."""
        count = self.size - self.steps
        middle = self.size
        self.size += 1
        self.first_arc[middle] = -1
        self.scale[middle] = self.scale[one] + self.scale[other]
        self.is_gone[middle] = False
        self.waiting[count] = middle
        self.add_arcs(one, other, -susceptance)
        self.add_arcs(one, middle, 2 * susceptance)
        self.add_arcs(middle, other, 2 * susceptance)
        self.gather(one, self.size)
        self.eliminate(one, 0)
        self.gather(other, self.size)
        self.eliminate(other, 0)
        left = 0
        for position in range(count + 1):
            if not self.is_gone[self.waiting[position]]:
                self.waiting[left] = self.waiting[position]
                left += 1

    def gather(self, node: int, highest_degree: int) -> bool:
        """Add up its susceptance to each of its `neighbours`. False if those are too many."""
        self.neighbours.size = 0
        arc = self.first_arc[node]
        while arc >= 0:
            other = self.head[arc]
            self.work += 1
            if not self.is_gone[other]:
                if not self.neighbours.has(other):
                    if self.neighbours.size == highest_degree:
                        return False
                    self.neighbours.add(other)
                    self.gathered[other] = 0
                self.gathered[other] += self.susceptance[arc]
            arc = self.next_arc[arc]
        return True

    def eliminate(self, node: int, least_share: float) -> bool:
        """False if its pivot is too small, as that of the last node always is."""
        pivot = 0.0
        terms = 0.0
        for position in range(self.neighbours.size):
            pivot += self.gathered[self.neighbours.items[position]]
            terms += fabs(self.gathered[self.neighbours.items[position]])
        if fabs(pivot) <= max(least_share * terms, SINGULAR * self.scale[node]):
            return False
        inverse = 1 / pivot
        for position in range(self.neighbours.size):
            one = self.neighbours.items[position]
            share = self.gathered[one] * inverse
            self.heir[self.entries] = one
            self.share[self.entries] = share
            self.entries += 1
            for earlier in range(position):
                other = self.neighbours.items[earlier]
                self.add_arcs(one, other, share * self.gathered[other])
        self.is_gone[node] = True
        self.order[self.steps] = node
        self.last[self.steps] = self.entries
        self.inverse_pivot[self.steps] = inverse
        self.steps += 1
        return True

    def solve(self) -> None:
        """Turn `values` from injections, which add up to 0, into angles."""
        for node in range(self.given, self.size):
            self.values[node] = 0
        first = 0
        for step in range(self.steps):
            injection = self.values[self.order[step]]
            if injection != 0:
                for entry in range(first, self.last[step]):
                    self.values[self.heir[entry]] += self.share[entry] * injection
            first = self.last[step]
        self.values[self.waiting[0]] = 0
        for step in range(self.steps - 1, -1, -1):
            angle = self.values[self.order[step]] * self.inverse_pivot[step]
            first = self.last[step - 1] if step else 0
            for entry in range(first, self.last[step]):
                angle += self.share[entry] * self.values[self.heir[entry]]
            self.values[self.order[step]] = angle
        self.work += self.entries // 2
